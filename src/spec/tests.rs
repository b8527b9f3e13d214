use proptest::prelude::*;
use tempolab_testing::{cases, catalog};

use super::*;
use crate::testing::{spec, try_load};

const WARD: (&str, &str) = ("ward.csv", "u,v,t\nno,007,1\n007,1.10,2\n");

/// The values that an expression has on the planned runs.
#[track_caller]
fn planned(text: &str, profile: Option<&str>, expression: &str) -> String {
    let experiment = try_load(catalog(), text, &[WARD, ("ward2.csv", WARD.1)], profile)
        .unwrap_or_else(|error| panic!("{error}"));
    let value = |index| {
        Term::of(expression)
            .expr
            .eval(&experiment.planned(index))
            .map_or("-".to_owned(), |it| it.to_string())
    };
    (0..experiment.runs.len()).map(value).collect::<Vec<_>>().join(" ")
}

#[test]
fn sweeps() {
    let grid =
        |with: &str| spec(&format!("{{generator: grid, with: {{contacts: 1, {with}}}}}"), "");
    assert_eq!(
        planned(&grid("width: [2, 3], height: [5, 7]"), None, "width * height"),
        "10 14 15 21"
    );
    assert_eq!(planned(&grid("width: {from: 4, to: 40, times: 2}"), None, "width"), "4 8 16 32");
    assert_eq!(
        planned(&grid("width: [{from: 2, to: 4}, 1e1, {from: 9, to: 5, step: -2}]"), None, "width"),
        "2 3 4 10 9 7 5"
    );
    let degrees = |range: &str| {
        spec(
            &format!("{{generator: random, with: {{vertices: 9, contacts: 1, degree: {range}}}}}"),
            "",
        )
    };
    assert_eq!(
        planned(&degrees("{from: 0.1, to: 0.4, step: 0.1}"), None, "degree"),
        "0.1 0.2 0.3 0.4"
    );
    assert_eq!(planned(&degrees("{from: 1, to: 2, count: 3}"), None, "degree"), "1 1.5 2");
}

#[test]
fn cases_bindings_conditions_and_profiles() {
    let text = spec(
        "generator: grid\n    with: {width: [2, 3]}\n    bind: {contacts: 10 * width}\n    where: contacts != 40\n    \
         full: {width: [4, 5], repeat: 2}\n    \
         cases: [{name: a}, {name: b, width: 9}, {name: c, width: 7, profile: full}]",
        "solvers: [{solver: foremost, bind: {strict: width > 2}}, {solver: foremost, label: x, where: name == 'b'}]",
    );
    assert_eq!(planned(&text, None, "contacts"), "20 30 90 90");
    assert_eq!(planned(&text, None, "name"), "a a b b");
    assert_eq!(planned(&text, None, "strict"), "false true true true");
    assert_eq!(planned(&text, Some("full"), "10 * width + repeat"), "51 52 91 91 92 92 71 72");
}

#[test]
fn a_seed_follows_the_instance_and_not_its_place() {
    let seeds = |with: &str, rest: &str| {
        planned(
            &spec(&format!("{{generator: grid, with: {{contacts: 1, {with}}}}}"), rest),
            None,
            "seed",
        )
    };
    let (three, four) = (seeds("width: 3", ""), seeds("width: 4", ""));
    assert_ne!(three, four);
    assert_eq!(seeds("width: [4, 3]", ""), format!("{four} {three}"));
    assert_eq!(seeds("width: 3.0, lifetime: 100, source: v1", ""), three);
    assert_ne!(seeds("width: 3", "seed: 2"), three);
    assert_eq!(three, "747820464", "a changed seed would change every user's instances");
}

#[test]
fn yaml_as_people_write_it() {
    let text = "\u{feff}title: T\r\nx-ward: &ward {file: ward.csv, name: first}\r\nx-more: &more {<<: *ward, repeat: 1}\r\n\
                instances:\r\n  - <<: *more\r\n    name: second\r\n    with: {source: [no, 007, 1.10]}\r\nsolvers: [foremost]\r\n";
    assert_eq!(planned(text, None, "source"), "no 007 1.10");
    assert_eq!(planned(text, None, "name"), "second second second");
    assert_eq!(
        planned(&spec("{file: 'ward*.csv', with: {source: no}}", ""), None, "name"),
        "ward ward2"
    );
}

