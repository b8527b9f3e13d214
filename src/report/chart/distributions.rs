//! Plots of how one value is distributed over the runs: histograms, distribution functions, cactus
//! plots and performance profiles.

use std::collections::HashSet;

use tempolab_spec::{PlotKind, Term, results::Row};

use super::{Axis, Chart, Datum, Series, plotter::Plotter};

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
    fn own_value(&self, row: Row) -> Option<f64> {
        Some(row.eval(self.term).filter(|_| row.is_solved())?.number()? * self.factor)
            .filter(|it| !it.is_nan())
    }

    /// For a profile, it is divided by the least among its run and those that `LABEL.metric` pairs it with.
    fn value(&self, row: Row) -> Option<f64> {
        let own = self.own_value(row)?;
        let Some(compared) = &self.compared else { return Some(own) };
        let experiment = row.sheet.experiment;
        let paired = (0..experiment.solvers.len())
            .filter_map(|solver| experiment.counterpart(row.index, solver).one());
        let values = paired
            .filter(|index| compared.contains(index))
            .filter_map(|index| self.own_value(row.sheet.row(index)));
        let least = values.fold(own, f64::min);
        Some(if own == least { 1.0 } else { own / least })
    }

    fn sorted(&self, rows: &[Row]) -> Vec<Valued> {
        let mut values: Vec<Valued> =
            rows.iter().filter_map(|&row| Some((self.value(row)?, row.index))).collect();
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        values
    }
}

fn indexes(values: &[Valued]) -> Vec<usize> {
    values.iter().map(|&(_, index)| index).collect()
}

impl Plotter<'_> {
    pub fn distributions(&self, rows: &[Row], chart: &mut Chart) {
        let plot = self.plot;
        let terms =
            [plot.x.iter().chain(&plot.y).next().cloned().unwrap_or_else(|| Term::of("cpu_time"))];
        let (mut axis, factor) =
            self.axis(&terms, plot.log[usize::from(plot.kind == PlotKind::Cactus)]);
        let compared =
            (plot.kind == PlotKind::Profile).then(|| rows.iter().map(|row| row.index).collect());
        let valuer = Valuer { term: &terms[0], factor, compared };
        let shown: Vec<f64> = valuer
            .sorted(rows)
            .into_iter()
            .map(|it| it.0)
            .filter(|&value| axis.can_show(value))
            .collect();
        // A few slow runs would press all the others flat.
        axis.log |= plot.kind == PlotKind::Cactus
            && matches!(shown[..], [low, .., high] if low > 0.0 && high > 100.0 * shown[shown.len() / 2]);
        let edges = bin_edges(&shown, plot.bins, axis.log);

        let all = self.series(rows, &terms, chart);
        let count = all.len() as f64;
        for (at, (mut series, rows, _)) in all.into_iter().enumerate() {
            let values = valuer.sorted(&rows);
            match plot.kind {
                PlotKind::Cactus => cactus(&values, &mut series),
                // Several series stand side by side within a bin.
                PlotKind::Histogram => histogram(
                    &values,
                    &edges,
                    [0.04, 0.96].map(|share| (at as f64 + share) / count),
                    &axis,
                    &mut series,
                ),
                // A run that was tried and not solved counts, and keeps the curve below 1.
                _ => staircase(
                    &values,
                    rows.iter().filter(|row| row.was_tried()).count(),
                    shown.last().copied(),
                    &mut series,
                ),
            }
            chart.series.push(series);
        }
        chart.axes = match plot.kind {
            PlotKind::Cactus => [Axis::new("runs solved", plot.log[0]), axis],
            PlotKind::Histogram => [axis, Axis::new("runs", plot.log[1])],
            PlotKind::Cdf => [axis, Axis::new("share of runs", plot.log[1])],
            _ => {
                let title = format!(
                    "{}, as a multiple of the best",
                    crate::number::name(&terms[0], self.sheet)
                );
                [Axis::new(title, true), Axis::new("share of runs", false)]
            }
        };
    }
}

fn cactus(values: &[Valued], series: &mut Series) {
    const MARKED: usize = 30;
    for (solved, &(cost, index)) in (1..).zip(values) {
        series.line.push((f64::from(solved), cost));
        series.data.push(Datum::point((f64::from(solved), cost), vec![index]));
    }
    if values.len() <= MARKED {
        series.marks.clone_from(&series.line);
    }
}

/// Each bar takes up this `part` of its bin's width.
fn histogram(values: &[Valued], edges: &[f64], part: [f64; 2], axis: &Axis, series: &mut Series) {
    for &[from, to] in edges.array_windows() {
        let inside = &values
            [values.partition_point(|it| it.0 < from)..values.partition_point(|it| it.0 < to)];
        if inside.is_empty() {
            continue;
        }
        let [left, right, middle] = [part[0], part[1], 0.5].map(|share| {
            if axis.log { from * (to / from).powf(share) } else { from + (to - from) * share }
        });
        let area = [(left, 0.0), (right, inside.len() as f64)];
        series.blocks.push(area);
        series.data.push(Datum {
            area,
            at: (middle, inside.len() as f64),
            more: vec![("from", from), ("to", to)],
            runs: indexes(inside),
        });
    }
    // Values off the axis go in as marks, for `settle` to count and drop.
    series.marks = values.iter().filter(|it| !axis.can_show(it.0)).map(|it| (it.0, 1.0)).collect();
}

/// The staircase of sorted values, out of `total`, drawn on to `end`.
fn staircase(values: &[Valued], total: usize, end: Option<f64>, series: &mut Series) {
    let mut share = 0.0;
    let mut below = 0;
    for equal in values.chunk_by(|a, b| a.0 == b.0).filter(|equal| equal[0].0 < f64::INFINITY) {
        series.line.push((equal[0].0, share));
        below += equal.len();
        share = below as f64 / total as f64;
        series.line.push((equal[0].0, share));
        series.data.push(Datum::point((equal[0].0, share), indexes(equal)));
    }
    series.line.extend(end.filter(|_| below > 0).map(|end| (end, share)));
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
