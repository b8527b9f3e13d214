//! The members of an enumeration, apart from the instances that are made of them.

mod subsets;

use std::ops::{ControlFlow, RangeInclusive};

use serde::{Deserialize, Serialize};
pub use subsets::Subsets;

/// A contact, an edge or a clause, as small numbers. A member is a list of parts, and its size is
/// their number. That list is all that it takes to make its instance again.
pub type Part = [u8; 3];

pub type Visit<'a> = &'a mut dyn FnMut(&[Part]) -> ControlFlow<()>;

pub trait Members {
    /// The sizes that its members may have.
    fn sizes(&self) -> RangeInclusive<usize>;

    /// About how many members it has of each size from 0 on. It is quick, and always gives the same.
    fn counts(&self) -> Vec<f64>;

    fn has_exact_counts(&self) -> bool;

    /// Shows `visit` a share of the members of one size.
    fn walk(&self, size: usize, share: Share, visit: Visit) -> ControlFlow<()>;

    fn spell(&self, part: Part) -> String;
}

/// One of several shares of a search tree. They take turns at the branches of some level, so each
/// has to walk only the top of the tree and its own branches.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Share {
    /// From 0.
    pub number: usize,
    pub of: usize,
}

impl Share {
    pub const ALL: Self = Self { number: 0, of: 1 };

    /// The level at which to take turns: the first that has enough `branches` for even shares, and
    /// at most `last`. It is 0 if there is only one share.
    pub fn level(self, last: usize, branches: impl Fn(usize) -> f64) -> usize {
        let enough = 64.0 * (self.of - 1) as f64;
        (0..last).find(|&level| branches(level) >= enough).unwrap_or(last)
    }

    /// Says of one branch after another whether it is this share's.
    pub fn turns(self) -> Turns {
        Turns { share: self, seen: 0 }
    }
}

pub struct Turns {
    share: Share,
    seen: usize,
}

impl Turns {
    pub fn takes_next(&mut self) -> bool {
        self.seen += 1;
        (self.seen - 1) % self.share.of == self.share.number
    }
}

/// Each order of `0..count` that leaves the first `fixed` in their places. The first is the identity.
pub fn renamings(count: usize, fixed: usize) -> Vec<Vec<u8>> {
    let mut all = vec![(0..count as u8).collect::<Vec<_>>()];
    for last in fixed..count {
        for known in 0..all.len() {
            for other in fixed..last {
                let mut swapped = all[known].clone();
                swapped.swap(other, last);
                all.push(swapped);
            }
        }
    }
    all
}
