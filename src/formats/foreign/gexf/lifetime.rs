//! When an edge exists: within its own spells, those of its two nodes, and that of the graph.

use std::{cmp::Ordering, ops::Bound};

use jiff::tz::TimeZone;
use tempolab_core::{error::excerpt, graph::Decimal};

use super::document::Element;
use crate::{
    scale::compare,
    table::dates::Stamp,
    time_set::{self, Spell},
};

/// A time as it is written, and as it is compared.
type Moment<'a> = (&'a str, Decimal);

/// The times at which all these elements exist, as a time set. The last element is the graph.
pub(super) fn shared(elements: &[&Element]) -> Result<String, String> {
    let zone = elements.last().and_then(|graph| TimeZone::get(graph.get("timezone")?).ok());
    let zone = zone.unwrap_or(TimeZone::UTC);
    let mut shared = vec![(Bound::Unbounded, Bound::Unbounded)];
    for element in elements.iter().filter(|element| !element.spells.is_empty()) {
        let mut narrower = Vec::new();
        for (start, end) in &element.spells {
            let spell = (moment(start, &zone)?, moment(end, &zone)?);
            if order(spell) == Some(Ordering::Greater) {
                return Err("a spell of the edge or its nodes ends before it starts".to_owned());
            }
            narrower.extend(shared.iter().filter_map(|&other| overlap(spell, other)));
        }
        shared = narrower;
    }
    let written = |bound: Bound<Moment<'_>>| bound.map(|(text, _)| text.to_owned());
    Ok(time_set::text(shared.into_iter().map(|(start, end)| (written(start), written(end)))))
}

fn moment<'a>(bound: &'a Bound<String>, zone: &TimeZone) -> Result<Bound<Moment<'a>>, String> {
    time_set::try_map(bound.as_ref(), |text| {
        let number =
            Decimal::parse(text).or_else(|| Stamp::parse(text, None).ok()?.seconds(zone).ok());
        let number = number.ok_or_else(|| format!("`{}` is no time", excerpt(text)))?;
        Ok((text.as_str(), number))
    })
}

/// How the first bound lies to the second, unless one is infinite.
fn order((first, second): Spell<Moment>) -> Option<Ordering> {
    Some(compare(time_set::finite(first)?.1, time_set::finite(second)?.1))
}

fn overlap<'a>(a: Spell<Moment<'a>>, b: Spell<Moment<'a>>) -> Option<Spell<Moment<'a>>> {
    // Of two starts the later, or of two ends the earlier.
    let inner = |first, second, inward| match (order((first, second)), first) {
        (None, Bound::Unbounded) | (Some(Ordering::Equal), Bound::Included(_)) => second,
        (Some(order), _) if order == Ordering::reverse(inward) => second,
        _ => first,
    };
    let spell = (inner(a.0, b.0, Ordering::Greater), inner(a.1, b.1, Ordering::Less));
    match (order(spell), spell) {
        (None | Some(Ordering::Less), _)
        | (Some(Ordering::Equal), (Bound::Included(_), Bound::Included(_))) => Some(spell),
        _ => None,
    }
}
