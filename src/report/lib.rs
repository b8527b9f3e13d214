//! Pages, tables and charts: a function of the specs and their rows.

mod address;
mod analysis;
mod chart;
mod claims;
mod commands;
mod compare;
mod csv;
mod defaults;
mod exports;
mod figures;
mod index;
mod latex;
mod layout;
mod lines;
mod macros;
mod markdown;
mod math;
mod neighbours;
mod number;
mod output;
mod packed;
mod page;
mod picture;
mod provenance;
mod runs;
mod solvers;
mod summary;
mod table;
mod templates;
#[cfg(test)]
mod tests;
mod wrap;

use std::path::PathBuf;

pub use analysis::shortfall_of_analysis;
pub use claims::{audit_words, claim_views, counterexample_words};
pub use commands::{Invocation, command_line, filter_for};
pub use compare::compare;
pub use lines::files_for_analysis;
pub use macros::Macros;
pub use output::KeptAside;
pub use table::shortfall;
pub use templates::Templates;

use tempolab_core::{catalog::Catalog, digest::Digest, error::Result};
use tempolab_spec::{Project, analysis::Judged, datasets::Datasets};

use self::{layout::Layout, output::Output};

/// How and where a report is written.
pub struct Pages {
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
pub struct Site<'a> {
    pub catalog: &'a Catalog,
    pub datasets: &'a Datasets,
    pub project: &'a Project,
    pub pages: &'a Pages,
    /// Gives a file of the store.
    pub contents: Box<dyn Fn(Digest) -> Option<Vec<u8>> + 'a>,
}

impl Site<'_> {
    /// Fails now, rather than after the runs, if the report could not be written.
    pub fn probe(&self) -> Result<()> {
        let output = Output::new(&self.pages.out);
        output.probe(Layout::new(self.project, &self.pages.out).folders.iter().map(String::as_str))
    }

    pub fn write(&self, judged: &[Judged]) -> Result<Option<KeptAside>> {
        let mut output = Output::new(&self.pages.out);
        let layout = Layout::new(self.project, &self.pages.out);
        let commits = provenance::Commits::default();
        let mut summaries = Vec::new();
        for (judged, folder) in judged.iter().zip(&layout.folders) {
            let (summary, files) = page::render(self, judged, folder, &layout, &commits)?;
            output.folder(folder, summary.clone(), files, |_| false)?;
            summaries.push(summary);
        }
        neighbours::renew_others(self.pages, &layout, &mut output)?;
        layout.stale_folders.iter().for_each(|folder| output.remove(folder));
        index::write(self, &layout, &summaries, &mut output)?;
        output.commit()
    }
}
