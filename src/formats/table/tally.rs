//! Counts of what was done with the rows.

use indexmap::IndexMap;
use tempolab_core::error::{counted, excerpt};

use super::{Link, layout::Preamble};

#[derive(Default)]
pub(crate) struct Tally {
    pub rows: usize,
    /// The rows that join two vertices, by their direction.
    pub directed: usize,
    pub undirected: usize,
    loops: usize,
    has_directed_loops: bool,
    pub(super) comments: usize,
    pub(super) repeated_headers: usize,
    pub(super) without_end: usize,
    /// Further counts, by what is counted and what became of it.
    others: IndexMap<(&'static str, String), usize>,
}

impl Tally {
    #[inline]
    pub(super) fn count_link(&mut self, Link { u, v, is_directed }: Link) {
        if u == v {
            self.loops += 1;
            self.has_directed_loops |= is_directed;
        } else if is_directed {
            self.directed += 1;
        } else {
            self.undirected += 1;
        }
    }

    pub(super) fn count_preamble(&mut self, preamble: &Preamble) {
        self.comments += preamble.comments;
        if let Some((_, first)) = preamble.titles.first() {
            let fate =
                format!("before the table skipped: `{}`", excerpt(&first.replace('\t', " ")));
            self.count(preamble.titles.len(), "line", &fate);
        }
    }

    pub fn count(&mut self, count: usize, noun: &'static str, fate: &str) {
        *self.others.entry((noun, fate.to_owned())).or_default() += count;
    }

    pub fn has_vertices(&self) -> bool {
        self.directed + self.undirected + self.loops > 0
    }

    pub fn is_directed(&self) -> bool {
        self.directed > 0 || (self.undirected == 0 && self.has_directed_loops)
    }

    pub fn notes(mut self) -> Vec<String> {
        self.count(self.comments, "comment line", "among the rows skipped");
        self.count(self.repeated_headers, "repeated header", "skipped");
        self.count(self.loops, "row", "from a vertex to itself skipped");
        self.count(self.without_end, "row", "with a missing end skipped");
        let counts = self.others.into_iter().filter(|&(_, count)| count > 0);
        counts.map(|((noun, fate), count)| format!("{} {fate}", counted(count, noun))).collect()
    }
}
