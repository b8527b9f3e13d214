//! The trips of a feed, with a time at each of their stops.

use indexmap::IndexMap;
use serde::Deserialize;
use tempolab_core::{
    error::{Result, excerpt},
    graph::{Names, Time, Vertex},
};

use super::{
    calendar::{Calendar, ServiceDay},
    feed::{Feed, STOP_TIMES, Seconds, whole},
};

#[derive(Deserialize)]
struct TripRow {
    trip_id: String,
    service_id: String,
    route_id: Option<String>,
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
    #[serde(default, deserialize_with = "whole")]
    pickup_type: Option<u8>,
    #[serde(default, deserialize_with = "whole")]
    drop_off_type: Option<u8>,
    shape_dist_traveled: Option<f64>,
    start_pickup_drop_off_window: Option<String>,
    location_id: Option<String>,
    location_group_id: Option<String>,
}

#[derive(Deserialize)]
struct FrequencyRow {
    trip_id: String,
    start_time: Seconds,
    end_time: Seconds,
    headway_secs: std::num::NonZeroU32,
}

/// A trip at one of its stops, with times that count from the start of a service day.
pub(super) struct StopTime {
    /// Among the [stops of all trips](Trips::stops).
    pub stop: Vertex,
    pub arrival: Time,
    pub departure: Time,
    pub may_board: bool,
    pub may_alight: bool,
    pub is_timed: bool,
    sequence: u64,
    distance: Option<f64>,
    line: usize,
}

/// The trip starts at `start`, and again after each `headway`, before `end`.
#[derive(Clone, Copy)]
pub(super) struct Frequency {
    pub start: Time,
    pub end: Time,
    pub headway: Time,
}

/// The line of `stop_times.txt` that spoils a trip, and how it does.
pub(super) type Fault = (usize, &'static str);

#[derive(Default)]
pub(super) struct Trip {
    service: String,
    pub route: Option<u32>,
    /// In order, once they are read.
    pub calls: Vec<StopTime>,
    pub frequencies: Vec<Frequency>,
    /// How many of its rows are for an area or a window of time, and so have no timetable.
    pub on_demand: usize,
    pub fault: Option<Fault>,
    is_read: bool,
    /// The greatest time in its rows, whether or not they are kept.
    latest: Time,
}

#[derive(Default)]
pub(super) struct Trips {
    /// In the order of their names.
    pub all: IndexMap<String, Trip>,
    pub routes: Names,
    /// The stops of all trips, on whichever days.
    pub stops: Names,
    /// Trips whose service is in no calendar.
    pub without_days: usize,
    /// Rows of `frequencies.txt` whose trip is not in `trips.txt`.
    pub stray_frequencies: usize,
}

impl Trips {
    /// The trips, as yet without their calls.
    pub fn read(feed: &mut Feed, calendar: &Calendar) -> Result<Self> {
        let all_services = calendar.all_services();
        let mut trips = Self::default();
        feed.rows("trips.txt", |row: TripRow, _| {
            if trips.all.contains_key(&row.trip_id) {
                return Err(format!("the `trip_id` `{}` is repeated", excerpt(&row.trip_id)));
            }
            trips.without_days += usize::from(!all_services.contains(row.service_id.as_str()));
            let route = row.route_id.map(|name| trips.routes.intern(&name).index() as u32);
            trips
                .all
                .insert(row.trip_id, Trip { service: row.service_id, route, ..Trip::default() });
            Ok(())
        })?;
        trips.all.sort_unstable_keys();
        feed.rows("frequencies.txt", |row: FrequencyRow, _| {
            let (start, end) = (row.start_time.0, row.end_time.0);
            if end < start {
                return Err(
                    "`end_time` is before `start_time`; after midnight, write 25:00:00".into()
                );
            }
            let headway = row.headway_secs.get().into();
            match trips.all.get_mut(&row.trip_id) {
                Some(trip) => trip.frequencies.push(Frequency { start, end, headway }),
                None => trips.stray_frequencies += 1,
            }
            Ok(())
        })?;
        Ok(trips)
    }

    /// Reads the calls of the trips that are wanted, if any of these still lacks them. The others'
    /// take no memory.
    pub fn read_calls(&mut self, feed: &mut Feed, is_wanted: impl Fn(&Trip) -> bool) -> Result<()> {
        let is_due: Vec<bool> = self.all.values().map(|it| !it.is_read && is_wanted(it)).collect();
        if !is_due.contains(&true) && self.stops.count() > 0 {
            return Ok(());
        }
        feed.rows(STOP_TIMES, |row: StopTimeRow, line| {
            let Some((number, _, trip)) = self.all.get_full_mut(&row.trip_id) else {
                return Err(format!("`trips.txt` has no trip `{}`", excerpt(&row.trip_id)));
            };
            let call = row.call(line, &mut self.stops)?;
            trip.latest = trip.latest.max(call.as_ref().map_or(0, |call| call.arrival));
            if is_due[number] {
                trip.on_demand += usize::from(call.is_none());
                trip.calls.extend(call);
            }
            Ok(())
        })?;
        for (trip, _) in self.all.values_mut().zip(is_due).filter(|&(_, is_due)| is_due) {
            trip.is_read = true;
            trip.fault = trip.complete().err();
        }
        Ok(())
    }

    /// No trip arrives later than this in its service day.
    pub fn latest_end(&self) -> Time {
        self.all.values().map(Trip::latest_end).max().unwrap_or(0)
    }
}

impl StopTimeRow {
    /// `None` if the row is for service on demand.
    fn call(&self, line: usize, stops: &mut Names) -> Result<Option<StopTime>, String> {
        let on_demand =
            [&self.start_pickup_drop_off_window, &self.location_id, &self.location_group_id];
        if on_demand.iter().any(|cell| cell.is_some()) {
            return Ok(None);
        }
        let stop = self.stop_id.as_deref().ok_or("the row has no `stop_id`")?;
        let is_allowed = |kind: Option<u8>, heading: &str| match kind {
            None | Some(0 | 2 | 3) => Ok(true),
            Some(1) => Ok(false),
            Some(_) => Err(format!("`{heading}` must be from 0 to 3")),
        };
        let arrival = self.arrival_time.or(self.departure_time);
        let departure = self.departure_time.or(arrival);
        Ok(Some(StopTime {
            stop: stops.intern(stop),
            arrival: arrival.map_or(0, |it| it.0),
            departure: departure.map_or(0, |it| it.0),
            may_board: is_allowed(self.pickup_type, "pickup_type")?,
            may_alight: is_allowed(self.drop_off_type, "drop_off_type")?,
            is_timed: arrival.is_some(),
            sequence: self.stop_sequence,
            distance: self.shape_dist_traveled,
            line,
        }))
    }
}

impl Trip {
    pub fn runs_on(&self, day: &ServiceDay) -> bool {
        day.services.contains(self.service.as_str())
    }

    /// Whether it runs on `day`, and may then still be under way at `time`.
    pub fn reaches(&self, time: Time, day: &ServiceDay) -> bool {
        day.start + self.latest_end() >= time && self.runs_on(day)
    }

    fn latest_end(&self) -> Time {
        self.latest + self.frequencies.iter().map(|frequency| frequency.end).max().unwrap_or(0)
    }

    /// Sorts the calls and gives each a time.
    fn complete(&mut self) -> Result<(), Fault> {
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
}

/// Times the calls between the first and the last: by distance if all have one, and else evenly.
fn interpolate(calls: &mut [StopTime]) {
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
