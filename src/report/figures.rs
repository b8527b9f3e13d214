//! The items of a report, each as what the page shows and the files that export it.

use indexmap::IndexMap;
use serde::Serialize;
use tempolab_core::error::counted;
use tempolab_spec::{
    Body, Item, Method, PlotKind, Subject,
    analysis::{Group, Selected, describe_row, distinguishing, split},
    results::{Line, Row, Sheet},
};

use super::{
    Macros, Site,
    chart::{self, Chart, DataView, Palette},
    exports::{Exports, Link},
    markdown, math,
    picture::{self, Picture, Shown},
    table::{Grid, TableView},
};

const MOST_PICTURES: usize = 12;

#[derive(Default, Serialize)]
pub(super) struct Figure {
    /// "Table 1" or "Figure 2". Prose has none.
    name: Option<String>,
    anchor: Option<String>,
    is_wide: bool,
    title: Option<String>,
    caption: Option<String>,
    prose: Option<String>,
    /// The condition that its runs meet.
    filter: Option<String>,
    table: Option<TableView>,
    panels: Vec<Panel>,
    notes: Vec<String>,
    exports: Vec<Link>,
}

#[derive(Default, Serialize)]
struct Panel {
    heading: Option<String>,
    svg: Option<String>,
    /// Whether that is a row of small pictures, which may take the page's whole width.
    is_strip: bool,
    /// What it shows, for a reader who cannot see it.
    description: String,
    data: Option<DataView>,
    notes: Vec<String>,
    /// The notes that count its own runs, and so are never said once for all panels.
    omissions: Vec<String>,
    exports: Vec<Link>,
}

/// Makes the figures of one page, and numbers them.
pub(super) struct Figures<'a, 's> {
    site: &'a Site<'a>,
    sheet: &'a Sheet<'a>,
    macros: &'a Macros<'a>,
    exports: &'a mut Exports<'s>,
    palette: Palette,
    tables: usize,
    others: usize,
}

impl<'a, 's> Figures<'a, 's> {
    pub fn new(
        site: &'a Site,
        sheet: &'a Sheet,
        macros: &'a Macros,
        exports: &'a mut Exports<'s>,
    ) -> Self {
        Self {
            site,
            sheet,
            macros,
            exports,
            palette: Palette::new(sheet.experiment, site.catalog),
            tables: 0,
            others: 0,
        }
    }

    pub fn figure(&mut self, item: &Item) -> Figure {
        let mut figure = Figure {
            title: item.title.as_deref().map(markdown::inline),
            caption: item
                .caption
                .as_deref()
                .map(|caption| markdown::inline(&self.macros.fill(caption))),
            filter: item.selection.filter.as_ref().map(|filter| filter.text.trim().to_owned()),
            ..Figure::default()
        };
        let (noun, count) = match &item.body {
            Body::Text(text) => {
                return Figure { prose: Some(markdown::blocks(&self.macros.fill(text))), ..figure };
            }
            Body::Table(_) => ("Table", &mut self.tables),
            _ => ("Figure", &mut self.others),
        };
        *count += 1;
        figure.name = Some(format!("{noun} {count}"));
        let numbered = format!("{}-{count}", noun.to_lowercase());
        figure.anchor = Some(item.id.clone().unwrap_or(numbered.clone()));
        let names = FileNames { numbered, id: item.id.as_deref() };

        let mut shown = Selected::shown(self.sheet, &item.selection);
        let mut omissions = omissions(&shown);
        if item.ranking.is_given() && !matches!(item.body, Body::Table(_)) {
            omissions.extend(rank(item, &mut shown.rows));
        }
        let shows_each_row =
            item.selection.by.is_empty() && !item.terms().iter().any(|term| term.expr.aggregates());
        if shows_each_row && shown.rows.iter().any(|row| row.weight() > 1) {
            omissions.push(
                "Of instances that agree in all that the spec reads, it has only the first."
                    .to_owned(),
            );
        }
        let rows = &shown.rows;
        match &item.body {
            _ if rows.is_empty() => figure.notes.push("No run is selected.".to_owned()),
            Body::Table(table) => {
                let mut grid = Grid::new(self.sheet, table, item, shown);
                grid.notes.append(&mut omissions);
                figure.exports = self.exports.table(&names.stems(0, 1), &grid);
                figure.table = Some(grid.view());
                figure.notes = grid.notes;
            }
            Body::Plot(plot) => {
                let mut charts =
                    chart::charts(self.sheet, plot, &item.selection, rows, &self.palette);
                for chart in &mut charts {
                    chart.omissions.extend_from_slice(&omissions);
                }
                figure.panels = charts
                    .iter()
                    .enumerate()
                    .map(|(at, chart)| self.chart(chart, &names.stems(at, charts.len())))
                    .collect();
                for panel in &mut figure.panels {
                    panel.omissions.retain(|note| !omissions.contains(note));
                }
            }
            Body::Picture(subject) => self.pictures(shown.rows, *subject, &names, &mut figure),
            Body::Text(_) => {}
        }
        figure.say_shared_notes_once();
        figure.notes.extend(omissions);
        figure.is_wide = figure.table.is_some()
            || figure.panels.len() > 1
            || figure.panels.iter().any(|panel| panel.is_strip);
        figure
    }

