//! Reads a program's answer from its stored output, so that a mended pattern or a later release starts
//! no program.

mod by_pattern;
mod tables;

use std::sync::LazyLock;

use indexmap::IndexMap;
use regex::{Captures, Regex};
use serde::Deserialize;
use serde_json::value::RawValue;
pub(crate) use tables::Vertices;
use tempolab_core::{
    catalog::{Answer, Metrics, standard},
    error::{both_ends, excerpt},
    table::Tables,
    value::Value,
};
use tempolab_spec::{
    OutsideSolver, Pattern,
    results::{Doubt, Outcome, Status},
    without_colours,
};

use self::tables::{PrintedLine, PrintedTables};
use crate::store::Record;

/// The most bytes of a message or a text metric that a row has.
const MOST_TEXT: usize = 4 << 10;

/// The JSON object that a program prints.
#[derive(Default, Deserialize)]
struct Printed {
    status: Option<Status>,
    metrics: Option<IndexMap<String, Option<Value>>>,
    witness: Option<Box<RawValue>>,
    message: Option<String>,
    tables: Option<IndexMap<String, Vec<PrintedLine>>>,
    curves: Option<IndexMap<String, Vec<(Value, Value)>>>,
    per_vertex: Option<IndexMap<String, Metrics>>,
}

#[derive(Debug, thiserror::Error)]
enum Unreadable {
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    #[error("it has no metrics")]
    NoMetrics,
    #[error("a program's status is ok or unsupported, not {0}")]
    Status(Status),
    #[error("`solve_time` is no number of seconds")]
    SolveTime,
}

/// All that a program has left behind.
pub(crate) struct Left<'a> {
    pub output: &'a str,
    /// The text of each file of its `{outdir}` that has a table, by its path there.
    pub files: &'a IndexMap<&'a str, String>,
}

/// Whether a program has ended as one that has an answer does.
pub(super) fn has_answered(outcome: &Outcome, solver: &OutsideSolver) -> bool {
    let exit_code = outcome.process().and_then(|process| process.exit_code);
    !matches!(outcome.status, Status::Timeout | Status::OutOfMemory)
        && exit_code.is_some_and(|code| solver.program.accepts_exit(code))
}

/// The row of a program that has not, from the `outcome` of its process and its `output`.
pub(super) fn without_answer(
    mut outcome: Outcome,
    output: &str,
    solver: &OutsideSolver,
) -> Outcome {
    let exit_code = outcome.process().and_then(|process| process.exit_code);
    match (outcome.status, exit_code) {
        (Status::Timeout | Status::OutOfMemory, _) => {
            // It may have been ended in the middle of a line, and so of a number.
            let whole_lines = &output[..output.rfind(['\n', '\r']).unwrap_or(0)];
            outcome.details_mut().partial = matches(&solver.patterns, whole_lines);
            if outcome.status == Status::Timeout && outcome.doubt != Some(Doubt::Starved) {
                outcome.details_mut().least = least_times(&outcome, solver);
            }
            outcome
        }
        (Status::Ok, Some(code)) => {
            outcome.failed(Status::Crashed, Some(format!("it ended with exit status: {code}")))
        }
        _ => outcome,
    }
}

/// The row of one that has, from the `outcome` of its process and what its [`answer`] came to.
pub(super) fn with_answer(
    mut outcome: Outcome,
    answer: Outcome,
    solver: &OutsideSolver,
) -> Outcome {
    let Outcome { status, message, invalid, mut metrics, witness, details, doubt, .. } = answer;
    if let Some(details) = details {
        outcome.details_mut().tables = details.tables;
        outcome.details_mut().unmatched = details.unmatched;
    }
    if status == Status::Ok {
        metrics.extend(measurements(&metrics, &outcome, solver));
    }
    Outcome {
        status,
        message,
        invalid,
        metrics,
        witness,
        doubt: outcome.doubt.or(doubt),
        ..outcome
    }
}

/// What a program has answered. Its tables are not in the record yet.
pub(crate) fn answer(
    left: &Left,
    solver: &OutsideSolver,
    vertices: Option<Vertices>,
) -> (Record, Tables) {
    let (mut record, printed) = match values(left.output, solver) {
        Ok(read) => read,
        Err(cause) => {
            let last_line = excerpt(left.output.trim().lines().last().unwrap_or_default());
            let expected = r#"{"metrics": {...}}"#;
            let hint = if last_line.starts_with(['{', '}']) {
                ""
            } else {
                "; for plain output, give `parse`"
            };
            let message = format!("its output `{last_line}` is not {expected}: {cause}{hint}");
            return (Record::crashed(message), Tables::new());
        }
    };
    if !record.is_ok() {
        return (record, Tables::new());
    }
    match tables::read(printed, left, &solver.tables, vertices) {
        Ok(tables) => {
            let unread = solver
                .tables
                .iter()
                .filter(|it| it.pattern.is_some() && !tables.contains_key(&it.name));
            record.details.unmatched.extend(unread.map(|source| source.name.clone()));
            (record, tables)
        }
        // Another start would mend nothing: it may well be the pattern that is wrong.
        Err(cause) => (Record::invalid(cause), Tables::new()),
    }
}

