//! What is drawn beside the data: overlays, fits, the diagonal and reference lines.

use tempolab_core::catalog::Xy;
use tempolab_spec::{
    Fit, Plot, Term,
    analysis::split,
    results::{Row, statistics},
};

use super::{
    Axis, Chart, Look, Series, Tally,
    plotter::{MOST_SERIES, Plotter},
    shapes::Shapes,
};
use crate::number;

impl Plotter<'_> {
    /// A dashed line for each overlay, and for each group in which it takes another course.
    /// `course` is given the factor of the overlay's unit.
    pub fn overlays(
        &self,
        rows: &[Row],
        chart: &mut Chart,
        course: impl Fn(&[Row], &Term, f64) -> Vec<Xy>,
    ) {
        for (number, term) in self.plot.overlays.iter().enumerate() {
            // A bound such as `2 * cpu_time` has no unit of its own, and is in that of y.
            let of_y: Vec<f64> = self.plot.y.iter().map(|y| self.factor(y)).collect();
            let factor = match of_y[..] {
                [first, ..] if term.unit.is_none() && of_y.iter().all(|&it| it == first) => first,
                _ => self.factor(term),
            };
            let mut lines: Vec<Vec<Xy>> = Vec::new();
            for group in split(rows, &self.by).iter().take(MOST_SERIES) {
                let line = course(&group.rows, term, factor);
                if !lines.contains(&line) {
                    lines.push(line);
                }
            }
            for (at, line) in lines.into_iter().enumerate() {
                let label = if at == 0 { term.title().to_owned() } else { String::new() };
                let series = Series { label, look: Look::guide(number), ..Series::default() };
                chart.series.push(series.with_line(line, Tally::default()));
            }
        }
    }

    /// Adds a series, with its fit if one is asked for.
    pub fn add_with_fit(&self, mut series: Series, chart: &mut Chart) {
        let data = if series.line.is_empty() { &series.marks } else { &series.line };
        if let Some(fitted) = self.plot.fit.and_then(|fit| Fitted::of(fit, data)) {
            let line = self.sampled(
                data.iter().map(|point| point.0).filter(|&x| chart.axes[0].can_place(x)),
                |x| fitted.at(x),
            );
            let look = Look { dash: 2, width: 1.2, ..series.look };
            chart.series.push(Series { look, line, is_guide: true, ..Series::default() });
            let result = fitted.in_words();
            series.label = if series.label.is_empty() {
                result
            } else {
                format!("{} ({result})", series.label)
            };
        }
        chart.series.push(series);
    }

    pub fn add_diagonal(&self, chart: &mut Chart) {
        let points = chart.series.iter().flat_map(|series| series.marks.iter().chain(&series.line));
        let values = points
            .flat_map(|&(x, y)| [x, y])
            .filter(|&value| chart.axes.iter().all(|axis| axis.can_place(value)));
        let line = self.sampled(values, |x| x);
        for axis in &mut chart.axes {
            axis.included.extend(line.first().into_iter().chain(line.last()).map(|end| end.0));
        }
        let label = "y = x".to_owned();
        let diagonal =
            Series { label, look: Look::guide(0), line, is_guide: true, ..Series::default() };
        chart.series.insert(0, diagonal);
    }

    /// A function at points that are evenly spaced on the x axis, from the least of `xs` to the greatest.
    fn sampled(&self, xs: impl Iterator<Item = f64>, function: impl Fn(f64) -> f64) -> Vec<Xy> {
        const STEPS: u32 = 24;
        let Some((from, to)) = xs.map(|x| (x, x)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        else {
            return Vec::new();
        };
        let shares = (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
        let xs = shares.map(|share| Axis::new("", self.plot.log[0]).between((from, to), share));
        xs.map(|x| (x, function(x))).filter(|(_, y)| !y.is_nan()).collect()
    }
}

/// Draws a plot's reference lines across a chart whose axes are settled.
pub(super) fn add_reference_lines(plot: &Plot, chart: &mut Chart) {
    let [(left, right), (bottom, top)] = chart.axes.each_ref().map(|axis| axis.range);
    let upright = plot.lines[0].iter().map(|it| (it, vec![(it.value, bottom), (it.value, top)]));
    let level = plot.lines[1].iter().map(|it| (it, vec![(left, it.value), (right, it.value)]));
    for (number, (reference, line)) in (plot.overlays.len()..).zip(upright.chain(level)) {
        let look = Look { width: 1.0, ..Look::guide(number) };
        let label = reference.label.clone();
        let mut series = Series { label, look, line, is_guide: true, ..Series::default() };
        series.shapes = Shapes::of(&series, chart.window());
        chart.series.push(series);
    }
}

/// A least-squares line on the scales that make its kind of fit straight.
struct Fitted {
    fit: Fit,
    intercept: f64,
    slope: f64,
}

impl Fitted {
    fn of(fit: Fit, data: &[Xy]) -> Option<Self> {
        let straightened = data.iter().map(|&(x, y)| match fit {
            Fit::Linear => (x, y),
            Fit::Power => (x.ln(), y.ln()),
            Fit::Exponential => (x, y.ln()),
        });
        let points: Vec<_> = straightened.filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        statistics::line(&points).map(|(intercept, slope)| Self { fit, intercept, slope })
    }

    fn at(&self, x: f64) -> f64 {
        match self.fit {
            Fit::Linear => self.intercept + self.slope * x,
            Fit::Power => (self.intercept + self.slope * x.ln()).exp(),
            Fit::Exponential => (self.intercept + self.slope * x).exp(),
        }
    }

    fn in_words(&self) -> String {
        let (name, value) = match self.fit {
            Fit::Linear => ("slope", self.slope),
            Fit::Power => ("exponent", self.slope),
            Fit::Exponential => ("base", self.slope.exp()),
        };
        format!("fitted {name} {}", number::real(value, 3))
    }
}
