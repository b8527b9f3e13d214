//! What a page says of each solver: what it is, how far its answers were checked, and its limits.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use tempolab_core::{
    catalog::{About, Catalog, Checked, standard},
    error::counted,
};
use tempolab_spec::{
    Method, OutsideSolver, SolverEntry,
    results::{Basis, Row, Sheet},
    shell,
};

use super::{index::anchor_of_solver, markdown};

#[derive(Serialize)]
pub(super) struct SolverView {
    label: String,
    /// Its description.
    html: String,
    /// Those of its program that its rows come from.
    builds: Vec<Build>,
    /// Its place on the index.
    anchor: String,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Build {
    revision: Option<String>,
    commit: Option<String>,
    sha256: Option<String>,
    version: Option<String>,
}

/// Each label that has runs.
pub(super) fn views(sheet: &Sheet, catalog: &Catalog) -> Vec<SolverView> {
    let mut by_solver = BTreeMap::<usize, Vec<Row>>::new();
    for row in sheet.rows().filter(|row| has_solver(*row)) {
        by_solver.entry(row.planned().run.solver).or_default().push(row);
    }
    by_solver.values().map(|rows| view(rows, catalog)).collect()
}

fn has_solver(row: Row) -> bool {
    !matches!(row.planned().solver.method, Method::Nothing)
}

fn view(rows: &[Row], catalog: &Catalog) -> SolverView {
    let solver = rows[0].planned().solver;
    let what = match &solver.method {
        Method::Solver(name) => {
            catalog.solver(name).map(|it| built_in(&it.about, rows)).unwrap_or_default()
        }
        Method::Program(outside) => program(outside, rows),
        Method::Nothing => String::new(),
    };
    let html = markdown::inline(&format!(
        "{what} {} {}{}",
        checking(rows),
        resources(solver),
        basis(rows)
    ));
    let anchor = match &solver.method {
        Method::Solver(name) => anchor_of_solver(name, false),
        _ => anchor_of_solver(&solver.label, true),
    };
    SolverView { label: solver.label.clone(), html, builds: builds(rows), anchor }
}

fn built_in(about: &About, rows: &[Row]) -> String {
    let mut call = about.name.to_owned();
    for param in &about.params {
        let value = rows[0].planned().run.args.get(param.name);
        let is_fixed = rows.iter().all(|row| row.planned().run.args.get(param.name) == value);
        if let Some(value) = value.filter(|_| is_fixed && value != param.default.as_ref()) {
            call += &format!(" {}={value}", param.name);
        }
    }
    let source = about.source.map(|source| format!(" {source}.")).unwrap_or_default();
    format!("{}. {}{source}", markdown::code(&call), about.summary())
}

fn program(outside: &OutsideSolver, rows: &[Row]) -> String {
    let timing = if rows.iter().any(|row| row.metric(standard::SOLVE_TIME.name).is_some()) {
        "Its times are the `solve_time` that it reports, without its start-up."
    } else {
        "Its times include its start-up."
    };
    let line = tempolab_core::error::both_ends(&shell::line(&outside.program.words), 400);
    format!("An outside program, {}. {timing}", markdown::code(&line))
}

/// How far the answers of some rows were checked, in a sentence.
pub(super) fn checking(rows: &[Row]) -> String {
    let mut counts = BTreeMap::<Checked, usize>::new();
    for row in rows.iter().filter(|row| row.is_solved() && has_solver(**row)) {
        let checked = row.outcome().map_or(Checked::No, |outcome| outcome.checked);
        *counts.entry(checked).or_default() += row.weight();
    }
    let mut parts = Vec::new();
    for (level, &count) in counts.iter().rev() {
        let verb = if count == 1 { "is" } else { "are" };
        let state = match level {
            Checked::Optimal => "shown to be right by a certificate or an independent computation",
            Checked::Feasible => "checked to be valid, but not to be the best",
            Checked::Partly => "checked in part, on a sample",
            Checked::No => "not checked",
        };
        parts.push(format!("{} {verb} {state}", counted(count, "answer")));
    }
    if parts.is_empty() { String::new() } else { parts.join("; ") + "." }
}

/// What the cache rests on for some rows that commands took part in.
fn basis(rows: &[Row]) -> &'static str {
    let mut all = Basis::default();
    rows.iter().filter_map(|row| row.outcome()).for_each(|outcome| all |= outcome.basis());
    match (all.is_observed, all.is_wide) {
        (true, false) => " The files that its commands read were observed.",
        (false, true) => {
            " Its commands were not observed, so all in the spec’s folder counts as read."
        }
        (true, true) => {
            " Some of its commands were observed. For the others, all in the spec’s folder counts as read."
        }
        (false, false) => "",
    }
}

fn resources(solver: &SolverEntry) -> String {
    let SolverEntry { limits, threads, trials, .. } = solver;
    let mut words = format!(
        "Limits: {} s and {} MiB, on {}.",
        limits.time,
        limits.memory >> 20,
        counted(*threads, "thread")
    );
    if trials.count > 1 {
        words += &format!(" Times are the medians of {} trials.", trials.count);
    }
    if trials.warmup > 0 {
        words += &format!(" Each run had {}.", counted(trials.warmup, "warm-up"));
    }
    words
}

fn builds(rows: &[Row]) -> Vec<Build> {
    const MOST: usize = 12;
    let mut builds = BTreeSet::new();
    for row in rows {
        if let Some(process) =
            row.outcome().filter(|it| !it.lacks_instance()).and_then(|it| it.process())
        {
            builds.insert(Build {
                revision: process
                    .commit
                    .as_ref()
                    .and(row.planned().run.spellings.get(tempolab_spec::REVISION).cloned()),
                commit: process.commit.as_ref().map(|commit| format!("{commit:.12}")),
                sha256: process.program.map(|digest| format!("{digest:.16}")),
                version: process.version.clone(),
            });
        }
    }
    builds.into_iter().take(MOST).collect()
}
