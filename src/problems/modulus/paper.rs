//! `modulus-paper`: the loop of §3.2.

use tempolab_core::{
    catalog::{Answer, Refusal, Solver, Task, choice},
    params,
};

use super::{
    Family, Modulus, ModulusError, Precision, answer,
    bracket::{Bracket, OnProgress, Row},
    branches::Split,
    convex,
    oracle::{Expansion, Found, Pareto, Search, Timeless},
    problem::PROBLEM,
    question::{Budget, Question},
};

choice! {
    /// How [`modulus_paper`] finds a shortest time-respecting path.
    enum Oracle {
        /// As [`pareto_dijkstra`](crate::distance::pareto_dijkstra) does.
        Pareto = "pareto",
        /// As [`static_expansion`](crate::distance::static_expansion) does.
        Expansion = "expansion",
    }
}

/// The p-modulus by the dissertation's loop: add the shortest path under the current density to a
/// list, and solve for the list again with a convex solver.
///
/// Each round costs one search and one interior-point solve, and there is a round for each path on
/// the list. A static family is searched by Dijkstra's algorithm, whichever the `oracle`.
/// Source: Mikheev, *Modulus on temporal graphs*, §3.2.
fn modulus_paper(
    family: &Family,
    p: f64,
    precision: Precision,
    oracle: Oracle,
    on_progress: OnProgress,
) -> Result<Modulus, ModulusError> {
    let search: &mut dyn Search = match oracle {
        _ if family.is_static => &mut Timeless::new(family),
        Oracle::Pareto => &mut Pareto::new(family),
        Oracle::Expansion => &mut Expansion::new(family)?,
    };
    let Some(mut bracket) = Bracket::open(family, p, precision, search, on_progress)? else {
        return Ok(Modulus::zero(family));
    };
    let mut rows: Vec<Row> = Vec::new();
    let mut x = vec![0.0; bracket.edge_count()];
    while let Some(Found { length, route }) = bracket.offer_density(search, &x) {
        // The printed test takes the solve for exact. The bounds confirm it.
        let admissible = libm::pow(length, bracket.power()) >= 1.0 - precision.tolerance;
        let nothing_new = length >= 1.0 || rows.iter().any(|row| row.route == route);
        if (admissible && bracket.is_closed()) || nothing_new || !bracket.has_room() {
            break;
        }
        let row = bracket.row(route);
        bracket.count(&row);
        rows.push(row);
        let Some(solution) = convex::minimise(&mut bracket, &rows) else { break };
        x = solution;
    }
    // Only the loop's own bounds count: at p = ∞ the uniform density would close them at once.
    let converged = bracket.is_closed();
    if !converged {
        bracket.make_presentable();
    }
    Ok(Modulus { converged, ..bracket.finish()? })
}

params! {
    struct Method {
        /// The search for the shortest path: the two-dimensional Dijkstra (`pareto`), or Dijkstra
        /// on the static expansion (`expansion`).
        oracle: Oracle = "pareto";
    }
}

pub(crate) fn solver() -> Solver {
    Solver::new(
        "modulus-paper",
        "The p-modulus by adding the most violated path and solving again with a convex solver. \
         Unlike the printed loop it starts before the first time stamp, and at p = ∞ it stops \
         when the shortest path is within the tolerance of 1.",
        &PROBLEM,
        solve,
    )
    .source("Mikheev, Modulus on temporal graphs, §3.2")
    .params::<Method>()
    .params::<Budget>()
    .params::<Split>()
    .metrics(answer::METRICS)
    .effort(answer::EFFORT)
    .curves(answer::CURVES)
    .picture(answer::picture)
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let (question, Method { oracle }): (Question, _) = (task.params(), task.params());
    let family = question.family(task)?;
    let result = modulus_paper(
        &family,
        question.goal.p,
        question.precision(task),
        oracle,
        &answer::progress_to(task),
    )?;
    answer::of(task, &result)
}
