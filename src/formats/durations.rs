//! The columns that say how long a row lasts: as a travel time, or as an interval in which its edge
//! is open.

use std::cmp::Ordering;

use jiff::SignedDuration;
use tempolab_core::{
    error::{Result, excerpt},
    graph::Decimal,
};

use crate::{
    doubt::{Propose, Stop},
    options::{Meaning, TimeUnit},
    scale::compare,
    table::{
        Fault, Numbers, Role, Table,
        dates::seconds_of_day,
        heading::{Heading, Unit},
    },
    times::Times,
};

pub(super) const NEGATIVE: &str = "makes the contact end before it starts";

pub(super) struct Durations {
    /// What the rows' ends stand for. It is `None` if they have none, or it is not yet known.
    pub meaning: Option<Meaning>,
    /// The first is read, and the others must agree with it.
    columns: Vec<Column>,
}

/// A column of lengths or of ends.
struct Column {
    role: Role,
    /// The unit in its heading, as in `duration (min)`.
    unit: Option<Unit>,
    /// Whether that is the time's unit too. `t (steps)` and `travel (steps)` agree, whatever a step is.
    is_in_unit_of_times: bool,
}

impl Durations {
    pub fn new(table: &mut Table) -> Result<Self> {
        let options = table.options;
        let present =
            |roles: [Role; 2]| roles.into_iter().filter(|&role| table.has(role)).collect();
        let open: Vec<Role> = present([Role::End, Role::Duration]);
        let mut travel: Vec<Role> = present([Role::Arrival, Role::Travel]);
        if options.travel.is_some() {
            travel.clear();
        }
        let start = Heading::new(table.heading(Role::Time));
        let (meaning, roles) = match options.duration {
            Some(Meaning::Travel) if options.travel.is_some() => {
                return Err(table.file_error("give `travel` or duration=travel, not both"));
            }
            Some(Meaning::Travel | Meaning::Interval) if open.is_empty() => {
                let cause = "`duration` is given, but no column is called duration or end";
                return Err(table.file_error(cause));
            }
            Some(Meaning::Ignored) if travel.is_empty() => (None, travel),
            Some(Meaning::Ignored) => (Some(Meaning::Travel), travel),
            Some(meaning) => (Some(meaning), [open, travel].concat()),
            None if !travel.is_empty() => (Some(Meaning::Travel), [travel, open].concat()),
            None if open.is_empty() => (None, open),
            None if start.names_an_onset() => (Some(Meaning::Interval), open),
            None if start.names_a_departure() && options.travel.is_none() => {
                (Some(Meaning::Travel), open)
            }
            None => (None, open),
        };
        for role in [Role::End, Role::Duration, Role::Arrival, Role::Travel] {
            if !roles.contains(&role) {
                table.leave_out(role);
            }
        }
        let columns = roles.into_iter().map(|role| Column::new(table, role)).collect();
        Ok(Self { meaning, columns })
    }

    /// When the current row, which starts at `start`, ends.
    #[inline]
    pub fn end_of_row(
        &self,
        table: &mut Table,
        times: &mut Times,
        start: Decimal,
    ) -> Result<Option<Decimal>, Stop> {
        let Some((first, others)) = self.columns.split_first() else { return Ok(None) };
        if self.meaning.is_none() {
            return self.require_no_length(table, times, start).map(|()| None);
        }
        first.check_unit(table, times)?;
        let end =
            table.parse(first.role, |cell, numbers| first.end(cell, numbers, times, start))?;
        for other in others {
            if !other.agrees(table, times, start, end) {
                let heading = excerpt(table.heading(first.role));
                let cause =
                    format!("does not agree with `{heading}`; leave one out with `columns`");
                let columns = table.columns_without(other.role);
                return Err(table.cell_error(other.role, cause).propose("columns", columns));
            }
        }
        Ok(Some(end))
    }

    /// A row that lasts no time is one contact, whatever its length would stand for.
    fn require_no_length(
        &self,
        table: &mut Table,
        times: &mut Times,
        start: Decimal,
    ) -> Result<(), Stop> {
        let lasting = self.columns.iter().find(|column| !column.agrees(table, times, start, start));
        let Some(column) = lasting else { return Ok(()) };
        let cause = "may give a travel time (duration=travel), how long the edge is open \
                     (duration=interval), or neither (duration=ignored)";
        let proposal = if table.options.travel.is_some() { "interval" } else { "travel" };
        Err(table.cell_error(column.role, cause).propose("duration", proposal))
    }
}

