//! A column of time stamps: numbers or dates, brought to one exact scale.

use std::ops::RangeInclusive;

use jiff::tz::Offset;
use tempolab_core::{
    error::{Result, excerpt},
    graph::{Clock, Contact, Decimal, Time},
};

use super::{
    DateOrder, Options, TimeUnit,
    table::{
        Fault, Numbers, Role, Table,
        dates::{Stamp, is_date, parse_offset},
        heading::Heading,
    },
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Style {
    Number,
    LocalDate,
    DateWithOffset,
}

/// What the heading of the times promises.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Promise {
    Dates,
    /// Dates, or counts of days or months.
    DatesOrCounts,
    Nothing,
}

/// The signs that times which were read as numbers are dates.
struct Signs {
    /// Whether every number so far could be a date such as `20200131` or `12/2019`.
    all_look_like_dates: bool,
    /// Whether every one could be the days since 1900, as which a spreadsheet holds a date.
    all_look_serial: bool,
    has_decimals: bool,
    /// The first cell that is a fraction, or is not what the heading promises.
    odd_cell: Option<String>,
}

impl Signs {
    #[inline]
    fn add(&mut self, cell: &str, number: Decimal, promise: Promise) {
        const FROM_1982_TO_2050: RangeInclusive<f64> = 30_000.0..=55_000.0;
        const LARGEST_COUNT: i64 = 99_999;
        self.all_look_like_dates =
            self.all_look_like_dates && !matches!(Stamp::numeric(cell, None), Ok(None));
        self.all_look_serial = self.all_look_serial && FROM_1982_TO_2050.contains(&number.real());
        self.has_decimals |= number.places > 0;
        let breaks_promise = match promise {
            Promise::Dates => true,
            Promise::DatesOrCounts => number.places > 0 || number.digits > LARGEST_COUNT,
            Promise::Nothing => false,
        };
        if self.odd_cell.is_none() && (breaks_promise || cell.contains('/')) {
            self.odd_cell = Some(excerpt(cell));
        }
    }
}

/// Reads the time stamps of a table.
pub(super) struct Times<'a> {
    options: &'a Options,
    order: Option<DateOrder>,
    offset: Option<Offset>,
    promise: Promise,
    /// Whether a cell like `20200131` or `12/2019` is a date.
    takes_numeric_dates: bool,
    /// Whether the user picked the column by its heading, which confirms that it may hold numbers.
    is_chosen: bool,
    style: Option<Style>,
    signs: Signs,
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
        let heading = Heading::new(table.heading(Role::Time));
        let promise = if table.has_time_parts() {
            Promise::Nothing
        } else if heading.names_dates() {
            Promise::Dates
        } else if heading.names_days_or_months() {
            Promise::DatesOrCounts
        } else {
            Promise::Nothing
        };
        let expects_dates = order.is_some() || promise != Promise::Nothing;
        Ok(Self {
            options,
            order,
            offset: offset.transpose()?,
            promise,
            takes_numeric_dates: order == Some(DateOrder::YearFirst)
                || (expects_dates && options.time_unit.is_none()),
            is_chosen: table.is_chosen(Role::Time),
            style: None,
            signs: Signs {
                all_look_like_dates: true,
                all_look_serial: true,
                has_decimals: false,
                odd_cell: None,
            },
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
                if self.promise == Promise::Dates && !self.is_chosen && cell.contains('/') {
                    return Err("is no whole date; give it its year, or confirm fractions with \
                                columns=t=HEADING"
                        .into());
                }
                let number = numbers.decimal(cell).map_err(|fault| match fault {
                    Fault::NotANumber => "is neither a number nor a date".into(),
                    other => other,
                })?;
                self.signs.add(cell, number, self.promise);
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
        if self.takes_numeric_dates
            && self.style != Some(Style::Number)
            && let Some(stamp) = Stamp::numeric(cell, self.order)?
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
        if let Some(note) = self.doubt_about_numbers(table) {
            table.note(note);
        }
    }

    fn doubt_about_numbers(&self, table: &Table) -> Option<String> {
        if self.style.is_none() || self.are_dates() {
            return None;
        }
        let signs = &self.signs;
        if signs.all_look_like_dates {
            return Some(
                "the times look like dates such as 20200131, 31012020 or 12/2019, but are read as \
                 numbers (dates=year-first, day-first or month-first reads them as dates)"
                    .to_owned(),
            );
        }
        if self.is_chosen {
            return None;
        }
        let heading = excerpt(table.heading(Role::Time));
        if signs.all_look_serial
            && (signs.has_decimals || self.promise != Promise::Nothing)
            && table.has_header()
        {
            return Some(format!(
                "the times look like a spreadsheet's counts of days, but are read as plain numbers \
                 (save the cells as dates, or confirm numbers with columns=t={heading})"
            ));
        }
        Some(format!(
            "`{}` in column `{heading}` is read as a plain number, not as a date (`time_unit` makes \
             dates of counts since 1970, and columns=t={heading} confirms numbers)",
            signs.odd_cell.as_ref()?
        ))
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
