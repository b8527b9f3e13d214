//! What a solver gives back.

use std::ops::RangeInclusive;

use serde_json::Value as Json;

use super::{Curve, Metric, Metrics, Witness, Xy};
use crate::{
    graph::Names,
    table::{Column, Table, Tables, VERTICES},
    value::Value,
};

/// A solver's metrics, and the witness that a checker can verify them by.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Answer {
    #[doc(hidden)]
    pub metrics: Metrics,
    #[doc(hidden)]
    pub witness: Option<Witness>,
    /// Its table of vertices has them in their order, and without their names.
    #[doc(hidden)]
    pub tables: Tables,
    /// What a reader of the result must know, such as that it stopped short of its tolerance.
    #[doc(hidden)]
    pub remark: Option<String>,
}

impl Answer {
    /// An answer with nothing in it yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reports a metric.
    #[must_use]
    pub fn with(mut self, metric: Metric, value: impl Into<Value>) -> Self {
        self.metrics.insert(metric.name.to_owned(), value.into());
        self
    }

    /// Reports a metric if it has a value.
    #[must_use]
    pub fn with_some(self, metric: Metric, value: Option<impl Into<Value>>) -> Self {
        match value {
            Some(value) => self.with(metric, value),
            None => self,
        }
    }

    /// Adds the witness, if there is one.
    #[must_use]
    pub fn with_witness(self, witness: impl Into<Option<Witness>>) -> Self {
        Self { witness: witness.into(), ..self }
    }

    /// Adds a remark, which `solve` prints and the page shows.
    #[must_use]
    pub fn with_remark(self, remark: impl Into<String>) -> Self {
        Self { remark: Some(remark.into()), ..self }
    }

    /// Reports a table.
    #[must_use]
    pub fn with_table(mut self, name: &str, table: Table) -> Self {
        self.tables.insert(name.to_owned(), table);
        self
    }

    /// Reports a curve, as a table of `x` and `y`. Its finite points are kept, thinned evenly to
    /// what a chart can show.
    #[must_use]
    pub fn with_curve(self, curve: Curve, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.with_table(curve.name, Table::of_curve(points))
    }

    /// Reports a value for each vertex, in the order of the vertices, as a column of the table `vertices`.
    #[must_use]
    pub fn with_per_vertex(mut self, name: &str, values: Vec<f64>) -> Self {
        self.tables.entry(VERTICES.to_owned()).or_default().set(name, Column::Real(values));
        self
    }

    /// The values for each vertex under this name, if they were reported.
    pub fn per_vertex(&self, name: &str) -> Option<&[f64]> {
        match self.tables.get(VERTICES)?.column(name)? {
            Column::Real(values) => Some(values),
            _ => None,
        }
    }

    /// Takes its tables out, with the names of the vertices in theirs.
    #[doc(hidden)]
    pub fn take_tables(&mut self, names: &Names) -> Tables {
        let mut tables = std::mem::take(&mut self.tables);
        if let Some(table) = tables.get_mut(VERTICES) {
            let measures = std::mem::replace(table, Table::of_vertices(names));
            table.columns.extend(measures.columns);
        }
        tables
    }

    /// A metric's value, if it was reported.
    pub fn get(&self, metric: Metric) -> Option<&Value> {
        self.metrics.get(metric.name)
    }

    /// A metric as a number, for a checker.
    ///
    /// # Errors
    /// If it was not reported, or is text.
    pub fn number(&self, metric: Metric) -> Result<f64, String> {
        let number = self.get(metric).and_then(Value::number);
        number.ok_or_else(|| format!("the answer has no number for `{}`", metric.name))
    }

    /// A metric as a number, or `None` if it was not reported. Text is an error.
    #[doc(hidden)]
    pub fn optional_number(&self, metric: Metric) -> Result<Option<f64>, String> {
        self.get(metric).map(|_| self.number(metric)).transpose()
    }

    /// The witness, if there is one.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }
}

/// For checkers. Each of these accepts an answer that leaves the value out.
#[doc(hidden)]
impl Answer {
    /// Refuses a metric that is further from `value` than this share of it.
    pub fn expect(&self, metric: Metric, value: f64, tolerance: f64) -> Result<(), String> {
        let Some(stated) = self.optional_number(metric)? else { return Ok(()) };
        let is_near = value.is_finite() && (stated - value).abs() <= tolerance * value.abs();
        if stated == value || is_near {
            return Ok(());
        }
        Err(format!("`{}` is {value}, not {stated}", metric.name))
    }

    /// Refuses a metric outside `range`.
    pub fn expect_within(&self, metric: Metric, range: RangeInclusive<f64>) -> Result<(), String> {
        match self.optional_number(metric)? {
            Some(stated) if !range.contains(&stated) => {
                Err(format!("`{}` cannot be {stated}", metric.name))
            }
            _ => Ok(()),
        }
    }

    /// Refuses metrics that can have no value, for a `reason` such as "there is no path".
    pub fn expect_none(&self, metrics: &[Metric], reason: &str) -> Result<(), String> {
        match metrics.iter().find(|&&metric| self.get(metric).is_some()) {
            Some(metric) => Err(format!("the answer has `{}`, but {reason}", metric.name)),
            None => Ok(()),
        }
    }

    /// The points of a curve. They may be any of its points, since curves are thinned.
    pub fn points(&self, curve: Curve) -> Vec<Xy> {
        self.tables.get(curve.name).and_then(Table::points).into_iter().flatten().collect()
    }

    /// Refuses a curve with a point that is not finite, or that `is_on_curve` refuses.
    pub fn expect_curve(
        &self,
        curve: Curve,
        mut is_on_curve: impl FnMut(f64, f64) -> bool,
    ) -> Result<(), String> {
        for (x, y) in self.points(curve) {
            if !(x.is_finite() && y.is_finite() && is_on_curve(x, y)) {
                return Err(format!("the curve `{}` does not pass through ({x}, {y})", curve.name));
            }
        }
        Ok(())
    }

    /// The witness of a problem that takes it as JSON.
    pub fn json_witness(&self) -> Result<Option<&Json>, String> {
        match self.witness() {
            None | Some(Witness::Json(Json::Null)) => Ok(None),
            Some(Witness::Json(json)) => Ok(Some(json)),
            Some(_) => Err(Witness::MISSHAPEN.to_owned()),
        }
    }
}

/// Why a solver gives no answer.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The instance is beyond this method: too large, or outside its premises.
    #[error("{0}")]
    Unsupported(String),
    /// The parameters make no sense for this instance. This is bad input.
    #[error("{0}")]
    Invalid(String),
}
