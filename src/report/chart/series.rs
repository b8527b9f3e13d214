//! One solver's or one group's part of a chart.

use tempolab_core::catalog::Xy;

use super::{Datum, Look};

#[derive(Debug, Clone, Default)]
pub(crate) struct Series {
    /// Its entry in the legend, unless that is empty. It may have mathematics.
    pub label: String,
    pub look: Look,
    pub line: Vec<Xy>,
    pub marks: Vec<Xy>,
    /// For each x, the low and the high end of a band around the line, or of a bar's whisker.
    pub band: Vec<(f64, f64, f64)>,
    /// The x at which it has no value to draw. Its line and its band do not pass through those.
    pub gaps: Vec<f64>,
    /// Rectangles, by two opposite corners.
    pub blocks: Vec<[Xy; 2]>,
    /// Straight strokes in ink, such as a box's whiskers.
    pub rules: Vec<[Xy; 2]>,
    /// The x at which runs gave no answer. They are marked on the upper edge.
    pub unsolved: Vec<f64>,
    /// Whether it is a guide, such as a fit, which may leave the frame rather than widen it.
    pub is_guide: bool,
    /// Its numbers, with the runs behind each.
    pub data: Vec<Datum>,
    /// The runs behind a datum that names none of its own.
    pub runs: Vec<usize>,
}

impl Series {
    pub fn is_empty(&self) -> bool {
        self.line.is_empty()
            && self.marks.is_empty()
            && self.blocks.is_empty()
            && self.unsolved.is_empty()
    }

    /// As much of it as its entry in the legend shows.
    pub fn swatch(&self) -> Self {
        Self {
            label: self.label.clone(),
            look: Look { size: self.look.size.min(2.5), ..self.look },
            line: self.line.iter().take(1).copied().collect(),
            marks: self.marks.iter().take(1).copied().collect(),
            blocks: self.blocks.iter().take(1).copied().collect(),
            unsolved: self.unsolved.iter().take(1).copied().collect(),
            ..Self::default()
        }
    }

    fn is_joined(&self, from: f64, to: f64) -> bool {
        !self.gaps.iter().any(|&gap| from < gap && gap < to)
    }

    /// The stretches of its line between its gaps.
    pub fn line_pieces(&self) -> impl Iterator<Item = &[Xy]> {
        self.line.chunk_by(|a, b| self.is_joined(a.0, b.0))
    }

    /// The stretches of its band. Each bar has one of its own.
    fn band_pieces(&self) -> impl Iterator<Item = &[(f64, f64, f64)]> {
        self.band.chunk_by(|a, b| self.blocks.is_empty() && self.is_joined(a.0, b.0))
    }

    pub fn band_outlines(&self) -> Vec<Vec<Xy>> {
        let mut outlines = Vec::new();
        for piece in self.band_pieces().filter(|piece| piece.len() > 1) {
            let upper = piece.iter().map(|&(x, _, high)| (x, high));
            outlines.push(upper.chain(piece.iter().rev().map(|&(x, low, _)| (x, low))).collect());
        }
        outlines
    }

    /// Its rules, and the intervals that stand alone.
    pub fn whiskers(&self) -> impl Iterator<Item = [Xy; 2]> {
        let alone = self.band_pieces().filter_map(|piece| match *piece {
            [(x, low, high)] => Some([(x, low), (x, high)]),
            _ => None,
        });
        self.rules.iter().copied().chain(alone)
    }
}
