//! A time that is spread over several columns, or stands in the name of its file.

use std::borrow::Cow;

use super::{
    dates::{Stamp, is_clock, is_date, seconds_of_day},
    heading::{Heading, plain},
    layout::Layout,
    roles::Role,
};
use crate::options::TimeUnit;

/// The columns that together give a row's time.
#[derive(Debug, Clone, Default)]
pub(crate) struct TimeParts {
    /// One column with a date or a count of days, or those of the year, the month and perhaps the day.
    day: Vec<usize>,
    /// What the file's name has in their place.
    named_day: Option<String>,
    /// One column with a time of day, or as many as there are of the hour, the minute and the second.
    clock: Vec<usize>,
    /// The column that says AM or PM.
    half_of_day: Option<usize>,
    /// What the times are counted in, if the days are counts and not dates.
    unit: Option<TimeUnit>,
}

/// The time in a file's path: a date in one of its parts, or else the numbers of all, as in `2025/03/01.csv`.
pub(super) fn time_in(path: &str) -> Option<String> {
    let mut stem = path;
    while let Some((rest, suffix)) = stem.rsplit_once('.')
        && suffix.starts_with(char::is_alphabetic)
        && !suffix.contains('/')
    {
        stem = rest;
    }
    let times = stem.split('/').map(|part| part.trim_matches(|c: char| !c.is_ascii_digit()));
    let times: Vec<_> =
        times.filter(|time| !time.is_empty()).map(|time| time.replace('_', "-")).collect();
    match times.iter().rfind(|time| is_date(time) || is_compact(time)) {
        Some(date) => Some(date.clone()),
        None if times.is_empty() => None,
        None => Some(times.join("-")),
    }
}

impl TimeParts {
    /// The parts, unless one column has the whole time.
    pub(super) fn find(layout: &Layout, named_day: Option<String>) -> Option<Self> {
        let Some(time) = layout.columns.of(Role::Time) else {
            return Some(Self { named_day, ..Self::default() });
        };
        let cell = |column| layout.first_cell(column);
        let width = layout.headings.len().min(layout.sample.first()?.len());
        let names: Vec<String> = (0..width)
            .map(|column| match &layout.headings[column] {
                _ if column != time && !layout.is_passed_over(column) => String::new(),
                heading => {
                    Heading::new(heading).part().map_or_else(|| plain(heading), str::to_owned)
                }
            })
            .collect();
        // A chosen column is read alone, unless it has only the time of day.
        let is_part = ["date", "day", "year", "startdate", "hour"]
            .contains(&names.get(time)?.as_str())
            && !layout.is_chosen(Role::Time);
        if !is_part && !is_clock(cell(time).as_bytes()) {
            return None;
        }
        let others = (0..width).filter(|&column| Role::of(&names[column]) == Some(Role::Time));
        let mut times = [time].into_iter().chain(others);
        let leading = |wanted: [&str; 3]| -> Vec<usize> {
            wanted.iter().map_while(|wanted| names.iter().position(|name| name == wanted)).collect()
        };
        let written = times.clone().find(|&column| is_clock(cell(column).as_bytes()));
        let mut clock =
            written.map_or_else(|| leading(["hour", "minute", "second"]), |column| vec![column]);
        // An `hr` of 72 is no hour of a day.
        if clock.first().is_some_and(|&hour| cell(hour).parse().is_ok_and(|hour: f64| hour > 24.0))
        {
            clock.clear();
        }
        let calendar = leading(["year", "month", "day"]);
        let day = match times.find(|&column| is_date(cell(column)) || is_compact(cell(column))) {
            Some(column) if cell(column).contains(':') => return None,
            Some(column) => vec![column],
            None if calendar.len() >= 2 => calendar,
            None => names.iter().position(|name| name == "day").into_iter().collect(),
        };
        let named_day = named_day.filter(|name| {
            day.is_empty() && (is_date(name) || is_compact(name) || !layout.is_chosen(Role::Time))
        });
        let half_of_day =
            names.iter().position(|name| name == "ampm").filter(|_| !clock.is_empty());
        let mut parts = Self { day, named_day, clock, half_of_day, unit: None };
        let first_day = parts.day_text(cell);
        if first_day.parse::<i32>().is_ok() && !is_compact(&first_day) {
            let units = [TimeUnit::Days, TimeUnit::Hours, TimeUnit::Minutes, TimeUnit::Seconds];
            parts.unit = Some(units[if written.is_some() { 3 } else { parts.clock.len() }]);
        }
        let count = parts.columns().count() + usize::from(parts.uses_the_name());
        if count > 1 && parts.columns().any(|column| column == time) { Some(parts) } else { None }
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        self.day.iter().chain(&self.clock).chain(&self.half_of_day).copied()
    }