fn values(output: &str, solver: &OutsideSolver) -> Result<(Record, PrintedTables), Unreadable> {
    let printed = json_of(&without_colours(output), solver.needs_json)?;
    let Printed { status, metrics, witness, message, tables, curves, per_vertex } = printed;
    let mut record =
        Record::new(status.unwrap_or(Status::Ok), message.map(|it| both_ends(&it, MOST_TEXT)));
    let has_tables = tables.is_some() || curves.is_some() || per_vertex.is_some();
    match record.status {
        Status::Ok if solver.needs_json && metrics.is_none() && !has_tables => {
            return Err(Unreadable::NoMetrics);
        }
        Status::Ok => {}
        Status::Unsupported => return Ok((record, PrintedTables::default())),
        other => return Err(Unreadable::Status(other)),
    }
    let reported = metrics.into_iter().flatten().filter_map(|(name, value)| Some((name, value?)));
    record.metrics.extend(reported.map(|(name, value)| (apart_from_ours(name), shortened(value))));
    record.metrics.extend(matches(&solver.patterns, output));
    let is_time =
        |value: &Value| value.number().is_some_and(|it| (0.0..f64::INFINITY).contains(&it));
    if !record.metrics.get(standard::SOLVE_TIME.name).is_none_or(is_time) {
        return Err(Unreadable::SolveTime);
    }
    let unmatched = solver.patterns.iter().filter(|it| it.last_line(output).is_none());
    record.details.unmatched = unmatched.map(|pattern| pattern.name.clone()).collect();
    record.witness = witness.filter(|witness| witness.get() != "null");
    let printed = PrintedTables {
        lines: tables.unwrap_or_default(),
        curves: curves.unwrap_or_default(),
        per_vertex: per_vertex.unwrap_or_default(),
    };
    Ok((record, printed))
}

fn json_of(output: &str, is_needed: bool) -> serde_json::Result<Printed> {
    match answer_start(output) {
        Some(start) if is_needed || is_meant_as_answer(&output[start..]) => parse(&output[start..]),
        None if is_needed => parse(output),
        _ => Ok(Printed::default()),
    }
}

/// Whether `output` ends in the JSON object that it must, or may.
pub(super) fn is_readable(output: &str, needs_json: bool) -> bool {
    json_of(&without_colours(output.trim_start_matches('\u{feff}')), needs_json).is_ok()
}

/// Whether a metric is one of those that come from the clock or the system, and not from the answer.
pub(super) fn is_measured(name: &str) -> bool {
    let mut all = standard::ALL.iter().chain(standard::OF_PROGRAMS);
    all.any(|metric| metric.volatile && metric.name == name)
}

/// The name under which a program's metric is kept. What tempolab measures itself has its own.
fn apart_from_ours(name: String) -> String {
    let mut ours = standard::OF_TRIALS.iter();
    let is_ours = ours.any(|metric| metric.name == name)
        || (is_measured(&name) && name != standard::SOLVE_TIME.name);
    if is_ours { format!("metric.{name}") } else { name }
}

fn measurements(reported: &Metrics, outcome: &Outcome, solver: &OutsideSolver) -> Metrics {
    let process = outcome.process().expect("it has an exit code");
    let own = reported.get(standard::SOLVE_TIME.name).and_then(Value::number);
    let measured = Answer::new()
        .with(standard::CPU_TIME, own.unwrap_or(process.cpu_time))
        .with(standard::WALL_TIME, own.unwrap_or(outcome.used.time))
        .with(standard::PEAK_MEMORY, outcome.used.memory)
        .with_some(standard::PROCESS_CPU_TIME, own.map(|_| process.cpu_time))
        .with_some(standard::PROCESS_WALL_TIME, own.map(|_| outcome.used.time))
        .with_some(standard::EXIT_CODE, solver.program.exit_codes.as_ref().and(process.exit_code));
    measured.metrics
}

