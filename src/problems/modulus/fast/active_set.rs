//! A quadratic model of the modulus, solved for the paths so far by a dual active-set method.
//!
//! In the model an edge's density is affine in its usage: x = offset + slope · η, where η is the sum
//! of the rows times their multipliers. The active rows hold with equality and have positive
//! multipliers, as in Lawson and Hanson's method for non-negative least squares.

use tempolab_core::graph::Edge;

use super::cholesky::Cholesky;
use crate::bracket::Row;

/// An edge's density as a function of its usage.
#[derive(Debug, Clone, Copy)]
pub(super) struct Line {
    pub offset: f64,
    pub slope: f64,
}

pub(super) struct ActiveSet {
    lines: Vec<Line>,
    rows: Vec<Row>,
    multipliers: Vec<f64>,
    /// The equations of the rows in their multipliers.
    system: Cholesky,
    /// A number for each edge, all 0 between calls.
    scratch: Vec<f64>,
}

impl ActiveSet {
    /// No rows, and the lines x = η, which are exact for p = 2.
    pub fn new(edge_count: usize) -> Self {
        Self {
            lines: vec![Line { offset: 0.0, slope: 1.0 }; edge_count],
            rows: Vec::new(),
            multipliers: Vec::new(),
            system: Cholesky::default(),
            scratch: vec![0.0; edge_count],
        }
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn multipliers(&self) -> &[f64] {
        &self.multipliers
    }

    fn usage(&self) -> Vec<f64> {
        let mut usage = vec![0.0; self.lines.len()];
        for (row, &multiplier) in self.rows.iter().zip(&self.multipliers) {
            row.add_to(&mut usage, multiplier);
        }
        usage
    }

    /// The model's solution, raised to at least `floor`.
    pub fn density(&self, floor: f64) -> Vec<f64> {
        let mut x = self.usage();
        for (x, line) in x.iter_mut().zip(&self.lines) {
            *x = (line.offset + line.slope * *x).max(floor);
        }
        x
    }

    /// How fast a row's own multiplier lengthens it.
    pub fn stiffness(&self, row: &Row) -> f64 {
        row.entries.iter().map(|&(edge, entry)| entry * entry * self.lines[edge].slope).sum()
    }

    /// Adds a violated row and solves again. Returns false if rounding keeps it from helping.
    pub fn add(&mut self, row: Row) -> bool {
        if self.rows.iter().any(|active| active.route == row.route) {
            return false;
        }
        let route = row.route.clone();
        self.append(row);
        self.multipliers.push(0.0);
        self.settle();
        self.rows.last().is_some_and(|last| last.route == route)
    }

    /// Replaces each edge's line, given its density and usage, and solves again.
    pub fn redraw(&mut self, line: impl Fn(Line, f64, f64) -> Line) {
        let points = self.density(0.0).into_iter().zip(self.usage());
        for (old, (x, usage)) in self.lines.iter_mut().zip(points) {
            *old = line(*old, x, usage);
        }
        self.system = Cholesky::default();
        for row in std::mem::take(&mut self.rows) {
            self.append(row);
        }
        self.settle();
    }

    fn append(&mut self, row: Row) {
        for &(edge, entry) in &row.entries {
            self.scratch[edge] = entry * self.lines[edge].slope;
        }
        let products = self.rows.iter().map(|other| other.dot(&self.scratch)).collect();
        row.entries.iter().for_each(|&(edge, _)| self.scratch[edge] = 0.0);
        let offset = |&(edge, entry): &(Edge, f64)| entry * self.lines[edge].offset;
        let missing = row.need - row.entries.iter().map(offset).sum::<f64>();
        self.system.push(products, self.stiffness(&row), missing);
        self.rows.push(row);
    }

    /// Moves the multipliers to the system's solution, and drops each row whose own reaches 0 first.
    fn settle(&mut self) {
        loop {
            let goal = self.system.solve();
            let pairs = self.multipliers.iter().zip(&goal).enumerate();
            let blocking = pairs
                .filter(|&(_, (_, &goal))| goal <= 0.0 || !goal.is_finite())
                .map(|(index, (now, goal))| (index, (now / (now - goal)).max(0.0)))
                .min_by(|a, b| a.1.total_cmp(&b.1));
            let Some((index, step)) = blocking else {
                self.multipliers = goal;
                return;
            };
            for (now, goal) in self.multipliers.iter_mut().zip(goal) {
                *now = (*now + step * (goal - *now)).max(0.0);
            }
            self.rows.remove(index);
            self.multipliers.remove(index);
            self.system.remove(index);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::family::Hop;

    /// The solver falls back on another method when this one stalls, which hides a fault here.
    #[test]
    fn a_row_leaves_once_another_implies_it() {
        let row = |edges: &[usize], need| Row {
            route: edges.iter().map(|&edge| Hop { edge: Edge::new(edge), stamp: 0 }).collect(),
            entries: edges.iter().map(|&edge| (Edge::new(edge), 1.0)).collect(),
            need,
        };
        let mut set = ActiveSet::new(2);
        assert!(set.add(row(&[0, 1], 1.0)) && set.add(row(&[0], 2.0)));
        assert_eq!(set.rows().len(), 1);
        assert!((set.multipliers()[0] - 2.0).abs() < 1e-9);
    }
}
