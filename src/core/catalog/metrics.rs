//! Measured values by name.

use std::{ops::Index, sync::Arc};

use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::value::Value;

type Names = IndexSet<String, DefaultHashBuilder>;

/// Measured values by name, in the order in which they were reported.
///
/// The names are kept apart from the values, so that a million rows can share one copy of them.
#[derive(Debug, Clone, Default)]
pub struct Metrics {
    names: Arc<Names>,
    values: Vec<Value>,
}

impl Metrics {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        Some(&self.values[self.names.get_index_of(name)?])
    }

    pub fn contains_key(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn keys(&self) -> indexmap::set::Iter<'_, String> {
        self.names.iter()
    }

    pub fn iter(&self) -> <&Self as IntoIterator>::IntoIter {
        self.names.iter().zip(&self.values)
    }

    /// A name that is there already keeps its place.
    pub fn insert(&mut self, name: String, value: Value) {
        match Arc::make_mut(&mut self.names).insert_full(name) {
            (_, true) => self.values.push(value),
            (place, false) => self.values[place] = value,
        }
    }

    pub fn retain(&mut self, keep: impl Fn(&str, &Value) -> bool) {
        if !self.iter().all(|(name, value)| keep(name, value)) {
            let all = std::mem::take(self).into_iter();
            *self = all.filter(|(name, value)| keep(name, value)).collect();
        }
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// The names that any of `all` has, as first met.
    pub fn names_in<'a>(all: impl Iterator<Item = &'a Self>) -> IndexSet<&'a str> {
        let mut copies = HashSet::new();
        let distinct = all.filter(|metrics| copies.insert(Arc::as_ptr(&metrics.names)));
        distinct.flat_map(Self::keys).map(String::as_str).collect()
    }

    /// Uses the names of `other` in place of its own if they are the same.
    pub fn share_names(&mut self, other: &Self) {
        if self.names.as_slice() == other.names.as_slice() {
            self.names = other.names.clone();
            self.values.shrink_to_fit();
        }
    }
}

/// The order does not count.
impl PartialEq for Metrics {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(name, value)| other.get(name) == Some(value))
    }
}

impl Index<&str> for Metrics {
    type Output = Value;

    fn index(&self, name: &str) -> &Value {
        self.get(name).unwrap_or_else(|| panic!("there is no metric `{name}`"))
    }
}

impl Extend<(String, Value)> for Metrics {
    fn extend<I: IntoIterator<Item = (String, Value)>>(&mut self, pairs: I) {
        for (name, value) in pairs {
            self.insert(name, value);
        }
    }
}

impl FromIterator<(String, Value)> for Metrics {
    fn from_iter<I: IntoIterator<Item = (String, Value)>>(pairs: I) -> Self {
        let pairs = pairs.into_iter();
        let count = pairs.size_hint().0;
        let names = Names::with_capacity_and_hasher(count, DefaultHashBuilder::default());
        let mut metrics = Self { names: Arc::new(names), values: Vec::with_capacity(count) };
        metrics.extend(pairs);
        metrics
    }
}

impl IntoIterator for Metrics {
    type Item = (String, Value);
    type IntoIter = std::iter::Zip<indexmap::set::IntoIter<String>, std::vec::IntoIter<Value>>;

    fn into_iter(self) -> Self::IntoIter {
        Arc::unwrap_or_clone(self.names).into_iter().zip(self.values)
    }
}

impl<'a> IntoIterator for &'a Metrics {
    type Item = (&'a String, &'a Value);
    type IntoIter = std::iter::Zip<indexmap::set::Iter<'a, String>, std::slice::Iter<'a, Value>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl Serialize for Metrics {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self)
    }
}

impl<'de> Deserialize<'de> for Metrics {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let map = IndexMap::<String, Value, DefaultHashBuilder>::deserialize(deserializer)?;
        Ok(map.into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn metrics(pairs: &[(&str, i64)]) -> Metrics {
        pairs.iter().map(|&(name, value)| (name.to_owned(), Value::Int(value))).collect()
    }

    #[test]
    fn names_are_shared_only_in_the_same_order_and_a_change_stays_its_own() {
        let first = metrics(&[("a", 1), ("b", 2)]);
        let mut swapped = metrics(&[("b", 3), ("a", 4)]);
        swapped.share_names(&first);
        assert_eq!(swapped["a"], Value::Int(4));

        let mut alike = metrics(&[("a", 5), ("b", 6)]);
        alike.share_names(&first);
        assert!(Arc::ptr_eq(&alike.names, &first.names));
        alike.insert("c".to_owned(), Value::Int(7));
        alike.retain(|name, _| name != "a");
        assert_eq!(alike, metrics(&[("b", 6), ("c", 7)]));
        assert_eq!(first, metrics(&[("a", 1), ("b", 2)]));
    }
}
