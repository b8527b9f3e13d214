//! The vertices of a network, and the doubts that their names raise.

use std::path::Path;

use hashbrown::{HashMap, HashSet};
use tempolab_core::{
    error::{Error, excerpt},
    graph::{Decimal, Names, Vertex},
};
use unicode_normalization::UnicodeNormalization;

use super::Role;
use crate::{
    doubt::{Propose, Stop},
    options::{Options, SimilarNames},
};

/// What databases, spreadsheets and data frames write for no value.
const NO_VALUE: &str = "NA NaN nan None none NULL null \\N N/A n/a #N/A <NA> undefined unknown Unknown UNKNOWN missing ? - --";
/// What stands for no value if the other names are counts, in any case. So does a negative number.
const NO_COUNT: &str = "na nan none null nil missing .";

#[derive(Default)]
pub(crate) struct Vertices {
    names: Names,
    /// With `similar_names=merge`, the vertex of each [`folded`] name.
    merged: HashMap<String, Vertex>,
    has_sides: bool,
}

impl Vertices {
    /// The vertex of a name. With a `side`, the names of the two ends are kept apart.
    #[inline(always)]
    pub(super) fn intern(&mut self, name: &str, side: Option<Role>, options: &Options) -> Vertex {
        if side.is_none() && options.similar_names != Some(SimilarNames::Merge) {
            return self.names.intern(name);
        }
        self.intern_respelt(name, side, options)
    }

    fn intern_respelt(&mut self, name: &str, side: Option<Role>, options: &Options) -> Vertex {
        self.has_sides |= side.is_some();
        let prefix = side.map_or("", |side| if side == Role::U { "u:" } else { "v:" });
        if options.similar_names != Some(SimilarNames::Merge) {
            return self.names.intern(&[prefix, name].concat());
        }
        let key = [prefix, folded(name).as_deref().unwrap_or(name)].concat();
        let spelling = whole_number(name).unwrap_or_else(|| name.to_owned());
        *self.merged.entry(key).or_insert_with(|| self.names.intern(&[prefix, &spelling].concat()))
    }

    pub fn finish(self, path: &Path, options: &Options) -> Result<Names, Stop> {
        let markers = self.markers();
        if let Some(first) = markers.first()
            && options.skip_ends.as_deref() != Some("none")
        {
            let given = options.skip_ends.iter().flat_map(|markers| markers.split(','));
            let mut all: Vec<_> =
                given.filter(|&it| it != "empty").chain(markers.iter().copied()).collect();
            if all == ["none"] {
                all.push("empty");
            }
            let all = all.join(",");
            let cause = format!(
                "`{first}` may stand for no vertex; skip_ends={all} skips its rows, and \
                 skip_ends=none keeps it as a name"
            );
            return Err(Error::in_file(path, cause).propose("skip_ends", all));
        }
        if options.similar_names.is_none()
            && let Some([first, second]) = self.twins().map(|twins| twins.map(excerpt))
        {
            let cause = format!(
                "`{first}` and `{second}` may be one vertex; give similar_names=merge or similar_names=keep"
            );
            return Err(Error::in_file(path, cause).propose("similar_names", "merge"));
        }
        Ok(self.names)
    }

    /// Each name as its side and what the file has.
    fn spellings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.names.iter().map(|name| {
            name.split_at_checked(if self.has_sides { 2 } else { 0 }).unwrap_or(("", name))
        })
    }

    /// The names that probably stand for no vertex.
    fn markers(&self) -> Vec<&str> {
        const MOST_AMONG_COUNTS: usize = 5;
        let no_value: HashSet<&str> = NO_VALUE.split(' ').collect();
        let names = || self.spellings().map(|(_, name)| name);
        let has_counts = names().any(is_count);
        let mut markers: Vec<_> =
            names().filter(|&name| !is_count(name) && !matches!(name, "s" | "y")).collect();
        let are_among_counts = has_counts
            && markers.len() <= MOST_AMONG_COUNTS
            && markers.iter().all(|name| no_value.contains(name) || is_no_count(name));
        // Among the codes of countries, NA is Namibia.
        if markers.len() > 1 && markers.iter().all(|name| is_code(name)) {
            markers.clear();
        } else if !are_among_counts {
            markers.retain(|name| no_value.contains(name));
        }
        markers.sort_unstable();
        markers.dedup();
        markers
    }

    /// Two names that differ only in case, a final full stop, the width of their letters, or `.0`.
    fn twins(&self) -> Option<[&str; 2]> {
        let mut seen = HashMap::new();
        self.spellings().find_map(|(side, name)| {
            let folded = folded(name).filter(|folded| folded != name)?;
            let plain = self
                .names
                .find(&[side, &folded].concat())
                .map(|vertex| &self.names[vertex][side.len()..]);
            Some([plain.or(seen.insert((side, folded), name))?, name])
        })
    }
}

fn is_count(name: &str) -> bool {
    name.strip_suffix(".0").unwrap_or(name).parse::<u64>().is_ok()
}

fn is_no_count(name: &str) -> bool {
    name.strip_prefix('-').is_some_and(is_count)
        || NO_COUNT.split(' ').any(|marker| marker.eq_ignore_ascii_case(name))
}

fn is_code(name: &str) -> bool {
    matches!(name.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z'])
}

/// What a name has in common with those that look like it, unless it is only like itself.
fn folded(name: &str) -> Option<String> {
    // Single letters often differ in case on purpose.
    if name.len() <= 2
        || name.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_lowercase())
    {
        return None;
    }
    if !name.contains(char::is_alphabetic) {
        return whole_number(name);
    }
    Some(name.trim_end_matches('.').nfkc().collect::<String>().to_lowercase())
}

/// pandas writes a column of whole numbers that has empty cells as `1.0`.
fn whole_number(name: &str) -> Option<String> {
    let number = Decimal::parse(name).filter(|number| number.places == 0 && name.contains('.'))?;
    Some(number.to_string())
}
