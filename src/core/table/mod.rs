//! The tables of an answer: its values for each vertex, its curves, and any of a solver's own.

mod column;
mod key;

pub use column::{Column, Texts};
use indexmap::IndexMap;
pub use key::Key;
use serde::{Deserialize, Serialize};

use crate::{catalog::Xy, graph::Names, value::Value};

/// The table that has a line for each vertex.
pub const VERTICES: &str = "vertices";
/// The column that names a vertex, in any table.
pub const VERTEX: &str = "vertex";
/// The columns of a curve.
pub const XY: [&str; 2] = ["x", "y"];
/// So many points of a curve are kept.
pub const CURVE_POINTS: usize = 400;

pub type Tables = IndexMap<String, Table>;

/// Named columns of one length, which an [`Answer`](crate::catalog::Answer) may have beside its metrics.
///
/// ```
/// # use tempolab::catalog::{Answer, Table};
/// let sizes = Table::new().with_column("size", [2, 3]).with_column("count", [40, 7]);
/// let answer = Answer::new().with_table("motifs", sizes.keyed_by(["size"]));
/// ```
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    /// The columns that tell its lines apart.
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub key: Vec<String>,
    #[doc(hidden)]
    pub columns: IndexMap<String, Column>,
    /// Whether it has only some of its lines, as a long curve does.
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_thinned: bool,
}

impl Table {
    /// A table with no column yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column.
    ///
    /// # Panics
    /// If it has another length than the others.
    #[must_use]
    pub fn with_column(mut self, name: &str, values: impl IntoIterator<Item: Into<Value>>) -> Self {
        self.set(name, values.into_iter().map(|value| Some(value.into())).collect());
        self
    }

    /// Names the columns that tell its lines apart, by which it is joined with another run's table.
    #[must_use]
    pub fn keyed_by(self, columns: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { key: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// The number of its lines.
    pub fn len(&self) -> usize {
        self.columns.first().map_or(0, |(_, column)| column.len())
    }

    /// Whether it has no line.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

#[doc(hidden)]
impl Table {
    /// The finite points of a curve, thinned evenly to what a chart can show.
    pub fn of_curve(points: impl IntoIterator<Item = Xy>) -> Self {
        let mut points: Vec<Xy> = points.into_iter().collect();
        let count = points.len();
        points.retain(|(x, y)| x.is_finite() && y.is_finite());
        if points.len() > CURVE_POINTS {
            let nth = |at| points[at * (points.len() - 1) / (CURVE_POINTS - 1)];
            points = (0..CURVE_POINTS).map(nth).collect();
        }
        let mut table = Self { is_thinned: points.len() < count, ..Self::new() };
        let (xs, ys) = points.into_iter().unzip();
        table.set(XY[0], Column::Real(xs));
        table.set(XY[1], Column::Real(ys));
        table
    }

    /// The table [`VERTICES`] of some measures, each with a value for some vertices by their names.
    pub fn of_measures<'m>(
        measures: impl IntoIterator<
            Item = (&'m String, impl IntoIterator<Item = (&'m String, &'m Value)>),
        >,
    ) -> Self {
        let mut names = Names::default();
        let mut columns = Vec::new();
        for (measure, values) in measures {
            let mut cells = Vec::new();
            for (name, value) in values {
                let line = names.intern(name).index();
                cells.resize(cells.len().max(line + 1), None);
                cells[line] = Some(value.clone());
            }
            columns.push((measure, cells));
        }
        let mut table = Self::of_vertices(&names);
        for (measure, mut cells) in columns {
            cells.resize(names.count(), None);
            table.set(measure, cells.into_iter().collect());
        }
        table
    }

    /// The table [`VERTICES`] with nothing but their names.
    pub fn of_vertices(names: &Names) -> Self {
        let mut table = Self::new().keyed_by([VERTEX]);
        table.set(VERTEX, Column::Text(names.iter().collect()));
        table
    }

    pub fn set(&mut self, name: &str, column: Column) {
        let fits = self.columns.is_empty() || column.len() == self.len();
        assert!(fits, "the column `{name}` has another length than its table");
        self.columns.insert(name.to_owned(), column);
    }

    /// Columns are few, so comparing is quicker than hashing.
    #[inline]
    pub fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|(own, _)| *own == name).map(|(_, column)| column)
    }

    pub fn is_curve(&self) -> bool {
        self.columns.keys().eq(XY)
    }

    /// Its points, if it is a curve. A coordinate that is no number is NaN.
    pub fn points(&self) -> Option<impl Iterator<Item = Xy>> {
        let (xs, ys) = self.column(XY[0]).zip(self.column(XY[1]))?;
        let number = |column: &Column, line| column.get(line)?.number();
        let coordinate = move |column, line| number(column, line).unwrap_or(f64::NAN);
        Some((0..self.len()).map(move |line| (coordinate(xs, line), coordinate(ys, line))))
    }

    /// These columns as a key, if it has them all.
    pub fn key_of(&self, names: &[String]) -> Option<Key<'_>> {
        let columns = names.iter().map(|name| self.column(name)).collect::<Option<_>>();
        Some(Key { columns: columns.or(self.is_empty().then(Vec::new))?, lines: self.len() })
    }

