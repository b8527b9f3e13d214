//! Published values, ours, and the ratio of the two.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};
use tempolab_spec::{Term, analysis::Comparison};

use crate::number;

/// A line for each instance or group, and a pair for each metric. It is part of `report.json`.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SideBySide {
    metrics: Vec<String>,
    has_names: bool,
    lines: Vec<(String, Vec<Pair>)>,
    /// Why the values with a dagger are not settled.
    reservations: BTreeSet<String>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct Pair {
    published: String,
    measured: String,
    ratio: String,
    differs: bool,
}

/// Ours over the published one, if both are numbers that have one.
pub(crate) fn ratio(comparison: &Comparison) -> Option<f64> {
    let ratio = comparison.measured.as_ref().filter(|it| it.is_number())?.number()?
        / comparison.printed.number()?;
    ratio.is_finite().then_some(ratio)
}

impl SideBySide {
    pub(super) fn of(comparisons: &[Comparison], by: &[Term]) -> Self {
        let metrics: IndexSet<&str> =
            comparisons.iter().map(|it| it.printed.term.text.as_str()).collect();
        let mut lines = IndexMap::<String, Vec<Pair>>::new();
        for comparison in comparisons {
            let pairs = lines
                .entry(comparison.title(by))
                .or_insert_with(|| vec![Pair::default(); metrics.len()]);
            let column = metrics.get_index_of(comparison.printed.term.text.as_str());
            pairs[column.expect("it is one of them")] = Pair::of(comparison);
        }
        let measured = comparisons.iter().filter(|it| it.measured.is_some());
        Self {
            metrics: metrics.into_iter().map(str::to_owned).collect(),
            has_names: lines.keys().any(|name| !name.is_empty()),
            lines: lines.into_iter().collect(),
            reservations: measured.flat_map(|it| it.reservations.clone()).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Whether `other` has further metrics of some of the same lines.
    pub fn is_continued_by(&self, other: &Self) -> bool {
        let has_line = |name: &String| self.lines.iter().any(|(own, _)| own == name);
        other.lines.iter().any(|(name, _)| !name.is_empty() && has_line(name))
            && !other.metrics.iter().any(|metric| self.metrics.contains(metric))
    }

    /// Adds the columns of `other` to the right of its own.
    pub fn append(&mut self, other: &Self) {
        let width = self.metrics.len();
        self.metrics.extend_from_slice(&other.metrics);
        let mut lines: IndexMap<_, _> = self.lines.drain(..).collect();
        for (name, pairs) in &other.lines {
            let line = lines.entry(name.clone()).or_default();
            line.resize(width, Pair::default());
            line.extend_from_slice(pairs);
        }
        lines.values_mut().for_each(|line| line.resize(self.metrics.len(), Pair::default()));
        self.lines.extend(lines);
        self.reservations.extend(other.reservations.iter().cloned());
    }
}

impl Pair {
    fn of(comparison: &Comparison) -> Self {
        let Comparison { printed, measured, is_contradicted, reservations, .. } = comparison;
        let digits =
            printed.text.trim_start_matches(['0', '.', '-']).chars().take_while(|&c| c != 'e');
        let digits = (digits.filter(char::is_ascii_digit).count() + 1).max(4);
        let dagger = if reservations.is_empty() { "" } else { "†" };
        let or_dash = |text: Option<String>| text.map_or("–".to_owned(), |text| text + dagger);
        Self {
            published: printed.text.clone(),
            measured: or_dash(measured.as_ref().map(|value| number::value(value, digits))),
            ratio: or_dash(ratio(comparison).map(|ratio| number::real(ratio, 3))),
            differs: *is_contradicted,
        }
    }
}
