//! A column, in the tightest form that keeps its values.

use serde::{Deserialize, Serialize};

use crate::value::{EXACT_BELOW, Value};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(into = "Written", from = "Written")]
pub enum Column {
    Whole(Vec<i64>),
    Real(Vec<f64>),
    Text(Texts),
    /// It has flags, empty cells, or values of several types.
    Mixed(Vec<Option<Value>>),
}

/// Texts end to end, which keeps a million of them in one allocation.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Texts {
    pub joined: String,
    pub ends: Vec<usize>,
}

impl Texts {
    #[inline]
    pub fn get(&self, line: usize) -> &str {
        let start = line.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.joined.get(start..self.ends[line]).unwrap_or_default()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|line| self.get(line))
    }
}

impl<S: AsRef<str>> FromIterator<S> for Texts {
    fn from_iter<I: IntoIterator<Item = S>>(all: I) -> Self {
        let mut texts = Self::default();
        for text in all {
            texts.joined.push_str(text.as_ref());
            texts.ends.push(texts.joined.len());
        }
        texts
    }
}

impl Column {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Whole(cells) => cells.len(),
            Self::Real(cells) => cells.len(),
            Self::Text(texts) => texts.ends.len(),
            Self::Mixed(cells) => cells.len(),
        }
    }

    pub(super) fn has(&self, line: usize) -> bool {
        !matches!(self, Self::Mixed(cells) if cells[line].is_none())
    }

    /// `None` is an empty cell.
    #[inline]
    pub fn get(&self, line: usize) -> Option<Value> {
        match self {
            Self::Whole(cells) => Some(Value::Int(cells[line])),
            Self::Real(cells) => Some(Value::Real(cells[line])),
            Self::Text(texts) => Some(texts.get(line).into()),
            Self::Mixed(cells) => cells[line].clone(),
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = Option<Value>> {
        (0..self.len()).map(|line| self.get(line))
    }
}

impl FromIterator<Option<Value>> for Column {
    fn from_iter<I: IntoIterator<Item = Option<Value>>>(cells: I) -> Self {
        fn all<'c, T, C: FromIterator<T>>(
            cells: &'c [Option<Value>],
            narrow: impl Fn(&'c Value) -> Option<T>,
        ) -> Option<C> {
            cells.iter().map(|cell| narrow(cell.as_ref()?)).collect()
        }
        let cells: Vec<_> = cells.into_iter().collect();
        let whole = |value: &Value| if let Value::Int(whole) = *value { Some(whole) } else { None };
        // Programs print a real number that is whole without its point.
        let real = |value: &Value| match *value {
            Value::Real(real) => Some(real),
            Value::Int(whole) => Some(whole as f64).filter(|real| real.abs() < EXACT_BELOW),
            _ => None,
        };
        let narrowed = (all(&cells, whole).map(Self::Whole))
            .or_else(|| all(&cells, real).map(Self::Real))
            .or_else(|| all(&cells, text).map(Self::Text));
        narrowed.unwrap_or(Self::Mixed(cells))
    }
}

fn text(value: &Value) -> Option<&str> {
    if let Value::Text(text) = value { Some(text) } else { None }
}

/// A column as JSON, where the text of a value may stand for a number.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Written {
    Texts(Vec<String>),
    Values(Vec<Option<Value>>),
}

impl From<Column> for Written {
    fn from(column: Column) -> Self {
        match column {
            Column::Text(texts) => Self::Texts(texts.iter().map(str::to_owned).collect()),
            other => Self::Values(other.cells().collect()),
        }
    }
}

impl From<Written> for Column {
    fn from(written: Written) -> Self {
        match written {
            Written::Texts(texts) => Self::Text(texts.iter().collect()),
            Written::Values(cells) => cells.into_iter().collect(),
        }
    }
}
