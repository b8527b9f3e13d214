//! What tells rows apart, in as few words as will do.

use hashbrown::HashMap;
use indexmap::IndexSet;
use tempolab_core::value::Value;

use super::group::rank_among;
use crate::{SEED_NUMBER, Term, results::Row};

/// The runs of some rows, which may be lines of their tables.
pub fn runs_of<'s>(rows: &[Row<'s>]) -> Vec<Row<'s>> {
    let mut runs: Vec<Row> =
        rows.chunk_by(|a, b| a.index == b.index).map(|lines| lines[0].run()).collect();
    if rows.first().is_some_and(|row| row.line.is_some()) {
        runs.sort_by_key(|run| run.index);
        runs.dedup_by_key(|run| run.index);
    }
    runs
}

/// What tells apart the lines of one run, if these rows are lines.
pub fn line_keys(rows: &[Row]) -> Vec<Term> {
    let line = rows.iter().find_map(|row| row.line.filter(|line| line.unknown().is_none()));
    line.iter().flat_map(|line| line.key()).map(|name| Term::named(None, name)).collect()
}

/// The fewest of `name`, the parameters, `case` and `repeat`, in that order of preference, that tell
/// apart the runs of any one solver. Each is qualified only if its bare name would mean something else.
pub fn distinguishing(rows: &[Row]) -> Vec<Term> {
    let rows = &runs_of(rows)[..];
    let mut params: [IndexSet<&str>; 2] = Default::default();
    for alike in rows.chunk_by(|a, b| a.planned().run.instance == b.planned().run.instance) {
        params[0].extend(alike[0].planned().instance.parameters());
    }
    for alike in rows.chunk_by(|a, b| solver_parameters(*a).eq(solver_parameters(*b))) {
        params[1].extend(solver_parameters(alike[0]));
    }
    // A spec names what it sweeps before what follows from that.
    if let Some(row) = rows.first() {
        let order = &row.sheet.experiment.parameters;
        for names in &mut params {
            names.sort_by_cached_key(|name| {
                (*name == SEED_NUMBER, order.get_index_of(*name).unwrap_or(usize::MAX))
            });
        }
    }
    let of = |owner, names: &IndexSet<&str>| {
        names.iter().map(|name| Term::named(Some(owner), name)).collect::<Vec<_>>()
    };
    let [name, case, repeat] = ["name", "case", "repeat"].map(|name| vec![Term::named(None, name)]);
    let candidates =
        [name, of("instance", &params[0]), case, of("solver", &params[1]), repeat].concat();

    let mut classes: Vec<usize> = rows.iter().map(|row| row.planned().run.solver).collect();
    let mut count = classes.iter().collect::<IndexSet<_>>().len();
    let mut kept = Vec::new();
    let mut spelling = String::new();
    for term in candidates {
        if count == rows.len() {
            break;
        }
        let values = rows.iter().map(|row| term.expr.eval(&row.planned()));
        let first = values.clone().next();
        if values.clone().all(|value| Some(value) == first) {
            continue;
        }
        let mut spellings = HashMap::new();
        let mut finer = HashMap::new();
        for (class, value) in classes.iter_mut().zip(values) {
            let rank = rank_among(&mut spellings, value.as_ref(), &mut spelling);
            let next = finer.len();
            *class = *finer.entry((*class, rank)).or_insert(next);
        }
        if std::mem::replace(&mut count, finer.len()) < finer.len() {
            kept.push(shortest(term, rows));
        }
    }
    kept
}

fn solver_parameters(row: Row<'_>) -> impl Iterator<Item = &str> {
    row.planned().run.args.iter().map(|(name, _)| name)
}

fn shortest(term: Term, rows: &[Row]) -> Term {
    let bare = Term::named(None, term.text.rsplit('.').next().unwrap_or_default());
    let same = |row: &Row| match (row.eval(&term), row.eval(&bare)) {
        (Some(qualified), Some(bare)) => {
            qualified.compare(&bare).is_some_and(|order| order.is_eq())
        }
        (qualified, _) => qualified.is_none(),
    };
    let planned_same = |row: &Row| {
        term.expr.eval(&row.planned()).is_none_or(|it| Some(it) == bare.expr.eval(&row.planned()))
    };
    if rows.iter().all(|row| same(row) && planned_same(row)) { bare } else { term }
}

/// The values that `terms` have, as `width = 10, p = 0.5`. A name or a case speaks for itself.
pub fn describe(terms: &[Term], values: &[Option<Value>]) -> String {
    let pair = |(term, value): (&Term, &Option<Value>)| match (term.text.as_str(), value.as_ref()?)
    {
        ("name" | "case" | "solver", value) => Some(value.to_string()),
        (_, value) => Some(format!("{} = {value}", term.title())),
    };
    terms.iter().zip(values).filter_map(pair).collect::<Vec<_>>().join(", ")
}

/// A row by its label and the values of `terms`.
pub fn describe_row(row: Row, terms: &[Term]) -> String {
    let keys = line_keys(&[row]);
    let line = describe(&keys, &keys.iter().map(|key| row.eval(key)).collect::<Vec<_>>());
    let run = describe_run(row.run(), terms);
    if line.is_empty() { run } else { format!("{run}, at {line}") }
}

fn describe_run(row: Row, terms: &[Term]) -> String {
    let is_repeated = row.planned().instance.is_repeated;
    let value = |term: &Term| row.eval(term).filter(|_| is_repeated || term.text != "repeat");
    let values: Vec<_> = terms.iter().map(value).collect();
    match describe(terms, &values) {
        rest if terms.first().is_some_and(|term| term.text == "name") => {
            format!("{} on {rest}", row.label())
        }
        rest if rest.is_empty() => format!("{} on {}", row.label(), row.planned().instance.name),
        rest => format!("{} on {}, {rest}", row.label(), row.planned().instance.name),
    }
}
