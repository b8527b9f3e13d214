//! A chart as pgfplots code in the units of its data, which pdfLaTeX sets in the paper's own font.

use tempolab_core::catalog::Xy;

use super::{Axis, Chart, Look, Series};
use crate::latex::{colour, escape, label};

const MARKS: [&str; 8] =
    ["*", "square*", "triangle*", "diamond*", "otimes*", "pentagon*", "oplus*", "star"];
const DASHES: [&str; 5] = ["solid", "dashed", "densely dotted", "dashdotted", "loosely dashed"];

const OPENING: &str = r"% Needs \usepackage{amsmath,amssymb,graphicx,pgfplots} and \pgfplotsset{compat=1.16}.
\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%
\begin{tikzpicture}
\begin{axis}[
  width=0.97\linewidth, height=0.72\linewidth, font=\small, scaled ticks=false,
  grid=major, grid style={black!10}, label style={align=center}, title style={align=center},
";

fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().expect("it was a number");
    tempolab_core::Value::Real(rounded).to_string()
}

impl Axis {
    /// TeX's numbers have about five digits. So values that agree in their first three, as time stamps
    /// do, are written less this offset.
    fn offset(&self) -> f64 {
        let (low, high) = self.range;
        if self.log || (high - low) * 1000.0 > low.abs() {
            0.0
        } else {
            self.ticks.first().map_or(low, |tick| tick.0)
        }
    }

    fn coordinate(&self, value: f64) -> String {
        number(value.clamp(self.range.0, self.range.1) - self.offset())
    }

    fn options(&self, name: char) -> String {
        let [low, high] = [self.range.0, self.range.1].map(|end| self.coordinate(end));
        let mut code =
            format!("  {name}min={low}, {name}max={high}, {name}label={{{}}},", label(&self.title));
        if self.log {
            code += &format!(" {name}mode=log,");
        }
        if self.offset() != 0.0 {
            code += &format!(" % each {name} is written less {}", self.offset());
        }
        if self.ticks.is_empty() {
            return format!("{code}\n  {name}tick=\\empty,\n");
        }
        let places: Vec<_> = self.ticks.iter().map(|&(value, _)| self.coordinate(value)).collect();
        let labels: Vec<_> =
            self.ticks.iter().map(|(_, text)| format!("{{{}}}", escape(text))).collect();
        format!(
            "{code}\n  {name}tick={{{}}}, {name}ticklabels={{{},}},\n",
            places.join(","),
            labels.join(",")
        )
    }
}

impl Chart {
    pub fn pgfplots(&self) -> String {
        let mut code =
            format!("{OPENING}{}{}", self.axes[0].options('x'), self.axes[1].options('y'));
        if self.axes[0].ticks.iter().map(|(_, text)| text.len() + 2).sum::<usize>() > 40 {
            code += "  xticklabel style={rotate=45, anchor=east},\n";
        }
        let longest = self.series.iter().map(|series| series.label.len()).max().unwrap_or(0);
        code += &format!(
            "  title={{{}}}, legend columns={}, legend cell align=left,\n",
            label(self.title.as_deref().unwrap_or("")),
            (45 / (longest + 7)).max(1)
        );
        code += "  legend style={draw=none, font=\\footnotesize, at={(xticklabel cs:0.5)}, anchor=north, yshift=-1.6em}]\n";
        code.extend(self.series.iter().map(|series| self.plots(series)));
        for (point, text, ink) in &self.labels {
            code += &format!(
                "\\node[font=\\scriptsize, text={}] at (axis cs:{}) {{{}}};\n",
                colour(*ink),
                self.coordinates(*point),
                escape(text)
            );
        }
        code += "\\end{axis}\n\\end{tikzpicture}}\n";
        code.extend(self.notes.iter().map(|note| format!("% {}\n", escape(note))));
        code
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

    fn plots(&self, series: &Series) -> String {
        let look = series.look;
        let ink = format!("color={}", colour(look.colour));
        let stroke = format!(
            "line width={:.2}pt, {}",
            0.4 * look.width * look.size,
            DASHES[look.dash % DASHES.len()]
        );
        let mark = format!(
            "mark={}, mark size={:.1}pt, mark options={{solid}}",
            MARKS[look.marker % MARKS.len()],
            1.6 * look.size.sqrt()
        );
        let fill = format!("fill opacity={}", look.opacity());

        let mut code = String::new();
        for block in &series.blocks {
            let [from, to] = block.map(|corner| self.coordinates(corner));
            code += &format!("\\fill[{ink}, {fill}] (axis cs:{from}) rectangle (axis cs:{to});\n");
        }
        for rule in series.whiskers() {
            let [from, to] = rule.map(|end| self.coordinates(end));
            code += &format!("\\draw (axis cs:{from}) -- (axis cs:{to});\n");
        }
        code.extend(
            series
                .band_outlines()
                .iter()
                .map(|outline| self.plot(look, "draw=none, fill, fill opacity=0.18", outline)),
        );
        code.extend(series.line_pieces().map(|piece| self.plot(look, &stroke, piece)));
        code += &self.plot(look, &format!("only marks, {mark}"), &series.marks);
        let crosses: Vec<_> = series.unsolved.iter().map(|&x| (x, self.axes[1].range.1)).collect();
        code += &self.plot(look, "only marks, mark=x, thick", &crosses);
        if !series.label.is_empty() {
            let image = match (series.line.is_empty(), series.marks.is_empty()) {
                (false, false) => format!("{stroke}, {mark}"),
                (false, true) => stroke,
                (true, false) => format!("only marks, {mark}"),
                (true, true) => format!("area legend, fill, {fill}"),
            };
            code += &format!(
                "\\addlegendimage{{{ink}, {image}}}\n\\addlegendentry{{{}}}\n",
                label(&series.label)
            );
        }
        code
    }
}
