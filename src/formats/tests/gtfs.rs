//! Timetables, against the GTFS reference.

use tempolab_core::catalog::Args;
use tempolab_testing::try_read;

use super::{note, refusal, written, zip};

const FEED: [(&str, &str); 5] = [
    ("agency.txt", "\u{feff}agency_name,agency_timezone\nBus,Europe/Helsinki\n"),
    (
        "calendar.txt",
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
         week,1,1,1,1,1,0,0,20161201,20170331\n",
    ),
    (
        "calendar_dates.txt",
        "service_id,date,exception_type\nweek,20161226,2\nweek,2017-03-26,1\nfair,20161213,1\n",
    ),
    ("trips.txt", "route_id,service_id,trip_id\nr,week,night\nr,fair,shuttle\n"),
    (
        "stop_times.txt",
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled\n\
         night,25:00:00,25:00:00,C,10\n\
         shuttle,0:00:00,0:00:00,X,1,0\nshuttle,,,Y,2,1\nshuttle,0:04:00,,Z,3,4\n\
         night,23:50:00,23:55:00,B,9\n\
         night,1:00:00,1:00:00,A,2\n",
    ),
];

/// The feed with a file added or put in its place.
fn feed_with(name: &str, text: &str) -> Vec<u8> {
    let others = FEED.into_iter().filter(|(other, _)| *other != name);
    zip(&others.chain([(name, text)]).collect::<Vec<_>>())
}

/// The feed's plain connections, as tempolab would write them.
#[track_caller]
fn connections(feed: impl AsRef<[u8]>, params: &str) -> String {
    super::normal(feed, &format!("{params} timetable=connections"))
}

const MONDAY: &str =
    "u,v,t,travel\nA,B,2016-12-11T23:00:00Z,82200\nB,C,2016-12-12T21:55:00Z,3900\n";

#[test]
fn a_day_is_read_from_a_zip_a_subfolder_or_a_folder() {
    assert_eq!(connections(zip(&FEED), "date=2016-12-12"), MONDAY);
    let nested = FEED.map(|(name, text)| (format!("feed/{name}"), text));
    let members = nested.each_ref().map(|(name, text)| (name.as_str(), *text));
    assert_eq!(connections(zip(&members), "date=20161212"), MONDAY);

    let folder = tempfile::tempdir().unwrap();
    for (name, text) in FEED {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let args =
        Args::parse(&crate::params(), [("date", "2016-12-12"), ("timetable", "connections")])
            .unwrap();
    assert_eq!(written(&crate::read(folder.path(), &args).unwrap().instance), MONDAY);
}

#[test]
fn a_day_without_service_is_refused_with_the_range() {
    for params in ["", "date=2016-12-11", "date=2016-12-26", "date=2017-04-03"] {
        let message = refusal(zip(&FEED), params);
        assert!(message.contains("the feed runs from 2016-12-01 to 2017-03-31"), "{message}");
    }
}

#[test]
fn a_day_starts_twelve_hours_before_noon() {
    // The clocks go forward that night. Noon is at 09:00 in UTC.
    assert!(connections(zip(&FEED), "date=2017-03-26").contains("A,B,2017-03-25T22:00:00Z"));
}

#[test]
fn frequencies_repeat_a_trip_and_stops_without_times_lie_between() {
    let frequencies = "trip_id,start_time,end_time,headway_secs\nshuttle,10:00:00,10:20:00,600\n";
    let loaded = try_read(
        feed_with("frequencies.txt", frequencies),
        "date=2016-12-13 timetable=connections",
    )
    .unwrap();
    let table = written(&loaded.instance);
    assert_eq!(
        table.lines().filter(|line| line.contains('Y')).collect::<Vec<_>>(),
        [
            "X,Y,2016-12-13T08:00:00Z,60",
            "Y,Z,2016-12-13T08:01:00Z,180",
            "X,Y,2016-12-13T08:10:00Z,60",
            "Y,Z,2016-12-13T08:11:00Z,180",
        ]
    );
    assert_eq!(loaded.notes, ["1 stop without a time given one in between"]);
    assert_eq!(loaded.instance.facts()["connections"], 6.into());

    let no_distances = FEED[4].1.replace("Y,2,1", "Y,2,");
    let evenly = connections(feed_with("stop_times.txt", &no_distances), "date=2016-12-13");
    assert!(evenly.contains("X,Y,2016-12-12T22:00:00Z,120"), "{evenly}");
}

#[test]
fn a_fault_has_its_file_and_line() {
    for (from, to, message) in [
        ("25:00:00,25:00:00", "1:00:00,1:00:00", ":2: the trip `night` goes back in time"),
        ("25:00:00,25:00:00", ",", ":2: the trip `night` has no time at its first or its last"),
        ("23:55:00", "23:65:00", ":6: `23:65:00` is no time"),
        ("B,9", "B,10", ":6: the trip `night` has this `stop_sequence` twice"),
        ("B,9", "B,x", ":6: in column `stop_sequence`"),
        ("night,1:", "day,1:", ":7: `trips.txt` has no trip `day`"),
    ] {
        let feed = feed_with("stop_times.txt", &FEED[4].1.replace(from, to));
        let found = refusal(feed, "date=2016-12-12");
        assert!(found.starts_with(&format!("file/stop_times.txt{message}")), "{found}");
    }
    let endless = "shuttle,0:00:00,9999:00:00,1\n";
    let endless = format!("trip_id,start_time,end_time,headway_secs\n{endless}");
    assert!(refusal(feed_with("frequencies.txt", &endless), "date=2016-12-13").contains("limit"));
}

#[test]
fn a_file_that_is_out_of_shape_is_refused() {
    for (from, to, message) in [
        ("C,10\n", "C,10,,\"oops\n", ":2: a quote takes the rows after it"),
        ("B,9", "B,9,1,2", ":6: the row has more cells than the header"),
        ("arrival_time", "arival_time", ":2: missing field `arrival_time`"),
        ("departure_time", "departure", ":2: missing field `departure_time`"),
    ] {
        let feed = feed_with("stop_times.txt", &FEED[4].1.replace(from, to));
        let found = refusal(feed, "date=2016-12-12");
        assert!(found.starts_with(&format!("file/stop_times.txt{message}")), "{found}");
    }
    let calendar = feed_with("calendar.txt", &FEED[1].1.replace("week,1", "week,2"));
    assert!(refusal(calendar, "date=2016-12-12").contains("must be 0 or 1"));
}

#[test]
fn rows_that_give_no_connection_are_counted() {
    let frequencies = "trip_id,start_time,end_time,headway_secs\n";
    for (name, start, row, expected) in [
        ("trips.txt", FEED[3].1, "r,wek,late", "1 trip whose `service_id` is in no calendar"),
        ("trips.txt", FEED[3].1, "r,week,late", "1 trip with fewer than two stops"),
        ("frequencies.txt", frequencies, "nite,1:00:00,2:00:00,60", "1 row of frequencies.txt"),
    ] {
        let feed = feed_with(name, &format!("{start}{row}\n"));
        assert!(note(&feed, "date=2016-12-12").starts_with(expected), "{row}");
        assert_eq!(connections(&feed, "date=2016-12-12"), MONDAY);
    }
}
