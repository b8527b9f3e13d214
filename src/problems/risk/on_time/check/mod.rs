//! Holds an on-time answer to Bellman's equation.

mod rules;

use std::cell::OnceCell;

use tempolab_core::{
    catalog::{Answer, Checked, Task},
    graph::{
        Adjacency, Distribution, TravelTimes, Vertex,
        search::{ShortestPaths, dijkstra},
    },
};

use self::rules::Rules;
use super::{
    metrics::{MEAN_TIME, PROBABILITY, SURE_TIME},
    question::Question,
};
use crate::{
    ARRIVAL,
    bellman::{self, Equations},
    of_each_arc,
};

/// The relative error of a value that counts as right.
const SLACK: f64 = 1e-7;
/// The absolute error that a right value may have, if it is right to four digits as well. A chance
/// below this is lost in the round-off of 1 − the chance to be late.
const RESOLUTION: f64 = 1e-11;
/// The chance that a method may neglect at each step of a route.
const NEGLIGIBLE: f64 = 1e-12;
/// The most products of probabilities that solving the equations may take.
const MOST_PRODUCTS: f64 = 1e8;

pub(super) fn check(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let Question { budget, policy: asked, .. } = task.params();
    let rules = match answer.json_witness()? {
        Some(json) => Some(Rules::read(json, task.instance())?),
        None if asked => return Err("the policy was asked for, and is missing".to_owned()),
        None => None,
    };
    let trip = Trip::new(task, budget)?;
    let level = match budget {
        None => {
            answer.expect_none(&[PROBABILITY], "the question has no `budget`")?;
            trip.check_mean(answer.number(MEAN_TIME)?, rules.as_ref())?
        }
        Some(budget) => {
            let level = trip.check_chance(answer.number(PROBABILITY)?, budget, rules.as_ref())?;
            match answer.optional_number(MEAN_TIME)? {
                Some(mean) => level.min(Trip::new(task, None)?.check_mean(mean, None)?),
                None => level,
            }
        }
    };
    if answer.get(SURE_TIME).is_some() {
        answer.expect(SURE_TIME, trip.sure_time(), 0.0)?;
    }
    if rules.is_some() && level != Checked::Optimal {
        // The curve of a policy that is not the best need not be that of the best chances.
        let is_chance = |chance| (-trip.noise..=1.0 + trip.noise).contains(&chance);
        answer.expect_curve(ARRIVAL, |_, chance| is_chance(chance))?;
        return Ok(level);
    }
    Ok(level.min(trip.check_curve(answer)?))
}

/// Whether `stated` is right to seven digits, or to four and within the resolution.
fn agrees(stated: f64, value: f64) -> bool {
    (stated - value).abs() <= (SLACK * value).max(RESOLUTION.min(1e-4 * value))
}

struct Trip<'a> {
    network: &'a TravelTimes,
    source: Vertex,
    target: Vertex,
    budget: Option<f64>,
    /// The least budget that gives any chance, and the least that is sure to suffice.
    soonest: f64,
    surest: f64,
    incoming: Adjacency,
    /// The paths of least mean to the target.
    quickest: OnceCell<ShortestPaths>,
    /// How far round-off and negligible states may move a probability.
    noise: f64,
    /// How far the tails that the question lets a solver cut may move it.
    trimmed: f64,
    /// The least chances to be late, up to the horizon, unless they take too long to find.
    late: OnceCell<Option<Vec<f64>>>,
}

impl<'a> Trip<'a> {
    fn new(task: &Task<'a>, budget: Option<f64>) -> Result<Self, String> {
        let network = task.travel_times()?;
        let graph = network.graph();
        let source = task.source()?;
        let target = task.target()?;
        let incoming = graph.incoming();
        // A trip that adapts can take more steps than a small network has vertices.
        let steps = 1000 + graph.vertex_count();
        Ok(Self {
            network,
            source,
            target,
            budget,
            soonest: tree(network, &incoming, target, |time| time.least() as f64).distance[source],
            surest: tree(network, &incoming, target, greatest).distance[source],
            incoming,
            quickest: OnceCell::new(),
            noise: NEGLIGIBLE * steps as f64,
            trimmed: task.params::<Question>().trim * graph.edge_count() as f64,
            late: OnceCell::new(),
        })
    }

    fn quickest(&self) -> &ShortestPaths {
        let find = || tree(self.network, &self.incoming, self.target, Distribution::mean);
        self.quickest.get_or_init(find)
    }

