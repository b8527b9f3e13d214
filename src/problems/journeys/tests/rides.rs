//! Every journey on a small GTFS feed, straight from the manual's rules.

use proptest::{option, prelude::*, sample::select};
use tempolab_core::{
    catalog::{Answer, Checked, Instance},
    graph::{Time, kernel::Kernel},
};
use tempolab_testing::{cases, grade, read_folder, solve};

use crate::{Distance, Rules, sweep::RideSchedule};

/// Midnight on Tuesday, 11 March 2025. Other times are minutes from then.
const MIDNIGHT: Time = 1_741_651_200;
const STOPS: [&str; 7] = ["a1", "a2", "b1", "b2", "c", "d", "e"];
const PLACES: [&str; 9] = ["a1", "a2", "b1", "b2", "c", "d", "e", "A", "B"];
const TRIPS: usize = 6;
const PLATFORM_CHANGE: Time = 2;

type Place = &'static str;

fn station(stop: Place) -> Option<Place> {
    [("a", "A"), ("b", "B")].into_iter().find(|it| stop.starts_with(it.0)).map(|it| it.1)
}

fn is_at(stop: Place, place: Place) -> bool {
    stop == place || station(stop) == Some(place)
}

#[derive(Debug, Clone, Copy)]
struct Call {
    stop: Place,
    arrival: Time,
    departure: Time,
    boards: bool,
    alights: bool,
}

#[derive(Debug, Clone)]
struct Trip {
    is_of_monday: bool,
    calls: Vec<Call>,
}

/// Trip n is on route n mod 2.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Side {
    Any,
    Route(usize),
    Trip(usize),
}

#[derive(Debug, Clone)]
struct Row {
    places: [Place; 2],
    sides: [Side; 2],
    kind: u8,
    minutes: Time,
}

#[derive(Debug, Clone)]
struct Feed {
    trips: Vec<Trip>,
    rows: Vec<Row>,
    links: Vec<(usize, usize)>,
    /// Whether every stop has rules for so many other stops that its changes are not listed.
    is_crowded: bool,
}

#[derive(Debug, Clone, Copy)]
struct Limits {
    min_wait: Time,
    max_wait: Option<Time>,
    start: Time,
    end: Time,
}

/// A journey so far, which ends at `stop` and `arrival`.
#[derive(Debug, Clone, Copy)]
struct Journey {
    stop: Place,
    departure: Time,
    arrival: Time,
    rides: Time,
    waiting: Time,
}

impl Journey {
    /// Less is better.
    fn cost(&self, criterion: &str) -> Time {
        match criterion {
            "foremost" => MIDNIGHT + 60 * self.arrival,
            "latest" => -(MIDNIGHT + 60 * self.departure),
            "fastest" => 60 * (self.arrival - self.departure),
            "shortest" => self.rides,
            "least-travel" => 60 * (self.arrival - self.departure - self.waiting),
            _ => 60 * self.waiting,
        }
    }
}

impl Feed {
    fn instance(&self) -> Instance {
        let mut stops = "stop_id,location_type,parent_station\nA,1,\nB,1,\n".to_owned();
        stops.extend(STOPS.map(|stop| format!("{stop},0,{}\n", station(stop).unwrap_or(""))));
        let mut trips = "route_id,service_id,trip_id\n".to_owned();
        let mut times =
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type\n"
                .to_owned();
        for (number, trip) in self.trips.iter().enumerate() {
            trips += &format!("r{},{},t{number}\n", number % 2, u8::from(trip.is_of_monday));
            for (sequence, call) in trip.calls.iter().enumerate() {
                let [arrival, departure] = [call.arrival, call.departure].map(|time| {
                    let time = time + if trip.is_of_monday { 24 * 60 } else { 0 };
                    format!("{}:{:02}:00", time / 60, time % 60)
                });
                let [pickup, drop_off] = [!call.boards, !call.alights].map(u8::from);
                let stop = call.stop;
                times += &format!(
                    "t{number},{arrival},{departure},{stop},{sequence},{pickup},{drop_off}\n"
                );
            }
        }
        let mut transfers = "from_stop_id,to_stop_id,from_route_id,from_trip_id,to_route_id,\
                             to_trip_id,transfer_type,min_transfer_time\n"
            .to_owned();
        for Row { places: [from, to], sides, kind, minutes } in &self.rows {
            let [left, boarded] = sides.map(|side| match side {
                Side::Any => ",".to_owned(),
                Side::Route(route) => format!("r{route},"),
                Side::Trip(trip) => format!("r{},t{trip}", trip % 2),
            });
            transfers += &format!("{from},{to},{left},{boarded},{kind},{}\n", 60 * minutes);
        }
        transfers.extend(self.links.iter().map(|(from, to)| format!(",,,t{from},,t{to},4,\n")));
        if self.is_crowded {
            stops.extend((0..100).map(|number| format!("x{number},0,X\n")));
            transfers.extend(STOPS.map(|stop| format!("{stop},X,,,,,3,\n")));
        }
        let files = [
            ("agency.txt", "agency_timezone\nUTC\n"),
            ("calendar_dates.txt", "service_id,date,exception_type\n1,20250310,1\n0,20250311,1\n"),
            ("stops.txt", &stops),
            ("trips.txt", &trips),
            ("stop_times.txt", &times),
            ("transfers.txt", &transfers),
        ];
        read_folder(&files, "date=2025-03-11").unwrap().instance
    }

