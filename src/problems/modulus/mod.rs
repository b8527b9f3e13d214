//! The p-modulus of the paths between two vertices, after Mikheev, *Modulus on temporal graphs*.
//!
//! A *density* ρ prices each edge, and is *admissible* if no path of a [`Family`] costs less
//! than 1. The p-modulus is the least *energy* Σ σ(e)·ρ(e)^p of an admissible density, or the least
//! max σ(e)·ρ(e) at p = ∞. It is large when the paths are many, short and early. Its dual is a
//! *plan*, which spreads one unit of mass over the paths. Every admissible density bounds the
//! modulus from above and every plan from below, so each [`Modulus`] carries its own proof.

mod answer;
mod bracket;
mod check;
mod convex;
mod distance;
mod error;
mod family;
mod fast;
mod generators;
mod oracle;
mod paper;
mod question;
mod queue_audit;
#[cfg(test)]
mod tests;
mod witness;

pub use bracket::{Modulus, Precision, Shipment};
pub use distance::{ShortestPath, pareto_dijkstra, static_expansion};
pub use error::ModulusError;
pub use family::{Family, Path, Penalty};
pub use fast::modulus;
pub use paper::{Oracle, modulus_paper};

use crate::catalog::{Kind, Metric, Needs, Problem};
use question::Question;

const MODULUS: Metric = Metric::new(
    "modulus",
    "The p-modulus, or 0 if there is no path. The built-in solvers give their lower bound, which \
     is usually the nearer one.",
);
const LOWER: Metric = Metric::new("lower", "The lower bound that the plan proves.");
const UPPER: Metric =
    Metric::new("upper", "The energy of the admissible density, which is an upper bound.");
const CONVERGED: Metric =
    Metric::new("converged", "Whether the two bounds are within `tolerance` of each other.");

static PROBLEM: Problem = Problem::new(
    "modulus",
    "The p-modulus of the strictly time-respecting paths from the source to the target. The \
     witness is a density and a transport plan; the checker verifies that no path is too short \
     under the density and that the plan's paths exist, and recomputes both bounds. That is \
     `optimal` if they agree to six digits, and otherwise `feasible`.",
    &[Kind::Contacts],
    &[MODULUS, LOWER, UPPER, CONVERGED],
)
.params::<Question>()
.validate(Question::validate)
.vet(|task| task.params::<Question>().family(task).map(drop))
.needs(Needs::SourceAndTarget)
.graded_checker(check::modulus);
