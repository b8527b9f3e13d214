//! Stations, and how long a change takes.

use super::Trip;
use crate::{
    digest::Hasher,
    graph::{Adjacency, Content, Time, Vertex, content},
};

/// The vehicles that one side of a [`Transfer`] is about.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Vehicles {
    #[default]
    All,
    OfRoute(u32),
    OfTrip(u32),
}

impl Vehicles {
    /// The sum over both sides gives the order of the GTFS reference, in which one trip is more
    /// specific than two routes.
    fn specificity(self) -> u8 {
        match self {
            Self::All => 0,
            Self::OfRoute(_) => 1,
            Self::OfTrip(_) => 3,
        }
    }
}

impl Content for Vehicles {
    fn feed(&self, hasher: &mut Hasher) {
        self.specificity().feed(hasher);
        if let Self::OfRoute(number) | Self::OfTrip(number) = self {
            number.feed(hasher);
        }
    }
}

/// What a rider leaves or boards. The default is none at all, as at the two ends of a journey.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Vehicle {
    pub trip: Option<u32>,
    pub route: Option<u32>,
}

impl Vehicle {
    pub(super) fn of(trips: &[Trip], trip: u32) -> Self {
        Self { trip: Some(trip), route: trips[trip as usize].route }
    }

    /// The sets that it belongs to.
    fn sets(self) -> impl Iterator<Item = Vehicles> {
        let named = [self.route.map(Vehicles::OfRoute), self.trip.map(Vehicles::OfTrip)];
        named.into_iter().flatten().chain([Vehicles::All])
    }
}

/// How long a [`Transfer`] says that a change takes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Takes {
    /// No time at one stop, and the time of a platform change between two.
    #[default]
    Usual,
    Seconds(u32),
    /// The change is impossible.
    Forever,
}

impl Content for Takes {
    fn feed(&self, hasher: &mut Hasher) {
        match *self {
            Self::Usual => -1,
            Self::Forever => Time::MAX,
            Self::Seconds(seconds) => seconds.into(),
        }
        .feed(hasher);
    }
}

/// A rule for the changes from one place to another. A place is a stop or a station.
#[derive(Debug, Clone, Copy, Default)]
pub struct Transfer {
    pub from: Vertex,
    pub to: Vertex,
    pub arriving: Vehicles,
    pub leaving: Vehicles,
    pub takes: Takes,
}

content!(Transfer { from, to, arriving, leaving, takes });

/// The places of a timetable and the rules for changing. The stops are the first of the places.
#[derive(Debug, Clone)]
pub struct Transfers {
    /// For each stop.
    stations: Vec<Option<Vertex>>,
    platform_change: u32,
    /// In order of their places, and then of their vehicles.
    rules: Vec<Transfer>,
    longest: u32,
    /// For each place, the stops that it stands for.
    stops: Adjacency<Vertex>,
    /// For each place, where its rules lead, and where the rules for that pair start and end.
    pairs: Adjacency<(Vertex, usize, usize)>,
}

impl Content for Transfers {
    fn feed(&self, hasher: &mut Hasher) {
        let Self { stations, platform_change, rules, longest: _, stops: _, pairs: _ } = self;
        stations.feed(hasher);
        platform_change.feed(hasher);
        rules.feed(hasher);
    }
}

impl Transfers {
    /// `stations` has each stop's station. `platform_change` is in seconds.
    pub fn new(
        place_count: usize,
        stations: Vec<Option<Vertex>>,
        mut rules: Vec<Transfer>,
        platform_change: u32,
    ) -> Self {
        let members = (0..stations.len())
            .map(Vertex::new)
            .flat_map(|stop| places(&stations, stop).map(move |place| (place, stop)));
        let stops = Adjacency::group(place_count, members);
        rules.sort_by_key(|rule| (rule.from, rule.to, rule.arriving, rule.leaving));
        let mut pairs = Vec::new();
        let mut start = 0;
        for same in rules.chunk_by(|a, b| (a.from, a.to) == (b.from, b.to)) {
            pairs.push((same[0].from, (same[0].to, start, start + same.len())));
            start += same.len();
        }
        let pairs = Adjacency::group(place_count, pairs.into_iter());
        let stated = rules.iter().filter_map(|rule| match rule.takes {
            Takes::Seconds(seconds) => Some(seconds),
            Takes::Usual | Takes::Forever => None,
        });
        let longest = stated.fold(platform_change, u32::max);
        Self { stations, platform_change, rules, longest, stops, pairs }
    }

