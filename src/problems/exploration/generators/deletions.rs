//! Which edges a day may lack. Whoever chooses them, the graph stays as connected as was asked.

use rand::RngExt;
use tempolab_core::{
    catalog::Rng,
    error::Error,
    graph::{Adjacency, Edge, Graph, Time, Vertex, search::breadth_first},
};

use super::parameters::Deficient;
use crate::{
    Backbone,
    connectivity::{Basis, CutLabels},
};

/// How the graph stays connected.
enum Connectivity {
    /// Every snapshot is connected.
    Always,
    /// Of any `delta` days in a row, `calm` lack nothing, which is enough to cross the graph.
    Within { delta: Time, calm: Time },
}

/// An edge with its cut label. On a large graph, keeping them together saves a cache miss.
#[derive(Clone, Copy)]
struct Labelled {
    edge: Edge,
    label: u64,
}

/// The two sets of edges that random deletions choose from.
#[derive(Clone, Copy)]
enum Pool {
    Backbone = 0,
    Others = 1,
}

/// Decides which days are calm or stormy, and removes edges from the other days.
pub(super) struct Deletions {
    connectivity: Connectivity,
    labels: CutLabels,
    k: usize,
    churn: usize,
    spell: Time,
    /// The edges of each [`Pool`].
    pools: [Vec<Labelled>; 2],
    edge_count: usize,
    storm_chance: f64,
    /// What a stormy day lacks.
    storm: Vec<Edge>,
    storm_seed: u64,
    edge_seed: u64,
}

impl Deletions {
    pub fn new(
        graph: &Graph,
        backbone: &Backbone,
        params: &Deficient,
        rng: &mut Rng,
    ) -> Result<Self, Error> {
        let mut inner = backbone.edges().to_vec();
        let outer = edges_outside(graph, backbone);
        let labels = CutLabels::new(graph).map_err(Error::new)?;
        let (connectivity, storm) = match params.delta.map(Time::from) {
            None => {
                let avoiding = Backbone::new(graph, outer.iter().chain(&inner).copied());
                inner.retain(|&edge| labels.of(edge) != 0);
                (Connectivity::Always, edges_outside(graph, &avoiding.map_err(Error::new)?))
            }
            Some(delta) => {
                let calm = crossing_time(graph);
                if delta < calm {
                    return Err(Error::new(format_args!(
                        "`delta` must be at least {calm}, the days allowed for crossing this graph"
                    )));
                }
                (
                    Connectivity::Within { delta, calm },
                    (1..graph.edge_count()).map(Edge::new).collect(),
                )
            }
        };
        let pools = [inner, outer].map(|pool| {
            pool.iter().map(|&edge| Labelled { edge, label: labels.of(edge) }).collect()
        });
        Ok(Self {
            connectivity,
            labels,
            k: params.k,
            churn: params.churn,
            spell: params.spell.into(),
            pools,
            edge_count: graph.edge_count(),
            storm_chance: params.storms,
            storm,
            storm_seed: rng.random(),
            edge_seed: rng.random(),
        })
    }

    /// The edges that `day` lacks if it is calm or stormy. On any other day they can be chosen.
    #[inline]
    pub fn forced(&self, day: Time) -> Option<&[Edge]> {
        match self.connectivity {
            Connectivity::Within { delta, calm } if (day - 1) % delta >= delta - calm => Some(&[]),
            _ if self.storm_chance == 0.0 => None,
            _ => {
                let chance = Draws::new(self.storm_seed, day).next() as f64 / 2_f64.powi(64);
                if chance < self.storm_chance { Some(&self.storm) } else { None }
            }
        }
    }

    /// Fills the empty list `missing` with up to k random edges of the backbone, and the churn.
    #[inline]
    pub fn delete_at_random(&self, day: Time, missing: &mut Vec<Edge>) {
        self.delete_labelled(day, self.picks(day, Pool::Backbone, self.k), missing);
    }

    /// Fills the empty list `missing` with the first k of `wishes` that can go, and the churn.
    pub fn delete(&self, day: Time, wishes: impl Iterator<Item = Edge>, missing: &mut Vec<Edge>) {
        let wishes = wishes.map(|edge| Labelled { edge, label: self.labels.of(edge) });
        self.delete_labelled(day, wishes, missing);
    }

    #[inline]
    fn delete_labelled(
        &self,
        day: Time,
        wishes: impl Iterator<Item = Labelled>,
        missing: &mut Vec<Edge>,
    ) {
        let mut basis = Basis::EMPTY;
        self.admit(wishes, self.k, &mut basis, missing);
        if self.churn > 0 {
            self.admit(self.picks(day, Pool::Others, self.churn), self.churn, &mut basis, missing);
        }
    }

    /// Adds to `missing` the first `count` candidates that can go.
    #[inline]
    fn admit(
        &self,
        candidates: impl Iterator<Item = Labelled>,
        count: usize,
        basis: &mut Basis,
        missing: &mut Vec<Edge>,
    ) {
        let enough = missing.len() + count;
        for Labelled { edge, label } in candidates {
            let can_go = match self.connectivity {
                Connectivity::Always => basis.admit(label),
                // One edge always stays, since a table of contacts cannot show a day without any.
                _ => !missing.contains(&edge) && missing.len() + 1 < self.edge_count,
            };
            if can_go {
                missing.push(edge);
                if missing.len() == enough {
                    break;
                }
            }
        }
    }

    /// Random members of a pool: enough that `wanted` of them can go, if that is at all likely.
    #[inline]
    fn picks(&self, day: Time, pool: Pool, wanted: usize) -> impl Iterator<Item = Labelled> {
        let spell = if self.spell == 1 { day - 1 } else { (day - 1) / self.spell };
        let mut draws = Draws::new(self.edge_seed, 2 * spell + pool as Time);
        let pool = &self.pools[pool as usize];
        (0..4 * wanted).map_while(move |_| pool.get(draws.below(pool.len())).copied())
    }
}

fn edges_outside(graph: &Graph, tree: &Backbone) -> Vec<Edge> {
    let edges = (0..graph.edge_count()).map(Edge::new);
    edges.filter(|edge| tree.edges().binary_search(edge).is_err()).collect()
}

/// The diameter, or for a large graph a bound of at most twice as much.
fn crossing_time(graph: &Graph) -> Time {
    let neighbours = graph.neighbours();
    if graph.vertex_count() * graph.edge_count() <= 10_000_000 {
        graph.vertices().map(|root| eccentricity(&neighbours, root)).max().unwrap_or_default()
    } else {
        (2 * eccentricity(&neighbours, Vertex::new(0))).min(graph.vertex_count() as Time - 1)
    }
}

/// The greatest distance from `root` to another vertex.
fn eccentricity(neighbours: &Adjacency, root: Vertex) -> Time {
    breadth_first(neighbours, root, |_| true).distance.into_iter().fold(0.0, f64::max) as Time
}

/// SplitMix64. A day needs only a few numbers, and setting up a stream of ChaCha for each would
/// cost many times as much as all the rest.
struct Draws(u64);

impl Draws {
    fn new(seed: u64, stream: Time) -> Self {
        Self(seed ^ Self(stream as u64).next())
    }

    /// A number below `bound`, which has at most 32 bits. It is 0 if `bound` is.
    #[inline]
    fn below(&mut self, bound: usize) -> usize {
        (((self.next() >> 32) * bound as u64) >> 32) as usize
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }
}
