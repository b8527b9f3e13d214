//! How each edge's density responds to its usage, as a line that follows the true curve.
//!
//! At the optimum an edge has the density x = η^(q − 1) (Theorem 2). Unless p = 2, the slope of that
//! curve differs between edges by many orders of magnitude, and its steepest edges would hold every
//! step of coordinate ascent to a crawl. So the ascent sees a line of moderate slope for each edge,
//! through a point of the curve, and [`Response::follow`] moves those points. This is the
//! alternating direction method of multipliers, with a penalty of its own for each edge.

use crate::bracket::Row;

/// The least slope of a line, as a share of the busiest edge's density over its usage.
const FLATTEST: f64 = 1e-4;
/// The greatest such share for p < 2, where the busy edges are the steep ones.
const STEEPEST_BELOW_2: f64 = 0.03;
/// The same for p > 2, where the idle edges are.
const STEEPEST_ABOVE_2: f64 = 30.0;

/// A point of the curve.
#[derive(Clone, Copy, Default)]
struct Anchor {
    usage: f64,
    density: f64,
}

pub(super) struct Response {
    /// q − 1.
    exponent: f64,
    anchors: Vec<Anchor>,
    slopes: Vec<f64>,
    /// Each line's density at its edge's usage. It can be a little below 0.
    x: Vec<f64>,
}

impl Response {
    pub fn new(edge_count: usize, q: f64) -> Self {
        Self {
            exponent: q - 1.0,
            anchors: vec![Anchor::default(); edge_count],
            slopes: vec![1.0; edge_count],
            x: vec![0.0; edge_count],
        }
    }

    pub fn density(&self) -> Vec<f64> {
        self.x.iter().map(|x| x.max(0.0)).collect()
    }

    /// Moves a row's multiplier `relaxation` times the way to a tight constraint, but not below 0.
    pub fn tighten(&mut self, row: &Row, multiplier: &mut f64, relaxation: f64) {
        let mut length = 0.0;
        let mut stiffness = 0.0;
        for &(edge, entry) in &row.entries {
            length += entry * self.x[edge];
            stiffness += entry * entry * self.slopes[edge];
        }
        let step = (relaxation * (row.need - length) / stiffness).max(-*multiplier);
        *multiplier += step;
        for &(edge, entry) in &row.entries {
            self.x[edge] += self.slopes[edge] * entry * step;
        }
    }

    /// Draws the lines anew for the usage that these multipliers give.
    pub fn follow(&mut self, rows: &[Row], multipliers: &[f64]) {
        let mut usages = vec![0.0; self.x.len()];
        for (row, &multiplier) in rows.iter().zip(multipliers) {
            row.add_to(&mut usages, multiplier);
        }
        if self.exponent == 1.0 {
            self.x = usages;
            return;
        }
        let (flattest, steepest) = self.slope_range();
        for (edge, usage) in usages.into_iter().enumerate() {
            let anchor = self.moved(self.anchors[edge], self.slopes[edge], usage);
            let slope = self.slope_at(anchor).clamp(flattest, steepest);
            self.anchors[edge] = anchor;
            self.slopes[edge] = slope;
            self.x[edge] = anchor.density + slope * (usage - anchor.usage);
        }
    }

    fn slope_range(&self) -> (f64, f64) {
        let busiest = self.anchors.iter().max_by(|a, b| a.usage.total_cmp(&b.usage));
        let ratio = busiest.map(|anchor| anchor.density / anchor.usage);
        let unit = ratio.filter(|ratio| ratio.is_normal()).unwrap_or(1.0).clamp(1e-3, 1e100);
        let steepest = if self.exponent > 1.0 { STEEPEST_BELOW_2 } else { STEEPEST_ABOVE_2 };
        (FLATTEST * unit, steepest * unit)
    }

    fn slope_at(&self, anchor: Anchor) -> f64 {
        if anchor.usage > 0.0 {
            self.exponent * anchor.density / anchor.usage
        } else if self.exponent > 1.0 {
            0.0
        } else {
            f64::INFINITY
        }
    }

    /// Where the curve meets the line of the opposite `slope` through `usage` at the old density.
    fn moved(&self, old: Anchor, slope: f64, usage: f64) -> Anchor {
        let level = old.density + slope * usage;
        if level <= 0.0 {
            Anchor::default()
        } else if self.exponent > 1.0 {
            let (usage, density) = root(self.exponent, slope, level, old.usage);
            Anchor { usage, density }
        } else {
            let (density, usage) =
                root(self.exponent.recip(), slope.recip(), level / slope, old.density);
            Anchor { usage, density }
        }
    }
}

/// The z with z^`power` + `factor` · z = `level`, and its power, by Newton's method from `guess`.
/// `power` is above 1, and `factor` and `level` are positive.
fn root(power: f64, factor: f64, level: f64, guess: f64) -> (f64, f64) {
    let mut z = if guess > 0.0 { guess } else { level / factor };
    for attempt in 0..50 {
        let raised = libm::pow(z, power);
        let slope = power * raised / z;
        let step = (level - raised - factor * z) / (slope + factor);
        if step.abs() * power <= 0.005 * z {
            // So small a step needs no new power: two terms of the binomial series do.
            return (z + step, raised + slope * step * (1.0 + 0.5 * (power - 1.0) * step / z));
        }
        z += step;
        if attempt == 0 {
            // From above the root, the steps neither overshoot nor overflow.
            z = z.min(level / factor).min(libm::pow(level, power.recip()));
        }
    }
    (0.0, 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_root_is_found_from_any_guess() {
        for power in [1.01, 2.0, 5.0, 1000.0] {
            for level in [1e-12, 0.3, 40.0] {
                for guess in [0.0, 1e-9, 1.0, 1e6] {
                    let (z, raised) = root(power, 0.01, level, guess);
                    let case = format!("{power} {level} {guess}");
                    assert!((raised + 0.01 * z - level).abs() <= 1e-4 * level, "{case}");
                    assert!((raised - libm::pow(z, power)).abs() <= 1e-6 * level, "{case}");
                }
            }
        }
    }
}
