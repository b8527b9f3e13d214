//! Exact time stamps, and how they map to the numbers or dates of a file.

use std::{fmt, str::FromStr};

use crate::value::Value;

/// A time stamp in ticks of its network's [`Clock`]. Ticks are whole, so they compare exactly.
pub type Time = i64;

/// The number `digits / 10^places`, with no trailing zero after the point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Decimal {
    pub digits: i64,
    pub places: u16,
}

super::content!(Decimal { digits, places });

impl Decimal {
    pub fn new(mut digits: i128, mut places: i32) -> Option<Self> {
        while places > 0 && digits % 10 == 0 {
            digits /= 10;
            places -= 1;
        }
        let digits = digits.checked_mul(10_i128.checked_pow(places.min(0).unsigned_abs())?)?;
        Some(Self { digits: digits.try_into().ok()?, places: places.max(0).try_into().ok()? })
    }

    /// Reads `12`, `-0.5` or `1.5e3` exactly, if it fits.
    pub fn parse(text: &str) -> Option<Self> {
        let (number, exponent) = match text.split_once(['e', 'E']) {
            Some((number, exponent)) => (number, exponent.parse::<i16>().ok()?),
            None => (text, 0),
        };
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        if !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let places = i32::try_from(fraction.len()).ok()? - i32::from(exponent);
        Self::new([whole, fraction].concat().parse().ok()?, places)
    }

    /// The shortest decimal that reads back as `real`.
    pub fn of(real: f64) -> Option<Self> {
        Self::parse(&format!("{real:e}"))
    }

    /// The number in units of `10^-places`, rounded down, if it fits.
    pub fn in_units(self, places: u16) -> Option<i64> {
        match places.checked_sub(self.places) {
            _ if self.digits == 0 => Some(0),
            Some(more) => self.digits.checked_mul(10_i64.checked_pow(more.into())?),
            None => Some(match 10_i64.checked_pow((self.places - places).into()) {
                Some(unit) => self.digits.div_euclid(unit),
                None => self.digits.signum().min(0),
            }),
        }
    }

    /// The sum, with as many places as fit.
    pub fn plus(self, other: Self) -> Option<Self> {
        let mut places = (0..=self.places.max(other.places)).rev();
        places.find_map(|places| {
            let sum = self.in_units(places)?.checked_add(other.in_units(places)?)?;
            Self::new(sum.into(), places.into())
        })
    }

    pub fn times(self, other: Self) -> Option<Self> {
        let places = i32::from(self.places) + i32::from(other.places);
        Self::new(i128::from(self.digits) * i128::from(other.digits), places)
    }

    /// As a metric, exact if it is whole.
    pub fn value(self) -> Value {
        if self.places == 0 { self.digits.into() } else { self.real().into() }
    }

    pub fn real(self) -> f64 {
        // Both operands are exact here, so the one division rounds correctly.
        if self.places == 0 || (self.digits.unsigned_abs() < 1 << 53 && self.places <= 18) {
            return self.digits as f64 / 10_i64.pow(self.places.into()) as f64;
        }
        format!("{}e-{}", self.digits, self.places).parse().expect("a number's own spelling")
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = usize::from(self.places);
        if places == 0 {
            return self.digits.fmt(f);
        }
        let digits = format!("{:01$}", self.digits.unsigned_abs(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        write!(f, "{}{whole}.{fraction}", if self.digits < 0 { "-" } else { "" })
    }
}

/// What a tick means. By default a tick is 1; for a file it is the last decimal place in use.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Clock {
    #[doc(hidden)]
    pub places: u16,
    /// Whether times are dates, held as seconds since 1970 in UTC.
    #[doc(hidden)]
    pub calendar: bool,
    /// The times that have more places than a tick, in order, so that they print as given.
    #[doc(hidden)]
    pub finer: Vec<(Time, Decimal)>,
}

super::content!(Clock { places, calendar, finer });

impl Clock {
    pub(super) fn decimal(&self, time: Time) -> Decimal {
        match self.finer.binary_search_by_key(&time, |&(tick, _)| tick) {
            Ok(index) => self.finer[index].1,
            Err(_) => self.length(time),
        }
    }

    /// A time as the file has it; for a date, seconds since 1970.
    pub fn real(&self, time: Time) -> f64 {
        self.decimal(time).real()
    }

    /// The same as a metric, exact if it is whole.
    pub fn value(&self, time: Time) -> Value {
        self.decimal(time).value()
    }

    /// A number of ticks as a length in the unit of the time stamps; for dates, in seconds.
    #[doc(hidden)]
    pub fn length(&self, ticks: Time) -> Decimal {
        Decimal::new(ticks.into(), self.places.into()).expect("fewer digits fit")
    }

