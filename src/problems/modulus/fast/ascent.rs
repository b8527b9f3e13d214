//! Path generation for plans of thousands of paths, by coordinate ascent on the dual.
//!
//! A round adds the most violated path through each edge. It then visits all paths in random order,
//! and moves each one's multiplier until its constraint is tight or the multiplier is 0. A visit
//! costs as much as the path has hops, and no matrix is formed. This is Hildreth's method with
//! over-relaxation, on the lines of a [`Response`].

use hashbrown::HashSet;
use tempolab_core::graph::random;

use super::response::Response;
use crate::{
    bracket::{Bracket, Row},
    oracle::{Sweep, Through},
};

/// The visits to each path between two searches.
const VISITS: usize = 20;
/// The visits to each path before the edges' lines are drawn anew.
const VISITS_PER_LINE: usize = 2;
/// How far a step goes, as a multiple of the way to a tight constraint.
const OVERRELAXATION: f64 = 1.5;
/// A path is added if it is at least this share as violated as the worst.
const WORTHWHILE: f64 = 0.05;
/// The rounds in a row that may pass without narrowing the bounds by a tenth.
const PATIENCE: usize = 60;

/// Narrows the bracket until it is closed, its budget is spent or the ascent has become too slow.
pub(super) fn improve(bracket: &mut Bracket) {
    let family = bracket.family;
    let mut search = Sweep::new(family);
    let crossings = Sweep::new(family);
    let mut through = Through::new(family, &crossings);
    let mut response = Response::new(bracket.edge_count(), bracket.q());
    let mut rows: Vec<Row> = Vec::new();
    let mut multipliers: Vec<f64> = Vec::new();
    let mut rng = random::seeded(0);
    let mut milestone = f64::INFINITY;
    let mut idle = 0;
    while idle < PATIENCE {
        let x = response.density();
        let shortest = bracket.offer_density(&mut search, &x).map(|found| found.route);
        bracket.offer_plan(&rows, &multipliers);
        if bracket.is_closed() || !bracket.has_room() {
            return;
        }
        idle += 1;
        if bracket.spread() < 0.9 * milestone {
            (milestone, idle) = (bracket.spread(), 0);
        }

        let known: HashSet<_> = rows.iter().map(|row| &row.route).collect();
        let mut routes = through.violated(&bracket.unscale(&x), WORTHWHILE);
        routes.extend(shortest);
        routes.retain(|route| !known.contains(route));
        drop(known);
        for route in routes {
            let row = bracket.row(route);
            let mut multiplier = 0.0;
            if bracket.has_room() {
                response.tighten(&row, &mut multiplier, 1.0);
            }
            if multiplier > 0.0 {
                bracket.count(&row);
                rows.push(row);
                multipliers.push(multiplier);
            }
        }

        let mut order: Vec<_> = (0..rows.len()).collect();
        for visit in 0..VISITS {
            if visit.is_multiple_of(VISITS_PER_LINE) {
                response.follow(&rows, &multipliers);
            }
            random::shuffle(&mut order, &mut rng);
            for &index in &order {
                response.tighten(&rows[index], &mut multipliers[index], OVERRELAXATION);
            }
        }
        (rows, multipliers) = rows.into_iter().zip(multipliers).filter(|&(_, it)| it > 0.0).unzip();
    }
}
