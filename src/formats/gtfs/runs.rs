//! The runs of the trips on some days: one for each day, and for each headway.

use std::ops::Range;

use hashbrown::HashMap;
use tempolab_core::{
    error::{Error, counted, excerpt},
    graph::{
        Names, Time, Vertex,
        timetable::{self, Call, TripLink},
    },
};

use super::{
    DAY,
    calendar::ServiceDay,
    feed::{Feed, STOP_TIMES},
    notes_on,
    trips::{Frequency, Trip, Trips},
};
use crate::intervals::MAX_UNFOLDED;

#[derive(Default)]
pub(super) struct Runs {
    /// The trips that run.
    pub trips: Vec<timetable::Trip>,
    /// The stops that they serve.
    pub stops: Names,
    pub calls: Vec<Call>,
    /// For each trip that runs, by its name: its number, and its runs in order of time.
    by_name: HashMap<String, (u32, Vec<Run>)>,
    /// The numbers among all the feed's trips of those that were to run.
    planned: Vec<usize>,
}

struct Run {
    day: i64,
    calls: Range<usize>,
}

/// Some runs of a trip on one day: when they leave its first stop, in seconds since 1970.
struct Series {
    day: i64,
    starts: Frequency,
}

impl Series {
    /// The runs of a sound trip on `day` that have a departure at `begins` or later.
    fn of<'t>(trip: &'t Trip, day: &'t ServiceDay, begins: Time) -> impl Iterator<Item = Self> {
        let first = trip.calls[0].departure;
        let last = trip.calls[trip.calls.len() - 2].departure;
        let once = Frequency { start: first, end: first + 1, headway: 1 };
        let frequencies = trip.frequencies.iter().copied();
        frequencies.chain(trip.frequencies.is_empty().then_some(once)).map(move |frequency| {
            let Frequency { start, end, headway } = frequency;
            let too_early = (begins - (day.start + start + last - first)).max(0);
            let start = day.start + start + (too_early + headway - 1) / headway * headway;
            let starts = Frequency { start, end: start.max(day.start + end), headway };
            Self { day: day.number, starts }
        })
    }

    fn count(&self) -> u64 {
        let Frequency { start, end, headway } = self.starts;
        end.abs_diff(start).div_ceil(headway as u64)
    }
}

impl Runs {
    /// The runs on `days` that have a departure at `begins` or later.
    pub fn new(trips: &Trips, days: &[ServiceDay], begins: Time) -> Result<Self, String> {
        let mut runs = Self::default();
        let mut running = Vec::new();
        let mut connections = 0_u64;
        for (number, (name, trip)) in trips.all.iter().enumerate() {
            let is_due = |day: &&ServiceDay| match day.number {
                0.. => trip.runs_on(day),
                _ => trip.reaches(begins, day),
            };
            if !days.iter().any(|day| is_due(&day)) {
                continue;
            }
            runs.planned.push(number);
            if trip.fault.is_some() || trip.calls.len() < 2 {
                continue;
            }
            let series = days.iter().filter(is_due).flat_map(|day| Series::of(trip, day, begins));
            let series: Vec<Series> = series.filter(|series| series.count() > 0).collect();
            let count = series.iter().map(Series::count).fold(0, u64::saturating_add);
            connections =
                connections.saturating_add(count.saturating_mul(trip.calls.len() as u64 - 1));
            if connections > MAX_UNFOLDED {
                return Err(format!("it has more connections than the limit of {MAX_UNFOLDED}"));
            }
            if count > 0 {
                running.push((name, trip, series));
            }
        }
        for (name, trip, series) in running {
            runs.add(name, trip, &series, &trips.stops);
        }
        Ok(runs)
    }

    fn add(&mut self, name: &str, trip: &Trip, all_series: &[Series], all_stops: &Names) {
        let number = self.trips.len() as u32;
        self.trips.push(timetable::Trip { name: name.to_owned(), route: trip.route });
        let stops: Vec<Vertex> =
            trip.calls.iter().map(|call| self.stops.intern(&all_stops[call.stop])).collect();
        let mut runs = Vec::new();
        for &Series { day, starts: Frequency { start, end, headway } } in all_series {
            for start in (start..end).step_by(headway as usize) {
                let shift = start - trip.calls[0].departure;
                let calls = self.calls.len()..self.calls.len() + stops.len();
                for ((call, &stop), place) in trip.calls.iter().zip(&stops).zip(calls.clone()) {
                    self.calls.push(Call {
                        trip: number,
                        stop,
                        arrival: call.arrival + shift,
                        departure: call.departure + shift,
                        may_board: call.may_board,
                        may_alight: call.may_alight,
                        goes_on: place + 1 < calls.end,
                    });
                }
                runs.push(Run { day, calls });
            }
        }
        runs.sort_by_key(|run| self.calls[run.calls.start].departure);
        self.by_name.insert(name.to_owned(), (number, runs));
    }

