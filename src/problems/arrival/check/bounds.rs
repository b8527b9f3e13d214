//! Bounds on an expected arrival that take only shortest paths to find.

use tempolab_core::graph::{
    EdgeLaw, RandomEdges, Vertex,
    search::{breadth_first, dijkstra},
};

use super::SLACK;

/// What is known of an expected arrival.
#[derive(Clone, Copy)]
pub(super) struct KnownRange {
    earliest: f64,
    latest: f64,
}

impl KnownRange {
    /// No journey beats one edge a day, and none is slower than following one path.
    pub fn of_paths(network: &RandomEdges, source: Vertex, target: Vertex) -> Self {
        let outgoing = network.graph().outgoing();
        let paths = dijkstra(&outgoing, source, |edge| longest_wait(network.law(edge)));
        Self { earliest: hops_to(target, network)[source], latest: paths.distance[target] }
    }

    pub fn exactly(value: f64) -> Self {
        Self { earliest: value, latest: value }
    }

    /// From the bounds [`of_paths`](Self::of_paths): the day of every arrival, if they leave only
    /// one. It is infinite if there is no route.
    pub fn certain_day(self) -> Option<f64> {
        if self.earliest == self.latest { Some(self.latest) } else { None }
    }

    /// From the same bounds: what is known of the least expected arrival along any one path.
    pub fn of_best_path(self, network: &RandomEdges) -> Self {
        if network.memory() == 0 { Self::exactly(self.latest) } else { self }
    }

    /// Refuses the statement that the arrival is at most `value`, if it is false.
    pub fn admit_at_most(self, value: f64) -> Result<(), String> {
        if value.is_nan() || value < self.earliest * (1.0 - SLACK) {
            return Err(format!(
                "the arrival {value} is too early: it is at least {}",
                self.earliest
            ));
        }
        Ok(())
    }

    /// Refuses the statement that the arrival is at least `value`, if it is false.
    pub fn admit_at_least(self, value: f64) -> Result<(), String> {
        if value > self.latest * (1.0 + SLACK) {
            return Err(format!("the arrival is too late: it is at most {}", self.latest));
        }
        Ok(())
    }

    pub fn admit(self, value: f64) -> Result<(), String> {
        self.admit_at_most(value)?;
        self.admit_at_least(value)
    }

    /// Whether the bounds leave no room for any arrival but `value`, up to round-off.
    pub fn pin(self, value: f64) -> bool {
        value >= self.latest * (1.0 - SLACK) && value <= self.earliest * (1.0 + SLACK)
    }
}

/// For each vertex, the fewest edges to the target, of those that can appear.
pub(super) fn hops_to(target: Vertex, network: &RandomEdges) -> Vec<f64> {
    let possible = |edge| can_return(network.law(edge), network.law(edge).history());
    breadth_first(&network.graph().incoming(), target, possible).distance
}

/// Whether an edge with this history has any chance to be there on a later day.
pub(super) fn can_return(law: &EdgeLaw, history: usize) -> bool {
    let table = law.table();
    (0..=law.memory()).any(|absences| table[(history << absences) % table.len()] > 0.0)
}

/// A bound on the expected wait for an edge, from any day on. Each day has at least its least
/// chance, and k days of absence lead to the first chance of its table.
fn longest_wait(law: &EdgeLaw) -> f64 {
    let least = law.table().iter().copied().fold(1.0, f64::min);
    least.recip().min(law.memory() as f64 + law.table()[0].recip())
}
