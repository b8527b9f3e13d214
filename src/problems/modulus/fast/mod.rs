//! `modulus`: the fastest method for each p.

mod active_set;
mod ascent;
mod batches;
mod cholesky;
mod electrical;
mod newton;
mod response;

use tempolab_core::catalog::{Answer, Refusal, Solver, Task};

use super::{
    Family, Modulus, ModulusError, Precision, answer,
    bracket::{Bracket, OnProgress},
    branches::Split,
    convex,
    oracle::{Search, Sweep, Timeless},
    problem::PROBLEM,
    question::{Budget, Question},
};

/// With more active paths than this, coordinate ascent is quicker than a Cholesky factor.
const FEW_PATHS: usize = 700;

/// The p-modulus of a family, for `p` from 1 to infinity, with the density and the plan that prove
/// its bounds.
///
/// - At p = ∞ it takes one shortest path.
/// - For 1 < p < ∞ it generates paths into an active set whose Cholesky factor is updated, never
///   rebuilt, at O(k² + C) a path for k active paths and C contacts. k is at most the number of
///   edges. Unless p = 2, a few rounds of Newton's method go around that, at O(k³) each.
/// - Once k passes 700 in a temporal family, it turns to coordinate ascent on the dual. A round of
///   that adds a path through each edge, and takes O(C) time plus the hops of the plan.
/// - For a static undirected family at p = 2 it solves for the electrical current instead.
/// - At p = 1, or if rounding stalls the above, it hands batches of paths to a convex solver.
///
/// The definitions are from Mikheev, *Modulus on temporal graphs*, Chapters 1 and 2.
///
/// ```
/// use tempolab::graph::{Contacts, Vertex};
/// use tempolab::problems::modulus::{Family, Penalty, Precision, modulus};
///
/// // An early path of two hops beside a late direct contact.
/// let network = Contacts::new(3, [(0, 1, 1), (1, 2, 2), (0, 2, 4)], false);
/// let family = Family::time_respecting(&network, Vertex::new(0), Vertex::new(2))?
///     .penalised(Penalty::PathProduct, |t| t)?;
/// let result = modulus(&family, 2.0, Precision::new(1e-9))?;
/// assert!((result.lower - (1.0 / 8.0 + 1.0 / 16.0)).abs() < 1e-9);
/// assert_eq!(result.plan[0].path.times, [1, 2]);
/// # Ok::<(), tempolab::problems::modulus::ModulusError>(())
/// ```
///
/// # Errors
/// If `p` or the tolerance is out of range, if a product penalty makes some path free, or if the
/// modulus does not fit an `f64`. Stopping short is no error: see [`Modulus::converged`].
pub fn modulus(family: &Family, p: f64, precision: Precision) -> Result<Modulus, ModulusError> {
    close_in(family, p, precision, &|_, _| {})
}

fn close_in(
    family: &Family,
    p: f64,
    precision: Precision,
    on_progress: OnProgress,
) -> Result<Modulus, ModulusError> {
    let search: &mut dyn Search =
        if family.is_static { &mut Timeless::new(family) } else { &mut Sweep::new(family) };
    let Some(mut bracket) = Bracket::open(family, p, precision, search, on_progress)? else {
        return Ok(Modulus::zero(family));
    };
    bracket.offer_uniform();
    if p == 2.0 && family.is_static && !family.graph().is_directed() {
        electrical::improve(&mut bracket, search);
    }
    let needs_solver = match p {
        1.0 => true,
        f64::INFINITY => false,
        _ => {
            let stalled = improve_smooth(&mut bracket, search) == newton::End::Stalled;
            stalled && bracket.spread() > convex::ACCURACY * p
        }
    };
    if needs_solver {
        batches::improve(&mut bracket, search);
    }
    bracket.finish()
}

/// The methods for 1 < p < ∞, each while it is the quicker.
fn improve_smooth(bracket: &mut Bracket, search: &mut dyn Search) -> newton::End {
    if !bracket.family.is_static {
        let end = newton::improve(bracket, search, FEW_PATHS);
        if end != newton::End::Exhausted || !bracket.has_room() {
            return end;
        }
        ascent::improve(bracket);
    }
    newton::improve(bracket, search, newton::MAX_ACTIVE)
}

#[cfg(test)]
pub(super) fn by_ascent(family: &Family, p: f64, precision: Precision) -> Option<Modulus> {
    let mut bracket =
        Bracket::open(family, p, precision, &mut Sweep::new(family), &|_, _| {}).ok()??;
    ascent::improve(&mut bracket);
    bracket.finish().ok()
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "modulus",
        "The p-modulus by path generation with warm starts. It keeps an active set of paths and \
         updates its Cholesky factor, inside Newton's method unless p = 2. Past 700 paths it turns to \
         coordinate ascent. At p = 1 it adds paths in batches, and at p = ∞ one shortest path is enough.",
        &PROBLEM,
        solve
    )
    .source("Mikheev, Modulus on temporal graphs, Chapters 1 and 2, for the definitions")
    .params::<Budget>()
    .params::<Split>()
    .metrics(answer::METRICS)
    .effort(answer::EFFORT)
    .curves(answer::CURVES)
    .picture(answer::picture)
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let question: Question = task.params();
    let family = question.family(task)?;
    let result =
        close_in(&family, question.goal.p, question.precision(task), &answer::progress_to(task))?;
    answer::of(task, &result)
}
