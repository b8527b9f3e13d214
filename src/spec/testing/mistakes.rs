//! Specs with one mistake each, for the parser and for the schema.

use self::Kind::{Form, Meaning};

/// What kind of mistake a spec has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// One that shows in a single value or map, as the schema sees them.
    Form,
    /// One in an expression or a file, or between entries.
    Meaning,
}

/// A spec with these instances, one solver, and `rest`.
pub fn spec(instances: &str, rest: &str) -> String {
    let solvers = if rest.contains("solvers:") { "" } else { "solvers: [foremost]\n" };
    format!("title: T\ninstances:\n  - {instances}\n{solvers}{rest}")
}

/// Each spec, with a part of the message that it gets.
pub fn mistakes() -> impl Iterator<Item = (String, &'static str, Kind)> {
    let grid = "{generator: grid, with: {width: 3, contacts: 5}}";
    let of_instances =
        IN_INSTANCES.iter().map(|&(kind, text, message)| (spec(text, ""), message, kind));
    of_instances.chain(
        ELSEWHERE.iter().map(move |&(kind, text, message)| (spec(grid, text), message, kind)),
    )
}

#[rustfmt::skip]
const IN_INSTANCES: &[(Kind, &str, &str)] = &[
    (Form, "{generator: gird}", "did you mean `grid`?"),
    (Form, "{generator: grid, with: {widht: 3, contacts: 1}}", "did you mean `width`?"),
    (Form, "{generator: grid, with: {width: 2.5, contacts: 1}}", "expected a whole number"),
    (Form, "{generator: grid, with: {width: 1, contacts: 1}}", "expected a whole number in [2, 10000]"),
    (Form, "{generator: grid, with: {width: [], contacts: 1}}", "`width` has no value"),
    (Form, "{generator: grid, with: {width: null, contacts: 1}}", "`width` has no value"),
    (Form, "{generator: grid, with: {width: 3, contacts: 1}, repeat: 0}", "`repeat` cannot be `0`"),
    (Form, "{generator: grid, with: {width: 3, contacts: 1}, transforms: [shufle]}", "unknown transform"),
    (Form, "{generator: grid, file: ward.csv}", "exactly one of"),
    (Form, "{name: nothing}", "exactly one of"),
    (Meaning, "{generator: grid, with: {width: 3}}", "`grid` needs an edge model"),
    (Meaning, "{generator: grid, with: {contacts: 3}}", "`width` is missing"),
    (Meaning, "{generator: grid, with: {width: 3, travel_time: gamma}}", "it takes contacts, but the instance has travel times"),
    (Meaning, "{generator: grid, with: {width: {from: 5, to: 2}, contacts: 1}}", "never gets from 5 to 2"),
    (Meaning, "{file: ward.csv}", "needs a source"),
    (Meaning, "{file: 'none*.csv'}", "no file matches"),
    (Meaning, "{dataset: hospitl}", "did you mean `hospital`?"),
];

