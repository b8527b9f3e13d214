//! Recomputes the measures of a whole network, for all sources or for a sample.

use tempolab_core::{
    catalog::{Answer, Checked, Metric, Task},
    graph::{Contacts, Vertex},
};

use super::{counting::dependencies, optima};
use crate::{
    Criterion, Distance,
    metrics::{
        CONNECTED, FULL_SOURCES, MAX_BETWEENNESS, MAX_CLOSENESS, MEAN_BETWEENNESS, MEAN_CLOSENESS,
        PAIRS,
    },
    question::{BetweennessParams, ClosenessParams, rules},
};

/// All sources are searched from if the vertices times the contacts are at most this.
const ALL_SOURCES: usize = 1_000_000;
/// Otherwise this many are, and the one with the greatest value.
const SAMPLE: usize = 3;
/// The relative error of a real number.
const TOLERANCE: f64 = 1e-6;

pub fn reachability(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let network = task.contacts()?;
    let rules = rules(task)?;
    let (reached, checked) = per_source(task, answer, "reached", 0.0, |source| {
        let optima = optima(task, &[source], Criterion::Foremost, &rules)?;
        Ok(1.0 + optima.iter().flatten().count() as f64)
    })?;
    let count = network.graph().vertex_count() as f64;
    let Some(reached) = reached else {
        let most = [(PAIRS, count * (count - 1.0)), (FULL_SOURCES, count), (CONNECTED, 1.0)];
        return within(answer, &most);
    };
    let full = reached.iter().filter(|&&it| it == count).count() as f64;
    answer.expect(PAIRS, reached.iter().sum::<f64>() - count, 0.0)?;
    answer.expect(FULL_SOURCES, full, 0.0)?;
    answer.expect(CONNECTED, (full == count).into(), 0.0)?;
    Ok(checked)
}

pub fn closeness(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let network = task.contacts()?;
    let rules = rules(task)?;
    let (criterion, unit) = match task.params::<ClosenessParams>().criterion {
        Distance::Shortest => (Criterion::Shortest, 1.0),
        Distance::Fastest => (Criterion::Fastest, network.clock().length(1).real()),
    };
    let (values, checked) = per_source(task, answer, "closeness", TOLERANCE, |source| {
        let distances = optima(task, &[source], criterion, &rules)?;
        if distances.contains(&Some(0)) && task.instance().timetable().is_none() {
            return Err("a duration is 0, so there is no closeness".to_owned());
        }
        let distances = distances.into_iter().flatten().filter(|&distance| distance > 0);
        Ok(distances.map(|distance| 1.0 / (distance as f64 * unit)).sum())
    })?;
    let Some(values) = values else {
        let most = (network.graph().vertex_count() as f64 - 1.0) / unit;
        return within(answer, &[(MEAN_CLOSENESS, most), (MAX_CLOSENESS, most)]);
    };
    expect_summary(answer, [MEAN_CLOSENESS, MAX_CLOSENESS], &values)?;
    Ok(checked)
}

pub fn betweenness(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let network = task.contacts()?;
    let rules = rules(task)?;
    let BetweennessParams { criterion } = task.params();
    // What the sources that are searched from add to each vertex.
    let mut found = vec![0.0; network.graph().vertex_count()];
    let (dependency, checked) = per_source(task, answer, "dependency", TOLERANCE, |source| {
        let added = dependencies(network, source, criterion, &rules);
        found.iter_mut().zip(&added).for_each(|(total, share)| *total += share);
        Ok(added.iter().sum())
    })?;
    let is_whole = checked == Checked::Optimal;
    let stated = stated_values(task, answer, "betweenness")?;
    for (vertex, &value) in network.graph().vertices().zip(stated.unwrap_or_default()) {
        if !is_near(value, found[vertex], TOLERANCE) && (is_whole || value < found[vertex]) {
            let name = &task.instance().names()[vertex];
            let bound = if is_whole { "" } else { "at least " };
            return Err(format!(
                "`betweenness` of {name} is {bound}{}, not {value}",
                found[vertex]
            ));
        }
    }
    if let (Some(stated), Some(dependency)) = (stated, dependency)
        && !is_near(stated.iter().sum(), dependency.iter().sum(), TOLERANCE)
    {
        return Err("`betweenness` and `dependency` differ in their sums".to_owned());
    }
    let Some(values) = (if is_whole { Some(&found[..]) } else { stated }) else {
        return within(answer, &[(MEAN_BETWEENNESS, f64::MAX), (MAX_BETWEENNESS, f64::MAX)]);
    };
    expect_summary(answer, [MEAN_BETWEENNESS, MAX_BETWEENNESS], values)?;
    Ok(checked)
}