impl Column {
    fn new(table: &Table, role: Role) -> Self {
        let unit = Heading::new(table.heading(role)).unit();
        Self { role, is_in_unit_of_times: unit == table.unit_of_times(), unit }
    }

    fn has_ends(&self) -> bool {
        matches!(self.role, Role::Arrival | Role::End)
    }

    /// Whether the current row's cell is empty, or makes it last until `end`.
    fn agrees(&self, table: &Table, times: &mut Times, start: Decimal, end: Decimal) -> bool {
        let cell = table.text(self.role);
        cell.is_empty()
            || self
                .end(&cell, &mut table.numbers(self.role), times, start)
                .is_ok_and(|own| own == end)
    }

    /// Stops if its numbers may not be in the unit in which they would be read.
    #[inline]
    fn check_unit(&self, table: &Table, times: &Times) -> Result<(), Stop> {
        let (cause, seconds) = match &self.unit {
            Some(Unit::Seconds(own)) if !times.are_dates() && !self.is_in_unit_of_times => {
                let likely = table.unit_of_times().and_then(|unit| unit.seconds()).unwrap_or(*own);
                ("has a unit, and the times are plain numbers; name theirs", likely)
            }
            // Parquet has no type for a length of time, so data frames store a bare count.
            None if table.is_from_parquet()
                && times.are_dates()
                && !self.has_ends()
                && table.options.time_unit.is_none()
                && let Ok(count @ 1..) = table.text(self.role).parse::<i64>() =>
            {
                // The finest unit in which it is whole seconds.
                let places =
                    [9, 6, 3].into_iter().find(|&places| count % 10_i64.pow(places.into()) == 0);
                let likely = Decimal { digits: 1, places: places.unwrap_or(0) };
                (
                    "has no unit, and a data frame may have stored it in ms, us or ns; name it",
                    likely,
                )
            }
            _ => return Ok(()),
        };
        let unit = TimeUnit::of(seconds).unwrap_or(TimeUnit::Seconds).name();
        let error = table.cell_error(self.role, format_args!("{cause}, as in time_unit={unit}"));
        Err(error.propose("time_unit", unit))
    }

    #[inline]
    fn end(
        &self,
        cell: &str,
        numbers: &mut Numbers,
        times: &mut Times,
        start: Decimal,
    ) -> Result<Decimal, Fault> {
        let end = if self.has_ends() {
            times.read(cell, numbers, self.unit.as_ref().and_then(Unit::seconds))?
        } else {
            start.plus(self.length(cell, numbers, times)?).ok_or("is out of range")?
        };
        if compare(end, start) == Ordering::Less { Err(NEGATIVE.into()) } else { Ok(end) }
    }

    /// A length in the unit of the time stamps. Beside dates, it may have a unit of its own.
    fn length(&self, cell: &str, numbers: &mut Numbers, times: &Times) -> Result<Decimal, Fault> {
        let length = match (numbers.decimal(cell), &self.unit) {
            (Ok(_), Some(Unit::Unknown(unit))) if !self.is_in_unit_of_times => {
                return Err(Fault::Bad(format!(
                    "has the unknown unit `{}`; write one such as s, min, h or d in the heading, \
                     or leave the column out with columns={}=_",
                    excerpt(unit),
                    self.role.name()
                )));
            }
            (Ok(number), Some(Unit::Seconds(unit))) if times.are_dates() => number.times(*unit),
            (Ok(number), _) => times.in_seconds(number),
            (Err(Fault::NotANumber), _) if times.are_dates() => {
                Some(written_length(cell).ok_or(Fault::NotANumber)?)
            }
            (Err(fault), _) => return Err(fault),
        };
        // No date is finer than a nanosecond.
        let length = length.filter(|it| it.places <= 9 || !times.are_dates());
        length.ok_or_else(|| "is out of range, or finer than a nanosecond".into())
    }
}

/// The seconds in `0:05:00`, `5 min`, `PT5M`, or pandas's `0 days 00:05:00`.
fn written_length(cell: &str) -> Option<Decimal> {
    if let Some((days, clock)) = cell.split_once(" days ") {
        return Decimal::parse(days)?.times(TimeUnit::Days.seconds())?.plus(seconds_of_day(clock)?);
    }
    Decimal::new(cell.parse::<SignedDuration>().ok()?.as_nanos(), 9)
}
