//! What is asked: the parameters of the two problems.

use tempolab_core::{
    Formula,
    catalog::{Args, Bounds, Param, Params, choice},
    params,
};

use crate::{RiskMeasure, measure::tabulate};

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
        /// How the risk of a path's time X is measured. `mean` is the mean of X, and `expected` the
        /// mean of f(X). `late` is the probability that X is at least the deadline. `var` is the
        /// value at risk, and `cvar` the conditional value at risk.
        measure: Measure = "mean";
        /// For `expected`: a function of the time t that never decreases.
        f: Option<Formula>;
        /// For `late`: the first time that is too late.
        deadline: Option<f64> => Bounds::at_least(0.0);
        /// For `late`, in place of `deadline`: sets the deadline to this quantile of Z. Z is the
        /// stochastic lower bound on the time from the source to the target.
        deadline_quantile: Option<f64> => Bounds::above(0.0).below(1.0);
        /// For `var` and `cvar`: the probability of the worst outcomes, which the measure looks at.
        beta: Option<f64> => Bounds::above(0.0).at_most(1.0);
    }
}

params! {
    pub(super) struct Limit {
        /// The greatest risk that a path may have.
        limit: Option<f64> => Bounds::at_least(f64::NEG_INFINITY).at_most(f64::INFINITY);
        /// In place of `limit`: sets the limit between two risks. At 0 it is the risk of the
        /// cheapest path, which is then feasible. At 1 it is the risk of the lower bound Z, which
        /// perhaps no path meets. In between it is interpolated linearly.
        alpha: Option<f64> => Bounds::PROBABILITY;
    }
}

/// The parameters of the constrained problem.
pub(super) struct Constrained;

impl Constrained {
    pub fn validate(args: &Args) -> Result<(), String> {
        let Limit { limit, alpha } = args.read();
        if limit.is_some() == alpha.is_some() {
            return Err("give either `limit` or `alpha`".to_owned());
        }
        Risk::validate(args)
    }
}

impl Params for Constrained {
    fn declare() -> Vec<Param> {
        [Risk::declare(), Limit::declare()].concat()
    }

    fn read(_: &Args) -> Self {
        Self
    }
}

impl Risk {
    pub fn validate(args: &Args) -> Result<(), String> {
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
        // A function that decreases mostly does so early. The solver tests it at all later times.
        if let Some(f) = f {
            tabulate(&f, 1000).map_err(|error| error.to_string())?;
        }
        Ok(())
    }

    /// The measure. A deadline that is given as a quantile is 0 here, as it depends on the instance.
    pub fn measure(self) -> RiskMeasure {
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
