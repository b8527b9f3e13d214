//! What a rider can do on a feed, against the GTFS reference. Its journeys are set against
//! enumeration beside their solvers.

use tempolab_core::{catalog::Instance, value::Value};
use tempolab_testing::{read_folder, solve};

#[derive(Debug)]
struct Loaded {
    instance: Instance,
    notes: Vec<String>,
}

/// Midnight on 11 March 2025.
const MIDNIGHT: i64 = 1_741_651_200;

const TRANSFERS: &str =
    "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id\n";
const FREQUENCIES: &str = "trip_id,start_time,end_time,headway_secs\n";

/// A feed with daily trips like `x a@8:00 b@8:10`, and further files. The station H has h1 and h2.
fn feed(trips: &[&str], more: &[(&str, &str)], params: &str) -> Result<Loaded, String> {
    let mut names = "route_id,service_id,trip_id\n".to_owned();
    let mut times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n".to_owned();
    for trip in trips {
        let (name, calls) = trip.split_once(' ').unwrap();
        names += &format!("r,daily,{name}\n");
        for (sequence, call) in calls.split(' ').enumerate() {
            let (stop, time) = call.split_once('@').unwrap();
            times += &format!("{name},{time}:00,{time}:00,{stop},{sequence}\n");
        }
    }
    let files = [
        ("agency.txt", "agency_timezone\nUTC\n"),
        (
            "calendar.txt",
            "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
             daily,1,1,1,1,1,1,1,20250301,20250331\n",
        ),
        (
            "stops.txt",
            "stop_id,location_type,parent_station\nH,1,\nh1,0,H\nh2,,H\ndoor,2,H\nidle,,\n",
        ),
        ("trips.txt", &names),
        ("stop_times.txt", &times),
    ];
    let date = if params.contains("date=") { "" } else { "date=2025-03-11" };
    let loaded = read_folder(&[&files, more].concat(), &format!("{date} {params}"));
    let loaded = loaded.map_err(|message| message.split_once(['/', ' ']).unwrap().1.to_owned())?;
    Ok(Loaded { instance: loaded.instance, notes: loaded.notes })
}

/// The earliest arrival in minutes after midnight, and its number of rides.
fn arrival(loaded: Result<Loaded, String>, limits: &str) -> Option<(i64, Value)> {
    let metrics = solve(&format!("journey {limits}"), &loaded.unwrap().instance).unwrap().metrics;
    let Value::Int(time) = metrics["optimum"] else { return None };
    Some(((time - MIDNIGHT) / 60, metrics["hops"].clone()))
}

fn at(hour: i64, minute: i64, rides: i64) -> Option<(i64, Value)> {
    Some((60 * hour + minute, rides.into()))
}

#[test]
fn a_day_has_what_is_left_of_any_earlier_day() {
    let trips = ["long a@23:00 b@47:59 c@49:00 d@73:30"];
    assert_eq!(arrival(feed(&trips, &[], "source=c target=d"), ""), at(25, 30, 1));
    assert_eq!(arrival(feed(&trips, &[], "source=b target=c"), ""), at(25, 0, 1));
    // No service runs on that day, but the last one is still under way.
    let after = feed(&trips, &[], "date=2025-04-02").unwrap().instance;
    assert_eq!(after.facts()["connections"], 1.into());
    assert!(feed(&trips, &[], "date=2025-04-03").unwrap_err().contains("no trip runs"));
}

#[test]
fn headways_go_on_past_midnight() {
    let frequencies = format!("{FREQUENCIES}x,23:00:00,24:10:00,1500\n");
    let loaded = |source| {
        let params = format!("source={source} target=c");
        feed(&["x a@0:00 b@0:20 c@0:30"], &[("frequencies.txt", &frequencies)], &params)
    };
    assert_eq!(arrival(loaded("b"), ""), at(0, 20, 1));
    assert_eq!(arrival(loaded("a"), ""), at(23, 30, 1));
}

#[test]
fn further_days_let_a_journey_go_on() {
    let trips = ["late a@23:00 b@23:50", "early b@0:10 c@0:30"];
    assert_eq!(arrival(feed(&trips, &[], "source=a target=c"), ""), None);
    assert_eq!(arrival(feed(&trips, &[], "source=a target=c days=2"), ""), at(24, 30, 2));
}

#[test]
fn a_change_of_platforms_takes_the_time_that_is_given() {
    let trips = ["x a@8:00 h1@8:10", "y h2@8:11 b@8:20", "z h2@8:12 b@8:30", "w h2@8:15 b@8:40"];
    let with = |more| arrival(feed(&trips, &[], &format!("source=a target=b {more}")), "");
    assert_eq!(with(""), at(8, 30, 2));
    assert_eq!(with("platform_change=60"), at(8, 20, 2));
    assert_eq!(with("platform_change=3min"), at(8, 40, 2));
    for idle in ["platform_change=2d", "platform_change=1 timetable=connections"] {
        assert!(feed(&trips, &[], idle).unwrap_err().contains("platform_change"));
    }
}

