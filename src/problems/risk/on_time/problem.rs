//! The problem as the catalog knows it.

use tempolab_core::catalog::{Kind, Needs, Problem};

use super::{
    check,
    metrics::{MEAN_TIME, PROBABILITY},
    question::Question,
};

pub(super) static PROBLEM: Problem = Problem::new(
    "on-time",
    "The best chance to arrive within a budget when the route may adapt on the way. The witness, if \
     there is one, is a policy. The checker solves Bellman's equation itself if that takes at most \
     10⁸ products. An answer is checked as `optimal` if it agrees to seven digits, or to four digits \
     and within 10⁻¹¹, and if `sure_time` and each point of the curve `arrival` agree too. The curve \
     may be off by about 10⁻⁹ more. Given a budget, the checker follows the policy through every \
     outcome, and a worse one that has the stated chance is `feasible`. A chance that is positive \
     but below 10⁻¹¹ is never `optimal`. An answer that is only within about 10⁻⁹, or as near as \
     `trim` allows, is checked as `no`. So is any other, which is held between shortest paths.",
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
.checker(check::check);
