//! CSV files that a spreadsheet opens without running anything.

use indexmap::{IndexMap, IndexSet};
use tempolab_core::{
    catalog::{Metrics, standard},
    expr::Name,
    value::Value,
};
use tempolab_spec::{
    InstancePoint,
    results::{Row, Sheet},
};

/// Text that a spreadsheet would take for a formula gets an apostrophe before it.
fn inert(cell: String) -> String {
    let risky =
        cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@']);
    if risky && cell.parse::<f64>().is_err() { format!("'{cell}") } else { cell }
}

pub(super) fn text(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row.into_iter().map(inert)).expect("rows of one length, into memory");
    }
    String::from_utf8(writer.into_inner().expect("memory takes it")).expect("it was text")
}

/// `results.csv`.
pub(super) struct Results {
    pub text: String,
    pub key_columns: Vec<String>,
    pub timed_columns: Vec<String>,
}

/// The columns that a run's own fields may fill. A metric or a parameter of such a name gets a prefix.
const OWN: [&str; 9] =
    ["solver", "status", "checked", "name", "case", "repeat", "seed", "doubt", "message"];

/// How to come by a row's cell in some column.
type Cell<'s> = Box<dyn Fn(Row<'s>) -> Option<String> + 's>;

pub(super) fn results(sheet: &Sheet) -> Results {
    let rows: Vec<Row> = sheet.rows().filter(|row| row.outcome().is_some()).collect();
    let metrics = metric_names(sheet, &rows);
    let keys = key_columns(sheet, &metrics);
    let columns = columns(&rows, &keys, &metrics);
    let lines = rows
        .iter()
        .map(|&row| columns.values().map(|cell| cell(row).unwrap_or_default()).collect());
    let timed = metrics.iter().filter(|name| sheet.is_timed(name.trim_start_matches("metric.")));
    Results {
        text: text([columns.keys().cloned().collect()].into_iter().chain(lines)),
        key_columns: ["solver".to_owned()].into_iter().chain(keys.keys().cloned()).collect(),
        timed_columns: timed.map(|name| metric_heading(name)).collect(),
    }
}

/// How a run ended, which run it is, what it measured, and what there is to say of it.
fn columns<'s>(
    rows: &[Row<'s>],
    keys: &'s IndexMap<String, Name>,
    metrics: &IndexSet<&'s str>,
) -> IndexMap<String, Cell<'s>> {
    let mut columns: IndexMap<String, Cell> = IndexMap::new();
    let mut add = |heading: &str, cell: Cell<'s>| drop(columns.insert(heading.to_owned(), cell));
    add("solver", Box::new(|row| Some(row.label().to_owned())));
    add("status", Box::new(|row| Some(row.status()?.to_string())));
    add("checked", Box::new(|row| row.is_solved().then_some(row.outcome()?.checked.to_string())));
    for (heading, name) in keys {
        add(heading, Box::new(|row| Some(row.parameter(name)?.to_string())));
    }
    if rows.iter().any(|row| row.planned().instance.is_of_census()) {
        let is_taken = metrics.contains("instances") || keys.contains_key("instances");
        add(
            if is_taken { "member.instances" } else { "instances" },
            Box::new(|row| Some(row.weight().to_string())),
        );
    }
    // What was drawn for a run tells it from no other, and so is no key.
    for role in ["source", "target"] {
        let name = Name { owner: Some("instance".to_owned()), name: role.to_owned() };
        if !keys.values().any(|key| *key == name)
            && rows.iter().any(|row| row.drawn(role).is_some())
        {
            let is_taken = metrics.contains(role) || keys.contains_key(role);
            let heading = if is_taken { name.to_string() } else { role.to_owned() };
            add(&heading, Box::new(move |row| Some(row.drawn(role)?.to_string())));
        }
    }
    let seeds = |row: Row| {
        let planned = row.planned();
        [planned.instance.random.then_some(planned.instance.seed), planned.seed()]
    };
    add("seed", Box::new(move |row| Some(seeds(row).into_iter().flatten().next()?.to_string())));
    if !keys.contains_key("solver.seed") && rows.iter().any(|&row| !seeds(row).contains(&None)) {
        add("solver.seed", Box::new(move |row| Some(seeds(row)[1]?.to_string())));
    }
    for &name in metrics {
        add(&metric_heading(name), Box::new(|row| row.metric(name).map(Value::to_string)));
    }
    for name in rows.first().into_iter().flat_map(|row| row.sheet.namesakes()) {
        let heading = format!("instance.{name}");
        if !keys.contains_key(&heading) {
            add(&heading, Box::new(|row| row.fact(name).map(Value::to_string)));
        }
    }
    let partial = |row: Row<'s>| Some(&row.outcome()?.details.as_ref()?.partial);
    for name in Metrics::names_in(rows.iter().filter_map(|&row| partial(row))) {
        add(
            &format!("partial.{name}"),
            Box::new(move |row| Some(partial(row)?.get(name)?.to_string())),
        );
    }
    let doubt = |row: Row| Some(row.outcome()?.doubt.as_ref()?.to_string());
    if rows.iter().any(|&row| doubt(row).is_some()) {
        add("doubt", Box::new(doubt));
    }
    add("message", Box::new(|row| row.outcome()?.message.clone()));
    columns
}

fn metric_heading(name: &str) -> String {
    if OWN.contains(&name) { format!("metric.{name}") } else { name.to_owned() }
}

fn metric_names<'s>(sheet: &'s Sheet, rows: &[Row<'s>]) -> IndexSet<&'s str> {
    let outcomes = rows.iter().filter_map(|row| row.outcome());
    let mut metrics = Metrics::names_in(outcomes.clone().map(|outcome| &outcome.metrics));
    let facts = Metrics::names_in(outcomes.map(|outcome| &*outcome.facts));
    metrics.extend(sheet.experiment.derived.keys().map(String::as_str).chain(facts));
    // The standard metrics are columns even if no run has them, so that scripts can count on them.
    metrics.extend(standard::ALL.iter().map(|metric| metric.name));
    metrics
}

/// The columns that say which run a row is, by their headings.
fn key_columns(sheet: &Sheet, metrics: &IndexSet<&str>) -> IndexMap<String, Name> {
    let experiment = sheet.experiment;
    let of_instance: IndexSet<&str> =
        experiment.instances.iter().flat_map(InstancePoint::parameters).collect();
    let of_solver: IndexSet<&str> =
        experiment.runs.iter().flat_map(|run| run.args.iter()).map(|(name, _)| name).collect();
    let mut keys = IndexMap::new();
    let has_cases = experiment.runs.iter().any(|run| run.case.is_some());
    for name in ["name", "case", "repeat"].into_iter().filter(|&name| name != "case" || has_cases) {
        keys.insert(name.to_owned(), Name { owner: None, name: name.to_owned() });
    }
    for (owner, names, others) in
        [("instance", &of_instance, &of_solver), ("solver", &of_solver, &of_instance)]
    {
        for &name in names {
            let full = Name { owner: Some(owner.to_owned()), name: name.to_owned() };
            let collides = others.contains(name)
                || metrics.contains(name)
                || experiment.glossary.contains_key(name)
                || OWN.contains(&name);
            keys.insert(if collides { full.to_string() } else { name.to_owned() }, full);
        }
    }
    keys
}
