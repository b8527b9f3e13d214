//! Path generation for plans of thousands of paths, by coordinate ascent on the dual.
//!
//! A round adds the most violated path through each edge. It then visits all paths in random order,
//! and moves each one's multiplier until its constraint is tight or the multiplier is 0. A visit
//! costs as much as the path has hops, and no matrix is formed. At p = 2 this is Hildreth's method
//! with over-relaxation.

use hashbrown::HashSet;

use crate::{
    graph::random,
    problems::modulus::{
        bracket::{Bracket, Row},
        oracle::{Sweep, Through},
    },
};

/// The visits to each path between two searches.
const VISITS: usize = 20;
/// How far a small step goes, as a multiple of the way to a tight constraint.
const OVERRELAXATION: f64 = 1.5;
/// A path is added if it is at least this share as violated as the worst.
const WORTHWHILE: f64 = 0.05;
/// The rounds in a row that may pass without narrowing the bounds by a tenth.
const PATIENCE: usize = 60;

/// Narrows the bracket until it is closed, its budget is spent or the ascent has become too slow.
pub(super) fn improve(bracket: &mut Bracket) {
    let family = bracket.family;
    let (mut search, crossings) = (Sweep::new(family), Sweep::new(family));
    let mut through = Through::new(family, &crossings);
    let mut point = Iterate::new(bracket);
    let (mut rows, mut multipliers): (Vec<Row>, Vec<f64>) = (Vec::new(), Vec::new());
    let mut rng = random::seeded(0);
    let (mut milestone, mut idle) = (f64::INFINITY, 0);
    while idle < PATIENCE {
        point.recompute(&rows, &multipliers);
        let shortest = bracket.offer_density(&mut search, &point.x).map(|found| found.route);
        bracket.offer_plan(&rows, &multipliers);
        if bracket.is_closed() || !bracket.has_room() {
            return;
        }
        idle += 1;
        if bracket.spread() < 0.9 * milestone {
            (milestone, idle) = (bracket.spread(), 0);
        }

        let known: HashSet<_> = rows.iter().map(|row| &row.route).collect();
        let mut routes = through.violated(&bracket.unscale(&point.x), WORTHWHILE);
        routes.extend(shortest);
        routes.retain(|route| !known.contains(route));
        drop(known);
        for route in routes {
            let (row, mut multiplier) = (bracket.row(route), 0.0);
            if bracket.has_room() {
                point.tighten(&row, &mut multiplier, 1.0);
            }
            if multiplier > 0.0 {
                bracket.count(&row);
                rows.push(row);
                multipliers.push(multiplier);
            }
        }

        let mut order: Vec<_> = (0..rows.len()).collect();
        for _ in 0..VISITS {
            random::shuffle(&mut order, &mut rng);
            for &index in &order {
                point.tighten(&rows[index], &mut multipliers[index], OVERRELAXATION);
            }
        }
        (rows, multipliers) = rows.into_iter().zip(multipliers).filter(|&(_, it)| it > 0.0).unzip();
    }
}

/// Each edge's usage, and the density x = η^(q − 1) that Theorem 2 pairs with it.
struct Iterate {
    /// q − 1.
    exponent: f64,
    usage: Vec<f64>,
    x: Vec<f64>,
}

impl Iterate {
    fn new(bracket: &Bracket) -> Self {
        let zeros = vec![0.0; bracket.edge_count()];
        Self { exponent: bracket.q() - 1.0, usage: zeros.clone(), x: zeros }
    }

    /// Starts again from the multipliers, which clears the errors of small steps.
    fn recompute(&mut self, rows: &[Row], multipliers: &[f64]) {
        self.usage.fill(0.0);
        for (row, &multiplier) in rows.iter().zip(multipliers) {
            row.add_to(&mut self.usage, multiplier);
        }
        for (x, &usage) in self.x.iter_mut().zip(&self.usage) {
            *x = libm::pow(usage, self.exponent);
        }
    }

    /// Moves a row's multiplier towards the value at which its constraint is tight, but not below 0.
    fn tighten(&mut self, row: &Row, multiplier: &mut f64, relaxation: f64) {
        let shortfall = row.need - row.dot(&self.x);
        if shortfall <= 0.0 && *multiplier == 0.0 {
            return;
        }
        let step = match self.newton_step(row, shortfall) {
            Some(step) => relaxation * step,
            None => self.bisect(row, shortfall, *multiplier),
        };
        let step = step.max(-*multiplier);
        *multiplier += step;
        for &(edge, entry) in &row.entries {
            self.add_usage(edge.index(), entry * step);
        }
    }

    /// The step by the tangent, if the densities are nearly linear that far.
    fn newton_step(&self, row: &Row, shortfall: f64) -> Option<f64> {
        if self.exponent == 1.0 {
            return Some(shortfall / row.entries.iter().map(|(_, it)| it * it).sum::<f64>());
        }
        let (mut slope, mut sensitivity) = (0.0, 0.0_f64);
        for &(edge, entry) in &row.entries {
            let growth = entry / self.usage[edge];
            slope += self.exponent * entry * self.x[edge] * growth;
            sensitivity = sensitivity.max(growth);
        }
        let step = shortfall / slope;
        (step.abs() * sensitivity * self.exponent.max(1.0) < 0.3).then_some(step)
    }

    /// A step that makes up nine tenths of the shortfall or more, or else empties the multiplier.
    fn bisect(&self, row: &Row, shortfall: f64, multiplier: f64) -> f64 {
        // One entry is 1, so the upper end would meet the need on that edge alone.
        let (mut low, mut high) = match shortfall > 0.0 {
            true => (0.0, libm::pow(row.need, self.exponent.recip())),
            false if self.length_after(row, -multiplier) >= row.need => return -multiplier,
            false => (-multiplier, 0.0),
        };
        let mut step = 0.0;
        for _ in 0..64 {
            step = f64::midpoint(low, high);
            match self.length_after(row, step) - row.need {
                excess if excess.abs() <= 0.1 * shortfall.abs() => break,
                0.0.. => high = step,
                _ => low = step,
            }
        }
        step
    }

    fn length_after(&self, row: &Row, step: f64) -> f64 {
        let mut length = 0.0;
        for &(edge, entry) in &row.entries {
            length += entry * libm::pow((self.usage[edge] + entry * step).max(0.0), self.exponent);
        }
        length
    }

    fn add_usage(&mut self, edge: usize, amount: f64) {
        let (before, exponent) = (self.usage[edge], self.exponent);
        self.usage[edge] = (before + amount).max(0.0);
        if exponent == 1.0 {
            self.x[edge] = self.usage[edge];
            return;
        }
        // Most steps are tiny, and two terms of the binomial series are far quicker than a power.
        let growth = amount / before;
        if growth.abs() * exponent.max(1.0) < 0.01 {
            self.x[edge] *= 1.0 + exponent * growth * (1.0 + 0.5 * (exponent - 1.0) * growth);
        } else {
            self.x[edge] = libm::pow(self.usage[edge], exponent);
        }
    }
}
