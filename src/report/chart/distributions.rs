//! Plots of how one value is distributed over the runs: histograms, distribution functions, cactus
//! plots and performance profiles.

use std::collections::HashSet;

use super::{Axis, Chart, plots::Plotter};
use crate::{
    catalog::Point,
    results::Row,
    spec::{PlotKind, Term},
};

impl Plotter<'_> {
    pub fn distributions(&self, rows: &[Row], chart: &mut Chart) {
        let plot = self.plot;
        let terms =
            [plot.x.iter().chain(&plot.y).next().cloned().unwrap_or_else(|| Term::of("cpu_time"))];
        let (mut axis, factor) =
            self.axis(&terms, plot.log[usize::from(plot.kind == PlotKind::Cactus)]);
        let value = |row: &Row| {
            Some(row.eval(&terms[0]).filter(|_| row.is_solved())?.number()? * factor)
                .filter(|it| !it.is_nan())
        };
        // For a profile, each value is divided by the least among its run and those that it is paired with.
        let shown_rows: HashSet<usize> = rows.iter().map(|row| row.index).collect();
        let relative = |row: &Row| {
            let own = value(row)?;
            if plot.kind != PlotKind::Profile {
                return Some(own);
            }
            let paired = counterparts(*row).filter(|other| shown_rows.contains(&other.index));
            let least = paired.filter_map(|other| value(&other)).fold(own, f64::min);
            Some(if own == least { 1.0 } else { own / least })
        };
        let sorted = |rows: &[Row]| {
            let mut values: Vec<f64> = rows.iter().filter_map(relative).collect();
            values.sort_by(f64::total_cmp);
            values
        };
        let shown: Vec<f64> =
            sorted(rows).into_iter().filter(|&value| axis.can_show(value)).collect();
        // A few slow runs would press all the others flat.
        axis.log |= plot.kind == PlotKind::Cactus
            && matches!(shown[..], [low, .., high] if low > 0.0 && high > 100.0 * shown[shown.len() / 2]);
        let edges = bin_edges(&shown, plot.bins, axis.log);

        let all = self.series(rows, &terms, chart);
        let count = all.len() as f64;
        for (at, (mut series, rows, _)) in all.into_iter().enumerate() {
            let values = sorted(&rows);
            match plot.kind {
                PlotKind::Cactus => {
                    series.line =
                        (1..).zip(values).map(|(solved, cost)| (f64::from(solved), cost)).collect();
                    series.marks =
                        if series.line.len() <= 30 { series.line.clone() } else { Vec::new() };
                }
                PlotKind::Histogram => {
                    for bin in edges.windows(2) {
                        let inside = values.partition_point(|&it| it < bin[1])
                            - values.partition_point(|&it| it < bin[0]);
                        // Several series stand side by side within a bin.
                        let edge = |share: f64| {
                            if axis.log {
                                bin[0] * (bin[1] / bin[0]).powf(share)
                            } else {
                                bin[0] + (bin[1] - bin[0]) * share
                            }
                        };
                        let (left, right) =
                            (edge((at as f64 + 0.04) / count), edge((at as f64 + 0.96) / count));
                        series
                            .blocks
                            .extend((inside > 0).then_some([(left, 0.0), (right, inside as f64)]));
                    }
                    // Values off the axis go in as marks, for `settle` to count and drop.
                    series.marks = values
                        .iter()
                        .filter(|&&it| !axis.can_show(it))
                        .map(|&it| (it, 1.0))
                        .collect();
                }
                // A run that was tried and not solved counts, and keeps the curve below 1.
                _ => {
                    series.line = steps(
                        &values,
                        rows.iter().filter(|row| row.was_tried()).count(),
                        shown.last().copied(),
                    )
                }
            }
            chart.series.push(series);
        }
        chart.axes = match plot.kind {
            PlotKind::Cactus => [Axis::new("runs solved", plot.log[0]), axis],
            PlotKind::Histogram => [axis, Axis::new("runs", plot.log[1])],
            PlotKind::Cdf => [axis, Axis::new("share of runs", plot.log[1])],
            _ => [
                Axis::new(
                    format!("{}, as a multiple of the best", terms[0].title().replace('_', " ")),
                    true,
                ),
                Axis::new("share of runs", false),
            ],
        };
    }
}

/// The run of each solver that `LABEL.metric` would mean, as seen from `row`.
fn counterparts(row: Row<'_>) -> impl Iterator<Item = Row<'_>> {
    let experiment = row.sheet.experiment;
    let indexes = (0..experiment.solvers.len())
        .filter_map(move |solver| experiment.counterpart(row.index, solver).one());
    indexes.map(move |index| row.sheet.row(index))
}

/// The staircase of sorted values, out of `total`, drawn on to `end`.
fn steps(values: &[f64], total: usize, end: Option<f64>) -> Vec<Point> {
    let mut points = Vec::new();
    let mut below = 0;
    for equal in values.chunk_by(|a, b| a == b).filter(|equal| equal[0] < f64::INFINITY) {
        points.push((equal[0], below as f64 / total as f64));
        below += equal.len();
        points.push((equal[0], below as f64 / total as f64));
    }
    points.extend(end.filter(|_| below > 0).map(|end| (end, below as f64 / total as f64)));
    points
}

/// The edges of the bins for sorted values. Few whole numbers get a bin each.
fn bin_edges(values: &[f64], bins: Option<usize>, log: bool) -> Vec<f64> {
    let (Some(&low), Some(&high)) = (values.first(), values.last()) else { return Vec::new() };
    if bins.is_none()
        && !log
        && high - low < 40.0
        && low.abs() < 1e12
        && values.iter().all(|value| value.fract() == 0.0)
    {
        return (0..=(high - low) as u32 + 1).map(|at| low - 0.5 + f64::from(at)).collect();
    }
    let count = bins.unwrap_or(((values.len() as f64).sqrt() * 1.5).clamp(5.0, 40.0) as usize);
    let (low, high) = if log { (low.ln(), high.ln()) } else { (low, high) };
    let slack = if high > low {
        (high - low) * 1e-6 + high.abs() * 1e-14
    } else {
        (low.abs() * 0.1).max(1e-3)
    };
    let edge = |at: usize| low - slack + (high - low + 2.0 * slack) * at as f64 / count as f64;
    (0..=count).map(edge).map(|edge| if log { edge.exp() } else { edge }).collect()
}
