//! The stops and stations of `stops.txt`.

use hashbrown::HashSet;
use indexmap::IndexMap;
use serde::Deserialize;
use tempolab_core::{
    error::{Result, excerpt},
    graph::{Names, Vertex},
};

use super::{
    feed::{Feed, whole},
    notes_on,
    transfers::TransferRow,
};

#[derive(Deserialize)]
struct StopRow {
    stop_id: String,
    #[serde(default, deserialize_with = "whole")]
    location_type: Option<u8>,
    parent_station: Option<String>,
}

const STOP: u8 = 0;
const STATION: u8 = 1;

/// Gives each vertex its station. `names` has the stops that are served, and gains the other places.
///
/// A stop that is not served becomes a vertex if one might walk there: if it has a station, or a row
/// of `transfers` names it. The rest and the stations can only be a source or a target.
pub(super) fn read(
    feed: &mut Feed,
    names: &mut Names,
    stops_of_all_trips: &Names,
    transfers: &[TransferRow],
    notes: &mut Vec<String>,
) -> Result<Vec<Option<Vertex>>> {
    let mut listed = IndexMap::new();
    feed.rows("stops.txt", |row: StopRow, _| {
        let station = row.parent_station.filter(|station| *station != row.stop_id);
        let place = (row.location_type.unwrap_or(STOP), station);
        if *listed.entry(row.stop_id.clone()).or_insert(place.clone()) != place {
            let name = excerpt(&row.stop_id);
            return Err(format!("the `stop_id` `{name}` is repeated with another type or station"));
        }
        Ok(())
    })?;
    if feed.has("stops.txt") {
        let known: Names = listed.keys().collect();
        let parents = listed.values().filter_map(|(_, station)| station.as_deref());
        let is_unknown = |name: &&str| known.find(name).is_none();
        notes.extend(notes_on([
            (
                names.iter().filter(is_unknown).count(),
                "stop",
                "missing from stops.txt given no station",
            ),
            (
                parents.filter(is_unknown).count(),
                "stop",
                "with a `parent_station` missing from stops.txt grouped by that name",
            ),
        ]));
    }
    for name in stops_of_all_trips.iter() {
        listed.entry(name.to_owned()).or_insert((STOP, None));
    }

    let in_transfers: HashSet<&str> = transfers.iter().flat_map(TransferRow::places).collect();
    for (name, (kind, station)) in &listed {
        if *kind == STOP && (station.is_some() || in_transfers.contains(name.as_str())) {
            names.intern(name);
        }
    }
    let mut stations = vec![None; names.count()];
    for (name, (kind, station)) in &listed {
        if [STOP, STATION].contains(kind) {
            names.add_place(name);
        }
        if let Some(station) = station
            && let Some(own) = names.find(name).and_then(|stop| stations.get_mut(stop.index()))
        {
            *own = Some(names.add_place(station));
        }
    }
    Ok(stations)
}
