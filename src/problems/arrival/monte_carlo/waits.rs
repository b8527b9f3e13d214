//! Draws how long an edge keeps a traveller waiting, without living through the days.

use std::sync::OnceLock;

use rand::RngExt;
use tempolab_core::graph::EdgeLaw;

use super::{Cap, Rng, Unsupported};
use crate::routes::constant_chance;

const CHANGES: Cap = Cap::new(1 << 22, "simulated changes of one edge with a long memory");

/// Leaps span 2^level days, for every level that a day below 2⁶⁴ has.
const LEVELS: usize = u64::BITS as usize;

/// Rows of a transition matrix that differ by less than this share have forgotten their start.
const MIXED: f64 = 1e-12;

/// The waits of one law.
pub(super) struct Waits<'a> {
    law: &'a EdgeLaw,
    remembers: bool,
    /// ln P(absent again), after a long absence.
    absence_decay: f64,
    /// Made on first use. An edge without them is followed from one change to the next.
    leaps: Option<OnceLock<Leaps>>,
}

impl<'a> Waits<'a> {
    /// Takes the room for its leaps from `spare_entries`, if they fit.
    pub fn new(law: &'a EdgeLaw, spare_entries: &mut usize) -> Self {
        let remembers = constant_chance(law).is_none();
        let entries = LEVELS * law.table().len().pow(2);
        let fits = remembers && law.memory() <= 8 && entries <= *spare_entries;
        *spare_entries -= if fits { entries } else { 0 };
        let absence_decay = libm::log1p(-law.table()[0]);
        let leaps = if fits { Some(OnceLock::new()) } else { None };
        Self { law, remembers, absence_decay, leaps }
    }

    /// The days from `day` until the edge is next there: infinite if it never is.
    pub fn after(&self, day: f64, rng: &mut Rng) -> Result<f64, Unsupported> {
        let mut history = if self.remembers { self.history_on(day, rng)? } else { 0 };
        let mut waited = 0.0;
        while history != 0 {
            waited += 1.0;
            if rng.random::<f64>() < self.law.table()[history] {
                return Ok(waited);
            }
            history = self.law.advance(history, false);
        }
        match self.absence_decay {
            0.0 => Ok(f64::INFINITY),
            decay => Unsupported::unless_finite(waited + geometric(decay, rng)),
        }
    }

    fn history_on(&self, day: f64, rng: &mut Rng) -> Result<usize, Unsupported> {
        match &self.leaps {
            Some(leaps) => leaps.get_or_init(|| Leaps::new(self.law)).draw(self.law, day, rng),
            None => self.follow(day, rng),
        }
    }

    /// Simulates the edge for some days, taking each unbroken absence or presence in one step.
    fn follow(&self, mut days: f64, rng: &mut Rng) -> Result<usize, Unsupported> {
        let table = self.law.table();
        let mut history = self.law.history();
        let always = table.len() - 1;
        for changes in 0.. {
            CHANGES.admit(changes)?;
            let (run, present) = match history {
                0 => (geometric(self.absence_decay, rng), true),
                _ if history == always => (geometric(libm::log(table[always]), rng), false),
                _ => (1.0, rng.random::<f64>() < table[history]),
            };
            if run > days {
                break;
            }
            days -= run;
            history = self.law.advance(history, present);
        }
        Ok(history)
    }
}

/// The trials up to the first success, where `decay` is ln P(failure).
fn geometric(decay: f64, rng: &mut Rng) -> f64 {
    match decay {
        0.0 => f64::INFINITY,
        _ => (libm::log(1.0 - rng.random::<f64>()) / decay).floor() + 1.0,
    }
}

/// An edge's transition matrices over 1, 2, 4, … days, up to the first that has mixed.
struct Leaps {
    matrices: Vec<Vec<f64>>,
    mixed: bool,
}

impl Leaps {
    fn new(law: &EdgeLaw) -> Self {
        let size = law.table().len();
        let mut matrix = vec![0.0; size * size];
        for (history, &chance) in law.table().iter().enumerate() {
            matrix[history * size + law.advance(history, true)] = chance;
            matrix[history * size + law.advance(history, false)] = 1.0 - chance;
        }
        let mut matrices = Vec::new();
        loop {
            let first_row = matrix[..size].iter().cycle();
            let mixed = matrix.iter().zip(first_row).all(|(a, b)| (a - b).abs() <= MIXED * a);
            if mixed || matrices.len() + 1 == LEVELS {
                matrices.push(matrix);
                return Self { matrices, mixed };
            }
            let next = square(&matrix, size);
            matrices.push(matrix);
            matrix = next;
        }
    }

    /// Draws the edge's history on `day`, by one leap for each binary digit of that day.
    fn draw(&self, law: &EdgeLaw, day: f64, rng: &mut Rng) -> Result<usize, Unsupported> {
        let days = day as u64;
        let top = self.matrices.len() - 1;
        if self.mixed && days >> top > 0 {
            Ok(self.leap(law, 0, top, rng))
        } else if days == u64::MAX {
            Err(Unsupported::Precision)
        } else {
            let levels = (0..=top).filter(|level| days >> level & 1 == 1);
            Ok(levels.fold(law.history(), |history, level| self.leap(law, history, level, rng)))
        }
    }

    /// Draws the history that follows `history` after 2^level days.
    fn leap(&self, law: &EdgeLaw, history: usize, level: usize, rng: &mut Rng) -> usize {
        let size = law.table().len();
        let mut left = rng.random::<f64>();
        let row = &self.matrices[level][history * size..][..size];
        let passed = row.iter().position(|chance| {
            left -= chance;
            left < 0.0
        });
        passed.or_else(|| row.iter().rposition(|&chance| chance > 0.0)).unwrap_or(history)
    }
}

/// The square of a stochastic matrix. Rows are scaled back to a sum of 1, or repeated squaring
/// would double their round-off each time.
fn square(matrix: &[f64], size: usize) -> Vec<f64> {
    let mut product = vec![0.0; size * size];
    for (row, factors) in product.chunks_mut(size).zip(matrix.chunks(size)) {
        for (factor, terms) in factors.iter().zip(matrix.chunks(size)) {
            row.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
        }
        let total: f64 = row.iter().sum();
        row.iter_mut().for_each(|chance| *chance /= total);
    }
    product
}
