//! Pages, tables and charts: a function of the specs and their rows.

mod chart;
mod claims;
mod commands;
mod compare;
mod csv;
mod defaults;
mod figures;
mod index;
mod latex;
mod markdown;
mod number;
mod output;
mod page;
mod picture;
mod provenance;
mod solvers;
mod summary;
mod table;
mod templates;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

pub(crate) use claims::{audit_words, claim_views};
pub(crate) use commands::{Invocation, command_line, filter_for};
pub(crate) use compare::compare;
pub(crate) use table::shortfall;
pub(crate) use templates::Templates;

use self::output::Output;
use crate::{analysis::Judged, catalog::Catalog, datasets::Datasets, error::Result, spec::Project};

/// How and where a report is written.
pub(crate) struct Pages {
    pub out: PathBuf,
    pub templates: Templates,
    pub invocation: Invocation,
    /// Whether each table and chart is written as files of its own too.
    pub exports: bool,
}

impl Pages {
    pub fn index(&self) -> PathBuf {
        self.out.join("index.html")
    }
}

/// What a report needs besides its rows and their verdicts.
pub(crate) struct Site<'a> {
    pub catalog: &'a Catalog,
    pub datasets: &'a Datasets,
    pub project: &'a Project,
    pub pages: &'a Pages,
}

impl Site<'_> {
    /// Fails now, rather than after the runs, if the report could not be written.
    pub fn probe(&self) -> Result<()> {
        let names = self.project.experiments.iter().map(|experiment| experiment.name.as_str());
        Output::probe(&self.pages.out, names)
    }

    pub fn write(&self, judged: &[Judged]) -> Result<()> {
        let mut output = Output::new(&self.pages.out);
        let commits = provenance::Commits::default();
        let pages = judged.iter().map(|judged| page::write(self, judged, &commits, &mut output));
        let claims = pages.collect::<Result<Vec<_>>>()?;
        index::write(self, judged, &claims, &mut output)?;
        output.commit()
    }
}
