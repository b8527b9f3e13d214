//! From a `plot:` item and its rows to charts: the facets, the series and the axes.

use tempolab_spec::{
    Plot, PlotKind, Selection, Term,
    analysis::{Group, describe, distinguishing, runs_of, split},
    results::{Row, Sheet},
};

use super::{Chart, Palette, guides, heatmap, plotter::Plotter, scales, tally};
use crate::{math, table::shortfall};

const MOST_FACETS: usize = 24;

/// A chart for each facet, and what to say of those left out.
pub(crate) fn charts(
    sheet: &Sheet,
    plot: &Plot,
    selection: &Selection,
    rows: &[Row],
    palette: &Palette,
) -> Vec<Chart> {
    let mut by = selection.by.clone();
    if plot.kind == PlotKind::Curve && !plot.average {
        // Unless curves are averaged, every run needs a series of its own.
        let runs = runs_of(rows);
        if split(&runs, by.iter().chain(&plot.facet).chain([&Term::of("solver")])).len()
            < runs.len()
        {
            let known =
                |term: &Term| selection.by.iter().chain(&plot.facet).any(|it| it.text == term.text);
            by.extend(distinguishing(rows).into_iter().filter(|term| !known(term)));
        }
    }
    by.retain(|term| term.text != "solver");
    // A heat map has no series, so each solver and group gets a panel.
    let several = rows.iter().any(|row| row.label() != rows[0].label());
    let mut panels: Vec<Term> = plot.facet.iter().cloned().collect();
    if plot.kind == PlotKind::Heatmap {
        let is_on_an_axis = plot.x.iter().chain(&plot.y).any(|term| term.text == "solver");
        panels.extend(by.drain(..).chain((several && !is_on_an_axis).then(|| Term::of("solver"))));
    }
    let groups = split(rows, &by).iter().map(|group| describe(&by, &group.key)).collect();
    let facets = split(rows, &panels);
    let shades = heatmap::shades(plot, sheet, &facets);
    let plotter = Plotter { sheet, rows, plot, palette, by, groups, several, shades };
    let chart = |facet: &Group| {
        let mut chart = plotter.chart(&facet.rows);
        chart.title =
            Some(math::literal(&describe(&panels, &facet.key))).filter(|title| !title.is_empty());
        let missing = tally::omission(chart.data().map(|datum| &*datum.tally), &facet.rows);
        chart.omissions.extend(missing.or_else(|| shortfall(&facet.rows)));
        if facets.len() > MOST_FACETS {
            chart.omissions.push(format!(
                "Only the first {MOST_FACETS} of {} panels are drawn.",
                facets.len()
            ));
        }
        chart
    };
    let mut charts: Vec<_> = facets.iter().take(MOST_FACETS).map(chart).collect();
    scales::settle_together(&mut charts);
    for chart in &mut charts {
        chart.widen_covered_series();
        guides::add_reference_lines(plot, chart);
    }
    charts
}

fn kind_in_words(kind: PlotKind) -> &'static str {
    match kind {
        PlotKind::Line | PlotKind::Curve => "Line chart",
        PlotKind::Scatter => "Scatter plot",
        PlotKind::Bar => "Bar chart",
        PlotKind::Box => "Box plot",
        PlotKind::Histogram => "Histogram",
        PlotKind::Cdf => "Distribution function",
        PlotKind::Heatmap => "Heat map",
        PlotKind::Cactus => "Cactus plot",
        PlotKind::Profile => "Performance profile",
    }
}

impl Plotter<'_> {
    fn chart(&self, rows: &[Row]) -> Chart {
        let mut chart = Chart { kind: kind_in_words(self.plot.kind), ..Chart::default() };
        match self.plot.kind {
            PlotKind::Line | PlotKind::Bar => self.estimates(rows, &mut chart),
            PlotKind::Scatter => self.scatter(rows, &mut chart),
            PlotKind::Heatmap => self.heatmap(rows, &mut chart),
            PlotKind::Box => self.boxes(rows, &mut chart),
            PlotKind::Curve => self.curves(rows, &mut chart),
            _ => self.distributions(rows, &mut chart),
        }
        if self.plot.diagonal {
            self.add_diagonal(&mut chart);
        }
        let title = chart.shaded.as_mut().unwrap_or(&mut chart.axes[1].title);
        if let Some(word) = chart
            .aggregate
            .filter(|word| self.plot.kind != PlotKind::Box && !title.to_lowercase().contains(word))
        {
            *title += &format!(", {word}");
        }
        for (axis, label) in chart.axes.iter_mut().zip(&self.plot.labels) {
            if let Some(label) = label {
                axis.title.clone_from(label);
            }
        }
        for (axis, lines) in chart.axes.iter_mut().zip(&self.plot.lines) {
            axis.included.extend(lines.iter().map(|line| line.value));
        }
        chart
    }
}
