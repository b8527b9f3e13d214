//! Memoryless, edge-Markovian and memory-k edges on any topology.

use rand::RngExt;

use super::items;
use crate::{
    catalog::{Args, Bounds, EdgeModel, Instance, Kind, Network, Rng, Shape, builtin},
    error::{Error, excerpt},
    graph::{EdgeLaw, RandomEdges, random},
    params,
    problems::arrival::paper,
};

params! {
    struct Model {
        /// An edge's chance to be there on a day. With `q`, its chance to appear when it is absent.
        p: Option<f64> => Bounds::PROBABILITY;
        /// Draws each edge's own p uniformly between `p` and this.
        p_max: Option<f64> => Bounds::PROBABILITY;
        /// Makes edges Markovian: the chance to vanish when present.
        q: Option<f64> => Bounds::PROBABILITY;
        /// The days that an edge remembers (k). With the chance `persistence` it repeats one of
        /// them, and otherwise it is there with `p`, so that in the long run it is there on a share
        /// `p` of all days.
        memory: Option<usize> => Bounds::at_least(0.0).at_most(EdgeLaw::MAX_MEMORY as f64);
        /// With `memory`: the chance to repeat a remembered day. By default 0.5.
        persistence: Option<f64> => Bounds::PROBABILITY;
        /// In place of `p`: 2^k chances, separated by spaces or commas and indexed by the history.
        table: Option<String>;
        /// The days before the first: bits with the oldest first, `absent`, `present`, or `random`,
        /// which draws each with the edge's long-run share of days (1/2 for a `table`).
        history: String = "absent";
    }
}

impl Model {
    fn validate(&self) -> Result<(), String> {
        let relatives = [self.p, self.p_max, self.q].iter().any(Option::is_some);
        match (self.p, self.p_max) {
            _ if self.table.is_some() && (relatives || self.memory.is_some()) => {
                Err("`table` goes with none of `p`, `p_max`, `q` and `memory`".to_owned())
            }
            (None, _) if self.table.is_none() => Err("give `p` or `table`".to_owned()),
            (Some(p), Some(p_max)) if p_max < p => Err("`p_max` is less than `p`".to_owned()),
            _ if self.q.is_some() && self.memory.is_some_and(|memory| memory != 1) => {
                Err("edges with `q` have a `memory` of 1".to_owned())
            }
            _ if self.persistence.is_some() && (self.memory.is_none() || self.q.is_some()) => {
                Err("`persistence` goes with `memory`, and not with `q`".to_owned())
            }
            _ => self.law(&mut random::seeded(0)).map(drop),
        }
    }

    fn law(&self, rng: &mut Rng) -> Result<EdgeLaw, String> {
        let (table, availability) = self.chances(rng)?;
        let memory = table.len().max(1).ilog2();
        let history = match self.history.as_str() {
            "absent" => 0,
            "present" => (1 << memory) - 1,
            "random" => (0..memory)
                .fold(0, |bits, _| bits << 1 | usize::from(rng.random_bool(availability))),
            bits => usize::from_str_radix(bits, 2).map_err(|_| {
                format!("`history` is bits, absent, present or random, not `{}`", excerpt(bits))
            })?,
        };
        EdgeLaw::new(table, history)
    }

    /// An edge's table, and the share of days on which it is there.
    fn chances(&self, rng: &mut Rng) -> Result<(Vec<f64>, f64), String> {
        let Some(least) = self.p else {
            let chance = |text: &str| {
                let (above, below) = text.split_once('/').unwrap_or((text, "1"));
                let fraction = above.parse::<f64>().ok().zip(below.parse::<f64>().ok());
                let fault = || format!("`table` has `{}`, which is no number", excerpt(text));
                fraction.map(|(above, below)| above / below).ok_or_else(fault)
            };
            let table = items(self.table.as_deref().unwrap_or_default()).map(chance);
            return Ok((table.collect::<Result<_, _>>()?, 0.5));
        };
        let p = self.p_max.map_or(least, |most| least + (most - least) * rng.random::<f64>());
        Ok(match (self.q, self.memory) {
            (Some(q), _) => (vec![p, 1.0 - q], if p > 0.0 { p / (p + q) } else { 0.0 }),
            (None, None | Some(0)) => (vec![p], p),
            (None, Some(memory)) => {
                let chance = |history: usize| {
                    let share = f64::from(history.count_ones()) / memory as f64;
                    (p + self.persistence.unwrap_or(0.5) * (share - p)).clamp(0.0, 1.0)
                };
                ((0..1 << memory).map(chance).collect(), p)
            }
        })
    }
}

builtin!(
    EdgeModel::new(
        "random-edges",
        "Edges that appear at random from day to day. They are memoryless with `p` alone, \
         edge-Markovian with `p` and `q`, and of any memory with `p` and `memory` or with a \
         `table`. The family that `memory` selects is this project's own.",
        &["p", "table"],
        Kind::RandomEdges,
        build,
    )
    .source(paper!("§2"))
    .params::<Model>()
    .bytes_per_edge(|args| {
        let law = args.read::<Model>().law(&mut random::seeded(0));
        law.map_or(0.0, |law| 48.0 + 8.0 * law.table().len() as f64)
    })
    .random()
    .validate(|args| args.read::<Model>().validate())
);

fn build(shape: &Shape, args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let model: Model = args.read();
    let edges = shape.graph.edge_count();
    let laws = (0..edges).map(|_| model.law(rng)).collect::<Result<_, _>>()?;
    Ok(shape.instance(Network::RandomEdges(RandomEdges::new(shape.graph.clone(), laws))))
}