    fn change(&self, stops: [Place; 2], trips: [Option<usize>; 2]) -> Option<Time> {
        let usual = if stops[0] == stops[1] { 0 } else { PLATFORM_CHANGE };
        let applies = |row: &&Row, end: usize| {
            is_at(stops[end], row.places[end])
                && match row.sides[end] {
                    Side::Any => true,
                    Side::Route(route) => trips[end].is_some_and(|trip| trip % 2 == route),
                    Side::Trip(trip) => trips[end] == Some(trip),
                }
        };
        let ranked = self.rows.iter().filter(|row| applies(row, 0) && applies(row, 1)).map(|row| {
            let trips = row.sides.iter().filter(|it| matches!(it, Side::Trip(_))).count();
            let routes = row.sides.iter().filter(|it| matches!(it, Side::Route(_))).count();
            let stops = row.places.iter().filter(|it| STOPS.contains(it)).count();
            (trips, routes, stops, [usual, 0, row.minutes, Time::MAX][usize::from(row.kind)])
        });
        let is_near =
            stops[0] == stops[1] || station(stops[0]).is_some_and(|it| is_at(stops[1], it));
        let time = ranked.max().map(|rank| rank.3).or(is_near.then_some(usual));
        time.filter(|&time| time < Time::MAX)
    }

    /// Each other stop that one can walk to, and how long that takes.
    fn walks(&self, from: Place) -> impl Iterator<Item = (Place, Time)> {
        let others = STOPS.into_iter().filter(move |&to| to != from);
        others.filter_map(move |to| Some((to, self.change([from, to], [None; 2])?)))
    }

    /// Each trip and call at which one may board.
    fn boardings(&self) -> impl Iterator<Item = (usize, usize, Call)> {
        let calls = self.trips.iter().enumerate().flat_map(|(number, trip)| {
            trip.calls.iter().enumerate().map(move |(index, &call)| (number, index, call))
        });
        calls.filter(|(.., call)| call.boards && call.departure >= 0)
    }

    fn journeys(&self, source: Place, limits: Limits) -> Vec<Journey> {
        let mut all = Vec::new();
        let start =
            |stop, departure, arrival| Journey { stop, departure, arrival, rides: 0, waiting: 0 };
        for from in STOPS.into_iter().filter(|&stop| is_at(stop, source)) {
            for (stop, walk) in self.walks(from) {
                all.extend((limits.start..=limits.end).map(|time| start(stop, time, time + walk)));
            }
            for (stop, walk) in self.walks(from).chain([(from, 0)]) {
                for (trip, index, call) in self.boardings().filter(|it| it.2.stop == stop) {
                    let boarded = Journey { rides: 1, ..start(stop, call.departure - walk, 0) };
                    self.ride(boarded, (trip, index), limits, &mut Vec::new(), &mut all);
                }
            }
        }
        all.retain(|it| it.departure >= limits.start && it.arrival <= limits.end);
        all.retain(|it| !is_at(it.stop, source));
        all
    }

