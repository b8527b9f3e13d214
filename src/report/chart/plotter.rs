//! What every kind of plot needs: its series, its axes, and the places of values on them.

use indexmap::IndexSet;
use tempolab_core::{expr::Node, value::Value};
use tempolab_spec::{
    Plot, Term,
    analysis::{Group, describe, split},
    results::{Row, Sheet},
};

use super::{Axis, Chart, Look, Palette, Series};
use crate::{math, number};

pub(super) const MOST_SERIES: usize = 32;

pub(super) struct Plotter<'a> {
    pub sheet: &'a Sheet<'a>,
    pub plot: &'a Plot,
    pub palette: &'a Palette,
    pub by: Vec<Term>,
    /// The groups of all facets, so that one looks the same in each.
    pub groups: IndexSet<String>,
    /// Whether there is more than one solver.
    pub several: bool,
    /// The scale of a heat map's cells, in all facets.
    pub shades: Option<Axis>,
}

impl Plotter<'_> {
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
            let first = group.rows[0];
            let name = describe(&self.by, &group.key);
            for (at, y) in ys.iter().enumerate() {
                let variant = self.groups.get_index_of(&name).unwrap_or(0) * ys.len() + at;
                let own = self.palette.look(first.planned().run.solver);
                let is_plain = self.groups.len() * ys.len() == 1;
                let look = if self.several || is_plain {
                    Look { dash: variant, ..own }
                } else {
                    Look::group(variant)
                };
                let y_name = if ys.len() > 1 { number::name(y, self.sheet) } else { String::new() };
                let solver =
                    if self.several || (is_plain && self.sheet.experiment.solvers.len() > 1) {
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
        let headings: Vec<_> = terms.iter().map(|term| number::heading(term, self.sheet)).collect();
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
        let is_numeric = numeric && values.iter().all(Value::is_number);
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