/// The message and the place of each mistake.
#[track_caller]
fn mistakes(text: &str) -> Vec<String> {
    let report = format!(
        "error: {}",
        try_load(catalog(), text, &[WARD, ("bad.csv", "u,v,t\na,b,x\n")], None).unwrap_err()
    );
    let lines: Vec<&str> = report.lines().collect();
    let mistake = |pair: &[&str]| {
        Some(format!(
            "{} {}",
            pair[1].trim().strip_prefix("--> spec.yaml:")?,
            pair[0].strip_prefix("error: ")?
        ))
    };
    lines.windows(2).filter_map(mistake).collect()
}

#[test]
fn all_mistakes_are_reported_at_once() {
    let text = "\
title: T
titel: again
instances:
  - generator: grid
    with: {widht: 3, width: 1, contacts: 5}
    full: {lifetim: 3}
  - {file: ward.csv, with: {source: nobody}}
  - {file: bad.csv}
solvers:
  - {solver: formost}
  - {solver: foremost, with: {strict: maybe}, label: a, label: b}
claims:
  - {says: S, solver: a, check: 1 < arival}
";
    assert_eq!(
        mistakes(text),
        [
            "2:1 unknown key `titel`; did you mean `title`?",
            "5:12 unknown parameter `widht`; did you mean `width`?",
            "5:29 `width` cannot be `1`: expected a whole number in [2, 10000]",
            "6:12 unknown parameter `lifetim`; did you mean `lifetime`?",
            "7:37 ward.csv: unknown source vertex `nobody`; expected one of no, 007, 1.10",
            "8:12 bad.csv:2: `x` in column `t` is neither a number nor a date",
            "10:14 unknown solver `formost`; did you mean `foremost`?",
            "11:39 `strict` cannot be `maybe`: expected true or false",
            "11:57 the key `label` is repeated",
            "13:37 unknown metric or parameter `arival`; did you mean `arrival`?",
        ]
    );
}

#[test]
fn each_kind_of_mistake_says_what_to_do() {
    for (text, message, _) in testing::mistakes() {
        let found = mistakes(&text);
        assert!(found.iter().any(|it| it.contains(message)), "{message}: {found:?}");
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let laughs: String = (1..12)
        .map(|n| format!("x-{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9)))
        .collect();
    let sweep = "{generator: grid, with: {width: {from: 2, to: 9000}, height: {from: 2, to: 9000}, contacts: 1}}";
    for (text, message) in [
        (format!("x-0: &a0 x\n{laughs}"), "at most 200000 values"),
        (format!("title: {}", "[".repeat(100_000)), "nest at most 32 deep"),
        ("- ".repeat(100), "nest at most 32 deep"),
        ("#".repeat(2 << 20), "at most 1 MiB"),
        (spec(sweep, ""), "at most 1000000 runs"),
        (
            spec("{generator: grid, with: {width: {from: 2, to: 1e15}, contacts: 1}}", ""),
            "at most 1000000 runs",
        ),
    ] {
        assert!(try_load(catalog(), &text, &[], None).unwrap_err().contains(message), "{message}");
    }
}

#[test]
fn placeholders_leave_other_braces_alone() {
    let value = |name: &str| (name == "a").then(|| "{b}".to_owned());
    assert_eq!(
        fill(r#"{a} {{a}} ${a} {"k":{"n":{a}}} {c} {"#, value),
        r#"{b} {a} ${a} {"k":{"n":{b}}} {c} {"#
    );
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn no_edit_of_a_spec_causes_a_panic(edits in prop::collection::vec((any::<prop::sample::Index>(), 0..4_usize, "[-:,{}\\[\\]&*!|>'\"#\n é0-9a]{0,3}"), 1..4)) {
        let mut text: Vec<char> = include_str!("../../templates/starter/first.yaml").chars().collect();
        for (at, length, replacement) in edits {
            let at = at.index(text.len() - length);
            text.splice(at..at + length, replacement.chars());
        }
        // Its instance file is not there, so it never loads.
        prop_assert!(try_load(catalog(), &String::from_iter(text), &[], None).unwrap_err().contains("spec.yaml"));
    }
}
