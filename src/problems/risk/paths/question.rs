//! The two problems' parameters and metrics, and deadlines and limits relative to an instance.

use super::{Goal, check, guide::Guide, total_time};
use crate::{
    Formula,
    catalog::{
        Args, Bounds, Kind, Metric, Needs, Param, Params, Problem, Task, WitnessShape, choice,
    },
    params,
    problems::risk::{RiskMeasure, measure::tabulate},
};

choice! {
    pub(super) enum Measure {
        Mean = "mean",
        Expected = "expected",
        Late = "late",
        Var = "var",
        Cvar = "cvar",
    }
}

params! {
    pub(super) struct Risk {
        /// The risk of a path's time X: its `mean`; the `expected` value of f(X); the probability
        /// `late` that X ≥ deadline; its value at risk `var`; or its conditional value at risk
        /// `cvar`.
        measure: Measure = "mean";
        /// For `expected`: a function of the time t that never decreases.
        f: Option<Formula>;
        /// For `late`: the first time that is too late.
        deadline: Option<f64> => Bounds::at_least(0.0);
        /// For `late`, in place of `deadline`: the deadline is this quantile of the source's bound
        /// Z.
        deadline_quantile: Option<f64> => Bounds::above(0.0).below(1.0);
        /// For `var` and `cvar`: the mass of the bad tail.
        beta: Option<f64> => Bounds::above(0.0).at_most(1.0);
    }
}

params! {
    pub(super) struct Limit {
        /// The greatest risk that a path may have.
        limit: Option<f64> => Bounds::at_least(f64::NEG_INFINITY).at_most(f64::INFINITY);
        /// In place of `limit`: the limit is α times the risk of the source's bound Z plus 1 − α
        /// times that of the cheapest path. At 0 that path is feasible; near 1, none may be.
        alpha: Option<f64> => Bounds::PROBABILITY;
    }
}

/// The parameters of the constrained problem.
struct Constrained;

impl Params for Constrained {
    fn declare() -> Vec<Param> {
        [Risk::declare(), Limit::declare()].concat()
    }

    fn read(_: &Args) -> Self {
        Self
    }
}

impl Risk {
    fn validate(args: &Args) -> Result<(), String> {
        let Self { measure, f, deadline, deadline_quantile, beta } = args.read();
        if deadline.is_some() && deadline_quantile.is_some() {
            return Err("give `deadline` or `deadline_quantile`, not both".to_owned());
        }
        let name = args.get("measure").map(ToString::to_string).unwrap_or_default();
        for (param, given, needed) in [
            ("`f`", f.is_some(), measure == Measure::Expected),
            (
                "`deadline` or `deadline_quantile`",
                deadline.or(deadline_quantile).is_some(),
                measure == Measure::Late,
            ),
            ("`beta`", beta.is_some(), matches!(measure, Measure::Var | Measure::Cvar)),
        ] {
            if given != needed {
                let verb = if needed { "needs" } else { "takes no" };
                return Err(format!("the measure `{name}` {verb} {param}"));
            }
        }
        // Most mistakes show early. The solver checks the rest of the instance's times.
        f.map_or(Ok(()), |f| tabulate(&f, 1000).map(drop).map_err(|error| error.to_string()))
    }

    /// The measure. A relative deadline is 0 until [`Question::settle`] has seen the instance.
    fn measure(self) -> RiskMeasure {
        let beta = || self.beta.expect("it is validated");
        match self.measure {
            Measure::Mean => RiskMeasure::Mean,
            Measure::Var => RiskMeasure::ValueAtRisk { beta: beta() },
            Measure::Cvar => RiskMeasure::ConditionalValueAtRisk { beta: beta() },
            Measure::Late => {
                RiskMeasure::Late { deadline: self.deadline.map_or(0, |t| t.ceil() as usize) }
            }
            Measure::Expected => RiskMeasure::Expected(self.f.expect("it is validated")),
        }
    }
}

/// A task's measure and goal.
pub(super) struct Question {
    pub measure: RiskMeasure,
    pub goal: Goal,
    deadline_quantile: Option<f64>,
    alpha: Option<f64>,
}

impl Question {
    pub fn of(task: &Task) -> Self {
        let (risk, Limit { limit, alpha }) = (task.params::<Risk>(), task.params());
        let goal = match (limit, alpha) {
            (None, None) => Goal::LeastRisk,
            _ => Goal::LeastCost { limit: limit.unwrap_or(f64::INFINITY) },
        };
        Self { deadline_quantile: risk.deadline_quantile, measure: risk.measure(), goal, alpha }
    }

    /// Whether it depends on the source's bound.
    pub fn is_relative(&self) -> bool {
        self.deadline_quantile.or(self.alpha).is_some()
    }

    /// Works out what is relative to the instance, as in §7.1.2 and §7.1.3.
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

pub(in crate::problems::risk) const RISK: Metric =
    Metric::new("risk", "The risk of the path's time. `inf` if there is no path.");
pub(in crate::problems::risk) const COST: Metric =
    Metric::new("cost", "The sum of the costs of the path's arcs. `inf` if there is no path.");
pub(super) const DEADLINE: Metric =
    Metric::new("deadline", "For `late`: the deadline, given or worked out.");
pub(super) const LIMIT: Metric =
    Metric::new("limit", "The limit on the risk, given or worked out.");
pub(super) const PARALLEL_ARCS: Metric = Metric::new(
    "parallel_arcs",
    "If the path takes an arc that is not the first between its ends: for each step, how many such \
     arcs come before its own, as in `0,2,0`.",
);

pub(super) static BEST: Problem = Problem::new(
    "risk-path",
    "The path of least risk, fixed before the trip. The witness lists its vertices. The checker \
     verifies that it is elementary, and recomputes its risk and cost, which is `feasible`. It is \
     `optimal` if, to eight digits, it meets the risk of the source's bound Z (within 2·10⁷ \
     products) or a search of all paths (within 10⁶) finds none better. The checker works out a \
     relative deadline itself; if that takes over 5·10⁸ products, the answer is checked as `no`.",
    &[Kind::TravelTimes],
    &[RISK, COST, DEADLINE, PARALLEL_ARCS],
)
.params::<Risk>()
.validate(Risk::validate)
.needs(Needs::SourceAndTarget)
.witness(WitnessShape::Path)
.graded_checker(check::check);

pub(super) static CONSTRAINED: Problem = Problem::new(
    "risk-constrained-path",
    "The cheapest path whose risk is within a limit. The witness lists its vertices. It is checked \
     as for `risk-path`, and is `optimal` too if no path is cheaper at all. An answer without a \
     path is `optimal` if Z or the search rules one out, and otherwise checked as `no`. So is an \
     answer whose `limit` differs from the checker's where several paths are the cheapest.",
    &[Kind::TravelTimes],
    &[COST, RISK, DEADLINE, LIMIT, PARALLEL_ARCS],
)
.params::<Constrained>()
.validate(|args| match args.read() {
    Limit { limit, alpha } if limit.is_some() != alpha.is_some() => Risk::validate(args),
    _ => Err("give either `limit` or `alpha`".to_owned()),
})
.needs(Needs::SourceAndTarget)
.witness(WitnessShape::Path)
.graded_checker(check::check);
