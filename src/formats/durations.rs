//! How long the rows of a table of contacts last: as travel times, or as intervals in which an edge
//! is open.

use jiff::SignedDuration;
use tempolab_core::{
    error::{Result, excerpt},
    graph::{Contact, Decimal, Span, Time},
};

use super::{
    Meaning, TimeUnit,
    table::{
        Fault, Numbers, Role, Table,
        heading::{Heading, Unit},
    },
    times::{Scaled, Times},
};

/// The most contacts that intervals, or a timetable's frequencies, may unfold to.
pub(super) const MAX_UNFOLDED: u64 = 50_000_000;

const NEGATIVE: &str = "makes the contact end before it starts";

pub(super) struct Durations {
    /// Where each row's length or end stands.
    column: Option<Column>,
    /// The time between the contacts of an interval. Without it, `column` has travel times.
    step: Option<Span>,
    /// One travel time for all contacts.
    uniform: Option<Span>,
}

/// A column of lengths or of ends.
struct Column {
    role: Role,
    /// The unit in its heading, as in `duration (min)`, unless that just repeats the time's.
    unit: Option<Unit>,
}

impl Durations {
    pub fn new(table: &Table) -> Result<Self> {
        let options = table.options;
        let column = table.ending().map(|role| Column::new(table, role));
        let step = options.interval_step;
        let uniform = options.travel;
        let has_step = step.and_then(Span::length).is_some_and(|step| step.digits > 0);
        let conflict = match options.duration {
            Some(Meaning::Travel | Meaning::Interval) if column.is_none() => {
                "`duration` is given, but no column is called duration or end"
            }
            Some(Meaning::Travel) if uniform.is_some() => {
                "give `travel` or duration=travel, not both"
            }
            Some(Meaning::Interval) if !has_step => {
                "duration=interval needs `interval_step`, a length of time above 0"
            }
            meaning if step.is_some() && meaning != Some(Meaning::Interval) => {
                "`interval_step` needs duration=interval"
            }
            _ => return Ok(Self { column, step, uniform }),
        };
        Err(table.file_error(conflict))
    }

    /// The decimal places that the clock needs for the parameters. No date has more than nine.
    pub fn places(&self) -> u16 {
        let lengths = [self.step, self.uniform].into_iter().filter_map(|span| span?.length());
        lengths.map(|length| length.places.min(9)).max().unwrap_or(0)
    }

    /// When the current row, which starts at `start`, ends.
    #[inline]
    pub fn end_of_row(
        &self,
        table: &mut Table,
        times: &mut Times,
        start: Decimal,
    ) -> Result<Option<Decimal>> {
        let Some(column) = &self.column else { return Ok(None) };
        let end = table.parse(column.role, |cell, numbers| {
            if column.has_ends() {
                let end = times.read(cell, numbers)?;
                let length = end.plus(Decimal { digits: start.digits.saturating_neg(), ..start });
                return if length.is_some_and(|it| it.digits < 0) {
                    Err(NEGATIVE.into())
                } else {
                    Ok(end)
                };
            }
            match column.length(cell, numbers, times)? {
                length if length.digits < 0 => Err(NEGATIVE.into()),
                length => start.plus(length).ok_or_else(|| "is out of range".into()),
            }
        });
        end.map(Some)
    }

    /// Tells of each length whose unit may not be the one in which it was read.
    pub fn add_notes(&self, table: &mut Table, times: &Times) {
        if let Some(note) = self.column.as_ref().and_then(|it| it.unconverted(table, times)) {
            table.note(note);
        }
        let Some(unit) = table.options.time_unit else { return };
        for (name, span) in [("travel", self.uniform), ("interval_step", self.step)] {
            if let Some(span) = span
                && is_bare_number(span)
                && !matches!(unit, TimeUnit::Seconds)
            {
                table.note(format!(
                    "{name}={span} is in seconds, though the file is in {} (a unit settles it, as \
                     in {name}={span}s)",
                    unit.words()
                ));
            }
        }
    }

    /// Unfolds intervals into contacts, and gives each contact's travel time, if they have any.
    pub fn apply(&self, rows: &mut Scaled) -> Result<Option<Vec<Time>>, String> {
        const TOO_LONG: &str = "a contact takes longer or arrives later than a time stamp can say";
        if let Some(step) = self.step {
            unfold(rows, step)?;
        } else if self.column.is_some() {
            let mut travel = std::mem::take(&mut rows.ends);
            for (end, contact) in travel.iter_mut().zip(&rows.contacts) {
                *end = end.checked_sub(contact.time).filter(|&it| it >= 0).ok_or(TOO_LONG)?;
            }
            return Ok(Some(travel));
        }
        let Some(uniform) = self.uniform else { return Ok(None) };
        let travel = exact_ticks(rows, "travel", uniform)?;
        if rows.contacts.iter().any(|contact| contact.time.checked_add(travel).is_none()) {
            return Err(TOO_LONG.to_owned());
        }
        Ok(Some(vec![travel; rows.contacts.len()]))
    }
}

