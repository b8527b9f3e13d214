//! Spoils each part of each built-in solver's optimal answers. What is left must not be `optimal`.

use std::collections::BTreeSet;

use serde_json::{Value as Json, json};
use tempolab_core::{
    Value,
    catalog::{Answer, Checked, Instance, Metric, Needs, Solver, Witness},
    graph::{Step, Vertex},
};
use tempolab_testing::{catalog, generate, grade, read, solve};

/// Instances, each a generator's line or a file, with the solvers to run on them.
#[rustfmt::skip]
const CASES: &[(&[&str], &[&str])] = &[
    (
        &["random vertices=7 edges=11 contacts=20 lifetime=6", APART],
        &[
            "foremost", "foremost strict=false", "journey criterion=fastest", "journey criterion=latest",
            "reachability", "closeness", "betweenness", "degree",
            "restless delta=1", "restless delta=2 all_targets=true", "restless-feedback-edge delta=2",
            "restless-representative delta=2 max_length=4", "restless-search delta=1",
            "restless-sieve delta=2", "restless-timed-feedback delta=2", "restless-walk delta=1",
            "restless-walk delta=1 explicit=true",
            "timed-feedback-set", "timed-feedback-set feedback_set=approximate",
            "arrival-fitted day=1 starts=2", "policy-fitted day=1",
        ],
    ),
    (
        &["modulus-random vertices=6 parallel=2", APART],
        &[
            "modulus", "modulus p=1", "modulus p=inf", "modulus family=static p=3", "modulus-paper phi=1+t",
            "distance-pareto audit=true", "distance-pareto phi=1+t penalty=edge-product",
            "distance-expansion phi=t/1000 penalty=edge-sum",
        ],
    ),
    (
        &["series-parallel edges=7 p=0.3", "path edges=3 p=0.001", "path edges=12 p=1", "path edges=2 p=0"],
        &[
            "arrival-exact", "arrival-path", "arrival-series-parallel", "arrival-monte-carlo samples=9",
            "policy-mdp", "policy-memoryless",
        ],
    ),
    // An undirected contact may be listed either way round.
    (&["complete vertices=5 contacts=12 lifetime=5 directed=true"], &["spanner", "spanner max_size=2"]),
    (&["grid width=2 p=0.3 memory=1", "u,v,p\ns,b,0.5\na,y,0.5\n"], &["policy-mdp", "policy-memoryless"]),
    (
        &["cycle vertices=5 k=1", "grid width=2 k=1 storms=0.2", "path edges=4 k=1 lifetime=60", OPEN_PATH],
        &[
            "explore-exact", "explore-greedy", "explore-subtrees", "explore-roundabout lemmas=true",
            "explore-roundabout k=1 audit=true", "explore-subtrees k=4",
        ],
    ),
    (
        &["grid width=3 travel_time=generic max_least_time=6 support_scale=8", super::ROADS, NO_ROAD],
        &[
            "on-time", "on-time policy=true", "on-time budget=20", "on-time-paper", "on-time-paper budget=5 policy=true",
            "risk-path", "risk-path measure=cvar beta=0.1", "risk-path measure=late deadline=20",
            "risk-path measure=expected f=t*t-50", "risk-path-enumerate measure=late deadline_quantile=0.8",
            "risk-constrained-path measure=cvar beta=0.1 alpha=0.5", "risk-constrained-path limit=1",
            "risk-constrained-path-enumerate measure=var beta=0.2 limit=60",
        ],
    ),
];
const APART: &str = "u,v,t\ns,a,2\na,y,1\n";
const OPEN_PATH: &str = "u,v,t\ns,a,1\na,y,1\ns,a,2\na,y,2\ns,a,3\na,y,3\ns,a,4\na,y,4\n";
const NO_ROAD: &str = "u,v,time,probability\ns,a,1,1\ny,a,1,1\n";

/// The solvers whose problems have no certificate.
const NEVER_OPTIMAL: [&str; 2] = ["arrival-fitted", "policy-fitted"];
/// What a solver says of its own course, and may be text or negative.
const OF_METHOD: [&str; 6] = ["method", "doubtful", "least_overlap", "active", "load", "covering"];
/// No checker is asked to see a change this small.
const UNSEEN: f64 = 1e-8;