    fn equations(&self) -> Equations<'_> {
        let horizon = self.budget.map_or_else(|| self.whole_horizon(), |budget| budget as usize);
        Equations::new(self.network, self.source, self.target, horizon)
    }

    fn late(&self) -> Option<&[f64]> {
        self.late.get_or_init(|| self.equations().best(MOST_PRODUCTS)).as_deref()
    }

    /// The best chance to arrive within `time`, if the checker can tell.
    fn best_chance(&self, time: f64) -> Option<f64> {
        if time < self.soonest || self.soonest.is_infinite() {
            return Some(0.0);
        } else if time >= self.surest {
            return Some(1.0);
        } else if self.budget.is_some_and(|budget| time.floor() > budget) {
            return None;
        }
        let late = self.late()?.get(time as usize);
        Some(late.map_or(1.0, |late| (1.0 - late).max(0.0)))
    }

    /// Whether round-off and cut tails can explain the distance between two chances.
    fn excuses(&self, stated: f64, chance: f64) -> bool {
        (stated - chance).abs() <= SLACK * chance + self.noise + self.trimmed
    }

    fn check_chance(
        &self,
        stated: f64,
        budget: f64,
        rules: Option<&Rules>,
    ) -> Result<Checked, String> {
        let best = self.best_chance(budget);
        let is_hopeless = budget < self.soonest || self.soonest.is_infinite();
        let is_best =
            best.is_some_and(|best| agrees(stated, best) && (is_hopeless || best >= RESOLUTION));
        let level = match (rules, best) {
            (Some(rules), _) => {
                let range =
                    rules.chance(self.network, self.source, self.target, budget as usize)?;
                let chance = stated.max(*range.start()).min(*range.end());
                if !self.excuses(stated, chance) {
                    return Err(format!(
                        "the policy is on time with probability {}, not {stated}",
                        range.start()
                    ));
                }
                let level = if is_best { Checked::Optimal } else { Checked::Feasible };
                level.min(Checked::of_part(agrees(stated, chance)))
            }
            (None, Some(best)) if !self.excuses(stated, best) => {
                return Err(format!("the best chance is {best}, not {stated}"));
            }
            (None, _) => Checked::of_part(is_best),
        };
        if !(0.0..=1.0 + self.noise).contains(&stated) {
            return Err(format!("{stated} is no probability"));
        }
        Ok(level)
    }

    /// The trip must have no budget.
    fn check_mean(&self, stated: f64, rules: Option<&Rules>) -> Result<Checked, String> {
        let soonest = self.soonest;
        let fixed = self.quickest().distance[self.source];
        let latest = if rules.is_some() && fixed.is_finite() { f64::INFINITY } else { fixed };
        // A mean is a sum of chances to be late, one for each time until arrival is sure.
        let trimmed = self.trimmed * self.surest.min(f64::MAX);
        if !(soonest * (1.0 - SLACK)..=latest * (1.0 + SLACK) + trimmed).contains(&stated) {
            return Err(format!(
                "shortest paths put the mean in [{soonest}, {fixed}], not {stated}"
            ));
        } else if fixed.is_infinite() {
            return Ok(Checked::Optimal);
        }
        let Some(late) = self.late() else { return Ok(Checked::No) };
        let best: f64 = late.iter().sum();
        let slack = SLACK * best + (self.noise * self.surest).min(SLACK);
        let is_best = agrees(stated, best);
        let Some(rules) = rules else {
            if (stated - best).abs() > slack + trimmed {
                return Err(format!("Bellman's equation gives the mean {best}, not {stated}"));
            }
            return Ok(Checked::of_part(is_best));
        };
        // A worse policy may still be under way at the horizon, so its mean is only bounded.
        let policy = |vertex, left| rules.arc(vertex, left);
        let followed = self.equations().following(2.0 * MOST_PRODUCTS, policy);
        let at_least = followed.as_ref().map_or(best, |late| late.iter().sum());
        if stated < at_least - slack {
            return Err(format!("the policy has a mean of at least {at_least}, not {stated}"));
        }
        Ok(Checked::of_part(is_best && followed.is_some() && agrees(stated, at_least)))
    }

    /// Holds each point of the curve to the best chance for its time.
    fn check_curve(&self, answer: &Answer) -> Result<Checked, String> {
        let mut is_verified = true;
        answer.expect_curve(ARRIVAL, |time, stated| {
            let best = self.best_chance(time);
            is_verified &=
                best.is_some_and(|best| (stated - best).abs() <= SLACK * best + self.noise);
            self.excuses(stated, best.unwrap_or(stated.clamp(0.0, 1.0)))
        })?;
        Ok(Checked::of_part(is_verified))
    }

    /// The least budget that is sure to suffice from each vertex that has a path to the target.
    fn sure_time(&self) -> f64 {
        let sure = tree(self.network, &self.incoming, self.target, greatest).distance;
        sure.into_iter().filter(|time| time.is_finite()).fold(0.0, f64::max)
    }

    /// A budget beyond which the chance to be late adds nothing to the mean.
    fn whole_horizon(&self) -> usize {
        let tree = self.quickest();
        let arcs: Vec<_> = tree.links_to_root(self.source).map(|link| link.edge).collect();
        let support: usize = arcs.iter().map(|&arc| self.network.time(arc).masses().len()).sum();
        if (support as f64).powi(2) > MOST_PRODUCTS {
            return usize::MAX;
        }
        let tail = 1e-3 * SLACK * tree.distance[self.source].min(1.0) / support as f64;
        bellman::horizon(&bellman::time_along(self.network, &arcs), tail)
    }
}

/// The shortest paths to the target.
fn tree(
    network: &TravelTimes,
    incoming: &Adjacency,
    target: Vertex,
    length: fn(&Distribution) -> f64,
) -> ShortestPaths {
    let lengths = of_each_arc(network, length);
    dijkstra(incoming, target, |arc| lengths[arc])
}

fn greatest(time: &Distribution) -> f64 {
    time.greatest() as f64
}
