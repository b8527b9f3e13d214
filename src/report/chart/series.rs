//! One solver's or one group's part of a chart.

use std::rc::Rc;

use tempolab_core::catalog::Xy;

use super::{Look, Tally, shapes::Shapes};

#[derive(Debug, Clone, Default)]
pub(crate) struct Series {
    /// Its entry in the legend, unless that is empty. It may have mathematics.
    pub label: String,
    pub look: Look,
    pub line: Vec<Xy>,
    pub marks: Vec<Xy>,
    /// For each x, the low and the high end of a band around the line, or of a bar's whisker.
    pub band: Vec<(f64, f64, f64)>,
    /// The x at which it has no value to draw, in their order. Its line and its band stop there.
    pub gaps: Vec<f64>,
    /// Those at which only its band stops, since one value or an infinite one has no interval.
    pub band_gaps: Vec<f64>,
    /// Rectangles, by two opposite corners.
    pub blocks: Vec<[Xy; 2]>,
    /// Straight strokes in ink, such as a box's whiskers.
    pub rules: Vec<[Xy; 2]>,
    /// Whether it is a guide, such as a fit, which may leave the frame rather than widen it.
    pub is_guide: bool,
    /// Its numbers. Each of its runs is in the tally of at least one.
    pub data: Vec<Datum>,
    /// All of the above as it is drawn, once the axes are settled.
    pub shapes: Shapes,
}

/// One point, bar, box or cell, or the runs that would have made one.
#[derive(Debug, Clone, Default)]
pub(crate) struct Datum {
    /// Its x and y, as far as they are known. On an axis of categories, that is the category's number.
    pub at: [Option<f64>; 2],
    /// How far to the side of its category it stands.
    pub shift: f64,
    /// Two opposite corners, unless it is a point.
    pub area: Option<[Xy; 2]>,
    /// The ends of its interval or its whiskers.
    pub span: Option<(f64, f64)>,
    /// Its further values, by their names.
    pub more: Vec<(&'static str, f64)>,
    pub tally: Rc<Tally>,
}

impl Datum {
    pub fn new(at: [Option<f64>; 2], tally: impl Into<Rc<Tally>>) -> Self {
        Self { at, tally: tally.into(), ..Self::default() }
    }

    pub fn point((x, y): Xy, tally: impl Into<Rc<Tally>>) -> Self {
        Self::new([Some(x), Some(y)], tally)
    }

    pub fn with_interval(mut self, (low, high): (f64, f64)) -> Self {
        self.more.extend([("low", low), ("high", high)]);
        Self { span: Some((low, high)), ..self }
    }

    /// Where its value lies, if it has one.
    pub fn position(&self) -> Option<Xy> {
        Some((self.at[0]? + self.shift, self.at[1]?))
    }
}

impl Series {
    /// Makes `line` its line, with a datum of these runs for each point.
    pub fn with_line(self, line: Vec<Xy>, tally: Tally) -> Self {
        let tally = Rc::new(tally);
        let data = line.iter().map(|&point| Datum::point(point, tally.clone())).collect();
        Self { line, data, ..self }
    }

    /// Adds runs that have no place on either axis.
    pub fn add_missing(&mut self, tally: Tally) {
        if !tally.missing.is_empty() {
            self.data.push(Datum::new([None; 2], Tally { counted: Vec::new(), ..tally }));
        }
    }
}