    pub(super) fn unit(&self) -> Option<TimeUnit> {
        self.unit
    }

    pub fn starts_with_year(&self) -> bool {
        self.day.len() > 1
    }

    pub(super) fn uses_the_name(&self) -> bool {
        self.named_day.is_some()
    }

    pub fn is_just_a_name(&self) -> bool {
        self.columns().next().is_none()
    }

    /// A row's time as one cell would have it. It is empty if a part is.
    pub(super) fn text<'r>(&self, cell: impl Fn(usize) -> &'r str + Copy) -> String {
        if self.columns().any(|column| cell(column).is_empty()) {
            return String::new();
        }
        let mut clock = match self.clock[..] {
            [] => return self.day_text(cell),
            [column] if cell(column).contains(':') => cell(column).to_owned(),
            _ => joined(cell, &self.clock, "0", ":"),
        };
        if let Some(column) = self.half_of_day
            && has_two_readings(&clock)
        {
            clock = format!("{clock} {}", cell(column).replace('.', ""));
        }
        self.on_day(cell, &clock)
    }

    /// A row's end as one cell would have it. A time of day is on the day of the row's start.
    pub(super) fn end<'r>(
        &self,
        cell: impl Fn(usize) -> &'r str,
        end: Cow<'r, str>,
    ) -> Cow<'r, str> {
        // The column of AM and PM is about the start alone.
        let is_in_doubt = self.half_of_day.is_some() && has_two_readings(&end);
        if is_clock(end.as_bytes()) && !is_in_doubt { self.on_day(cell, &end).into() } else { end }
    }

    fn day_text<'r>(&self, cell: impl Fn(usize) -> &'r str) -> String {
        match self.day[..] {
            [] => self.named_day.clone().unwrap_or_default(),
            [column] => whole(cell(column)).to_owned(),
            _ => joined(cell, &self.day, "1", "-"),
        }
    }

    fn on_day<'r>(&self, cell: impl Fn(usize) -> &'r str, clock: &str) -> String {
        let day = self.day_text(cell);
        match (self.unit, day.parse::<i32>(), seconds_of_day(clock)) {
            (Some(unit), Ok(day), Some(seconds)) => {
                ((f64::from(day) * 86_400.0 + seconds.real()) / unit.seconds().real()).to_string()
            }
            _ if is_compact(&day) => format!("{}-{}-{} {clock}", &day[..4], &day[4..6], &day[6..]),
            _ => format!("{day} {clock}").trim_start().to_owned(),
        }
    }
}

/// Whether a time of day could be before noon or after it.
fn has_two_readings(clock: &str) -> bool {
    let hour = clock.split(':').next().unwrap_or_default();
    matches!(hour.parse::<u8>(), Ok(1..=12)) && !clock.ends_with(['M', 'm'])
}

fn is_compact(cell: &str) -> bool {
    cell.len() == 8 && Stamp::compact(cell).is_some()
}

/// Three cells with `separator` between them, of which those without a column are `filler`.
fn joined<'r>(
    cell: impl Fn(usize) -> &'r str,
    columns: &[usize],
    filler: &str,
    separator: &str,
) -> String {
    [0, 1, 2]
        .map(|at| columns.get(at).map_or(filler, |&column| whole(cell(column))))
        .join(separator)
}

/// pandas writes a column of whole numbers that has empty cells as `1.0`.
fn whole(cell: &str) -> &str {
    cell.strip_suffix(".0").unwrap_or(cell)
}
