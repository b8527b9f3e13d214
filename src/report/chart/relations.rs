//! Plots of y against x: lines, bars and scatter.

use tempolab_core::catalog::Xy;
use tempolab_spec::{
    PlotKind, Term,
    analysis::{Group, distinguishing, split},
    results::Row,
};

use super::{Axis, Chart, Datum, Series, Tally, plotter::Plotter};
use crate::table::{Estimate, Interval};

/// What some runs give for x and y.
struct Sample {
    x: Option<f64>,
    y: Option<f64>,
    interval: Option<Interval>,
    has_several_rows: bool,
    tally: Tally,
}

/// Turns rows into samples.
struct Sampler<'a> {
    x: Option<&'a Term>,
    place: &'a dyn Fn(&Group) -> Option<f64>,
    /// What makes a sample. Without it, each run is one.
    by: Option<Vec<Term>>,
}

impl Sampler<'_> {
    /// In the order of x. `factor` brings y into its unit.
    fn samples(&self, rows: &[Row], y: &Term, factor: f64) -> Vec<Sample> {
        let sample = |group: Group| self.sample(&group, y, factor);
        let mut samples: Vec<_> = match &self.by {
            Some(by) => split(rows, by).into_iter().map(sample).collect(),
            None => rows.iter().map(|&row| sample(Group::new(vec![row]))).collect(),
        };
        let key = |sample: &Sample| sample.x.unwrap_or(f64::INFINITY);
        samples.sort_by(|a, b| key(a).total_cmp(&key(b)));
        samples
    }

    fn sample(&self, group: &Group, y: &Term, factor: f64) -> Sample {
        let x = (self.place)(group).filter(|x| !x.is_nan());
        // An x that is known of the whole group asks nothing of its runs.
        let needed_x = self.x.filter(|term| x.is_none() || term.expr.aggregates());
        let terms: Vec<&Term> = needed_x.into_iter().chain([y]).collect();
        let mut tally = Tally::of(&group.rows, &terms);
        let mut estimate = Estimate::of(group, y, factor);
        if x.is_some() && tally.counted.is_empty() && !y.expr.aggregates() {
            match self.by {
                // It is a parameter or a size, which is known without an answer.
                Some(_) if estimate.is_some() => tally = Tally::of_runs(group.indexes()),
                _ => estimate = None,
            }
        }
        let y = estimate.as_ref().and_then(Estimate::number);
        Sample {
            x,
            y,
            interval: estimate.and_then(|estimate| estimate.interval).filter(|_| x.is_some()),
            has_several_rows: group.rows.len() > 1,
            tally: if x.is_some() && y.is_some() { tally } else { tally.without_value() },
        }
    }

    fn points(&self, rows: &[Row], y: &Term, factor: f64) -> Vec<Xy> {
        self.samples(rows, y, factor).iter().filter_map(|sample| sample.x.zip(sample.y)).collect()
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
        let (x_axis, place) = self.places(rows, plot.x.as_ref(), 0, !bars);
        chart.axes = [x_axis, self.axis(&plot.y, 1)];
        let by = if plot.x.as_ref().is_some_and(|x| x.expr.aggregates()) {
            sweep(rows)
        } else {
            plot.x.iter().cloned().collect()
        };
        let sampler = Sampler { x: plot.x.as_ref(), place: &place, by: Some(by) };

        let all = self.series(rows, &plot.y, chart);
        let width = 0.8 / all.len() as f64;
        let mut intervals = Vec::new();
        let mut has_groups = false;
        for (at, (mut series, rows, y)) in all.into_iter().enumerate() {
            let samples = sampler.samples(&rows, y, self.factor(y));
            intervals.extend(samples.iter().filter_map(|sample| sample.interval));
            has_groups |= samples.iter().any(|it| it.has_several_rows && it.y.is_some());
            let bar = bars.then_some(Bar {
                shift: (at as f64 + 0.5) * width - 0.4,
                half_width: 0.45 * width,
            });
            fill(&mut series, samples, bar, &chart.axes);
            self.add_with_fit(series, chart);
        }
        let has_shares = intervals.iter().any(|interval| matches!(interval, Interval::Share(..)));
        let meaning = if has_shares { "share" } else { "mean" };
        if !intervals.is_empty() {
            let marks = if bars { "Whiskers" } else { "Bands" };
            chart.notes.push(format!("{marks} are 95% confidence intervals of the {meaning}."));
        }
        chart.aggregate = self.aggregate(&plot.y, has_groups.then_some(meaning));

        self.overlays(rows, chart, |rows, term, factor| {
            let points = sampler.points(rows, term, factor);
            if bars {
                points.iter().flat_map(|&(x, y)| [(x - 0.45, y), (x + 0.45, y)]).collect()
            } else {
                points
            }
        });
    }

    pub fn scatter(&self, rows: &[Row], chart: &mut Chart) {
        let plot = self.plot;
        let (x_axis, place) = self.places(rows, plot.x.as_ref(), 0, true);
        chart.axes = [x_axis, self.axis(&plot.y, 1)];
        let aggregates = plot.x.iter().chain(&plot.y).any(|term| term.expr.aggregates());
        chart.aggregate = self.aggregate(&plot.y, aggregates.then_some("mean"));
        let by = aggregates.then(|| sweep(rows));
        let sampler = Sampler { x: plot.x.as_ref(), place: &place, by };
        for (mut series, rows, y) in self.series(rows, &plot.y, chart) {
            // With no line to dash, the marker tells a solver's groups apart.
            series.look.marker += series.look.dash;
            for Sample { x, y, tally, .. } in sampler.samples(&rows, y, self.factor(y)) {
                series.marks.extend(x.zip(y));
                series.data.push(Datum::new([x, y], tally));
            }
            self.add_with_fit(series, chart);
        }
        self.overlays(rows, chart, |rows, term, factor| sampler.points(rows, term, factor));
    }
}

/// Where a series' bars stand within their categories.
#[derive(Clone, Copy)]
struct Bar {
    shift: f64,
    half_width: f64,
}

fn fill(series: &mut Series, samples: Vec<Sample>, bar: Option<Bar>, [across, up]: &[Axis; 2]) {
    const MARKED: usize = 30;
    let shift = bar.map_or(0.0, |bar| bar.shift);
    for Sample { x, y, interval, tally, .. } in samples {
        let mut datum = Datum { shift, ..Datum::new([x, y], tally) };
        let Some((x, y)) = datum.position() else {
            series.gaps.extend(x.map(|x| x + shift));
            series.data.push(datum);
            continue;
        };
        if let Some(interval) = interval {
            datum = datum.with_interval(interval.ends(y));
        }
        let (low, high) = datum.span.unwrap_or((y, y));
        let is_single = datum.span.is_none() && datum.tally.counted.len() == 1;
        if across.can_place(x) && up.can_place(y) && !is_single {
            series.band.push((x, low, high));
        } else {
            series.band_gaps.push(x);
            series.rules.extend(datum.span.map(|_| [(x, low), (x, high)]));
        }
        if let Some(Bar { half_width, .. }) = bar {
            datum.area = Some([(x - half_width, 0.0), (x + half_width, y)]);
            series.blocks.extend(datum.area);
        } else {
            series.line.push((x, y));
        }
        series.data.push(datum);
    }
    if series.line.len() <= MARKED {
        series.marks.clone_from(&series.line);
    }
    if series.band.iter().all(|(_, low, high)| low == high) {
        series.band.clear();
    }
}
