//! The sets of some parts, once each up to renaming.
//!
//! This is orderly generation, after Read, "Every one a winner". A set is a number with a bit for
//! each part, the first part highest, and it stands for its orbit if no renaming makes it greater.
//! Such a set without its last part is one too, so adding only later parts finds them all.

use std::{
    collections::HashMap,
    ops::{ControlFlow, RangeInclusive},
};

use super::{Members, Part, Share, Turns, Visit};

type Set = u128;
type Condition = Box<dyn Fn(&[Part]) -> bool>;

pub struct Subsets {
    parts: Vec<Part>,
    most: usize,
    /// For each renaming but the identity, what becomes of each part.
    renamings: Vec<Vec<u8>>,
    condition: Option<Condition>,
    spell: Box<dyn Fn(Part) -> String>,
}

impl Subsets {
    /// The most parts that can be renamed.
    pub const MOST_RENAMED: usize = Set::BITS as usize;

    /// The sets of up to `most` of `parts`. Each lists its parts in the order that they have here.
    pub fn new(parts: Vec<Part>, most: usize, spell: impl Fn(Part) -> String + 'static) -> Self {
        let most = most.min(parts.len());
        Self { parts, most, renamings: Vec::new(), condition: None, spell: Box::new(spell) }
    }

    /// Only one set of each orbit of a `group`, whose first element is the identity.
    ///
    /// # Panics
    /// If there are too many parts, or `rename` leads out of them.
    #[must_use]
    pub fn up_to<G>(self, group: &[G], rename: impl Fn(&G, Part) -> Part) -> Self {
        assert!(self.parts.len() <= Self::MOST_RENAMED, "too many parts to rename");
        let places: HashMap<Part, u8> = self.parts.iter().copied().zip(0..).collect();
        let images =
            |element| self.parts.iter().map(|&part| places[&rename(element, part)]).collect();
        Self { renamings: group[1..].iter().map(images).collect(), ..self }
    }

    /// Only the sets that meet a condition, which no renaming changes.
    #[must_use]
    pub fn only(self, condition: impl Fn(&[Part]) -> bool + 'static) -> Self {
        Self { condition: Some(Box::new(condition)), ..self }
    }

    /// How many sets of each size a renaming leaves as they are. Those are the unions of its cycles.
    fn fixed_by(&self, image: impl Fn(usize) -> usize) -> Vec<f64> {
        let mut counts = vec![0.0; self.most + 1];
        counts[0] = 1.0;
        let mut is_seen = vec![false; self.parts.len()];
        for first in 0..self.parts.len() {
            let (mut part, mut length) = (first, 0);
            while !std::mem::replace(&mut is_seen[part], true) {
                part = image(part);
                length += 1;
            }
            if length > 0 {
                (length..=self.most).rev().for_each(|size| counts[size] += counts[size - length]);
            }
        }
        counts
    }
}

impl Members for Subsets {
    fn sizes(&self) -> RangeInclusive<usize> {
        0..=self.most
    }

    /// By Burnside's lemma, and without the condition.
    fn counts(&self) -> Vec<f64> {
        let mut sums = self.fixed_by(|part| part);
        for renaming in &self.renamings {
            let fixed = self.fixed_by(|part| renaming[part].into());
            sums.iter_mut().zip(fixed).for_each(|(sum, count)| *sum += count);
        }
        sums.iter().map(|sum| sum / (self.renamings.len() + 1) as f64).collect()
    }

    fn has_exact_counts(&self) -> bool {
        self.condition.is_none()
    }

    fn walk(&self, size: usize, share: Share, visit: Visit) -> ControlFlow<()> {
        let spare = (self.parts.len() - size) as f64;
        let branches = |level: usize| {
            let starts: f64 =
                (1..=level).map(|taken| (spare + taken as f64) / taken as f64).product();
            starts / (self.renamings.len() + 1) as f64
        };
        let mut walk = Walk {
            subsets: self,
            size,
            turns: share.turns(),
            level: share.level(size, branches),
            member: Vec::new(),
            set: 0,
            images: vec![0; self.renamings.len()],
            visit,
        };
        walk.extend(0)
    }

    fn spell(&self, part: Part) -> String {
        (self.spell)(part)
    }
}

struct Walk<'a> {
    subsets: &'a Subsets,
    size: usize,
    turns: Turns,
    level: usize,
    member: Vec<Part>,
    /// The member so far, and what each renaming makes of it. Without renamings it is not kept.
    set: Set,
    images: Vec<Set>,
    visit: Visit<'a>,
}

fn bit(place: usize) -> Set {
    1 << (Subsets::MOST_RENAMED - 1 - place)
}

impl Walk<'_> {
    /// Goes through the members that start as this one, and have their other parts from `next` on.
    fn extend(&mut self, next: usize) -> ControlFlow<()> {
        let Subsets { parts, condition, .. } = self.subsets;
        if self.member.len() == self.level && !self.turns.takes_next() {
            return ControlFlow::Continue(());
        }
        if self.member.len() == self.size {
            let counts = condition.as_ref().is_none_or(|condition| condition(&self.member));
            return if counts { (self.visit)(&self.member) } else { ControlFlow::Continue(()) };
        }
        let last = parts.len() - (self.size - self.member.len());
        for (place, &part) in (next..=last).zip(&parts[next..]) {
            if self.stays_greatest(place) {
                self.member.push(part);
                self.toggle(place);
                self.extend(place + 1)?;
                self.toggle(place);
                self.member.pop();
            }
        }
        ControlFlow::Continue(())
    }

    fn stays_greatest(&self, place: usize) -> bool {
        let mut renamed = self.subsets.renamings.iter().zip(&self.images);
        renamed
            .all(|(renaming, image)| image | bit(renaming[place].into()) <= self.set | bit(place))
    }

    fn toggle(&mut self, place: usize) {
        if self.images.is_empty() {
            return;
        }
        self.set ^= bit(place);
        for (renaming, image) in self.subsets.renamings.iter().zip(&mut self.images) {
            *image ^= bit(renaming[place].into());
        }
    }
}