    /// Adds the journeys that go on from a call. One that comes to a call twice has only gone round
    /// in no time.
    fn ride(
        &self,
        so_far: Journey,
        (trip, index): (usize, usize),
        limits: Limits,
        seen: &mut Vec<(usize, usize)>,
        all: &mut Vec<Journey>,
    ) {
        let calls = &self.trips[trip].calls;
        let Some(call) = calls.get(index + 1) else { return };
        if seen.contains(&(trip, index)) {
            return;
        }
        seen.push((trip, index));
        let here = Journey { stop: call.stop, arrival: call.arrival, ..so_far };
        self.ride(here, (trip, index + 1), limits, seen, all);
        for &(_, next) in self.links.iter().filter(|it| it.0 == trip && index + 2 == calls.len()) {
            let days = [trip, next].map(|trip| !self.trips[trip].is_of_monday);
            if days[0] <= days[1] && call.arrival <= self.trips[next].calls[0].departure {
                self.ride(here, (next, 0), limits, seen, all);
            }
        }
        if call.alights {
            all.push(here);
            let walks = self.walks(call.stop);
            all.extend(walks.map(|(stop, walk)| Journey {
                stop,
                arrival: call.arrival + walk,
                ..here
            }));
            for (next, index, boarded) in self.boardings() {
                let change = self.change([call.stop, boarded.stop], [Some(trip), Some(next)]);
                let Some(change) = change else { continue };
                let wait = boarded.departure - call.arrival - change;
                if (limits.min_wait..=limits.max_wait.unwrap_or(99)).contains(&wait) {
                    let changed =
                        Journey { rides: here.rides + 1, waiting: here.waiting + wait, ..here };
                    self.ride(changed, (next, index), limits, seen, all);
                }
            }
        }
        seen.pop();
    }
}

impl Limits {
    fn rules(self) -> Rules {
        Rules {
            strict: false,
            min_wait: 60 * self.min_wait,
            max_wait: self.max_wait.map(|wait| 60 * wait),
            start_time: Some(MIDNIGHT + 60 * self.start),
            end_time: Some(MIDNIGHT + 60 * self.end),
        }
    }

    /// Runs a solver under them. Its checker must find the answer optimal.
    fn solve(self, solver: &str, instance: &Instance) -> Answer {
        let [start, end] = [self.start, self.end].map(|time| MIDNIGHT + 60 * time);
        let max_wait = self.max_wait.map_or("inf".to_owned(), |wait| format!("{wait}min"));
        let line = format!(
            "{solver} min_wait={}min max_wait={max_wait} start_time={start} end_time={end}",
            self.min_wait
        );
        let answer = solve(&line, instance).unwrap();
        assert_eq!(grade(&line, instance, &answer), Ok(Checked::Optimal));
        answer
    }
}

fn trip(is_of_monday: bool) -> impl Strategy<Value = Trip> {
    let allowed = || prop::bool::weighted(0.85);
    let times = (select(&[0, 0, 1, 2, 4][..]), select(&[0, 0, 0, 1][..]));
    let calls = prop::collection::vec((select(&STOPS[..]), times, allowed(), allowed()), 2..5);
    (0..9_i64, calls).prop_map(move |(start, calls)| {
        let mut departure = if is_of_monday { start - 5 } else { start };
        let calls = calls.into_iter().map(|(stop, (ride, dwell), boards, alights)| {
            let arrival = departure + ride;
            departure = arrival + dwell;
            Call { stop, arrival, departure, boards, alights }
        });
        Trip { is_of_monday, calls: calls.collect() }
    })
}

fn feeds() -> impl Strategy<Value = Feed> {
    let side = || {
        prop_oneof![
            3 => Just(Side::Any),
            1 => (0..2_usize).prop_map(Side::Route),
            1 => (0..TRIPS).prop_map(Side::Trip),
        ]
    };
    let place = || select(&PLACES[..]);
    let row = (place(), place(), prop::bool::weighted(0.3), [side(), side()], 0..4_u8, 0..4_i64);
    let row = row.prop_map(|(from, to, stays, sides, kind, minutes)| Row {
        places: [from, if stays { from } else { to }],
        sides,
        kind,
        minutes,
    });
    let trips: Vec<_> = (0..TRIPS).map(|number| trip(number < 2)).collect();
    let links = prop::collection::vec((0..TRIPS, 0..TRIPS), 0..4);
    (trips, prop::collection::vec(row, 0..14), links, any::<bool>())
        .prop_map(|(trips, rows, links, is_crowded)| Feed { trips, rows, links, is_crowded })
}

