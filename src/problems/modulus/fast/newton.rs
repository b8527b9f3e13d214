//! Path generation for 1 < p < ∞, by a Newton-like sequence of quadratic models.
//!
//! At the optimum every edge's density and usage lie on the curve x^p = η^q (Theorem 2). Each round
//! replaces that curve by a line for each edge, and generates paths until the model's solution is
//! nearly admissible. At p = 2 the curve is a line, and one round is enough.

use super::active_set::{ActiveSet, Line};
use crate::{
    bracket::{Bracket, Row},
    oracle::Search,
};

/// The Cholesky factor of this many rows takes 256 MiB, and up to twice that as it grows.
pub(super) const MAX_ACTIVE: usize = 8192;
/// The rounds in a row that may pass without narrowing the bounds.
const PATIENCE: usize = 12;
/// An inexact model is solved only to this share of the current gap.
const FORCING: f64 = 0.1;
/// A search's other paths are used while they are at least this share as violated as its first was.
const REUSE: f64 = 0.3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Done,
    /// The budget of paths or of memory is spent.
    Exhausted,
    /// Rounding keeps it from getting further.
    Stalled,
}

/// Narrows the bracket, with at most `max_active` active paths.
pub(super) fn improve(bracket: &mut Bracket, search: &mut dyn Search, max_active: usize) -> End {
    let p = bracket.p;
    let tolerance = bracket.precision.tolerance;
    let edges = bracket.edge_count() as f64;
    let mut set = ActiveSet::new(bracket.edge_count());
    let mut floor = 0.0;
    let mut idle = 0;
    while !bracket.is_closed() {
        let spread = bracket.spread();
        let model_error = if p == 2.0 { 0.0 } else { FORCING * bracket.gap() };
        let threshold = 1.0 - model_error.max(tolerance / 4.0) / p;
        let end = generate(&mut set, bracket, search, threshold, floor, max_active);
        bracket.offer_density(search, &set.density(floor));
        bracket.offer_plan(set.rows(), set.multipliers());
        idle = if bracket.spread() < 0.99 * spread { 0 } else { idle + 1 };
        match end {
            _ if bracket.is_closed() => break,
            End::Exhausted => return end,
            _ if idle > PATIENCE => return End::Stalled,
            // A very late path needs less density than the others' rounding errors. This much on
            // every edge serves all such paths, for an eighth of the tolerance.
            End::Stalled => floor = tolerance / (8.0 * p * libm::pow(edges, p.recip())),
            End::Done => {}
        }
        let curve = Curve {
            p,
            q: bracket.q(),
            least: libm::log(1e-4 * tolerance / edges),
            most: p * libm::log(bracket.upper()),
        };
        set.redraw(|line, x, usage| curve.chord(x, usage).unwrap_or(Line { offset: 0.0, ..line }));
    }
    End::Done
}

/// Adds paths until none is shorter than `threshold` under the model's solution.
fn generate(
    set: &mut ActiveSet,
    bracket: &mut Bracket,
    search: &mut dyn Search,
    threshold: f64,
    floor: f64,
    max_active: usize,
) -> End {
    // The rows of the last search that are still to be had, and the least gain worth taking of them.
    let mut found = Vec::new();
    let mut worthwhile = 0.0;
    while bracket.has_room() && set.rows().len() < max_active {
        let x = set.density(floor);
        found.retain(|row: &Row| row.dot(&x) < threshold * row.need);
        // The distance to a constraint, in the model's own metric, says how much energy it adds.
        let distance = |row: &Row| (row.need - row.dot(&x)) / set.stiffness(row).sqrt();
        if !found.iter().any(|row| distance(row) >= worthwhile) {
            let routes = bracket.family.shorter_than(threshold, search, &bracket.unscale(&x));
            found = routes.into_iter().map(|route| bracket.row(route)).collect();
            worthwhile = REUSE * found.iter().map(distance).fold(0.0, f64::max);
        }
        let distances = found.iter().map(distance).enumerate();
        let Some((farthest, _)) = distances.max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return End::Done;
        };
        let row = found.swap_remove(farthest);
        bracket.count(&row);
        if !set.add(row) {
            return End::Stalled;
        }
    }
    End::Exhausted
}

/// The curve x^p = η^q. A point on it is known by the logarithm of that common value, its energy.
struct Curve {
    p: f64,
    q: f64,
    /// Below this an edge's energy is negligible, and the curve too steep or too flat to follow.
    least: f64,
    /// No edge has more energy than the whole of the best density.
    most: f64,
}

impl Curve {
    /// The line through the curve's point at `x` and its point at `usage`, unless both are 0.
    ///
    /// It tends to the tangent as the two agree, so convergence ends as fast as Newton's. While they
    /// differ it stays between them, where a tangent at either would overshoot or crawl.
    fn chord(&self, x: f64, usage: f64) -> Option<Line> {
        if x == 0.0 && usage == 0.0 {
            return None;
        }
        let Self { p, q, least, most } = *self;
        let [a, b] = [p * libm::log(x), q * libm::log(usage)].map(|energy| energy.min(most));
        let high = a.max(b).max(least);
        let fall = (a.min(b) - high).min(-1e-9);
        // The slope, as a multiple of the slope from the origin to the higher point.
        let bend = libm::expm1(fall / p) / libm::expm1(fall / q);
        Some(Line {
            offset: (1.0 - bend) * libm::exp(high / p),
            slope: bend * libm::exp(high / p - high / q),
        })
    }
}
