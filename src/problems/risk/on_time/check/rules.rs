//! Reads a policy, and follows it through every outcome.

use std::{collections::BTreeMap, ops::RangeInclusive};

use serde_json::Value as Json;
use tempolab_core::{
    catalog::Instance,
    graph::{Edge, TravelTimes, Vertex},
};

/// For each vertex, the arc to take from each time left on.
pub(super) struct Rules(Vec<BTreeMap<usize, Edge>>);

impl Rules {
    pub fn read(json: &Json, instance: &Instance) -> Result<Self, String> {
        let outgoing = instance.network().graph().outgoing();
        let mut rules = vec![BTreeMap::new(); outgoing.vertex_count()];
        for (name, listed) in json.as_object().ok_or("the policy is not a map of vertices")? {
            let vertex = instance.vertex(name)?;
            for rule in listed.as_array().ok_or_else(|| format!("{name} has no list of rules"))? {
                let parts = match rule.as_array().map(Vec::as_slice) {
                    Some([from, next]) => from.as_u64().map(|from| (from, next, 0)),
                    Some([from, next, n]) => {
                        from.as_u64().zip(n.as_u64()).map(|(t, n)| (t, next, n))
                    }
                    _ => None,
                };
                let (from, next, number) =
                    parts.ok_or_else(|| format!("the rule {rule} is not [time left, vertex]"))?;
                let next = instance.vertex_from_json(next)?;
                let mut parallel = outgoing[vertex].iter().filter(|link| link.vertex == next);
                let link = parallel.nth(number as usize);
                let link = link.ok_or_else(|| format!("the rule {rule} of {name} takes no arc"))?;
                rules[vertex].insert(from as usize, link.edge);
            }
        }
        Ok(Self(rules))
    }

    pub fn arc(&self, vertex: Vertex, left: usize) -> Option<Edge> {
        self.0[vertex].range(..=left).next_back().map(|(_, &arc)| arc)
    }

    /// Carries the traveller's probability forwards, from the states with the most time left. The
    /// result is a range, since states of negligible mass are not followed.
    pub fn chance(
        &self,
        network: &TravelTimes,
        source: Vertex,
        target: Vertex,
        budget: usize,
    ) -> Result<RangeInclusive<f64>, String> {
        const NEGLIGIBLE: f64 = 1e-16;
        const MOST_STATES: usize = 200_000_000;
        let head = |arc| network.graph().ends(arc).1;
        let mut states = BTreeMap::from([((budget, source), 1.0)]);
        let mut arrived = 0.0;
        let mut dropped = 0.0;
        for _ in 0..MOST_STATES {
            let Some(((left, vertex), mass)) = states.pop_last() else {
                return Ok(arrived..=arrived + dropped);
            };
            if vertex == target {
                arrived += mass;
                continue;
            }
            let at_once = |&here: &Vertex| {
                let arc = self.arc(here, left).filter(|_| here != target)?;
                (network.time(arc).least() == 0).then(|| head(arc))
            };
            if std::iter::successors(Some(vertex), at_once).nth(self.0.len()).is_some() {
                return Err(format!("with {left} left, the policy can loop in no time"));
            }
            let Some(arc) = self.arc(vertex, left) else { continue };
            if mass <= NEGLIGIBLE {
                dropped += mass;
                continue;
            }
            for (time, share) in network.time(arc).points().take_while(|&(time, _)| time <= left) {
                *states.entry((left - time, head(arc))).or_insert(0.0) += mass * share;
            }
        }
        Err(format!("the policy has not arrived after {MOST_STATES} states"))
    }
}
