//! A time that is spread over several columns.

use super::{
    dates::{Stamp, is_clock, is_date, time_of_day},
    roles::{Role, plain},
    split::Row,
};

/// The columns that together give a row's time.
#[derive(Debug, Clone)]
pub(super) struct TimeParts {
    day: Day,
    clock: TimeOfDay,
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
    pub fn find(headings: &[String], cells: &[String], time: usize) -> Option<Self> {
        let names: Vec<String> = headings.iter().take(cells.len()).map(|it| plain(it)).collect();
        let is_part = ["date", "day", "year", "startdate"].contains(&names.get(time)?.as_str());
        if !is_part && !is_clock(cells[time].as_bytes()) {
            return None;
        }
        let others = (0..names.len()).filter(|&it| Role::of(&names[it]) == Some(Role::Time));
        let times: Vec<usize> = [time].into_iter().chain(others).collect();
        let clock = match times.iter().find(|&&it| is_clock(cells[it].as_bytes())) {
            Some(&column) => TimeOfDay::Clock(column),
            None => TimeOfDay::Units(leading(&names, ["hour", "minute", "second"])),
        };
        let date = times.iter().find(|&&it| is_date(&cells[it]) || is_compact(&cells[it]));
        let calendar = leading(&names, ["year", "month", "day"]);
        let day = match date {
            Some(&column) if cells[column].contains(':') => return None,
            Some(&column) => Day::Date(column),
            None if calendar.len() >= 2 => Day::Calendar(calendar),
            None => Day::Number(names.iter().position(|name| name == "day")?),
        };
        let parts = Self { day, clock };
        (parts.columns().len() > 1 && parts.columns().contains(&time)).then_some(parts)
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
        let clock = match &self.clock {
            TimeOfDay::Clock(column) => row.cell(*column).to_owned(),
            TimeOfDay::Units(units) => joined(row, units, "0", ":"),
        };
        match &self.day {
            Day::Date(column) if is_compact(row.cell(*column)) => {
                let date = row.cell(*column);
                format!("{}-{}-{} {clock}", &date[..4], &date[4..6], &date[6..])
            }
            Day::Date(column) => format!("{} {clock}", row.cell(*column)),
            Day::Calendar(columns) => format!("{} {clock}", joined(row, columns, "1", "-")),
            Day::Number(column) => {
                let day = whole(row.cell(*column));
                self.count(day, &clock).unwrap_or_else(|| format!("day {day}, {clock}"))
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
