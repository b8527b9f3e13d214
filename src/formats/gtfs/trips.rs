//! The trips of one day, with a time at each of their stops.

use hashbrown::HashSet;
use indexmap::IndexMap;
use jiff::civil::Date;
use serde::Deserialize;
use tempolab_core::{
    error::{Error, Result, excerpt},
    graph::{Names, Time, Vertex},
};

use super::{
    calendar::Calendar,
    feed::{Feed, STOP_TIMES, Seconds},
};

#[derive(Deserialize)]
struct TripRow {
    trip_id: String,
    service_id: String,
}

#[derive(Deserialize)]
struct StopTimeRow {
    trip_id: String,
    stop_id: Option<String>,
    stop_sequence: u64,
    // Naming the function makes serde require the column, though its cells may be empty.
    #[serde(deserialize_with = "Option::deserialize")]
    arrival_time: Option<Seconds>,
    #[serde(deserialize_with = "Option::deserialize")]
    departure_time: Option<Seconds>,
    shape_dist_traveled: Option<f64>,
    start_pickup_drop_off_window: Option<String>,
}

#[derive(Deserialize)]
struct FrequencyRow {
    trip_id: String,
    start_time: Seconds,
    end_time: Seconds,
    headway_secs: std::num::NonZeroU32,
}

/// A trip at one of its stops.
pub(super) struct Call {
    pub stop: String,
    pub arrival: Time,
    pub departure: Time,
    sequence: u64,
    is_timed: bool,
    distance: Option<f64>,
    line: usize,
}

/// The trip starts at `start`, and again after each `headway`, before `end`.
pub(super) struct Frequency {
    pub start: Time,
    pub end: Time,
    pub headway: Time,
}

#[derive(Default)]
pub(super) struct Trip {
    pub calls: Vec<Call>,
    pub frequencies: Vec<Frequency>,
    /// Whether it serves an area or a window of time, and so has no timetable.
    pub is_on_demand: bool,
}

/// The trips of a day, and how much of the feed gives no connection.
#[derive(Default)]
pub(super) struct Timetable {
    /// In the order of their names, each with its calls in order.
    pub trips: Vec<Trip>,
    pub on_demand: usize,
    /// Trips with fewer than two stops.
    pub too_short: usize,
    /// Trips whose frequencies all end when they start.
    pub never_leaving: usize,
    /// Trips whose service is in no calendar.
    pub without_days: usize,
    /// Rows of `frequencies.txt` whose trip is not in `trips.txt`.
    pub stray_frequencies: usize,
}

pub(super) fn read(feed: &mut Feed, calendar: &Calendar, date: Date) -> Result<Timetable> {
    let services = calendar.services(date);
    let all_services = calendar.all_services();
    let mut timetable = Timetable::default();
    let mut trips = IndexMap::<String, Trip>::new();
    let mut others = HashSet::new();
    feed.rows("trips.txt", |row: TripRow, _| {
        timetable.without_days += usize::from(!all_services.contains(row.service_id.as_str()));
        if services.contains(row.service_id.as_str()) {
            trips.insert(row.trip_id, Trip::default());
        } else {
            others.insert(row.trip_id);
        }
        Ok(())
    })?;
    feed.rows(STOP_TIMES, |row: StopTimeRow, line| {
        match trips.get_mut(&row.trip_id) {
            Some(trip) => trip.add(row, line),
            None if others.contains(&row.trip_id) => {}
            None => return Err(format!("`trips.txt` has no trip `{}`", excerpt(&row.trip_id))),
        }
        Ok(())
    })?;
    feed.rows("frequencies.txt", |row: FrequencyRow, _| {
        let start = row.start_time.0;
        let end = row.end_time.0;
        let headway = row.headway_secs.get();
        if end < start {
            return Err("`end_time` is before `start_time`; after midnight, write 25:00:00".into());
        }
        if let Some(trip) = trips.get_mut(&row.trip_id) {
            trip.frequencies.push(Frequency { start, end, headway: headway.into() });
        } else if !others.contains(&row.trip_id) {
            timetable.stray_frequencies += 1;
        }
        Ok(())
    })?;
    trips.sort_unstable_keys();
    for (name, trip) in trips.iter_mut().filter(|(_, trip)| !trip.is_on_demand) {
        trip.complete().map_err(|(line, fault)| {
            let cause = format!("the trip `{}` {fault}", excerpt(name));
            Error::at_line(&feed.path_of(STOP_TIMES), line, cause)
        })?;
    }
    for trip in trips.into_values() {
        if trip.is_on_demand {
            timetable.on_demand += 1;
        } else if trip.calls.len() < 2 {
            timetable.too_short += 1;
        } else if trip.runs() == 0 {
            timetable.never_leaving += 1;
        } else {
            timetable.trips.push(trip);
        }
    }
    Ok(timetable)
}

