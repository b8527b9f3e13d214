//! The two problems as the catalog knows them.

use tempolab_core::catalog::{Kind, Needs, Problem, WitnessShape};

use super::{
    check,
    metrics::{FOUND, HOPS, REACHED},
    question::{Question, precheck},
};

/// Cites a part of the paper.
macro_rules! paper {
    ($part:literal) => {
        concat!(
            "Casteigts, Himmel, Molter and Zschoche: Finding temporal paths under waiting time \
             constraints, ",
            $part
        )
    };
}
pub(super) use paper;

pub(super) static PATHS: Problem = Problem::new(
    "restless",
    "A path from the source whose times never decrease, and that waits at most `delta` at each \
     later vertex. The checker replays the witness: the path, or without a target a tree of paths. \
     A path is checked as `optimal`. So is a \"no\" or a count that the walks confirm, or else a \
     search of all paths within 200,000 steps. Failing that, a tree is `feasible`, and a \"no\" or \
     a bare count is checked as `no`.",
    &[Kind::Contacts],
    &[FOUND, HOPS, REACHED],
)
.params::<Question>()
.needs(Needs::Source)
.precheck(precheck)
.witness(WitnessShape::Journey)
.checker(check::paths);

pub(super) static WALKS: Problem = Problem::new(
    "restless-walk",
    "The problem `restless` for walks, which may visit a vertex more than once. Here the checker \
     verifies a \"no\" and `reached` by a scan of its own, so every answer that passes is checked \
     as `optimal`.",
    &[Kind::Contacts],
    &[FOUND, HOPS, REACHED],
)
.params::<Question>()
.needs(Needs::Source)
.precheck(precheck)
.witness(WitnessShape::Journey)
.checker(check::walks);
