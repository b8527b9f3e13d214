//! Fits a chart's axes to its series, and then its series to the axes.

use std::collections::HashSet;

use tempolab_core::error::counted;

use super::{
    Chart,
    clip::Window,
    shapes::Shapes,
    thin::{self, MOST_POINTS},
};

/// Settles the panels of one figure. They share each scale, unless that would flatten one of them.
pub(super) fn settle_together(panels: &mut [Chart]) {
    let extents: Vec<_> = panels.iter().map(Chart::extent).collect();
    for (at, scales) in ["horizontal scales", "scales"].into_iter().enumerate() {
        for (panel, extent) in panels.iter_mut().zip(&extents) {
            panel.axes[at].fit(&extent[at]);
        }
        if panels.len() < 2 || panels.iter().any(|panel| panel.axes[at].categories.is_some()) {
            continue;
        }
        let mut shared = panels[0].axes[at].clone();
        shared.fit(&extents.iter().flat_map(|extent| &extent[at]).copied().collect::<Vec<_>>());
        let keep_apart = panels.iter().zip(&extents).any(|(panel, extent)| {
            let (low, high) = panel.axes[at].range;
            !extent[at].is_empty() && shared.place(high) - shared.place(low) < 0.2
        });
        for panel in &mut *panels {
            if keep_apart {
                panel.notes.push(format!("The panels have different {scales}."));
            } else {
                panel.axes[at].range = shared.range;
                panel.axes[at].ticks.clone_from(&shared.ticks);
            }
        }
    }
    panels.iter_mut().for_each(Chart::cut_to_frame);
}

impl Chart {
    pub fn settle(&mut self) {
        settle_together(std::slice::from_mut(self));
    }

    pub(super) fn window(&self) -> Window<'_> {
        Window(&self.axes)
    }

    /// The values that each axis has to take in. A range on one axis narrows the other too.
    fn extent(&self) -> [Vec<f64>; 2] {
        let [x, y] = &self.axes;
        let data = self.series.iter().filter(|series| !series.is_guide);
        let points = data.clone().flat_map(|it| {
            it.line.iter().chain(&it.marks).chain(it.blocks.iter().chain(&it.rules).flatten())
        });
        let (mut xs, mut ys) = (x.included.clone(), y.included.clone());
        xs.extend(points.clone().map(|point| point.0));
        if points.clone().any(|point| x.can_show(point.0)) {
            ys.extend(points.filter(|point| x.can_show(point.0)).map(|point| point.1));
        } else {
            ys.extend(points.map(|point| point.1));
        }
        for datum in self.data().filter(|datum| datum.tally.has_unanswered()) {
            match datum.at {
                [Some(across), _] => xs.push(across),
                [None, up] => ys.extend(up),
            }
        }
        xs.retain(|&value| x.can_show(value));
        ys.retain(|&value| y.can_show(value));

        let (low, high) = ys
            .iter()
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &y| (low.min(y), high.max(y)));
        // A band from very few runs can be far wider than the data, and is cut off then.
        let near = |end: f64| match () {
            () if low >= high => end,
            () if y.log => end.max(low / 3.0).min(high * 3.0),
            () => {
                end.max(1.5 * low - 0.5 * high).max(low.min(0.0) * 2.0).min(1.5 * high - 0.5 * low)
            }
        };
        let bands = data.flat_map(|series| &series.band).filter(|band| x.can_show(band.0));
        ys.extend(bands.flat_map(|&(_, low, high)| [low, high]).map(near));
        // On a logarithmic axis, the shortest bar needs some length.
        if y.log && self.series.iter().any(|it| !it.blocks.is_empty() && it.rules.is_empty()) {
            ys.push(low / 3.0);
        }
        ys.retain(|&value| y.can_show(value));
        [xs, ys]
    }

    fn cut_to_frame(&mut self) {
        let window = Window(&self.axes);
        for series in &mut self.series {
            series.shapes = Shapes::of(series, window);
        }
        if self.data().any(|datum| datum.span_flags(window) != [None; 2]) {
            self.notes.push("Some intervals go on beyond the frame.".to_owned());
        }
        if self.series.iter().any(|series| series.marks.len() > MOST_POINTS) {
            self.notes.push("Points that would cover one another are drawn once.".to_owned());
        }
        self.omissions.extend(self.what_is_beyond());
    }

    fn what_is_beyond(&self) -> Option<String> {
        let beyond: Vec<_> =
            self.data().filter(|it| it.value_flag(self.window()).is_some()).collect();
        let runs: HashSet<_> = beyond.iter().flat_map(|datum| &datum.tally.counted).collect();
        let mut words = format!("Beyond the frame: {}", counted(beyond.len(), "point"));
        if runs.len() > beyond.len() {
            words += &format!(", of {} runs", runs.len());
        }
        let [x, y] = &self.axes;
        let mut points = beyond.iter().filter_map(|datum| datum.position());
        let cause = match () {
            () if beyond.is_empty() => return None,
            () if points.any(|it| x.can_place(it.0) && y.can_place(it.1)) => "",
            () if x.log || y.log => ", infinite or not positive on a logarithmic axis",
            () => ", infinite",
        };
        Some(format!("{words}{cause}."))
    }

    /// Draws a series wider for each later one of another look that would cover most of it, so that
    /// it stays visible.
    pub(super) fn widen_covered_series(&mut self) {
        let window = Window(&self.axes);
        let mut covered_cells: Vec<(_, HashSet<(i32, i32)>)> = Vec::new();
        for series in self.series.iter_mut().rev().filter(|series| !series.is_guide) {
            let points = series.shapes.lines.iter().flatten().chain(&series.shapes.marks);
            let cells: HashSet<_> =
                points.map(|&point| thin::cell(window.place(point), 150.0)).collect();
            let look = (series.look.colour, series.look.dash, series.look.marker);
            let covers = covered_cells
                .iter()
                .filter(|(other, later)| {
                    *other != look && 2 * cells.intersection(later).count() > cells.len()
                })
                .count();
            series.look.size = 1.0 + 1.5 * covers.min(3) as f64;
            covered_cells.push((look, cells));
        }
    }
}
