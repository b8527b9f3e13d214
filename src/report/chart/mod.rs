//! Charts. `plots` turns rows into a [`Chart`], in the units of its data. From that one
//! description `svg` and `pgf` draw it, and `data` lists its numbers.

mod axis;
mod boxes;
mod canvas;
mod curves;
mod data;
mod distributions;
mod frame;
mod guides;
mod heatmap;
mod look;
mod pgf;
mod plots;
mod plotter;
mod relations;
mod series;
mod svg;

pub(super) use axis::Axis;
pub(super) use data::{DataView, Datum};
pub(super) use look::{Colour, Look, Palette};
pub(super) use plots::charts;
pub(super) use series::Series;

use std::collections::HashSet;

use tempolab_core::catalog::Xy;

/// One panel, in the units of its data.
#[derive(Debug, Clone, Default)]
pub(super) struct Chart {
    /// Such as "Line chart".
    pub kind: &'static str,
    /// How a value comes from its runs, such as "mean", if it is one plain way.
    pub aggregate: Option<&'static str>,
    /// For a heat map, what its shades show.
    pub shaded: Option<String>,
    /// The facet's value.
    pub title: Option<String>,
    pub axes: [Axis; 2],
    pub series: Vec<Series>,
    /// Text at a point.
    pub labels: Vec<(Xy, String, Colour)>,
    /// What the reader must know of what is not drawn.
    pub notes: Vec<String>,
}

/// More points than this look no different, and would slow a browser or stop LaTeX.
const MOST_POINTS: usize = 1500;

impl Chart {
    /// Drops what the axes cannot show, with a note, then sets their ranges and thins dense series.
    pub fn settle(&mut self) {
        Self::settle_together(std::slice::from_mut(self));
    }

    /// The same for the panels of one figure. They share their vertical scale, unless that would
    /// flatten one of them.
    pub fn settle_together(panels: &mut [Self]) {
        panels.iter_mut().for_each(Self::drop_what_is_off_the_axes);
        let extents: Vec<_> = panels.iter().map(Self::extent).collect();
        for (panel, extent) in panels.iter_mut().zip(&extents) {
            panel.axes.iter_mut().zip(extent).for_each(|(axis, values)| axis.fit(values));
        }
        if let [first, _, ..] = &*panels
            && first.axes[1].categories.is_none()
        {
            let mut shared = first.axes[1].clone();
            shared.fit(&extents.iter().flat_map(|[_, ys]| ys).copied().collect::<Vec<_>>());
            let is_flattened = |panel: &Self| {
                let (low, high) = panel.axes[1].range;
                !panel.is_empty() && shared.place(high) - shared.place(low) < 0.2
            };
            let keep_apart = panels.iter().any(is_flattened);
            for panel in &mut *panels {
                match keep_apart {
                    true => panel.notes.push("The panels have different scales.".to_owned()),
                    false => panel.axes[1] = shared.clone(),
                }
            }
        }
        panels.iter_mut().for_each(Self::trim);
        panels.iter_mut().for_each(Self::widen_covered_series);
    }

    fn drop_what_is_off_the_axes(&mut self) {
        let [x, y] = &self.axes;
        let shows = |point: &Xy| x.can_show(point.0) && y.can_show(point.1);
        let mut dropped = 0;
        for series in &mut self.series {
            let lost = |points: &[Xy]| points.iter().filter(|point| !shows(point)).count();
            let tops: Vec<Xy> = series.blocks.iter().map(|block| block[1]).collect();
            dropped += usize::from(!series.is_guide)
                * (lost(&series.line).max(lost(&series.marks)) + lost(&tops));
            series
                .gaps
                .extend(series.line.iter().filter(|point| !shows(point)).map(|point| point.0));
            series.rules.retain(|rule| rule.iter().all(shows));
            series.line.retain(shows);
            series.marks.retain(shows);
            series.blocks.retain(|block| shows(&block[1]));
            series.band.retain(|&(at, _, high)| shows(&(at, high)));
            series.unsolved.retain(|&at| x.can_show(at));
        }
        if dropped > 0 {
            let cause = if x.fixed.is_some() || y.fixed.is_some() {
                "outside the axes' range"
            } else if x.log || y.log {
                "infinite, or not positive on a logarithmic axis"
            } else {
                "not finite"
            };
            self.notes.push(format!(
                "Not drawn: {}, {cause}.",
                tempolab_core::error::counted(dropped, "point")
            ));
        }
    }

