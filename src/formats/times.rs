//! A column of time stamps: numbers or dates, brought to one exact scale.

use jiff::tz::Offset;

use super::{
    DateOrder, Options, TimeUnit,
    table::{
        Fault, Numbers, Role, Table,
        dates::{Stamp, is_date, parse_offset},
    },
};
use crate::{
    error::Result,
    graph::{Clock, Contact, Decimal, Time},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Style {
    Number,
    LocalDate,
    DateWithOffset,
}

/// Reads the time stamps of a table.
pub(super) struct Times<'a> {
    options: &'a Options,
    order: Option<DateOrder>,
    offset: Option<Offset>,
    /// Whether a cell like `20200131` is a date.
    takes_compact_dates: bool,
    style: Option<Style>,
    /// Whether every cell so far is a number that could be such a date.
    all_look_compact: bool,
    has_short_years: bool,
}

impl<'a> Times<'a> {
    pub fn new(table: &Table<'a>) -> Result<Self> {
        let options = table.options;
        let offset = options.offset.as_deref().map(|text| {
            parse_offset(text)
                .ok_or_else(|| table.file_error(format_args!("offset={text} is not like +01:00")))
        });
        let order = if table.has_year_first() { Some(DateOrder::YearFirst) } else { options.dates };
        Ok(Self {
            options,
            order,
            offset: offset.transpose()?,
            takes_compact_dates: order == Some(DateOrder::YearFirst)
                || (table.is_named_as_date(Role::Time) && options.time_unit.is_none()),
            style: None,
            all_look_compact: options.time_unit.is_none(),
            has_short_years: false,
        })
    }

    /// Reads a cell as a number, or as seconds since 1970.
    #[inline]
    pub fn read(&mut self, cell: &str, numbers: &mut Numbers) -> Result<Decimal, Fault> {
        let (style, time) = match self.date(cell)? {
            Some(stamp) => {
                self.has_short_years |= stamp.has_short_year;
                let has_offset = stamp.offset.or(self.offset).is_some();
                let style = if has_offset { Style::DateWithOffset } else { Style::LocalDate };
                (style, stamp.seconds(self.offset.unwrap_or(Offset::UTC)))
            }
            None => {
                self.all_look_compact = self.all_look_compact && Stamp::compact(cell).is_some();
                let number = numbers.decimal(cell).map_err(|fault| match fault {
                    Fault::NotANumber => "is neither a number nor a date".into(),
                    other => other,
                })?;
                (Style::Number, self.in_seconds(number))
            }
        };
        match self.style.replace(style) {
            Some(before) if before != style && [before, style].contains(&Style::Number) => {
                Err("mixes numbers with dates in one column".into())
            }
            Some(before) if before != style => {
                Err("mixes dates with and without an offset; give the others theirs, as in offset=+01:00".into())
            }
            _ => time.ok_or_else(|| "is out of range".into()),
        }
    }

    #[inline]
    fn date(&self, cell: &str) -> Result<Option<Stamp>, Fault> {
        if self.takes_compact_dates
            && self.style != Some(Style::Number)
            && let Some(stamp) = Stamp::compact(cell)
        {
            return Ok(Some(stamp));
        }
        if cell.len() < 6 || cell.parse::<i64>().is_ok() || !is_date(cell) {
            return Ok(None);
        }
        Stamp::parse(cell, self.order).map(Some)
    }

    /// Whether the times so far are seconds since 1970.
    pub fn are_dates(&self) -> bool {
        self.style.is_some_and(|style| style != Style::Number) || self.options.time_unit.is_some()
    }

    /// A number in `time_unit`, if that is given, as seconds.
    #[inline]
    pub fn in_seconds(&self, number: Decimal) -> Option<Decimal> {
        match self.options.time_unit {
            None => Some(number),
            Some(unit) => number.times(unit.seconds()).filter(|it| it.places <= 9),
        }
    }

    pub fn add_notes(&self, table: &mut Table) {
        if self.has_short_years {
            table.note("years of two digits are read as 1969 to 2068".to_owned());
        }
        if self.all_look_compact && self.style == Some(Style::Number) {
            table.note(
                "the times look like dates such as 20200131, but are read as numbers \
                 (dates=year-first reads them as dates)"
                    .to_owned(),
            );
        }
    }
}