#[test]
fn one_stays_aboard_into_a_linked_trip() {
    let linked = |trips: &[&str], row: &str, params: &str| {
        let transfers = format!("{TRANSFERS}b,b,3,,,\n{row}\n");
        let params = format!("source=a target=c {params}");
        arrival(feed(trips, &[("transfers.txt", &transfers)], &params), "max_wait=0")
    };
    let trips = ["x a@8:00 b@8:10", "y b@8:15 c@8:20"];
    assert_eq!(linked(&trips, ",,4,,x,y", ""), at(8, 20, 1));
    assert_eq!(linked(&trips, ",,5,,x,y", ""), None);
    let split = ["x a@8:00 b@8:10 d@9:00", "y e@7:00 b@8:15 c@8:20"];
    assert_eq!(linked(&split, "b,b,4,,x,y", ""), at(8, 20, 1));
    let overnight = ["x a@23:00 b@24:10", "y b@0:15 c@0:20"];
    assert_eq!(linked(&overnight, ",,4,,x,y", "days=2"), at(24, 20, 1));
}

#[test]
fn a_large_station_joins_all_its_platforms() {
    let platforms = (0..200).map(|number| format!("p{number},P\n"));
    let stops = "stop_id,parent_station\n".to_owned() + &platforms.collect::<String>();
    let trips = ["x a@8:00 p7@8:10", "y p150@8:11 b@8:20", "z p199@8:12 b@8:30"];
    let loaded = feed(&trips, &[("stops.txt", &stops)], "source=a target=b");
    assert_eq!(arrival(loaded, ""), at(8, 30, 2));
}

#[test]
fn only_stops_that_a_rider_may_come_to_are_vertices() {
    let trips = ["x a@8:00 h1@8:10"];
    let instance = feed(&trips, &[], "").unwrap().instance;
    assert!(instance.names().iter().eq(["a", "h1", "h2"]));
    assert_eq!(arrival(feed(&trips, &[], "source=a target=h2"), ""), at(8, 12, 1));
    assert_eq!(arrival(feed(&trips, &[], "source=a target=idle"), ""), None);
    assert_eq!(arrival(feed(&trips, &[], "source=idle target=H"), ""), None);
    assert!(feed(&trips, &[], "source=door").unwrap_err().contains("unknown source"));
}

#[test]
fn a_bad_trip_is_left_out_and_named() {
    let trips = ["x a@8:00 b@8:10", "back a@9:00 c@7:00", "worse a@9:00 c@6:00"];
    let Loaded { instance, notes } = feed(&trips, &[], "timetable=connections").unwrap();
    assert_eq!(instance.facts()["connections"], 1.into());
    let expected = "2 bad trips skipped; at stop_times.txt:5, the trip `back` goes back in time";
    assert!(notes.len() == 1 && notes[0].starts_with(expected), "{notes:?}");
}

#[test]
fn a_rule_that_cannot_be_read_is_refused_with_its_line() {
    let trips = ["x a@8:00 b@8:10"];
    let with = |row| feed(&trips, &[("transfers.txt", &format!("{TRANSFERS}{row}\n"))], "");
    for (row, cause) in [
        ("a,b,6,,,", "`transfer_type` must be"),
        ("a,,3,,x,x", "the row needs"),
        ("a,b,4,,x,", "`transfer_type` 4 needs"),
        ("a,b,2,-5,,", "`-5` is no whole number"),
    ] {
        let message = with(row).unwrap_err();
        assert!(message.starts_with(&format!("transfers.txt:2: {cause}")), "{message}");
    }
    assert!(with("a,b,2,,,").unwrap().notes[1].ends_with("read as type 0"));
    assert_eq!(
        with("a,b,2.0,60.0,,").unwrap().notes,
        ["2 stops missing from stops.txt given no station"]
    );
    assert!(with("a,b,3,,x,gone").unwrap().notes[1].contains("unknown stop, trip or route"));
    let twice = [("stops.txt", "stop_id,parent_station\na,H\na,G\n")];
    assert!(feed(&trips, &twice, "").unwrap_err().starts_with("stops.txt:3: the `stop_id` `a`"));
}

#[test]
fn every_rule_counts_in_the_content() {
    let trips = ["x a@8:00 h1@8:10", "y h2@8:20 b@8:30"];
    let rows = ["h1,h2,3,,,", "h1,h2,2,60,,", "h1,h2,2,61,,", "h1,h2,2,60,x,", ",,4,,x,y"];
    let mut instances: Vec<Instance> = Vec::new();
    for row in rows {
        let transfers = format!("{TRANSFERS}{row}\n");
        instances.push(feed(&trips, &[("transfers.txt", &transfers)], "").unwrap().instance);
    }
    for params in ["", "platform_change=1", "timetable=connections"] {
        instances.push(feed(&trips, &[], params).unwrap().instance);
    }
    let renamed = ["x a@8:00 h1@8:10", "z h2@8:20 b@8:30"];
    instances.push(feed(&renamed, &[], "").unwrap().instance);
    let contents: std::collections::HashSet<_> = instances.iter().map(Instance::content).collect();
    assert_eq!(contents.len(), instances.len());
}
