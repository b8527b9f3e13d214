//! Heat maps.

use tempolab_spec::{
    Plot,
    analysis::{Group, split},
    results::{Row, Sheet},
};

use super::{Axis, Chart, Colour, Datum, Look, Series, data::SHADED, plotter::Plotter};
use crate::{math, number, table::Estimate};

/// The scale that takes in the cells of all facets, if `plot` is a heat map and has any.
pub(super) fn shades(plot: &Plot, sheet: &Sheet, facets: &[Group]) -> Option<Axis> {
    let axes = [plot.x.as_ref()?, plot.y.first()?];
    let z = plot.z.as_ref()?;
    let factor = number::heading(z, sheet).1;
    let cells = facets.iter().flat_map(|facet| split(&facet.rows, axes));
    let values = cells.filter_map(|cell| Estimate::of(&cell, z, factor)?.value.number());
    let ends = values.filter(|value| value.is_finite()).map(|value| (value, value));
    let (low, high) = ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    Some(Axis { log: low > 0.0 && high / low > 200.0, range: (low, high), ..Axis::default() })
}

impl Plotter<'_> {
    pub fn heatmap(&self, rows: &[Row], chart: &mut Chart) {
        const LABELLED: usize = 7;
        let (Some(x), Some(y), Some(z)) = (&self.plot.x, self.plot.y.first(), &self.plot.z) else {
            return;
        };
        let ((x_axis, column), (y_axis, line)) =
            (self.places(rows, Some(x), false, false), self.places(rows, Some(y), false, false));
        let is_small = [(&x_axis, LABELLED), (&y_axis, 14)]
            .iter()
            .all(|(axis, most)| axis.categories.iter().flatten().count() <= *most);
        chart.axes = [x_axis, y_axis];
        let (heading, factor) = number::heading(z, self.sheet);
        let cell = |group: &Group| {
            Some((
                (column(group)?, line(group)?),
                Estimate::of(group, z, factor).and_then(|it| it.value.number()),
                group.unsolved(),
                group.indexes(),
            ))
        };
        let cells: Vec<_> = split(rows, [x, y]).iter().filter_map(cell).collect();
        let Some(scale @ &Axis { log, range: (low, high), .. }) = self.shades.as_ref() else {
            return;
        };

        // Cells of one shade are one series, and five of the shades make the legend.
        const SHADES: usize = 21;
        let shade = |number: usize| {
            let share = number as f64 / (SHADES - 1) as f64;
            let value =
                if log { low * (high / low).powf(share) } else { low + (high - low) * share };
            let label = if number.is_multiple_of(5) && (high > low || number == 0) {
                number::real(value, 3)
            } else {
                String::new()
            };
            Series {
                label,
                look: Look { colour: Colour::shade(share), ..Look::default() },
                ..Series::default()
            }
        };
        chart.series = (0..SHADES).map(shade).collect();
        let has_groups = cells.iter().any(|(.., runs)| runs.len() > 1);
        chart.aggregate = self.aggregate(std::slice::from_ref(z), has_groups.then_some("mean"));
        for ((x, y), value, unsolved, runs) in cells {
            let area = [(x - 0.5, y - 0.5), (x + 0.5, y + 0.5)];
            chart.series[0].data.push(Datum {
                area,
                at: (x, y),
                more: value.map(|value| (SHADED, value)).into_iter().collect(),
                runs,
            });
            let share = value
                .filter(|value| value.is_finite())
                .map(|value| if high > low { scale.place(value) } else { 0.0 });
            if let Some(share) = share {
                chart.series[(share * (SHADES - 1) as f64).round() as usize].blocks.push(area);
            }
            let text = value.map(|value| number::real(value, 3)).unwrap_or_default()
                + if unsolved > 0 { "×" } else { "" };
            let colour = share.map_or(Colour::INK, |share| {
                Colour(if share > 0.55 { 0xffffff } else { 0x000000 })
            });
            chart.labels.extend((is_small || share.is_none()).then_some(((x, y), text, colour)));
        }
        chart.notes.push(format!(
            "Shades show {}{}{}.",
            math::plain(&heading),
            chart
                .aggregate
                .filter(|word| !heading.contains(word))
                .map(|word| format!(", as the {word} over each cell's runs"))
                .unwrap_or_default(),
            if log { ", on a logarithmic scale" } else { "" }
        ));
        chart.shaded = Some(heading);
    }
}
