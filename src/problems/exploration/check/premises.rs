//! Verifies what an answer says of the snapshots: `k`, `delta`, and the audit of the recovered tree.

use tempolab_core::{
    catalog::{Answer, Checked, Metric, Task},
    graph::{Time, Vertex, search::DisjointSets},
};

use super::{timeline::Timeline, trees::Tree};
use crate::{
    lengths::sufficient_lifetime,
    metrics::{DEFICIENT_SHARE, DELTA, K, MEAN_DEFICIENCY, SURVEY_TIME},
    question::Question,
};

/// The most pairs of an edge and a day that are read to verify an inferred value.
const MOST_SLOTS: usize = 100_000;
/// The same for an answer that is optimal if those values are right.
const MOST_SLOTS_IF_OPTIMAL: usize = 10_000_000;
/// The most such pairs in all windows of Δ days, unless the snapshots have only [`MOST_SLOTS`].
const MOST_SLOTS_IN_WINDOWS: usize = 200_000_000;

/// The moves that one snapshot allows, each from one vertex to another.
type Day = Vec<(Vertex, Vertex)>;

/// Says whether all of these values are verified, for an answer whose schedule has this `level`.
pub(super) fn verify(
    task: &Task,
    answer: &Answer,
    timeline: &Timeline,
    level: Checked,
) -> Result<bool, String> {
    let question: Question = task.params();
    let k = inferred(answer, K, question.k)?;
    let delta = inferred(answer, DELTA, question.delta)?;
    let graph = timeline.graph();
    let tree_edges = (graph.vertex_count() - 1).max(1);
    if let Some(k) = k
        && k > tree_edges
    {
        return Err(format!("`k` is {k}, but a spanning tree has only {tree_edges} edges"));
    }
    answer.expect_within(SURVEY_TIME, 0.0..=f64::MAX)?;
    answer.expect_within(DEFICIENT_SHARE, 0.0..=1.0)?;
    answer.expect_within(MEAN_DEFICIENCY, 0.0..=tree_edges as f64)?;

    let has_audit = answer.get(DEFICIENT_SHARE).or(answer.get(MEAN_DEFICIENCY)).is_some();
    if k.or(delta).is_none() && !has_audit {
        return Ok(true);
    }
    let most_slots = if level == Checked::Optimal { MOST_SLOTS_IF_OPTIMAL } else { MOST_SLOTS };
    if slots(timeline) > most_slots || graph.is_directed() {
        return Ok(false);
    }
    let range = Deficiency::of(timeline);
    let mut is_verified = true;
    if let Some(k) = k {
        is_verified &= verify_k(k, &range, timeline)?;
    }
    if let Some(delta) = delta {
        is_verified &= verify_delta(delta, &range, timeline)?;
    }
    if has_audit {
        let delta = question.delta.map(|given| given as usize).or(delta);
        is_verified &= question.k.is_some_and(|k| is_audit_right(answer, k, delta, timeline));
    }
    Ok(is_verified)
}

fn slots(timeline: &Timeline) -> usize {
    timeline.graph().edge_count().saturating_mul(timeline.days())
}

/// Bounds on the most edges that a snapshot lacks, of any spanning tree.
struct Deficiency {
    /// A snapshot with c components lacks at least c − 1.
    least: usize,
    /// It cannot lack more edges of the tree than it lacks of the whole graph.
    most: usize,
}

impl Deficiency {
    fn of(timeline: &Timeline) -> Self {
        let graph = timeline.graph();
        let mut range = Self { least: 0, most: 1 };
        let mut is_missing = vec![false; graph.edge_count()];
        timeline.scan_missing(timeline.days(), |missing| {
            missing.iter().for_each(|&edge| is_missing[edge] = true);
            let mut parts = DisjointSets::new(graph.vertex_count());
            for (edge, u, v) in graph.edges() {
                if !std::mem::take(&mut is_missing[edge]) {
                    parts.join(u, v);
                }
            }
            range.least = range.least.max(parts.count() - 1);
            range.most = range.most.max(missing.len());
        });
        range
    }
}

