//! Some service days of a timetable in the General Transit Feed Specification.

mod calendar;
mod feed;
mod places;
mod runs;
mod transfers;
mod trips;

use jiff::civil::Date;
use tempolab_core::{
    catalog::{Instance, Network, standard},
    error::{Error, Result, counted, excerpt},
    graph::{
        Clock, Names, Time,
        timetable::{self, Call, Timetable, Transfers},
    },
};

pub(super) use self::feed::Feed;
use self::{
    calendar::{Calendar, Zone},
    runs::Runs,
    trips::Trips,
};
use super::{
    Loaded,
    intervals::exact_ticks,
    options::{Options, TimetableModel},
};

const DAY: Time = 86_400;
/// In seconds.
const PLATFORM_CHANGE: u32 = 120;

pub(super) fn read(mut feed: Feed, options: &Options) -> Result<Loaded> {
    let path = feed.path();
    let fault = |cause: String| Error::in_file(path, cause);
    let calendar = Calendar::read(&mut feed)?;
    let no_days = "the feed has no days of service in calendar.txt or calendar_dates.txt";
    let (first, last) = calendar.range().ok_or_else(|| Error::in_file(path, no_days))?;
    let range = format!("the feed runs from {first} to {last}");
    let date = options.date.as_deref().ok_or_else(|| {
        fault(format!("this is a GTFS feed; pick a day, as in date={first} ({range})"))
    })?;
    let date: Date = date
        .parse()
        .map_err(|_| fault(format!("date={} is no date like {first}", excerpt(date))))?;
    let day_count = options.days.unwrap_or(1) as i64;
    let is_ridden = options.timetable != Some(TimetableModel::Connections);
    let platform_change = platform_change(options).map_err(fault)?;

    let zone = Zone::read(&mut feed, date)?;
    let begins = zone.first_moment(date).map_err(fault)?;
    let days_from = |first: i64| calendar.days(date, first..day_count, &zone).map_err(fault);
    let mut trips = Trips::read(&mut feed, &calendar)?;
    // Few trips last beyond the next day, so those of still earlier days seldom take a second pass.
    let mut days = days_from(-i64::from(is_ridden))?;
    trips.read_calls(&mut feed, |trip| days.iter().any(|day| trip.runs_on(day)))?;
    if is_ridden {
        days = days_from(-trips.latest_end() / DAY - 1)?;
        trips.read_calls(&mut feed, |trip| days.iter().any(|day| trip.reaches(begins, day)))?;
    }

    let mut runs = Runs::new(&trips, &days, begins).map_err(fault)?;
    if runs.calls.is_empty() {
        let bad_trip = runs.first_fault(&feed, &trips);
        return Err(bad_trip.unwrap_or_else(|| fault(format!("no trip runs on {date}; {range}"))));
    }
    let mut notes = runs.notes(&trips);
    let run_count = runs.count();
    let instance = if is_ridden {
        let mut names = std::mem::take(&mut runs.stops);
        let rows = transfers::read(&mut feed)?;
        let stations = places::read(&mut feed, &mut names, &trips.stops, &rows, &mut notes)?;
        let (rules, links) = transfers::resolve(&rows, &names, &trips, &runs, &mut notes);
        let transfers = Transfers::new(names.with_places().len(), stations, rules, platform_change);
        let timetable =
            Timetable::new(runs.trips, runs.calls, links, transfers, begins..=Time::MAX);
        connected(names, timetable.calls()).with_timetable(timetable)
    } else {
        let instance = connected(runs.stops, &runs.calls);
        notes.splice(..0, merged_connections(&instance, &runs.calls));
        instance
    };
    let reading = vec![
        ("format", "GTFS".to_owned()),
        ("timetable", if is_ridden { "rides" } else { "connections" }.to_owned()),
        ("service day", format!("{date} in {}", zone.name)),
        ("days of the feed", format!("{first} to {last}")),
        ("trips", run_count.to_string()),
        ("connections", instance.facts()[standard::CONNECTIONS.name].to_string()),
    ];
    Ok(Loaded { instance, reading, notes })
}

fn platform_change(options: &Options) -> Result<u32, String> {
    let Some(span) = options.platform_change else { return Ok(PLATFORM_CHANGE) };
    if options.timetable == Some(TimetableModel::Connections) {
        return Err("`platform_change` means nothing to timetable=connections; leave it out".into());
    }
    let clock = Clock { calendar: true, ..Clock::default() };
    match exact_ticks(&clock, "platform_change", span)? {
        seconds @ 0..=DAY => Ok(seconds as u32),
        _ => Err(format!("platform_change={span} is longer than a day")),
    }
}

/// The instance whose contacts are the connections between these calls.
fn connected(stops: Names, calls: &[Call]) -> Instance {
    let network = timetable::as_contacts(stops.count(), calls);
    Instance::new(Network::Contacts(network), stops)
        .with_fact(standard::CONNECTIONS, timetable::connections(calls).count())
}

/// Notes on the connections that are no contact of their own.
fn merged_connections(instance: &Instance, calls: &[Call]) -> Vec<String> {
    let Network::Contacts(network) = instance.network() else { return Vec::new() };
    let loops = timetable::connections(calls).filter(|[from, to]| from.stop == to.stop).count();
    let repeated = timetable::connections(calls).count() - loops - network.contacts().len();
    notes_on([
        (repeated, "repeated connection", "counted once"),
        (loops, "connection", "from a stop to itself skipped"),
    ])
}

/// A note for each count that is not 0, of a noun and its fate.
fn notes_on<'a>(counts: impl IntoIterator<Item = (usize, &'a str, &'a str)>) -> Vec<String> {
    let counts = counts.into_iter().filter(|&(count, ..)| count > 0);
    counts.map(|(count, noun, fate)| format!("{} {fate}", counted(count, noun))).collect()
}
