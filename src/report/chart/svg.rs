//! A chart as SVG.

use plotters::style::text_anchor::HPos;
use tempolab_core::catalog::Xy;

use super::{
    Chart, Colour, Look,
    canvas::Canvas,
    frame::{FONT, Frame, PLOT_HEIGHT, SWATCH, TICK_LINE, WIDTH, fitted, text_width},
};
use crate::math;

impl Chart {
    pub fn svg(&self) -> String {
        let frame = Frame::new(self);
        Canvas::svg((WIDTH, frame.height), |canvas| {
            self.draw_axes(canvas, &frame);
            self.draw_series(canvas, &frame);
            draw_legend(canvas, &frame);
        })
    }

    /// A point of the data in pixels.
    pub(super) fn at(&self, frame: &Frame, (x, y): Xy) -> Xy {
        let [across, up] =
            [self.axes[0].place(x), self.axes[1].place(y)].map(|share| share.clamp(0.0, 1.0));
        (frame.left + across * (frame.right - frame.left), frame.bottom - up * PLOT_HEIGHT)
    }

    fn draw_axes(&self, canvas: &Canvas, frame: &Frame) {
        let &Frame { left, right, top, bottom, upright, .. } = frame;
        let thin = |colour| Look { colour, width: 1.0, ..Look::default() };
        let [x, y] = &self.axes;
        for ((value, _), lines) in x.ticks.iter().zip(&frame.x_ticks) {
            let across = self.at(frame, (*value, y.range.0)).0;
            canvas.line(
                [
                    (across, if x.categories.is_some() { bottom } else { top }),
                    (across, bottom + 4.0),
                ],
                thin(Colour::GRID),
            );
            let (below, anchor) = if upright { (8.0, HPos::Right) } else { (15.0, HPos::Center) };
            for (row, line) in (0..).map(f64::from).zip(lines) {
                let at = (across, bottom + below + row * TICK_LINE);
                canvas.text(line, at, anchor, upright, Colour::INK);
            }
        }
        for ((value, _), label) in y.ticks.iter().zip(&frame.y_ticks) {
            let up = self.at(frame, (x.range.0, *value)).1;
            canvas.line([(left - 4.0, up), (right, up)], thin(Colour::GRID));
            canvas.text(label, (left - 7.0, up), HPos::Right, false, Colour::INK);
        }
        canvas.line([(left, top), (left, bottom), (right, bottom)], thin(Colour::GUIDE));
        for (row, line) in (0..).map(f64::from).zip(&frame.titles[0]) {
            canvas.text(
                line,
                ((left + right) / 2.0, frame.x_title_at + row * (FONT + 3.0)),
                HPos::Center,
                false,
                Colour::INK,
            );
        }
        for (row, line) in (0..).map(f64::from).zip(&frame.titles[1]) {
            canvas.text(
                line,
                (10.0 + row * (FONT + 3.0), (top + bottom) / 2.0),
                HPos::Center,
                true,
                Colour::INK,
            );
        }
        if let Some(title) = &self.title {
            canvas.text(
                &fitted(&math::plain(title), right - left),
                ((left + right) / 2.0, 12.0),
                HPos::Center,
                false,
                Colour::INK,
            );
        }
    }

    fn draw_series(&self, canvas: &Canvas, frame: &Frame) {
        let at = |&point: &Xy| self.at(frame, point);
        for series in &self.series {
            for outline in series.band_outlines() {
                canvas.polygon(outline.iter().map(at), series.look.colour, 0.18);
            }
        }
        let crowded = self.series.iter().map(|series| series.marks.len()).sum::<usize>() > 150;
        for series in &self.series {
            let look = series.look;
            series.blocks.iter().for_each(|block| canvas.block(block.each_ref().map(at), look));
            for whisker in series.whiskers() {
                canvas.line(whisker.iter().map(at), Look { width: 1.2, ..Look::default() });
            }
            series.line_pieces().for_each(|piece| canvas.line(piece.iter().map(at), look));
            let (radius, opacity) = if crowded { (2.4, 0.6) } else { (3.3, 1.0) };
            series
                .marks
                .iter()
                .for_each(|mark| canvas.marker(at(mark), look, radius * look.size.sqrt(), opacity));
            series
                .unsolved
                .iter()
                .for_each(|&x| canvas.cross((at(&(x, 1.0)).0, frame.top - 5.0), look));
        }
        for (point, text, colour) in &self.labels {
            let (x, y) = at(point);
            let half = text_width(&fitted(text, 90.0)) / 2.0;
            canvas.text(
                &fitted(text, 90.0),
                (x.min(WIDTH - half), y),
                HPos::Center,
                false,
                *colour,
            );
        }
    }
}

fn draw_legend(canvas: &Canvas, frame: &Frame) {
    for &((x, y), ref series) in &frame.legend {
        let middle = (x + 18.0, y);
        if !series.line.is_empty() {
            canvas.line([(x, y), (x + 36.0, y)], series.look);
        }
        if !series.marks.is_empty() {
            canvas.marker(middle, series.look, 3.3, 1.0);
        } else if series.line.is_empty() && series.blocks.is_empty() && !series.unsolved.is_empty()
        {
            canvas.cross(middle, series.look);
        } else if series.line.is_empty() {
            canvas.block([(x + 18.0, y - 6.0), (x + 36.0, y + 6.0)], series.look);
        }
        canvas.text(&series.label, (x + SWATCH, y), HPos::Left, false, Colour::INK);
    }
}
