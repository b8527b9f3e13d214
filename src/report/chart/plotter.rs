//! What every kind of plot needs: its series, its axes, and the places of values on them.

use indexmap::IndexSet;
use tempolab_core::{
    expr::{Gap, Node},
    value::Value,
};
use tempolab_spec::{
    Plot, Term,
    analysis::{Group, describe, split},
    results::{Row, Sheet},
};

use super::{Axis, Chart, Look, Palette, Series, Tally};
use crate::{math, number};

pub(super) const MOST_SERIES: usize = 32;

pub(super) struct Plotter<'a> {
    pub sheet: &'a Sheet<'a>,
    /// Those of all facets.
    pub rows: &'a [Row<'a>],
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
        // Where an axis has several units, the legend says which is whose.
        let unit = |y| Term::shown_unit(y, &self.sheet.experiment.glossary).ok();
        let has_one_unit = ys.iter().all(|y| unit(y) == unit(&ys[0]));
        let y_names: Vec<String> = match ys {
            [_] => vec![String::new()],
            _ if has_one_unit => ys.iter().map(|y| number::name(y, self.sheet)).collect(),
            _ => ys.iter().map(|y| number::heading(y, self.sheet).0).collect(),
        };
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
                let solver =
                    if self.several || (is_plain && self.sheet.experiment.solvers.len() > 1) {
                        first.label()
                    } else {
                        ""
                    };
                let label = [
                    &math::literal(&solver.replace('_', " ")),
                    &math::literal(&name),
                    &y_names[at],
                ]
                .into_iter()
                .filter(|part| !part.is_empty())
                .map(String::as_str)
                .collect::<Vec<_>>()
                .join(", ");
                all.push((Series { label, look, ..Series::default() }, group.rows.clone(), y));
            }
        }
        if all.len() > MOST_SERIES {
            chart.omissions.push(format!(
                "Only the first {MOST_SERIES} of {} series are drawn; narrow them with `where`.",
                all.len()
            ));
            let rows: Vec<Row> = all.drain(MOST_SERIES..).flat_map(|(_, rows, _)| rows).collect();
            let mut further = Series::default();
            further.add_missing(Tally::by(&rows, |_| Err(Gap::Unsure("in a further series"))));
            chart.series.push(further);
        }
        all
    }

    /// The factor that brings a term's values into the unit that its heading names.
    pub fn factor(&self, term: &Term) -> f64 {
        number::heading(term, self.sheet).1
    }

    /// The x axis, at 0, or the y axis, at 1, with the scale and the range that the spec asks for.
    pub fn titled_axis(&self, title: impl Into<String>, at: usize) -> Axis {
        Axis { fixed: self.plot.ranges[at], ..Axis::new(title, self.plot.log[at]) }
    }

    /// The same with the headings of some terms as its title.
    pub fn axis(&self, terms: &[Term], at: usize) -> Axis {
        let headings: Vec<_> =
            terms.iter().map(|term| number::heading(term, self.sheet).0).collect();
        self.titled_axis(headings.join(", "), at)
    }

    /// The axis of `term`, which has categories unless its values are numbers and may be shown so.
    pub fn places(
        &self,
        rows: &[Row],
        term: Option<&Term>,
        at: usize,
        numeric: bool,
    ) -> (Axis, impl Fn(&Group) -> Option<f64> + use<>) {
        let mut axis = self.axis(term.map_or(&[], std::slice::from_ref), at);
        let factor = term.map_or(1.0, |term| self.factor(term));
        let plain = term.filter(|term| !term.expr.aggregates());
        let mut values: Vec<Value> =
            split(rows, plain).into_iter().filter_map(|group| group.key.first()?.clone()).collect();
        if self.plot.reverse[at] {
            values.reverse();
        }
        let is_numeric = numeric && values.iter().all(Value::is_number);
        if !is_numeric {
            let is_name = plain.is_some_and(|term| term.text == "name");
            let title = if is_name { String::new() } else { axis.title };
            axis = Axis::of_categories(title, category_names(&values, factor));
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

/// Some values in their unit, rounded unless two would then read the same.
fn category_names(values: &[Value], factor: f64) -> Vec<String> {
    let scaled = values.iter().map(|value| match value.number() {
        Some(number) if factor != 1.0 => Value::Real(number * factor),
        _ => value.clone(),
    });
    let rounded: IndexSet<String> = scaled.clone().map(|value| number::value(&value, 6)).collect();
    if rounded.len() == values.len() {
        rounded.into_iter().collect()
    } else {
        scaled.map(|value| value.to_string()).collect()
    }
}
