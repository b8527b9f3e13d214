//! What both solvers report of a modulus: metrics, a curve and a picture.

use tempolab_core::{
    catalog::{Answer, Curve, Drawing, Ink, Metric, Refusal, Task, Witness},
    error::counted,
    graph::{Contacts, Edge},
    value::Value,
};

use super::{
    Modulus, Path, Penalty,
    metrics::{CONVERGED, LOWER, MODULUS, UPPER},
    question::{Budget, Goal, Lateness},
    witness,
};

const GAP: Metric = Metric::new("gap", "The relative gap between the bounds, 1 − lower / upper.");
const GENERATED: Metric = Metric::new("generated", "The paths that were generated on the way.");
const PLAN_PATHS: Metric = Metric::new("plan_paths", "The paths that carry mass in the plan.");
const MEAN_HOPS: Metric = Metric::new("mean_hops", "The expected hops of a path of the plan.");
const MEAN_ARRIVAL: Metric =
    Metric::new("mean_arrival", "The expected arrival of a time-respecting path of the plan.");
const MAX_DENSITY: Metric =
    Metric::new("max_density", "The greatest density on an edge that the plan uses.");
const MIN_DENSITY: Metric =
    Metric::new("min_density", "The least density on an edge that the plan uses.");
const TOP_EDGES: Metric = Metric::new(
    "top_edges",
    "For finite p, the three edges with the most energy, each with its share of it.",
);
const CORE_EDGES: Metric =
    Metric::new("core_edges", "For finite p, the fewest edges that hold 90% of the energy.");
const MISMATCH: Metric = Metric::new(
    "mismatch",
    "For 1 < p < ∞, the greatest difference between an edge's share of the density's energy and its \
     share of the plan's dual energy. It is 0 at the optimum.",
);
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
];

const DENSITIES: Curve = Curve {
    name: "densities",
    help: "The positive densities, from the greatest down.",
    x: "rank of the edge",
    y: "density",
};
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
    let Goal { p, tolerance, .. } = task.params();
    let mut answer = Answer::new()
        .with(MODULUS, lower)
        .with(LOWER, lower)
        .with(UPPER, upper)
        .with(CONVERGED, converged)
        .with(GAP, if upper > 0.0 { 1.0 - lower / upper } else { 0.0 })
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
    let answer = with_profile(answer, task.contacts()?, result);
    if p.is_finite() { with_energy(answer, task, result, p) } else { Ok(answer) }
}

/// Adds what the plan and the density look like.
fn with_profile(answer: Answer, network: &Contacts, result: &Modulus) -> Answer {
    let mean = |of: &dyn Fn(&Path) -> Option<f64>| -> Option<f64> {
        result.plan.iter().map(|shipment| Some(shipment.mass * of(&shipment.path)?)).sum()
    };
    let arrival = |path: &Path| Some(network.clock().real(*path.times.last()?));
    let pairs = result.density.iter().zip(&result.usage);
    let used = pairs.filter(|&(_, &usage)| usage > 0.0).map(|(&density, _)| density);
    let mut sorted: Vec<_> = result.density.iter().copied().filter(|&it| it > 0.0).collect();
    sorted.sort_by(|a, b| b.total_cmp(a));
    answer
        .with_some(MEAN_HOPS, mean(&|path| Some(path.edges.len() as f64)))
        .with_some(MEAN_ARRIVAL, mean(&arrival))
        .with_some(MAX_DENSITY, used.clone().reduce(f64::max))
        .with_some(MIN_DENSITY, used.reduce(f64::min))
        .with_curve(DENSITIES, (1..).map(f64::from).zip(sorted))
}

/// Adds where the energy lies.
fn with_energy(answer: Answer, task: &Task, result: &Modulus, p: f64) -> Result<Answer, Refusal> {
    let network = task.contacts()?;
    let names = task.instance().names();
    let energy = shares(network, p, |edge| result.density[edge]);
    let mismatch = (p > 1.0).then(|| {
        let dual = shares(network, p / (p - 1.0), |edge| result.usage[edge] / network.weight(edge));
        energy.iter().zip(dual).map(|(primal, dual)| (primal - dual).abs()).fold(0.0, f64::max)
    });
    let mut ranked: Vec<_> = network.graph().edges().filter(|it| energy[it.0] > 0.0).collect();
    ranked.sort_by(|a, b| energy[b.0].total_cmp(&energy[a.0]));
    let mut held = 0.0;
    let outside_core = ranked.iter().skip_while(|&&(edge, ..)| {
        let needed = held < 0.9;
        held += energy[edge];
        needed
    });
    let core_edges = ranked.len() - outside_core.count();
    let top = ranked
        .iter()
        .take(3)
        .map(|&(edge, u, v)| format!("{}–{} ({:.1}%)", &names[u], &names[v], 100.0 * energy[edge]));
    Ok(answer
        .with(TOP_EDGES, top.collect::<Vec<_>>().join(", "))
        .with(CORE_EDGES, core_edges)
        .with_some(MISMATCH, mismatch))
}

/// Each edge's share of Σ σ · value^power.
fn shares(network: &Contacts, power: f64, value: impl Fn(Edge) -> f64) -> Vec<f64> {
    let edges = || network.graph().edges().map(|(edge, ..)| edge);
    let largest = edges().map(&value).fold(0.0, f64::max);
    let term = |edge| network.weight(edge) * libm::pow(value(edge) / largest, power);
    let terms: Vec<_> = edges().map(term).collect();
    let total: f64 = terms.iter().sum();
    terms.iter().map(|term| term / total).collect()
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