#[rustfmt::skip]
const ELSEWHERE: &[(Kind, &str, &str)] = &[
    (Form, "about: [unclosed", "check the indentation"),
    (Form, "limits:\n\ttime: 1s", "indent with spaces"),
    (Form, "titel: again", "did you mean `title`?"),
    (Form, "derive: {a: {over: vertices}}", "`value` is missing"),
    (Form, "analyse: {parse: {a: b}}", "`command` is missing"),
    (Form, "solvers: [{command: [cat, '{instance}'], input: {row: '{u}', ids: 2}}]", "names"),
    (Form, "solvers: [formost]", "did you mean `foremost`?"),
    (Form, "solvers: [{solver: foremost, wiht: {strict: false}}]", "did you mean `with`?"),
    (Form, "solvers: [{solver: foremost, '<<': {label: x}}]", "unknown key `<<`"),
    (Form, "solvers: [{solver: foremost, with: {strict: maybe}}]", "expected true or false"),
    (Form, "solvers: [{solver: journey, with: {max_wait: null}}]", "`max_wait` has no value"),
    (Form, "solvers: [{command: [sh], with: {x: ~}}]", "`x` has no value"),
    (Form, "solvers: [{command: [sh, {instance}]}]", "put quotes around"),
    (Form, "solvers: [{command: [ls, ~]}]", "put quotes around the text `null` or `~`"),
    (Form, "limits: {time: soon}", "`soon` is no time limit"),
    (Form, "limits: {memory: 4}", "`4` is no memory limit"),
    (Form, "limits: {tmie: 4s}", "did you mean `time`?"),
    (Form, "trials: 0", "`trials` cannot be `0`"),
    (Form, "claims: [{says: S}]", "exactly one of `check`, `published`"),
    (Form, "claims: [{says: S, check: arrival > 0, advisory: perhaps}]", "expected true or false"),
    (Form, "claims: [{says: S, published: {arrival: 1}, tolerance: much}]", "write one like 0.01 or 5%"),
    (Form, "report: [{plot: line, x: width}]", "`y` is missing"),
    (Form, "report: [{plot: cdf, x: width, bins: 3}]", "`bins` does not apply"),
    (Meaning, "solvers: [foremost, foremost]", "two solvers are labelled `foremost`"),
    (Meaning, "solvers: [{solver: foremost, where: reached > 1}]", "`reached` is a metric"),
    (Meaning, "solvers: [{command: python3 mine.py}]", "no shell reads a command"),
    (Meaning, "solvers: [{command: [sh, '{instanc}']}]", "did you mean `instance`?"),
    (Meaning, "solvers: [{command: [sh, '{max-wait}'], with: {max-wait: 1}}]", "{max-wait} is no placeholder"),
    (Meaning, "solvers: [{command: [sh, '{instance.width}']}]", "{instance.width} is no placeholder"),
    (Meaning, "solvers: [{command: [sh, '{ width }', '{width:03d}']}]", "{width:03d} is no placeholder"),
    (Meaning, "solvers: [{command: [sh], build: [make, 'N={width}']}]", "{width} has a value only in arguments"),
    (Meaning, "solvers: [{command: [sh], parse: {checked: '(.*)'}}]", "runs already have `checked`"),
    (Meaning, "finding: Up to {{Largest}}.", "there is no macro `Largest`"),
    (Meaning, "macros: {Delta: max(reached)}", "LaTeX has `\\Delta` already"),
    (Meaning, "macros: {time: max(reached)}", "such as `OurTime`"),
    (Meaning, "macros: {endtime: max(reached)}", "or reserves it"),
    (Meaning, "report: [{plot: line, x: width, y: reached, log: z}]", "only a heat map has `z`"),
    (Form, "report: [{plot: line, x: width, y: reached, reverse: y}]", "`reverse` does not apply"),
    (Meaning, "macros: {Most: max(reached)}\nfinding: Up to {{ Most }}.", "did you mean `Most`?"),
    (Meaning, "macros: {Most: max(reached)}\nclaims: [{says: 'It is {{Most}}.', check: reached > 0}]", "a macro stands only in"),
    (Meaning, "metrics: [max(arrival, 1)]", "a comma ends a value"),
    (Meaning, "derive: {arrival: 1}", "runs already have `arrival`"),
    (Meaning, "derive: {a: b, b: 1}", "unknown metric or parameter `b`"),
    (Meaning, "derive: {a: mean(arrival)}", "cannot aggregate"),
    (Meaning, "claims: [{says: S, check: arrival - 1}]", "a number, not a condition"),
    (Meaning, "claims: [{says: S, check: arrival > 1, tolerance: 1}]", "`tolerance` does not apply"),
    (Meaning, "claims: [{says: S, published: {gird: {arrival: 1}}}]", "unknown instance name `gird`"),
    (Meaning, "claims: [{says: S, published: {arrival: 1.8K}}]", "`1.8K` is no plain number"),
    (Meaning, "claims: [{says: S, published: {arrival: '1,800'}}]", "`1,800` is no plain number"),
    (Meaning, "claims: [{says: S, published: [{arrival: 1}, {arrival: 2}]}]", "`arrival` is both 1 and 2 for the same runs"),
    (Meaning, "claims: [{says: S, published: [[width, arrival], [3, 1], [~, 2]]}]", "a line has no `width`"),
    (Meaning, "claims: [{says: S, published: absent.csv}]", "absent.csv"),
    (Meaning, "report: [{plot: curve, of: sprad}]", "did you mean `spread`?"),
    (Meaning, "solvers: [{command: [sh], cases: [{v: 3.1}, {v: 3.10}]}]\nclaims: [{says: S, check: v == 3.10}]", "several spellings"),
    (Meaning, "solvers: [{solver: foremost, label: a, with: {strict: [true, false]}}, {command: [sh]}]\nderive: {d: a.arrival}", "`a.arrival` is ambiguous"),
    (Meaning, "solvers: [foremost, {command: [sh], metrics: [z]}]\nclaims: [{says: S, solver: foremost, check: z > 1}]", "only another solver has `z`"),
];
