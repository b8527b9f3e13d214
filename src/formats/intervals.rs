//! Turns the intervals in which edges are open into contacts.

use std::{ops::Bound, path::Path};

use tempolab_core::{
    error::{Error, Result},
    graph::{Clock, Contact, Decimal, Span, Time},
};

use crate::{
    doubt::{Propose, Stop},
    scale::Scaled,
    time_set::{Spell, finite},
};

/// The most contacts that intervals, or a timetable's frequencies, may unfold to.
pub(super) const MAX_UNFOLDED: u64 = 50_000_000;

/// The ticks in the length that the parameter `name` gives.
pub(super) fn exact_ticks(clock: &Clock, name: &str, span: Span) -> Result<Time, String> {
    let ticks = clock.ticks(span)?;
    if span.length() != Some(clock.length(ticks)) {
        return Err(format!("{name}={span} is too long or too fine for these times"));
    }
    Ok(ticks)
}

/// Gives each interval a contact at its start and at every step after that, as far as it has them.
///
/// `bounds` says of each row which of its ends belong to it. An infinite one is the file's first or
/// last time. Without a `step`, all times must be whole `unit`s apart.
pub(super) fn unfold(
    path: &Path,
    rows: &Scaled,
    bounds: &[Spell<()>],
    step: Option<Span>,
    unit: Decimal,
) -> Result<Vec<Contact>, Stop> {
    let fault = |cause: String| Error::in_file(path, cause);
    let spells = rows.contacts.iter().zip(&rows.ends).zip(bounds);
    let spells =
        spells.map(|((row, &end), (from, to))| (from.map(|()| row.time), to.map(|()| end)));
    let times = spells.clone().flat_map(|(start, end)| [start, end]).filter_map(finite);
    let (Some(first), Some(last)) = (times.clone().min(), times.clone().max()) else {
        return if bounds.is_empty() {
            Ok(Vec::new())
        } else {
            Err(fault("no edge has a time".into()).into())
        };
    };
    let step = match step {
        Some(step) => exact_ticks(&rows.clock, "interval_step", step).map_err(fault)?,
        None if spells
            .clone()
            .all(|(start, end)| finite(start).is_some() && finite(start) == finite(end)) =>
        {
            1
        }
        None => default_step(path, &rows.clock, times.map(|time| time.abs_diff(first)), unit)?,
    };
    if step == 0 {
        return Err(fault("`interval_step` must be above 0".into()).into());
    }
    let runs = spells.map(|spell| run(spell, first, last, step));
    let total = runs.clone().map(|(_, count)| count).fold(0, u64::saturating_add);
    if total > MAX_UNFOLDED {
        let step = rows.clock.length(step);
        return Err(fault(format!(
            "at interval_step={step} the intervals are {total} contacts, and the limit is \
             {MAX_UNFOLDED}; give a longer step"
        ))
        .into());
    }
    let mut contacts = Vec::with_capacity(total as usize);
    for (&contact, (start, count)) in rows.contacts.iter().zip(runs) {
        let times = std::iter::successors(Some(start), |time| time.checked_add(step));
        contacts.extend(times.take(count as usize).map(|time| Contact { time, ..contact }));
    }
    Ok(contacts)
}

/// The first contact of an interval, and how many it has.
fn run((start, end): Spell<Time>, first: Time, last: Time, step: Time) -> (Time, u64) {
    let from = match start {
        Bound::Included(time) => time,
        Bound::Excluded(time) => time.saturating_add(step),
        Bound::Unbounded => first,
    };
    let until = match end {
        Bound::Included(time) => time,
        // A row that lasts no time is one contact.
        Bound::Excluded(time) if start == Bound::Included(time) => time,
        Bound::Excluded(time) => time.saturating_sub(1),
        Bound::Unbounded => last,
    };
    let count =
        if until < from { 0 } else { (until.abs_diff(from) / step as u64).saturating_add(1) };
    (from, count)
}

/// The ticks in `unit`, if all `distances` between times are multiples of it.
fn default_step(
    path: &Path,
    clock: &Clock,
    distances: impl Iterator<Item = u64>,
    unit: Decimal,
) -> Result<Time, Stop> {
    let common = distances.fold(0, greatest_common_divisor);
    match unit.in_units(clock.places) {
        Some(ticks) if ticks > 0 && common.is_multiple_of(ticks as u64) => Ok(ticks),
        _ => {
            let length = clock.length(common.clamp(1, Time::MAX as u64) as Time);
            let step = format!("{length}{}", if clock.calendar { "s" } else { "" });
            let cause = format!(
                "an interval becomes a contact at each step, and these times have no whole unit; \
                 give one, as in interval_step={step}"
            );
            Err(Error::in_file(path, cause).propose("interval_step", step))
        }
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if a == 0 { b } else { greatest_common_divisor(b % a, a) }
}