    /// A time as text, with every digit: a number, or a date in UTC.
    pub fn text(&self, time: Time) -> String {
        let decimal = self.decimal(time);
        if self.calendar {
            let nanoseconds =
                i128::from(decimal.digits) * 10_i128.pow(9 - u32::from(decimal.places));
            if let Ok(date) = jiff::Timestamp::from_nanosecond(nanoseconds) {
                return date.to_string();
            }
        }
        decimal.to_string()
    }

    /// The tick of a time that was written by [`text`](Self::text) or [`value`](Self::value).
    #[doc(hidden)]
    pub fn tick(&self, text: &str) -> Option<Time> {
        let decimal = match Decimal::parse(text) {
            Some(number) => number,
            None => Decimal::new(text.parse::<jiff::Timestamp>().ok()?.as_nanosecond(), 9)?,
        };
        let time = decimal.in_units(self.places)?;
        if self.decimal(time) == decimal { Some(time) } else { None }
    }

    /// The whole ticks in a span. A wait is at most the span if and only if it is at most these.
    ///
    /// # Errors
    /// If the span has a unit and the times have none.
    pub fn ticks(&self, span: Span) -> Result<Time, String> {
        if span.in_seconds && !self.calendar {
            return Err(format!(
                "`{span}` is a duration, but the times are plain numbers: \
                 give a number in their unit, or read them as seconds with time_unit=s"
            ));
        }
        let ticks = span.length.and_then(|length| length.in_units(self.places));
        Ok(ticks.unwrap_or(Time::MAX))
    }

    /// The ticks in a span, rounded up. A wait is at least the span if and only if it is at least
    /// these.
    #[doc(hidden)]
    pub fn ticks_at_least(&self, span: Span) -> Result<Time, String> {
        let ticks = self.ticks(span)?;
        Ok(ticks.saturating_add(Time::from(span.length != Some(self.length(ticks)))))
    }
}

/// A length of time: a number in the unit of the time stamps, `inf`, or a duration like `20min`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    /// `None` is infinite.
    length: Option<Decimal>,
    in_seconds: bool,
}

impl Span {
    /// The number, or the seconds. `None` is infinite.
    #[doc(hidden)]
    pub fn length(self) -> Option<Decimal> {
        self.length
    }

    #[doc(hidden)]
    pub fn real(self) -> f64 {
        self.length.map_or(f64::INFINITY, Decimal::real)
    }

    /// As the value of a parameter, whose text reads back as this very span.
    #[doc(hidden)]
    pub fn value(self) -> Value {
        match self.length {
            _ if self.in_seconds => self.to_string().into(),
            Some(exact) if Decimal::of(self.real()) != Some(exact) => match exact.places {
                0 => exact.digits.into(),
                _ => self.to_string().into(),
            },
            _ => self.real().into(),
        }
    }
}

impl FromStr for Span {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = text.trim_end_matches(char::is_alphabetic);
        // A unit is `factor / 10^places` seconds.
        let seconds_per_unit = match &text[number.len()..] {
            // Past the largest time stamp, a number is as good as infinite.
            _ if text.parse().is_ok_and(|length: f64| length > Time::MAX as f64) => {
                return Ok(Self { length: None, in_seconds: false });
            }
            "" => None,
            "ns" => Some((1, 9)),
            "us" | "µs" => Some((1, 6)),
            "ms" => Some((1, 3)),
            "s" | "sec" | "second" | "seconds" => Some((1, 0)),
            "m" | "min" | "minute" | "minutes" => Some((60, 0)),
            "h" | "hour" | "hours" => Some((3600, 0)),
            "d" | "day" | "days" => Some((86_400, 0)),
            "w" | "week" | "weeks" => Some((604_800, 0)),
            _ => return Err("expected a number, or a duration such as 90s, 20min or 2h".into()),
        };
        let (factor, places) = seconds_per_unit.unwrap_or((1, 0));
        let length = Decimal::parse(number.trim())
            .and_then(|n| Decimal::new(i128::from(n.digits) * factor, i32::from(n.places) + places))
            .ok_or("expected a number, or a duration such as 90s, 20min or 2h")?;
        if length.digits < 0 {
            return Err("a length of time cannot be negative".into());
        }
        Ok(Self { length: Some(length), in_seconds: seconds_per_unit.is_some() })
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.length {
            Some(length) => write!(f, "{length}{}", if self.in_seconds { "s" } else { "" }),
            None => f.write_str("inf"),
        }
    }
}
