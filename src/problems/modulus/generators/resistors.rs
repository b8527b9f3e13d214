//! Small weighted graphs with the classical quantities that the static modulus generalises,
//! each computed in a way that has nothing to do with a modulus.

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Metric, Rng},
    error::Error,
    params,
};

use super::{Draft, circle};

params! {
    struct Resistors {
        /// The number of vertices. It is small, since every cut is tried.
        vertices: usize = 10 => Bounds::at_least(2.0).at_most(16.0);
        /// The chance that two vertices are joined, besides a path through all of them.
        chance: f64 = 0.3 => Bounds::PROBABILITY;
        /// The exponent (p) of the resistors' law, on which `power` and `max_voltage` depend. An edge
        /// of weight σ dissipates σ times the p-th power of its voltage.
        exponent: f64 = 2 => Bounds::at_least(1.2).at_most(8.0);
    }
}

const CONDUCTANCE: Metric =
    Metric::new("conductance", "The effective conductance from the source to the target.");
const POWER: Metric = Metric::new(
    "power",
    "The least power that a unit voltage from the source to the target dissipates, under the law of \
     `exponent`.",
);
const MAX_VOLTAGE: Metric = Metric::new(
    "max_voltage",
    "The greatest voltage across an edge when the least `power` is dissipated.",
);
const MIN_CUT: Metric =
    Metric::new("min_cut", "The least weight of a cut between the source and the target.");
const SHORTEST: Metric = Metric::new(
    "shortest",
    "The distance from the source to the target, if an edge of weight σ has the length 1 / σ.",
);

pub(crate) fn generator() -> Generator {
    Generator::new(
        "modulus-resistors",
        "A random connected graph with whole weights from 1 to 9, for `family: static`. It knows \
         its effective conductance, dissipated power, minimum cut and distance.",
        Kind::Contacts,
        build,
    )
    .params::<Resistors>()
    .metrics(&[CONDUCTANCE, POWER, MAX_VOLTAGE, MIN_CUT, SHORTEST])
    .random()
}

/// The weight between each two vertices, or 0.
type Weights = Vec<Vec<f64>>;

fn build(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let Resistors { vertices, chance, exponent } = args.read();
    let order: Vec<_> = [0].into_iter().chain(2..vertices).chain([1]).collect();
    let mut draft = Draft::default();
    let mut weights = vec![vec![0.0; vertices]; vertices];
    for (place, &u) in order.iter().enumerate() {
        for (skipped, &v) in order[place + 1..].iter().enumerate() {
            if skipped == 0 || rng.random_bool(chance) {
                let weight = f64::from(rng.random_range(1..=9_u32));
                weights[u][v] = weight;
                weights[v][u] = weight;
                draft.edge((u, v), weight, [1.0]);
            }
        }
    }
    let potential = least_dissipating(&weights, exponent);
    Ok(draft
        .finish(vertices)?
        .with_positions(circle(vertices))
        .with_fact(CONDUCTANCE, conductance(weights.clone()))
        .with_fact(POWER, power(&weights, &potential, exponent))
        .with_fact(MAX_VOLTAGE, voltages(&weights, &potential).map(|it| it.1).fold(0.0, f64::max))
        .with_fact(MIN_CUT, min_cut(&weights))
        .with_fact(SHORTEST, shortest(&weights)))
}

/// Eliminates the vertices from the last on, by the star–mesh transform, until only the terminals
/// are left. Row v of the result has the weights from v to the vertices before it, as they were
/// when v was eliminated.
fn stars(mut weights: Weights) -> Weights {
    for centre in (1..weights.len()).rev() {
        weights[centre].truncate(centre);
        let star = weights[centre].clone();
        let total: f64 = star.iter().sum();
        for (row, arm) in weights.iter_mut().zip(&star) {
            row.iter_mut().zip(&star).for_each(|(weight, other)| *weight += arm * other / total);
        }
    }
    weights
}

fn conductance(weights: Weights) -> f64 {
    stars(weights)[1][0]
}

/// The potential under Ohm's law, which is 0 at the source and 1 at the target.
fn ohmic(weights: Weights) -> Vec<f64> {
    let mut potential = vec![0.0, 1.0];
    for star in &stars(weights)[2..] {
        let pull: f64 = star.iter().zip(&potential).map(|(arm, end)| arm * end).sum();
        potential.push(pull / star.iter().sum::<f64>());
    }
    potential
}

/// The potential that solves problem (1.4). Each round moves towards the potential of Ohmic
/// resistors that carry the same currents, by a step that is short enough to lower the power.
fn least_dissipating(weights: &Weights, exponent: f64) -> Vec<f64> {
    const ROUNDS: usize = 400;
    let mut potential = ohmic(weights.clone());
    let mut step = (exponent - 1.0).recip().min(1.0);
    for _ in 0..ROUNDS {
        let mut equivalent = weights.clone();
        for (row, here) in equivalent.iter_mut().zip(&potential) {
            for (weight, there) in row.iter_mut().zip(&potential) {
                *weight *= libm::pow((here - there).abs().max(1e-12), exponent - 2.0);
            }
        }
        let goal = ohmic(equivalent);
        let moved: Vec<_> =
            potential.iter().zip(goal).map(|(now, goal)| now + step * (goal - now)).collect();
        if power(weights, &moved, exponent) < power(weights, &potential, exponent) {
            potential = moved;
        } else {
            step /= 2.0;
        }
    }
    potential
}

/// Each edge's weight, and the voltage across it.
fn voltages(weights: &Weights, potential: &[f64]) -> impl Iterator<Item = (f64, f64)> {
    let pairs = (0..weights.len()).flat_map(|u| (0..u).map(move |v| (u, v)));
    let edges = pairs.filter(|&(u, v)| weights[u][v] > 0.0);
    edges.map(|(u, v)| (weights[u][v], (potential[u] - potential[v]).abs()))
}

fn power(weights: &Weights, potential: &[f64], exponent: f64) -> f64 {
    voltages(weights, potential)
        .map(|(weight, voltage)| weight * libm::pow(voltage, exponent))
        .sum()
}

fn min_cut(weights: &Weights) -> f64 {
    let cuts = (0..1 << (weights.len() - 2)).map(|inner: u32| cut_weight(weights, inner << 2 | 1));
    cuts.fold(f64::INFINITY, f64::min)
}

/// The weight of the edges that leave a set of vertices, which has a bit for each member.
fn cut_weight(weights: &Weights, set: u32) -> f64 {
    let (inside, outside): (Vec<_>, Vec<_>) =
        (0..weights.len()).partition(|vertex| set >> vertex & 1 == 1);
    inside.iter().map(|&u| outside.iter().map(|&v| weights[u][v]).sum::<f64>()).sum()
}

fn shortest(weights: &Weights) -> f64 {
    let mut distance = vec![f64::INFINITY; weights.len()];
    distance[0] = 0.0;
    for (u, row) in weights.iter().enumerate().cycle().take(weights.len().pow(2)) {
        for (v, weight) in row.iter().enumerate() {
            distance[v] = distance[v].min(distance[u] + weight.recip());
        }
    }
    distance[1]
}