    /// Its lines in the order of its key, or else what is wrong with that and on which line, counted from 0.
    pub fn check_key(&self) -> Result<Vec<usize>, (usize, String)> {
        for name in &self.key {
            let column = self.column(name);
            let has_value = |line| column.is_some_and(|column| column.has(line));
            if let Some(line) = (0..self.len()).find(|&line| !has_value(line)) {
                return Err((line, format!("it has no `{name}`, which is part of the key")));
            }
        }
        let Some(key) = self.key_of(&self.key).filter(|_| !self.key.is_empty()) else {
            return Ok((0..self.len()).collect());
        };
        key.order().map_err(|line| {
            let pair = |name: &String| Some(format!("{name} = {}", self.column(name)?.get(line)?));
            let pairs: Vec<_> = self.key.iter().filter_map(pair).collect();
            (line, format!("the key {} is repeated", pairs.join(", ")))
        })
    }

    /// The same with its lines in this order.
    #[must_use]
    pub fn in_order(mut self, lines: &[usize]) -> Self {
        for column in self.columns.values_mut() {
            *column = lines.iter().map(|&line| column.get(line)).collect();
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_or_missing_key_is_found_with_its_line() {
        let table = |i: [i32; 3], j: [&str; 3]| {
            Table::new().with_column("i", i).with_column("j", j).keyed_by(["i", "j"])
        };
        assert_eq!(table([1, 1, 11], ["1", "11", "1"]).check_key(), Ok(vec![0, 1, 2]));
        let repeated = table([1, 2, 1], ["a", "a", "a"]).check_key();
        assert_eq!(repeated, Err((2, "the key i = 1, j = a is repeated".to_owned())));
        assert_eq!(table([1, 2, 3], ["a"; 3]).keyed_by(["k"]).check_key().unwrap_err().0, 0);
    }

    #[test]
    fn json_keeps_names_that_look_like_numbers_and_numbers_that_are_not_finite() {
        let table = Table::new()
            .with_column("name", ["inf", "12345678901234567890"])
            .with_column("real", [f64::INFINITY, 2.0])
            .with_column("stamp", [i64::MAX, 1])
            .with_column("flag", [true, false]);
        let json = serde_json::to_string(&table).unwrap();
        assert_eq!(serde_json::from_str::<Table>(&json).unwrap(), table);
    }

    #[test]
    fn a_curve_says_whether_it_has_lost_points() {
        let curve = |count: i32| Table::of_curve((0..count).map(|x| (x.into(), 1.0)));
        assert!(!curve(400).is_thinned && curve(401).is_thinned);
        assert_eq!(curve(1000).points().unwrap().last(), Some((999.0, 1.0)));
    }
}
