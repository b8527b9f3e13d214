//! Gephi's sets of times: time stamps as `<[1, 4, 7]>`, or intervals as `<[1, 4]; (6, 7]>`.

use std::ops::Bound;

use crate::table::{Ambiguity, Fault};

/// A start and an end. A time stamp is both.
pub(crate) type Spell<T> = (Bound<T>, Bound<T>);

static TWO_TIMES: Ambiguity = Ambiguity {
    advice: "may be one interval or two time stamps; give duration=interval or duration=ignored",
    parameter: "duration",
    proposal: "interval",
    evidence: |cell| Some(if shows_intervals(cell)? { "interval" } else { "ignored" }),
};

pub(crate) fn is_set(cell: &str) -> bool {
    cell.starts_with(['<', '[', '('])
}

/// Whether a set has intervals or time stamps, if its form tells.
fn shows_intervals(cell: &str) -> Option<bool> {
    if cell.contains([';', '(', ')']) || cell.to_lowercase().contains("inf") {
        return Some(true);
    }
    if cell.contains('[') && cell.matches(',').count() != 1 { Some(false) } else { None }
}

/// The spells of a cell, which may also be one plain time. `are_intervals` decides `[1, 4]`.
pub(crate) fn parse(cell: &str, are_intervals: Option<bool>) -> Result<Vec<Spell<&str>>, Fault> {
    const MALFORMED: &str = "is no set of times like <[1, 4]; [6, 7]>";
    let stamp = |time| (Bound::Included(time), Bound::Included(time));
    if !is_set(cell) {
        return Ok(vec![stamp(cell)]);
    }
    let mut spells = Vec::new();
    let groups = cell.trim_matches(['<', '>']).split(';').map(str::trim);
    for group in groups.filter(|group| !matches!(*group, "" | "empty" | "[]")) {
        let list = group.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')']));
        let times: Vec<_> = list
            .ok_or(MALFORMED)?
            .split(',')
            .map(|time| time.trim_matches([' ', '"', '\'']))
            .collect();
        match (&times[..], shows_intervals(cell).or(are_intervals)) {
            (&[start, end], Some(true)) => {
                spells
                    .push((bound(start, group.starts_with('[')), bound(end, group.ends_with(']'))));
            }
            (&[start, end], None) if start != end => return Err(Fault::InDoubt(&TWO_TIMES)),
            (_, Some(true)) => return Err(MALFORMED.into()),
            _ => spells.extend(times.into_iter().map(stamp)),
        }
    }
    Ok(spells)
}

/// Intervals as [`parse`] reads them.
pub(crate) fn text(spells: impl Iterator<Item = Spell<String>>) -> String {
    let groups = spells.map(|(start, end)| {
        let opening = if matches!(start, Bound::Excluded(_)) { '(' } else { '[' };
        let closing = if matches!(end, Bound::Excluded(_)) { ')' } else { ']' };
        let start = finite(start).unwrap_or_else(|| "-inf".to_owned());
        let end = finite(end).unwrap_or_else(|| "inf".to_owned());
        format!("{opening}{start}, {end}{closing}")
    });
    format!("<{}>", groups.collect::<Vec<_>>().join("; "))
}

pub(crate) fn bound(time: &str, is_closed: bool) -> Bound<&str> {
    match time.parse::<f64>() {
        Ok(number) if number.is_infinite() => Bound::Unbounded,
        _ if is_closed => Bound::Included(time),
        _ => Bound::Excluded(time),
    }
}

pub(crate) fn finite<T>(bound: Bound<T>) -> Option<T> {
    match bound {
        Bound::Included(time) | Bound::Excluded(time) => Some(time),
        Bound::Unbounded => None,
    }
}

pub(crate) fn try_map<T, U, E>(
    bound: Bound<T>,
    convert: impl FnOnce(T) -> Result<U, E>,
) -> Result<Bound<U>, E> {
    Ok(match bound {
        Bound::Included(time) => Bound::Included(convert(time)?),
        Bound::Excluded(time) => Bound::Excluded(convert(time)?),
        Bound::Unbounded => Bound::Unbounded,
    })
}
