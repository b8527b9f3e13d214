//! The names of a graph's vertices.

use std::{borrow::Cow, hash::BuildHasher, ops::Index};

use hashbrown::{DefaultHashBuilder, HashTable};
use unicode_normalization::UnicodeNormalization;

use super::Vertex;

/// Vertex names, numbered in the order in which they were first seen. `names[vertex]` is a name.
///
/// Names are kept and compared in Unicode's composed form (NFC), so an accent has one spelling.
#[derive(Debug, Clone, Default)]
pub struct Names {
    /// All names end to end, which keeps a million of them in one allocation.
    text: String,
    ends: Vec<usize>,
    /// Each vertex with the [key](Self::key) of its name, so that most look-ups touch nothing else.
    table: HashTable<(u64, Vertex)>,
    hasher: DefaultHashBuilder,
    /// How many of the last names are of [places](Self::add_place).
    place_count: usize,
}

/// The highest byte of the key of a name that is too long to pack.
const LONG: u64 = 0xff << 56;

#[inline]
fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || unicode_normalization::is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect()
    }
}

impl Names {
    /// The vertex with this name, which is added if it is new.
    #[inline(always)]
    pub fn intern(&mut self, name: &str) -> Vertex {
        self.find_composed(name).unwrap_or_else(|| self.intern_unseen(name))
    }

    /// The same for a spelling that no vertex has.
    fn intern_unseen(&mut self, name: &str) -> Vertex {
        let name = composed(name);
        if let Cow::Owned(name) = &name {
            return self.intern(name);
        }
        assert_eq!(self.place_count, 0, "the vertices come before the places");
        let (key, vertex) = (self.key(&name), Vertex::new(self.ends.len()));
        self.text.push_str(&name);
        self.ends.push(self.text.len());
        let hash = |&(key, _): &(u64, Vertex)| self.hasher.hash_one(key);
        self.table.insert_unique(hash(&(key, vertex)), (key, vertex), hash);
        vertex
    }

    /// The same for what can be a source or a target but is no vertex, such as a station. Its number
    /// comes after those of the vertices, and it is not [counted](Self::count).
    #[doc(hidden)]
    pub fn add_place(&mut self, name: &str) -> Vertex {
        let vertex_count = self.count();
        self.place_count = 0;
        let place = self.intern(name);
        self.place_count = self.ends.len() - vertex_count;
        place
    }

    /// The vertex with this name, if there is one.
    #[inline]
    pub fn find(&self, name: &str) -> Option<Vertex> {
        self.find_composed(&composed(name))
    }

    #[inline(always)]
    fn find_composed(&self, name: &str) -> Option<Vertex> {
        let key = self.key(name);
        let hash = self.hasher.hash_one(key);
        let found = if key < LONG {
            self.table.find(hash, |&(known, _)| known == key)
        } else {
            self.table.find(hash, |&(known, vertex)| known == key && &self[vertex] == name)
        };
        found.map(|&(_, vertex)| vertex)
    }

    /// A name of up to seven bytes with its length, or the hash of a longer one. Pieces that overlap
    /// take the place of a loop, whose end the processor could not foresee.
    #[inline(always)]
    fn key(&self, name: &str) -> u64 {
        let bytes = name.as_bytes();
        let length = bytes.len();
        let packed = match (bytes.first_chunk(), bytes.last_chunk()) {
            _ if length > 7 => return LONG | self.hasher.hash_one(name),
            (Some(&first), Some(&last)) => {
                let [first, last] = [first, last].map(u32::from_le_bytes).map(u64::from);
                first | last << (8 * (length - 4))
            }
            _ if length == 0 => 0,
            _ => u32::from_le_bytes([bytes[0], bytes[length / 2], bytes[length - 1], 0]).into(),
        };
        packed | (length as u64) << 56
    }

    /// The names, in the order of their vertices.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.with_places().take(self.count())
    }

    /// The same, and then the names of the [places](Self::add_place).
    #[doc(hidden)]
    pub fn with_places(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.ends.len()).map(|index| &self[Vertex::new(index)])
    }

    /// The number of vertices.
    #[inline]
    pub fn count(&self) -> usize {
        self.ends.len() - self.place_count
    }
}

impl Index<Vertex> for Names {
    type Output = str;

    #[inline]
    fn index(&self, vertex: Vertex) -> &str {
        let start = vertex.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[vertex]]
    }
}

impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(all: I) -> Self {
        let mut names = Self::default();
        for name in all {
            names.intern(name.as_ref());
        }
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_differ_in_any_byte_and_in_length() {
        let spelt = |length, number| format!("{number:\0>length$}");
        let all = (3..12).flat_map(|length| (0..300).map(move |number| spelt(length, number)));
        let names: Names = all.clone().chain(all.clone()).collect();
        assert!(names.iter().eq(all));

        let spelt = |length| (0..1 << length).map(move |bits| format!("{bits:0length$b}"));
        let all = (1..10).flat_map(spelt).chain([String::new()]);
        let names: Names = all.clone().chain(all.clone()).collect();
        assert!(names.iter().eq(all));
    }
}
