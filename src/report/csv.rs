//! CSV files that a spreadsheet opens without running anything.

use indexmap::{IndexMap, IndexSet};
use tempolab_core::{
    catalog::{Metrics, standard},
    expr::{Name, Scope},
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

/// The columns that every file has, or that a run's own fields may fill. A metric or a parameter of
/// such a name gets a prefix.
const OWN: [&str; 7] = ["solver", "status", "name", "case", "repeat", "seed", "message"];

/// A column with a value of the runs' own, and how to come by it.
type Extra<'s> = (String, Box<dyn Fn(Row<'s>) -> Option<String> + 's>);

pub(super) fn results(sheet: &Sheet) -> Results {
    let rows: Vec<Row> = sheet.rows().filter(|row| row.outcome().is_some()).collect();
    let metrics = metric_names(sheet, &rows);
    let keys = key_columns(sheet, &metrics);
    let extras = extra_columns(&rows, &keys, &metrics);

    let mut header = vec!["solver".to_owned(), "status".to_owned()];
    header.extend(keys.keys().cloned());
    header.push("seed".to_owned());
    header.extend(metrics.iter().map(|name| metric_heading(name)));
    header.push("message".to_owned());
    header.extend(extras.iter().map(|(heading, _)| heading.clone()));

    let lines = rows.iter().map(|&row| {
        let instance = row.planned().instance;
        let mut cells = Vec::with_capacity(header.len());
        cells.extend([Some(row.label().to_owned()), row.status().map(|status| status.to_string())]);
        cells.extend(keys.values().map(|name| {
            Some(row.planned().value(name).or_else(|| row.drawn(&name.name))?.to_string())
        }));
        cells.push(instance.random.then(|| instance.seed.to_string()));
        cells.extend(metrics.iter().map(|name| row.metric(name).map(Value::to_string)));
        cells.push(row.outcome().and_then(|outcome| outcome.message.clone()));
        cells.extend(extras.iter().map(|(_, value)| value(row)));
        cells.into_iter().map(Option::unwrap_or_default).collect()
    });
    Results {
        text: text([header.clone()].into_iter().chain(lines)),
        key_columns: ["solver".to_owned()].into_iter().chain(keys.keys().cloned()).collect(),
        timed_columns: metrics
            .iter()
            .filter(|name| sheet.is_timed(name))
            .map(|name| metric_heading(name))
            .collect(),
    }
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

/// How far each run was checked, what was drawn for it, and what only some have: a doubt, or values
/// that were printed before a limit was passed.
fn extra_columns<'s>(
    rows: &[Row<'s>],
    keys: &IndexMap<String, Name>,
    metrics: &IndexSet<&str>,
) -> Vec<Extra<'s>> {
    let mut extras: Vec<Extra> = Vec::new();
    extras.push((
        "checked".to_owned(),
        Box::new(|row| row.outcome().filter(|it| it.is_ok()).map(|it| it.checked.to_string())),
    ));
    for role in ["source", "target"] {
        let is_a_key =
            keys.values().any(|key| key.name == role && key.owner.as_deref() == Some("instance"));
        if !is_a_key && rows.iter().any(|row| row.drawn(role).is_some()) {
            extras.push((role.to_owned(), Box::new(move |row| Some(row.drawn(role)?.to_string()))));
        }
    }
    let details = rows.iter().filter_map(|row| row.outcome()?.details.as_ref());
    for name in details.flat_map(|details| details.partial.keys()).collect::<IndexSet<_>>() {
        extras.push((
            format!("partial.{name}"),
            Box::new(move |row| {
                Some(row.outcome()?.details.as_ref()?.partial.get(name)?.to_string())
            }),
        ));
    }
    if rows.iter().any(|row| row.outcome().is_some_and(|outcome| outcome.doubt.is_some())) {
        extras.push((
            "doubt".to_owned(),
            Box::new(|row| Some(row.outcome()?.doubt.as_ref()?.to_string())),
        ));
    }
    // A spec may have had a metric or a parameter of such a name before these columns were there.
    for (heading, _) in extras
        .iter_mut()
        .filter(|(heading, _)| metrics.contains(heading.as_str()) || keys.contains_key(heading))
    {
        *heading = format!("run.{heading}");
    }
    extras
}
