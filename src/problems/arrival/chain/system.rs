//! The linear equations of one strongly connected component.

use super::Unsupported;

/// Up to this size, elimination is the quicker method.
const SMALL: usize = 200;
/// Up to this size, elimination takes seconds, and steps in where iteration fails.
const ELIMINABLE: usize = 3000;
/// The residual that iteration aims for, and the greatest that it may settle for.
const GOAL: f64 = 1e-11;
const TOLERATED: f64 = 1e-7;
/// The search directions that iteration keeps before it restarts.
const DIRECTIONS: usize = 60;

/// `exit·x + Σ probability·(x − x[other]) = cost`, for one unknown x. A state's loop cancels out of
/// this form, so a chance of staying that rounds to 1 does no harm.
pub(super) struct Equation {
    /// One day, and the expected days after leaving the component.
    pub cost: f64,
    /// The probability of leaving the component.
    pub exit: f64,
    pub moves: Vec<(usize, f64)>,
}

pub(super) struct System(pub Vec<Equation>);

pub(super) struct Solution {
    pub values: Vec<f64>,
    /// A bound on their relative error.
    pub error: f64,
}

impl System {
    pub fn solve(&self) -> Result<Solution, Unsupported> {
        let size = self.0.len();
        if size > SMALL
            && let Some(solution) = self.iterate()
        {
            return Ok(solution);
        }
        if size > ELIMINABLE {
            return Err(Unsupported::Precision);
        }
        Ok(Solution { values: self.eliminate(), error: 0.0 })
    }

    /// The elimination of Grassmann, Taksar and Heyman. It never subtracts, so it is accurate
    /// however badly the system is conditioned.
    fn eliminate(&self) -> Vec<f64> {
        const COST: usize = 0;
        const EXIT: usize = 1;
        const MOVES: usize = 2;
        let size = self.0.len();
        let mut rows = Vec::with_capacity(size);
        for equation in &self.0 {
            let mut row = vec![0.0; MOVES + size];
            row[COST] = equation.cost;
            row[EXIT] = equation.exit;
            equation.moves.iter().for_each(|&(other, chance)| row[MOVES + other] += chance);
            rows.push(row);
        }
        for last in (0..size).rev() {
            let (earlier, rest) = rows.split_at_mut(last);
            let pivot = &mut rest[0][..MOVES + last];
            let leaving: f64 = pivot[EXIT..].iter().sum();
            pivot.iter_mut().for_each(|entry| *entry /= leaving);
            for row in earlier.iter_mut().filter(|row| row[MOVES + last] > 0.0) {
                let through = row[MOVES + last];
                add_scaled(row, through, pivot);
            }
        }
        let mut solution = Vec::with_capacity(size);
        for row in &rows {
            solution.push(row[COST] + dot(&row[MOVES..], &solution));
        }
        solution
    }

    /// Restarted generalised conjugate residuals. Plain iteration needs about 1/p sweeps to feel an
    /// exit of probability p, which costs a Krylov method only one more direction.
    ///
    /// The inverse of the matrix has no negative entry and every cost is at least 1, so the largest
    /// residual bounds the relative error of every unknown.
    fn iterate(&self) -> Option<Solution> {
        let mut solution = vec![0.0; self.0.len()];
        let mut previous = f64::INFINITY;
        loop {
            let mut residual: Vec<_> = self.0.iter().map(|equation| equation.cost).collect();
            add_scaled(&mut residual, -1.0, &self.apply(&solution));
            let error = largest(&residual);
            let norm = dot(&residual, &residual).sqrt();
            let improving = norm < 0.5 * previous;
            if error <= GOAL || !improving {
                let is_solved = error <= TOLERATED && norm.is_finite();
                return if is_solved { Some(Solution { values: solution, error }) } else { None };
            }
            previous = norm;
            self.descend(&mut solution, residual);
        }
    }

    /// Improves `solution` along up to [`DIRECTIONS`] directions, whose images are orthonormal.
    fn descend(&self, solution: &mut [f64], mut residual: Vec<f64>) {
        let mut basis: Vec<[Vec<f64>; 2]> = Vec::new();
        while basis.len() < DIRECTIONS && largest(&residual) > GOAL / 2.0 {
            let mut direction = self.precondition(&residual);
            let mut image = self.apply(&direction);
            for [known_direction, known_image] in &basis {
                let overlap = dot(&image, known_image);
                add_scaled(&mut image, -overlap, known_image);
                add_scaled(&mut direction, -overlap, known_direction);
            }
            let norm = dot(&image, &image).sqrt();
            if !norm.is_normal() {
                return;
            }
            direction.iter_mut().chain(&mut image).for_each(|entry| *entry /= norm);
            let step = dot(&residual, &image);
            add_scaled(solution, step, &direction);
            add_scaled(&mut residual, -step, &image);
            basis.push([direction, image]);
        }
    }

    /// The left-hand sides at `x`.
    fn apply(&self, x: &[f64]) -> Vec<f64> {
        let sides = self.0.iter().zip(x).map(|(equation, &own)| {
            let moves = equation.moves.iter().map(|&(other, chance)| chance * (own - x[other]));
            equation.exit * own + moves.sum::<f64>()
        });
        sides.collect()
    }

    /// One Gauss–Seidel sweep from zero. It runs backwards, since states were numbered by a
    /// depth-first search and so tend to come before their successors.
    fn precondition(&self, costs: &[f64]) -> Vec<f64> {
        let mut x = vec![0.0; costs.len()];
        for (own, equation) in self.0.iter().enumerate().rev() {
            let mut total = costs[own];
            let mut leaving = equation.exit;
            for &(other, chance) in &equation.moves {
                total += chance * x[other];
                leaving += chance;
            }
            x[own] = total / leaving;
        }
        x
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_scaled(sum: &mut [f64], factor: f64, term: &[f64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
}

fn largest(vector: &[f64]) -> f64 {
    vector.iter().fold(0.0, |most, entry| entry.abs().max(most))
}
