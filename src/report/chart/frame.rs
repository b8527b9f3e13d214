//! Where the parts of a chart go.
//!
//! No font is at hand to measure text with, so margins come from a generous estimate of its width.

use tempolab_core::catalog::Xy;

use super::{Chart, Look, Series};
use crate::math;

/// With this width and this font, text is 11 pixels high on a phone of 360.
pub(super) const WIDTH: f64 = 416.0;
pub(super) const PLOT_HEIGHT: f64 = 240.0;
pub(super) const FONT: f64 = 14.0;
pub(super) const TICK_LINE: f64 = FONT + 1.0;
const LINE_HEIGHT: f64 = 19.0;
pub(super) const SWATCH: f64 = 42.0;

pub(super) fn text_width(text: &str) -> f64 {
    let em = |c: char| match c {
        'i' | 'l' | 'j' | 't' | 'f' | 'r' | '.' | ',' | ' ' | '(' | ')' | '-' => 0.42,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '\u{2e80}'.. => 1.0,
        'A'..='Z' | '=' | '+' | '−' | '×' | '<' | '>' => 0.8,
        _ => 0.64,
    };
    text.chars().map(em).sum::<f64>() * FONT
}

/// `text`, cut to fit, and with no character that XML forbids.
pub(super) fn fitted(text: &str, width: f64) -> String {
    let mut kept: String =
        text.chars().take(200).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text_width(&kept) > width {
        while text_width(&kept) > width - FONT && kept.pop().is_some() {}
        kept.push('…');
    }
    kept
}

/// `text` on one line, or on two if it is too long.
fn wrapped(text: &str, width: f64) -> Vec<String> {
    let spaces = text.match_indices(' ').map(|(at, _)| at).filter(|_| text_width(text) > width);
    match spaces.min_by_key(|at| at.abs_diff(text.len() / 2)) {
        Some(at) => vec![fitted(&text[..at], width), fitted(&text[at + 1..], width)],
        None => [fitted(text, width)].into_iter().filter(|line| !line.is_empty()).collect(),
    }
}

/// `text` on up to three lines of this `width`, if its words allow that.
fn stacked(text: &str, width: f64) -> Option<Vec<String>> {
    let mut lines: Vec<String> = Vec::new();
    for word in fitted(text, f64::INFINITY).split_inclusive([' ', '-', '_']) {
        match lines.last_mut() {
            Some(line) if text_width(line) + text_width(word.trim_end()) <= width => *line += word,
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter_mut().for_each(|line| line.truncate(line.trim_end().len()));
    // The estimate is generous enough for one long word to exceed it a little.
    (lines.len() <= 3 && lines.iter().all(|line| text_width(line) <= 1.1 * width)).then_some(lines)
}

/// Where everything goes, in pixels.
pub(super) struct Frame {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    pub height: f64,
    /// The lines of each label.
    pub x_ticks: Vec<Vec<String>>,
    pub y_ticks: Vec<String>,
    /// Whether the x axis's labels stand upright, because they would overlap lying down.
    pub upright: bool,
    pub titles: [Vec<String>; 2],
    pub x_title_at: f64,
    pub legend: Vec<(Xy, Series)>,
}

impl Frame {
    /// A point in pixels, as percentages of the whole picture.
    pub fn percentages(&self, (x, y): Xy) -> Xy {
        (100.0 * x / WIDTH, 100.0 * y / self.height)
    }

    pub fn new(chart: &Chart) -> Self {
        let [x, y] = &chart.axes;
        let labels = |ticks: &[(f64, String)]| {
            ticks.iter().map(|(_, label)| fitted(label, 160.0)).collect::<Vec<_>>()
        };
        let widest =
            |labels: &[String]| labels.iter().map(|label| text_width(label)).fold(0.0, f64::max);
        let x_ticks = labels(&x.ticks);
        let y_ticks = labels(&y.ticks);
        let titles = [
            wrapped(&math::plain(&x.title), WIDTH - 110.0),
            wrapped(&math::plain(&y.title), PLOT_HEIGHT + 20.0),
        ];
        let left = 12.0 + titles[1].len() as f64 * (FONT + 4.0) + widest(&y_ticks);
        let gaps = x
            .ticks
            .windows(2)
            .map(|pair| (x.place(pair[1].0) - x.place(pair[0].0)) * (WIDTH - 20.0 - left));
        let is_crowded = gaps
            .zip(x_ticks.windows(2))
            .any(|(gap, pair)| gap < (text_width(&pair[0]) + text_width(&pair[1])) / 2.0 + 2.0);
        let room = (WIDTH - 20.0 - left) / x.ticks.len() as f64;
        let stacks: Option<Vec<_>> = x.ticks.iter().map(|it| stacked(&it.1, room)).collect();
        let stacks = stacks.filter(|_| x.categories.is_some());
        let upright = is_crowded && stacks.is_none();
        let overhang = x.ticks.last().zip(x_ticks.last()).filter(|_| !upright && stacks.is_none());
        let overhang = overhang
            .map_or(0.0, |(tick, label)| text_width(label) / 2.0 - (1.0 - x.place(tick.0)) * 250.0);
        let top = if chart.title.is_some() { 32.0 } else { 14.0 };
        let bottom = top + PLOT_HEIGHT;
        let lines = stacks.iter().flatten().map(Vec::len).max().unwrap_or(1) as f64;
        let depth = if upright { widest(&x_ticks) } else { lines * TICK_LINE };
        let x_title_at = bottom + 21.0 + depth;
        let x_ticks = stacks.unwrap_or_else(|| x_ticks.into_iter().map(|it| vec![it]).collect());

        let mut entries: Vec<Series> =
            chart.series.iter().filter(|it| !it.label.is_empty()).map(Series::swatch).collect();
        if chart.series.iter().any(|series| !series.unsolved.is_empty()) {
            entries.push(Series {
                label: "runs with no answer".to_owned(),
                unsolved: vec![0.0],
                look: Look::guide(0),
                ..Series::default()
            });
        }
        let mut next = (12.0, x_title_at + titles[0].len() as f64 * (FONT + 3.0) + 6.0);
        let mut height = next.1 - 8.0;
        let place = |mut series: Series| {
            series.label = fitted(&math::plain(&series.label), WIDTH - 24.0 - SWATCH);
            let width = SWATCH + text_width(&series.label);
            if next.0 + width > WIDTH - 10.0 {
                next = (12.0, next.1 + LINE_HEIGHT);
            }
            let at = next;
            (next.0, height) = (next.0 + width + 8.0, next.1 + 12.0);
            (at, series)
        };
        let legend = entries.into_iter().map(place).collect();
        Self {
            left,
            right: WIDTH - overhang.max(8.0) - 4.0,
            top,
            bottom,
            height,
            x_ticks,
            y_ticks,
            upright,
            titles,
            x_title_at,
            legend,
        }
    }
}
