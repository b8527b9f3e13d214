//! Plots that join the lines of each run's table in their order, one by one or averaged over a group.

use tempolab_core::catalog::Xy;
use tempolab_spec::{
    Term,
    analysis::{Group, runs_of},
    results::{Row, statistics},
};

use super::{Chart, Datum, Series, plotter::Plotter};
use crate::table::Estimate;

/// At how many places an average is taken, at most.
const MOST_PLACES: usize = 400;

impl Plotter<'_> {
    pub fn curves(&self, rows: &[Row], chart: &mut Chart) {
        let (Some(x), Some(y)) = (&self.plot.x, self.plot.y.first()) else { return };
        let (x_axis, x_factor) = self.axis(std::slice::from_ref(x), self.plot.log[0]);
        let (y_axis, y_factor) = self.axis(&self.plot.y, self.plot.log[1]);
        chart.axes = [x_axis, y_axis];
        let point = |row: &Row, y: &Term| {
            Some((row.eval(x)?.number()? * x_factor, row.eval(y)?.number()? * y_factor))
        };
        let curves = |rows: &[Row], y: &Term| -> Vec<Vec<Xy>> {
            let runs = rows.chunk_by(|a, b| a.index == b.index);
            runs.map(|lines| lines.iter().filter_map(|row| point(row, y)).collect()).collect()
        };
        let rows: Vec<Row> = rows.iter().copied().filter(|row| point(row, y).is_some()).collect();
        for (mut series, rows, y) in self.series(&rows, &self.plot.y, chart) {
            let curves = curves(&rows, y);
            if self.plot.average {
                average(&curves, &mut series);
            } else {
                series.line = curves[0].clone();
            }
            chart.aggregate =
                chart.aggregate.or((self.plot.average && curves.len() > 1).then_some("mean"));
            if series.line.len() == 1 {
                series.marks = series.line.clone();
            }
            chart.series.push(series);
        }
        if chart.series.iter().any(|series| !series.band.is_empty()) {
            chart.notes.push(
                "Lines are means over the runs, and bands their 95% confidence intervals."
                    .to_owned(),
            );
        }
        // An overlay is a level, such as a bound, across the curves.
        self.overlays(&rows, chart, |rows, term| {
            let level = Estimate::of(&Group::new(runs_of(rows)), term, 1.0)
                .and_then(|it| it.value.number());
            let line = curves(rows, y).into_iter().next().unwrap_or_default();
            line.iter().filter_map(|&(x, _)| Some((x, level?))).collect()
        });
    }
}

/// The mean of some curves, at places where any of them has a point.
fn average(curves: &[Vec<Xy>], series: &mut Series) {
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
        let Some(mean) = statistics::mean(&values) else { continue };
        series.line.push((x, mean));
        let mut datum = Datum::point((x, mean), Vec::new());
        let half = statistics::interval(&values);
        if curves.len() > 1 {
            series.band.push((x, mean - half.unwrap_or(0.0), mean + half.unwrap_or(0.0)));
        }
        datum
            .more
            .extend(half.iter().flat_map(|half| [("low", mean - half), ("high", mean + half)]));
        series.data.push(datum);
    }
}

/// A curve is straight between its points, as it is drawn, and level before its first and after its last.
fn value_at(curve: &[Xy], x: f64) -> f64 {
    let after = curve.partition_point(|point| point.0 <= x);
    match (curve[..after].last(), curve.get(after)) {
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
        average(&[vec![(0.0, 0.0), (1.0, 4.0)], vec![(0.0, 0.0), (2.0, 2.0)]], &mut series);
        assert_eq!(series.line, [(0.0, 0.0), (1.0, 2.5), (2.0, 3.0)]);
        assert_eq!(series.band[0], (0.0, 0.0, 0.0));
        assert!((series.band[2].2 - (3.0 + 12.706)).abs() < 1e-3);
    }
}
