//! The metrics that describe a density and a plan. The solvers apply these definitions to their
//! result, and the checker to the witness.

use tempolab_core::{
    catalog::{Answer, Refusal, Task},
    graph::{Contacts, Edge},
};

use super::{
    Path, Shipment,
    metrics::{CORE_EDGES, MAX_DENSITY, MEAN_ARRIVAL, MEAN_HOPS, MIN_DENSITY, MISMATCH, TOP_EDGES},
    question::Goal,
};

/// The relative gap between two bounds.
pub(super) fn gap(lower: f64, upper: f64) -> f64 {
    if upper > 0.0 { 1.0 - lower / upper } else { 0.0 }
}

/// The positive densities, from the greatest down.
pub(super) fn ranked(density: &[f64]) -> Vec<f64> {
    let mut positive: Vec<_> = density.iter().copied().filter(|&density| density > 0.0).collect();
    positive.sort_by(|a, b| b.total_cmp(a));
    positive
}

pub(super) struct Profile<'a> {
    pub density: &'a [f64],
    pub plan: &'a [Shipment],
    /// The expected usage of each edge under the plan.
    pub usage: &'a [f64],
}

impl Profile<'_> {
    /// Adds those of its metrics that have a value. With an empty plan none has.
    pub fn add_to(&self, answer: Answer, task: &Task) -> Result<Answer, Refusal> {
        if self.plan.is_empty() {
            return Ok(answer);
        }
        let Goal { p, .. } = task.params();
        let answer = self.with_shape(answer, task.contacts()?);
        if p.is_finite() { self.with_energy(answer, task, p) } else { Ok(answer) }
    }

    /// Adds what the plan and the density look like.
    fn with_shape(&self, answer: Answer, network: &Contacts) -> Answer {
        let mean = |of: &dyn Fn(&Path) -> Option<f64>| -> Option<f64> {
            self.plan.iter().map(|shipment| Some(shipment.mass * of(&shipment.path)?)).sum()
        };
        let arrival = |path: &Path| Some(network.clock().real(*path.times.last()?));
        let pairs = self.density.iter().zip(self.usage);
        let used = pairs.filter(|&(_, &usage)| usage > 0.0).map(|(&density, _)| density);
        answer
            .with_some(MEAN_HOPS, mean(&|path| Some(path.edges.len() as f64)))
            .with_some(MEAN_ARRIVAL, mean(&arrival))
            .with_some(MAX_DENSITY, used.clone().reduce(f64::max))
            .with_some(MIN_DENSITY, used.reduce(f64::min))
    }

    /// Adds where the energy lies.
    fn with_energy(&self, answer: Answer, task: &Task, p: f64) -> Result<Answer, Refusal> {
        let network = task.contacts()?;
        let names = task.instance().names();
        let energy = shares(network, p, |edge| self.density[edge]);
        let mismatch = (p > 1.0).then(|| {
            let dual =
                shares(network, p / (p - 1.0), |edge| self.usage[edge] / network.weight(edge));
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
        let top = ranked.iter().take(3).map(|&(edge, u, v)| {
            format!("{}–{} ({:.1}%)", &names[u], &names[v], 100.0 * energy[edge])
        });
        Ok(answer
            .with(TOP_EDGES, top.collect::<Vec<_>>().join(", "))
            .with(CORE_EDGES, core_edges)
            .with_some(MISMATCH, mismatch))
    }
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
