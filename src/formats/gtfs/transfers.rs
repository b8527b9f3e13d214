//! The rows of `transfers.txt`: rules for changing, and trips that are linked.

use serde::Deserialize;
use tempolab_core::{
    error::Result,
    graph::{
        Names, Vertex,
        timetable::{Takes, Transfer, TripLink, Vehicles},
    },
};

use super::{
    feed::{Feed, whole},
    notes_on,
    runs::Runs,
    trips::Trips,
};

#[derive(Deserialize)]
pub(super) struct TransferRow {
    from_stop_id: Option<String>,
    to_stop_id: Option<String>,
    from_route_id: Option<String>,
    to_route_id: Option<String>,
    from_trip_id: Option<String>,
    to_trip_id: Option<String>,
    #[serde(deserialize_with = "whole")]
    transfer_type: Option<u8>,
    #[serde(default, deserialize_with = "whole")]
    min_transfer_time: Option<u32>,
}

const TIMED: u8 = 1;
const TAKES_TIME: u8 = 2;
const IMPOSSIBLE: u8 = 3;
const IN_SEAT: u8 = 4;
/// It only says that two trips are not linked, as none are by default.
const NOT_IN_SEAT: u8 = 5;

pub(super) fn read(feed: &mut Feed) -> Result<Vec<TransferRow>> {
    let mut rows = Vec::new();
    feed.rows("transfers.txt", |row: TransferRow, _| {
        match row.transfer_type.unwrap_or(0) {
            ..IN_SEAT if row.places().count() < 2 => {
                return Err("the row needs `from_stop_id` and `to_stop_id`".to_owned());
            }
            IN_SEAT if row.trips().count() < 2 => {
                return Err("`transfer_type` 4 needs `from_trip_id` and `to_trip_id`".to_owned());
            }
            ..NOT_IN_SEAT => rows.push(row),
            NOT_IN_SEAT => {}
            _ => return Err("`transfer_type` must be from 0 to 5".to_owned()),
        }
        Ok(())
    })?;
    Ok(rows)
}

/// What the rows say about the trips that run. `names` has all places.
pub(super) fn resolve(
    rows: &[TransferRow],
    names: &Names,
    trips: &Trips,
    runs: &Runs,
    notes: &mut Vec<String>,
) -> (Vec<Transfer>, Vec<TripLink>) {
    let (mut rules, mut links) = (Vec::new(), Vec::new());
    let (mut stray, mut without_time) = (0, 0);
    for row in rows {
        if row.places().any(|name| names.find(name).is_none())
            || row.trips().any(|name| !trips.all.contains_key(name))
            || row.routes().any(|name| trips.routes.find(name).is_none())
        {
            stray += 1;
        } else if row.transfer_type == Some(IN_SEAT) {
            links.extend(row.linked(names).map(|ends| runs.links(ends)).unwrap_or_default());
        } else {
            without_time +=
                usize::from(row.transfer_type == Some(TAKES_TIME) && row.takes() == Takes::Usual);
            rules.extend(row.rule(names, &trips.routes, runs));
        }
    }
    notes.extend(notes_on([
        (stray, "row", "of transfers.txt for an unknown stop, trip or route skipped"),
        (without_time, "row", "of transfers.txt with type 2 and no time read as type 0"),
    ]));
    (rules, links)
}

impl TransferRow {
    pub fn places(&self) -> impl Iterator<Item = &str> {
        given([&self.from_stop_id, &self.to_stop_id])
    }

    fn trips(&self) -> impl Iterator<Item = &str> {
        given([&self.from_trip_id, &self.to_trip_id])
    }

    /// The routes that count: a trip takes precedence over a route on its side.
    fn routes(&self) -> impl Iterator<Item = &str> {
        let sides =
            [(&self.from_trip_id, &self.from_route_id), (&self.to_trip_id, &self.to_route_id)];
        given(sides.map(|(trip, route)| if trip.is_some() { &None } else { route }))
    }

    fn takes(&self) -> Takes {
        match (self.transfer_type, self.min_transfer_time) {
            (Some(TIMED), _) => Takes::Seconds(0),
            (Some(TAKES_TIME), Some(seconds)) => Takes::Seconds(seconds),
            (Some(IMPOSSIBLE), _) => Takes::Forever,
            _ => Takes::Usual,
        }
    }

    /// `None` if it names a trip that does not run.
    fn rule(&self, names: &Names, routes: &Names, runs: &Runs) -> Option<Transfer> {
        let vehicles = |trip: &Option<String>, route: &Option<String>| match (trip, route) {
            (Some(trip), _) => runs.trip(trip).map(Vehicles::OfTrip),
            (None, Some(route)) => Some(Vehicles::OfRoute(routes.find(route)?.index() as u32)),
            (None, None) => Some(Vehicles::All),
        };
        Some(Transfer {
            from: names.find(self.from_stop_id.as_ref()?)?,
            to: names.find(self.to_stop_id.as_ref()?)?,
            arriving: vehicles(&self.from_trip_id, &self.from_route_id)?,
            leaving: vehicles(&self.to_trip_id, &self.to_route_id)?,
            takes: self.takes(),
        })
    }

    /// The two trips, each with its stop if the row names that.
    fn linked(&self, names: &Names) -> Option<[(&str, Option<Vertex>); 2]> {
        let stop = |name: &Option<String>| names.find(name.as_ref()?);
        Some([
            (self.from_trip_id.as_ref()?, stop(&self.from_stop_id)),
            (self.to_trip_id.as_ref()?, stop(&self.to_stop_id)),
        ])
    }
}

fn given(cells: [&Option<String>; 2]) -> impl Iterator<Item = &str> {
    cells.into_iter().filter_map(Option::as_deref)
}
