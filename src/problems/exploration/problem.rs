//! The problem, as the catalog has it.

use tempolab_core::catalog::{Kind, Problem, WitnessShape};

use super::{
    check,
    metrics::{ARRIVAL, DELTA, K, MOVES, SURVEY_TIME},
    question::{Question, start_of},
};

pub(super) const PAPER: &str =
    "Lahtin and Zamaraev, Exploration of k-edge-deficient temporal graphs in linear time";

pub(super) static PROBLEM: Problem = Problem::new(
    "exploration",
    "A temporal walk from `start` that visits every vertex, with at most one move at each time \
     stamp. The witness is the walk. The checker replays it against the snapshots, and compares its \
     end with `arrival` and its length with `moves`. An answer that passes is `feasible`. It is \
     `optimal` if it takes n − 1 days, or if a search finds no walk that ends earlier. That search \
     takes graphs of up to 20 vertices, and gives up after 200,000 moves. An `arrival` of `inf` is \
     `optimal` if some vertex cannot be reached, or if the search finds no exploration. It is \
     `wrong` if the search or a greedy walk explores the graph, and is otherwise checked as `no`. \
     If the answer states a `k` or `delta` that was given, the two must agree. An inferred one is \
     compared with the snapshots if the number of edges times the number of days is at most 10⁵, \
     or 10⁷ for an answer that would be `optimal`. So are `deficient_share` and `mean_deficiency`. \
     A `k` must be that of the recovered tree or of the instance's backbone, and a least Δ is \
     verified on up to 64 vertices. An answer with a value that is not verified is `feasible`, or \
     without a walk is checked as `no`.",
    &[Kind::Snapshots, Kind::Contacts],
    &[ARRIVAL, MOVES, K, DELTA, SURVEY_TIME],
)
.params::<Question>()
.precheck(|task| start_of(task).map(drop))
.witness(WitnessShape::Journey)
.checker(check::check);
