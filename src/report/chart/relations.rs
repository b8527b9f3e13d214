//! Plots of y against x: lines, bars and scatter.

use tempolab_spec::{
    PlotKind, Term,
    analysis::{Group, distinguishing, split},
    results::Row,
};

use super::{Chart, Datum, Series, plotter::Plotter};
use crate::table::{Estimate, Interval};

/// What the runs at one x give for y.
struct Sample {
    x: f64,
    estimate: Option<(f64, Option<Interval>)>,
    has_unsolved: bool,
    has_several_rows: bool,
    runs: Vec<usize>,
}

/// Turns rows into samples.
struct Sampler<'a> {
    place: &'a dyn Fn(&Group) -> Option<f64>,
    factor: f64,
    /// What makes a sample. Without it, each run is one.
    by: Option<Vec<Term>>,
}

impl Sampler<'_> {
    /// In the order of x.
    fn samples(&self, rows: &[Row], y: &Term) -> Vec<Sample> {
        let mut samples: Vec<_> = match &self.by {
            Some(by) => split(rows, by).iter().filter_map(|group| self.sample(group, y)).collect(),
            None => rows.iter().filter_map(|&row| self.sample(&Group::new(vec![row]), y)).collect(),
        };
        samples.sort_by(|a, b| a.x.total_cmp(&b.x));
        samples
    }

    fn sample(&self, group: &Group, y: &Term) -> Option<Sample> {
        let estimate = Estimate::of(group, y, self.factor)
            .filter(|_| self.by.is_some() || group.rows[0].is_solved());
        Some(Sample {
            x: (self.place)(group)?,
            estimate: estimate.and_then(|it| Some((it.value.number()?, it.interval))),
            has_unsolved: group.unsolved() > 0,
            has_several_rows: group.rows.len() > 1,
            runs: group.indexes(),
        })
    }

    fn points(&self, rows: &[Row], y: &Term) -> Vec<(f64, f64)> {
        self.samples(rows, y)
            .iter()
            .filter_map(|sample| Some((sample.x, sample.estimate?.0)))
            .collect()
    }
}

/// What tells the points of a sweep apart, over which a term may aggregate.
fn sweep(rows: &[Row]) -> Vec<Term> {
    distinguishing(rows).into_iter().filter(|term| !term.is_repetition()).collect()
}

impl Plotter<'_> {
    /// Lines and bars: for each value of x, the estimate of y.
    pub fn estimates(&self, rows: &[Row], chart: &mut Chart) {
        let plot = self.plot;
        let bars = plot.kind == PlotKind::Bar;
        let (x_axis, place) = self.places(rows, plot.x.as_ref(), plot.log[0], !bars);
        let (y_axis, factor) = self.axis(&plot.y, plot.log[1]);
        chart.axes = [x_axis, y_axis];
        let by = if plot.x.as_ref().is_some_and(|x| x.expr.aggregates()) {
            sweep(rows)
        } else {
            plot.x.iter().cloned().collect()
        };
        let sampler = Sampler { place: &place, factor, by: Some(by) };

        let all = self.series(rows, &plot.y, chart);
        let width = 0.8 / all.len() as f64;
        let mut intervals = Vec::new();
        let mut has_groups = false;
        for (at, (mut series, rows, y)) in all.into_iter().enumerate() {
            let samples = sampler.samples(&rows, y);
            intervals.extend(samples.iter().filter_map(|sample| sample.estimate?.1));
            has_groups |= samples.iter().any(|it| it.has_several_rows && it.estimate.is_some());
            let bar = bars.then_some(Bar {
                shift: (at as f64 + 0.5) * width - 0.4,
                half_width: 0.45 * width,
            });
            self.fill(&mut series, samples, bar);
            self.add_with_fit(series, chart);
        }
        let has_shares = intervals.iter().any(|interval| matches!(interval, Interval::Share(..)));
        if !intervals.is_empty() {
            let meaning = if has_shares {
                "95% confidence intervals of the share"
            } else {
                "95% confidence intervals of the mean"
            };
            chart.notes.push(format!("{} are {meaning}.", if bars { "Whiskers" } else { "Bands" }));
        }
        chart.aggregate = self
            .aggregate(&plot.y, has_groups.then_some(if has_shares { "share" } else { "mean" }));

        self.overlays(rows, chart, |rows, term| {
            let points = sampler.points(rows, term);
            if bars {
                points.iter().flat_map(|&(x, y)| [(x - 0.45, y), (x + 0.45, y)]).collect()
            } else {
                points
            }
        });
    }

    fn fill(&self, series: &mut Series, samples: Vec<Sample>, bar: Option<Bar>) {
        const MARKED: usize = 30;
        for Sample { x: own_x, estimate, has_unsolved, runs, .. } in samples {
            let x = own_x + bar.map_or(0.0, |bar| bar.shift);
            series.unsolved.extend(has_unsolved.then_some(x));
            let Some((y, interval)) = estimate else {
                series.gaps.push(x);
                continue;
            };
            let mut datum = Datum::point((own_x, y), runs);
            let (low, high) =
                interval.map_or((y, y), |interval| interval.ends(y, self.plot.log[1]));
            series.band.push((x, low, high));
            datum.more.extend(interval.into_iter().flat_map(|_| [("low", low), ("high", high)]));
            match bar {
                Some(Bar { half_width, .. }) => {
                    datum.area = [(x - half_width, 0.0), (x + half_width, y)];
                    series.blocks.push(datum.area);
                }
                None => series.line.push((x, y)),
            }
            series.data.push(datum);
        }
        if series.line.len() <= MARKED || !series.gaps.is_empty() {
            series.marks.clone_from(&series.line);
        }
        if series.band.iter().all(|(_, low, high)| low == high) {
            series.band.clear();
        }
    }

    pub fn scatter(&self, rows: &[Row], chart: &mut Chart) {
        let (x_axis, place) = self.places(rows, self.plot.x.as_ref(), self.plot.log[0], true);
        let (y_axis, factor) = self.axis(&self.plot.y, self.plot.log[1]);
        chart.axes = [x_axis, y_axis];
        let aggregates = self.plot.x.iter().chain(&self.plot.y).any(|term| term.expr.aggregates());
        chart.aggregate = self.aggregate(&self.plot.y, aggregates.then_some("mean"));
        let sampler = Sampler { place: &place, factor, by: aggregates.then(|| sweep(rows)) };
        for (mut series, rows, y) in self.series(rows, &self.plot.y, chart) {
            // With no line to dash, the marker tells a solver's groups apart.
            series.look.marker += series.look.dash;
            for Sample { x, estimate, has_unsolved, runs, .. } in sampler.samples(&rows, y) {
                series.unsolved.extend(has_unsolved.then_some(x));
                if let Some((y, _)) = estimate {
                    series.marks.push((x, y));
                    series.data.push(Datum::point((x, y), runs));
                }
            }
            self.add_with_fit(series, chart);
        }
        self.overlays(rows, chart, |rows, term| sampler.points(rows, term));
    }
}

/// Where a series' bars stand within their categories.
#[derive(Clone, Copy)]
struct Bar {
    shift: f64,
    half_width: f64,
}
