//! A chart as SVG.

use plotters::style::text_anchor::HPos;
use tempolab_core::catalog::Xy;

use super::{
    Chart, Colour, Look,
    canvas::Canvas,
    clip::Side,
    frame::{FONT, Frame, LINE, MARGIN, SWATCH, WIDTH, wrapped},
    legend::Symbol,
    shapes::Sign,
};
use crate::{math, wrap};

/// How the lines of a label stand to their point.
#[derive(Clone, Copy)]
struct Setting {
    anchor: HPos,
    is_upright: bool,
    /// Whether the point is that of their middle line, and not of the first.
    is_centred: bool,
}

const BELOW: Setting = Setting { anchor: HPos::Center, is_upright: false, is_centred: false };
const FLUSH_LEFT: Setting = Setting { anchor: HPos::Left, ..BELOW };

impl Chart {
    /// For a page, which has its omissions beside it.
    pub fn svg(&self) -> String {
        self.svg_above(&[])
    }

    /// For a file of its own.
    pub fn standalone_svg(&self) -> String {
        self.svg_above(&self.omissions)
    }

    fn svg_above(&self, notes: &[String]) -> String {
        let frame = Frame::new(self);
        let lines = notes.iter().flat_map(|note| wrapped(&math::literal(note), WIDTH - MARGIN));
        let lines: Vec<_> = lines.collect();
        Canvas::svg((WIDTH, frame.height + lines.len() as f64 * (LINE + 1.0)), |canvas| {
            self.draw_axes(canvas, &frame);
            self.draw_series(canvas, &frame);
            draw_legend(canvas, &frame);
            write(canvas, &lines, (MARGIN, frame.height + LINE / 2.0), FLUSH_LEFT);
        })
    }

    fn draw_axes(&self, canvas: &Canvas, frame: &Frame) {
        let &Frame { left, right, top, bottom, .. } = frame;
        let thin = |colour| Look { colour, width: 1.0, ..Look::default() };
        let beside = Setting { anchor: HPos::Right, is_upright: false, is_centred: true };
        let [x, y] = &self.axes;
        let columns = x.ticks.iter().map(|&(value, _)| frame.at((value, y.range.0)).0);
        let rows = y.ticks.iter().map(|&(value, _)| frame.at((x.range.0, value)).1);
        let from = if x.categories.is_some() { bottom } else { top };
        for across in columns.clone() {
            canvas.line([(across, from), (across, bottom + 4.0)], thin(Colour::GRID));
        }
        for up in rows.clone() {
            canvas.line([(left - 4.0, up), (right, up)], thin(Colour::GRID));
        }
        for (across, lines) in columns.zip(&frame.ticks[0]) {
            if frame.upright {
                write(
                    canvas,
                    lines,
                    (across, bottom + 9.0),
                    Setting { is_upright: true, ..beside },
                );
            } else {
                write(canvas, lines, (across, bottom + 16.0), BELOW);
            }
        }
        for (up, lines) in rows.zip(&frame.ticks[1]) {
            write(canvas, lines, (left - 8.0, up), beside);
        }
        canvas.line([(left, top), (left, bottom), (right, bottom)], thin(Colour::GUIDE));
        let [x_title, y_title] = &frame.axis_titles;
        write(canvas, x_title, ((left + right) / 2.0, frame.x_title_at), BELOW);
        write(canvas, y_title, (10.0, (top + bottom) / 2.0), Setting { is_upright: true, ..BELOW });
        write(canvas, &frame.title, (WIDTH / 2.0, 11.0), BELOW);
    }

    fn draw_series(&self, canvas: &Canvas, frame: &Frame) {
        let at = |&point: &Xy| frame.at(point);
        for series in &self.series {
            for outline in &series.shapes.bands {
                canvas.polygon(outline.iter().map(at), series.look.colour, 0.18);
            }
        }
        let marks: usize = self.series.iter().map(|series| series.shapes.marks.len()).sum();
        let (radius, opacity) = if marks > 150 { (2.4, 0.6) } else { (3.3, 1.0) };
        for series in &self.series {
            let (look, shapes) = (series.look, &series.shapes);
            for block in &shapes.blocks {
                canvas.block(block.each_ref().map(at), look);
            }
            for whisker in &shapes.whiskers {
                canvas.line(whisker.iter().map(at), Look { width: 1.2, ..Look::default() });
            }
            for line in &shapes.lines {
                canvas.line(line.iter().map(at), look);
            }
            for mark in &shapes.marks {
                canvas.marker(at(mark), look, radius * look.size.sqrt(), opacity);
            }
            for flag in &shapes.flags {
                draw_flag(canvas, flag.sign, flag.side, frame.flag_at(flag), look);
            }
        }
        for (point, text, colour) in &self.labels {
            let (x, y) = at(point);
            let text = text.replace(char::is_control, " ");
            let half = wrap::width(&text) * FONT / 2.0;
            canvas.text(&text, (x.min(WIDTH - half), y), HPos::Center, false, *colour);
        }
    }
}

fn write(canvas: &Canvas, lines: &[String], (x, y): Xy, setting: Setting) {
    let Setting { anchor, is_upright, is_centred } = setting;
    let first = if is_centred { (1.0 - lines.len() as f64) / 2.0 } else { 0.0 };
    for (row, line) in lines.iter().enumerate() {
        let offset = (first + row as f64) * LINE;
        let at = if is_upright { (x + offset, y) } else { (x, y + offset) };
        canvas.text(&math::plain(line), at, anchor, is_upright, Colour::INK);
    }
}

fn draw_flag(canvas: &Canvas, sign: Sign, side: Side, (x, y): Xy, look: Look) {
    let look = Look { dash: 0, size: 1.0, ..look };
    match sign {
        Sign::NoAnswer => {
            for slant in [-3.5, 3.5] {
                canvas.line(
                    [(x - 3.5, y - slant), (x + 3.5, y + slant)],
                    Look { width: 2.0, ..look },
                );
            }
        }
        Sign::Beyond => {
            let (across, up) = side.outwards();
            let corner = |out: f64, aside: f64| {
                (x + out * across + aside * up, y - out * up + aside * across)
            };
            let outline = [(-3.0, 0.0), (-3.0, 4.0), (3.5, 0.0), (-3.0, -4.0), (-3.0, 0.0)];
            canvas
                .line(outline.map(|(out, aside)| corner(out, aside)), Look { width: 1.3, ..look });
        }
    }
}

fn draw_legend(canvas: &Canvas, frame: &Frame) {
    for &((x, y), ref entry, ref lines) in &frame.legend {
        let middle = (x + 18.0, y);
        if matches!(entry.symbol, Symbol::Line | Symbol::MarkedLine) {
            canvas.line([(x, y), (x + 36.0, y)], entry.look);
        }
        match entry.symbol {
            Symbol::Line => {}
            Symbol::Mark | Symbol::MarkedLine => canvas.marker(middle, entry.look, 3.3, 1.0),
            Symbol::Block => canvas.block([(x + 18.0, y - 6.0), (x + 36.0, y + 6.0)], entry.look),
            Symbol::Flag(sign) => draw_flag(canvas, sign, Side::Top, (x + 28.0, y), entry.look),
        }
        write(canvas, lines, (x + SWATCH, y), FLUSH_LEFT);
    }
}