    pub fn count(&self) -> usize {
        self.by_name.values().map(|(_, runs)| runs.len()).sum()
    }

    /// The number of a trip, if it runs.
    pub fn trip(&self, name: &str) -> Option<u32> {
        self.by_name.get(name).map(|&(number, _)| number)
    }

    /// Links each run of one trip to the next run of another, on the same service day or the one
    /// after. Each trip comes with the stop at which it is linked, if that may not be its end.
    pub fn links(&self, [from, to]: [(&str, Option<Vertex>); 2]) -> Vec<TripLink> {
        let (Some((_, arriving)), Some((_, leaving))) =
            (self.by_name.get(from.0), self.by_name.get(to.0))
        else {
            return Vec::new();
        };
        let calls = &self.calls[arriving[0].calls.clone()];
        let last = calls.len() - 1;
        let left_at = (1..=last).rfind(|&call| Some(calls[call].stop) == from.1).unwrap_or(last);
        let calls = &self.calls[leaving[0].calls.clone()];
        let entered_at = calls.iter().position(|call| call.goes_on && Some(call.stop) == to.1);
        let entry = |run: &Run| run.calls.start + entered_at.unwrap_or(0);

        let links = arriving.iter().filter_map(|run| {
            let from = run.calls.start + left_at;
            let wait = |next: &Run| self.calls[entry(next)].departure - self.calls[from].arrival;
            let later = &leaving[leaving.partition_point(|next| wait(next) < 0)..];
            let next = later.iter().find(|next| next.day >= run.day)?;
            let is_next = next.day == run.day || (next.day == run.day + 1 && wait(next) < DAY);
            is_next.then_some(TripLink { from: from as u32, to: entry(next) as u32 })
        });
        links.collect()
    }

    fn planned<'t>(&self, trips: &'t Trips) -> impl Iterator<Item = (&'t String, &'t Trip)> {
        self.planned.iter().filter_map(|&number| trips.all.get_index(number))
    }

    /// Each trip that is left out for a fault, as its line and what is wrong.
    fn faults(&self, trips: &Trips) -> impl Iterator<Item = (usize, String)> {
        self.planned(trips).filter_map(|(name, trip)| {
            let (line, fault) = trip.fault?;
            Some((line, format!("the trip `{}` {fault}", excerpt(name))))
        })
    }

    pub fn first_fault(&self, feed: &Feed, trips: &Trips) -> Option<Error> {
        let (line, cause) = self.faults(trips).min()?;
        Some(Error::at_line(&feed.path_of(STOP_TIMES), line, cause))
    }

    /// Counts what gives no connection, and what was filled in.
    pub fn notes(&self, trips: &Trips) -> Vec<String> {
        let (mut on_demand, mut too_short, mut never_leaving) = (0, 0, 0);
        let (mut windows, mut untimed) = (0, 0);
        for (name, trip) in self.planned(trips).filter(|(_, trip)| trip.fault.is_none()) {
            if self.by_name.contains_key(name) {
                windows += trip.on_demand;
                untimed += trip.calls.iter().filter(|call| !call.is_timed).count();
            } else if trip.calls.len() < 2 {
                *(if trip.on_demand > 0 { &mut on_demand } else { &mut too_short }) += 1;
            } else if !trip.frequencies.is_empty() {
                never_leaving += usize::from(trip.frequencies.iter().all(|it| it.start == it.end));
            }
        }
        let mut notes = notes_on([
            (on_demand, "trip", "on demand, with no timetable, skipped"),
            (windows, "stop", "on demand skipped, between stops that have a timetable"),
            (too_short, "trip", "with fewer than two stops skipped"),
            (never_leaving, "trip", "whose frequencies end when they start skipped"),
            (trips.without_days, "trip", "whose `service_id` is in no calendar skipped"),
            (trips.stray_frequencies, "row", "of frequencies.txt for an unknown trip skipped"),
            (untimed, "stop", "without a time given one in between"),
        ]);
        if let Some((line, cause)) = self.faults(trips).min() {
            let count = counted(self.faults(trips).count(), "bad trip");
            notes.push(format!("{count} skipped; at {STOP_TIMES}:{line}, {cause}"));
        }
        notes
    }
}
