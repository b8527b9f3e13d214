//! Random travel times in the manner of Parmentier and Meunier.

use std::f64::consts::TAU;

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, EdgeModel, Instance, Kind, Network, Rng, Shape, choice},
    error::Error,
    graph::{Distribution, TravelTimes, random},
    params,
};

/// The share of trips along an `incident` arc that are delayed.
const INCIDENTS: f64 = 0.05;

choice! {
    enum Family {
        Generic = "generic",
        Lognormal = "lognormal",
        Gamma = "gamma",
        Incident = "incident",
    }
}

choice! {
    enum Spread {
        Variance = "variance",
        Deviation = "deviation",
    }
}

params! {
    struct Model {
        /// The family of the delay that an arc adds to its least time.
        travel_time: Family;
        /// The greatest least time. Each arc's least time t0 is drawn uniformly from 0 to this.
        max_least_time: usize = 50 => Bounds::at_least(0.0).at_most(1e4);
        /// For `generic`: the number of possible delays of an arc is drawn uniformly from 1 to this
        /// multiple of t0.
        support_scale: f64 = 2 => Bounds::at_least(0.0).at_most(20.0);
        /// For `lognormal`: the greatest mean delay M is this multiple of t0.
        mean_scale: f64 = 0.5 => Bounds::at_least(0.0).at_most(20.0);
        /// For `gamma`: the greatest mean delay M.
        max_mean: f64 = 10 => Bounds::at_least(1.0).at_most(1e5);
        /// For `lognormal` and `gamma`: an arc's mean delay μ is drawn from [1, M], and a second
        /// number from [M − μ, 2M − μ]. This says whether that number is the delay's variance or its
        /// standard deviation. §7.1.1 of the paper names both.
        spread: Spread = "variance";
        /// For `lognormal` and `gamma`: densities below this are cut to 0.
        cutoff: f64 = 0.001 => Bounds::at_least(1e-12).below(1.0);
    }
}

pub(crate) fn edge_model() -> EdgeModel {
    EdgeModel::new(
        "travel-times",
        "Random travel times and costs on arcs, which go both ways unless `directed` is set. An \
         arc's time is its least time t0 plus a random delay, and its cost is uniform from 1 to \
         2·t0. With `generic`, each possible delay has as its weight a uniform number times 1, 10, \
         100 or 1000. With `lognormal` and `gamma`, the delay has a mean μ drawn from [1, M] and a \
         `spread` drawn from [M − μ, 2M − μ]. Any of these ranges that would end below 1 ends at 1. \
         That design is the paper's, and the constants are this project's own. The family \
         `incident` is this project's too. In it the quick arcs are the risky ones: one trip in \
         twenty is delayed, by up to 30·(`max_least_time` − t0) + 1.",
        &["travel_time"],
        Kind::TravelTimes,
        build,
    )
    .source("Parmentier and Meunier, Stochastic shortest paths and risk measures, §7.1")
    .params::<Model>()
    .bytes_per_edge(bytes_per_edge)
    .random()
}

/// The size of two arcs, from the mean support of a few that are drawn for the purpose.
fn bytes_per_edge(args: &Args) -> f64 {
    const DRAWS: usize = 32;
    let model = args.read::<Model>();
    let mut rng = random::seeded(0);
    let leasts = (0..DRAWS).map(|draw| model.max_least_time * (2 * draw + 1) / (2 * DRAWS));
    let support: usize = leasts.map(|least| model.delay(least as f64, &mut rng).len()).sum();
    2.0 * (64.0 + 8.0 * support as f64 / DRAWS as f64)
}

fn build(shape: &Shape, args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let model: Model = args.read();
    let graph = TravelTimes::arcs_of(&shape.graph);
    let mut times = Vec::with_capacity(graph.edge_count());
    let mut costs = Vec::with_capacity(graph.edge_count());
    for _ in 0..graph.edge_count() {
        let least = rng.random_range(0..=model.max_least_time);
        times.push(Distribution::from_weights(least, model.delay(least as f64, rng)));
        costs.push(rng.random_range(1..=(2 * least).max(1)) as f64);
    }
    Ok(shape.instance(Network::TravelTimes(TravelTimes::new(graph, times, costs))))
}

struct Moments {
    mean: f64,
    variance: f64,
}

/// The weight of one delay of the family `generic`.
fn generic_weight(rng: &mut Rng) -> f64 {
    let scale = [1.0, 10.0, 100.0, 1000.0][rng.random_range(0..4)];
    scale * (1.0 - rng.random::<f64>())
}

impl Model {
    fn draw_moments(&self, greatest_mean: f64, rng: &mut Rng) -> Moments {
        let mean = rng.random_range(1.0..=greatest_mean);
        let drawn = rng.random_range(greatest_mean - mean..=2.0 * greatest_mean - mean);
        let variance = match self.spread {
            Spread::Variance => drawn,
            Spread::Deviation => drawn * drawn,
        };
        Moments { mean, variance: variance.max(1e-9) }
    }

    /// The weights of the delays 0, 1, 2, … of an arc with this least time.
    fn delay(&self, least: f64, rng: &mut Rng) -> Vec<f64> {
        match self.travel_time {
            Family::Generic => {
                let support = rng.random_range(1..=((self.support_scale * least) as usize).max(1));
                (0..support).map(|_| generic_weight(rng)).collect()
            }
            Family::Incident => {
                let longest = 30 * (self.max_least_time - least as usize) + 1;
                let mut weights = vec![INCIDENTS / longest as f64; longest + 1];
                weights[0] = 1.0 - INCIDENTS;
                weights
            }
            Family::Lognormal => {
                let Moments { mean, variance } =
                    self.draw_moments((self.mean_scale * least).max(1.0), rng);
                let spread = libm::log1p(variance / (mean * mean));
                let centre = libm::log(mean) - spread / 2.0;
                self.sampled(mean, |t| {
                    let off = libm::log(t) - centre;
                    libm::exp(-off * off / (2.0 * spread)) / (t * (TAU * spread).sqrt())
                })
            }
            Family::Gamma => {
                let Moments { mean, variance } = self.draw_moments(self.max_mean, rng);
                let shape = mean * mean / variance;
                let rate = mean / variance;
                let scale = shape * libm::log(rate) - libm::lgamma(shape);
                self.sampled(mean, |t| libm::exp(scale + (shape - 1.0) * libm::log(t) - rate * t))
            }
        }
    }

    /// The values of a density at t = 1, 2, 3, …, as the weights of the delays 0, 1, 2, …. Both
    /// families peak before their mean, so the first value after the mean that is below the cutoff
    /// ends the list.
    fn sampled(&self, mean: f64, density: impl Fn(f64) -> f64) -> Vec<f64> {
        let mut weights: Vec<f64> = (1..)
            .map(|t| (f64::from(t), density(f64::from(t))))
            .take_while(|&(t, density)| t <= mean.ceil() || density >= self.cutoff)
            .map(|(_, density)| if density >= self.cutoff { density } else { 0.0 })
            .collect();
        if weights.iter().all(|&weight| weight == 0.0) {
            weights[mean.round() as usize - 1] = 1.0;
        }
        weights
    }
}
