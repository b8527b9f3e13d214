//! A chart's numbers: as CSV, and as the table under it from which the page makes its tooltips.

use indexmap::IndexSet;
use serde::Serialize;
use tempolab_core::{catalog::Xy, value::Value};

use super::{
    Chart, Datum, Series,
    frame::Frame,
    thin::{self, MOST_POINTS},
};
use crate::{csv, math, number, runs::RunsLink};

/// The page has at most so many lines of a series that is a bare line, and of all such series.
const MOST_OF_LINE: usize = 24;
const MOST_OF_LINES: usize = 200;

/// The name of a heat map's value among a cell's further ones.
pub(super) const SHADED: &str = "shaded";

#[derive(Serialize)]
pub(crate) struct DataView {
    headings: Vec<String>,
    /// How a value comes from its runs.
    aggregate: Option<&'static str>,
    has_missing: bool,
    lines: Vec<DataLine>,
    hidden: usize,
}

#[derive(Serialize)]
struct DataLine {
    /// Its place in percent of the picture: left and top, and for an area its width and height.
    place: Option<String>,
    cells: Vec<String>,
    runs: Option<RunsLink>,
    missing: Option<RunsLink>,
    reasons: String,
}

/// The columns that a chart's values take.
struct Columns<'c> {
    chart: &'c Chart,
    further: IndexSet<&'static str>,
    has_beyond: bool,
}

impl<'c> Columns<'c> {
    fn of(chart: &'c Chart) -> Self {
        Self {
            chart,
            further: chart.data().flat_map(|datum| &datum.more).map(|&(name, _)| name).collect(),
            has_beyond: chart.data().any(|datum| datum.value_flag(chart.window()).is_some()),
        }
    }

    fn headings(&self) -> Vec<String> {
        let mut headings = vec!["series".to_owned()];
        for (axis, name) in self.chart.axes.iter().zip(["x", "y"]) {
            headings.push(math::plain(if axis.title.is_empty() { name } else { &axis.title }));
        }
        for &name in &self.further {
            let shaded = self.chart.shaded.as_deref().filter(|_| name == SHADED);
            headings.push(math::plain(shaded.unwrap_or(name)));
        }
        headings.extend(self.has_beyond.then(|| "drawn".to_owned()));
        headings
    }

    fn cells(&self, series: &Series, datum: &Datum, written: fn(f64) -> String) -> Vec<String> {
        let mut cells = vec![math::plain(&series.label)];
        for (axis, value) in self.chart.axes.iter().zip(datum.at) {
            cells.push(match (value, &axis.categories) {
                (None, _) => String::new(),
                (Some(number), Some(names)) => {
                    names.get(number as usize).cloned().unwrap_or_default()
                }
                (Some(value), None) => written(value),
            });
        }
        for name in &self.further {
            let value = datum.more.iter().find(|(own, _)| own == name);
            cells.push(value.map(|&(_, value)| written(value)).unwrap_or_default());
        }
        if self.has_beyond {
            let is_beyond = datum.value_flag(self.chart.window()).is_some();
            cells.push(if is_beyond { "beyond the frame" } else { "" }.to_owned());
        }
        cells
    }
}

fn in_full(value: f64) -> String {
    Value::Real(value).to_string()
}

/// A sum that comes to 2.1150000000000007 reads 2.115. A whole part keeps every digit.
fn without_noise(value: f64) -> String {
    let rounded = format!("{value:.9e}").parse().ok().filter(|_| value.abs() < 1e6);
    in_full(rounded.unwrap_or(value))
}

impl Chart {
    fn has_missing(&self) -> bool {
        self.data().any(|datum| !datum.tally.missing.is_empty())
    }

    pub fn csv(&self) -> String {
        let columns = Columns::of(self);
        let of_runs = if self.has_missing() { 3 } else { 1 };
        let mut headings = columns.headings();
        headings.extend(["runs", "missing", "why"].map(str::to_owned).into_iter().take(of_runs));
        let mut lines = vec![headings];
        for series in &self.series {
            for datum in &series.data {
                let tally = &datum.tally;
                let [runs, missing] =
                    [tally.counted.len(), tally.missing.len()].map(|it| it.to_string());
                let mut cells = columns.cells(series, datum, in_full);
                cells.extend([runs, missing, tally.reasons()].into_iter().take(of_runs));
                lines.push(cells);
            }
        }
        csv::text(lines)
    }

    pub fn data_view(&self) -> DataView {
        let (frame, columns) = (Frame::new(self), Columns::of(self));
        let line = |(series, datum): (&Series, &Datum)| {
            let cells = columns.cells(series, datum, without_noise);
            let missing: Vec<usize> = datum.tally.missing.iter().map(|&(run, _)| run).collect();
            DataLine {
                place: self.place_on_page(&frame, datum),
                cells: cells.into_iter().map(|text| number::value(&text.into(), 0)).collect(),
                runs: RunsLink::to(&datum.tally.counted),
                missing: RunsLink::to(&missing),
                reasons: datum.tally.reasons(),
            }
        };
        let lines: Vec<_> = self.data_for_page().into_iter().map(line).collect();
        DataView {
            headings: columns.headings(),
            aggregate: self.aggregate,
            has_missing: self.has_missing(),
            hidden: self.data().count() - lines.len(),
            lines,
        }
    }

    /// Where there are too many, one datum speaks for those near it.
    pub(super) fn data_for_page(&self) -> Vec<(&Series, &Datum)> {
        let window = self.window();
        // What lacks a value has a margin of its own, so that no other datum stands in for it.
        let place = |&(_, datum): &(&Series, &Datum)| -> Xy {
            let [x, y] = datum.at;
            let (across, up) = window.place((x.unwrap_or(0.0) + datum.shift, y.unwrap_or(0.0)));
            (x.map_or(1.2, |_| across), y.map_or(1.2, |_| up))
        };
        let (mut all, mut of_lines) = (Vec::new(), Vec::new());
        for series in &self.series {
            let mut own: Vec<_> = series.data.iter().map(|datum| (series, datum)).collect();
            if series.marks.is_empty() && series.blocks.is_empty() && !series.line.is_empty() {
                thin::by_grid(&mut own, MOST_OF_LINE, place);
                of_lines.append(&mut own);
            }
            all.append(&mut own);
        }
        thin::by_grid(&mut all, MOST_POINTS, place);
        thin::by_grid(&mut of_lines, MOST_OF_LINES, place);
        [all, of_lines].concat()
    }

    fn place_on_page(&self, frame: &Frame, datum: &Datum) -> Option<String> {
        let window = self.window();
        if let Some(area) = datum.area.and_then(|area| window.block(area)) {
            let [(x0, y0), (x1, y1)] = area.map(|corner| frame.percentages(frame.at(corner)));
            let (width, height) = ((x1 - x0).abs(), (y1 - y0).abs());
            return Some(format!("{:.1} {:.1} {width:.1} {height:.1}", x0.min(x1), y0.min(y1)));
        }
        let (x, y) = frame.percentages(match (datum.value_flag(window), datum.position()) {
            (Some(flag), _) => frame.flag_at(&flag),
            (None, Some(point)) => frame.at(point),
            (None, None) => frame.flag_at(&datum.cross(window)?),
        });
        Some(format!("{x:.1} {y:.1}"))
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
