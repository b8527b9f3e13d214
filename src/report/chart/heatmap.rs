//! Heat maps.

use tempolab_spec::{
    Plot,
    analysis::{Group, split},
    results::{Row, Sheet},
};

use super::{Axis, Chart, Colour, Datum, Look, Series, Tally, data::SHADED, plotter::Plotter};
use crate::{math, number, table::Estimate};

/// Cells of one shade are one series, and every fifth shade is in the legend.
const SHADES: usize = 21;

/// The scale that takes in the cells of all facets, if `plot` is a heat map and has any.
pub(super) fn shades(plot: &Plot, sheet: &Sheet, facets: &[Group]) -> Option<Axis> {
    let axes = [plot.x.as_ref()?, plot.y.first()?];
    let z = plot.z.as_ref()?;
    let factor = number::heading(z, sheet).1;
    let asked = Axis::new("", plot.log[2]);
    let cells = facets.iter().flat_map(|facet| split(&facet.rows, axes));
    let values = cells.filter_map(|cell| Estimate::of(&cell, z, factor)?.number());
    let ends = values.filter(|&value| asked.can_place(value)).map(|value| (value, value));
    let (low, high) = ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    Some(Axis { log: asked.log || (low > 0.0 && high / low > 200.0), range: (low, high), ..asked })
}

fn shade(scale: &Axis, number: usize) -> Series {
    let share = number as f64 / (SHADES - 1) as f64;
    let (low, high) = scale.range;
    let label = if number.is_multiple_of(5) && (high > low || number == 0) {
        // Close shades need more digits to be told apart.
        let closeness = (high.abs().max(low.abs()) / (high - low)).log10();
        let digits = if high > low { 3 + closeness.clamp(0.0, 12.0) as usize } else { 3 };
        number::real(scale.between(scale.range, share), digits)
    } else {
        String::new()
    };
    let look = Look { colour: Colour::shade(share), ..Look::default() };
    Series { label, look, ..Series::default() }
}

impl Plotter<'_> {
    pub fn heatmap(&self, rows: &[Row], chart: &mut Chart) {
        let (Some(x), Some(y), Some(z)) = (&self.plot.x, self.plot.y.first(), &self.plot.z) else {
            return;
        };
        let (x_axis, column) = self.places(rows, Some(x), 0, false);
        let (y_axis, line) = self.places(rows, Some(y), 1, false);
        chart.axes = [x_axis, y_axis];
        let (heading, factor) = number::heading(z, self.sheet);
        if let Some(scale) = &self.shades {
            chart.series = (0..SHADES).map(|number| shade(scale, number)).collect();
        }
        let mut cells = Series::default();
        let mut has_groups = false;
        for group in split(rows, [x, y]) {
            let Some((x, y)) = column(&group).zip(line(&group)) else {
                cells.add_missing(Tally::of(&group.rows, &[x, y]).without_value());
                continue;
            };
            has_groups |= group.indexes().len() > 1;
            let value = Estimate::of(&group, z, factor).and_then(|estimate| estimate.number());
            let tally = Tally::of(&group.rows, &[z]);
            let cell = Datum {
                area: Some([(x - 0.5, y - 0.5), (x + 0.5, y + 0.5)]),
                more: value.map(|value| (SHADED, value)).into_iter().collect(),
                ..Datum::point((x, y), if value.is_some() { tally } else { tally.without_value() })
            };
            self.paint(&cell, value, chart);
            cells.data.push(cell);
        }
        chart.series.push(cells);

        chart.aggregate = self.aggregate(std::slice::from_ref(z), has_groups.then_some("mean"));
        let mut note = format!("Shades show {}", math::plain(&heading));
        if let Some(word) = chart.aggregate.filter(|word| !heading.contains(word)) {
            note += &format!(", as the {word} over each cell's runs");
        }
        if self.shades.as_ref().is_some_and(|scale| scale.log) {
            note += ", on a logarithmic scale";
        }
        chart.notes.push(note + ".");
        chart.shaded = Some(heading);
    }

    /// A cell has its value written in it if there is room, or if no shade can show it.
    fn paint(&self, cell: &Datum, value: Option<f64>, chart: &mut Chart) {
        const MOST_LABELLED: [usize; 2] = [7, 14];
        let share = match (value, &self.shades) {
            (Some(value), Some(scale)) if scale.can_place(value) => {
                Some(if scale.range.0 < scale.range.1 { scale.place(value) } else { 0.0 })
            }
            _ => None,
        };
        if let Some(share) = share {
            chart.series[(share * (SHADES - 1) as f64).round() as usize].blocks.extend(cell.area);
        }
        let mut sizes = chart.axes.iter().map(|axis| axis.categories.as_ref().map_or(0, Vec::len));
        let has_room = MOST_LABELLED.iter().all(|&most| sizes.next() <= Some(most));
        let written = value.filter(|_| has_room || share.is_none());
        let mut text = written.map(|value| number::real(value, 3)).unwrap_or_default();
        if cell.tally.has_unanswered() {
            text.push('×');
        }
        let colour = match share {
            Some(share) if share > 0.55 => Colour(0xffffff),
            Some(_) => Colour(0x000000),
            None => Colour::INK,
        };
        if let Some(centre) = cell.position().filter(|_| !text.is_empty()) {
            chart.labels.push((centre, text, colour));
        }
    }
}
