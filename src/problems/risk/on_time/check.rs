//! Holds an on-time answer to Bellman's equation, and follows its policy through every outcome.

use std::collections::BTreeMap;

use serde_json::Value as Json;
use tempolab_core::{
    catalog::{Answer, Checked, Instance, Task, Witness},
    graph::{Distribution, Edge, TravelTimes, Vertex, search::dijkstra},
};

use super::{
    metrics::{MEAN_TIME, PROBABILITY},
    question::Question,
};
use crate::bellman::{self, Equations};

const SLACK: f64 = 1e-7;
/// The most products of probabilities that solving the equations may take.
const MOST_PRODUCTS: f64 = 1e8;

pub(super) fn check(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let Question { budget, policy: asked, trim } = task.params();
    let network = task.travel_times()?;
    let trimmed = trim * network.graph().edge_count() as f64;
    let trip = Trip { network, source: task.source()?, target: task.target()?, trimmed };
    let rules = match answer.witness() {
        Some(Witness::Json(json)) => Some(Rules::read(json, task.instance())?),
        _ if asked => return Err("the policy was asked for, and is missing".to_owned()),
        _ => None,
    };
    let Some(budget) = budget else {
        if answer.get(PROBABILITY).is_some() {
            return Err("there is a probability, but the question has no `budget`".to_owned());
        }
        return trip.check_mean(answer.number(MEAN_TIME)?, rules.as_ref());
    };
    let level = trip.check_chance(answer.number(PROBABILITY)?, budget, rules.as_ref())?;
    match answer.optional_number(MEAN_TIME)? {
        Some(mean) if trip.check_mean(mean, None)? == Checked::No => Ok(Checked::No),
        _ => Ok(level),
    }
}

struct Trip<'a> {
    network: &'a TravelTimes,
    source: Vertex,
    target: Vertex,
    /// How far the tails that the question lets a solver cut may move a probability.
    trimmed: f64,
}