impl Column {
    fn new(table: &Table, role: Role) -> Self {
        let unit = match Heading::new(table.heading(role)).unit() {
            // `t (steps)` and `travel (steps)` agree, whatever a step is.
            unit @ Some(Unit::Unknown(_)) if unit == unit_of_times(table) => None,
            unit => unit,
        };
        Self { role, unit }
    }

    fn has_ends(&self) -> bool {
        matches!(self.role, Role::Arrival | Role::End)
    }

    /// A note if its unit is not known to be that of the times. Only lengths beside dates are converted.
    fn unconverted(&self, table: &Table, times: &Times) -> Option<String> {
        let Some(Unit::Seconds(seconds)) = self.unit else { return None };
        let is_converted = times.are_dates() && !self.has_ends();
        let agrees = match table.options.time_unit {
            Some(unit) => unit.seconds() == seconds,
            None => self.unit == unit_of_times(table),
        };
        if is_converted || agrees {
            return None;
        }
        Some(format!(
            "`{}` and `{}` are read in one unit (`time_unit` names that of the times, and \
             lengths, but not ends, are then converted)",
            excerpt(table.heading(Role::Time)),
            excerpt(table.heading(self.role))
        ))
    }

    /// A length in the unit of the time stamps. Beside dates, it may have a unit of its own.
    fn length(&self, cell: &str, numbers: &mut Numbers, times: &Times) -> Result<Decimal, Fault> {
        let length = match (numbers.decimal(cell), &self.unit) {
            (Ok(_), Some(Unit::Unknown(unit))) => {
                return Err(Fault::Bad(format!(
                    "has the unknown unit `{}`; write one such as s, min, h or d in the heading, \
                     or leave the column out with columns={}=_",
                    excerpt(unit),
                    self.role.name()
                )));
            }
            (Ok(number), Some(Unit::Seconds(unit))) if times.are_dates() => number.times(*unit),
            (Ok(number), _) => times.in_seconds(number),
            (Err(Fault::NotANumber), _)
                if times.are_dates()
                    && let Ok(length) = cell.parse::<SignedDuration>() =>
            {
                Decimal::new(length.as_nanos(), 9)
            }
            (Err(fault), _) => return Err(fault),
        };
        // No date is finer than a nanosecond.
        let length = length.filter(|it| it.places <= 9 || !times.are_dates());
        length.ok_or_else(|| "is out of range, or finer than a nanosecond".into())
    }
}

/// Whether a length was given without a unit, and would differ by one.
fn is_bare_number(span: Span) -> bool {
    span.real() > 0.0 && !span.to_string().ends_with('s')
}

fn unit_of_times(table: &Table) -> Option<Unit> {
    // The last of several columns need not have the unit in which they are counted together.
    if table.has_time_parts() { None } else { Heading::new(table.heading(Role::Time)).unit() }
}

fn exact_ticks(rows: &Scaled, name: &str, span: Span) -> Result<Time, String> {
    let ticks = rows.clock.ticks(span)?;
    if span.length() != Some(rows.clock.length(ticks)) {
        return Err(format!("{name}={span} is too long or too fine for these times"));
    }
    Ok(ticks)
}

/// Turns each interval into a contact at its start and at every `step` after that, before its end.
fn unfold(rows: &mut Scaled, step: Span) -> Result<(), String> {
    let ticks = exact_ticks(rows, "interval_step", step)?;
    let intervals = rows.contacts.iter().zip(&rows.ends);
    let counts = intervals.map(|(it, &end)| end.abs_diff(it.time).div_ceil(ticks as u64).max(1));
    let total = counts.clone().fold(0, u64::saturating_add);
    if total > MAX_UNFOLDED {
        return Err(format!(
            "at interval_step={step} the intervals are {total} contacts, and the limit is \
             {MAX_UNFOLDED}; give a longer step"
        ));
    }
    let mut contacts = Vec::with_capacity(total as usize);
    for (&contact, count) in rows.contacts.iter().zip(counts) {
        let times = std::iter::successors(Some(contact.time), |time| time.checked_add(ticks));
        contacts.extend(times.take(count as usize).map(|time| Contact { time, ..contact }));
    }
    rows.contacts = contacts;
    Ok(())
}
