//! Plots of the curves that solvers report, one by one or averaged over a group.

use tempolab_core::catalog::Xy;
use tempolab_spec::{
    Term,
    analysis::Group,
    results::{Row, statistics},
};

use super::{Axis, Chart, Datum, Series, plotter::Plotter};
use crate::table::Estimate;

/// At how many places an average is taken, at most.
const MOST_PLACES: usize = 400;

impl Plotter<'_> {
    pub fn curves(&self, rows: &[Row], chart: &mut Chart) {
        let Some(name) = self.plot.curve.as_ref().map(|curve| curve.name.as_str()) else { return };
        let titles =
            self.sheet.experiment.curves.get(name).map_or(["x", name], |curve| [curve.x, curve.y]);
        chart.axes =
            [Axis::new(titles[0], self.plot.log[0]), Axis::new(titles[1], self.plot.log[1])];
        let rows: Vec<Row> =
            rows.iter().copied().filter(|&row| points(row, name).is_some()).collect();
        for (mut series, rows, _) in self.series(&rows, &[Term::of("1")], chart) {
            let curves: Vec<_> = rows.iter().filter_map(|&row| points(row, name)).collect();
            if self.plot.average {
                average(&curves, &mut series);
            } else {
                series.line = curves[0].to_vec();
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
            let level = Estimate::of(&Group::new(rows.to_vec()), term, 1.0)
                .and_then(|it| it.value.number());
            let line = rows.iter().find_map(|&row| points(row, name)).unwrap_or_default();
            line.iter().filter_map(|&(x, _)| Some((x, level?))).collect()
        });
    }
}

fn points<'s>(row: Row<'s>, name: &str) -> Option<&'s [Xy]> {
    row.outcome()?.curves.get(name).map(Vec::as_slice).filter(|points| !points.is_empty())
}

/// The mean of some curves, at places where any of them has a point.
fn average(curves: &[&[Xy]], series: &mut Series) {
    let mut places: Vec<f64> =
        curves.iter().flat_map(|curve| curve.iter().map(|&(x, _)| x)).collect();
    places.sort_by(f64::total_cmp);
    places.dedup();
    if places.len() > MOST_PLACES {
        places = (0..MOST_PLACES)
            .map(|at| places[at * (places.len() - 1) / (MOST_PLACES - 1)])
            .collect();
    }
    let mut sorted: Vec<Vec<Xy>> = curves.iter().map(|curve| curve.to_vec()).collect();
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
        average(&[&[(0.0, 0.0), (1.0, 4.0)], &[(0.0, 0.0), (2.0, 2.0)]], &mut series);
        assert_eq!(series.line, [(0.0, 0.0), (1.0, 2.5), (2.0, 3.0)]);
        assert_eq!(series.band[0], (0.0, 0.0, 0.0));
        assert!((series.band[2].2 - (3.0 + 12.706)).abs() < 1e-3);
    }
}