impl TimeUnit {
    pub fn seconds(self) -> Decimal {
        let (digits, places) = match self {
            Self::Days => (86_400, 0),
            Self::Hours => (3600, 0),
            Self::Minutes => (60, 0),
            Self::Seconds => (1, 0),
            Self::Milliseconds => (1, 3),
            Self::Microseconds => (1, 6),
            Self::Nanoseconds => (1, 9),
        };
        Decimal { digits, places }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Days => "days",
            Self::Hours => "hours",
            Self::Minutes => "minutes",
            Self::Seconds => "seconds",
            Self::Milliseconds => "milliseconds",
            Self::Microseconds => "microseconds",
            Self::Nanoseconds => "nanoseconds",
        }
    }
}

/// The rows of a table of contacts, before their times have one scale.
#[derive(Default)]
pub(super) struct Unscaled {
    /// Each one's `time` holds just the digits of its time.
    contacts: Vec<Contact>,
    places: Vec<u16>,
    /// When each row ends, if rows do, in the same form.
    ends: Vec<Time>,
    end_places: Vec<u16>,
}

/// The same in ticks of one clock.
pub(super) struct Scaled {
    pub contacts: Vec<Contact>,
    pub ends: Vec<Time>,
    pub clock: Clock,
}

impl Unscaled {
    /// Adds a row, whose time is `time` whatever `contact` says.
    #[inline]
    pub fn push(&mut self, contact: Contact, time: Decimal, end: Option<Decimal>) {
        self.contacts.push(Contact { time: time.digits, ..contact });
        self.places.push(time.places);
        if let Some(end) = end {
            self.ends.push(end.digits);
            self.end_places.push(end.places);
        }
    }

    /// Each time stamp, and where its digits stand.
    fn stamps(&mut self) -> impl Iterator<Item = (Decimal, &mut Time)> {
        let digits = self.contacts.iter_mut().map(|it| &mut it.time).chain(&mut self.ends);
        let stamps = digits.zip(self.places.iter().chain(&self.end_places));
        stamps.map(|(digits, &places)| (Decimal { digits: *digits, places }, digits))
    }

    /// Turns all times into ticks of the finest scale in use on which all of them fit.
    /// `least_places` is in use too.
    pub fn scale(mut self, calendar: bool, least_places: u16) -> Result<Scaled, String> {
        let all_places = self.places.iter().chain(&self.end_places);
        let mut places = all_places.copied().fold(least_places, u16::max);
        let mut finer = Vec::new();
        if places > 0 {
            for (stamp, _) in self.stamps() {
                while stamp.in_units(places).is_none() {
                    places -= 1;
                }
            }
            for (stamp, digits) in self.stamps() {
                *digits = stamp.in_units(places).expect("the scale was chosen to fit");
                if stamp.places > places {
                    finer.push((*digits, stamp));
                }
            }
            finer.sort_unstable_by_key(|&(tick, stamp)| (tick, stamp.places, stamp.digits));
            finer.dedup();
        }
        if let Some(tie) = self.tie(&finer, places) {
            return Err(format!(
                "the times span more than 18 digits, so {tie} cannot be told from another; round them"
            ));
        }
        let clock = Clock { places, calendar, finer };
        Ok(Scaled { contacts: self.contacts, ends: self.ends, clock })
    }

    /// A rounded time that has the tick of another. Rounding is harmless as long as there is none.
    fn tie(&mut self, finer: &[(Time, Decimal)], places: u16) -> Option<Decimal> {
        finer.first()?;
        let twins = finer.windows(2).position(|pair| pair[0].0 == pair[1].0);
        let mut exact = self.stamps().filter(|(stamp, _)| stamp.places <= places);
        let beside_exact = exact
            .find_map(|(_, tick)| finer.binary_search_by_key(tick, |&(rounded, _)| rounded).ok());
        Some(finer[twins.or(beside_exact)?].1)
    }
}