impl Trip<'_> {
    fn distance(&self, length: fn(&Distribution) -> f64) -> f64 {
        let outgoing = self.network.graph().outgoing();
        dijkstra(&outgoing, self.source, |arc| length(self.network.time(arc))).distance[self.target]
    }

    fn equations(&self, horizon: usize) -> Equations<'_> {
        Equations::new(self.network, self.source, self.target, horizon)
    }

    fn check_chance(
        &self,
        stated: f64,
        budget: f64,
        rules: Option<&Rules>,
    ) -> Result<Checked, String> {
        let fits = |time: f64| f64::from(time.is_finite() && time <= budget);
        let low = fits(self.distance(|time| time.greatest() as f64));
        let high = fits(self.distance(|time| time.least() as f64));
        let best = match low == high {
            true => Some(low),
            false => {
                self.equations(budget as usize).best(MOST_PRODUCTS).map(|it| 1.0 - it[it.len() - 1])
            }
        };
        let is_best = best.is_some_and(|best| (best - stated).abs() <= SLACK);
        if let Some(rules) = rules {
            let chance = rules.chance(self.network, self.source, self.target, budget as usize)?;
            if stated.is_nan() || (chance - stated).abs() > SLACK {
                return Err(format!(
                    "the policy is on time with probability {chance}, not {stated}"
                ));
            }
            return Ok(if is_best { Checked::Optimal } else { Checked::Feasible });
        }
        match best {
            _ if is_best => Ok(Checked::Optimal),
            Some(best) if (best - stated).abs() <= self.trimmed => Ok(Checked::No),
            Some(best) => Err(format!("the best chance is {best}, not {stated}")),
            None if (-SLACK..=1.0 + SLACK).contains(&stated) => Ok(Checked::No),
            None => Err(format!("{stated} is no probability")),
        }
    }

    fn check_mean(&self, stated: f64, rules: Option<&Rules>) -> Result<Checked, String> {
        let soonest = self.distance(|time| time.least() as f64);
        let fixed = self.distance(Distribution::mean);
        let latest = if rules.is_some() && fixed.is_finite() { f64::INFINITY } else { fixed };
        // A mean is a sum of chances to be late, one for each time until arrival is sure.
        let trimmed = self.trimmed * self.distance(|time| time.greatest() as f64).min(f64::MAX);
        if !(soonest * (1.0 - SLACK)..=latest * (1.0 + SLACK) + trimmed).contains(&stated) {
            return Err(format!(
                "shortest paths put the mean in [{soonest}, {fixed}], not {stated}"
            ));
        } else if fixed.is_infinite() {
            return Ok(Checked::Optimal);
        }
        let horizon = self.horizon();
        let Some(best) = self.equations(horizon).best(MOST_PRODUCTS) else {
            return Ok(Checked::No);
        };
        let best: f64 = best.iter().sum();
        let slack = SLACK * best.max(1.0);
        let is_best = (stated - best).abs() <= slack;
        let Some(rules) = rules else {
            return match is_best {
                true => Ok(Checked::Optimal),
                false if (stated - best).abs() <= trimmed => Ok(Checked::No),
                false => Err(format!("Bellman's equation gives the mean {best}, not {stated}")),
            };
        };
        // A worse policy may still be under way at the horizon, so its mean is only bounded.
        let policy = |vertex, left| rules.arc(vertex, left);
        let followed = self.equations(horizon).following(2.0 * MOST_PRODUCTS, policy);
        let at_least = followed.as_ref().map_or(best, |late| late.iter().sum());
        if stated < at_least - slack {
            return Err(format!("the policy has a mean of at least {at_least}, not {stated}"));
        }
        Ok(if is_best && followed.is_some() { Checked::Optimal } else { Checked::No })
    }

    /// A budget beyond which the chance to be late adds nothing to the mean.
    fn horizon(&self) -> usize {
        let incoming = self.network.graph().incoming();
        let tree = dijkstra(&incoming, self.target, |arc| self.network.time(arc).mean());
        let arcs: Vec<_> = tree.links_to_root(self.source).map(|link| link.edge).collect();
        let support: usize = arcs.iter().map(|&arc| self.network.time(arc).masses().len()).sum();
        if (support as f64).powi(2) > MOST_PRODUCTS {
            return usize::MAX;
        }
        bellman::horizon(&bellman::time_along(self.network, &arcs), 1e-3 * SLACK / support as f64)
    }
}

/// For each vertex, the arc to take from each time left on.
struct Rules(Vec<BTreeMap<usize, Edge>>);

impl Rules {
    fn read(json: &Json, instance: &Instance) -> Result<Self, String> {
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

    fn arc(&self, vertex: Vertex, left: usize) -> Option<Edge> {
        self.0[vertex].range(..=left).next_back().map(|(_, &arc)| arc)
    }

    /// Carries the traveller's probability forwards, from the states with the most time left.
    fn chance(
        &self,
        network: &TravelTimes,
        source: Vertex,
        target: Vertex,
        budget: usize,
    ) -> Result<f64, String> {
        const NEGLIGIBLE: f64 = 1e-16;
        const MOST_STATES: usize = 200_000_000;
        let head = |arc| network.graph().ends(arc).1;
        let mut states = BTreeMap::from([((budget, source), 1.0)]);
        let mut arrived = 0.0;
        for _ in 0..MOST_STATES {
            let Some(((left, vertex), mass)) = states.pop_last() else { return Ok(arrived) };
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
            let Some(arc) = self.arc(vertex, left).filter(|_| mass > NEGLIGIBLE) else { continue };
            for (time, share) in network.time(arc).points().take_while(|&(time, _)| time <= left) {
                *states.entry((left - time, head(arc))).or_insert(0.0) += mass * share;
            }
        }
        Err(format!("the policy has not arrived after {MOST_STATES} states"))
    }
}
