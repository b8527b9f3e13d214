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
.checker(check::check);
