//! Plots of how one value is distributed over the runs: histograms, distribution functions, cactus
//! plots and performance profiles.

use std::collections::HashSet;

use tempolab_core::expr::{self, Evaluated, Gap};
use tempolab_spec::{PlotKind, Term, analysis::contributes, results::Row};

use super::{Axis, Chart, Datum, Series, Tally, plotter::Plotter};
use crate::number;

/// A run's value, and the run's index.
type Valued = (f64, usize);

/// Gives the runs of a plot their values.
struct Valuer<'a> {
    term: &'a Term,
    factor: f64,
    /// For a profile, the indexes of all of its runs.
    compared: Option<HashSet<usize>>,
}

impl Valuer<'_> {
    fn own_value(&self, row: Row) -> Evaluated<f64> {
        if !row.is_solved() {
            return Err(row.unanswered());
        }
        contributes(&self.term.expr, row)?;
        let value = expr::number(&row.evaluate(&self.term.expr)?)? * self.factor;
        if value.is_nan() { Err(Gap::NaN) } else { Ok(value) }
    }

    /// For a profile, it is divided by the least among its run and those that `LABEL.metric` pairs it with.
    fn value(&self, row: Row) -> Evaluated<f64> {
        let own = self.own_value(row)?;
        let Some(compared) = &self.compared else { return Ok(own) };
        let experiment = row.sheet.experiment;
        let paired = (0..experiment.solvers.len())
            .filter_map(|solver| experiment.counterpart(row.index, solver).one());
        let values = paired
            .filter(|index| compared.contains(index))
            .filter_map(|index| self.own_value(row.sheet.row(index)).ok());
        match values.fold(own, f64::min) {
            least if least == own => Ok(1.0),
            least if least < 0.0 => Err(Gap::Unsure("with a negative best")),
            least => Ok(own / least.abs()),
        }
    }

    fn sorted(&self, rows: &[Row]) -> Vec<Valued> {
        let mut values: Vec<Valued> =
            rows.iter().filter_map(|&row| Some((self.value(row).ok()?, row.index))).collect();
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        values
    }

    /// The values that `axis` can show, in their order.
    fn shown(&self, rows: &[Row], axis: &Axis) -> Vec<f64> {
        let values = self.sorted(rows).into_iter().map(|(value, _)| value);
        values.filter(|&value| axis.can_show(value)).collect()
    }
}

fn tally(values: &[Valued]) -> Tally {
    let mut runs: Vec<usize> = values.iter().map(|&(_, index)| index).collect();
    runs.sort_unstable();
    runs.dedup();
    Tally::of_runs(runs)
}

impl Plotter<'_> {
    pub fn distributions(&self, rows: &[Row], chart: &mut Chart) {
        let plot = self.plot;
        let terms =
            [plot.x.iter().chain(&plot.y).next().cloned().unwrap_or_else(|| Term::of("cpu_time"))];
        let compared =
            (plot.kind == PlotKind::Profile).then(|| rows.iter().map(|row| row.index).collect());
        let valuer = Valuer { term: &terms[0], factor: self.factor(&terms[0]), compared };
        chart.axes = self.axes_of_distribution(&valuer);
        // Bins are the same in every panel, and a staircase goes on to the end of the longest.
        let (edges, end) = match plot.kind {
            PlotKind::Cactus => (Vec::new(), None),
            PlotKind::Histogram => {
                let values = valuer.shown(self.rows, &chart.axes[0]);
                (bin_edges(&values, plot.bins, &chart.axes[0]), None)
            }
            _ => {
                let last = valuer.shown(rows, &chart.axes[0]).last().copied();
                (Vec::new(), chart.axes[0].fixed.map(|range| range.1).or(last))
            }
        };
        chart.axes[0].included.extend(edges.first().into_iter().chain(edges.last()));

        let all = self.series(rows, &terms, chart);
        let count = all.len() as f64;
        for (at, (mut series, rows, _)) in all.into_iter().enumerate() {
            let values = valuer.sorted(&rows);
            match plot.kind {
                PlotKind::Cactus => cactus(&values, &mut series),
                PlotKind::Histogram => {
                    // Several series stand side by side within a bin.
                    let part = [0.04, 0.96].map(|share| (at as f64 + share) / count);
                    histogram(&values, &edges, part, &chart.axes[0], &mut series);
                    chart.axes[1].included.extend(series.data.iter().filter_map(|bar| bar.at[1]));
                }
                // A run that was tried and not solved counts, and keeps the curve below 1.
                _ => {
                    let tried = rows.iter().filter(|row| row.was_tried()).count();
                    staircase(&values, tried, end, &mut series);
                }
            }
            series.add_missing(Tally::by(&rows, |row| valuer.value(row).map(drop)));
            chart.series.push(series);
        }
    }

    fn axes_of_distribution(&self, valuer: &Valuer) -> [Axis; 2] {
        let terms = std::slice::from_ref(valuer.term);
        let shares = || Axis { included: vec![0.0, 1.0], ..self.titled_axis("share of runs", 1) };
        match self.plot.kind {
            PlotKind::Cactus => {
                let mut costs = self.axis(terms, 1);
                let all = valuer.shown(self.rows, &costs);
                // A few slow runs would press all the others flat.
                costs.log |= costs.fixed.is_none()
                    && matches!(all[..], [low, .., high] if low > 0.0 && high > 100.0 * all[all.len() / 2]);
                [self.titled_axis("runs solved", 0), costs]
            }
            PlotKind::Histogram => [self.axis(terms, 0), self.titled_axis("runs", 1)],
            PlotKind::Cdf => [self.axis(terms, 0), shares()],
            _ => {
                let name = number::name(valuer.term, self.sheet);
                let mut factors = self.titled_axis(format!("{name}, as a multiple of the best"), 0);
                factors.log = factors.fixed.is_none_or(|(low, _)| low > 0.0);
                [factors, shares()]
            }
        }
    }
}

