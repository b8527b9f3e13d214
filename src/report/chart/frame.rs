//! Where the parts of a chart go, and how its labels are broken into lines.

use tempolab_core::catalog::Xy;

use super::{
    Axis, Chart,
    clip::Side,
    legend::Entry,
    shapes::{Flag, Sign},
};
use crate::{math, wrap};

/// With this width and this font, text is 11 pixels high on a phone of 360.
pub(super) const WIDTH: f64 = 416.0;
pub(super) const FONT: f64 = 14.0;
pub(super) const LINE: f64 = FONT + 2.0;
/// That of the plot, unless the labels beside it need more.
pub(super) const USUAL_HEIGHT: f64 = 240.0;
pub(super) const SWATCH: f64 = 42.0;
pub(super) const MARGIN: f64 = 12.0;
/// The room outside an edge for each kind of flag on it.
const LANE: f64 = 9.0;

/// The lines of a label, which may have mathematics.
pub(super) type Lines = Vec<String>;

/// `label` within so many pixels.
pub(super) fn wrapped(label: &str, room: f64) -> Lines {
    wrap::lines(label, room / FONT)
}

fn widest<'a>(lines: impl IntoIterator<Item = &'a String>) -> f64 {
    wrap::widest(lines) * FONT
}

fn most_lines(labels: &[Lines]) -> f64 {
    labels.iter().map(Vec::len).max().unwrap_or(1) as f64
}

fn tick_labels(axis: &Axis, room: f64) -> Vec<Lines> {
    let room = if axis.categories.is_some() { room } else { room.max(WIDTH / 2.0) };
    axis.ticks.iter().map(|(_, text)| wrapped(&math::literal(text), room)).collect()
}

/// Where everything goes, in pixels.
pub(super) struct Frame<'c> {
    chart: &'c Chart,
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    pub height: f64,
    pub ticks: [Vec<Lines>; 2],
    /// Whether the x axis's labels stand upright, because they would overlap lying down.
    pub upright: bool,
    pub title: Lines,
    pub axis_titles: [Lines; 2],
    pub x_title_at: f64,
    pub legend: Vec<(Xy, Entry, Lines)>,
}

impl<'c> Frame<'c> {
    pub fn new(chart: &'c Chart) -> Self {
        let [x, y] = &chart.axes;
        let y_ticks = tick_labels(y, 150.0);
        let plot_height = USUAL_HEIGHT.max(y_ticks.len() as f64 * most_lines(&y_ticks) * LINE);
        let y_title = wrapped(&y.title, plot_height + 20.0);
        let left = MARGIN + y_title.len() as f64 * (LINE + 2.0) + widest(y_ticks.iter().flatten());
        let (x_ticks, upright) = x_labels(x, WIDTH - 20.0 - left);

        let overhang = match x.ticks.last().zip(x_ticks.last()) {
            Some((tick, label)) if !upright && x.categories.is_none() => {
                widest(label) / 2.0 - (1.0 - x.place(tick.0)) * 250.0
            }
            _ => 0.0,
        };
        let right = WIDTH - 4.0 - overhang.max(LANE * lanes(chart, Side::Right).max(1.0));
        let title = wrapped(chart.title.as_deref().unwrap_or_default(), WIDTH - 2.0 * MARGIN);
        let top = 6.0 + title.len() as f64 * (LINE + 1.0) + LANE * lanes(chart, Side::Top).max(1.0);
        let bottom = top + plot_height;
        let depth =
            if upright { widest(x_ticks.iter().flatten()) } else { most_lines(&x_ticks) * LINE };
        // It is centred on the plot, and must not pass the right edge.
        let x_title = wrapped(&x.title, 2.0 * WIDTH - left - right - 8.0);
        let x_title_at = bottom + 21.0 + depth;
        let (legend, height) = legend(chart, x_title_at + x_title.len() as f64 * LINE + 6.0);
        Self {
            chart,
            left,
            right,
            top,
            bottom,
            height,
            ticks: [x_ticks, y_ticks],
            upright,
            title,
            axis_titles: [x_title, y_title],
            x_title_at,
            legend,
        }
    }

    /// A point of the data in pixels.
    pub fn at(&self, point: Xy) -> Xy {
        let (across, up) = self.chart.window().place(point);
        (self.left + across * (self.right - self.left), self.bottom - up * (self.bottom - self.top))
    }

    /// How far outside its edge a flag stands. Crosses stand beyond any triangles.
    pub fn offset(&self, flag: &Flag) -> f64 {
        match flag.sign {
            Sign::Beyond => 3.5,
            Sign::NoAnswer => LANE * lanes(self.chart, flag.side) - 3.5,
        }
    }

    pub fn flag_at(&self, flag: &Flag) -> Xy {
        let ((x, y), (across, up)) = (self.at(flag.at), flag.side.outwards());
        let offset = self.offset(flag);
        (x + across * offset, y - up * offset)
    }

    /// A point in pixels, as percentages of the whole picture.
    pub fn percentages(&self, (x, y): Xy) -> Xy {
        (100.0 * x / WIDTH, 100.0 * y / self.height)
    }
}

/// How many kinds of flag stand on one edge.
fn lanes(chart: &Chart, side: Side) -> f64 {
    let flags = chart.series.iter().flat_map(|series| &series.shapes.flags);
    let has = |&sign: &Sign| flags.clone().any(|flag| (flag.sign, flag.side) == (sign, side));
    [Sign::Beyond, Sign::NoAnswer].into_iter().filter(has).count() as f64
}

/// The labels of an axis of this `length`, and whether they stand upright.
fn x_labels(axis: &Axis, length: f64) -> (Vec<Lines>, bool) {
    const MOST_STACKED: f64 = 6.0;
    let room = length / axis.ticks.len() as f64;
    let whole = tick_labels(axis, f64::INFINITY);
    if axis.categories.is_none() {
        let mut neighbours = axis.ticks.array_windows().zip(whole.array_windows());
        let is_crowded = neighbours.any(|([first, second], [one, other])| {
            let gap = (axis.place(second.0) - axis.place(first.0)) * length;
            gap < (widest(one) + widest(other)) / 2.0 + 2.0
        });
        return (whole, is_crowded);
    }
    let longest_word = whole.iter().flatten().map(|it| wrap::longest_word(it)).fold(0.0, f64::max);
    let stacked = tick_labels(axis, room.max(longest_word * FONT + 0.1));
    // The estimate is generous enough for one long word to exceed it a little.
    if longest_word * FONT <= 1.1 * room && most_lines(&stacked) <= MOST_STACKED {
        return (stacked, false);
    }
    let mut depth = 160.0;
    while most_lines(&tick_labels(axis, depth)) > (room / LINE).max(1.0) {
        depth *= 1.25;
    }
    (tick_labels(axis, depth), true)
}

/// The entries in rows from the height `top` down, and the height at which they end.
fn legend(chart: &Chart, top: f64) -> (Vec<(Xy, Entry, Lines)>, f64) {
    let mut placed = Vec::new();
    let (mut x, mut y) = (MARGIN, top);
    let mut next_row = top;
    for entry in chart.legend() {
        let lines = wrapped(&entry.label, WIDTH - 2.0 * MARGIN - SWATCH);
        let width = SWATCH + widest(&lines);
        if x > MARGIN && x + width > WIDTH - 10.0 {
            (x, y) = (MARGIN, next_row);
        }
        next_row = next_row.max(y + lines.len() as f64 * LINE + 3.0);
        placed.push(((x, y), entry, lines));
        x += width + 8.0;
    }
    (placed, next_row - 7.0)
}
