//! What an experiment's `analyse` has made, as its page shows that.

use std::path::Path;

use serde::Serialize;
use tempolab_core::{digest::Digest, error::both_ends, table::Table};
use tempolab_spec::{
    results::{Outcome, Sheet},
    shell,
};

use super::{
    Site,
    exports::{Exports, Link},
    output::Content,
    table::{Grid, TableView},
};

const FOLDER: &str = "analysis/";

#[derive(Default, Serialize)]
pub(super) struct AnalysisView {
    command: String,
    /// Why it has nothing to show, or what to mind.
    warnings: Vec<String>,
    message: Option<String>,
    tables: Vec<Shown>,
    /// The files of its pictures.
    pictures: Vec<String>,
    /// Those that a page cannot show.
    documents: Vec<String>,
}

#[derive(Serialize)]
struct Shown {
    name: String,
    table: TableView,
    exports: Vec<Link>,
}

impl AnalysisView {
    pub fn of(sheet: &Sheet, site: &Site, exports: &mut Exports) -> Option<Self> {
        let program = &sheet.experiment.analysis.as_ref()?.method.outside()?.program;
        let mut view =
            Self { command: both_ends(&shell::line(&program.words), 400), ..Self::default() };
        view.warnings.extend(shortfall_of_analysis(sheet).map(|it| format!("The analysis {it}.")));
        if let Some(outcome) = sheet.analysis.as_deref() {
            view.message.clone_from(&outcome.message);
            if outcome.is_ok() {
                view.add_tables(outcome, sheet, exports);
                for (name, &file) in
                    outcome.process().into_iter().flat_map(|process| &process.files)
                {
                    view.add_file(name, file, site, exports);
                }
            }
        }
        Some(view)
    }

    fn add_tables(&mut self, outcome: &Outcome, sheet: &Sheet, exports: &mut Exports) {
        let own = outcome.metrics.iter().filter(|(name, _)| !sheet.is_timed(name));
        let metrics =
            own.fold(Table::new(), |table, (name, value)| table.with_column(name, [value.clone()]));
        let mut tables = vec![("metrics".to_owned(), metrics.into())];
        tables.retain(|(_, table): &(_, std::sync::Arc<Table>)| !table.is_empty());
        for (name, kept) in outcome.tables().into_iter().flatten() {
            match kept.load() {
                Ok(table) => tables.push((name.clone(), table)),
                Err(_) => self.warnings.push(format!("The store does not have its table {name}.")),
            }
        }
        for (name, table) in tables {
            let grid = Grid::of_table(&table);
            let exports = exports.table_named(FOLDER, &name, &grid);
            self.tables.push(Shown { name, table: grid.view(), exports });
        }
    }

    fn add_file(&mut self, name: &str, file: Digest, site: &Site, exports: &mut Exports) {
        let suffix = Path::new(name).extension().unwrap_or_default().to_ascii_lowercase();
        let list = match suffix.to_str() {
            Some("svg" | "png" | "jpg" | "jpeg") => &mut self.pictures,
            Some("pdf") => &mut self.documents,
            _ => return,
        };
        let Some(bytes) = (site.contents)(file) else {
            return self.warnings.push(format!("The store does not have its file {name}."));
        };
        let content = String::from_utf8(bytes)
            .map_or_else(|it| Content::Bytes(it.into_bytes()), Content::Text);
        list.push(exports.add_named(FOLDER, name, content));
    }
}

/// What is amiss with an experiment's analysis, in words that can follow "the analysis".
pub fn shortfall_of_analysis(sheet: &Sheet) -> Option<String> {
    sheet.experiment.analysis.as_ref()?;
    match sheet.analysis.as_deref() {
        None if sheet.rows().all(|row| row.was_tried()) => {
            Some("has not been made of these results".to_owned())
        }
        None => Some("waits until all runs have been made".to_owned()),
        Some(Outcome { invalid: true, .. }) => Some("cannot be read".to_owned()),
        Some(failed) if !failed.is_ok() => Some(format!("gave no answer: {}", failed.status)),
        Some(outcome) => Some(format!("is {}", outcome.doubt.as_ref()?)),
    }
}
