//! The two problems, as the catalog has them.

use tempolab_core::catalog::{Kind, Needs, Problem, WitnessShape};

use super::{
    check,
    metrics::{COST, DEADLINE, LIMIT, PARALLEL_ARCS, RISK},
    question::{Constrained, Risk},
};

pub(super) static BEST: Problem = Problem::new(
    "risk-path",
    "The path of least risk, fixed before the trip. The witness lists its vertices. The checker \
     verifies that the path is elementary, and recomputes its risk and cost. An answer that passes \
     is `feasible`. There are two ways in which it is shown `optimal`, to eight digits. Either its \
     risk is that of Z, or a search of all paths finds none better. Z is the random time whose \
     distribution function gives, for each budget, the best chance to arrive within it. The checker \
     gives up on Z after 2·10⁷ multiplications, and on the search after 10⁶. It works out a \
     `deadline_quantile` itself. If that takes over 5·10⁸ multiplications, the answer is checked \
     as `no`. It also verifies `hops`, `path_mean`, `bound_excess`, the curve `arrival`, \
     `least_mean_risk`, `paths` and `bound_risk`. An answer is only `feasible` if one of these is not \
     verified: if Z takes over 5·10⁸ multiplications, if `paths` takes over 2·10⁶ steps, or if \
     another path of least mean may have the stated risk. A risk or cost that is within 10⁻¹², but \
     not right to eight digits, is checked as `no`.",
    &[Kind::TravelTimes],
    &[RISK, COST, DEADLINE, PARALLEL_ARCS],
)
.params::<Risk>()
.validate(Risk::validate)
.needs(Needs::SourceAndTarget)
.witness(WitnessShape::Path)
.checker(check::check);

pub(super) static CONSTRAINED: Problem = Problem::new(
    "risk-constrained-path",
    "The cheapest path whose risk is within a limit. The witness lists its vertices. It is checked \
     as for `risk-path`, and is also `optimal` if no path at all is cheaper. An answer without a \
     path is `optimal` if the bound Z or the search shows that there is none, and is otherwise \
     checked as `no`. With `alpha`, the limit depends on the cheapest path. If several paths are \
     the cheapest and the answer's `limit` differs from the checker's, it is checked as `no`.",
    &[Kind::TravelTimes],
    &[COST, RISK, DEADLINE, LIMIT, PARALLEL_ARCS],
)
.params::<Constrained>()
.validate(Constrained::validate)
.needs(Needs::SourceAndTarget)
.witness(WitnessShape::Path)
.checker(check::check);