fn limits() -> impl Strategy<Value = Limits> {
    let ends = (select(&[-9, 0, 0, 2, 4][..]), select(&[9, 13, 40, 40][..]));
    (select(&[0, 0, 0, 1, 2][..]), option::of(0..4_i64), ends).prop_map(
        |(min_wait, slack, (start, end))| Limits {
            min_wait,
            max_wait: slack.map(|slack| min_wait + slack),
            start,
            end,
        },
    )
}

fn number(answer: &Answer, metric: &str) -> Option<f64> {
    answer.metrics.get(metric).and_then(|value| value.number())
}

/// The least cost of a journey to each stop that has any.
fn least_costs(journeys: &[Journey], criterion: &str) -> Vec<Time> {
    let least =
        |stop| journeys.iter().filter(|it| it.stop == stop).map(|it| it.cost(criterion)).min();
    STOPS.into_iter().filter_map(least).collect()
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn each_criterion_finds_the_best_of_all_journeys(
        feed in feeds(),
        limits in limits(),
        source in select(&PLACES[..]),
    ) {
        let mut instance = feed.instance();
        let journeys = feed.journeys(source, limits);
        let at_the_start = STOPS.iter().filter(|stop| is_at(stop, source)).count();
        let reached = at_the_start + least_costs(&journeys, "foremost").len();
        for target in PLACES.into_iter().filter(|&it| !is_at(it, source) && !is_at(source, it)) {
            instance.terminals = [source, target].map(|name| instance.names().find(name));
            for criterion in
                ["foremost", "latest", "fastest", "shortest", "least-travel", "least-waiting"]
            {
                let there = journeys.iter().filter(|journey| is_at(journey.stop, target));
                let best = there.map(|journey| (journey.cost(criterion), journey.rides)).min();
                let cost = best.map_or(f64::INFINITY, |(cost, _)| cost as f64);
                let answer = limits.solve(&format!("journey criterion={criterion}"), &instance);
                let optimum = if criterion == "latest" { -cost } else { cost };
                prop_assert_eq!(number(&answer, "optimum"), Some(optimum), "{} {}", criterion, target);
                prop_assert_eq!(number(&answer, "hops"), best.map(|(_, rides)| rides as f64));
                prop_assert_eq!(number(&answer, "reached"), Some(reached as f64));
            }
            let open = solve("journey", &instance).unwrap();
            let foremost = solve("foremost", &instance).unwrap();
            prop_assert_eq!(number(&foremost, "arrival"), number(&open, "optimum"));
        }
    }

    #[test]
    fn the_measures_count_the_stops_of_all_journeys(feed in feeds(), limits in limits()) {
        let feed = Feed { is_crowded: false, ..feed };
        let instance = feed.instance();
        let sources = instance.names().iter().map(|name| STOPS.into_iter().find(|&it| it == name));
        let all: Vec<_> = sources.map(|source| feed.journeys(source.unwrap(), limits)).collect();
        let schedule = RideSchedule::new(instance.timetable().unwrap(), &limits.rules());

        let reached: Vec<_> = all.iter().map(|it| 1 + least_costs(it, "foremost").len()).collect();
        for kernel in Kernel::available() {
            prop_assert_eq!(&crate::reachability::with_kernel(&schedule, kernel).reached, &reached);
        }
        limits.solve("reachability", &instance);

        for (distance, name) in [(Distance::Shortest, "shortest"), (Distance::Fastest, "fastest")] {
            for kernel in Kernel::available() {
                let found = crate::closeness::with_kernel(&schedule, distance, instance.clock(), kernel);
                for (journeys, found) in all.iter().zip(found.unwrap()) {
                    let costs = least_costs(journeys, name).into_iter().filter(|&cost| cost > 0);
                    let expected: f64 = costs.map(|cost| 1.0 / cost as f64).sum();
                    prop_assert!((found - expected).abs() < 1e-9, "{name}: {found}, {expected}");
                }
            }
            limits.solve(&format!("closeness criterion={name}"), &instance);
        }
    }
}
