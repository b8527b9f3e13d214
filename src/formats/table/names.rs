//! Signs among the names of the vertices that a table means something else than what was read.

use tempolab_core::{
    error::excerpt,
    graph::{Decimal, Names},
};
use unicode_normalization::UnicodeNormalization;

use super::SIDES;

/// What databases, spreadsheets and data frames write for no value.
const NO_VALUE: [&str; 12] =
    ["NaN", "nan", "None", "NULL", "null", "\\N", "N/A", "n/a", "#N/A", "<NA>", "undefined", "?"];

/// The names that probably stand for no vertex.
pub(super) fn markers(names: &Names, has_sides: bool) -> Option<String> {
    const MOST_AMONG_COUNTS: usize = 5;
    let side_length = if has_sides { SIDES[0].len() } else { 0 };
    let mut markers = Vec::new();
    let mut others = Vec::new();
    let mut has_counts = false;
    for name in names.iter().map(|name| &name[side_length..]) {
        if is_count(name) {
            has_counts = true;
        } else if NO_VALUE.contains(&name) {
            markers.push(name);
        } else if others.len() <= MOST_AMONG_COUNTS && !matches!(name, "s" | "y") {
            others.push(name);
        }
    }
    if has_counts && others.len() <= MOST_AMONG_COUNTS && others.iter().all(|it| may_be_marker(it))
    {
        markers.extend(others);
    }
    markers.sort_unstable();
    markers.dedup();
    Some(format!(
        "`{}` is read as a vertex (skip_ends={} skips its rows, if it stands for none)",
        markers.first()?,
        markers.join(",")
    ))
}

/// pandas writes a column of whole numbers that has empty cells as `1.0`.
fn is_count(name: &str) -> bool {
    name.strip_suffix(".0").unwrap_or(name).parse::<u64>().is_ok()
}

/// Whether a name stands for no vertex if the others are counts. Elsewhere `NA` may be Namibia.
fn may_be_marker(name: &str) -> bool {
    const WORDS: [&str; 10] =
        ["na", "nan", "none", "null", "nil", "missing", "unknown", "-", "--", "."];
    name.strip_prefix('-').is_some_and(is_count)
        || WORDS.iter().any(|word| word.eq_ignore_ascii_case(name))
}

/// Two names that differ only in case, a final full stop, the width of their letters, or `.0`.
pub(super) fn near_twins(names: &Names) -> Option<String> {
    let mut seen = hashbrown::HashMap::new();
    // Single letters often differ in case on purpose.
    let mut words = names.iter().filter(|it| it.len() > 2 && it.contains(char::is_alphabetic));
    let alike = words.find_map(|name| {
        let folded = name.trim_end_matches('.').nfkc().collect::<String>().to_lowercase();
        Some([seen.insert(folded, name)?, name])
    });
    let mut fractions = names.iter().filter(|name| name.contains('.'));
    let same_number = fractions.find_map(|name| {
        let whole = Decimal::parse(name).filter(|number| number.places == 0)?;
        Some([&names[names.find(&whole.to_string())?], name])
    });
    let [first, second] = alike.or(same_number)?.map(excerpt);
    Some(format!("`{first}` and `{second}` look alike, but are two vertices"))
}
