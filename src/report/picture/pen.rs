//! Lines, curves, dots and labels that keep clear of one another, as SVG and as TikZ. plotters has
//! neither curves nor haloed text, so this writes both directly.

use std::f64::consts::TAU;

use tempolab_core::catalog::Xy;

use crate::{chart::Colour, latex, math, wrap};

pub(super) const PADDING: f64 = 8.0;
/// On a phone 360 pixels wide, a picture shrinks so that this is still 11 pixels.
pub(super) const FONT: f64 = 15.0;

/// The estimate of a text's width is generous, and here would keep labels from places that they fit.
const NARROWING: f64 = 0.9;

/// The points of a pixel in TikZ, so that a picture fills one of two columns.
pub(super) const POINTS: f64 = 0.52;

/// A label's place: beside a point, in a direction, and so far clear of it.
pub(super) type Place = (Xy, Xy, f64);

/// A rectangle, by its centre and half its sides.
#[derive(Clone, Copy)]
struct Area {
    centre: Xy,
    half: Xy,
}

impl Area {
    fn is_clear_of(self, others: &[Self]) -> bool {
        !others.iter().any(|&other| self.overlaps(other))
    }

    fn overlaps(self, other: Self) -> bool {
        (self.centre.0 - other.centre.0).abs() < self.half.0 + other.half.0
            && (self.centre.1 - other.centre.1).abs() < self.half.1 + other.half.1
    }
}

pub(crate) struct Pen {
    width: f64,
    /// Marks that follow one another in one style share a path, which keeps a grid small.
    paths: Vec<(Colour, f64, String)>,
    labels: String,
    /// The same marks and labels, a command on each line.
    tikz_marks: String,
    tikz_labels: String,
    /// The dots and the labels, which no further label may cover.
    taken: Vec<Area>,
    /// Points of strokes, which a label covers only if it has no other place.
    avoided: Vec<Area>,
    /// The top left and the bottom right corner of all that is drawn.
    pub(super) bounds: [Xy; 2],
}

impl Pen {
    pub fn new(width: f64) -> Self {
        Self {
            width,
            paths: Vec::new(),
            labels: String::new(),
            tikz_marks: String::new(),
            tikz_labels: String::new(),
            taken: Vec::new(),
            avoided: Vec::new(),
            bounds: [(PADDING, 0.0), (width - PADDING, 0.0)],
        }
    }

    pub fn line(&mut self, colour: Colour, width: f64, points: &[Xy]) {
        for (at, &(x, y)) in points.iter().enumerate() {
            let command = if at == 0 { 'M' } else { 'L' };
            self.mark(colour, width, (x, y), format_args!("{command}{x:.1} {y:.1}"));
        }
        // TeX reads a line at a time, and a long one would not fit.
        let lines = points
            .chunks(8)
            .map(|some| some.iter().copied().map(place).collect::<Vec<_>>().join(" -- "));
        self.draw(colour, width, &lines.collect::<Vec<_>>().join("\n  -- "));
    }

    /// A quadratic Bézier curve.
    pub fn curve(&mut self, colour: Colour, width: f64, [from, (cx, cy), to @ (x, y)]: [Xy; 3]) {
        self.mark(colour, width, from, format_args!("M{:.1} {:.1}", from.0, from.1));
        let apex = ((from.0 + 2.0 * cx + x) / 4.0, (from.1 + 2.0 * cy + y) / 4.0);
        self.mark(colour, width, apex, format_args!("Q{cx:.1} {cy:.1} {x:.1} {y:.1}"));
        let [first, second] =
            [from, to].map(|(x, y)| place(((x + 2.0 * cx) / 3.0, (y + 2.0 * cy) / 3.0)));
        self.draw(
            colour,
            width,
            &format!("{} .. controls {first} and {second} .. {}", place(from), place(to)),
        );
    }

    pub fn dot(&mut self, colour: Colour, at @ (x, y): Xy, radius: f64) {
        self.mark(colour, 2.0 * radius, at, format_args!("M{x:.1} {y:.1}h0"));
        self.taken.push(Area { centre: at, half: (radius, radius) });
        let (colour, radius) = (latex::colour(colour), radius * POINTS);
        self.tikz_marks +=
            &format!("\\fill[color={colour}] {} circle[radius={radius:.1}pt];\n", place(at));
    }

    fn draw(&mut self, colour: Colour, width: f64, path: &str) {
        let (colour, width) = (latex::colour(colour), width * POINTS);
        self.tikz_marks += &format!("\\draw[color={colour}, line width={width:.2}pt] {path};\n");
    }

    /// Plain text on lines that fit the picture.
    fn lines(&self, text: &str, indent: f64) -> Vec<String> {
        let room = (self.width - 2.0 * PADDING - indent) / FONT / NARROWING;
        wrap::lines(&math::literal(text), room).iter().map(|line| math::plain(line)).collect()
    }

    fn area(&self, lines: &[String], (anchor, side, clearance): Place) -> Area {
        let widest = lines.iter().map(|line| wrap::width(line)).fold(0.0, f64::max);
        let half = (widest * NARROWING * FONT / 2.0 + 1.0, lines.len() as f64 * FONT / 2.0 + 0.5);
        // On a diagonal, it is the label's corner that comes nearest.
        let away = |side: f64, half: f64| (1.5 * side).clamp(-1.0, 1.0) * (clearance + half);
        // A label that stuck out would widen the picture, and so shrink all of its text.
        let x = (anchor.0 + away(side.0, half.0))
            .min(self.width - PADDING - half.0)
            .max(PADDING + half.0);
        Area { centre: (x, anchor.1 + away(side.1, half.1)), half }
    }

