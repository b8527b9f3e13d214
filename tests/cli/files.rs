//! Instance files as the field publishes them, through the command line.

use serde_json::{Value, json};

use crate::lab::{Lab, ROOT, assert_has};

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
    let line = "on-time net source=1 target=2 budget=100";
    lab.write("net", roads("Free Flow Time (h)", &["1 2 1000 30 0.5"]));
    assert_near(&solve(&lab, line).0["on_time_probability"], 0.0);
    lab.write("net", roads("", &["1 2 1000 30 0.5"]));
    assert_has(&lab.exits(2, &format!("solve {line}")).err, "with: {time_unit: h}");
    assert_near(&solve(&lab, &format!("{line} time_unit=min")).0["on_time_probability"], 1.0);
    assert_eq!(lab.exits(0, "inspect net time_unit=h --json").json()["unit_of_the_file"], "hours");
}

#[test]
fn short_and_closed_links_are_counted() {
    let lab = Lab::new();
    lab.write("net", roads("fftt(min)", &["1 2 9 1 2", "2 3 9 0 inf", "2 4 9 1 0.01"]));
    let (metrics, notes) = solve(&lab, "risk-path net source=1 target=2 delay=0 step=6");
    assert_near(&metrics["risk"], 20.0);
    assert_has(&notes, "1 closed link");
    assert_has(&notes, "1 link of under half a step");
}

