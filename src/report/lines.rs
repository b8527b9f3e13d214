//! The runs' own tables as CSV: one file for each name, with the lines of all runs.

use indexmap::{IndexMap, IndexSet};
use tempolab_core::digest::KeyHasher;
use tempolab_spec::{
    RESULTS, Term,
    analysis::distinguishing,
    results::{KeptTable, Row, Sheet},
};

use super::{csv, output::Content};

/// The tables of one name.
pub(super) struct Stacked<'s> {
    /// Each with the cells that say which run it is of.
    tables: Vec<(Vec<String>, &'s KeptTable)>,
    run_headings: Vec<String>,
    columns: IndexSet<&'s str>,
}

impl<'s> Stacked<'s> {
    pub fn all(sheet: &'s Sheet) -> IndexMap<&'s str, Self> {
        let mut by_name: IndexMap<&str, Vec<_>> = IndexMap::new();
        for row in sheet.rows() {
            for (name, table) in row.outcome().and_then(|it| it.tables()).into_iter().flatten() {
                by_name.entry(name).or_default().push((row, table));
            }
        }
        by_name.into_iter().map(|(name, tables)| (name, Self::of(&tables))).collect()
    }

    fn of(tables: &[(Row<'s>, &'s KeptTable)]) -> Self {
        let runs: Vec<Row> = tables.iter().map(|&(run, _)| run).collect();
        let mut identity = vec![Term::named(None, "solver"), Term::named(None, "name")];
        identity.extend(distinguishing(&runs).into_iter().filter(|term| term.text != "name"));
        let columns: IndexSet<&str> =
            tables.iter().flat_map(|(_, it)| &it.columns).map(String::as_str).collect();
        let heading = |term: &Term| match columns.contains(term.text.as_str()) {
            true => format!("run.{}", term.text),
            false => term.text.clone(),
        };
        let cells = |run: Row| {
            identity
                .iter()
                .map(|term| run.eval(term).map(|it| it.to_string()).unwrap_or_default())
                .collect()
        };
        Self {
            tables: tables.iter().map(|&(run, table)| (cells(run), table)).collect(),
            run_headings: identity.iter().map(heading).collect(),
            columns,
        }
    }

    /// Its header, and then the lines of each run. `None` stands for a table that the store has lost.
    fn pieces(self) -> impl Iterator<Item = Option<String>> + 's {
        let Self { tables, run_headings, columns } = self;
        let header = run_headings.into_iter().chain(columns.iter().map(|&name| name.to_owned()));
        let header = csv::text([header.collect()]);
        let of_run = move |(run, kept): (Vec<String>, &KeptTable)| {
            let table = kept.load().ok()?;
            let own: Vec<_> = columns.iter().map(|name| table.column(name)).collect();
            Some(csv::text((0..table.len()).map(|line| {
                let cells = own.iter().map(|column| Some(column.as_ref()?.get(line)?.to_string()));
                run.iter().cloned().chain(cells.map(Option::unwrap_or_default)).collect()
            })))
        };
        [Some(header)].into_iter().chain(tables.into_iter().map(of_run))
    }

    /// The file, which is known by what it is made of without reading a table.
    pub fn content(self) -> Content<'s> {
        let mut origin = KeyHasher::default();
        origin.add("headings", self.run_headings.join("\0"));
        for (run, table) in &self.tables {
            origin.add(&run.join("\0"), table.sha256);
        }
        Content::Pieces { origin: origin.digest(), pieces: Box::new(self.pieces()) }
    }
}

/// The CSV files that an experiment's analysis is handed, by their placeholders. There are none to give
/// unless every run has been made, since it would take a part of them for the whole.
pub fn files_for_analysis(sheet: &Sheet) -> Option<Vec<(String, String)>> {
    let program = &sheet.experiment.analysis.as_ref()?.method.outside()?.program;
    if !sheet.rows().all(Row::was_tried) {
        return None;
    }
    let mut files = vec![(RESULTS.to_owned(), csv::results(sheet).text)];
    let mut tables = Stacked::all(sheet);
    for (_, name) in program
        .references()
        .into_iter()
        .filter(|(owner, _)| owner == RESULTS)
        .collect::<IndexSet<_>>()
    {
        let stacked = tables.shift_remove(name.as_str()).unwrap_or_else(|| Stacked::of(&[]));
        files.push((format!("{RESULTS}.{name}"), stacked.pieces().collect::<Option<_>>()?));
    }
    Some(files)
}
