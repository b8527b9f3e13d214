//! A series as it is drawn: cut to the frame, with a flag on the edge wherever something is not there.

use std::collections::HashSet;

use tempolab_core::catalog::Xy;

use super::{
    Datum, Series,
    clip::{Side, Window},
    thin::{self, MOST_POINTS},
};

/// Every point of these is within the frame.
#[derive(Debug, Clone, Default)]
pub(crate) struct Shapes {
    pub bands: Vec<Vec<Xy>>,
    pub blocks: Vec<[Xy; 2]>,
    pub whiskers: Vec<[Xy; 2]>,
    pub lines: Vec<Vec<Xy>>,
    pub marks: Vec<Xy>,
    pub flags: Vec<Flag>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Flag {
    pub sign: Sign,
    pub side: Side,
    /// A point of that side.
    pub at: Xy,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Sign {
    /// An open triangle that points out of the frame.
    Beyond,
    /// A cross.
    NoAnswer,
}

impl Shapes {
    pub(super) fn of(series: &Series, window: Window) -> Self {
        let mut shapes = Self {
            blocks: series.blocks.iter().filter_map(|&block| window.block(block)).collect(),
            whiskers: series.rules.iter().filter_map(|&rule| window.stroke(rule)).collect(),
            marks: series.marks.clone(),
            ..Self::default()
        };
        shapes.add_line(series, window);
        shapes.add_band(series, window);
        shapes.whiskers.retain(|[from, to]| from != to);

        let mut taken = HashSet::new();
        shapes.marks.retain(|&mark| {
            window.exit(mark).is_none() && taken.insert(thin::cell(window.place(mark), 400.0))
        });
        thin::by_grid(&mut shapes.marks, MOST_POINTS, |&mark| window.place(mark));

        let mut taken = HashSet::new();
        shapes.flags = series.data.iter().flat_map(|datum| datum.flags(window)).collect();
        shapes.flags.retain(|flag| {
            taken.insert((flag.sign, flag.side, thin::cell(window.place(flag.at), 50.0)))
        });
        shapes
    }

    fn add_line(&mut self, series: &Series, window: Window) {
        let is_joined =
            |&a: &Xy, &b: &Xy| is_clear(&series.gaps, a.0, b.0) && window.can_join(a, b);
        for piece in series.line.chunk_by(is_joined) {
            if piece.iter().any(|&point| point != piece[0]) {
                self.lines.extend(window.line(&thin::line(piece)));
            } else if !series.is_guide {
                self.marks.push(piece[0]);
            }
        }
    }

    /// Each bar has a whisker in place of a band, and so has a point that stands alone.
    fn add_band(&mut self, series: &Series, window: Window) {
        let has_bars = !series.blocks.is_empty();
        let is_joined = |from, to| {
            !has_bars && is_clear(&series.gaps, from, to) && is_clear(&series.band_gaps, from, to)
        };
        for piece in series.band.chunk_by(|a, b| is_joined(a.0, b.0)) {
            if let [(x, low, high)] = *piece {
                self.whiskers.extend(window.stroke([(x, low), (x, high)]));
                continue;
            }
            let upper: Vec<Xy> = piece.iter().map(|&(x, _, high)| (x, high)).collect();
            let lower: Vec<Xy> = piece.iter().rev().map(|&(x, low, _)| (x, low)).collect();
            let outline = window.polygon([thin::line(&upper), thin::line(&lower)].concat());
            if !outline.is_empty() {
                self.bands.push(outline);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.bands.is_empty()
            && self.blocks.is_empty()
            && self.whiskers.is_empty()
            && self.lines.is_empty()
            && self.marks.is_empty()
            && self.flags.is_empty()
    }
}

impl Datum {
    pub(super) fn flags(&self, window: Window) -> impl Iterator<Item = Flag> + use<> {
        let [low, high] = self.span_flags(window);
        [self.value_flag(window), low, high, self.cross(window)].into_iter().flatten()
    }

    pub(super) fn value_flag(&self, window: Window) -> Option<Flag> {
        beyond(self.position()?, window)
    }

    pub(super) fn span_flags(&self, window: Window) -> [Option<Flag>; 2] {
        match (self.position(), self.span) {
            (Some((x, _)), Some((low, high))) if window.0[0].contains(x) => {
                [low, high].map(|end| beyond((x, end), window))
            }
            _ => [None; 2],
        }
    }

    /// Runs with no answer stand at the far end of the axis on which they lack a value.
    pub(super) fn cross(&self, window: Window) -> Option<Flag> {
        let [across, up] = window.0;
        let (side, at) = match self.at {
            // A cell of a heat map has its cross within it.
            _ if up.categories.is_some() || !self.tally.has_unanswered() => return None,
            [Some(x), _] => (Side::Top, (x + self.shift, up.range.1)),
            [None, Some(y)] => (Side::Right, (across.range.1, y)),
            [None, None] => return None,
        };
        window.exit(at).is_none().then_some(Flag { sign: Sign::NoAnswer, side, at })
    }
}

fn beyond(point: Xy, window: Window) -> Option<Flag> {
    Some(Flag { sign: Sign::Beyond, side: window.exit(point)?, at: window.nearest(point) })
}

/// Whether none of some sorted `gaps` lies between two x.
fn is_clear(gaps: &[f64], from: f64, to: f64) -> bool {
    gaps.get(gaps.partition_point(|&gap| gap <= from)).is_none_or(|&gap| gap >= to)
}