const ABSURD: [fn(f64) -> f64; 3] = [|x| -1.0 - x.abs().min(1e9), |_| -4e-8, |_| f64::NAN];
const FALSE: [fn(f64) -> f64; 6] =
    [|x| x + 1.0, |x| x - 1.0, |x| x * 1.001, |x| x * 0.999, |_| 0.0, |_| f64::INFINITY];

#[test]
fn no_spoilt_answer_is_optimal() {
    let mut optimal = BTreeSet::from(NEVER_OPTIMAL);
    let mut missed = BTreeSet::new();
    for (sources, lines) in CASES {
        for (source, instance) in sources.iter().flat_map(|source| instances(source)) {
            for line in *lines {
                let solver = catalog().solver(line.split(' ').next().unwrap()).unwrap();
                for (instance, has_target) in questions(solver, &instance) {
                    let Ok(answer) = solve(line, &instance) else { continue };
                    if grade(line, &instance, &answer) != Ok(Checked::Optimal) {
                        continue;
                    }
                    optimal.insert(solver.about.name);
                    for (fault, spoilt) in spoilt_answers(solver, &answer) {
                        if grade(line, &instance, &spoilt) == Ok(Checked::Optimal) {
                            missed.insert(format!("{line} on {source} ({has_target}): {fault}"));
                        }
                    }
                }
            }
        }
    }
    assert!(missed.is_empty(), "{missed:#?}");
    let all: BTreeSet<_> = catalog().solvers().iter().map(|solver| solver.about.name).collect();
    assert_eq!(optimal, all, "each solver needs a case in which it is optimal");
}

fn instances(source: &str) -> Vec<(String, Instance)> {
    if source.contains('\n') {
        return vec![(format!("{source:?}"), read(source, ""))];
    }
    (0..4).map(|seed| (format!("{source} at seed {seed}"), generate(source, seed))).collect()
}

/// The instance, and the same without its target if the problem allows that.
fn questions(solver: &Solver, instance: &Instance) -> Vec<(Instance, &'static str)> {
    let mut questions = vec![(instance.clone(), "with a target")];
    if solver.problem.needs == Needs::Source {
        questions.push((instance.clone().posed([instance.source(), None]), "without a target"));
    }
    questions
}

/// Each fault, in the whole answer and in what is left of it when other parts are dropped.
fn spoilt_answers(solver: &Solver, answer: &Answer) -> Vec<(String, Answer)> {
    let mut spoilt = Vec::new();
    for rest in remainders(solver, answer) {
        for &metric in solver.all_metrics().filter(|metric| !OF_METHOD.contains(&metric.name)) {
            for value in false_values(solver, answer, metric) {
                spoilt
                    .push((format!("{} = {value}", metric.name), rest.clone().with(metric, value)));
            }
        }
        for witness in false_witnesses(answer.witness()) {
            spoilt.push((format!("{witness:?}"), rest.clone().with_witness(witness)));
        }
        for (name, table) in
            answer.tables.iter().filter(|(name, _)| !OF_METHOD.contains(&&name[..]))
        {
            for (heading, column) in table.columns.iter().filter(|(heading, _)| *heading != "x") {
                let values: Vec<f64> =
                    column.cells().map(|it| it.unwrap().number().unwrap()).collect();
                for values in false_lists(&values) {
                    let fault = format!("{heading} of {name} = {values:?}");
                    let kept = if table.is_curve() { Some(table) } else { rest.tables.get(name) };
                    let table = kept.cloned().unwrap_or_default().with_column(heading, values);
                    spoilt.push((fault, rest.clone().with_table(name, table)));
                }
            }
        }
    }
    spoilt
}

/// The answer, and each of its problem's metrics alone or none, with and without the witness.
fn remainders(solver: &Solver, answer: &Answer) -> Vec<Answer> {
    let mut bare = vec![Answer::new()];
    for &metric in solver.problem.metrics {
        bare.extend(answer.get(metric).map(|value| Answer::new().with(metric, value.clone())));
    }
    let mut remainders = vec![answer.clone()];
    if let Some(witness) = answer.witness() {
        remainders.extend(bare.iter().map(|rest| rest.clone().with_witness(witness.clone())));
    }
    remainders.extend(bare);
    remainders
}

