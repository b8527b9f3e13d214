//! One or more sketches in rows, as a whole SVG or TikZ picture.

use tempolab_core::catalog::Xy;

use super::pen::{FONT, PADDING, POINTS, Pen, place};

const COLUMNS: usize = 4;

/// The corners that take in each of the frames, with their padding.
fn cell(frames: &[Pen]) -> [Xy; 2] {
    let mut corners = frames.iter().flat_map(|frame| frame.bounds);
    let first = corners.next().unwrap_or_default();
    let [low, high] = corners.fold([first; 2], |[low, high], (x, y)| {
        [(low.0.min(x), low.1.min(y)), (high.0.max(x), high.1.max(y))]
    });
    [(low.0 - PADDING, low.1 - PADDING), (high.0 + PADDING, high.1 + PADDING)]
}

/// Each frame, with how far it is moved.
fn tiled(frames: &[Pen]) -> impl Iterator<Item = (Xy, &Pen)> {
    let [low, high] = cell(frames);
    frames.iter().enumerate().map(move |(at, frame)| {
        let (column, row) = ((at % COLUMNS) as f64, (at / COLUMNS) as f64);
        ((column * (high.0 - low.0), row * (high.1 - low.1)), frame)
    })
}

pub(crate) fn svg(frames: &[Pen]) -> String {
    let [(left, top), high] = cell(frames);
    let width = frames.len().min(COLUMNS) as f64 * (high.0 - left);
    let height = frames.len().div_ceil(COLUMNS) as f64 * (high.1 - top);
    let group = |((x, y), frame): (Xy, &Pen)| {
        format!("<g transform=\"translate({x:.0} {y:.0})\">{}</g>\n", frame.svg_elements())
    };
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="{left:.0} {top:.0} {width:.0} {height:.0}" fill="none" stroke-linecap="round" stroke-linejoin="round" font-family="sans-serif" font-size="{FONT}" text-anchor="middle">
{}</svg>
"#,
        tiled(frames).map(group).collect::<String>()
    )
}

/// It shrinks to the width of the line, if it is wider.
pub(crate) fn tikz(frames: &[Pen]) -> String {
    let scope = |(shift, frame): (Xy, &Pen)| {
        let (shift, commands) = (place(shift), frame.tikz_commands());
        format!("\\begin{{scope}}[shift={{{shift}}}]\n{commands}\\end{{scope}}\n")
    };
    format!(
        r"% Needs \usepackage{{graphicx,tikz}}.
\noindent\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{%
\begin{{tikzpicture}}[x={POINTS}pt, y=-{POINTS}pt, line cap=round, line join=round, font=\footnotesize,
  every node/.style={{inner sep=0.5pt, fill=white, fill opacity=0.75, text opacity=1}}]
{}\end{{tikzpicture}}}}
",
        tiled(frames).map(scope).collect::<String>()
    )
}
