//! The items of a report, each as what the page shows and the files that export it.

use serde::Serialize;

use super::{
    Site,
    chart::{self, Chart, Palette},
    defaults, markdown, picture,
    table::{Grid, TableView},
};
use crate::{
    analysis::{describe_row, distinguishing, select},
    results::{Row, Sheet},
    spec::{Body, Item, Subject},
};

const MOST_PICTURES: usize = 12;

#[derive(Default, Serialize)]
pub(super) struct Figure {
    /// "Table 1" or "Figure 2". Prose has none.
    name: Option<String>,
    title: Option<String>,
    caption: Option<String>,
    prose: Option<String>,
    /// The condition that its runs meet.
    filter: Option<String>,
    table: Option<TableView>,
    panels: Vec<Panel>,
    notes: Vec<String>,
    exports: Vec<(&'static str, String)>,
}

#[derive(Default, Serialize)]
struct Panel {
    heading: Option<String>,
    svg: Option<String>,
    notes: Vec<String>,
    exports: Vec<(&'static str, String)>,
}

/// An export's name, its file's suffix, and what makes its text.
type Format<'a> = (&'static str, &'static str, &'a dyn Fn() -> String);

/// The figures of one page, as they are being made.
pub(super) struct Figures<'a> {
    site: &'a Site<'a>,
    sheet: &'a Sheet<'a>,
    palette: Palette,
    /// The tables and the other figures so far.
    counts: [usize; 2],
    pub shown: Vec<Figure>,
    pub files: Vec<(String, String)>,
}

impl<'a> Figures<'a> {
    pub fn of(site: &'a Site, sheet: &'a Sheet) -> Self {
        let palette = Palette::new(sheet.experiment, site.catalog);
        let mut figures =
            Self { site, sheet, palette, counts: [0; 2], shown: Vec::new(), files: Vec::new() };
        for item in sheet.experiment.report.iter().chain(&defaults::items(sheet)) {
            let figure = figures.figure(item);
            figures.shown.push(figure);
        }
        figures
    }

    fn figure(&mut self, item: &Item) -> Figure {
        let mut figure = Figure {
            title: item.title.as_deref().map(markdown::inline),
            caption: item.caption.as_deref().map(markdown::inline),
            ..Figure::default()
        };
        let (noun, count) = match &item.body {
            Body::Text(text) => return Figure { prose: Some(markdown::blocks(text)), ..figure },
            Body::Table(_) => ("Table", &mut self.counts[0]),
            _ => ("Figure", &mut self.counts[1]),
        };
        *count += 1;
        figure.name = Some(format!("{noun} {count}"));
        let stem = format!("{}-{count}", noun.to_lowercase());
        let rows = select(self.sheet, &item.selection);
        match &item.body {
            _ if rows.is_empty() => figure.notes.push("No run is selected.".to_owned()),
            Body::Table(table) => {
                let grid = Grid::new(self.sheet, table, &item.selection, rows);
                figure.exports = self.export(
                    &stem,
                    &[("CSV", "csv", &|| grid.csv()), ("LaTeX", "tex", &|| grid.latex())],
                );
                (figure.table, figure.notes) = (Some(grid.view()), grid.notes);
            }
            Body::Plot(plot) => {
                let charts = chart::charts(self.sheet, plot, &item.selection, &rows, &self.palette);
                figure.panels = charts
                    .iter()
                    .zip(stems(&stem, charts.len()))
                    .map(|(chart, stem)| self.chart(chart, &stem))
                    .collect();
            }
            Body::Picture(subject) => {
                figure.panels = self.pictures(rows, *subject, &stem, &mut figure.notes)
            }
            Body::Text(_) => {}
        }
        // What every panel says is said once.
        let mut shared = figure.panels.first().map(|panel| panel.notes.clone()).unwrap_or_default();
        shared.retain(|note| figure.panels.iter().all(|panel| panel.notes.contains(note)));
        figure
            .panels
            .iter_mut()
            .for_each(|panel| panel.notes.retain(|note| !shared.contains(note)));
        figure.notes.extend(shared);
        figure.filter = item.selection.filter.as_ref().map(|filter| filter.text.trim().to_owned());
        figure
    }

    /// Writes a figure in each of some formats, and gives the links to the files.
    fn export(&mut self, stem: &str, formats: &[Format]) -> Vec<(&'static str, String)> {
        let wanted = if self.site.pages.exports { formats } else { &[] };
        let link = |(format, suffix, text): &Format| {
            self.files.push((format!("{stem}.{suffix}"), text()));
            (*format, format!("{stem}.{suffix}"))
        };
        wanted.iter().map(link).collect()
    }

    fn chart(&mut self, chart: &Chart, stem: &str) -> Panel {
        let mut panel = Panel { notes: chart.notes.clone(), ..Panel::default() };
        if chart.is_empty() {
            panel.heading = chart.title.clone();
            panel.notes.insert(0, "There is nothing to draw.".to_owned());
        } else {
            let svg = chart.svg();
            panel.exports = self.export(
                stem,
                &[("SVG", "svg", &|| svg.clone()), ("pgfplots", "tex", &|| chart.pgfplots())],
            );
            panel.svg = Some(svg);
        }
        panel
    }

    fn pictures(
        &mut self,
        mut rows: Vec<Row>,
        subject: Subject,
        stem: &str,
        notes: &mut Vec<String>,
    ) -> Vec<Panel> {
        if subject == Subject::Instance {
            rows.dedup_by_key(|row| row.planned().run.instance);
        }
        let identity = distinguishing(&rows);
        if rows.len() > MOST_PICTURES {
            notes.push(format!("Only the first {MOST_PICTURES} of {} are drawn.", rows.len()));
            rows.truncate(MOST_PICTURES);
        }
        let panel = |(&row, stem): (&Row, String)| {
            let heading = describe_row(row, &identity);
            let heading = match subject {
                Subject::Instance => heading[row.label().len() + " on ".len()..].to_owned(),
                _ => heading,
            };
            let mut panel = Panel::default();
            match picture::drawing(row, subject, self.site.catalog) {
                Err(reason) => panel.notes.push(reason),
                Ok(drawing) => {
                    if let Some(titles) = &drawing.axes {
                        panel = self.chart(&picture::chart(&drawing, titles), &stem);
                    } else {
                        let svg = picture::svg(&drawing);
                        panel.exports = self.export(&stem, &[("SVG", "svg", &|| svg.clone())]);
                        panel.svg = Some(svg);
                    }
                    panel.notes.extend(Some(drawing.caption).filter(|caption| !caption.is_empty()));
                }
            }
            Panel { heading: Some(heading), ..panel }
        };
        rows.iter().zip(stems(stem, rows.len())).map(panel).collect()
    }
}

/// The file names of a figure's panels.
fn stems(stem: &str, count: usize) -> impl Iterator<Item = String> {
    ('a'..='z')
        .map(move |letter| if count == 1 { stem.to_owned() } else { format!("{stem}{letter}") })
}
