//! Lines, curves, dots and labels that keep clear of one another, as SVG and as TikZ. plotters has
//! neither curves nor haloed text, so this writes both directly.

use std::fmt::Write;

use tempolab_core::catalog::Xy;

use crate::{chart::Colour, latex};

pub(super) const WIDTH: f64 = 430.0;
const PADDING: f64 = 8.0;
/// On a phone 360 pixels wide, a picture shrinks so that this is still 11 pixels.
const FONT: f64 = 15.0;

/// The points of a pixel in TikZ, so that a picture fills one of two columns.
const POINTS: f64 = 0.52;

/// A label's place: beside a point, in a direction, and so far clear of it.
pub(super) type Place = (Xy, Xy, f64);

/// A rectangle, by its centre and half its sides.
#[derive(Clone, Copy)]
struct Area {
    centre: Xy,
    half: Xy,
}

impl Area {
    fn of_text(text: &str, (anchor, side, clearance): Place) -> Self {
        let half = (text.chars().count() as f64 * 0.3 * FONT + 1.0, FONT / 2.0 + 0.5);
        let away = clearance + side.0.abs() * half.0 + side.1.abs() * half.1;
        // A label that stuck out would widen the picture, and so shrink all of its text.
        let x = (anchor.0 + side.0 * away).clamp(PADDING + half.0, WIDTH - PADDING - half.0);
        Self { centre: (x, anchor.1 + side.1 * away), half }
    }

    fn overlaps(self, other: Self) -> bool {
        (self.centre.0 - other.centre.0).abs() < self.half.0 + other.half.0
            && (self.centre.1 - other.centre.1).abs() < self.half.1 + other.half.1
    }
}

pub(crate) struct Pen {
    /// Marks that follow one another in one style share a path, which keeps a grid small.
    paths: Vec<(Colour, f64, String)>,
    labels: String,
    /// The same marks and labels, a command on each line.
    tikz_marks: String,
    tikz_labels: String,
    labelled: Vec<Area>,
    /// The top left and the bottom right corner of all that is drawn.
    bounds: [Xy; 2],
}

impl Default for Pen {
    fn default() -> Self {
        let bounds = [(PADDING, 0.0), (WIDTH - PADDING, 0.0)];
        Self {
            paths: Vec::new(),
            labels: String::new(),
            tikz_marks: String::new(),
            tikz_labels: String::new(),
            labelled: Vec::new(),
            bounds,
        }
    }
}

impl Pen {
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
        let (colour, radius) = (latex::colour(colour), radius * POINTS);
        self.tikz_marks +=
            &format!("\\fill[color={colour}] {} circle[radius={radius:.1}pt];\n", place(at));
    }

    fn draw(&mut self, colour: Colour, width: f64, path: &str) {
        let (colour, width) = (latex::colour(colour), width * POINTS);
        self.tikz_marks += &format!("\\draw[color={colour}, line width={width:.2}pt] {path};\n");
    }

    fn node(&mut self, options: &str, at: Xy, text: &str) {
        self.tikz_labels +=
            &format!("\\node[{options}] at {} {{{}}};\n", place(at), latex::escape(text));
    }

    /// Writes `text` at the first of `places` where it covers no other label, if there is one.
    pub fn label(
        &mut self,
        text: &str,
        mut places: impl Iterator<Item = Place>,
        colour: Colour,
    ) -> bool {
        let shown = shortened(text);
        let free = places.find(|&place| {
            let area = Area::of_text(&shown, place);
            !self.labelled.iter().any(|other| other.overlaps(area))
        });
        free.inspect(|&place| self.label_anyway(text, place, colour)).is_some()
    }

    pub fn label_anyway(&mut self, text: &str, place: Place, colour: Colour) {
        let text = shortened(text);
        let area = Area::of_text(&text, place);
        self.labelled.push(area);
        self.include(area);
        self.node(&format!("text={}", latex::colour(colour)), area.centre, &text);
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let x = area.centre.0;
        let y = area.centre.1 + FONT / 3.0;
        write!(self.labels, r#"<text x="{x:.1}" y="{y:.1}" fill="{colour}">{text}</text>"#)
            .expect("a string takes any text");
    }

    /// A line of the key, under all that is drawn so far.
    pub fn key(&mut self, colour: Colour, meaning: &'static str) {
        let y = self.bounds[1].1 + 13.0;
        self.dot(colour, (2.0 * PADDING, y), 5.0);
        self.include(Area { centre: (2.0 * PADDING, y), half: (0.0, 7.0) });
        let x = 3.5 * PADDING;
        self.node("anchor=west", (x, y), meaning);
        let y = y + FONT / 3.0;
        let ink = Colour::INK;
        self.labels += &format!(
            r#"<text x="{x}" y="{y:.1}" fill="{ink}" text-anchor="start">{meaning}</text>"#
        );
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

    /// It shrinks to the width of the line, if it is wider.
    pub fn tikz(&self) -> String {
        format!(
            r"% Needs \usepackage{{graphicx,tikz}}.
\noindent\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{%
\begin{{tikzpicture}}[x={POINTS}pt, y=-{POINTS}pt, line cap=round, line join=round, font=\footnotesize,
  every node/.style={{inner sep=0.5pt, fill=white, fill opacity=0.75, text opacity=1}}]
{}{}\end{{tikzpicture}}}}
",
            self.tikz_marks, self.tikz_labels
        )
    }

    pub fn svg(&self) -> String {
        let [low, high] = self.bounds;
        let left = low.0 - PADDING;
        let top = low.1 - PADDING;
        let width = high.0 + PADDING - left;
        let height = high.1 + PADDING - top;
        let path = |(colour, width, commands): &(Colour, f64, String)| {
            format!(r#"<path stroke="{colour}" stroke-width="{width:.1}" d="{commands}"/>"#)
        };
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="{left:.0} {top:.0} {width:.0} {height:.0}">
<g fill="none" stroke-linecap="round" stroke-linejoin="round">{}</g>
<g class="haloed" font-family="sans-serif" font-size="{FONT}" text-anchor="middle" stroke="#FFFFFF" stroke-width="3" stroke-linejoin="round" paint-order="stroke">{}</g>
</svg>
"##,
            self.paths.iter().map(path).collect::<String>(),
            self.labels
        )
    }
}

fn place((x, y): Xy) -> String {
    format!("({x:.1},{y:.1})")
}

fn shortened(text: &str) -> String {
    text.chars().filter(|c| !c.is_control()).take(24).collect()
}
