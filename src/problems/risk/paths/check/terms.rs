//! A question's measure, deadline and limit, worked out from the instance alone.

use std::cell::OnceCell;

use tempolab_core::{
    catalog::{Answer, Task},
    graph::{
        Distribution, Edge, TravelTimes, Vertex,
        search::{ShortestPaths, dijkstra},
    },
};

use super::{ROUND_OFF, below};
use crate::{
    bellman::{self, Equations, time_along},
    paths::{
        metrics::{DEADLINE, LIMIT},
        question::{Limit, Measure, Risk},
    },
};

/// The most products of probabilities to spend on the source's bound Z, if the deadline or the
/// limit is relative to it, or if an answer that is otherwise optimal states its risk.
const PRODUCTS_IF_NEEDED: f64 = 5e8;
/// The same, if Z serves only to show that a path is optimal.
const PRODUCTS_IF_WANTED: f64 = 2e7;

/// A source and a target between which there is a path.
pub(super) struct Trip<'a> {
    pub network: &'a TravelTimes,
    pub source: Vertex,
    pub target: Vertex,
    /// The paths of least mean time to the target, and those of least cost.
    pub quickest: ShortestPaths,
    pub cheapest: ShortestPaths,
}

impl<'a> Trip<'a> {
    pub fn of(task: &Task<'a>) -> Result<Option<Self>, String> {
        let network = task.travel_times()?;
        let source = task.source()?;
        let target = task.target()?;
        let incoming = network.graph().incoming();
        let quickest = dijkstra(&incoming, target, |arc| network.time(arc).mean());
        if quickest.distance[source].is_infinite() {
            return Ok(None);
        }
        let cheapest = dijkstra(&incoming, target, |arc| network.cost(arc));
        Ok(Some(Self { network, source, target, quickest, cheapest }))
    }

    pub fn path_in(&self, tree: &ShortestPaths) -> Vec<Edge> {
        tree.links_to_root(self.source).map(|link| link.edge).collect()
    }

    /// Whether some other path may cost as little as the one in the tree.
    fn has_tied_costs(&self) -> bool {
        self.has_tie(&self.cheapest, |arc| self.network.cost(arc))
    }

    /// Whether some other path may have as low a mean as the one in the tree.
    pub fn has_tied_means(&self) -> bool {
        self.has_tie(&self.quickest, |arc| self.network.time(arc).mean())
    }

    fn has_tie(&self, tree: &ShortestPaths, length: impl Fn(Edge) -> f64) -> bool {
        let outgoing = self.network.graph().outgoing();
        self.path_in(tree).into_iter().any(|taken| {
            let tail = self.network.graph().ends(taken).0;
            let mut others = outgoing[tail].iter().filter(|link| link.edge != taken);
            others.any(|link| {
                !below(tree.distance[tail], length(link.edge) + tree.distance[link.vertex])
            })
        })
    }
}

pub(super) struct Terms {
    question: Risk,
    pub limit: Option<f64>,
    /// The source's bound Z, with a tail that does not matter to the question cut short.
    bound: OnceCell<Option<Distribution>>,
}

impl Terms {
    pub fn is_constrained(task: &Task) -> bool {
        let Limit { limit, alpha } = task.params();
        limit.or(alpha).is_some()
    }

    /// Works out the deadline and the limit. Returns `None` if the checker cannot: either the bound
    /// Z takes too long, or several paths are the cheapest and the `answer` states another limit,
    /// which may rest on another of them.
    pub fn work_out(task: &Task, trip: &Trip, answer: &Answer) -> Result<Option<Self>, String> {
        let Limit { limit, alpha } = task.params();
        let mut terms = Self { question: task.params(), limit, bound: OnceCell::new() };
        if terms.question.deadline_quantile.or(alpha).is_none() {
            return Ok(Some(terms));
        }
        let Some(bound) = terms.solve_bound(trip, PRODUCTS_IF_NEEDED) else {
            return terms.refuse_too_loose(trip, answer, alpha).map(|()| None);
        };
        if let Some(share) = terms.question.deadline_quantile {
            let deadline = bellman::horizon(&bound, (1.0 - share) * (1.0 + 1e-9));
            terms.question.deadline = Some(deadline as f64);
        }
        if let Some(alpha) = alpha {
            let loose = terms.risk(&time_along(trip.network, &trip.path_in(&trip.cheapest)));
            let tight = terms.risk(&bound);
            let limit = if loose.is_finite() { loose - alpha * (loose - tight) } else { loose };
            let is_disputed = answer
                .optional_number(LIMIT)?
                .is_some_and(|it| below(it, limit) || below(limit, it));
            if is_disputed && trip.has_tied_costs() {
                return Ok(None);
            }
            terms.limit = Some(limit);
        }
        terms.bound = OnceCell::from(Some(bound));
        Ok(Some(terms))
    }

