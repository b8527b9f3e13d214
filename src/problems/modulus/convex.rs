//! The modulus of a list of paths, by Clarabel's interior-point method.

use clarabel::{
    algebra::CscMatrix,
    solver::{
        DefaultSettings, DefaultSolution, DefaultSolver, IPSolver, SolverStatus,
        SupportedConeT as Cone,
    },
};
use indexmap::IndexSet;
use tempolab_core::graph::Edge;

use super::bracket::{Bracket, Row};

/// The relative accuracy that the method reaches dependably.
pub(super) const ACCURACY: f64 = 1e-8;

/// The x of least p-norm that meets every row, or `None` if the method breaks down. The plan that
/// goes with it is offered to `bracket`.
pub(super) fn minimise(bracket: &mut Bracket, rows: &[Row]) -> Option<Vec<f64>> {
    // An edge on no path keeps the density 0, and needs no variable.
    let entries = || rows.iter().flat_map(|row| &row.entries);
    let edges: IndexSet<Edge> = entries().map(|&(edge, _)| edge).collect();
    let mut program = Program::default();
    for row in rows {
        let term = |(edge, entry): &(Edge, f64)| Some((edges.get_index_of(edge)?, *entry));
        program.row(row.entries.iter().filter_map(term), -row.need);
    }
    program.cones.push(Cone::NonnegativeConeT(rows.len()));
    program.minimise_norm(edges.len(), bracket.p);
    let accuracy = (bracket.precision.tolerance / bracket.power() / 100.0).clamp(1e-12, ACCURACY);
    let (values, multipliers) = program.solve(accuracy)?;

    bracket.offer_plan(rows, &multipliers[..rows.len()]);
    let mut x = vec![0.0; bracket.edge_count()];
    for (&edge, value) in edges.iter().zip(values) {
        x[edge] = value.max(0.0);
    }
    // The method's error is absolute, and a late path may need less than that.
    rows.iter().for_each(|row| row.satisfy(&mut x));
    Some(x)
}

/// A conic program: minimise `linear · z + |z|² / 2`, the square only if `quadratic`, while
/// consecutive groups of affine rows lie in their cones.
#[derive(Default)]
struct Program {
    linear: Vec<f64>,
    quadratic: bool,
    triplets: (Vec<usize>, Vec<usize>, Vec<f64>),
    constants: Vec<f64>,
    cones: Vec<Cone<f64>>,
}

impl Program {
    /// Adds the row `terms · z + constant`.
    fn row(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, constant: f64) {
        let row = self.constants.len();
        self.triplets.extend(terms.into_iter().map(|(column, factor)| (row, column, -factor)));
        self.constants.push(constant);
    }

    /// Makes the p-norm of the first `count` variables the objective.
    fn minimise_norm(&mut self, count: usize, p: f64) {
        self.linear = vec![if p == 1.0 { 1.0 } else { 0.0 }; count];
        // The norm itself, where it takes a variable.
        let norm = count;
        if p == 2.0 {
            self.quadratic = true;
        } else if p == 1.0 {
            (0..count).for_each(|x| self.row([(x, 1.0)], 0.0));
            self.cones.push(Cone::NonnegativeConeT(count));
        } else if p.is_infinite() {
            self.linear.push(1.0);
            for x in 0..count {
                self.row([(x, 1.0)], 0.0);
                self.row([(norm, 1.0), (x, -1.0)], 0.0);
            }
            self.cones.push(Cone::NonnegativeConeT(2 * count));
        } else {
            // Each x has a share with share^(1/p) · norm^(1/q) ≥ |x|, and the shares add up to the
            // norm. Unlike the energy, the norm keeps its scale for large p.
            self.linear.push(1.0);
            self.linear.resize(2 * count + 1, 0.0);
            let shares = norm + 1..=norm + count;
            for (x, share) in shares.clone().enumerate() {
                for variable in [share, norm, x] {
                    self.row([(variable, 1.0)], 0.0);
                }
                self.cones.push(Cone::PowerConeT(p.recip()));
            }
            self.row(shares.map(|share| (share, -1.0)).chain([(norm, 1.0)]), 0.0);
            self.cones.push(Cone::ZeroConeT(1));
        }
    }

    /// The variables and the rows' multipliers. They need not be optimal, since they are judged by the
    /// bounds that they prove.
    fn solve(self, accuracy: f64) -> Option<(Vec<f64>, Vec<f64>)> {
        let Self { linear, quadratic, triplets: (rows, columns, factors), constants, cones } = self;
        let count = linear.len();
        let square =
            if quadratic { CscMatrix::identity(count) } else { CscMatrix::zeros((count, count)) };
        let matrix = CscMatrix::new_from_triplets(constants.len(), count, rows, columns, factors);
        let mut last = None;
        // Among power cones the method now and then jams at a boundary. Shorter steps keep it off.
        for max_step_fraction in [0.99, 0.9, 0.7] {
            let settings = DefaultSettings {
                verbose: false,
                max_step_fraction,
                tol_gap_abs: accuracy,
                tol_gap_rel: accuracy,
                tol_feas: accuracy,
                reduced_tol_gap_abs: ACCURACY,
                reduced_tol_gap_rel: ACCURACY,
                reduced_tol_feas: ACCURACY,
                ..DefaultSettings::default()
            };
            let mut solver =
                DefaultSolver::new(&square, &linear, &matrix, &constants, &cones, settings).ok()?;
            solver.solve();
            let DefaultSolution { x, z, status, .. } = solver.solution;
            last = x.iter().chain(&z).all(|it| it.is_finite()).then_some((x, z)).or(last);
            if matches!(status, SolverStatus::Solved | SolverStatus::AlmostSolved) {
                break;
            }
        }
        last
    }
}
