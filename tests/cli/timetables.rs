//! GTFS feeds as a rider uses them: answers, witnesses, and what cannot keep the rules.

use serde_json::{Value as Json, json};
use tempolab_core::catalog::{Answer, Checked, Witness, WitnessShape};
use tempolab_testing::{grade, read_folder};

use crate::lab::{Lab, ROOT};

fn lab(feed: &str) -> Lab {
    let lab = Lab::new();
    lab.sh(&format!(
        "mkdir experiments; cp -r '{ROOT}/tests/fixtures/timetables/{feed}' experiments/feed"
    ));
    lab
}

#[test]
#[rustfmt::skip]
fn each_small_feed_gives_the_rider_s_answer() {
    for (feed, solver, question, arrival) in [
        ("dwell", "journey", "date=2024-03-05 source=A target=C min_wait=2min", 1709626800),
        ("flex-mixed", "journey", "date=2024-03-05 source=A target=B", 1709626200),
        ("night", "journey", "date=2025-03-11 source=club target=home start_time=2025-03-11T00:30Z", 1741654800),
        ("no-boarding", "journey", "date=2025-03-11 source=city target=tunnel", 1741683000),
        ("one-bad-trip", "journey", "date=2025-03-11 source=a target=b", 1741680600),
        ("platform-change", "journey", "date=2025-03-11 source=west target=east", 1741682700),
        ("same-minute", "foremost", "date=2025-03-11 source=mill target=quay", 1741680180),
        ("station-as-end", "journey", "date=2025-03-11 source=hub target=east", 1741680900),
        ("transfers", "journey", "date=2025-03-11 source=west target=east", 1741682400),
    ] {
        let ran = lab(feed).exits(0, &format!("solve {solver} experiments/feed {question} --json"));
        let answer = ran.json();
        let metric = if solver == "journey" { "optimum" } else { "arrival" };
        assert_eq!((&answer["metrics"][metric], &answer["checked"]), (&json!(arrival), &json!("optimal")), "{feed}");
        assert_eq!(ran.err.contains("the trip `bad`"), feed == "one-bad-trip", "{feed}: {}", ran.err);
    }
    for (feed, cause) in [
        ("repeated-trip", "trips.txt:3: the `trip_id` `x` is repeated"),
        ("stray-stop", "stop_times.txt:3: the row has no `stop_id`"),
    ] {
        let message = lab(feed).exits(2, "inspect experiments/feed date=2024-03-05").err;
        assert!(message.contains(cause), "{message}");
    }
}

const FEED: &str = "file: feed, with: {date: '2025-03-11', source: west, target: east";

#[test]
fn what_cannot_keep_the_rules_asks_for_plain_connections() {
    let lab = lab("platform-change");
    let solvers = "solvers: [{solver: journey}, {solver: betweenness}, {solver: restless, with: {delta: 1}}, \
                   {solver: foremost, with: {strict: true}}, {command: [cat, '{instance}'], parse: {from: '(west)'}}]";
    lab.spec(&format!("instances: [{{{FEED}}}}}]\n{solvers}"));
    lab.exits(0, "run");
    assert_eq!(lab.column("status"), format!("ok{}", " unsupported".repeat(4)));
    assert_eq!(lab.column("message").matches("timetable=connections").count(), 4);

    lab.spec(&format!("instances: [{{{FEED}, timetable: connections}}}}]\n{solvers}"));
    lab.exits(0, "run");
    assert_eq!(lab.column("status"), "ok ok unsupported ok ok");
    assert_eq!(lab.column("optimum").trim(), "inf");
}

#[test]
fn a_transform_keeps_the_rules_or_refuses() {
    let lab = lab("platform-change");
    let spec = |transform: &str| {
        let instance = format!("{{{FEED}}}, transforms: [{transform}]}}");
        lab.spec(&format!("instances: [{instance}]\nsolvers: [{{solver: journey}}]"));
    };
    spec("{transform: window, with: {end_time: ['2025-03-11T08:45Z', '2025-03-11T08:44Z']}}");
    lab.exits(0, "run");
    assert_eq!(lab.column("optimum"), "1741682700 inf");
    assert_eq!(lab.column("reached"), "4 3");

    for transform in [
        "{transform: coarsen, with: {step: 60}}",
        "{transform: shuffle, with: {model: times}}",
        "{command: [cat, '{instance}']}",
    ] {
        spec(transform);
        let ran = lab.start("run").wait_with_output().unwrap();
        let said = String::from_utf8(ran.stderr).unwrap() + &lab.column("message");
        assert!(said.contains("timetable=connections"), "{transform}: {said}");
        assert_ne!(lab.column("status"), "ok");
    }
}

#[test]
fn an_edit_of_a_rule_makes_the_runs_due() {
    let lab = lab("transfers");
    lab.spec(&format!(
        "instances: [{{{FEED}}}}}]\nsolvers: [{{solver: journey}}, {{command: [echo, '1'], parse: {{one: '(1)'}}}}]\n\
         report: [{{picture: timeline, solver: journey}}]"
    ));
    assert_eq!((lab.executed(""), lab.executed("")), (2, 0));
    assert!(lab.read("reports/e/index.html").contains("rides and walks"));
    assert!(
        lab.sh("tempolab show experiments/e.yaml --only 'solver == \"journey\"' --command | sh")
            .contains("1741682400")
    );
    lab.edit("experiments/feed/transfers.txt", "180", "601");
    assert_eq!(lab.executed(""), 2);
    assert_eq!(lab.column("optimum").trim(), "inf");
}

