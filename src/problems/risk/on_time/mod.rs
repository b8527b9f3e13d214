//! The stochastic on-time arrival problem (§4): the best chance to arrive within a budget, for a
//! traveller who picks each arc knowing the time that is left.

mod check;
mod paper;
mod policy;
pub(super) mod sweep;

pub(super) use paper::correct_labels;
pub use paper::{Work, on_time_paper};
pub use policy::Policy;
pub use sweep::on_time;

use super::{ARRIVAL, survival::Survival};
use crate::{
    catalog::{Answer, Bounds, Kind, Metric, Needs, Problem, Refusal, Task, Witness},
    graph::Vertex,
    params,
};

/// A trip whose chance of being on time is asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OnTimeQuery {
    source: Vertex,
    target: Vertex,
    budget: Option<usize>,
    policy: bool,
}

impl OnTimeQuery {
    /// The trip from `source` to `target`, for every budget.
    pub fn new(source: Vertex, target: Vertex) -> Self {
        Self { source, target, budget: None, policy: false }
    }

    /// Asks only for the budgets up to this one, which can save work.
    #[must_use]
    pub fn within(self, budget: usize) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// Asks for the policy too.
    #[must_use]
    pub fn with_policy(self) -> Self {
        Self { policy: true, ..self }
    }

    fn of(task: &Task) -> Result<Self, Refusal> {
        let Question { budget, policy, .. } = task.params();
        let budget = budget.map(|budget| budget as usize);
        Ok(Self { source: task.source()?, target: task.target()?, budget, policy })
    }
}

/// The best chances of a trip: the distribution of the bound Z at its source.
#[derive(Debug, Clone)]
pub struct OnTime {
    late: Survival,
    budget: Option<usize>,
    policy: Option<Policy>,
}

impl OnTime {
    /// The best chance to arrive within `budget`. `None` beyond the budget of the query.
    pub fn probability(&self, budget: usize) -> Option<f64> {
        let known = self.budget.is_none_or(|greatest| budget <= greatest);
        known.then(|| (1.0 - self.late.at(budget)).clamp(0.0, 1.0))
    }

    /// The mean of Z, which is infinite if no path leads to the target. `None` if the query had a
    /// budget.
    pub fn mean_time(&self) -> Option<f64> {
        self.budget.is_none().then(|| self.late.mean())
    }

    /// The policy that achieves these chances, if the query asked for it.
    pub fn policy(&self) -> Option<&Policy> {
        self.policy.as_ref()
    }

    fn answer(&self, task: &Task) -> Answer {
        let policy = self.policy().map(|policy| Witness::Json(policy.to_json(task.instance())));
        Answer::new()
            .with_some(PROBABILITY, self.budget.and_then(|budget| self.probability(budget)))
            .with_some(MEAN_TIME, self.mean_time())
            .with_curve(ARRIVAL, self.late.curve(self.budget.unwrap_or(usize::MAX)))
            .with_witness(policy)
    }
}

params! {
    struct Question {
        /// The time within which to arrive. Without it, every budget is solved.
        budget: Option<f64> => Bounds::at_least(0.0).at_most(f64::INFINITY);
        /// Whether to give the policy as the witness.
        policy: bool = false;
        /// The mass that a solver may cut from each tail after each convolution, as `on-time-paper`
        /// does. The checker then forgives an error of this much for each arc of the network.
        trim: f64 = 0 => Bounds::at_least(0.0).at_most(0.01);
    }
}

pub(super) const PROBABILITY: Metric =
    Metric::new("on_time_probability", "With a budget: the best chance to arrive within it.");
pub(super) const MEAN_TIME: Metric = Metric::new(
    "mean_time",
    "Without a budget: the mean of the source's bound Z, whose distribution function is the best \
     chance for each budget. `inf` if no path leads to the target.",
);

static PROBLEM: Problem = Problem::new(
    "on-time",
    "The best chance to arrive within a budget when the route may adapt on the way. The witness, if \
     there is one, is a policy. The checker solves Bellman's equation itself if that takes at most \
     10⁸ products, and an answer that agrees to seven digits is checked as `optimal`. Given a \
     budget, it follows the policy through every outcome, and a worse one that has the stated \
     chance is `feasible`. One that is only as near as `trim` allows is checked as `no`, and so \
     is any other, which is held between shortest paths.",
    &[Kind::TravelTimes],
    &[PROBABILITY, MEAN_TIME],
)
.params::<Question>()
.validate(|args| match args.read() {
    Question { policy: true, trim, .. } if trim > 0.0 => {
        Err("`trim` goes without `policy`, since cut tails hide which arc is best".to_owned())
    }
    _ => Ok(()),
})
.needs(Needs::SourceAndTarget)
.graded_checker(check::check);
