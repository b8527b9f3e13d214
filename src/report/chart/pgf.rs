//! A chart as pgfplots code in the units of its data, which pdfLaTeX sets in the paper's own font.

use indexmap::IndexMap;
use tempolab_core::{Value, catalog::Xy};

use super::{
    Axis, Chart, Look, Series,
    clip::Side,
    frame::{Frame, Lines, USUAL_HEIGHT},
    legend::Symbol,
    shapes::Sign,
};
use crate::{
    latex::{self, colour, escape, stacked},
    wrap,
};

const MARKS: [&str; 8] =
    ["*", "square*", "triangle*", "diamond*", "otimes*", "pentagon*", "oplus*", "star"];
const DASHES: [&str; 5] = ["solid", "dashed", "densely dotted", "dashdotted", "loosely dashed"];

const OPENING: &str = r"% Needs \usepackage{amsmath,amssymb,graphicx,pgfplots} and \pgfplotsset{compat=1.16}.
\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%
\begin{tikzpicture}
\begin{axis}[
  font=\small, scaled ticks=false, grid=major, grid style={black!10},
";

/// The points of one of the SVG's pixels, in a column of a paper.
const POINTS: f64 = 0.65;

/// How an axis's values are written. TeX's numbers have about five digits, and its lengths end at
/// some metres. So the origin must not lie many frames away.
#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Plain,
    /// On a linear axis, less an offset. A logarithmic one of so narrow a range is as good as linear.
    Less(f64),
    /// On a logarithmic axis, divided by a unit.
    Over(f64),
}

impl Axis {
    fn notation(&self) -> Notation {
        let (low, high) = self.range;
        let origin = self.ticks.first().map_or(low, |tick| tick.0);
        let narrowest = if self.log { 0.01 } else { 0.001 };
        match () {
            () if high - low <= narrowest * low.abs() => Notation::Less(origin),
            () if self.log && low.ln().abs() > 15.0 * (high.ln() - low.ln()) => {
                Notation::Over(origin)
            }
            () => Notation::Plain,
        }
    }

    fn coordinate(&self, value: f64) -> String {
        let written = match self.notation() {
            Notation::Plain => value,
            Notation::Less(offset) => value - offset,
            Notation::Over(unit) => value / unit,
        };
        Value::Real(format!("{written:.9e}").parse().expect("it was a number")).to_string()
    }

    fn options(&self, name: char, title: &Lines, ticks: &[Lines]) -> String {
        let [low, high] = [self.range.0, self.range.1].map(|end| self.coordinate(end));
        let title = stacked(title, 'c');
        let mut code = format!("  {name}min={low}, {name}max={high}, {name}label={{{title}}},");
        code += &match self.notation() {
            Notation::Plain if self.log => format!(" {name}mode=log,"),
            Notation::Plain => String::new(),
            Notation::Less(offset) => {
                format!(" % each {name} is written less {}", Value::Real(offset))
            }
            Notation::Over(unit) => {
                format!(
                    " {name}mode=log, % each {name} is written divided by {}",
                    Value::Real(unit)
                )
            }
        };
        if self.ticks.is_empty() {
            return format!("{code}\n  {name}tick=\\empty,\n");
        }
        let places: Vec<_> = self.ticks.iter().map(|&(value, _)| self.coordinate(value)).collect();
        let labels: String =
            ticks.iter().map(|lines| format!("{{{}}},", stacked(lines, 'c'))).collect();
        format!("{code}\n  {name}tick={{{}}}, {name}ticklabels={{{labels}}},\n", places.join(","))
    }
}

impl Chart {
    pub fn pgfplots(&self) -> String {
        let frame = Frame::new(self);
        let mut code = format!("{OPENING}{}]\n", self.options(&frame));
        code.extend(self.series.iter().map(|series| self.plots(series, &frame)));
        for (point, text, ink) in &self.labels {
            code += &format!(
                "\\node[font=\\scriptsize, text={}] at (axis cs:{}) {{{}}};\n",
                colour(*ink),
                self.coordinates(*point),
                escape(text)
            );
        }
        for (_, entry, lines) in &frame.legend {
            let look = entry.look;
            let image = match entry.symbol {
                Symbol::Line => stroke(look),
                Symbol::MarkedLine => format!("{}, {}", stroke(look), mark(look)),
                Symbol::Mark => format!("only marks, {}", mark(look)),
                Symbol::Block => format!("area legend, fill, fill opacity={}", look.opacity()),
                Symbol::Flag(sign) => flag(sign, Side::Top, 0.0),
            };
            code += &format!(
                "\\addlegendimage{{color={}, {image}}}\n\\addlegendentry{{{}}}\n",
                colour(look.colour),
                stacked(lines, 'l')
            );
        }
        code += "\\end{axis}\n\\end{tikzpicture}}\n";
        code += &latex::notes(&self.omissions);
        code.extend(self.notes.iter().map(|note| format!("% {}\n", escape(note))));
        code
    }