impl Trip {
    fn add(&mut self, row: StopTimeRow, line: usize) {
        let (Some(stop), None) = (row.stop_id, row.start_pickup_drop_off_window) else {
            self.is_on_demand = true;
            return;
        };
        let arrival = row.arrival_time.or(row.departure_time);
        let departure = row.departure_time.or(arrival);
        self.calls.push(Call {
            stop,
            arrival: arrival.map_or(0, |it| it.0),
            departure: departure.map_or(0, |it| it.0),
            sequence: row.stop_sequence,
            is_timed: arrival.is_some(),
            distance: row.shape_dist_traveled,
            line,
        });
    }

    /// Sorts the calls and gives each a time. A fault comes with its line.
    fn complete(&mut self) -> Result<(), (usize, &'static str)> {
        let calls = &mut self.calls[..];
        calls.sort_by_key(|call| call.sequence);
        if let Some([_, twin]) = calls.array_windows().find(|[a, b]| a.sequence == b.sequence) {
            return Err((twin.line, "has this `stop_sequence` twice"));
        }
        if let Some(end) = [calls.first(), calls.last()].iter().flatten().find(|it| !it.is_timed) {
            return Err((end.line, "has no time at its first or its last stop"));
        }
        let timed: Vec<usize> = (0..calls.len()).filter(|&index| calls[index].is_timed).collect();
        let mut latest = 0;
        for call in timed.iter().map(|&index| &calls[index]) {
            if call.arrival < latest || call.departure < call.arrival {
                return Err((call.line, "goes back in time; after midnight, write 25:00:00"));
            }
            latest = call.departure;
        }
        for &[from, to] in timed.array_windows() {
            interpolate(&mut calls[from..=to]);
        }
        Ok(())
    }

    pub fn untimed_calls(&self) -> usize {
        self.calls.iter().filter(|call| !call.is_timed).count()
    }

    /// What to add to its times for each of its runs.
    pub fn shifts(&self) -> impl Iterator<Item = Time> {
        let first = self.calls.first().map_or(0, |call| call.departure);
        let frequencies = self.frequencies.iter();
        let starts = frequencies.flat_map(|it| (it.start..it.end).step_by(it.headway as usize));
        starts.map(move |start| start - first).chain(self.frequencies.is_empty().then_some(0))
    }

    /// The number of its runs, without going through them.
    pub fn runs(&self) -> u64 {
        let counts =
            self.frequencies.iter().map(|it| it.end.abs_diff(it.start).div_ceil(it.headway as u64));
        counts.reduce(u64::saturating_add).unwrap_or(1)
    }

    pub fn stops(&self, names: &mut Names) -> Vec<Vertex> {
        self.calls.iter().map(|call| names.intern(&call.stop)).collect()
    }
}

/// Times the calls between the first and the last: by distance if all have one, and else evenly.
fn interpolate(calls: &mut [Call]) {
    let last = calls.len() - 1;
    let start = calls[0].departure;
    let end = calls[last].arrival;
    let distances: Option<Vec<f64>> = calls.iter().map(|call| call.distance).collect();
    let positions = match distances {
        Some(along) if along.is_sorted() && (along[last] - along[0]).is_normal() => along,
        _ => (0..=last).map(|index| index as f64).collect(),
    };
    for (call, position) in calls[..last].iter_mut().zip(&positions).skip(1) {
        let share = (position - positions[0]) / (positions[last] - positions[0]);
        call.arrival = start + (share * (end - start) as f64).round() as Time;
        call.departure = call.arrival;
    }
}
