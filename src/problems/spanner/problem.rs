//! The problem, as the catalog has it.

use tempolab_core::catalog::{Kind, Problem, WitnessShape};

use super::{
    check,
    question::{FOUND, Question, SIZE},
};

pub(super) static PROBLEM: Problem = Problem::new(
    "spanner",
    "The fewest contacts in which each vertex reaches all that it reaches in the whole graph. The \
     witness lists them, each as `[u, v, t]`. The checker takes up to 64 vertices, and compares who \
     reaches whom. A spanner within `max_size` is then checked as `optimal`. So is a `size` or a \
     \"no\" that the gossip bound of 2n − 4 confirms, or else a search of 200,000 sets of contacts. \
     Failing that, a spanner is `feasible`, and a \"no\" is checked as `no`.",
    &[Kind::Contacts],
    &[SIZE, FOUND],
)
.params::<Question>()
.witness(WitnessShape::Journey)
.checker(check::check);
