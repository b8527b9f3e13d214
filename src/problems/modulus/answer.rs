//! What both solvers report of a modulus: metrics, a curve and a picture.

use tempolab_core::{
    catalog::{Answer, Curve, Drawing, Ink, Metric, Refusal, Task, Witness},
    error::counted,
    value::Value,
};

use super::{
    Modulus, Penalty,
    branches::{BRANCH_MAX, BRANCH_SUM, BRANCHES, with_branches},
    metrics::{
        CONVERGED, CORE_EDGES, DENSITIES, GAP, LOWER, MAX_DENSITY, MEAN_ARRIVAL, MEAN_HOPS,
        MIN_DENSITY, MISMATCH, MODULUS, PLAN_PATHS, TOP_EDGES, UPPER,
    },
    profile::{Profile, gap, ranked},
    question::{Budget, Goal, Lateness},
    witness,
};

const GENERATED: Metric = Metric::new("generated", "The paths that were generated on the way.");
pub(super) const METRICS: &[Metric] = &[
    GAP,
    GENERATED,
    PLAN_PATHS,
    MEAN_HOPS,
    MEAN_ARRIVAL,
    MAX_DENSITY,
    MIN_DENSITY,
    TOP_EDGES,
    CORE_EDGES,
    MISMATCH,
    BRANCHES,
    BRANCH_SUM,
    BRANCH_MAX,
];

pub(super) const EFFORT: &[Metric] = &[GENERATED, BRANCHES, BRANCH_SUM, BRANCH_MAX];
pub(super) const CURVES: &[Curve] = &[DENSITIES];

/// Reports bounds as a task's progress.
pub(super) fn progress_to(task: &Task) -> impl Fn(f64, f64) {
    |lower, upper| {
        let bounds = Answer::new().with(LOWER, lower).with(UPPER, upper);
        task.report_progress(bounds.with(GAP, 1.0 - lower / upper));
    }
}

pub(super) fn of(task: &Task, result: &Modulus) -> Result<Answer, Refusal> {
    let &Modulus { lower, upper, converged, generated, .. } = result;
    let Goal { tolerance, .. } = task.params();
    let mut answer = with_branches(Answer::new(), task)?
        .with(MODULUS, lower)
        .with(LOWER, lower)
        .with(UPPER, upper)
        .with(CONVERGED, converged)
        .with(GAP, gap(lower, upper))
        .with(GENERATED, generated)
        .with(PLAN_PATHS, result.plan.len())
        .with_witness(witness::write(task.instance(), result));
    if !converged {
        let [lower, upper, tolerance] = [lower, upper, tolerance].map(Value::Real);
        let spent = generated >= task.params::<Budget>().max_paths;
        answer = answer.with_remark(format!(
            "stopped short of the tolerance {tolerance} after {}, at {}: the modulus lies between \
             {lower} and {upper}",
            counted(generated, "path"),
            if spent { "`max_paths`" } else { "the limit of its precision or memory" },
        ));
    }
    if result.plan.is_empty() {
        let penalty = task.params::<Lateness>().penalty();
        let drops_paths = converged && matches!(penalty, Penalty::EdgeSum | Penalty::PathSum);
        let reason = "no path counts: this penalty drops those on which `phi` comes to 1 or more";
        return Ok(if drops_paths { answer.with_remark(reason) } else { answer });
    }
    let Modulus { density, plan, usage, .. } = result;
    let answer = Profile { density, plan, usage }.add_to(answer, task)?;
    Ok(answer.with_curve(DENSITIES, (1..).map(f64::from).zip(ranked(density))))
}

/// The graph with each edge as wide as its density.
pub(super) fn picture(task: &Task, answer: &Answer) -> Result<Drawing, Refusal> {
    const WIDEST: f64 = 9.0;
    let mut drawing = Drawing::of_instance(task.instance());
    let Some(Witness::Json(json)) = answer.witness() else { return Ok(drawing) };
    let (density, _) = witness::read(task.instance(), json).map_err(Refusal::Invalid)?;
    let largest = density.iter().copied().fold(0.0, f64::max);
    let graph = task.contacts()?.graph();
    let names = task.instance().names();
    let mut densest: Vec<_> = graph.edges().collect();
    densest.sort_by(|a, b| density[b.0].total_cmp(&density[a.0]));
    for vertex in densest.iter().take(3).flat_map(|&(_, u, v)| [u, v]) {
        drawing.dots[vertex].label = Some(names[vertex].to_owned());
    }
    for (stroke, density) in drawing.strokes.iter_mut().zip(density) {
        if density > 0.01 * largest {
            (stroke.ink, stroke.width) = (Ink::Accent(0), 0.6 + WIDEST * density / largest);
        } else {
            stroke.width = 0.5;
            stroke.label.take_if(|_| graph.edge_count() > 12);
        }
    }
    drawing.strokes.sort_by(|a, b| a.width.total_cmp(&b.width));
    let caption =
        "Width shows density, relative to the greatest; faint edges have less than 1% of it.";
    drawing.caption = format!("{caption} {}", drawing.caption).trim_end().to_owned();
    Ok(drawing)
}
