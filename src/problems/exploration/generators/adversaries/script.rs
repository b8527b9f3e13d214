//! The days that an adversary has chosen, and those that it is still trying out.

use std::sync::{Arc, Mutex, MutexGuard};

use tempolab_core::graph::{Edge, Snapshots, Time};

use super::board::Board;
use crate::generators::deletions::Deletions;

/// The most days and edges that are noted: 128 MiB.
const MOST_ENTRIES: usize = 1 << 25;

/// What each day lacks. A day that nobody has chosen is left to chance.
pub(in crate::generators) struct Script {
    deletions: Deletions,
    /// In order of time.
    stretches: Vec<Stretch>,
    /// The last day that can no longer be chosen.
    fixed: Time,
    entries: usize,
}

/// What some days in a row lack, from the day after `after`.
pub(super) struct Stretch {
    after: Time,
    /// Where each day's edges start, and where the last day's end.
    starts: Vec<u32>,
    edges: Vec<Edge>,
}

impl Stretch {
    fn on(&self, day: Time) -> Option<&[Edge]> {
        let line = usize::try_from(day - 1 - self.after).ok()?;
        let end = *self.starts.get(line + 1)?;
        Some(&self.edges[self.starts[line] as usize..end as usize])
    }

    fn entries(&self) -> usize {
        self.starts.len() + self.edges.len()
    }
}

impl Script {
    pub(super) fn new(deletions: Deletions) -> Self {
        Self { deletions, stretches: Vec::new(), fixed: 0, entries: 0 }
    }

    /// Fills the empty list `missing` with what `day` lacks.
    #[inline]
    pub fn missing(&self, day: Time, missing: &mut Vec<Edge>) {
        match self.deletions.forced(day).or_else(|| self.chosen(day)) {
            Some(edges) => missing.extend(edges),
            None => self.deletions.delete_at_random(day, missing),
        }
    }

    fn chosen(&self, day: Time) -> Option<&[Edge]> {
        let begun = self.stretches.partition_point(|stretch| stretch.after < day);
        self.stretches[..begun].last()?.on(day)
    }

    pub(super) fn fix_until(&mut self, day: Time) {
        self.fixed = self.fixed.max(day);
    }

    /// Starts to try out the days after `today`.
    pub(super) fn draft(&self, today: Time) -> Draft<'_> {
        let stretch = Stretch { after: today.max(self.fixed), starts: vec![0], edges: Vec::new() };
        Draft { script: self, today, stretch, missing: Vec::new() }
    }

    /// Makes the days of a draft final.
    pub(super) fn adopt(&mut self, stretch: Stretch) {
        let days = stretch.starts.len() - 1;
        if days > 0 {
            self.fixed = stretch.after + days as Time;
            self.entries += stretch.entries();
            self.stretches.push(stretch);
        }
    }
}

/// A script that its victim reads while the adversary still writes it.
#[derive(Clone)]
pub(super) struct SharedScript(Arc<Mutex<Script>>);

impl SharedScript {
    pub fn new(script: Script) -> Self {
        Self(Arc::new(Mutex::new(script)))
    }

    /// The finished script. The victim must have dropped its snapshots.
    pub fn into_inner(self) -> Script {
        let script = Arc::into_inner(self.0).expect("the victim has finished");
        script.into_inner().expect("nobody has panicked")
    }

    pub fn lock(&self) -> MutexGuard<'_, Script> {
        self.0.lock().expect("nobody has panicked")
    }

    /// The victim's view. A day that it has seen can no longer be changed.
    pub fn snapshots(&self, board: &Board) -> Snapshots {
        let shared = self.clone();
        Snapshots::new(board.graph.clone(), board.lifetime, move |day, missing| {
            let mut script = shared.lock();
            script.fix_until(day);
            script.missing(day, missing);
        })
    }
}

/// Days that follow one another, and are not final yet.
pub(super) struct Draft<'a> {
    script: &'a Script,
    pub today: Time,
    pub stretch: Stretch,
    missing: Vec<Edge>,
}

impl Draft<'_> {
    /// Whether the script has room for another day.
    pub fn has_room(&self) -> bool {
        self.script.entries + self.stretch.entries() < MOST_ENTRIES
    }

    /// Moves on by a day, and returns the edges that it lacks. They are the first of `wishes` that
    /// may be removed, or random ones if there are no wishes. Wishes have no effect on a day that is
    /// final already, or that is calm or stormy.
    pub fn next_day(&mut self, wishes: Option<impl Iterator<Item = Edge>>) -> &[Edge] {
        let Self { script, today, stretch, missing } = self;
        *today += 1;
        missing.clear();
        let is_new = *today > stretch.after;
        let is_forced = script.deletions.forced(*today).is_some();
        match wishes {
            Some(wishes) if is_new && !is_forced => {
                script.deletions.delete(*today, wishes, missing)
            }
            _ => script.missing(*today, missing),
        }
        if is_new {
            if !is_forced {
                stretch.edges.extend(&*missing);
            }
            stretch.starts.push(stretch.edges.len() as u32);
        }
        missing
    }
}
