//! Positive partitioned 2-DNF formulas, and the count of their satisfying assignments.

use tempolab_core::{
    catalog::{Bounds, Rng},
    error::excerpt,
    graph::random,
    members::{Members, Part, Subsets},
    params,
};

use super::items;

/// Counting takes 2 to this power steps.
const LARGEST_SIDE: usize = 24;

params! {
    pub(super) struct FormulaParams {
        /// The number of variables x (n). By default 3, or as many as `formula` uses.
        left: Option<usize> => Bounds::at_least(1.0).at_most(LARGEST_SIDE as f64);
        /// The number of variables y (m). By default 3, or as many as `formula` uses.
        right: Option<usize> => Bounds::at_least(1.0).at_most(LARGEST_SIDE as f64);
        /// The number of clauses of a random formula. By default it is half of all pairs of an x and
        /// a y, rounded up.
        clauses: Option<usize>;
        /// A given formula, with `i-j` for each clause xᵢ ∧ yⱼ, counted from 0: `0-0 0-1 1-1`.
        formula: Option<String>;
    }
}

params! {
    pub(super) struct AllFormulas {
        /// The number of variables x (n).
        left: usize = 3 => Bounds::at_least(1.0).at_most(8.0);
        /// The number of variables y (m).
        right: usize = 3 => Bounds::at_least(1.0).at_most(8.0);
        /// The most clauses. By default any number.
        clauses: Option<usize>;
    }
}

impl AllFormulas {
    pub fn members(&self) -> Box<dyn Members> {
        let with = |i| (0..self.right as u8).map(move |j| [i, j, 0]);
        let clauses = (0..self.left as u8).flat_map(with).collect();
        let most = self.clauses.unwrap_or(usize::MAX);
        Box::new(Subsets::new(clauses, most, |[i, j, _]| format!("{i}-{j}")))
    }

    pub fn formula(&self, member: &[Part]) -> Formula {
        let clauses = member.iter().map(|&[i, j, _]| (i.into(), j.into())).collect();
        Formula { left: self.left, right: self.right, clauses }
    }
}

/// An OR of clauses xᵢ ∧ yⱼ.
pub(super) struct Formula {
    pub left: usize,
    pub right: usize,
    pub clauses: Vec<(usize, usize)>,
}

impl FormulaParams {
    pub fn build(&self, rng: &mut Rng) -> Result<Formula, String> {
        let mut formula = match (&self.formula, self.clauses) {
            (Some(_), Some(_)) => Err("give `formula` or `clauses`, not both".to_owned()),
            (Some(text), None) => self.parse(text),
            (None, _) => self.draw(rng),
        }?;
        formula.clauses.sort_unstable();
        formula.clauses.dedup();
        Ok(formula)
    }

    fn parse(&self, text: &str) -> Result<Formula, String> {
        let [most_left, most_right] = [self.left, self.right].map(|n| n.unwrap_or(LARGEST_SIDE));
        let mut clauses = Vec::new();
        for item in items(text) {
            match parse_clause(item) {
                Some((i, j)) if i < most_left && j < most_right => clauses.push((i, j)),
                _ => {
                    let text = excerpt(item);
                    return Err(format!(
                        "the clause `{text}` is not i-j with i < {most_left} and j < {most_right}"
                    ));
                }
            }
        }
        let left = clauses.iter().map(|&(i, _)| i + 1).max().unwrap_or(1);
        let right = clauses.iter().map(|&(_, j)| j + 1).max().unwrap_or(1);
        Ok(Formula { left: self.left.unwrap_or(left), right: self.right.unwrap_or(right), clauses })
    }

    fn draw(&self, rng: &mut Rng) -> Result<Formula, String> {
        let [left, right] = [self.left, self.right].map(|side| side.unwrap_or(3));
        let pairs = left * right;
        let count = self.clauses.unwrap_or(pairs.div_ceil(2));
        if count > pairs {
            return Err(format!("{left} and {right} variables make {pairs} clauses, not {count}"));
        }
        let drawn = random::distinct(count as u64, pairs as u64, rng).into_iter();
        let clauses = drawn.map(|pair| (pair as usize / right, pair as usize % right)).collect();
        Ok(Formula { left, right, clauses })
    }
}

fn parse_clause(text: &str) -> Option<(usize, usize)> {
    let (i, j) = text.split_once('-')?;
    Some((i.parse().ok()?, j.parse().ok()?))
}

impl Formula {
    pub fn assignments(&self) -> u64 {
        1 << (self.left + self.right)
    }

    /// The number of satisfying assignments (ψ). For given x, the formula is false if and only if
    /// each y that shares a clause with a true x is false.
    pub fn count(&self) -> u64 {
        let mut partners = vec![0_u32; self.left];
        self.clauses.iter().for_each(|&(i, j)| partners[i] |= 1 << j);
        let mut falsifying = 0;
        for xs in 0..1_u32 << self.left {
            let true_xs = partners.iter().enumerate().filter(|(i, _)| xs >> i & 1 == 1);
            let forced = true_xs.fold(0, |forced, (_, ys)| forced | ys);
            falsifying += 1_u64 << (self.right - forced.count_ones() as usize);
        }
        self.assignments() - falsifying
    }
}