fn cactus(values: &[Valued], series: &mut Series) {
    const MARKED: usize = 30;
    for (solved, &(cost, index)) in (1..).zip(values) {
        series.line.push((f64::from(solved), cost));
        series.data.push(Datum::point((f64::from(solved), cost), Tally::of_runs(vec![index])));
    }
    if values.len() <= MARKED {
        series.marks.clone_from(&series.line);
    }
}

/// Each bar takes up this `part` of its bin's width. The values on either side of the axis make one
/// datum, which lies beyond the frame.
fn histogram(values: &[Valued], edges: &[f64], part: [f64; 2], axis: &Axis, series: &mut Series) {
    let (least, greatest) = axis.limits();
    let (below, rest) = values.split_at(values.partition_point(|it| it.0 < least));
    let (within, above) = rest.split_at(rest.partition_point(|it| it.0 <= greatest));
    let bar = |values: &[Valued], x: f64, (from, to): (f64, f64)| Datum {
        more: vec![("from", from), ("to", to)],
        ..Datum::point((x, values.len() as f64), tally(values))
    };
    let beyond = |values: &[Valued]| {
        let (from, to) = (values.first()?.0, values.last()?.0);
        Some(bar(values, from, (from, to)))
    };
    series.data.extend(beyond(below));
    // The last bin has its upper edge too.
    let bin = |value: f64| edges[1..edges.len() - 1].partition_point(|&edge| edge <= value);
    for inside in within.chunk_by(|a, b| bin(a.0) == bin(b.0)) {
        let ends = (edges[bin(inside[0].0)], edges[bin(inside[0].0) + 1]);
        let [left, right, middle] = [part[0], part[1], 0.5].map(|share| axis.between(ends, share));
        let area = [(left, 0.0), (right, inside.len() as f64)];
        series.blocks.push(area);
        series.data.push(Datum { area: Some(area), ..bar(inside, middle, ends) });
    }
    series.data.extend(beyond(above));
}

/// The staircase of sorted values, out of `total`, drawn on to `end`. It never climbs a step at infinity.
fn staircase(values: &[Valued], total: usize, end: Option<f64>, series: &mut Series) {
    let mut share = 0.0;
    let mut below = 0;
    for equal in values.chunk_by(|a, b| a.0 == b.0) {
        let value = equal[0].0;
        below += equal.len();
        let next = below as f64 / total as f64;
        series.data.push(Datum::point((value, next), tally(equal)));
        if value < f64::INFINITY {
            series.line.extend([(value, share), (value, next)]);
            share = next;
        }
    }
    if let (Some(end), Some(&(last, _))) = (end, series.line.last()) {
        series.line.push((end.max(last), share));
    }
}

/// The edges of the bins for sorted values on `axis`. Few whole numbers get a bin each.
fn bin_edges(values: &[f64], bins: Option<usize>, axis: &Axis) -> Vec<f64> {
    let (Some(&low), Some(&high)) = (values.first(), values.last()) else { return Vec::new() };
    let are_whole = low.abs() < 1e12 && values.iter().all(|value| value.fract() == 0.0);
    let edges: Vec<f64> = if bins.is_none() && !axis.log && high - low < 40.0 && are_whole {
        (0..=(high - low) as u32 + 1).map(|at| low - 0.5 + f64::from(at)).collect()
    } else {
        let count = bins.unwrap_or(((values.len() as f64).sqrt() * 1.5).clamp(5.0, 40.0) as usize);
        let slack =
            if high > low { 0.0 } else { (low.abs() * 0.1).max(if axis.log { 0.0 } else { 1e-3 }) };
        let ends = axis.fixed.unwrap_or((low - slack, high + slack));
        (0..=count).map(|at| axis.between(ends, at as f64 / count as f64)).collect()
    };
    let (least, greatest) = axis.limits();
    edges.into_iter().map(|edge| edge.clamp(least, greatest)).collect()
}
