//! Plots of y against x: lines, bars and scatter, with their overlays and fits.

use super::{
    Chart, Look, Series,
    plots::{MOST_SERIES, Plotter},
};
use crate::{
    analysis::{Group, distinguishing, split},
    catalog::Point,
    report::{
        number,
        table::{Estimate, Interval},
    },
    results::{Row, statistics},
    spec::{Fit, PlotKind, Term},
};

impl Plotter<'_> {
    /// Lines and bars: for each value of x, the estimate of y.
    pub fn estimates(&self, rows: &[Row], chart: &mut Chart) {
        const MARKED: usize = 30;
        let (plot, bars) = (self.plot, self.plot.kind == PlotKind::Bar);
        let (x_axis, place) = self.places(rows, plot.x.as_ref(), plot.log[0], !bars);
        let (y_axis, factor) = self.axis(&plot.y, plot.log[1]);
        chart.axes = [x_axis, y_axis];
        // An x that aggregates is one value for each point of the sweep.
        let mut points_by: Vec<Term> = plot.x.iter().cloned().collect();
        if plot.x.as_ref().is_some_and(|x| x.expr.aggregates()) {
            points_by =
                distinguishing(rows).into_iter().filter(|term| term.text != "repeat").collect();
        }
        let estimates = |rows: &[Row], y: &Term| {
            let point = |group: &Group| {
                Some((place(group)?, Estimate::of(group, y, factor), group.unsolved()))
            };
            let mut points: Vec<_> = split(rows, &points_by).iter().filter_map(point).collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            points
        };

        let all = self.series(rows, &plot.y, chart);
        let mut has_shares = false;
        let width = 0.8 / all.len() as f64;
        for (at, (mut series, rows, y)) in all.into_iter().enumerate() {
            for (x, estimate, unsolved) in estimates(&rows, y) {
                let x = if bars { x - 0.4 + (at as f64 + 0.5) * width } else { x };
                series.unsolved.extend((unsolved > 0).then_some(x));
                let Some((y, interval)) =
                    estimate.and_then(|it| Some((it.value.number()?, it.interval)))
                else {
                    continue;
                };
                has_shares |= matches!(interval, Some(Interval::Share(..)));
                let (low, high) = interval.map_or((y, y), |interval| interval.ends(y, plot.log[1]));
                series.band.push((x, low, high));
                match bars {
                    true => series.blocks.push([(x - width * 0.45, 0.0), (x + width * 0.45, y)]),
                    false => series.line.push((x, y)),
                }
            }
            series.marks.extend(series.line.iter().filter(|_| series.line.len() <= MARKED));
            if series.band.iter().all(|(_, low, high)| low == high) {
                series.band.clear();
            }
            self.add(series, chart);
        }
        if chart.series.iter().any(|series| !series.band.is_empty()) {
            chart.notes.push(format!(
                "{} are {}.",
                if bars { "Whiskers" } else { "Bands" },
                if has_shares {
                    "Wilson's 95% intervals of the share"
                } else {
                    "95% confidence intervals of the mean"
                }
            ));
        }
        self.overlays(rows, chart, |rows, term| {
            let points = estimates(rows, term)
                .into_iter()
                .filter_map(|(x, estimate, _)| Some((x, estimate?.value.number()?)));
            points
                .flat_map(
                    |(x, y)| if bars { vec![(x - 0.45, y), (x + 0.45, y)] } else { vec![(x, y)] },
                )
                .collect()
        });
    }

    /// A dashed line for each overlay, and for each group in which it takes another course.
    pub fn overlays(
        &self,
        rows: &[Row],
        chart: &mut Chart,
        course: impl Fn(&[Row], &Term) -> Vec<Point>,
    ) {
        for (number, term) in self.plot.overlays.iter().enumerate() {
            let mut lines: Vec<Vec<Point>> = Vec::new();
            for line in split(rows, &self.by)
                .iter()
                .take(MOST_SERIES)
                .map(|group| course(&group.rows, term))
            {
                if !lines.contains(&line) {
                    lines.push(line);
                }
            }
            for (at, line) in lines.into_iter().enumerate() {
                let label = if at == 0 { term.title().to_owned() } else { String::new() };
                let marks = if line.len() == 1 { line.clone() } else { Vec::new() };
                chart.series.push(Series {
                    label,
                    look: Look::guide(number),
                    line,
                    marks,
                    ..Series::default()
                });
            }
        }
    }

    /// Adds a series, with its fit if one is asked for.
    fn add(&self, mut series: Series, chart: &mut Chart) {
        let data = if series.line.is_empty() { &series.marks } else { &series.line };
        let fitted = self.plot.fit.and_then(|fit| {
            let scale = |value: f64, log: bool| if log { value.ln() } else { value };
            let logs = [fit == Fit::Power, fit != Fit::Linear];
            let points = data.iter().map(|&(x, y)| (scale(x, logs[0]), scale(y, logs[1])));
            let (a, b) = statistics::line(
                &points.filter(|(x, y)| x.is_finite() && y.is_finite()).collect::<Vec<_>>(),
            )?;
            let ends = [f64::min, f64::max].map(|pick| {
                data.iter()
                    .map(|it| it.0)
                    .filter(|&x| chart.axes[0].can_show(x))
                    .reduce(pick)
                    .unwrap_or(f64::NAN)
            });
            let line = self.sampled(ends, |x| {
                let y = a + b * scale(x, logs[0]);
                if logs[1] { y.exp() } else { y }
            });
            let (name, value) = match fit {
                Fit::Linear => ("slope", b),
                Fit::Power => ("exponent", b),
                Fit::Exponential => ("base", b.exp()),
            };
            Some((line, format!("fitted {name} {}", number::real(value, 3))))
        });
        if let Some((line, result)) = fitted {
            series.label = if series.label.is_empty() {
                result
            } else {
                format!("{} ({result})", series.label)
            };
            let look = Look { dash: 2, width: 1.2, ..series.look };
            chart.series.push(Series { look, line, is_guide: true, ..Series::default() });
        }
        chart.series.push(series);
    }

    /// A function at points that are evenly spaced on the x axis.
    pub fn sampled(&self, [from, to]: [f64; 2], function: impl Fn(f64) -> f64) -> Vec<Point> {
        let at = |share: f64| {
            if self.plot.log[0] {
                from * (to / from).powf(share)
            } else {
                from + (to - from) * share
            }
        };
        (0..=24)
            .map(|step| at(f64::from(step) / 24.0))
            .map(|x| (x, function(x)))
            .filter(|(x, _)| x.is_finite())
            .collect()
    }

    pub fn scatter(&self, rows: &[Row], chart: &mut Chart) {
        let (x_axis, place) = self.places(rows, self.plot.x.as_ref(), self.plot.log[0], true);
        let (y_axis, factor) = self.axis(&self.plot.y, self.plot.log[1]);
        chart.axes = [x_axis, y_axis];
        let aggregates = self.plot.x.iter().chain(&self.plot.y).any(|term| term.expr.aggregates());
        let sweep: Vec<_> = if aggregates {
            distinguishing(rows).into_iter().filter(|term| term.text != "repeat").collect()
        } else {
            Vec::new()
        };
        let units = |rows: &[Row<'_>], visit: &mut dyn FnMut(&Group)| match aggregates {
            true => split(rows, &sweep).iter().for_each(visit),
            false => rows.iter().for_each(|&row| visit(&Group::new(vec![row]))),
        };
        let points = |rows: &[Row], y: &Term| {
            let mut points = Vec::new();
            units(rows, &mut |unit| {
                let is_solved = unit.rows.iter().any(|row| row.is_solved());
                points.extend(
                    place(unit)
                        .zip(Estimate::of(unit, y, factor).and_then(|it| it.value.number()))
                        .filter(|_| is_solved),
                );
            });
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            points
        };
        for (mut series, rows, y) in self.series(rows, &self.plot.y, chart) {
            series.marks = points(&rows, y);
            // With no line to dash, the marker tells a solver's groups apart.
            series.look.marker += series.look.dash;
            units(&rows, &mut |unit| {
                series.unsolved.extend(place(unit).filter(|_| unit.unsolved() > 0))
            });
            self.add(series, chart);
        }
        self.overlays(rows, chart, points);
    }
}