    #[inline]
    pub fn stop_count(&self) -> usize {
        self.stations.len()
    }

    /// The stops that a place stands for: a stop itself, or the platforms of a station.
    pub fn stops(&self, place: Vertex) -> &[Vertex] {
        &self.stops[place]
    }

    pub(super) fn rules(&self) -> &[Transfer] {
        &self.rules
    }

    /// A stop, and its station if it has one.
    pub(super) fn places(&self, stop: Vertex) -> impl Iterator<Item = Vertex> + Clone + use<> {
        places(&self.stations, stop)
    }

    /// The stops to which a change from `stop` may be possible. Some may come several times.
    pub(super) fn near(&self, stop: Vertex) -> impl Iterator<Item = Vertex> {
        let named = self.places(stop).flat_map(|place| &self.pairs[place]).map(|&(to, ..)| to);
        self.places(stop).chain(named).flat_map(|place| self.stops(place)).copied()
    }

    /// No change takes longer than this.
    #[inline]
    pub fn longest(&self) -> Time {
        self.longest.into()
    }

    /// How long it takes to change from a vehicle at one stop to a vehicle at another or the same,
    /// if that is possible.
    ///
    /// The most specific rule decides: by its vehicles, and then by stops before stations. Among
    /// equally specific ones it is the strictest.
    pub fn change(
        &self,
        (from, arriving): (Vertex, Vehicle),
        (to, leaving): (Vertex, Vehicle),
    ) -> Option<Time> {
        let usual = if from == to { 0 } else { self.platform_change.into() };
        let mut decisive = None;
        for start in self.places(from) {
            for end in self.places(to) {
                let stops_named = u8::from(start == from) + u8::from(end == to);
                for rule in self.applying([start, end], arriving, leaving) {
                    let specificity = rule.arriving.specificity() + rule.leaving.specificity();
                    let time = match rule.takes {
                        Takes::Usual => usual,
                        Takes::Seconds(seconds) => seconds.into(),
                        Takes::Forever => Time::MAX,
                    };
                    decisive = decisive.max(Some((specificity, stops_named, time)));
                }
            }
        }
        match decisive {
            Some((.., Time::MAX)) => None,
            Some((.., time)) => Some(time),
            None if self.places(from).any(|one| self.places(to).any(|other| one == other)) => {
                Some(usual)
            }
            None => None,
        }
    }

    /// The rules that name just these two places, and hold for these vehicles.
    fn applying(
        &self,
        [from, to]: [Vertex; 2],
        arriving: Vehicle,
        leaving: Vehicle,
    ) -> impl Iterator<Item = &Transfer> {
        let pairs = &self.pairs[from];
        let rules = match pairs.binary_search_by_key(&to, |&(to, ..)| to) {
            Ok(found) => &self.rules[pairs[found].1..pairs[found].2],
            Err(_) => &[],
        };
        let sets = arriving.sets().flat_map(move |one| leaving.sets().map(move |it| (one, it)));
        sets.flat_map(move |sets| {
            let first = rules.partition_point(|rule| (rule.arriving, rule.leaving) < sets);
            rules[first..].iter().take_while(move |rule| (rule.arriving, rule.leaving) == sets)
        })
    }
}

fn places(
    stations: &[Option<Vertex>],
    stop: Vertex,
) -> impl Iterator<Item = Vertex> + Clone + use<> {
    std::iter::once(stop).chain(stations[stop])
}