#[test]
fn the_earliest_arrival_is_that_of_what_a_file_means() {
    let lab = Lab::new();
    for (text, params, arrival) in [
        (
            "from,to,year,month,day\ns,a,2020,1,30\na,y,2020,2,1\n",
            "directed=true",
            json!(1_580_515_200),
        ),
        ("u,v,date\ns,a,12/2019\na,y,01/2020\n", "", json!(1_577_836_800)),
        ("u,v,t,travel (hrs)\ns,a,2020-01-30 14:00,5\na,y,2020-01-30 15:00,1\n", "", json!("inf")),
        ("u,v,t,travel_minutes\ns,a,1,10\na,y,2,1\n", "time_unit=min", json!("inf")),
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
            "dates=month-first directed=true",
            json!(1_082_898_600),
        ),
        ("from,to,time\ns,,1\ns,y,2\n", "skip_ends=empty directed=true", json!(2)),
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
    lab.write("experiments/calls.csv", "u,v,t\ns,y,3\ny,s,3\n");
    lab.write(
        "experiments/e.yaml",
        "title: Notes\ninstances: [{file: calls.csv}]\n\
         solvers: [{solver: journey, with: {criterion: [foremost, latest]}}]",
    );
    for command in ["check", "run", "run"] {
        assert_eq!(lab.exits(0, command).err.matches("1 repeated contact").count(), 1, "{command}");
        if command == "run" {
            assert_has(&lab.read("reports/e/index.html"), "1 repeated contact");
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

/// Runs a command in a copy of a folder under `tests/fixtures/files`.
fn on_fixture(folder: &str, code: i32, command: &str) -> crate::lab::Ran {
    let lab = Lab::new();
    lab.sh(&format!("cp -R '{ROOT}/tests/fixtures/files/{folder}/.' ."));
    lab.exits(code, command)
}

#[test]
fn files_that_were_misread_or_refused_give_the_right_answer() {
    for (folder, line, arrival) in [
        ("declared-direction", "e.csv source=a target=c", json!("inf")),
        ("gephi-timeset", "e.csv source=a target=c directed=false", json!(2003)),
        ("gexf-spells", "g.gexf source=a target=c", json!(5)),
        ("one-way-headings", "e.csv source=ada target=cy", json!("inf")),
        ("plain-headings", "e.tsv source=A target=C", json!(1_741_685_400)),
        ("snapshot-folder", "days source=a target=c directed=true", json!(1_740_873_600)),
        ("spells", "e.csv source=1 target=3 directed=true", json!(5)),
        ("spells", "e.csv source=1 target=3 directed=false", json!(5)),
        ("time-of-day", "e.csv source=a target=c directed=true", json!(32_400)),
        ("trip-end", "e.csv source=A target=C directed=true duration=travel", json!("inf")),
        ("weight-per-row", "e.csv source=0 target=2", json!(2)),
        #[cfg(feature = "parquet")]
        ("parquet", "e.parquet source=a target=c directed=true", json!(4)),
    ] {
        let answer = on_fixture(folder, 0, &format!("solve foremost {line} --json")).json();
        assert_eq!(answer["metrics"]["arrival"], arrival, "{folder}");
    }
    let answer = on_fixture("xlsx-percent", 0, "solve arrival-exact p.xlsx --json").json();
    assert_near(&answer["metrics"]["expected_arrival"], 2.0);
}

#[test]
fn files_that_were_misread_name_the_parameter_that_they_need() {
    for (folder, command, remedy) in [
        (
            "head-tail",
            "solve foremost e.csv source=Q1 target=Q3 directed=true",
            "columns=u=head,v=tail",
        ),
        ("no-header-hint", "inspect e.txt", "suggest columns=u,v,t"),
        ("no-header-hint", "inspect e.txt columns=t,u,v", "suggest columns=u,v,t"),
        ("spells", "solve foremost e.csv source=1 target=3", "with: {directed: true}"),
        (
            "tntp-short-links",
            "solve on-time a_net.tntp source=1 target=11 delay=0",
            "with: {step: 0.2}",
        ),
        (
            "trip-end",
            "solve foremost e.csv source=A target=C directed=true",
            "with: {duration: travel}",
        ),
        ("two-part-names", "solve reachability e.csv", "columns=u=h1+m1,v=h2+m2"),
        ("users-and-items", "solve reachability e.csv", "with: {bipartite: true}"),
        ("weight-per-row", "solve modulus e.csv source=0 target=2", "columns=weight=_"),
    ] {
        let ran = on_fixture(folder, 2, command);
        assert_has(&ran.err, remedy);
    }
}

#[test]
fn inspect_shows_the_doubts_and_goes_on() {
    for (folder, parameter) in [("two-part-names", "columns"), ("users-and-items", "bipartite")] {
        let found = on_fixture(folder, 0, "inspect e.csv --json").json();
        assert_eq!([&found["vertices"], &found["contacts"]], [5, 3]);
        assert!(found["with"][parameter].is_string(), "{found}");
        assert_has(&on_fixture(folder, 0, "inspect e.csv").out, &format!("with: {{{parameter}: "));
    }
}

#[test]
fn no_table_is_read_wrongly_with_just_a_note() {
    let lab = Lab::new();
    let slow = |heading| format!("from,to,departure,{heading}\ns,a,0,100\na,y,5,1\n");
    let tz = "u,v,time,tz\ns,a,2024-03-01 10:00,+09:00\na,y,2024-03-01 09:00,-05:00\n";
    // Each with what its error names, if it has one, and with what then settles it.
    for (text, asked, params, arrival) in [
        (slow("duration"), "directed", "directed=true", json!("inf")),
        (slow("transit"), "directed", "directed=true", json!("inf")),
        (slow("delay"), "columns", "directed=true columns=travel=delay", json!("inf")),
        (slow("latency"), "columns", "directed=true columns=travel=latency", json!("inf")),
        ("Source,Target,Type,Time\ny,s,Directed,1\n".into(), "", "", json!("inf")),
        ("sender,receiver,time\ny,s,1\n".into(), "", "", json!("inf")),
        ("u,v,t\ns,#rust,1\n#rust,y,2\n".into(), "comments", "comments=none", json!(2)),
        ("u,v,t\ns,NULL,1\nNULL,y,2\n".into(), "skip_ends", "skip_ends=none", json!(2)),
        (tz.into(), "", "", json!(1_709_301_600)),
        (
            "u,v,t\ns,a,20240131\na,y,20240201\n".into(),
            "dates",
            "dates=year-first",
            json!(1_706_745_600),
        ),
        ("u,v,t,travel\ns,a,1,0\na,y,1,0\n".into(), "", "", json!(1)),
    ] {
        lab.write("file", &text);
        if !asked.is_empty() {
            assert_has(&lab.exits(2, "solve foremost file").err, &format!("{asked}: "));
        }
        let (metrics, notes) = solve(&lab, &format!("foremost file {params}"));
        assert_eq!((&metrics["arrival"], notes.as_str()), (&arrival, ""), "{text}");
    }
}

#[test]
fn the_line_of_an_error_can_be_pasted_into_the_spec() {
    let lab = Lab::with("instances:\n  - file: calls\n    name: n\nsolvers: [foremost]");
    lab.write("experiments/calls/1.csv", "from,to,time,delay\ns,y,3,1\n");
    lab.write("experiments/calls/2.csv", "from,to,time,delay\ns,NULL,4,1\n");
    let error = lab.exits(2, "run").err;
    let line = &error[error.find("with: {").unwrap()..];
    lab.edit("experiments/e.yaml", "name: n", line.lines().next().unwrap());
    lab.exits(0, "run --strict");
    assert_eq!(lab.column("arrival"), "3");

    lab.write("experiments/calls/3.csv", "from,to,time,delay\ns,y,2,1\n");
    lab.exits(0, "run --strict");
    assert_eq!(lab.column("arrival"), "2");
}

#[test]
fn a_stated_direction_is_another_instance_with_the_same_draws() {
    let lab = Lab::with(
        "instances: [{file: m.csv, with: {terminals: random}, repeat: 6}]\nsolvers: [reachability]",
    );
    lab.write("experiments/m.csv", "sender,recipient,t\na,b,1\nc,d,2\ne,f,3\n");
    lab.exits(0, "run");
    let sources = lab.column("source");
    assert_eq!(
        [lab.column("directed"), lab.column("pairs")],
        ["true ".repeat(6).trim(), "3 3 3 3 3 3"]
    );
    lab.edit("experiments/e.yaml", "random", "random, directed: false");
    lab.exits(0, "run");
    assert_eq!([lab.column("source"), lab.column("pairs")], [&sources, "6 6 6 6 6 6"]);
}

#[test]
fn what_a_transform_prints_keeps_the_direction_that_its_headings_leave_open() {
    let lab = Lab::with(
        "instances:\n\
         - {file: n.csv, with: {directed: [false, true]}, transforms: [{command: [sed, 's/u,v/from,to/', '{instance}']}]}\n\
         solvers: [foremost]",
    );
    lab.write("experiments/n.csv", "u,v,t\ny,s,1\n");
    lab.exits(0, "run");
    assert_eq!(lab.column("arrival"), "1 inf");
}

#[test]
fn a_data_set_may_be_raw() {
    let lab = Lab::with(
        "instances: [{dataset: formula, format: raw, parse: {clauses: 'cnf 2 (\\d+)'}}]\n\
         solvers: [{command: [cat, '{instance}'], parse: {last: '(\\d+) 0'}}]",
    );
    let text = "p cnf 2 1\n1 2 0\n";
    let sha256 = tempolab_core::digest::Digest::of(text.as_bytes());
    lab.write(
        "list.yaml",
        format!(
            "version: 1\ndatasets:\n  formula:\n    {{about: A, citation: C, terms: T, kind: contacts, \
             files: [{{url: 'https://example.org/f.cnf', sha256: '{sha256}'}}]}}"
        ),
    );
    let run = "run --datasets list.yaml --data data";
    lab.exits(0, run);
    assert_eq!(lab.column("status"), "missing-data");
    lab.write("data/f.cnf", text);
    lab.exits(0, run);
    assert_eq!([lab.column("clauses"), lab.column("last")], ["1", "2"]);
}