    /// The values that each axis has to take in.
    fn extent(&self) -> [Vec<f64>; 2] {
        let y = &self.axes[1];
        let data = self.series.iter().filter(|series| !series.is_guide);
        let points = data.clone().flat_map(|it| {
            it.line.iter().chain(&it.marks).chain(it.blocks.iter().chain(&it.rules).flatten())
        });
        let (mut xs, mut ys): (Vec<f64>, Vec<f64>) = points.copied().unzip();
        xs.extend(data.clone().flat_map(|series| &series.unsolved));
        // A band from very few runs can be far wider than the data, and is cut off then.
        let (low, high) = ys
            .iter()
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &y| (low.min(y), high.max(y)));
        let near = |end: f64| {
            if y.log {
                end.clamp(low / 2.0, high * 2.0)
            } else {
                end.clamp((1.3 * low - 0.3 * high).max(low.min(0.0) * 2.0), 1.3 * high - 0.3 * low)
            }
        };
        ys.extend(
            data.flat_map(|series| &series.band)
                .flat_map(|&(_, low, high)| [low, high])
                .filter(|_| low < high)
                .map(near),
        );
        // On a logarithmic axis, the shortest bar needs some length.
        let has_bars =
            self.series.iter().any(|series| !series.blocks.is_empty() && series.rules.is_empty());
        ys.extend(
            ys.iter()
                .copied()
                .filter(|&it| y.log && has_bars && it > 0.0)
                .reduce(f64::min)
                .map(|it| it / 3.0),
        );
        [xs, ys]
    }

    /// Fits the series to the axes' ranges, and to what can be seen.
    fn trim(&mut self) {
        let [x, y] = &self.axes;
        let mut ends = self.series.iter().flat_map(|it| &it.band).flat_map(|it| [it.1, it.2]);
        if ends.any(|end| !(-0.05..=1.05).contains(&y.place(end))) {
            self.notes.push("Some intervals are cut off at the frame.".to_owned());
        }
        let mut thinned = false;
        for series in &mut self.series {
            if series.is_guide {
                series.line.retain(|&(a, b)| {
                    (0.0..=1.0).contains(&x.place(a)) && (0.0..=1.0).contains(&y.place(b))
                });
            }
            thinned |= thin(&mut series.marks, [x, y]);
            if series.data.is_empty() && series.line.len() > MOST_POINTS {
                series.data = series.line.iter().map(|&at| Datum::point(at, Vec::new())).collect();
            }
            every_nth(&mut series.line);
            every_nth(&mut series.band);
            series.unsolved.dedup_by_key(|at| (x.place(*at) * 100.0) as i32);
        }
        self.notes.extend(
            thinned.then(|| "Points that would cover one another are drawn once.".to_owned()),
        );
    }

    /// Draws a series wider for each later one that would cover most of it, so that it stays visible.
    fn widen_covered_series(&mut self) {
        const CELLS: f64 = 150.0;
        let [x, y] = &self.axes;
        let mut covered_cells: Vec<HashSet<(i32, i32)>> = Vec::new();
        for series in self.series.iter_mut().rev().filter(|series| !series.is_guide) {
            let points = series.line.iter().chain(&series.marks);
            let cells: HashSet<_> = points
                .map(|&(a, b)| ((x.place(a) * CELLS) as i32, (y.place(b) * CELLS) as i32))
                .collect();
            let covers = covered_cells
                .iter()
                .filter(|later| 2 * cells.intersection(later).count() > cells.len())
                .count();
            series.look.size = 1.0 + 1.5 * covers.min(3) as f64;
            covered_cells.push(cells);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.series.iter().all(|series| series.is_guide || series.is_empty())
    }
}

/// Keeps one point in each cell of a grid that is just coarse enough, so outliers stay.
fn thin(points: &mut Vec<Xy>, [x, y]: [&Axis; 2]) -> bool {
    let before = points.len();
    for cells in [400.0, 200.0, 100.0, 50.0, 35.0] {
        let mut taken = HashSet::new();
        if points.len() > MOST_POINTS || cells == 400.0 {
            points.retain(|&(a, b)| {
                taken.insert(((x.place(a) * cells) as i32, (y.place(b) * cells) as i32))
            });
        }
    }
    before > MOST_POINTS
}

fn every_nth<T: Copy>(items: &mut Vec<T>) {
    if items.len() > MOST_POINTS {
        *items =
            (0..MOST_POINTS).map(|at| items[at * (items.len() - 1) / (MOST_POINTS - 1)]).collect();
    }
}
