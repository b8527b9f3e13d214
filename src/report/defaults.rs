//! What a page shows when its spec has no `report`.

use tempolab_core::catalog::Metrics;
use tempolab_spec::{
    Body, InstancePoint, Item, MEMBER, Method, Plot, PlotKind, Ranking, Selection, Table, Term,
    analysis::{distinguishing, split},
    results::{Row, Sheet},
};

/// A table and some charts of `metrics`. A spec with a report of its own gets just the table, and
/// only if it names `metrics`.
pub(super) fn items(sheet: &Sheet) -> Vec<Item> {
    const CHARTS: usize = 4;
    let experiment = sheet.experiment;
    if !experiment.report.is_empty() && experiment.metrics.is_empty() {
        return Vec::new();
    }
    let rows: Vec<Row> = sheet.rows().collect();
    if experiment.instances.iter().any(InstancePoint::is_of_census) {
        return vec![of_classes(&rows, &experiment.metrics)];
    }
    let metrics =
        if experiment.metrics.is_empty() { reported(&rows) } else { experiment.metrics.clone() };
    let mut by = distinguishing(&rows);
    let repeats = by.extract_if(.., |term| term.is_repetition()).count() > 0;
    let grouping = if by.is_empty() && repeats { vec![Term::of("name")] } else { by.clone() };
    let mut items = vec![item(
        grouping,
        Body::Table(Box::new(Table { columns: metrics.clone(), ..Table::default() })),
    )];

    // The numeric parameter with the most values goes along the x axis.
    let spread = |term: &Term| {
        let values: Option<Vec<f64>> =
            split(&rows, [term]).iter().map(|group| group.key[0].as_ref()?.number()).collect();
        values.filter(|_| {
            rows.iter().all(|row| !matches!(row.eval(term), Some(tempolab_core::Value::Bool(_))))
        })
    };
    let numeric = (0..by.len())
        .filter_map(|at| Some((at, spread(&by[at])?)))
        .max_by_key(|(_, values)| values.len());
    let is_wide = |values: &[f64]| {
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        least > 0.0 && values.iter().any(|x| x / least >= 50.0)
    };
    let (kind, x, log_x) = match numeric {
        Some((at, values)) => {
            (PlotKind::Line, Some(by.remove(at)), values.len() < 30 && is_wide(&values))
        }
        None => (PlotKind::Bar, (!by.is_empty()).then(|| by.remove(0)), false),
    };
    let is_numeric = |term: &&Term| {
        term.expr.aggregates()
            || rows.iter().any(|row| row.eval(term).is_some_and(|it| it.number().is_some()))
    };
    for y in metrics
        .iter()
        .filter(is_numeric)
        .take(if experiment.report.is_empty() && has_solvers(sheet) { CHARTS } else { 0 })
    {
        let values: Vec<f64> = rows.iter().filter_map(|row| row.eval(y)?.number()).collect();
        let log = [log_x, log_x && is_wide(&values), false];
        items.push(item(
            by.clone(),
            Body::Plot(Box::new(Plot { log, ..Plot::new(kind, x.clone(), vec![y.clone()]) })),
        ));
    }
    items
}

fn has_solvers(sheet: &Sheet) -> bool {
    sheet.experiment.solvers.iter().any(|solver| !matches!(solver.method, Method::Nothing))
}

/// One table for a spec with classes: how many runs there are, and the range of what it reads.
fn of_classes(rows: &[Row], metrics: &[Term]) -> Item {
    let mut by = distinguishing(rows);
    by.retain(|term| !term.is_repetition() && term.text != MEMBER);
    let mut columns = vec![Term::of("count()")];
    columns.extend_from_slice(metrics);
    let reported = Metrics::names_in(rows.iter().filter_map(|row| Some(&row.outcome()?.metrics)));
    for name in reported.into_iter().filter(|_| metrics.is_empty()) {
        let is_kept = |row: &Row| {
            row.planned().instance.is_of_census()
                && row.metric(name).is_some_and(|it| it.number().is_some())
        };
        if rows.iter().any(is_kept) {
            columns.extend(
                ["min", "mean", "max"].map(|aggregate| Term::of(&format!("{aggregate}({name})"))),
            );
        }
    }
    item(by, Body::Table(Box::new(Table { columns, ..Table::default() })))
}

fn item(by: Vec<Term>, body: Body) -> Item {
    let selection = Selection::grouped_by(by);
    Item { id: None, title: None, caption: None, selection, ranking: Ranking::default(), body }
}

/// The first metrics that the solvers reported, the derived ones, and the time. Without
/// solvers, the facts take their place.
fn reported(rows: &[Row]) -> Vec<Term> {
    const SHOWN: usize = 5;
    let Some(sheet) = rows.first().map(|row| row.sheet) else { return vec![Term::of("cpu_time")] };
    if !has_solvers(sheet) {
        let facts = Metrics::names_in(rows.iter().filter_map(|row| Some(&*row.outcome()?.facts)));
        let names = facts.into_iter().chain(sheet.experiment.derived.keys().map(String::as_str));
        return names.map(|name| Term::named(None, name)).collect();
    }
    let names = Metrics::names_in(rows.iter().filter_map(|row| Some(&row.outcome()?.metrics)));
    let own = names.into_iter().filter(|name| !sheet.is_timed(name)).take(SHOWN);
    own.chain(sheet.experiment.derived.keys().map(String::as_str))
        .chain(["cpu_time"])
        .map(|name| Term::named(None, name))
        .collect()
}
