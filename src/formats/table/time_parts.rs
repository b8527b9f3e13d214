//! A time that is spread over several columns.

use std::borrow::Cow;

use super::{
    dates::{Stamp, is_clock, is_date, time_of_day},
    heading::{Heading, plain},
    roles::Role,
    split::Row,
};

/// The columns that together give a row's time.
#[derive(Debug, Clone)]
pub(super) struct TimeParts {
    day: Day,
    clock: TimeOfDay,
    /// The column that says AM or PM.
    half_of_day: Option<usize>,
}

#[derive(Debug, Clone)]
enum Day {
    Date(usize),
    /// The year, the month and perhaps the day.
    Calendar(Vec<usize>),
    /// A count of days, such as the day of a study.
    Number(usize),
}

#[derive(Debug, Clone)]
enum TimeOfDay {
    Clock(usize),
    /// As many as there are of the hour, the minute and the second.
    Units(Vec<usize>),
}

impl TimeParts {
    /// The parts, unless the column `time` has the whole time. `cells` is the first row.
    pub fn find(headings: &[&str], cells: &[String], time: usize) -> Option<Self> {
        let names: Vec<String> =
            headings.iter().take(cells.len()).map(|it| full_name(it)).collect();
        let is_part = ["date", "day", "year", "startdate"].contains(&names.get(time)?.as_str());
        if !is_part && !is_clock(cells[time].as_bytes()) {
            return None;
        }
        let others = (0..names.len()).filter(|&it| Role::of(&names[it]) == Some(Role::Time));
        let times: Vec<usize> = [time].into_iter().chain(others).collect();
        let clock = match times.iter().find(|&&it| is_clock(cells[it].as_bytes())) {
            Some(&column) => TimeOfDay::Clock(column),
            None => TimeOfDay::Units(units_of_clock(&names, cells)),
        };
        let date = times.iter().find(|&&it| is_date(&cells[it]) || is_compact(&cells[it]));
        let calendar = leading(&names, ["year", "month", "day"]);
        let day = match date {
            Some(&column) if cells[column].contains(':') => return None,
            Some(&column) => Day::Date(column),
            None if calendar.len() >= 2 => Day::Calendar(calendar),
            None => Day::Number(names.iter().position(|name| name == "day")?),
        };
        let half_of_day = match &clock {
            TimeOfDay::Units(units) if units.is_empty() => None,
            _ => names.iter().position(|name| name == "ampm"),
        };
        let parts = Self { day, clock, half_of_day };
        let columns = parts.columns();
        if columns.len() > 1 && columns.contains(&time) { Some(parts) } else { None }
    }

    pub fn columns(&self) -> Vec<usize> {
        let mut columns = match &self.day {
            Day::Date(column) | Day::Number(column) => vec![*column],
            Day::Calendar(columns) => columns.clone(),
        };
        match &self.clock {
            TimeOfDay::Clock(column) => columns.push(*column),
            TimeOfDay::Units(units) => columns.extend(units),
        }
        columns.extend(self.half_of_day);
        columns
    }

    /// What the times count, if they are numbers and not dates.
    pub fn unit(&self) -> Option<&'static str> {
        match (&self.day, &self.clock) {
            (Day::Number(_), TimeOfDay::Units(units)) => {
                Some(["days", "hours", "minutes", "seconds"][units.len()])
            }
            (Day::Number(_), TimeOfDay::Clock(_)) => Some("seconds"),
            _ => None,
        }
    }

    pub fn starts_with_year(&self) -> bool {
        matches!(self.day, Day::Calendar(_))
    }

    /// The row's time as one cell would have it. It is empty if a part is.
    pub fn text(&self, row: &Row) -> String {
        if self.columns().iter().any(|&column| row.cell(column).is_empty()) {
            return String::new();
        }
        let mut clock = match &self.clock {
            TimeOfDay::Clock(column) => row.cell(*column).to_owned(),
            TimeOfDay::Units(units) => joined(row, units, "0", ":"),
        };
        if let Some(column) = self.half_of_day
            && has_two_readings(&clock)
        {
            clock = format!("{clock} {}", row.cell(column).replace('.', ""));
        }
        self.on_day(row, &clock)
    }

    /// The row's end as one cell would have it. A time of day is on the day of the row's start.
    pub fn end<'r>(&self, row: &Row, cell: &'r str) -> Cow<'r, str> {
        // The column of AM and PM is about the start alone.
        let is_in_doubt = self.half_of_day.is_some() && has_two_readings(cell);
        if is_clock(cell.as_bytes()) && !is_in_doubt {
            self.on_day(row, cell).into()
        } else {
            cell.into()
        }
    }

    fn on_day(&self, row: &Row, clock: &str) -> String {
        match &self.day {
            Day::Date(column) if is_compact(row.cell(*column)) => {
                let date = row.cell(*column);
                format!("{}-{}-{} {clock}", &date[..4], &date[4..6], &date[6..])
            }
            Day::Date(column) => format!("{} {clock}", row.cell(*column)),
            Day::Calendar(columns) => format!("{} {clock}", joined(row, columns, "1", "-")),
            Day::Number(column) => {
                let day = whole(row.cell(*column));
                self.count(day, clock).unwrap_or_else(|| format!("day {day}, {clock}"))
            }
        }
    }

    /// The time since the start of day 0, in [`unit`](Self::unit)s.
    fn count(&self, day: &str, clock: &str) -> Option<String> {
        let since_midnight = time_of_day(clock)?.duration_since(jiff::civil::Time::midnight());
        let seconds = f64::from(day.parse::<i32>().ok()?) * 86_400.0 + since_midnight.as_secs_f64();
        let unit = match self.unit()? {
            "hours" => 3600.0,
            "minutes" => 60.0,
            _ => 1.0,
        };
        Some((seconds / unit).to_string())
    }
}

/// The columns of the hour, the minute and the second. An `hr` of 72 is no hour of a day.
fn units_of_clock(names: &[String], cells: &[String]) -> Vec<usize> {
    let units = leading(names, ["hour", "minute", "second"]);
    match units.first().map(|&hour| cells[hour].parse::<f64>()) {
        Some(Ok(hour)) if hour > 24.0 => Vec::new(),
        _ => units,
    }
}

fn full_name(heading: &str) -> String {
    Heading::new(heading).part().map_or_else(|| plain(heading), str::to_owned)
}

/// Whether a time of day could be before noon or after it.
fn has_two_readings(clock: &str) -> bool {
    let hour = clock.split(':').next().unwrap_or_default();
    matches!(hour.parse::<u8>(), Ok(1..=12)) && !clock.ends_with(['M', 'm'])
}

fn is_compact(cell: &str) -> bool {
    cell.len() == 8 && Stamp::compact(cell).is_some()
}

/// The columns of as many of `wanted` as are there, up to the first that is not.
fn leading(names: &[String], wanted: [&str; 3]) -> Vec<usize> {
    wanted.iter().map_while(|wanted| names.iter().position(|name| name == wanted)).collect()
}

/// Three cells with `separator` between them, of which those without a column are `filler`.
fn joined(row: &Row, columns: &[usize], filler: &str, separator: &str) -> String {
    [0, 1, 2].map(|at| columns.get(at).map_or(filler, |&it| whole(row.cell(it)))).join(separator)
}

/// pandas writes a column of whole numbers that has empty cells as `1.0`.
fn whole(cell: &str) -> &str {
    cell.strip_suffix(".0").unwrap_or(cell)
}
