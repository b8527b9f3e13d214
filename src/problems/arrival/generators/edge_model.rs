//! Memoryless, edge-Markovian and memory-k edges on any topology.

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, EdgeModel, Instance, Kind, Network, Rng, Shape},
    error::{Error, excerpt},
    graph::{EdgeLaw, RandomEdges, random},
    params,
};

use super::items;
use crate::problem::paper;

params! {
    struct Model {
        /// An edge's chance to be there on a day. With `q`, its chance to appear when it is absent.
        p: Option<f64> => Bounds::PROBABILITY;
        /// Draws each edge's own p uniformly between `p` and this.
        p_max: Option<f64> => Bounds::PROBABILITY;
        /// Makes edges Markovian: the chance to vanish when present.
        q: Option<f64> => Bounds::PROBABILITY;
        /// The number of days that an edge remembers (k). Each day, with the chance `persistence`,
        /// the edge repeats a random one of those days. Otherwise it is there with the chance `p`.
        /// In the long run it is therefore there on a share `p` of all days.
        memory: Option<usize> => Bounds::at_least(0.0).at_most(EdgeLaw::MAX_MEMORY as f64);
        /// With `memory`: the chance to repeat a remembered day. By default 0.5.
        persistence: Option<f64> => Bounds::PROBABILITY;
        /// In place of `p`: an edge's chance to be there after each possible history of k days.
        /// Give the 2^k chances separated by spaces or commas, in the order of the histories read
        /// as binary numbers with the oldest day first.
        table: Option<String>;
        /// On which of the remembered days before day 1 an edge was there. Give a bit for each day
        /// with the oldest first, or `absent` or `present` for all days. `random` draws each day
        /// with the edge's long-run share of days, which for a `table` is taken to be 1/2.
        history: String = "absent";
    }
}

/// The chances of one edge.
struct Chances {
    table: Vec<f64>,
    /// The share of days on which it is there in the long run.
    availability: f64,
}

impl Model {
    fn validate(&self) -> Result<(), String> {
        let has_chances = [self.p, self.p_max, self.q].iter().any(Option::is_some);
        if self.table.is_some() && (has_chances || self.memory.is_some()) {
            return Err("`table` goes with none of `p`, `p_max`, `q` and `memory`".to_owned());
        }
        if self.p.is_none() && self.table.is_none() {
            return Err("give `p` or `table`".to_owned());
        }
        if let (Some(p), Some(p_max)) = (self.p, self.p_max)
            && p_max < p
        {
            return Err("`p_max` is less than `p`".to_owned());
        }
        if self.q.is_some() && self.memory.is_some_and(|memory| memory != 1) {
            return Err("edges with `q` have a `memory` of 1".to_owned());
        }
        if self.persistence.is_some() && (self.memory.is_none() || self.q.is_some()) {
            return Err("`persistence` goes with `memory`, and not with `q`".to_owned());
        }
        self.law(&mut random::seeded(0)).map(drop)
    }

    fn law(&self, rng: &mut Rng) -> Result<EdgeLaw, String> {
        let Chances { table, availability } = self.chances(rng)?;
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

    fn chances(&self, rng: &mut Rng) -> Result<Chances, String> {
        let Some(least) = self.p else {
            let table = items(self.table.as_deref().unwrap_or_default()).map(parse_chance);
            return Ok(Chances { table: table.collect::<Result<_, _>>()?, availability: 0.5 });
        };
        let p = self.p_max.map_or(least, |most| least + (most - least) * rng.random::<f64>());
        Ok(match (self.q, self.memory) {
            (Some(q), _) => {
                let availability = if p > 0.0 { p / (p + q) } else { 0.0 };
                Chances { table: vec![p, 1.0 - q], availability }
            }
            (None, None | Some(0)) => Chances { table: vec![p], availability: p },
            (None, Some(memory)) => {
                let table = (0..1_usize << memory).map(|history| {
                    let share = f64::from(history.count_ones()) / memory as f64;
                    (p + self.persistence.unwrap_or(0.5) * (share - p)).clamp(0.0, 1.0)
                });
                Chances { table: table.collect(), availability: p }
            }
        })
    }
}

/// Reads one entry of `table`: a number, or a fraction such as `1/3`.
fn parse_chance(text: &str) -> Result<f64, String> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    match (above.parse::<f64>(), below.parse::<f64>()) {
        (Ok(above), Ok(below)) => Ok(above / below),
        _ => Err(format!("`table` has `{}`, which is no number", excerpt(text))),
    }
}

pub(crate) fn edge_model() -> EdgeModel {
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
}

fn build(shape: &Shape, args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let model: Model = args.read();
    let edges = shape.graph.edge_count();
    let laws = (0..edges).map(|_| model.law(rng)).collect::<Result<_, _>>()?;
    Ok(shape.instance(Network::RandomEdges(RandomEdges::new(shape.graph.clone(), laws))))
}
