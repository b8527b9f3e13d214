//! What a solver gives back.

use indexmap::IndexMap;

use super::{Curve, Metric, Metrics, Witness, Xy};
use crate::{graph::Names, value::Value};

/// A solver's metrics, and the witness that a checker can verify them by.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Answer {
    #[doc(hidden)]
    pub metrics: Metrics,
    #[doc(hidden)]
    pub witness: Option<Witness>,
    #[doc(hidden)]
    pub curves: IndexMap<String, Vec<Xy>>,
    /// For each name, a value for each vertex, in the vertices' order.
    #[doc(hidden)]
    pub per_vertex: IndexMap<String, Vec<f64>>,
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

    /// Reports a curve. Its finite points are kept, thinned evenly to what a chart can show.
    #[must_use]
    pub fn with_curve(self, curve: Curve, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.with_named_curve(curve.name, points)
    }

    #[must_use]
    #[doc(hidden)]
    pub fn with_named_curve(mut self, name: &str, points: impl IntoIterator<Item = Xy>) -> Self {
        const KEPT: usize = 400;
        let mut points: Vec<_> =
            points.into_iter().filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        if points.len() > KEPT {
            points = (0..KEPT).map(|at| points[at * (points.len() - 1) / (KEPT - 1)]).collect();
        }
        self.curves.insert(name.to_owned(), points);
        self
    }

    /// Reports a value for each vertex, in the order of the vertices.
    #[must_use]
    pub fn with_per_vertex(mut self, name: &str, values: Vec<f64>) -> Self {
        self.per_vertex.insert(name.to_owned(), values);
        self
    }

    /// The values for each vertex under this name, if they were reported.
    pub fn per_vertex(&self, name: &str) -> Option<&[f64]> {
        self.per_vertex.get(name).map(Vec::as_slice)
    }

    /// The values for each vertex, by the vertices' names.
    #[doc(hidden)]
    pub fn per_named_vertex(&self, names: &Names) -> IndexMap<String, Metrics> {
        let mut named = IndexMap::new();
        for (measure, values) in &self.per_vertex {
            let pairs = names.iter().zip(values).map(|(name, &value)| (name.into(), value.into()));
            named.insert(measure.clone(), pairs.collect());
        }
        named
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
