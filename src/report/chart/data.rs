//! A chart's numbers: as CSV, and as the table under it from which the page makes its tooltips.

use std::borrow::Cow;

use indexmap::IndexSet;
use serde::Serialize;
use tempolab_core::{catalog::Xy, value::Value};

use super::{Chart, Series, frame::Frame};
use crate::{csv, math, number, runs::RunsLink};

/// The page has at most so many lines of a chart, and so many of a series that is a bare line.
const MOST_LINES: usize = 1500;
const MOST_OF_LINE: usize = 20;

/// One point, bar, box or cell.
#[derive(Debug, Clone, Default)]
pub(crate) struct Datum {
    /// Where it is drawn: two opposite corners, which for a point are the same.
    pub area: [Xy; 2],
    /// Its values on the axes. On an axis of categories, that is the category's number.
    pub at: Xy,
    /// Its further values by their names, such as the ends of its interval.
    pub more: Vec<(&'static str, f64)>,
    /// The indexes of its runs.
    pub runs: Vec<usize>,
}

impl Datum {
    pub fn point(at: Xy, runs: Vec<usize>) -> Self {
        Self { area: [at; 2], at, more: Vec::new(), runs }
    }
}

#[derive(Serialize)]
pub(crate) struct DataView {
    headings: Vec<String>,
    /// How a value comes from its runs.
    aggregate: Option<&'static str>,
    lines: Vec<DataLine>,
    hidden: usize,
}

#[derive(Serialize)]
struct DataLine {
    /// Its place in percent of the picture: left and top, and for an area its width and height.
    place: Option<String>,
    cells: Vec<String>,
    runs: Option<RunsLink>,
}

impl Series {
    /// A series that has none of its own has a datum for each point of its line.
    fn all_data(&self) -> Cow<'_, [Datum]> {
        if self.data.is_empty() && !self.is_guide {
            return self.line.iter().map(|&at| Datum::point(at, Vec::new())).collect();
        }
        Cow::Borrowed(&self.data)
    }
}

impl Chart {
    fn further_names(&self) -> IndexSet<&'static str> {
        self.series
            .iter()
            .flat_map(|series| &series.data)
            .flat_map(|datum| &datum.more)
            .map(|&(name, _)| name)
            .collect()
    }

    fn headings(&self, further: &IndexSet<&str>) -> Vec<String> {
        let mut headings = vec!["series".to_owned()];
        headings.extend(self.axes.iter().zip(["x", "y"]).map(|(axis, name)| {
            if axis.title.is_empty() { name.to_owned() } else { math::plain(&axis.title) }
        }));
        headings.extend(further.iter().map(|&name| {
            self.shaded.as_deref().filter(|_| name == SHADED).map_or(name.to_owned(), math::plain)
        }));
        headings
    }

    fn cells(&self, series: &Series, datum: &Datum, further: &IndexSet<&str>) -> Vec<String> {
        let mut cells =
            vec![if self.shaded.is_some() { String::new() } else { math::plain(&series.label) }];
        for (axis, value) in self.axes.iter().zip([datum.at.0, datum.at.1]) {
            let category = axis
                .categories
                .as_ref()
                .map(|names| names.get(value as usize).cloned().unwrap_or_default());
            cells.push(category.unwrap_or_else(|| Value::Real(value).to_string()));
        }
        for name in further {
            let value = datum.more.iter().find(|(own, _)| own == name);
            cells.push(value.map(|&(_, value)| Value::Real(value).to_string()).unwrap_or_default());
        }
        cells
    }

    pub fn csv(&self) -> String {
        let further = self.further_names();
        let mut lines = vec![[self.headings(&further), vec!["runs".to_owned()]].concat()];
        for series in &self.series {
            for datum in series.all_data().iter() {
                let mut cells = self.cells(series, datum, &further);
                cells.push(series.runs_of(datum).len().to_string());
                lines.push(cells);
            }
        }
        csv::text(lines)
    }

    pub fn data_view(&self) -> DataView {
        let frame = Frame::new(self);
        let further = self.further_names();
        let all: Vec<_> = self.series.iter().map(|series| (series, series.all_data())).collect();
        let total: usize = all.iter().map(|(_, data)| data.len()).sum();
        let mut lines = Vec::new();
        for (series, data) in &all {
            let is_bare_line = series.marks.is_empty() && series.blocks.is_empty();
            let stride = total.div_ceil(MOST_LINES).max(if is_bare_line {
                data.len().div_ceil(MOST_OF_LINE)
            } else {
                1
            });
            for datum in data.iter().rev().step_by(stride.max(1)).rev() {
                let cells = self
                    .cells(series, datum, &further)
                    .iter()
                    .map(|text| number::value(&text.as_str().into(), 0))
                    .collect();
                lines.push(DataLine {
                    place: self.place_on_page(&frame, datum),
                    cells,
                    runs: RunsLink::to(series.runs_of(datum)),
                });
            }
        }
        DataView {
            headings: self.headings(&further),
            aggregate: self.aggregate,
            hidden: total - lines.len(),
            lines,
        }
    }

    fn place_on_page(&self, frame: &Frame, datum: &Datum) -> Option<String> {
        let (x, y) = datum.area[1];
        if !self.axes[0].can_show(x) || !self.axes[1].can_show(y) {
            return None;
        }
        let [(x0, y0), (x1, y1)] =
            datum.area.map(|corner| frame.percentages(self.at(frame, corner)));
        let corner = format!("{:.1} {:.1}", x0.min(x1), y0.min(y1));
        Some(if datum.area[0] == datum.area[1] {
            corner
        } else {
            format!("{corner} {:.1} {:.1}", (x1 - x0).abs(), (y1 - y0).abs())
        })
    }

    /// What it shows, in a sentence.
    pub fn description(&self) -> String {
        let [x, y] = self.axes.each_ref().map(|axis| math::plain(&axis.title));
        let mut words = match &self.shaded {
            Some(shaded) => format!("{} of {} over {x} and {y}", self.kind, math::plain(shaded)),
            None if x.is_empty() => format!("{} of {y}", self.kind),
            None => format!("{} of {y} against {x}", self.kind),
        };
        let labels: Vec<_> = self
            .series
            .iter()
            .filter(|it| !it.label.is_empty() && self.shaded.is_none())
            .map(|it| math::plain(&it.label))
            .collect();
        if !labels.is_empty() {
            words += &format!(", for {}", labels.join("; "));
        }
        words
            + &self
                .title
                .as_deref()
                .map(|title| format!(", where {}", math::plain(title)))
                .unwrap_or_default()
            + "."
    }
}

impl Series {
    fn runs_of<'s>(&'s self, datum: &'s Datum) -> &'s [usize] {
        if datum.runs.is_empty() { &self.runs } else { &datum.runs }
    }
}

/// The name of a heat map's value among a cell's further ones.
pub(super) const SHADED: &str = "shaded";
