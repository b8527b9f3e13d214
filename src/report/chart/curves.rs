//! Plots that join the lines of each run's table in their order, one by one or averaged over a group.

use std::rc::Rc;

use tempolab_core::{
    catalog::Xy,
    expr::{self, Evaluated},
};
use tempolab_spec::{
    Term,
    analysis::{Group, runs_of},
    results::{Row, statistics},
};

use super::{Chart, Datum, Series, Tally, plotter::Plotter};
use crate::table::Estimate;

/// At how many places an average is taken, at most.
const MOST_PLACES: usize = 400;

impl Plotter<'_> {
    pub fn curves(&self, rows: &[Row], chart: &mut Chart) {
        let (Some(x), Some(y)) = (&self.plot.x, self.plot.y.first()) else { return };
        chart.axes = [self.axis(std::slice::from_ref(x), 0), self.axis(&self.plot.y, 1)];
        let x = (x, self.factor(x));
        for (mut series, rows, y) in self.series(rows, &self.plot.y, chart) {
            let terms = [x, (y, self.factor(y))];
            let mut curves = curves(&rows, terms);
            let tally = Tally::by(&rows, |row| point(row, terms).map(drop));
            let counted = Tally::of_runs(tally.counted.clone());
            if self.plot.average {
                chart.aggregate = chart.aggregate.or((curves.len() > 1).then_some("mean"));
                average(&curves, counted, &mut series);
            } else {
                series = series.with_line(curves.pop().unwrap_or_default(), counted);
            }
            series.add_missing(tally);
            chart.series.push(series);
        }
        if chart.series.iter().any(|series| !series.band.is_empty()) {
            chart.notes.push(
                "Lines are means over the runs, and bands their 95% confidence intervals."
                    .to_owned(),
            );
        }
        // An overlay is a level, such as a bound, across the curves.
        self.overlays(rows, chart, |rows, term, factor| {
            let level = Estimate::of(&Group::new(runs_of(rows)), term, factor);
            let level = level.and_then(|estimate| estimate.number());
            let line = curves(rows, [x, (y, 1.0)]).into_iter().next().unwrap_or_default();
            line.iter().filter_map(|&(x, _)| Some((x, level?))).collect()
        });
    }
}

/// The terms of x and y, each with the factor of its unit.
type Coordinates<'t> = [(&'t Term, f64); 2];

fn point(row: Row, terms: Coordinates) -> Evaluated<Xy> {
    let [x, y] = terms.map(|(term, factor)| -> Evaluated<f64> {
        Ok(expr::number(&row.evaluate(&term.expr)?)? * factor)
    });
    Ok((x?, y?))
}

/// That of each run which has any points.
fn curves(rows: &[Row], terms: Coordinates) -> Vec<Vec<Xy>> {
    let curve = |lines: &[Row]| lines.iter().filter_map(|&row| point(row, terms).ok()).collect();
    let mut curves: Vec<Vec<Xy>> = rows.chunk_by(|a, b| a.index == b.index).map(curve).collect();
    curves.retain(|curve| !curve.is_empty());
    curves
}

/// The mean of some curves, at places where any of them has a point.
fn average(curves: &[Vec<Xy>], runs: Tally, series: &mut Series) {
    let runs = Rc::new(runs);
    let mut places: Vec<f64> =
        curves.iter().flat_map(|curve| curve.iter().map(|&(x, _)| x)).collect();
    places.sort_by(f64::total_cmp);
    places.dedup();
    if places.len() > MOST_PLACES {
        places = (0..MOST_PLACES)
            .map(|at| places[at * (places.len() - 1) / (MOST_PLACES - 1)])
            .collect();
    }
    let mut sorted: Vec<Vec<Xy>> = curves.to_vec();
    sorted.iter_mut().for_each(|curve| curve.sort_by(|a, b| a.0.total_cmp(&b.0)));
    for x in places {
        let values: Vec<f64> = sorted.iter().map(|curve| value_at(curve, x)).collect();
        let Some(mean) = statistics::mean(&values).filter(|mean| !mean.is_nan()) else {
            series.gaps.push(x);
            continue;
        };
        series.line.push((x, mean));
        let mut datum = Datum::point((x, mean), runs.clone());
        if let Some(half) = statistics::interval(&values).filter(|half| half.is_finite()) {
            datum = datum.with_interval((mean - half, mean + half));
        }
        if !mean.is_finite() {
            series.band_gaps.push(x);
        } else if curves.len() > 1 {
            let (low, high) = datum.span.unwrap_or((mean, mean));
            series.band.push((x, low, high));
        }
        series.data.push(datum);
    }
}

/// A curve is straight between its points, as it is drawn, and level before its first and after its last.
fn value_at(curve: &[Xy], x: f64) -> f64 {
    let after = curve.partition_point(|point| point.0 <= x);
    match (curve[..after].last(), curve.get(after)) {
        (Some(&(x0, y0)), _) if x0 == x => y0,
        (Some(&(x0, y0)), Some(&(x1, y1))) => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
        (Some(&(_, y)), None) | (None, Some(&(_, y))) => y,
        (None, None) => f64::NAN,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_that_has_ended_still_counts_in_the_mean() {
        let mut series = Series::default();
        average(
            &[vec![(0.0, 0.0), (1.0, 4.0)], vec![(0.0, 0.0), (2.0, 2.0)]],
            Tally::default(),
            &mut series,
        );
        assert_eq!(series.line, [(0.0, 0.0), (1.0, 2.5), (2.0, 3.0)]);
        assert_eq!(series.band[0], (0.0, 0.0, 0.0));
        assert!((series.band[2].2 - (3.0 + 12.706)).abs() < 1e-3);
    }
}