    fn chart(&mut self, chart: &Chart, stems: &[String]) -> Panel {
        let (notes, omissions) = (chart.notes.clone(), chart.omissions.clone());
        let mut panel = Panel { notes, omissions, ..Panel::default() };
        if chart.is_empty() {
            panel.heading = chart.title.as_deref().map(math::plain);
            panel.notes.insert(0, "There is nothing to draw.".to_owned());
            return panel;
        }
        panel.exports.extend(self.exports.add(stems, "SVG", "svg", || chart.standalone_svg()));
        panel.exports.extend(self.exports.add(stems, "pgfplots", "tex", || chart.pgfplots()));
        panel.exports.extend(self.exports.add(stems, "CSV", "csv", || chart.csv()));
        Panel {
            svg: Some(chart.svg()),
            description: chart.description(),
            data: Some(chart.data_view()),
            ..panel
        }
    }

    fn pictures(
        &mut self,
        mut rows: Vec<Row>,
        subject: Subject,
        names: &FileNames,
        figure: &mut Figure,
    ) {
        if subject == Subject::Instance {
            let mut seen = std::collections::HashSet::new();
            rows.retain(|row| seen.insert(row.planned().run.instance));
        }
        let identity = distinguishing(&rows);
        if rows.len() > MOST_PICTURES {
            figure
                .notes
                .push(format!("Only the first {MOST_PICTURES} of {} are drawn.", rows.len()));
            rows.truncate(MOST_PICTURES);
        }
        for (at, &row) in rows.iter().enumerate() {
            let mut heading = describe_row(row, &identity);
            if subject == Subject::Instance
                || matches!(row.planned().solver.method, Method::Nothing)
            {
                heading.drain(..row.label().len() + " on ".len());
            }
            let panel = self.picture(row, subject, &names.stems(at, rows.len()));
            figure.panels.push(Panel {
                description: format!("{} {heading}", panel.description),
                heading: Some(heading),
                ..panel
            });
        }
    }

    fn picture(&mut self, row: Row, subject: Subject, stems: &[String]) -> Panel {
        let Picture { shown, caption } = match picture::of(row, subject, self.site.catalog) {
            Ok(picture) => picture,
            Err(reason) => return Panel { notes: vec![reason], ..Panel::default() },
        };
        let mut panel = match shown {
            Shown::Diagram(chart) => self.chart(&chart, stems),
            Shown::Graphs(frames) => {
                let exports = [
                    self.exports.add(stems, "SVG", "svg", || picture::svg(&frames)),
                    self.exports.add(stems, "TikZ", "tex", || picture::tikz(&frames)),
                ];
                let description = match subject {
                    Subject::Instance => "The graph of",
                    Subject::Snapshots => "The graph at each time, for",
                    Subject::Answer | Subject::Timeline => "The graph with the answer of",
                };
                Panel {
                    svg: Some(frames.chunks(1).map(picture::svg).collect()),
                    is_strip: subject == Subject::Snapshots,
                    exports: exports.into_iter().flatten().collect(),
                    description: description.to_owned(),
                    ..Panel::default()
                }
            }
        };
        panel.notes.extend(Some(caption).filter(|caption| !caption.is_empty()));
        panel
    }
}

/// What to say of the rows that may belong to a figure, and are not in it.
fn omissions(shown: &Selected) -> Vec<String> {
    let mut counts = IndexMap::<_, usize>::new();
    for (row, _) in shown.candidates().filter(|(row, _)| row.is_solved()) {
        let what = match row.line {
            Some(line) if line.is_thinned_out() => continue,
            Some(line) if let Some(gap) = line.unknown() => ("run", gap.to_string()),
            line => (line.map_or("run", |_| "line"), "for which its `where` is unknown".to_owned()),
        };
        *counts.entry(what).or_default() += 1;
    }
    let left_out = counts
        .iter()
        .map(|((noun, why), &count)| format!("It leaves out {} {why}.", counted(count, noun)));
    let unmatched =
        shown.rows.iter().filter(|row| row.line.is_some_and(Line::is_unmatched)).count();
    let lacking =
        (unmatched > 0).then(|| format!("One of the tables lacks {}.", counted(unmatched, "line")));
    left_out.chain(lacking).collect()
}

/// Applies `order` and `top` to the values of x if a plot has a mark for each, and otherwise to the rows.
fn rank(item: &Item, rows: &mut Vec<Row>) -> Option<String> {
    use PlotKind::{Bar, Box, Heatmap, Line};
    let (mut groups, noun) = match &item.body {
        Body::Plot(plot) if let (Bar | Box | Heatmap | Line, Some(x)) = (plot.kind, &plot.x) => {
            (split(rows, [x]), format!("values of {}", x.title()))
        }
        _ => {
            let noun = if item.selection.over.is_some() { "lines" } else { "runs" };
            (rows.iter().map(|&row| Group::new(vec![row])).collect(), noun.to_owned())
        }
    };
    let note = item.ranking.apply(&mut groups, &noun);
    *rows = groups.into_iter().flat_map(|group| group.rows).collect();
    note
}

impl Figure {
    fn say_shared_notes_once(&mut self) {
        let mut shared = self.panels.first().map(|panel| panel.notes.clone()).unwrap_or_default();
        shared.retain(|note| self.panels.iter().all(|panel| panel.notes.contains(note)));
        for panel in &mut self.panels {
            panel.notes.retain(|note| !shared.contains(note));
        }
        self.notes.extend(shared);
    }
}

/// A figure's files go by its number, and by its `id` too.
struct FileNames<'a> {
    numbered: String,
    id: Option<&'a str>,
}

impl FileNames<'_> {
    /// Those of one of so many panels. If there are several, each has a letter.
    fn stems(&self, panel: usize, panels: usize) -> Vec<String> {
        if panels == 1 {
            return [self.numbered.clone()].into_iter().chain(self.id.map(str::to_owned)).collect();
        }
        let letter = char::from(b'a' + panel as u8);
        [format!("{}{letter}", self.numbered)]
            .into_iter()
            .chain(self.id.map(|id| format!("{id}-{letter}")))
            .collect()
    }
}
