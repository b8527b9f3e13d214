//! A point in time as a parameter.

use std::{fmt, ops::RangeInclusive, str::FromStr};

use super::{Clock, Decimal, Time};
use crate::value::Value;

/// A number on the scale of the time stamps, or a date.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Moment {
    Number(Decimal),
    Date(jiff::Timestamp),
    /// Past every time stamp, on the side of its sign.
    Beyond(f64),
}

impl Moment {
    /// As the value of a parameter, whose text reads back as this very moment.
    pub fn value(self) -> Value {
        match self {
            Self::Number(exact)
                if exact.places == 0 || Decimal::of(exact.real()) == Some(exact) =>
            {
                exact.value()
            }
            Self::Beyond(real) => real.into(),
            _ => self.to_string().into(),
        }
    }

    fn real(self) -> f64 {
        match self {
            Self::Number(number) => number.real(),
            Self::Date(date) => date.as_duration().as_secs_f64(),
            Self::Beyond(real) => real,
        }
    }

    /// Refuses a window that ends before it starts.
    pub fn check_order(start: Option<Self>, end: Option<Self>) -> Result<(), String> {
        match start.zip(end) {
            Some((start, end)) if end.real() < start.real() => {
                Err(format!("end_time={end} is before start_time={start}"))
            }
            _ => Ok(()),
        }
    }

    /// The last tick that is not after it.
    fn floor(self, clock: &Clock) -> Result<Floor, String> {
        let exact = match self {
            Self::Date(_) if !clock.calendar => {
                return Err(format!(
                    "`{self}` is a date, but the times are plain numbers: give a number on their \
                     scale, or read them as seconds with time_unit=s"
                ));
            }
            Self::Date(date) => Decimal::new(date.as_nanosecond(), 9),
            Self::Number(number) => Some(number),
            Self::Beyond(_) => None,
        };
        Ok(match exact.and_then(|exact| exact.in_units(clock.places)) {
            Some(tick) => Floor { tick, is_exact: Some(clock.decimal(tick)) == exact },
            None if self.real() < 0.0 => Floor { tick: Time::MIN, is_exact: true },
            None => Floor { tick: Time::MAX, is_exact: true },
        })
    }
}

/// A moment rounded down to a tick.
struct Floor {
    tick: Time,
    /// Whether the tick is the moment itself.
    is_exact: bool,
}

impl Clock {
    /// The ticks from `start` to `end`. A window is open on a side that has no moment.
    #[doc(hidden)]
    pub fn window(
        &self,
        start: Option<Moment>,
        end: Option<Moment>,
    ) -> Result<RangeInclusive<Time>, String> {
        let first = match start {
            Some(start) => {
                let Floor { tick, is_exact } = start.floor(self)?;
                if is_exact { tick } else { tick.saturating_add(1) }
            }
            None => Time::MIN,
        };
        let last = match end {
            Some(end) => end.floor(self)?.tick,
            None => Time::MAX,
        };
        Ok(first..=last)
    }
}

impl FromStr for Moment {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if let Some(number) = Decimal::parse(text) {
            return Ok(Self::Number(number));
        }
        match text.replace(".inf", "inf").parse::<f64>() {
            Ok(real) if real.abs() >= Time::MAX as f64 => Ok(Self::Beyond(real)),
            // A date must have an offset. Without one it might be in UTC or in the network's own zone.
            _ => text.parse().map(Self::Date).map_err(|_| {
                "expected a number, or a date and time with its offset, such as \
                 2016-12-12T07:00+02:00; the offset is Z if the file's dates have none"
            }),
        }
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Date(date) => date.fmt(f),
            Self::Beyond(real) => real.fmt(f),
        }
    }
}
