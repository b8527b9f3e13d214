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
    /// Each vertex with its [`packed`] name, so that most look-ups touch nothing else.
    table: HashTable<(u64, Vertex)>,
    hasher: DefaultHashBuilder,
    /// How many of the last names are of [places](Self::add_place).
    place_count: usize,
}

fn name_of<'a>(text: &'a str, ends: &[usize], vertex: Vertex) -> &'a str {
    let start = vertex.index().checked_sub(1).map_or(0, |before| ends[before]);
    &text[start..ends[vertex]]
}

/// What stands for any name that is too long to pack.
const LONG: u64 = u64::MAX;

/// A name of up to seven bytes as one number.
#[inline]
fn packed(name: &str) -> u64 {
    if name.len() < 8 {
        name.bytes().fold(1, |word, byte| word << 8 | u64::from(byte))
    } else {
        LONG
    }
}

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
    pub fn intern(&mut self, name: &str) -> Vertex {
        let name = &*composed(name);
        self.find_composed(name).unwrap_or_else(|| {
            let Self { text, ends, table, hasher, place_count } = self;
            assert_eq!(*place_count, 0, "the vertices come before the places");
            let vertex = Vertex::new(ends.len());
            text.push_str(name);
            ends.push(text.len());
            let rehash = |&(_, known): &(u64, Vertex)| hasher.hash_one(name_of(text, ends, known));
            table.insert_unique(hasher.hash_one(name), (packed(name), vertex), rehash);
            vertex
        })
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

    #[inline]
    fn find_composed(&self, name: &str) -> Option<Vertex> {
        let word = packed(name);
        let is_it = |&(known, vertex): &(u64, Vertex)| {
            known == word && (word != LONG || &self[vertex] == name)
        };
        self.table.find(self.hasher.hash_one(name), is_it).map(|&(_, vertex)| vertex)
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
        name_of(&self.text, &self.ends, vertex)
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
    }
}