    fn options(&self, frame: &Frame) -> String {
        let height = 0.72 * (frame.bottom - frame.top) / USUAL_HEIGHT;
        let mut code = format!("  width=0.97\\linewidth, height={height:.2}\\linewidth,\n");
        for (at, name) in ['x', 'y'].into_iter().enumerate() {
            code += &self.axes[at].options(name, &frame.axis_titles[at], &frame.ticks[at]);
        }
        // The labels keep clear of the flags.
        code += "  xticklabel shift=3pt, yticklabel shift=3pt, title style={yshift=4pt},\n";
        if frame.upright {
            code += "  xticklabel style={rotate=90, anchor=east},\n";
        }
        let widest = wrap::widest(frame.legend.iter().flat_map(|(_, _, lines)| lines));
        let columns = (34.0 / (widest + 4.0)).max(1.0) as usize;
        let below = 0.4 + 1.3 * frame.axis_titles[0].len() as f64;
        code += &format!(
            "  title={{{}}}, legend columns={columns}, legend cell align=left,\n",
            stacked(&frame.title, 'c')
        );
        code + &format!(
            "  legend style={{draw=none, font=\\footnotesize, nodes={{text depth=}}, at={{(xticklabel cs:0.5)}}, anchor=north, yshift=-{below:.1}em}}"
        )
    }

    fn coordinates(&self, (x, y): Xy) -> String {
        format!("{},{}", self.axes[0].coordinate(x), self.axes[1].coordinate(y))
    }

    fn plot(&self, look: Look, style: &str, points: &[Xy]) -> String {
        if points.is_empty() {
            return String::new();
        }
        let points: String =
            points.iter().map(|&point| format!("({})", self.coordinates(point))).collect();
        format!(
            "\\addplot[forget plot, color={}, {style}] coordinates {{{points}}};\n",
            colour(look.colour)
        )
    }

    fn plots(&self, series: &Series, frame: &Frame) -> String {
        let (look, shapes) = (series.look, &series.shapes);
        let fill = format!("color={}, fill opacity={}", colour(look.colour), look.opacity());
        let mut code = String::new();
        for outline in &shapes.bands {
            code += &self.plot(look, "draw=none, fill, fill opacity=0.18", outline);
        }
        for block in &shapes.blocks {
            let [from, to] = block.map(|corner| self.coordinates(corner));
            code += &format!("\\fill[{fill}] (axis cs:{from}) rectangle (axis cs:{to});\n");
        }
        for whisker in &shapes.whiskers {
            let [from, to] = whisker.map(|end| self.coordinates(end));
            code += &format!("\\draw (axis cs:{from}) -- (axis cs:{to});\n");
        }
        for line in &shapes.lines {
            code += &self.plot(look, &stroke(look), line);
        }
        code += &self.plot(look, &format!("only marks, {}", mark(look)), &shapes.marks);
        let mut flags = IndexMap::<String, Vec<Xy>>::new();
        for own in &shapes.flags {
            flags.entry(flag(own.sign, own.side, frame.offset(own))).or_default().push(own.at);
        }
        code.extend(flags.iter().map(|(style, points)| self.plot(look, style, points)));
        code
    }
}

fn stroke(look: Look) -> String {
    let width = 0.4 * look.width * look.size;
    format!("line width={width:.2}pt, {}", DASHES[look.dash % DASHES.len()])
}

fn mark(look: Look) -> String {
    let shape = MARKS[look.marker % MARKS.len()];
    format!("mark={shape}, mark size={:.1}pt, mark options={{solid}}", 1.6 * look.size.sqrt())
}

/// The style of a flag that stands so many pixels outside an edge.
fn flag(sign: Sign, side: Side, offset: f64) -> String {
    let turn = match side {
        Side::Top => 0,
        Side::Left => 90,
        Side::Bottom => 180,
        Side::Right => 270,
    };
    let shape = match sign {
        Sign::Beyond => "mark=triangle, semithick",
        Sign::NoAnswer => "mark=x, thick",
    };
    let shift = offset * POINTS;
    format!(
        "only marks, {shape}, mark size=2.6pt, mark options={{solid, rotate={turn}, yshift={shift:.1}pt}}"
    )
}
