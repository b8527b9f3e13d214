//! `tempolab init`.

use std::path::PathBuf;

use tempolab_core::{
    catalog::Catalog,
    error::{Error, Result},
};
use tempolab_spec::files;

use super::print;

const STARTER: [(&str, &str); 4] = [
    ("experiments/first.yaml", include_str!("../../templates/starter/first.yaml")),
    ("instances/ward.csv", include_str!("../../templates/starter/ward.csv")),
    ("solvers/earliest.py", include_str!("../../templates/starter/earliest.py")),
    (".gitignore", "/.tempolab\n/reports\n"),
];

/// Write a small project that runs
#[derive(clap::Args)]
pub(super) struct Init {
    /// The project's folder, which is made if need be
    dir: PathBuf,
    /// Write the five papers' experiments instead
    #[arg(long)]
    papers: bool,
}

impl Init {
    pub fn run(self, catalog: &Catalog, papers: &[(PathBuf, &[u8])]) -> Result<()> {
        let mut contents: Vec<(PathBuf, &[u8])> = match self.papers {
            true if papers.is_empty() => {
                return Err("only the tempolab program itself has the papers' experiments".into());
            }
            true => papers.to_vec(),
            false => STARTER.iter().map(|(name, text)| (name.into(), text.as_bytes())).collect(),
        };
        let schema = format!("{:#}\n", tempolab_spec::schema(catalog));
        contents.push(("tempolab.schema.json".into(), schema.as_bytes()));
        contents.retain(|(name, _)| name != ".gitignore" || !self.dir.join(name).exists());
        if let Some((name, _)) =
            contents.iter().find(|(name, _)| self.dir.join(name).symlink_metadata().is_ok())
        {
            return Err(Error::in_file(
                &self.dir.join(name),
                "this file exists already, so nothing was written",
            ));
        }
        contents
            .iter()
            .try_for_each(|(name, bytes)| files::replace(&self.dir.join(name), bytes))?;
        print(format_args!(
            "Wrote {} files to {}. Go there and start with `tempolab run`.",
            contents.len(),
            self.dir.display()
        ))
    }
}
