//! Which services run on a day, and when that day starts.

use std::ops::Range;

use hashbrown::HashSet;
use jiff::{ToSpan, civil::Date, tz::TimeZone};
use serde::Deserialize;
use tempolab_core::{
    error::{Error, Result, excerpt},
    graph::Time,
};

use super::feed::{Day, Feed};

#[derive(Deserialize)]
struct Week {
    service_id: String,
    monday: u8,
    tuesday: u8,
    wednesday: u8,
    thursday: u8,
    friday: u8,
    saturday: u8,
    sunday: u8,
    start_date: Day,
    end_date: Day,
}

#[derive(Deserialize)]
struct Exception {
    service_id: String,
    date: Day,
    exception_type: u8,
}

const ADDED: u8 = 1;
const REMOVED: u8 = 2;

pub(super) struct Calendar {
    weeks: Vec<Week>,
    exceptions: Vec<Exception>,
}

impl Calendar {
    pub fn read(feed: &mut Feed) -> Result<Self> {
        let mut calendar = Self { weeks: Vec::new(), exceptions: Vec::new() };
        feed.rows("calendar.txt", |week: Week, _| {
            if week.days().iter().any(|&runs| runs > 1) {
                return Err("each day of the week must be 0 or 1".to_owned());
            }
            calendar.weeks.push(week);
            Ok(())
        })?;
        feed.rows("calendar_dates.txt", |exception: Exception, _| {
            if ![ADDED, REMOVED].contains(&exception.exception_type) {
                return Err("`exception_type` must be 1 or 2".to_owned());
            }
            calendar.exceptions.push(exception);
            Ok(())
        })?;
        Ok(calendar)
    }

    /// The first and the last day on which a service may run.
    pub fn range(&self) -> Option<(Date, Date)> {
        let added = self.exceptions.iter().filter(|it| it.exception_type == ADDED);
        let bounds = self.weeks.iter().flat_map(|week| [week.start_date.0, week.end_date.0]);
        let dates = bounds.chain(added.map(|it| it.date.0));
        Some((dates.clone().min()?, dates.max()?))
    }

    /// The services that it lists, on whichever days.
    pub fn all_services(&self) -> HashSet<&str> {
        let weekly = self.weeks.iter().map(|week| week.service_id.as_str());
        weekly.chain(self.exceptions.iter().map(|it| it.service_id.as_str())).collect()
    }

    fn services(&self, date: Date) -> HashSet<&str> {
        let weeks = self.weeks.iter().filter(|week| week.includes(date));
        let mut services: HashSet<&str> = weeks.map(|week| week.service_id.as_str()).collect();
        for exception in self.exceptions.iter().filter(|it| it.date.0 == date) {
            if exception.exception_type == ADDED {
                services.insert(&exception.service_id);
            } else {
                services.remove(exception.service_id.as_str());
            }
        }
        services
    }
}

impl Week {
    fn days(&self) -> [u8; 7] {
        let &Self { monday, tuesday, wednesday, thursday, friday, saturday, sunday, .. } = self;
        [monday, tuesday, wednesday, thursday, friday, saturday, sunday]
    }

    fn includes(&self, date: Date) -> bool {
        (self.start_date.0..=self.end_date.0).contains(&date)
            && self.days()[date.weekday().to_monday_zero_offset() as usize] == 1
    }
}

/// The time zone of a feed's agencies.
pub(super) struct Zone {
    pub name: String,
    rules: TimeZone,
}

impl Zone {
    /// Zones of several names are one if they agree on `date`.
    pub fn read(feed: &mut Feed, date: Date) -> Result<Self> {
        #[derive(Deserialize)]
        struct Agency {
            agency_timezone: String,
        }

        let mut first: Option<Self> = None;
        feed.rows("agency.txt", |Agency { agency_timezone: name }, _| {
            let rules = TimeZone::get(&name);
            let rules = rules.map_err(|_| format!("`{}` is no known time zone", excerpt(&name)))?;
            let zone = Self { name, rules };
            let start = zone.start_of_day(date)?;
            if first.get_or_insert(zone).start_of_day(date)? != start {
                return Err("the agencies of a feed must have one time zone".to_owned());
            }
            Ok(())
        })?;
        let missing = "no `agency.txt` gives the feed's time zone";
        first.ok_or_else(|| Error::in_file(feed.path(), missing))
    }

    fn at_hour(&self, date: Date, hour: i8) -> Result<Time, String> {
        let time = self.rules.to_timestamp(date.at(hour, 0, 0, 0));
        Ok(time.map_err(|cause| cause.to_string())?.as_second())
    }

    /// The moment from which a day's times count, in seconds since 1970. It is twelve hours before
    /// noon, which is not midnight on a day when the clocks change.
    fn start_of_day(&self, date: Date) -> Result<Time, String> {
        Ok(self.at_hour(date, 12)? - 12 * 3600)
    }

    /// The earlier of that moment and midnight.
    pub fn first_moment(&self, date: Date) -> Result<Time, String> {
        Ok(self.start_of_day(date)?.min(self.at_hour(date, 0)?))
    }
}

/// A day on which some services run.
pub(super) struct ServiceDay<'c> {
    /// How many days it is after the one that was asked for.
    pub number: i64,
    /// The moment from which its times count.
    pub start: Time,
    pub services: HashSet<&'c str>,
}

impl Calendar {
    /// The days with these numbers, where `date` is day 0.
    pub fn days(
        &self,
        date: Date,
        numbers: Range<i64>,
        zone: &Zone,
    ) -> Result<Vec<ServiceDay<'_>>, String> {
        let day = |number: i64| {
            let date = date.checked_add(number.days()).map_err(|cause| cause.to_string())?;
            Ok(ServiceDay {
                number,
                start: zone.start_of_day(date)?,
                services: self.services(date),
            })
        };
        numbers.map(day).collect()
    }
}
