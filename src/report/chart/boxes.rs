//! Box plots.

use tempolab_spec::{
    analysis::split,
    results::{Row, statistics},
};

use super::{Chart, Datum, plotter::Plotter};

impl Plotter<'_> {
    pub fn boxes(&self, rows: &[Row], chart: &mut Chart) {
        let (x_axis, place) = self.places(rows, self.plot.x.as_ref(), false, false);
        let (y_axis, factor) = self.axis(&self.plot.y, self.plot.log[1]);
        chart.axes = [x_axis, y_axis];
        chart.aggregate = Some("median");
        let all = self.series(rows, &self.plot.y, chart);
        let width = 0.8 / all.len() as f64;
        for (at, (mut series, rows, y)) in all.into_iter().enumerate() {
            // It is pale, so that the median shows.
            series.look.dash = 2 + 2 * (series.look.dash % 2);
            for group in split(&rows, &self.plot.x) {
                let Some(category) = place(&group) else { continue };
                let x = category - 0.4 + (at as f64 + 0.5) * width;
                series.unsolved.extend((group.unsolved() > 0).then_some(x));
                let values: Vec<f64> = group
                    .values(&y.expr)
                    .iter()
                    .filter_map(|value| Some(value.number()? * factor))
                    .collect();
                let [Some(least), Some(lower), Some(median), Some(upper), Some(greatest)] =
                    [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| statistics::quantile(&values, share))
                else {
                    continue;
                };
                let [left, right] = [x - 0.4 * width, x + 0.4 * width];
                series.blocks.push([(left, lower), (right, upper)]);
                // A box with no height would not show whose it is.
                series.marks.extend((lower == upper).then_some((x, median)));
                series.rules.extend([
                    [(x, least), (x, lower)],
                    [(x, upper), (x, greatest)],
                    [(left, median), (right, median)],
                ]);
                series.data.push(Datum {
                    area: [(left, least), (right, greatest)],
                    at: (category, median),
                    more: vec![
                        ("least", least),
                        ("lower quartile", lower),
                        ("upper quartile", upper),
                        ("greatest", greatest),
                    ],
                    runs: group.indexes(),
                });
            }
            chart.series.push(series);
        }
        chart.notes.push("Boxes span the quartiles and mark the median; whiskers reach the least and the greatest value.".to_owned());
    }
}