/// Holds the answer's values for each source to `recompute`. Gives the values of all sources, if
/// they were all recomputed or the answer has them, and how far they are verified.
fn per_source(
    task: &Task,
    answer: &Answer,
    measure: &str,
    tolerance: f64,
    mut recompute: impl FnMut(Vertex) -> Result<f64, String>,
) -> Result<(Option<Vec<f64>>, Checked), String> {
    let network = task.contacts()?;
    let stated = stated_values(task, answer, measure)?;
    let mut found = Vec::new();
    for source in sample(network, stated) {
        let value = recompute(source)?;
        if let Some(stated) = stated.filter(|it| !is_near(it[source], value, tolerance)) {
            let name = &task.instance().names()[source];
            return Err(format!("`{measure}` of {name} is {value}, not {}", stated[source]));
        }
        found.push(value);
    }
    if found.len() == network.graph().vertex_count() {
        return Ok((Some(found), Checked::Optimal));
    }
    Ok(match stated {
        Some(stated) => (Some(stated.to_vec()), Checked::Partly),
        None => (None, Checked::No),
    })
}

/// The sources to search from, in order.
fn sample(network: &Contacts, stated: Option<&[f64]>) -> Vec<Vertex> {
    let vertices = network.graph().vertices();
    let count = vertices.len();
    if count.saturating_mul(network.contacts().len().max(count)) <= ALL_SOURCES {
        return vertices.collect();
    }
    let spread = (0..SAMPLE).map(|part| Vertex::new((2 * part + 1) * count / (2 * SAMPLE)));
    let greatest =
        stated.and_then(|values| vertices.max_by(|&a, &b| values[a].total_cmp(&values[b])));
    let mut sources: Vec<Vertex> = spread.chain(greatest).collect();
    sources.sort_unstable();
    sources.dedup();
    sources
}

fn stated_values<'a>(
    task: &Task,
    answer: &'a Answer,
    measure: &str,
) -> Result<Option<&'a [f64]>, String> {
    let Some(values) = answer.per_vertex(measure) else { return Ok(None) };
    let is_complete = values.len() == task.instance().names().count();
    if is_complete && values.iter().all(|value| (0.0..f64::INFINITY).contains(value)) {
        return Ok(Some(values));
    }
    Err(format!("`{measure}` must have a finite number from 0 for each vertex"))
}

fn is_near(stated: f64, found: f64, tolerance: f64) -> bool {
    (stated - found).abs() <= tolerance * found.abs()
}

fn expect_summary(answer: &Answer, [mean, max]: [Metric; 2], values: &[f64]) -> Result<(), String> {
    answer.expect(mean, values.iter().sum::<f64>() / values.len() as f64, TOLERANCE)?;
    answer.expect(max, values.iter().copied().fold(0.0, f64::max), TOLERANCE)
}

/// All that can be said without a value for each vertex: each metric is from 0 to its bound.
fn within(answer: &Answer, bounds: &[(Metric, f64)]) -> Result<Checked, String> {
    for &(metric, most) in bounds {
        answer.expect_within(metric, 0.0..=most)?;
    }
    Ok(Checked::No)
}
