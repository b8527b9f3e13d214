//! Which services run on a day, and when that day starts.

use hashbrown::HashSet;
use jiff::{civil::Date, tz::TimeZone};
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

    pub fn services(&self, date: Date) -> HashSet<&str> {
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

/// The moment from which a day's times count, in seconds since 1970, and the feed's time zone.
/// It is twelve hours before noon, which is not midnight on a day when the clocks change.
pub(super) fn start_of_day(feed: &mut Feed, date: Date) -> Result<(Time, String)> {
    #[derive(Deserialize)]
    struct Agency {
        agency_timezone: String,
    }

    let mut start = None;
    feed.rows("agency.txt", |Agency { agency_timezone: name }, _| {
        let zone = TimeZone::get(&name);
        let zone = zone.map_err(|_| format!("`{}` is no known time zone", excerpt(&name)))?;
        let noon = zone.to_timestamp(date.at(12, 0, 0, 0)).map_err(|cause| cause.to_string())?;
        let time = noon.as_second() - 12 * 3600;
        match start.get_or_insert((time, name)) {
            (first, _) if *first == time => Ok(()),
            _ => Err("the agencies of a feed must have one time zone".to_owned()),
        }
    })?;
    start.ok_or_else(|| Error::in_file(feed.path(), "no `agency.txt` gives the feed's time zone"))
}