/// A `k` within the bounds may belong to a tree that the checker does not know.
fn verify_k(k: usize, range: &Deficiency, timeline: &Timeline) -> Result<bool, String> {
    let &Deficiency { least, most } = range;
    if !(least..=most).contains(&k) {
        return Err(format!("`k` is {k}, but the snapshots put it between {least} and {most}"));
    }
    let days = timeline.days();
    let has_k = |tree: Tree| tree.lacking(timeline, days).into_iter().fold(1, usize::max) == k;
    Ok(Tree::recovered(timeline, days).is_some_and(has_k)
        || Tree::given(timeline).is_some_and(has_k))
}

fn verify_delta(delta: usize, range: &Deficiency, timeline: &Timeline) -> Result<bool, String> {
    let vertices = timeline.graph().vertex_count();
    if range.least == 0 {
        let known = (vertices - 1).max(1);
        if delta != known {
            return Err(format!(
                "`delta` is {delta}, but every snapshot is connected, so it is {known}"
            ));
        }
        return Ok(true);
    }
    let slots = slots(timeline);
    if vertices > 64 || (slots > MOST_SLOTS && slots.saturating_mul(delta) > MOST_SLOTS_IN_WINDOWS)
    {
        return Ok(false);
    }
    let days: Vec<Day> = (0..timeline.days()).map(|day| timeline.moves(day)).collect();
    if !are_connected_within(delta, vertices, &days)
        || are_connected_within(delta - 1, vertices, &days)
    {
        return Err(format!("`delta` is {delta}, which is not the least Δ of the graph"));
    }
    Ok(true)
}

/// Whether the audit of Lemma 3.2 is that of the checker's tree. Ties may give a solver another.
fn is_audit_right(answer: &Answer, k: u32, delta: Option<usize>, timeline: &Timeline) -> bool {
    let k = k as usize;
    let vertices = timeline.graph().vertex_count();
    let wanted =
        delta.map_or(f64::INFINITY, |delta| sufficient_lifetime(vertices, k, delta as Time));
    let days = timeline.days().min(wanted.ceil() as usize);
    let Some(tree) = Tree::recovered(timeline, days) else { return false };
    let lacking = tree.lacking(timeline, days);
    let usable = lacking.iter().filter(|&&count| count <= 2 * k).count();
    let is_mean =
        |metric, total: usize| answer.expect(metric, total as f64 / days as f64, 1e-9).is_ok();
    is_mean(DEFICIENT_SHARE, usable) && is_mean(MEAN_DEFICIENCY, lacking.iter().sum())
}

/// The value of `metric` that the solver has inferred. There is none if the answer states none, or
/// if the question gives the value, which the answer must then repeat.
fn inferred(answer: &Answer, metric: Metric, given: Option<u32>) -> Result<Option<usize>, String> {
    let Some(stated) = answer.optional_number(metric)? else { return Ok(None) };
    match given {
        Some(given) if stated == f64::from(given) => Ok(None),
        Some(given) => Err(format!("`{}` is given as {given}, not {stated}", metric.name)),
        None if stated >= 1.0 && stated.fract() == 0.0 => Ok(Some(stated as usize)),
        None => Err(format!("`{}` is {stated}, which is no count from 1", metric.name)),
    }
}

/// Whether any `span` days in a row hold a walk from each of up to 64 vertices to each other.
fn are_connected_within(span: usize, vertices: usize, days: &[Day]) -> bool {
    (1..=days.len()).contains(&span) && days.windows(span).all(|days| join_all(vertices, days))
}

/// Whether these days hold a walk from each vertex to each other.
fn join_all(vertices: usize, days: &[Day]) -> bool {
    // For each vertex, a bit for each vertex from which it has been reached.
    let mut origins: Vec<u64> = (0..vertices).map(|vertex| 1 << vertex).collect();
    days.iter().any(|day| {
        let before = origins.clone();
        for &(from, to) in day {
            origins[to] |= before[from];
        }
        origins.iter().all(|origins| origins.count_ones() as usize == vertices)
    })
}
