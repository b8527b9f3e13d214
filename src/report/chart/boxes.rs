//! Box plots.

use tempolab_spec::{
    analysis::split,
    results::{Row, statistics},
};

use super::{Chart, Datum, Series, Tally, plotter::Plotter};

impl Plotter<'_> {
    pub fn boxes(&self, rows: &[Row], chart: &mut Chart) {
        let plot = self.plot;
        let (x_axis, place) = self.places(rows, plot.x.as_ref(), 0, false);
        chart.axes = [x_axis, self.axis(&plot.y, 1)];
        chart.aggregate = Some("median");
        let all = self.series(rows, &plot.y, chart);
        let width = 0.8 / all.len() as f64;
        for (at, (mut series, rows, y)) in all.into_iter().enumerate() {
            // It is pale, so that the median shows.
            series.look.dash = 2 + 2 * (series.look.dash % 2);
            let (shift, factor) = ((at as f64 + 0.5) * width - 0.4, self.factor(y));
            for group in split(&rows, &plot.x) {
                let category = place(&group);
                let terms: Vec<_> =
                    plot.x.iter().filter(|_| category.is_none()).chain([y]).collect();
                let tally = Tally::of(&group.rows, &terms);
                let values = group.values(&y.expr);
                let values: Vec<f64> =
                    values.iter().filter_map(|it| Some(it.number()? * factor)).collect();
                let datum = match category.zip(quartiles(&values)) {
                    Some((category, quartiles)) => {
                        let datum =
                            Datum { shift, ..Datum::point((category, quartiles[2]), tally) };
                        add_box(&mut series, datum, category + shift, 0.4 * width, quartiles)
                    }
                    None => Datum { shift, ..Datum::new([category, None], tally.without_value()) },
                };
                series.data.push(datum);
            }
            chart.series.push(series);
        }
        chart.notes.push("Boxes span the quartiles and mark the median; whiskers reach the least and the greatest value.".to_owned());
    }
}

/// From the least value to the greatest.
fn quartiles(values: &[f64]) -> Option<[f64; 5]> {
    let all = [0.0, 0.25, 0.5, 0.75, 1.0]
        .map(|share| statistics::quantile(values, share).unwrap_or(f64::NAN));
    all.iter().all(|value| !value.is_nan()).then_some(all)
}

/// Draws a box at `x`, and gives its datum with the box's place and numbers.
fn add_box(
    series: &mut Series,
    datum: Datum,
    x: f64,
    half_width: f64,
    quartiles: [f64; 5],
) -> Datum {
    let [least, lower, median, upper, greatest] = quartiles;
    let [left, right] = [x - half_width, x + half_width];
    series.blocks.push([(left, lower), (right, upper)]);
    // A box with no height would not show whose it is.
    series.marks.extend((lower == upper).then_some((x, median)));
    series.rules.extend([
        [(x, least), (x, lower)],
        [(x, upper), (x, greatest)],
        [(left, median), (right, median)],
    ]);
    Datum {
        area: Some([(left, least), (right, greatest)]),
        span: Some((least, greatest)),
        more: vec![
            ("least", least),
            ("lower quartile", lower),
            ("upper quartile", upper),
            ("greatest", greatest),
        ],
        ..datum
    }
}