#[test]
fn a_command_is_not_handed_a_table_that_has_lost_its_weights() {
    let lab = Lab::with("instances: [{file: e.csv}]\nsolvers: [{command: [cat, '{instance}']}]");
    lab.write("experiments/e.csv", "u,v,t,weight\na,b,1,2\na,b,2,3\n");
    lab.exits(0, "run");
    assert_eq!(lab.column("status"), "unsupported");
    assert!(lab.column("message").contains("columns=weight=_"));
}

/// What the checker says of a journey from s to y, with parts like `x s y 0 10` in minutes after
/// eight. A walk has `-` for its trip, and `+` marks a trip that one stays aboard into.
fn verdict(limits: &str, parts: &[&str]) -> Result<Checked, String> {
    const EIGHT: i64 = 1_741_680_000;
    let files = [
        ("agency.txt", "agency_timezone\nUTC\n"),
        ("calendar_dates.txt", "service_id,date,exception_type\nd,20250311,1\n"),
        ("stops.txt", "stop_id,parent_station\nh1,H\nh2,H\nh3,H\n"),
        ("trips.txt", "service_id,trip_id\nd,in\nd,soon\nd,shut\nd,thru\nd,barred\nd,good\n"),
        (
            "stop_times.txt",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type\n\
             in,8:00:00,,s,1\nin,8:10:00,,h1,2\nsoon,8:11:00,,h2,1\nsoon,8:20:00,,y,2\n\
             shut,8:15:00,,h1,1,1\nshut,8:20:00,,y,2\nthru,8:15:00,,h1,1\nthru,8:20:00,,y,2,0,1\n\
             barred,8:15:00,,h2,1\nbarred,8:20:00,,y,2\ngood,8:15:00,,h2,1\ngood,8:20:00,,y,2\n",
        ),
        ("transfers.txt", "from_stop_id,to_stop_id,to_trip_id,transfer_type\nH,H,barred,3\n"),
    ];
    let instance = read_folder(&files, "date=2025-03-11").unwrap().instance;
    let parts = parts.iter().map(|part| {
        let [trip, from, to, leaves, arrives] = part.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{part}")
        };
        let [departure, arrival] =
            [leaves, arrives].map(|it| EIGHT + 60 * it.parse::<i64>().unwrap());
        let name = (trip != "-").then_some(trip.trim_start_matches('+'));
        json!({"trip": name, "from": from, "to": to, "departure": departure, "arrival": arrival,
               "stays_aboard": trip.starts_with('+')})
    });
    let witness =
        Witness::from_json(Json::Array(parts.collect()), WitnessShape::Journey, &instance)?;
    let mut answer = Answer::new().with_witness(witness);
    answer.metrics.insert("optimum".to_owned(), (EIGHT + 1200).into());
    grade(&format!("journey {limits}"), &instance, &answer)
}

#[test]
#[rustfmt::skip]
fn the_checker_replays_a_witness_against_the_feed() {
    let (first, walk, last) = ("in s h1 0 10", "- h1 h2 10 12", "good h2 y 15 20");
    assert_eq!(verdict("", &[first, walk, last]), Ok(Checked::Optimal));
    assert_eq!(verdict("min_wait=180 max_wait=180", &[first, "- h1 h2 13 15", last]), Ok(Checked::Optimal));
    for (limits, parts, fault) in [
        ("", &[first, last][..], "does not leave where"),
        ("", &[first, walk], "not at the target"),
        ("", &[last], "not at the source"),
        ("", &[], "without a journey"),
        ("", &[first, walk, "soon h2 y 11 20"], "leaves before"),
        ("", &[first, "- h1 h2 10 11", "soon h2 y 11 20"], "a walk that takes 120 s"),
        ("", &[first, "shut h1 y 15 20"], "boards where"),
        ("", &[first, "thru h1 y 15 20"], "alights where"),
        ("", &[first, "+shut h1 y 15 20"], "not linked"),
        ("", &[first, walk, "+good h2 y 15 20"], "follows no ride"),
        ("", &[first, walk, "barred h2 y 15 20"], "does not allow"),
        ("", &[first, "- h1 h3 10 12", "- h3 h2 12 14", last], "two walks"),
        ("", &[first, walk, "good h2 y 14 20"], "not in the timetable"),
        ("", &["ghost s y 0 20"], "does not run"),
        ("", &["- s y 0 20"], "does not allow"),
        ("min_wait=181", &[first, walk, last], "too soon"),
        ("max_wait=179", &[first, walk, last], "too long"),
        ("start_time=2025-03-11T08:01Z", &[first, walk, last], "outside the window"),
    ] {
        let found = verdict(limits, parts).unwrap_err();
        assert!(found.contains(fault), "{parts:?}: {found}");
    }
}

#[test]
fn the_library_reads_a_feed_only_as_plain_connections() {
    let feed = format!("{ROOT}/tests/fixtures/timetables/no-boarding");
    let date = ("date", "2025-03-11");
    let refusal = tempolab::load_instance(&feed, &[date]).unwrap_err();
    assert!(refusal.to_string().contains("timetable=connections"), "{refusal}");
    let (instance, _) =
        tempolab::load_instance(&feed, &[date, ("timetable", "connections")]).unwrap();
    assert!(instance.names().find("tunnel").is_some());
}
