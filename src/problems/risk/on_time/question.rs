//! What is asked, as a query of the library and as parameters.

use tempolab_core::{
    catalog::{Bounds, Refusal, Task},
    graph::Vertex,
    params,
};

/// A trip whose chance of being on time is asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OnTimeQuery {
    pub(super) source: Vertex,
    pub(super) target: Vertex,
    pub(super) budget: Option<usize>,
    pub(super) policy: bool,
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

    pub(super) fn of(task: &Task) -> Result<Self, Refusal> {
        let Question { budget, policy, .. } = task.params();
        let budget = budget.map(|budget| budget as usize);
        Ok(Self { source: task.source()?, target: task.target()?, budget, policy })
    }
}

params! {
    pub(super) struct Question {
        /// The time within which to arrive. Without it, every budget is solved.
        budget: Option<f64> => Bounds::at_least(0.0).at_most(f64::INFINITY);
        /// Whether to give the policy as the witness.
        policy: bool = false;
        /// The mass that a solver may cut from each tail after each convolution, as `on-time-paper`
        /// does. The checker then forgives an error of this much for each arc of the network.
        trim: f64 = 0 => Bounds::at_least(0.0).at_most(0.01);
    }
}