/// What the times of a program that timed out are known to exceed.
fn least_times(outcome: &Outcome, solver: &OutsideSolver) -> Metrics {
    let cpu_time = outcome.process().map_or(0.0, |process| process.cpu_time);
    let mut times = Answer::new()
        .with(standard::PROCESS_WALL_TIME, outcome.limits.time)
        .with(standard::PROCESS_CPU_TIME, cpu_time);
    if solver.patterns.iter().all(|pattern| pattern.name != standard::SOLVE_TIME.name) {
        times =
            times.with(standard::WALL_TIME, outcome.limits.time).with(standard::CPU_TIME, cpu_time);
    }
    times.metrics
}

fn matches(patterns: &[Pattern], output: &str) -> Metrics {
    let values =
        patterns.iter().filter_map(|it| Some((it.name.clone(), shortened(it.value_in(output)?))));
    values.collect()
}

fn shortened(value: Value) -> Value {
    match value {
        Value::Text(text) if text.len() > MOST_TEXT => both_ends(&text, MOST_TEXT).into(),
        value => value,
    }
}

/// Where the JSON object at the end of `output` starts, if it ends in one. Other lines may come first.
pub(super) fn answer_start(output: &str) -> Option<usize> {
    let text = output.trim_end();
    if !text.ends_with('}') {
        return None;
    }
    // Unless it is indented, an object's own lines may start with a brace too.
    let last_line = text.rfind('\n').map_or(0, |end| end + 1);
    let candidates = [Some(0), text.rfind("\n{").map(|end| end + 1), Some(last_line)];
    let mut starts =
        candidates.into_iter().flatten().filter(|&at| text[at..].trim_start().starts_with('{'));
    let is_one_value =
        |&at: &usize| serde_json::from_str::<&RawValue>(&plain_json(&text[at..])).is_ok();
    starts.clone().find(is_one_value).or_else(|| starts.next_back())
}

/// Plain output may end in an object that is none of tempolab's business.
fn is_meant_as_answer(json: &str) -> bool {
    ["\"metrics\"", "\"tables\"", "\"per_vertex\"", "\"curves\"", "\"witness\"", "\"unsupported\""]
        .iter()
        .any(|key| json.contains(key))
}

fn parse(json: &str) -> serde_json::Result<Printed> {
    serde_json::from_str(&plain_json(json))
}

/// JSON with strings in place of what its parser would refuse or round: Python's words for what is not
/// finite, and whole numbers past 64 bits.
pub(super) fn plain_json(json: &str) -> std::borrow::Cow<'_, str> {
    static TOKENS: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#""(?:[^"\\]|\\.)*"|-?Infinity|NaN|-?[0-9][-+.eE0-9]*"#).expect("it is valid")
    });
    let is_long = |number: &str| number.len() >= 19;
    let mut numbers = json.split(|c: char| !c.is_ascii_digit());
    if !json.contains("Infinity") && !json.contains("NaN") && !numbers.any(is_long) {
        return json.into();
    }
    TOKENS.replace_all(json, |token: &Captures| match &token[0] {
        "Infinity" => r#""inf""#.to_owned(),
        "-Infinity" => r#""-inf""#.to_owned(),
        "NaN" => r#""nan""#.to_owned(),
        whole if is_long(whole) && matches!(Value::infer(whole), Value::Big(_)) => {
            format!(r#""{whole}""#)
        }
        other => other.to_owned(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_is_found_after_other_lines_however_it_is_indented() {
        for answer in ["{\"a\": 1}", "{\n  \"a\": {\n    \"b\": NaN\n  }\n}", "  {\"a\": 1}"] {
            for before in ["", "log\n", "{\"step\": 1}\n{ not json\n"] {
                assert_eq!(
                    answer_start(&format!("{before}{answer}\n")),
                    Some(before.len()),
                    "{before}{answer}"
                );
            }
        }
        assert_eq!(answer_start("{\"a\": 1}\ndone"), None);
    }

    #[test]
    fn a_long_whole_number_keeps_its_digits() {
        let json = r#"{"metrics": {"a": -100000000000000000001, "b": 0.10000000000000000000001, "c": 1700000000000000001}}"#;
        let values: Vec<_> =
            parse(json).unwrap().metrics.unwrap().into_values().flatten().collect();
        assert_eq!(
            values,
            ["-100000000000000000001", "0.1", "1700000000000000001"].map(Value::infer)
        );
    }

    #[test]
    fn pythons_words_are_numbers_but_not_within_a_string() {
        let json = r#"{"a": -Infinity, "b": "a \" NaN", "c": [NaN, Infinity]}"#;
        assert_eq!(plain_json(json), r#"{"a": "-inf", "b": "a \" NaN", "c": ["nan", "inf"]}"#);
    }
}
