//! Charts. `plots` turns rows into a [`Chart`], in the units of its data, and `scales` fits its axes
//! and cuts it to them. From that one description `svg` and `pgf` draw it, and `data` lists its numbers.

mod axis;
mod boxes;
mod canvas;
mod clip;
mod curves;
mod data;
mod distributions;
mod frame;
mod guides;
mod heatmap;
mod legend;
mod look;
mod pgf;
mod plots;
mod plotter;
mod relations;
mod scales;
mod series;
mod shapes;
mod svg;
mod tally;
#[cfg(test)]
mod tests;
mod thin;

pub(super) use axis::Axis;
pub(super) use data::DataView;
pub(super) use look::{Colour, Look, Palette};
pub(super) use plots::charts;
pub(super) use series::{Datum, Series};
pub(super) use tally::Tally;

use tempolab_core::catalog::Xy;

/// One panel, in the units of its data.
#[derive(Debug, Clone, Default)]
pub(super) struct Chart {
    /// Such as "Line chart".
    pub kind: &'static str,
    /// How a value comes from its runs, such as "mean", if it is one plain way.
    pub aggregate: Option<&'static str>,
    /// For a heat map, what its shades show.
    pub shaded: Option<String>,
    /// The facet's value.
    pub title: Option<String>,
    pub axes: [Axis; 2],
    pub series: Vec<Series>,
    /// Text at a point.
    pub labels: Vec<(Xy, String, Colour)>,
    /// How to read it, which a paper's caption will say in its own words.
    pub notes: Vec<String>,
    /// What it does not show. These go with it into every export.
    pub omissions: Vec<String>,
}

impl Chart {
    pub fn is_empty(&self) -> bool {
        self.labels.is_empty()
            && self.series.iter().all(|series| series.is_guide || series.shapes.is_empty())
    }

    fn data(&self) -> impl Iterator<Item = &Datum> {
        self.series.iter().flat_map(|series| &series.data)
    }
}
