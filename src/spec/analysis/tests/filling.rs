//! What some of the rows settle stays so, however the rest are filled in.

use std::sync::Arc;

use proptest::prelude::*;
use tempolab_core::value::Value;
use tempolab_testing::{cases, catalog};

use crate::{
    Experiment,
    analysis::{Verdict, judge},
    results::{Doubt, Outcome, Sheet, Status},
    testing::try_load,
};

/// The rows are those of `a` and then those of `b`, each with n from 1 to 3.
const ROWS: usize = 6;
/// What a missing x is filled in with, beyond and between all that the claims and the rows have.
const FILLINGS: [f64; 8] = [-1e3, 0.0, 1.0, 1.5, 2.0, 3.0, 4.0, 1e3];

fn one_of(texts: &'static [&'static str]) -> impl Strategy<Value = &'static str> {
    prop::sample::select(texts)
}

fn of_row() -> impl Strategy<Value = &'static str> {
    one_of(&[
        "x",
        "x",
        "x",
        "-x",
        "x * n",
        "x - b.x",
        "twice",
        "abs(x - 2)",
        "x > 1",
        "max(x, 2)",
        "at(x, n == 1)",
        "if(x > 1, n, 0)",
    ])
}

fn number() -> impl Strategy<Value = String> {
    let function = one_of(&["max", "min", "sum", "mean", "median", "any", "all", "stddev"]);
    prop_oneof![
        6 => (function, of_row()).prop_map(|(function, x)| format!("{function}({x})")),
        2 => of_row().prop_map(|x| format!("({x})")),
        2 => one_of(&["count()", "solved()", "n", "quantile(x, 0.25)", "slope(x, n)", "max(x) / 2", "max(x) - min(x)"]).prop_map(str::to_owned),
    ]
}

fn condition() -> impl Strategy<Value = String> {
    let right = prop_oneof![4 => (0..5_i32).prop_map(|it| it.to_string()), 1 => number()];
    let comparison = (number(), one_of(&["<", "<=", "==", "!=", ">=", ">"]), right);
    comparison.prop_map(|(a, operator, b)| format!("{a} {operator} {b}")).prop_recursive(
        2,
        4,
        2,
        |inner| {
            (inner.clone(), one_of(&["and", "or", "and not"]), inner)
                .prop_map(|(a, word, b)| format!("({a}) {word} ({b})"))
        },
    )
}

fn statement() -> impl Strategy<Value = String> {
    prop_oneof![
        4 => condition().prop_map(|it| format!("check: '{it}'")),
        1 => (number(), 0..4).prop_map(|(term, value)| format!("published: {{'{term}': {value}}}")),
        1 => (condition(), condition()).prop_map(|(a, b)| format!("check: '{a}', erratum: '{b}'")),
    ]
}

fn experiment(statement: &str, number: &str, filter: &str, by: &str) -> Experiment {
    let spec = format!(
        "title: T\nsolvers: [&a {{label: a, command: [sh], with: {{n: [1, 2, 3]}}, metrics: [x]}}, {{<<: *a, label: b}}]\n\
         derive: {{twice: 2 * x}}\nclaims: [{{says: S, {statement}, {filter} by: [{by}]}}]\nmacros: {{M: {{{filter} value: '{number}'}}}}"
    );
    try_load(catalog(), &spec, &[], None).unwrap_or_else(|error| panic!("{error}"))
}

fn answer(x: f64) -> Outcome {
    Outcome { metrics: [("x".to_owned(), x.into())].into_iter().collect(), ..Outcome::ok() }
}

/// A row that lacks its x in one of these ways.
fn lacking(way: usize) -> Option<Outcome> {
    let outdated = Outcome { doubt: Some(Doubt::OutOfDate(String::new())), ..answer(2.0) };
    let ways = [
        Outcome::ok(),
        answer(f64::NAN),
        outdated,
        Outcome::new(Status::MissingData, None),
        Outcome::new(Status::Timeout, None),
    ];
    ways.get(way).cloned()
}

fn conclusions(experiment: &Experiment, rows: &[Option<Outcome>]) -> (Verdict, Option<f64>) {
    let sheet = Sheet::new(experiment, rows.iter().map(|row| row.clone().map(Arc::new)).collect());
    let judged = judge(&sheet);
    (judged.claims[0].verdict, judged.macros[0].as_ref().ok().and_then(Value::number))
}

proptest! {
    #![proptest_config(cases(1500))]

    #[test]
    fn a_settled_verdict_or_macro_stays_under_every_filling(
        statement in statement(),
        number in number(),
        filter in one_of(&["", "", "solver: a,", "where: n < 3,", "where: x > 1,", "where: b.x < 3,", "where: status == 'ok',"]),
        by in one_of(&["", "", "solver", "n", "x > 1"]),
        xs in prop::collection::vec(0..4_i32, ROWS),
        holes in [(0..ROWS, 0..6_usize), (0..ROWS, 0..6_usize)],
    ) {
        let experiment = experiment(&statement, &number, filter, by);
        // To `solved()` and `status`, a timeout is a result and not a hole.
        let counts_timeouts = statement.contains("solved") || number.contains("solved") || filter.contains("status");
        let mut rows: Vec<_> = xs.iter().map(|&x| Some(answer(x.into()))).collect();
        for (at, way) in holes {
            rows[at] = lacking(way).filter(|it| !counts_timeouts || it.status != Status::Timeout);
        }
        let (verdict, value) = conclusions(&experiment, &rows);
        let is_settled = matches!(verdict, Verdict::Holds | Verdict::Fails | Verdict::Erratum);
        for (one, other) in FILLINGS.iter().flat_map(|&one| FILLINGS.map(|other| (one, other))) {
            (rows[holes[0].0], rows[holes[1].0]) = (Some(answer(one)), Some(answer(other)));
            let filled = conclusions(&experiment, &rows);
            prop_assert!(!is_settled || filled.0 == verdict, "{verdict}, and {} with {one} and {other}", filled.0);
            prop_assert!(value.is_none() || filled.1 == value, "{value:?}, and {:?} with {one} and {other}", filled.1);
        }
    }
}
