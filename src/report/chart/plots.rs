//! From a `plot:` item and its rows to charts: the facets, the series and the axes.

use indexmap::IndexSet;

use super::{Axis, Chart, Look, Palette, Series, guides, heatmap};
use crate::{
    analysis::{Group, describe, distinguishing, split},
    expr::Node,
    report::{math, number, table::shortfall},
    results::{Row, Sheet},
    spec::{Experiment, Plot, PlotKind, Selection, Term},
    value::Value,
};

const MOST_FACETS: usize = 24;
pub(super) const MOST_SERIES: usize = 32;

/// A chart for each facet, and what to say of those left out.
pub(in crate::report) fn charts(
    sheet: &Sheet,
    plot: &Plot,
    selection: &Selection,
    rows: &[Row],
    palette: &Palette,
) -> Vec<Chart> {
    let mut by = selection.by.clone();
    if plot.kind == PlotKind::Curve && !plot.average {
        // Unless curves are averaged, every run needs a series of its own.
        if split(rows, by.iter().chain(&plot.facet).chain([&Term::of("solver")])).len() < rows.len()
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
    let shades = heatmap::shades(plot, sheet.experiment, &facets);
    let plotter =
        Plotter { experiment: sheet.experiment, plot, palette, by, groups, several, shades };
    let chart = |facet: &Group| {
        let mut chart = plotter.chart(&facet.rows);
        chart.title =
            Some(math::literal(&describe(&panels, &facet.key))).filter(|title| !title.is_empty());
        chart.notes.extend(shortfall(&facet.rows));
        if facets.len() > MOST_FACETS {
            chart.notes.push(format!(
                "Only the first {MOST_FACETS} of {} panels are drawn.",
                facets.len()
            ));
        }
        chart
    };
    let mut charts: Vec<_> = facets.iter().take(MOST_FACETS).map(chart).collect();
    Chart::settle_together(&mut charts);
    // A heat map's shades stay in its legend whether or not a cell has them.
    for chart in charts.iter_mut().filter(|_| plot.kind != PlotKind::Heatmap) {
        chart.series.retain(|series| !series.is_empty());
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

pub(super) struct Plotter<'a> {
    pub experiment: &'a Experiment,
    pub plot: &'a Plot,
    palette: &'a Palette,
    pub by: Vec<Term>,
    /// The groups of all facets, so that one looks the same in each.
    groups: IndexSet<String>,
    /// Whether there is more than one solver.
    several: bool,
    /// The scale of a heat map's cells, in all facets.
    pub shades: Option<Axis>,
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
        for (at, axis) in chart.axes.iter_mut().enumerate() {
            axis.title = self.plot.labels[at].clone().unwrap_or(std::mem::take(&mut axis.title));
            axis.fixed = self.plot.ranges[at].filter(|_| axis.categories.is_none());
            axis.included = self.plot.lines[at].iter().map(|line| line.value).collect();
        }
        let title = chart.shaded.as_mut().unwrap_or(&mut chart.axes[1].title);
        if let Some(word) = chart
            .aggregate
            .filter(|word| self.plot.kind != PlotKind::Box && !title.to_lowercase().contains(word))
        {
            *title += &format!(", {word}");
        }
        chart
    }

    /// How the values of some terms come from their runs, if that is one plain way for all of them.
    /// `of_plain` is the way of a term that does not aggregate.
    pub fn aggregate(
        &self,
        terms: &[Term],
        of_plain: Option<&'static str>,
    ) -> Option<&'static str> {
        let mut words = terms.iter().map(|term| match &term.expr.node {
            Node::Aggregate(function, _) => number::aggregate_word(*function),
            _ => of_plain.filter(|_| !term.expr.aggregates()),
        });
        let first = words.next()??;
        words.all(|word| word == Some(first)).then_some(first)
    }

    /// An empty series for each solver, group and one of `ys`, with its rows.
    pub fn series<'s, 'y>(
        &self,
        rows: &[Row<'s>],
        ys: &'y [Term],
        chart: &mut Chart,
    ) -> Vec<(Series, Vec<Row<'s>>, &'y Term)> {
        let mut all = Vec::new();
        let mut solvers = split(rows, [&Term::of("solver")]);
        solvers.sort_by_key(|group| group.rows[0].planned().run.solver);
        for group in solvers.iter().flat_map(|solver| split(&solver.rows, &self.by)) {
            let (first, name) = (group.rows[0], describe(&self.by, &group.key));
            for (at, y) in ys.iter().enumerate() {
                let variant = self.groups.get_index_of(&name).unwrap_or(0) * ys.len() + at;
                let own = self.palette.look(first.planned().run.solver);
                let is_plain = self.groups.len() * ys.len() == 1;
                let look = if self.several || is_plain {
                    Look { dash: variant, ..own }
                } else {
                    Look::group(variant)
                };
                let y_name = if ys.len() > 1 { number::name(y) } else { String::new() };
                let solver = if self.several || (is_plain && self.experiment.solvers.len() > 1) {
                    first.label()
                } else {
                    ""
                };
                let label =
                    [&math::literal(&solver.replace('_', " ")), &math::literal(&name), &y_name]
                        .into_iter()
                        .filter(|part| !part.is_empty())
                        .map(String::as_str)
                        .collect::<Vec<_>>()
                        .join(", ");
                all.push((
                    Series { label, look, runs: group.indexes(), ..Series::default() },
                    group.rows.clone(),
                    y,
                ));
            }
        }
        if all.len() > MOST_SERIES {
            chart.notes.push(format!(
                "Only the first {MOST_SERIES} of {} series are drawn; narrow them with `where`.",
                all.len()
            ));
            all.truncate(MOST_SERIES);
        }
        all
    }

    /// The axis of some terms, and the factor that brings values into its unit.
    pub fn axis(&self, terms: &[Term], log: bool) -> (Axis, f64) {
        let headings: Vec<_> =
            terms.iter().map(|term| number::heading(term, self.experiment)).collect();
        let factor = headings
            .first()
            .map(|it| it.1)
            .filter(|&factor| headings.iter().all(|it| it.1 == factor));
        (
            Axis::new(headings.iter().map(|it| it.0.as_str()).collect::<Vec<_>>().join(", "), log),
            factor.unwrap_or(1.0),
        )
    }

    /// The axis of `term`, which has categories unless its values are numbers and may be shown so.
    pub fn places(
        &self,
        rows: &[Row],
        term: Option<&Term>,
        log: bool,
        numeric: bool,
    ) -> (Axis, impl Fn(&Group) -> Option<f64> + use<>) {
        let (mut axis, factor) = self.axis(term.map_or(&[], std::slice::from_ref), log);
        let plain = term.filter(|term| !term.expr.aggregates());
        let values: Vec<Value> =
            split(rows, plain).into_iter().filter_map(|group| group.key.first()?.clone()).collect();
        let is_numeric =
            numeric && values.iter().all(|value| matches!(value, Value::Int(_) | Value::Real(_)));
        if !is_numeric {
            let names = values.iter().map(|value| number::value(value, 6));
            axis = Axis::of_categories(
                if plain.is_some_and(|it| it.text == "name") { String::new() } else { axis.title },
                names.collect(),
            );
        }
        let (term, spellings): (_, IndexSet<_>) =
            (term.cloned(), values.iter().map(Value::to_string).collect());
        let place = move |group: &Group| match &term {
            None => Some(0.0),
            Some(term) if is_numeric => Some(group.common_value(term)?.number()? * factor),
            Some(term) => {
                Some(spellings.get_index_of(&group.common_value(term)?.to_string())? as f64)
            }
        };
        (axis, place)
    }
}
