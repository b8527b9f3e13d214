//! One row from the trials of a run.

use std::{collections::BTreeSet, sync::Arc};

use indexmap::IndexSet;
use tempolab_core::{
    catalog::{Metrics, standard},
    value::Value,
};

use super::{Doubt, Outcome, Status, statistics};
use crate::Experiment;

/// The first trial's answer with the median times, or else the worst trial that has no answer.
pub fn combine_trials(trials: &[&Outcome], planned: usize, experiment: &Experiment) -> Outcome {
    let mut doubt = trials.iter().find_map(|trial| trial.doubt.clone());
    let unsolved = trials.iter().filter(|trial| trial.status != Status::Ok);
    if let Some(&worst) = unsolved.clone().max_by_key(|trial| trial.status) {
        let mut row = Outcome { doubt, ..worst.clone() };
        let count = unsolved.count();
        if count < trials.len() {
            add_remark(&mut row, &format!("{count} of {} trials gave no answer", trials.len()));
            // The median of its times need not exceed anything.
            row.details_mut().least.clear();
        }
        return row;
    }
    if trials.len() < planned {
        let count = trials.len();
        doubt = Some(Doubt::OutOfDate(format!("only {count} of its {planned} trials are stored")));
    }

    let names: IndexSet<&String> = trials.iter().flat_map(|trial| trial.metrics.keys()).collect();
    let (volatile, lasting): (Vec<&str>, Vec<&str>) = (names.iter().map(|name| name.as_str()))
        .partition(|name| experiment.glossary.get(name).is_some_and(|metric| metric.volatile));
    let mut differing = lasting;
    differing
        .retain(|name| trials.iter().any(|it| spelling(it, name) != spelling(trials[0], name)));
    let digest = |trial: &Outcome, name: &str| Some(trial.tables()?.get(name)?.sha256);
    let tables: IndexSet<&str> = trials
        .iter()
        .flat_map(|it| it.tables())
        .flat_map(|it| it.keys())
        .map(String::as_str)
        .collect();
    let differs = |name: &&str| trials.iter().any(|it| digest(it, name) != digest(trials[0], name));
    differing.extend(tables.into_iter().filter(differs));
    let mut shared = times(trials, &volatile);
    shared.insert(standard::TRIALS_DIFFER.name.to_owned(), (!differing.is_empty()).into());
    let checked = trials.iter().map(|trial| trial.checked).min().unwrap_or_default();
    let mut machine = trials[0].machine.clone();
    let processors: BTreeSet<&str> =
        trials.iter().map(|it| it.machine.processor.as_str()).collect();
    if processors.len() > 1 {
        Arc::make_mut(&mut machine).processor = Vec::from_iter(processors).join(" and ");
    }
    let as_row = |trial: &Outcome| {
        let mut row =
            Outcome { doubt: doubt.clone(), checked, machine: machine.clone(), ..trial.clone() };
        row.metrics.extend(shared.clone());
        row
    };

    let mut row = as_row(trials[0]);
    for trial in trials.iter().filter(|trial| trial.basis() != trials[0].basis()) {
        row.details_mut().basis |= trial.basis();
    }
    if !differing.is_empty() {
        row.details_mut().further_trials = trials[1..].iter().map(|it| as_row(it).into()).collect();
        let names = differing.join(", ");
        add_remark(
            &mut row,
            &format!(
                "its trials differ in {names}; the row has the first trial's, and claims are judged on each"
            ),
        );
    }
    row
}

/// The medians of the `volatile` metrics, and the spreads of the times.
fn times(trials: &[&Outcome], volatile: &[&str]) -> Metrics {
    let quantile = |name: &str, share| {
        let values: Vec<f64> =
            trials.iter().filter_map(|it| it.metrics.get(name)?.number()).collect();
        statistics::quantile(&values, share)
    };
    let medians = volatile.iter().map(|&name| (name, quantile(name, 0.5)));
    let spreads = [
        (standard::CPU_TIME, standard::CPU_TIME_SPREAD),
        (standard::WALL_TIME, standard::WALL_TIME_SPREAD),
    ]
    .map(|(time, spread)| {
        let ends = quantile(time.name, 1.0).zip(quantile(time.name, 0.0));
        (spread.name, ends.map(|(most, least)| most - least))
    });
    medians
        .chain(spreads)
        .filter_map(|(name, value)| Some((name.to_owned(), value?.into())))
        .collect()
}

/// A metric as text, in which NaN equals itself.
fn spelling(trial: &Outcome, name: &str) -> Option<String> {
    trial.metrics.get(name).map(Value::to_string)
}

fn add_remark(row: &mut Outcome, remark: &str) {
    row.message = Some(match &row.message {
        Some(earlier) => format!("{remark}\n{earlier}"),
        None => remark.to_owned(),
    });
}
