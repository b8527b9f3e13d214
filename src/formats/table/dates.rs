//! Dates as people write them. jiff reads them, once it is known which part is the day.

use jiff::{
    civil::{Date, DateTime, Time},
    fmt::temporal::{DateTimeParser, Pieces},
    tz::{AmbiguousOffset, Offset, TimeZone},
};
use tempolab_core::graph::Decimal;

use super::numbers::{Ambiguity, Fault};
use crate::options::Dates;

const INVALID: &str = "is not a valid date";

static ORDER: Ambiguity = Ambiguity {
    advice: "may have the day or the month first; give dates=day-first or dates=month-first",
    parameter: "dates",
    proposal: "day-first",
    evidence,
};

/// The same with a year of two digits, which may also come first.
static SHORT_ORDER: Ambiguity = Ambiguity {
    advice: "may have the day, the month or the year first; give dates=day-first, \
             dates=month-first or dates=year-first",
    ..ORDER
};

/// Splits a cell into its day, as three parts, and what follows.
fn day_parts(cell: &str) -> Option<([&str; 3], &str)> {
    const SEPARATORS: [char; 5] = ['-', '/', '.', ' ', ','];
    let (first, rest) = cell.split_once(SEPARATORS)?;
    let (second, rest) = rest.trim_start().split_once(SEPARATORS)?;
    let rest = rest.trim_start();
    let (third, rest) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
    let parts = [first, second, third];
    // 1.234.567 and 1 000 000 are numbers.
    let fit = parts.iter().all(|part| matches!(part.len(), 1 | 2 | 4) || is_word(part));
    fit.then_some((parts, rest))
}

fn is_word(part: &str) -> bool {
    part.len() >= 3 && part.bytes().all(|byte| byte.is_ascii_alphabetic())
}

pub(crate) fn is_date(cell: &str) -> bool {
    day_parts(cell).is_some()
}

/// Whether a word starts as a time of day does.
#[inline]
pub(super) fn is_clock(word: &[u8]) -> bool {
    matches!(word, [b'0'..=b'9', b':', ..] | [b'0'..=b'9', _, b':', ..])
}

/// The order of day and month that a cell proves, if it proves one.
fn evidence(cell: &str) -> Option<&'static str> {
    let Some(([first, second, third], _)) = day_parts(cell) else {
        return match readings_of_digits(cell) {
            [Some(_), None] => Some("day-first"),
            [None, Some(_)] => Some("month-first"),
            _ => None,
        };
    };
    match (first.parse::<u16>().ok()?, second.parse::<u16>().ok()?) {
        // 25/04/04 may as well start with its year.
        (13..=31, _) if third.len() == 4 => Some("day-first"),
        (..=12, 13..) => Some("month-first"),
        _ => None,
    }
}

/// A cell like `31012020` with the day first, and with the month first. It may have lost a first 0.
fn readings_of_digits(cell: &str) -> [Option<Stamp>; 2] {
    if !matches!(cell.len(), 7 | 8) || !cell.bytes().all(|byte| byte.is_ascii_digit()) {
        return [None, None];
    }
    let (rest, year) = cell.split_at(cell.len() - 4);
    let (first, second) = rest.split_at(rest.len() - 2);
    [format!("{year}{second}{first:0>2}"), format!("{year}{first:0>2}{second}")]
        .map(|digits| Stamp::compact(&digits))
}

/// A date as it stands in a cell.
pub(crate) struct Stamp {
    civil: DateTime,
    pub offset: Option<Offset>,
}

impl Stamp {
    pub fn parse(cell: &str, order: Option<Dates>) -> Result<Self, Fault> {
        if cell.as_bytes().get(4) == Some(&b'-')
            && let Some(stamp) = Self::iso(cell)
        {
            return Ok(stamp);
        }
        let ([a, b, c], rest) = day_parts(cell).ok_or(INVALID)?;
        let (year, month, day) = match order {
            _ if is_word(a) => (c, a, b),
            _ if a.len() == 4 => (a, b, c),
            Some(Dates::YearFirst) => (a, b, c),
            _ if is_word(b) || (a == b && c.len() == 4) => (c, b, a),
            Some(Dates::DayFirst) => (c, b, a),
            Some(Dates::MonthFirst) => (c, a, b),
            _ if c.len() == 4 => return Err(Fault::InDoubt(&ORDER)),
            _ => return Err(Fault::InDoubt(&SHORT_ORDER)),
        };
        let format = match (year.len(), is_word(month)) {
            (4, false) => "%Y %m %d",
            (4, true) => "%Y %b %d",
            (2, false) => "%y %m %d",
            (2, true) => "%y %b %d",
            _ => return Err(INVALID.into()),
        };
        let month = if is_word(month) { &month[..3] } else { month };
        let date = Date::strptime(format, [year, month, day].join(" ")).map_err(|_| INVALID)?;
        if year.len() == 2 && date.year() >= 2050 {
            return Err("may be in this century or the last; write its year in full".into());
        }
        let rest = rest.trim_start_matches(['T', 't', ' ', ',']).to_uppercase();
        let (clock, zone) =
            rest.split_at(rest.find(['+', '-', 'Z', 'U', 'G']).unwrap_or(rest.len()));
        let offset = match zone {
            "" => None,
            _ => Some(parse_offset(zone).ok_or("has an offset that is not like +01:00")?),
        };
        let civil = date.to_datetime(time_of_day(clock.trim()).ok_or(INVALID)?);
        Ok(Self { civil, offset })
    }

