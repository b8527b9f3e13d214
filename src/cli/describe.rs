//! `tempolab describe`.

use tempolab_core::{
    catalog::Catalog,
    error::{Result, unknown},
};

use super::{options::Data, print, reference};

/// Show a generator, solver, problem or data set, with its parameters and metrics
#[derive(clap::Args)]
pub(super) struct Describe {
    /// A name from `tempolab list`, or `instance`, `file` or `functions`
    #[arg(required_unless_present = "all")]
    name: Option<String>,
    /// Print the whole reference, as Markdown
    #[arg(long, conflicts_with = "name")]
    all: bool,
    #[command(flatten)]
    data: Data,
}

impl Describe {
    pub fn run(self, catalog: &Catalog) -> Result<()> {
        let articles = reference::articles(catalog, &self.data.open()?, self.all);
        let Some(name) = self.name else { return print(reference::manual(&articles)) };
        let found: Vec<_> = articles
            .iter()
            .filter(|article| article.name == name)
            .map(|article| article.text())
            .collect();
        if found.is_empty() {
            return Err(unknown("name", &name, articles.iter().map(|article| &article.name)).into());
        }
        print(found.join("\n\n"))
    }
}
