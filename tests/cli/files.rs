//! Instance files as the field publishes them, through the command line.

use serde_json::{Value, json};

use crate::lab::{Lab, assert_has};

/// A TNTP network with this header, and links as `from to capacity length time`.
fn roads(header: &str, links: &[&str]) -> String {
    let rows: String = links.iter().map(|link| format!("{link} 1 1 0 0 1 ;\n")).collect();
    format!("<NUMBER OF LINKS> {}\n<END OF METADATA>\n~ {header}\n{rows}", links.len())
}

/// The metrics and the notes of `solve`.
fn solve(lab: &Lab, line: &str) -> (Value, String) {
    let done = lab.exits(0, &format!("solve {line} --json"));
    (done.json()["metrics"].take(), done.err)
}

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() < 1e-3, "{value}");
}

#[test]
fn parallel_links_take_their_own_flows() {
    let lab = Lab::new();
    lab.write("net", roads("", &["1 2 10 1 2", "1 2 10 1 3"]));
    lab.write("flow", "From To Volume Cost\n1 2 30 8\n1 2 10 6\n");
    let line = "risk-path net source=1 target=2 flow=flow delay=0 spread=0.01 step=60";
    assert_near(&solve(&lab, line).0["risk"], 6.0);
    lab.write("flow", "From To Volume Cost\n1 2 30 8\n");
    assert_has(&lab.exits(2, &format!("solve {line}")).err, "net:5: the flow file has fewer");
}

#[test]
fn the_unit_of_a_road_network_is_a_parameter() {
    let lab = Lab::new();
    for (header, hint) in [("Free Flow Time (h)", "its header has hours"), ("", "suggests hours")] {
        lab.write("net", roads(header, &["1 2 1000 30 0.5"]));
        let (_, notes) = solve(&lab, "on-time net source=1 target=2 budget=100");
        assert_has(&notes, &format!("{hint} (time_unit=h"));
        let (metrics, notes) = solve(&lab, "on-time net source=1 target=2 budget=100 time_unit=h");
        assert_near(&metrics["on_time_probability"], 0.0);
        assert_eq!(notes, "");
    }
    assert_eq!(lab.exits(0, "inspect net time_unit=h --json").json()["unit_of_the_file"], "hours");
}

#[test]
fn short_and_closed_links_are_counted() {
    let lab = Lab::new();
    lab.write("net", roads("fftt(min)", &["1 2 9 1 2", "2 3 9 0 inf", "2 4 9 1 0.01"]));
    let (metrics, notes) = solve(&lab, "risk-path net source=1 target=2 delay=0");
    assert_near(&metrics["risk"], 20.0);
    assert_has(&notes, "1 closed link");
    assert_has(&notes, "1 link of under half a step");
    assert_has(&notes, "takes 0.6 s, so a smaller `step`");
}

#[test]
fn the_earliest_arrival_is_that_of_what_a_file_means() {
    let lab = Lab::new();
    for (text, params, arrival) in [
        ("from,to,year,month,day\ns,a,2020,1,30\na,y,2020,2,1\n", "", json!(1_580_515_200)),
        ("u,v,date\ns,a,12/2019\na,y,01/2020\n", "", json!(1_577_836_800)),
        ("u,v,t,travel (hrs)\ns,a,2020-01-30 14:00,5\na,y,2020-01-30 15:00,1\n", "", json!("inf")),
        ("u,v,t,travel_minutes\ns,a,1,10\na,y,2,1\n", "", json!("inf")),
        ("u,v,yr,mon,day\ns,a,2020,1,30\na,y,2020,2,1\n", "", json!(1_580_515_200)),
        (
            "u,v,date,time,am_pm\ns,a,2020-01-30,11:00,AM\na,y,2020-01-30,2:00,PM\n",
            "",
            json!(1_580_392_800),
        ),
        ("u,v,t,lambda\ns,a,1,10\na,y,2,1\n", "", json!("inf")),
        ("u,v,t\ns,Jos\u{e9},1\nJose\u{301},y,2\n", "", json!(2)),
        (
            "Source,Target,Timestamp\ns,y,4/25/04 1:10 PM\n",
            "dates=month-first",
            json!(1_082_898_600),
        ),
        ("from,to,time\ns,,1\ns,y,2\n", "skip_ends=empty", json!(2)),
        ("% asym positive\ns a 1 100\ny a 1 200\n", "", json!("inf")),
    ] {
        lab.write("file", text);
        assert_eq!(solve(&lab, &format!("foremost file {params}")).0["arrival"], arrival, "{text}");
    }
}