    /// Those of `places` at which a label covers no dot and no other label.
    fn free(
        &self,
        lines: &[String],
        places: impl Iterator<Item = Place>,
    ) -> impl Iterator<Item = Area> {
        places.map(|place| self.area(lines, place)).filter(|area| area.is_clear_of(&self.taken))
    }

    pub fn avoid(&mut self, points: impl Iterator<Item = Xy>) {
        self.avoided.extend(points.map(|centre| Area { centre, half: (0.0, 0.0) }));
    }

    /// Writes `text` at the first of `places` where it covers no dot and no label, if there is one.
    pub fn label(
        &mut self,
        text: &str,
        places: impl Iterator<Item = Place>,
        colour: Colour,
    ) -> bool {
        let lines = self.lines(text, 0.0);
        let free: Vec<Area> = self.free(&lines, places).collect();
        let best = free.iter().find(|area| area.is_clear_of(&self.avoided)).or(free.first());
        best.inspect(|&&area| self.write(&lines, area, colour)).is_some()
    }

    /// Writes `text` as near to a point as there is room, with a hairline to it.
    pub fn label_from_afar(&mut self, text: &str, to: Xy, colour: Colour) {
        let lines = self.lines(text, 0.0);
        let places = (2..).flat_map(|ring| {
            (0..16).map(move |turn| {
                let angle = f64::from(turn) * TAU / 16.0;
                (to, (libm::sin(angle), -libm::cos(angle)), 6.0 * f64::from(ring))
            })
        });
        let area = self.free(&lines, places).next().expect("there is room above any picture");
        let Area { centre: (x, y), half } = area;
        let nearest = (to.0.clamp(x - half.0, x + half.0), to.1.clamp(y - half.1, y + half.1));
        self.line(Colour::GUIDE, 0.6, &[to, nearest]);
        self.write(&lines, area, colour);
    }

    /// A line of text above all that is drawn so far, and at least so far above the drawing itself.
    pub fn heading(&mut self, text: &str, clearance: f64) {
        let lines = self.lines(text, 0.0);
        let above = (self.width / 2.0, self.bounds[0].1.min(-clearance));
        self.write(&lines, self.area(&lines, (above, (0.0, -1.0), 2.0)), Colour::INK);
    }

    fn write(&mut self, lines: &[String], area: Area, colour: Colour) {
        self.taken.push(area);
        self.include(area);
        let top = area.centre.1 - (lines.len() as f64 - 1.0) * FONT / 2.0;
        for (row, line) in lines.iter().enumerate() {
            self.text(line, (area.centre.0, top + row as f64 * FONT), colour, false);
        }
    }

    fn text(&mut self, text: &str, at @ (x, y): Xy, colour: Colour, is_flush_left: bool) {
        let (node, attribute) =
            if is_flush_left { (", anchor=west", r#" text-anchor="start""#) } else { ("", "") };
        let (ink, code) = (latex::colour(colour), latex::escape(text));
        self.tikz_labels += &format!("\\node[text={ink}{node}] at {} {{{code}}};\n", place(at));
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let y = y + FONT / 3.0;
        self.labels +=
            &format!(r#"<text x="{x:.1}" y="{y:.1}" fill="{colour}"{attribute}>{text}</text>"#);
    }

    /// An entry of the key, under all that is drawn so far.
    pub fn key(&mut self, colour: Colour, meaning: &str) {
        let indent = 2.5 * PADDING;
        let top = self.bounds[1].1 + 13.0;
        self.dot(colour, (2.0 * PADDING, top), 5.0);
        for (row, line) in self.lines(meaning, indent).iter().enumerate() {
            let at = (PADDING + indent, top + row as f64 * FONT);
            self.text(line, at, Colour::INK, true);
            self.include(Area { centre: at, half: (0.0, 7.0) });
        }
    }

    fn mark(&mut self, colour: Colour, width: f64, reach: Xy, commands: std::fmt::Arguments) {
        let width = (width * 10.0).round() / 10.0;
        self.include(Area { centre: reach, half: (width / 2.0, width / 2.0) });
        match self.paths.last_mut() {
            Some((last, last_width, path)) if (*last, *last_width) == (colour, width) => {
                path.push_str(&commands.to_string())
            }
            _ => self.paths.push((colour, width, commands.to_string())),
        }
    }

    fn include(&mut self, Area { centre: (x, y), half }: Area) {
        let [low, high] = &mut self.bounds;
        *low = (low.0.min(x - half.0), low.1.min(y - half.1));
        *high = (high.0.max(x + half.0), high.1.max(y + half.1));
    }

    pub(super) fn tikz_commands(&self) -> String {
        format!("{}{}", self.tikz_marks, self.tikz_labels)
    }

    pub(super) fn svg_elements(&self) -> String {
        let path = |(colour, width, commands): &(Colour, f64, String)| {
            format!(r#"<path stroke="{colour}" stroke-width="{width:.1}" d="{commands}"/>"#)
        };
        format!(
            r##"{}
<g class="haloed" stroke="#FFFFFF" stroke-width="3" paint-order="stroke">{}</g>"##,
            self.paths.iter().map(path).collect::<String>(),
            self.labels
        )
    }
}

pub(super) fn place((x, y): Xy) -> String {
    format!("({x:.1},{y:.1})")
}
