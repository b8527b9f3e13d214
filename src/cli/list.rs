//! `tempolab list`.

use tempolab_core::{
    catalog::{About, Catalog},
    error::Result,
};

use super::{columns, options::Data, print};

/// List the generators, enumerations, transforms, solvers and data sets
#[derive(clap::Args)]
pub(super) struct List {
    #[command(flatten)]
    data: Data,
}

impl List {
    pub fn run(self, catalog: &Catalog) -> Result<()> {
        let line = |about: &About| (about.name, about.summary().to_owned());
        let selected = |model: &tempolab_core::catalog::EdgeModel| {
            (
                model.about.name,
                format!("With `{}`. {}", model.selectors.join("` or `"), model.about.summary()),
            )
        };
        let datasets = self.data.open()?;
        let mut sections: Vec<(String, Vec<_>)> = vec![
            (
                "Topologies, each of which takes one edge model".to_owned(),
                catalog.topologies().iter().map(|it| line(&it.about)).collect(),
            ),
            ("Edge models".to_owned(), catalog.edge_models().iter().map(selected).collect()),
            (
                "Other generators".to_owned(),
                catalog.generators().iter().map(|it| line(&it.about)).collect(),
            ),
            (
                "Enumerations".to_owned(),
                catalog.enumerations().iter().map(|it| line(&it.about)).collect(),
            ),
            (
                "Transforms".to_owned(),
                catalog.transforms().iter().map(|it| line(&it.about)).collect(),
            ),
        ];
        for problem in catalog.problems() {
            let solvers =
                catalog.solvers().iter().filter(|solver| solver.problem.name == problem.name);
            sections.push((
                format!("Solvers of the problem {}", problem.name),
                solvers.map(|it| line(&it.about)).collect(),
            ));
        }
        sections.push((
            "Data sets".to_owned(),
            datasets.all().map(|(name, it)| (name, it.about.clone())).collect(),
        ));
        for (title, lines) in sections.into_iter().filter(|(_, lines)| !lines.is_empty()) {
            print(format_args!("{title}:\n  {}\n", columns(lines).replace('\n', "\n  ")))?;
        }
        print(
            "`tempolab describe NAME` tells more of each, and `tempolab describe file` of instance files.",
        )
    }
}