#[test]
fn a_solver_that_would_ignore_travel_times_is_unsupported() {
    let lab = Lab::new();
    lab.write("file", "u,v,t,travel\ns,a,1,10\na,y,2,1\n");
    let answer = lab.exits(0, "solve restless file delta=5 --json").json();
    assert_eq!(answer["status"], "unsupported");
    assert_has(answer["message"].as_str().unwrap(), "travel times");
}

#[test]
fn a_program_for_a_problem_without_travel_times_is_unsupported_too() {
    let lab = Lab::with(
        "instances: [{file: n.csv}]\n\
         solvers: [{command: [cat, answer.json], problem: restless, with: {delta: 1}}]",
    );
    lab.write("experiments/n.csv", "u,v,t,travel\ns,a,1,0\na,y,1,0\ns,y,5,2\n");
    lab.write("experiments/answer.json", r#"{"metrics":{"found":true},"witness":[["s","y",99]]}"#);
    for _fresh_and_cached in 0..2 {
        lab.exits(0, "run");
        assert_eq!(lab.column("status"), "unsupported");
        assert_has(&lab.read("reports/e/results.csv"), "the contacts have travel times");
    }
}

#[test]
fn a_row_of_contacts_has_no_step_of_the_road_model() {
    let lab = Lab::with(
        "instances:\n\
         - {file: n.csv, name: coarse, transforms: [{transform: coarsen, with: {step: 10}}]}\n\
         - {file: n.csv, name: raw}\n\
         - {command: [cat, n.csv], name: printed}\n\
         - {file: net, name: roads, with: {source: 1, target: 2}}\n\
         solvers: [{command: [echo, '1'], parse: {one: '(1)'}}]\n\
         claims: [{says: Only roads have this step., where: step == 6, check: edges == 1}]",
    );
    lab.write("experiments/n.csv", "u,v,t\ns,a,1\na,y,2\n");
    lab.write("experiments/net", roads("", &["1 2 10 1 2"]));
    for _fresh_and_cached in 0..2 {
        assert_has(&lab.exits(0, "run").err, "Covers 1 of 3 planned rows");
        assert_eq!(lab.column("step"), "10   6");
    }
}

#[test]
fn two_files_with_one_stem_stay_two_instances() {
    let lab = Lab::new();
    lab.write("experiments/x/g.csv", "u,v,t\ns,y,3\n");
    lab.write("experiments/w/g.csv", "u,v,t\ns,y,8\n");
    lab.write(
        "experiments/e.yaml",
        "title: Stems\ninstances: [{file: x/g.csv}, {file: w/g.csv}]\nsolvers: [{solver: foremost}]\n\
         claims: [{says: Apart., published: {x/g: {arrival: 3}, w/g: {arrival: 8}}}]",
    );
    lab.exits(0, "run --strict");
}

#[test]
fn a_note_is_told_once_by_check_and_run_and_stays_on_the_page() {
    let lab = Lab::new();
    lab.write("experiments/calls.csv", "u,v,t,duration\ns,y,3,5\n");
    lab.write(
        "experiments/e.yaml",
        "title: Notes\ninstances: [{file: calls.csv}]\n\
         solvers: [{solver: journey, with: {criterion: [foremost, latest]}}]",
    );
    for command in ["check", "run", "run"] {
        assert_eq!(lab.exits(0, command).err.matches("duration=travel").count(), 1, "{command}");
        if command == "run" {
            assert_has(&lab.read("reports/e/index.html"), "duration=travel");
        }
    }
}

#[test]
fn a_command_gets_the_travel_times_and_a_transform_keeps_them() {
    let lab = Lab::new();
    lab.write("experiments/buses.csv", "u,v,t,arrival\ns,y,3,5\ns,y,8,12\n");
    lab.write(
        "experiments/e.yaml",
        "title: Travel\ninstances:\n  - file: buses.csv\n    \
         transforms: [{transform: window, with: {start_time: 4}}]\n\
         solvers: [{command: [cat, '{instance}'], parse: {travel: '^s,y,.*,(.*)$'}}]\n\
         claims: [{says: It is there., check: travel == 4}]",
    );
    lab.exits(0, "run --strict");
}