fn differs(spoilt: f64, value: f64) -> bool {
    spoilt.is_nan() || (spoilt - value).abs() > UNSEEN
}

/// A metric that the answer leaves out is spoilt as if it were a number that no instance here gives.
fn false_values(solver: &Solver, answer: &Answer, metric: Metric) -> Vec<Value> {
    let value = answer.get(metric).and_then(Value::number);
    let mut numbers = ABSURD.map(|spoil| spoil(value.unwrap_or(0.0))).to_vec();
    let is_effort = solver.effort.contains(&metric) || metric.volatile || metric.name == "samples";
    match value {
        _ if is_effort => {}
        Some(value) => numbers.extend(FALSE.map(|spoil| spoil(value))),
        None => numbers.push(977.0),
    }
    let optimum = answer.number(solver.problem.metrics[0]).unwrap_or(f64::NAN);
    numbers.retain(|&number| {
        let is_true_bound = match metric.name {
            "lower" => (0.0..=optimum).contains(&number),
            "upper" => number >= optimum,
            _ => false,
        };
        !is_true_bound && value.is_none_or(|value| differs(number, value))
    });
    numbers.into_iter().map(Value::from).chain(["junk".into()]).collect()
}

/// The list with its last value spoilt, and with all of them.
fn false_lists(values: &[f64]) -> Vec<Vec<f64>> {
    let mut lists = Vec::new();
    let Some((&last, before)) = values.split_last() else { return lists };
    for spoil in ABSURD.into_iter().chain(FALSE) {
        lists.push([before, &[spoil(last)]].concat());
        lists.push(values.iter().copied().map(spoil).collect());
    }
    lists.retain(|list| list.iter().zip(values).any(|(&spoilt, &value)| differs(spoilt, value)));
    lists
}

fn false_witnesses(witness: Option<&Witness>) -> Vec<Witness> {
    let [first, second] = [0, 1].map(Vertex::new);
    let no_contact = Step { from: first, to: second, time: 1 << 40 };
    let mut spoilt = vec![
        Witness::Json(json!("junk")),
        Witness::Journey(vec![no_contact]),
        Witness::Path(vec![first, first]),
    ];
    match witness {
        Some(Witness::Journey(steps)) => {
            if let Some((&last, before)) = steps.split_last() {
                let late = Step { time: no_contact.time, ..last };
                let back = Step { from: last.to, to: last.from, ..last };
                for end in [&[][..], &[late], &[back], &[last, no_contact]] {
                    spoilt.push(Witness::Journey([before, end].concat()));
                }
            }
        }
        Some(Witness::Path(vertices)) => {
            spoilt.push(Witness::Path(vertices[1..].to_vec()));
            spoilt.push(Witness::Path(vertices[..vertices.len() - 1].to_vec()));
            spoilt.push(Witness::Path(vertices.repeat(2)));
        }
        Some(Witness::Json(json)) => spoilt.extend(false_json(json).into_iter().map(Witness::Json)),
        Some(Witness::Rides(_)) | None => {}
    }
    spoilt
}

/// The JSON with one leaf spoilt, at the first or the last place of each list.
fn false_json(json: &Json) -> Vec<Json> {
    let places: Vec<String> = match json {
        Json::Array(items) if items.len() > 3 => {
            vec!["0".to_owned(), (items.len() - 1).to_string()]
        }
        Json::Array(items) => (0..items.len()).map(|place| place.to_string()).collect(),
        Json::Object(fields) => fields.keys().cloned().collect(),
        _ => return vec![json!(-7.5), json!("junk")],
    };
    let mut spoilt = Vec::new();
    for pointer in places.iter().map(|place| format!("/{place}")) {
        for part in false_json(json.pointer(&pointer).unwrap()) {
            let mut whole = json.clone();
            *whole.pointer_mut(&pointer).unwrap() = part;
            spoilt.push(whole);
        }
    }
    spoilt
}
