//! A column of time stamps: numbers, dates or times of day.

use std::{ops::RangeInclusive, path::Path};

use jiff::tz::TimeZone;
use tempolab_core::{
    error::{Error, Result, excerpt},
    graph::Decimal,
};

use crate::{
    doubt::{Propose, Stop},
    options::{Dates, Options, TimeUnit},
    table::{
        Ambiguity, Fault, Numbers, Role, Table, count,
        dates::{Stamp, is_date, parse_zone, seconds_of_day},
        heading::Heading,
    },
};

static MIXED_OFFSETS: Ambiguity = Ambiguity {
    advice: "mixes dates with and without an offset; give the others theirs, as in offset=+01:00",
    parameter: "offset",
    proposal: "+00:00",
    evidence: |_| None,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Style {
    Number,
    TimeOfDay,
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

/// Whether all numbers so far could be dates of some form.
#[derive(Clone, Copy)]
struct Looks {
    /// Such as `20200131` or `12/2019`.
    numeric_dates: bool,
    /// The days since 1900, as which a spreadsheet holds a date.
    serial: bool,
    /// Such as `1/30`, or whatever else its heading makes look like part of a date.
    partial_dates: bool,
    has_decimals: bool,
}

impl Looks {
    #[inline]
    fn add(&mut self, cell: &str, number: Decimal, promise: Promise) {
        const FROM_1982_TO_2050: RangeInclusive<f64> = 30_000.0..=55_000.0;
        const LARGEST_COUNT: f64 = 99_999.0;
        const SECONDS_TO_1973: f64 = 1e8;
        self.numeric_dates = self.numeric_dates && !matches!(Stamp::numeric(cell, None), Ok(None));
        self.serial = self.serial && FROM_1982_TO_2050.contains(&number.real());
        self.has_decimals |= number.places > 0;
        self.partial_dates = self.partial_dates
            && match promise {
                _ if cell.contains('/') => true,
                Promise::Nothing => false,
                _ if number.real() > SECONDS_TO_1973 => false,
                Promise::Dates => true,
                Promise::DatesOrCounts => cell.contains('.') || number.real() > LARGEST_COUNT,
            };
    }
}

/// Reads the time stamps of one table, or of several that make one network.
pub(super) struct Times<'a> {
    options: &'a Options,
    /// The zone of dates without an offset: that of the parameter, or else of the current row.
    zone: Option<TimeZone>,
    /// The cell from which the row's zone was read.
    zone_cell: String,
    order: Option<Dates>,
    promise: Promise,
    /// Whether a cell like `20200131` or `12/2019` is a date.
    takes_numeric_dates: bool,
    style: Option<Style>,
    looks: Looks,
    first_number: Option<String>,
}

impl<'a> Times<'a> {
    pub fn new(path: &Path, options: &'a Options) -> Result<Self> {
        let zone = options.offset.as_deref().map(|text| {
            let cause = || format!("offset={text} is not like +01:00 or Europe/Paris");
            parse_zone(text).ok_or_else(|| Error::in_file(path, cause()))
        });
        let may_be_dates = options.dates != Some(Dates::Never);
        Ok(Self {
            options,
            zone: zone.transpose()?,
            zone_cell: String::new(),
            order: None,
            promise: Promise::Nothing,
            takes_numeric_dates: false,
            style: None,
            looks: Looks {
                numeric_dates: may_be_dates,
                serial: may_be_dates,
                partial_dates: may_be_dates,
                has_decimals: false,
            },
            first_number: None,
        })
    }

    /// Takes in what a table's headings say of its times.
    pub fn begin(&mut self, table: &Table) {
        let Options { dates, time_unit, .. } = *self.options;
        let heading = Heading::new(table.heading(Role::Time));
        self.promise = match table.time_parts() {
            Some(parts) if parts.is_just_a_name() => Promise::DatesOrCounts,
            Some(_) => Promise::Nothing,
            None if heading.names_dates() => Promise::Dates,
            None if heading.names_days_or_months() => Promise::DatesOrCounts,
            None => Promise::Nothing,
        };
        let has_year_first = table.time_parts().is_some_and(|parts| parts.starts_with_year());
        self.order = if has_year_first { Some(Dates::YearFirst) } else { dates };
        self.takes_numeric_dates = match self.order {
            Some(Dates::Never | Dates::Spreadsheet) => false,
            Some(Dates::YearFirst) => true,
            Some(_) => time_unit.is_none(),
            None => time_unit.is_none() && self.promise != Promise::Nothing,
        };
        // Picking the column by its heading confirms numbers, and `t` is what tempolab writes.
        let is_confirmed = table.is_chosen(Role::Time);
        self.looks.partial_dates &= !is_confirmed;
        self.looks.serial &= !is_confirmed && table.heading(Role::Time) != "t";
    }

    /// Takes the current row's zone, if it has a column for that.
    #[inline]
    pub fn read_zone(&mut self, table: &Table) -> Result<(), Stop> {
        if !table.has(Role::Zone) || table.text(Role::Zone) == self.zone_cell {
            return Ok(());
        }
        self.zone_cell = table.text(Role::Zone).into_owned();
        self.zone = parse_zone(&self.zone_cell);
        if self.zone.is_some() || self.zone_cell.is_empty() {
            return Ok(());
        }
        let cause = "is no zone like +01:00 or Europe/Paris; `offset` gives one to all rows";
        Err(table.cell_error(Role::Zone, cause).propose("offset", "+00:00"))
    }

    /// Reads a cell as a number, or as seconds. A number is in `unit`, if that is given.
    #[inline(always)]
    pub fn read(
        &mut self,
        cell: &str,
        numbers: &mut Numbers,
        unit: Option<Decimal>,
    ) -> Result<Decimal, Fault> {
        let (style, time) = match count(cell) {
            Some(digits) if !self.takes_numeric_dates => {
                self.number(cell, Decimal { digits, places: 0 }, unit)?
            }
            _ => self.read_any(cell, numbers, unit)?,
        };
        match self.style.replace(style) {
            Some(before) if before != style => Err(mixture([before, style])),
            _ => Ok(time),
        }
    }

    fn read_any(
        &mut self,
        cell: &str,
        numbers: &mut Numbers,
        unit: Option<Decimal>,
    ) -> Result<(Style, Decimal), Fault> {
        if self.takes_numeric_dates
            && self.style != Some(Style::Number)
            && let Some(stamp) = Stamp::numeric(cell, self.order)?
        {
            return self.date(&stamp);
        }
        if cell.len() >= 6 && is_date(cell) {
            return self.date(&Stamp::parse(cell, self.order)?);
        }
        if let Some(seconds) = seconds_of_day(cell) {
            if !self.zone_cell.is_empty() {
                return Err("has a zone, but no date; `columns` can leave the zone out".into());
            }
            return Ok((Style::TimeOfDay, seconds));
        }
        let number = numbers.decimal(cell).map_err(|fault| match fault {
            Fault::NotANumber => "is neither a number nor a date".into(),
            other => other,
        })?;
        self.number(cell, number, unit)
    }

    fn date(&self, stamp: &Stamp) -> Result<(Style, Decimal), Fault> {
        let has_offset = stamp.offset.is_some() || self.zone.is_some();
        let style = if has_offset { Style::DateWithOffset } else { Style::LocalDate };
        Ok((style, stamp.seconds(self.zone.as_ref().unwrap_or(&TimeZone::UTC))?))
    }

    #[inline(always)]
    fn number(
        &mut self,
        cell: &str,
        number: Decimal,
        unit: Option<Decimal>,
    ) -> Result<(Style, Decimal), Fault> {
        if self.order == Some(Dates::Spreadsheet) {
            return self.date(&Stamp::serial(number.real()).ok_or("is out of range")?);
        }
        if self.first_number.is_none() {
            self.first_number = Some(excerpt(cell));
        }
        self.looks.add(cell, number, self.promise);
        let time = match unit {
            Some(unit) if self.are_dates() => number.times(unit),
            _ => self.in_seconds(number),
        };
        let time = time.filter(|time| time.places <= 9 || !self.are_dates());
        Ok((Style::Number, time.ok_or("is out of range")?))
    }

    /// A number in `time_unit`, if that is given, as seconds.
    #[inline]
    pub fn in_seconds(&self, number: Decimal) -> Option<Decimal> {
        self.options.time_unit.map_or(Some(number), |unit| number.times(unit.seconds()))
    }

    /// Whether the times so far are in seconds: since 1970, or since midnight of its first day.
    #[inline]
    pub fn are_dates(&self) -> bool {
        self.style.is_some_and(|style| style != Style::Number) || self.options.time_unit.is_some()
    }

    /// What the times are counted in, if they are whole: a day for dates.
    pub fn whole_unit(&self) -> Decimal {
        match (self.style, self.options.time_unit) {
            (Some(Style::Number) | None, None) => Decimal { digits: 1, places: 0 },
            (Some(Style::Number), Some(unit)) => unit.seconds(),
            _ => TimeUnit::Days.seconds(),
        }
    }

    /// Stops if the times were read as numbers, and could all be dates.
    pub fn check(&self, path: &Path) -> Result<(), Stop> {
        let Some(first) = self.first_number.as_ref().filter(|_| !self.are_dates()) else {
            return Ok(());
        };
        let Looks { numeric_dates, serial, partial_dates, has_decimals } = self.looks;
        let (look, proposal) = if numeric_dates {
            let order = Stamp::order_of_numeric(first);
            (format!("dates; give dates={order} if they are, or"), order)
        } else if serial && (has_decimals || self.promise != Promise::Nothing) {
            ("a spreadsheet's counts of days; give dates=spreadsheet or".to_owned(), "spreadsheet")
        } else if partial_dates {
            ("parts of dates; write each with its day, month and year, or give".to_owned(), "none")
        } else {
            return Ok(());
        };
        let cause = format!("times such as `{first}` may be {look} dates=none for plain numbers");
        Err(Error::in_file(path, cause).propose("dates", proposal))
    }
}

#[cold]
fn mixture(styles: [Style; 2]) -> Fault {
    if styles.contains(&Style::Number) {
        "mixes numbers with dates or times of day".into()
    } else if styles.contains(&Style::TimeOfDay) {
        "mixes dates with times of day that have none".into()
    } else {
        Fault::InDoubt(&MIXED_OFFSETS)
    }
}