    /// Refuses a stated deadline or limit that is too high, for when Z takes too long. The quickest
    /// path bounds the deadline, and the cheapest path bounds the limit.
    fn refuse_too_loose(
        &self,
        trip: &Trip,
        answer: &Answer,
        alpha: Option<f64>,
    ) -> Result<(), String> {
        let (metric, most) = match self.question.deadline_quantile {
            Some(share) => {
                let quickest = time_along(trip.network, &trip.path_in(&trip.quickest));
                (DEADLINE, bellman::horizon(&quickest, 1.0 - share) as f64)
            }
            None if alpha.is_some() && !trip.has_tied_costs() => {
                (LIMIT, self.risk(&time_along(trip.network, &trip.path_in(&trip.cheapest))))
            }
            None => return Ok(()),
        };
        match answer.optional_number(metric)? {
            Some(stated) if stated.is_nan() || below(most, stated) => {
                Err(format!("the {} is at most {most}, not {stated}", metric.name))
            }
            _ => Ok(()),
        }
    }

    /// The deadline, given or worked out.
    pub fn deadline(&self) -> Option<f64> {
        self.question.deadline
    }

    /// The risk of the bound Z, unless that takes too long. It tries harder if it `is_needed`.
    pub fn risk_of_bound(&self, trip: &Trip, is_needed: bool) -> Option<f64> {
        match self.bound.get() {
            Some(Some(bound)) => Some(self.risk(bound)),
            _ if is_needed => Some(self.risk(&self.solve_bound(trip, PRODUCTS_IF_NEEDED)?)),
            _ => None,
        }
    }

    /// The absolute error of a risk whose terms have both signs. Any other has only a relative one.
    pub fn cancellation(&self) -> f64 {
        if self.risk(&Distribution::certain(0)) < 0.0 { ROUND_OFF } else { 0.0 }
    }

    /// Whether tails that are far too thin to compute may still add to a risk.
    pub fn weighs_far_tails(&self) -> bool {
        self.question.measure == Measure::Expected
    }

    /// A risk that no path is below, if it is quick to find.
    pub fn least_risk(&self, trip: &Trip) -> Option<f64> {
        if self.question.measure == Measure::Mean {
            return Some(trip.quickest.distance[trip.source]);
        }
        let bound = self.bound.get_or_init(|| self.solve_bound(trip, PRODUCTS_IF_WANTED));
        bound.as_ref().map(|bound| self.risk(bound))
    }

    fn solve_bound(&self, trip: &Trip, most_products: f64) -> Option<Distribution> {
        let Risk { measure, deadline, deadline_quantile, beta, .. } = self.question;
        let negligible = match measure {
            Measure::Late => deadline_quantile.map_or(0.0, |share| 1.0 - share),
            Measure::Var => beta.unwrap_or(1.0),
            Measure::Mean | Measure::Cvar => 1e-13 * beta.unwrap_or(1.0),
            Measure::Expected => 0.0,
        };
        let horizon = match deadline {
            Some(deadline) => deadline.ceil() as usize,
            None => {
                let reference = time_along(trip.network, &trip.path_in(&trip.quickest));
                bellman::horizon(&reference, negligible)
            }
        };
        let equations = Equations::new(trip.network, trip.source, trip.target, horizon);
        let late = equations.best(most_products)?;
        let mut masses = Vec::new();
        let mut before = 1.0_f64;
        for chance in late.into_iter().chain([0.0]) {
            masses.push((before - chance).max(0.0));
            before = before.min(chance);
        }
        Some(Distribution::from_weights(0, masses))
    }

    pub fn risk(&self, time: &Distribution) -> f64 {
        self.risk_after(0, time)
    }

    /// The risk of a time plus a certain one.
    pub fn risk_after(&self, certain: usize, time: &Distribution) -> f64 {
        let points = time.points().map(|(time, mass)| ((certain + time) as f64, mass));
        let mut outcomes: Vec<_> = points.collect();
        outcomes.reverse();
        risk(&self.question, &outcomes)
    }
}

/// The risk of these times with their probabilities, the worst first.
fn risk(question: &Risk, outcomes: &[(f64, f64)]) -> f64 {
    // Each outcome with the mass of those that are worse.
    let ranked = outcomes.iter().scan(0.0, |worse: &mut f64, &(time, mass)| {
        Some((time, mass, std::mem::replace(worse, *worse + mass)))
    });
    let beta = question.beta.unwrap_or(1.0);
    match question.measure {
        Measure::Mean => mean_of(outcomes, |time| time),
        Measure::Expected => {
            mean_of(outcomes, |time| question.f.as_ref().map_or(time, |f| f.at(time)))
        }
        Measure::Late => mean_of(outcomes, |time| f64::from(Some(time) >= question.deadline)),
        Measure::Var if beta * (1.0 + 1e-9) >= 1.0 => 0.0,
        Measure::Var => {
            let within = ranked.take_while(|&(.., worse)| worse <= beta * (1.0 + 1e-9));
            within.last().map_or(0.0, |(time, ..)| time)
        }
        Measure::Cvar => {
            ranked.map(|(time, mass, worse)| time * ((beta - worse).clamp(0.0, mass) / beta)).sum()
        }
    }
}

/// The expected value of `f`, for these times with their probabilities.
fn mean_of(outcomes: &[(f64, f64)], f: impl Fn(f64) -> f64) -> f64 {
    outcomes.iter().map(|&(time, mass)| mass * f(time)).sum()
}
