//! What the solvers find.

use tempolab_core::catalog::{Answer, Task, Witness};

use super::{
    Policy,
    metrics::{MEAN_TIME, PROBABILITY},
};
use crate::{ARRIVAL, survival::Survival};

/// The best chances of a trip: the distribution of the bound Z at its source.
#[derive(Debug, Clone)]
pub struct OnTime {
    pub(super) late: Survival,
    pub(super) budget: Option<usize>,
    pub(super) policy: Option<Policy>,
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

    pub(super) fn answer(&self, task: &Task) -> Answer {
        let policy = self.policy().map(|policy| Witness::Json(policy.to_json(task.instance())));
        Answer::new()
            .with_some(PROBABILITY, self.budget.and_then(|budget| self.probability(budget)))
            .with_some(MEAN_TIME, self.mean_time())
            .with_curve(ARRIVAL, self.late.curve(self.budget.unwrap_or(usize::MAX)))
            .with_witness(policy)
    }
}
