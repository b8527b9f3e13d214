//! A question as the solvers use it, with its deadline and limit worked out for the instance.

use tempolab_core::catalog::Task;

use super::{
    guide::Guide,
    question::{Limit, Risk},
    route::total_time,
};
use crate::RiskMeasure;

/// What makes one path better than another.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Goal {
    LeastRisk,
    LeastCost { limit: f64 },
}

/// A task's measure and goal.
pub(super) struct Objective {
    pub measure: RiskMeasure,
    pub goal: Goal,
    deadline_quantile: Option<f64>,
    alpha: Option<f64>,
}

impl Objective {
    pub fn of(task: &Task) -> Self {
        let risk = task.params::<Risk>();
        let Limit { limit, alpha } = task.params();
        let goal = match (limit, alpha) {
            (None, None) => Goal::LeastRisk,
            _ => Goal::LeastCost { limit: limit.unwrap_or(f64::INFINITY) },
        };
        Self { deadline_quantile: risk.deadline_quantile, measure: risk.measure(), goal, alpha }
    }

    /// Whether the deadline or the limit depends on the source's bound Z.
    pub fn is_relative(&self) -> bool {
        self.deadline_quantile.or(self.alpha).is_some()
    }

    /// Works out such a deadline or limit, as in §7.1.2 and §7.1.3.
    pub fn settle(&mut self, guide: &Guide) {
        let Some(bound) = guide.bound(guide.source) else { return };
        if let Some(share) = self.deadline_quantile {
            let deadline = RiskMeasure::ValueAtRisk { beta: 1.0 - share }.of(bound) as usize;
            self.measure = RiskMeasure::Late { deadline: deadline.max(bound.least()) };
        }
        if let Some(alpha) = self.alpha {
            let loose =
                self.measure.of(&total_time(guide.network, &guide.path_in(&guide.cheapest)));
            let limit = loose - alpha * (loose - self.measure.of(bound));
            self.goal = Goal::LeastCost { limit: if loose.is_finite() { limit } else { loose } };
        }
    }
}
