//! One row from the trials of a run.

use indexmap::IndexSet;
use tempolab_core::{catalog::standard, value::Value};

use super::{Doubt, Outcome, Status, statistics};
use crate::Experiment;

/// The first trial's answer with the median times, or else the worst trial that has no answer.
pub fn combine_trials(trials: &[&Outcome], planned: usize, experiment: &Experiment) -> Outcome {
    let doubt = trials.iter().find_map(|trial| trial.doubt.clone());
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

    let mut row = Outcome { doubt, ..trials[0].clone() };
    row.checked = trials.iter().map(|trial| trial.checked).min().unwrap_or_default();
    for trial in trials.iter().filter(|trial| trial.basis() != trials[0].basis()) {
        row.details_mut().basis |= trial.basis();
    }
    let mut differing = Vec::new();
    for name in trials.iter().flat_map(|trial| trial.metrics.keys()).collect::<IndexSet<_>>() {
        if experiment.glossary.get(name.as_str()).is_some_and(|metric| metric.volatile) {
            row.metrics.extend(median(trials, name).map(|value| (name.clone(), value)));
        } else if trials.iter().any(|it| spelling(it, name) != spelling(trials[0], name)) {
            differing.push(name.as_str());
        }
    }
    for (time, spread) in [
        (standard::CPU_TIME, standard::CPU_TIME_SPREAD),
        (standard::WALL_TIME, standard::WALL_TIME_SPREAD),
    ] {
        let times = numbers(trials, time.name);
        let range = statistics::quantile(&times, 1.0).zip(statistics::quantile(&times, 0.0));
        row.metrics
            .extend(range.map(|(most, least)| (spread.name.to_owned(), (most - least).into())));
    }
    row.metrics.insert(standard::TRIALS_DIFFER.name.to_owned(), (!differing.is_empty()).into());
    if trials.len() < planned {
        row.doubt = row.doubt.or(Some(Doubt::OutOfDate(format!(
            "only {} of its {planned} trials are stored",
            trials.len()
        ))));
    }
    if !differing.is_empty() {
        let names = differing.join(", ");
        add_remark(
            &mut row,
            &format!("its trials differ in {names}; the row has the first trial's"),
        );
    }
    row
}

fn numbers(trials: &[&Outcome], name: &str) -> Vec<f64> {
    trials.iter().filter_map(|trial| trial.metrics.get(name)?.number()).collect()
}

fn median(trials: &[&Outcome], name: &str) -> Option<Value> {
    statistics::quantile(&numbers(trials, name), 0.5).map(Value::Real)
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