    fn iso(cell: &str) -> Option<Self> {
        let pieces = Pieces::parse(cell).ok()?;
        let offset = pieces.to_numeric_offset();
        if pieces.time_zone_annotation().is_some() && offset.is_none() {
            return None;
        }
        let civil = pieces.date().to_datetime(pieces.time().unwrap_or_default());
        Some(Self { civil, offset })
    }

    /// A date like `20200131`, with or without a time, in the years 1900 to 2099.
    pub fn compact(cell: &str) -> Option<Self> {
        let digits = cell.bytes().take_while(u8::is_ascii_digit).count();
        match digits {
            _ if !cell.starts_with("19") && !cell.starts_with("20") => None,
            8 => Self::iso(cell),
            12 | 14 => Self::iso(&format!("{}T{}", &cell[..8], &cell[8..])),
            _ => None,
        }
    }

    /// A date that could be taken for a number or a fraction: `20200131`, `31012020`, or a month
    /// such as `12/2019`, which stands for its first day.
    pub fn numeric(cell: &str, order: Option<Dates>) -> Result<Option<Self>, Fault> {
        if let Some(stamp) = Self::compact(cell).or_else(|| Self::month(cell)) {
            return Ok(Some(stamp));
        }
        match (order, readings_of_digits(cell)) {
            (Some(Dates::DayFirst), [stamp, _]) | (Some(Dates::MonthFirst), [_, stamp]) => {
                Ok(stamp)
            }
            (None, [Some(_), _] | [_, Some(_)]) => Err(Fault::InDoubt(&ORDER)),
            _ => Ok(None),
        }
    }

    /// The value of `dates` under which [`numeric`](Self::numeric) would read a cell.
    pub fn order_of_numeric(cell: &str) -> &'static str {
        if Self::compact(cell).is_some() {
            "year-first"
        } else {
            evidence(cell).unwrap_or("day-first")
        }
    }

    /// The date that a spreadsheet holds as this many days, to the millisecond.
    pub fn serial(days: f64) -> Option<Self> {
        let since = jiff::SignedDuration::from_millis((days * 86_400_000.0).round() as i64);
        let civil = jiff::civil::datetime(1899, 12, 30, 0, 0, 0, 0).checked_add(since).ok()?;
        Some(Self { civil, offset: None })
    }

    fn month(cell: &str) -> Option<Self> {
        let (first, second) = cell.split_once(['/', '-'])?;
        match (first.len(), second.len()) {
            (4, 1 | 2) => Self::compact(&format!("{first}{second:0>2}01")),
            (1 | 2, 4) => Self::compact(&format!("{second}{first:0>2}01")),
            _ => None,
        }
    }

    /// Seconds since 1970, in `zone` if the cell has no offset.
    pub fn seconds(&self, zone: &TimeZone) -> Result<Decimal, Fault> {
        const OUT_OF_RANGE: &str = "is out of range";
        let offset = match (self.offset, zone.to_ambiguous_timestamp(self.civil).offset()) {
            (Some(offset), _) | (None, AmbiguousOffset::Unambiguous { offset }) => offset,
            _ => return Err("is skipped or repeated as the clocks change; write its offset".into()),
        };
        let instant = offset.to_timestamp(self.civil).map_err(|_| OUT_OF_RANGE)?;
        Ok(Decimal::new(instant.as_nanosecond(), 9).ok_or(OUT_OF_RANGE)?)
    }
}

/// The seconds from midnight to a time of day. Its hours may go past 24, as in a timetable.
pub(crate) fn seconds_of_day(clock: &str) -> Option<Decimal> {
    let (hours, rest) = clock.split_once(':')?;
    let (hours, time) = match hours.parse::<u16>().ok()? {
        ..24 => (0, time_of_day(clock)?),
        hours => (i128::from(hours), time_of_day(&format!("0:{rest}"))?),
    };
    Decimal::new(hours * 3_600_000_000_000 + time.duration_since(Time::midnight()).as_nanos(), 9)
}

/// Reads `9:05`, `09:05:00.5` or `9:05 PM`. No text is midnight.
fn time_of_day(clock: &str) -> Option<Time> {
    const FORMATS: [&str; 4] = ["%H:%M", "%H:%M:%S%.f", "%I:%M %p", "%I:%M:%S%.f %p"];
    if clock.is_empty() {
        return Some(Time::midnight());
    }
    let format = 2 * usize::from(clock.ends_with(['M', 'm'])) + clock.matches(':').count() / 2;
    Time::strptime(FORMATS.get(format)?, clock.replace(',', ".")).ok()
}

/// Reads an offset, or a name such as `Europe/Paris`. `-300` is none, as it may be minutes.
pub(crate) fn parse_zone(zone: &str) -> Option<TimeZone> {
    if zone.is_empty() || (zone.len() == 4 && zone.parse::<i16>().is_ok()) {
        return None;
    }
    parse_offset(zone).map(TimeZone::fixed).or_else(|| TimeZone::get(zone).ok())
}

/// Reads `Z`, `UTC`, `+1`, `+0100`, `+01:00` or `+01:00:30`.
fn parse_offset(zone: &str) -> Option<Offset> {
    let zone = zone.trim_start_matches("UTC").trim_start_matches("GMT");
    if zone.is_empty() || zone == "Z" {
        return Some(Offset::UTC);
    }
    let (sign, digits) = zone.split_at_checked(1).filter(|(sign, _)| "+-".contains(sign))?;
    let zero = if digits.split(':').next()?.len() % 2 == 1 { "0" } else { "" };
    let zone = DateTimeParser::new().parse_time_zone(format!("{sign}{zero}{digits}"));
    zone.ok()?.to_fixed_offset().ok()
}
