//! One service day of a timetable in the General Transit Feed Specification, as directed contacts
//! with travel times.

mod calendar;
mod feed;
mod trips;

use jiff::civil::Date;
use tempolab_core::{
    catalog::{Instance, Network, standard},
    error::{Error, Result, counted, excerpt},
    graph::{Clock, Contacts, Names, Time},
};

pub(super) use self::feed::Feed;
use self::{calendar::Calendar, trips::Trip};
use super::{Loaded, intervals::MAX_UNFOLDED};

pub(super) fn read(mut feed: Feed, date: Option<&str>) -> Result<Loaded> {
    let path = feed.path();
    let calendar = Calendar::read(&mut feed)?;
    let (first, last) = calendar.range().ok_or_else(|| {
        Error::in_file(
            path,
            "the feed has no days of service in calendar.txt or calendar_dates.txt",
        )
    })?;
    let range = format!("the feed runs from {first} to {last}");
    let date = date.ok_or_else(|| {
        Error::in_file(
            path,
            format!("this is a GTFS feed; pick a day, as in date={first} ({range})"),
        )
    })?;
    let date: Date = date.parse().map_err(|_| {
        Error::in_file(path, format!("date={} is no date like {first}", excerpt(date)))
    })?;

    let timetable = trips::read(&mut feed, &calendar, date)?;
    let trips = &timetable.trips;
    if trips.is_empty() {
        return Err(Error::in_file(path, format!("no trip runs on {date}; {range}")));
    }
    let counts = trips.iter().map(|trip| trip.runs().saturating_mul(trip.calls.len() as u64 - 1));
    let connections = counts.fold(0, u64::saturating_add);
    if connections > MAX_UNFOLDED {
        let cause =
            format!("the day has {connections} connections, and the limit is {MAX_UNFOLDED}");
        return Err(Error::in_file(path, cause));
    }

    let (start, zone) = calendar::start_of_day(&mut feed, date)?;
    let mut names = Names::default();
    let rows = connect(trips, start, &mut names);
    let loops = rows.iter().filter(|(from, to, ..)| from == to).count();
    let network = Contacts::with_travel_times(names.count(), rows, true)
        .with_clock(Clock { calendar: true, ..Clock::default() });
    let repeated = connections as usize - loops - network.contacts().len();

    let left_out = [
        (repeated, "repeated connection", "counted once"),
        (loops, "connection", "from a stop to itself skipped"),
        (timetable.on_demand, "trip", "on demand, with no timetable, skipped"),
        (timetable.too_short, "trip", "with fewer than two stops skipped"),
        (timetable.never_leaving, "trip", "whose frequencies end when they start skipped"),
        (timetable.without_days, "trip", "whose `service_id` is in no calendar skipped"),
        (timetable.stray_frequencies, "row", "of frequencies.txt for an unknown trip skipped"),
        (
            trips.iter().map(Trip::untimed_calls).sum(),
            "stop",
            "without a time given one in between",
        ),
    ];
    let notes = left_out.into_iter().filter(|&(count, ..)| count > 0);
    let notes =
        notes.map(|(count, noun, fate)| format!("{} {fate}", counted(count, noun))).collect();
    let reading = vec![
        ("format", "GTFS".to_owned()),
        ("service day", format!("{date} in {zone}")),
        ("days of the feed", format!("{first} to {last}")),
        ("trips", trips.iter().map(Trip::runs).sum::<u64>().to_string()),
        ("connections", connections.to_string()),
    ];
    let instance = Instance::new(Network::Contacts(network), names)
        .with_fact(standard::CONNECTIONS, connections);
    Ok(Loaded { instance, reading, notes })
}

/// A `(from, to, departure, travel)` row for each run of a trip and each of its pairs of
/// consecutive stops.
fn connect(trips: &[Trip], start: Time, names: &mut Names) -> Vec<(usize, usize, Time, Time)> {
    let mut rows = Vec::new();
    for trip in trips {
        let stops = trip.stops(names);
        for shift in trip.shifts() {
            for ([from, to], [left, reached]) in
                stops.array_windows().zip(trip.calls.array_windows())
            {
                let travel = reached.arrival - left.departure;
                rows.push((from.index(), to.index(), start + shift + left.departure, travel));
            }
        }
    }
    rows
}
