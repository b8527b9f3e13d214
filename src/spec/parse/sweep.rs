//! `with`, `let`, `cases`, `bind` and ranges: the values that an entry's parameters take.

use indexmap::IndexMap;
use tempolab_core::{
    catalog::{Bounds, Param},
    value::Value,
};

use super::{Content, Entry, Fields, Node, Parser, Profiles, yaml};
use crate::{
    MAX_RUNS, Term,
    source::{ByteRange, Spanned},
};

/// A value as the spec gives it, before its parameter's type is known.
#[derive(Debug, Clone)]
pub(crate) struct Given {
    pub text: String,
    /// What it is if no one declares its parameter.
    pub untyped: Value,
    pub span: ByteRange,
}

/// A parameter, and the values that it takes in turn.
#[derive(Debug, Clone)]
pub struct Axis {
    pub name: Spanned<String>,
    pub values: Vec<Given>,
}

#[derive(Debug, Default)]
pub struct Case {
    pub name: Option<String>,
    pub profiles: Profiles,
    pub axes: Vec<Axis>,
}

/// A parameter that is computed from others.
#[derive(Debug)]
pub(crate) struct Binding {
    pub name: Spanned<String>,
    pub term: Term,
}

#[derive(Debug, Default)]
pub(crate) struct Sweep {
    pub span: ByteRange,
    /// Those of `with`, and then those of `let`.
    pub axes: Vec<Axis>,
    /// The names under `let`, which are no parameter of the thing that the entry names.
    pub free: Vec<String>,
    pub by_profile: IndexMap<String, Vec<Axis>>,
    /// An entry without `cases` has one, which changes nothing.
    pub cases: Vec<Case>,
    pub bindings: Vec<Binding>,
}

impl Sweep {
    pub fn of_one_point(span: &ByteRange) -> Self {
        Self { span: span.clone(), cases: vec![Case::default()], ..Self::default() }
    }

    /// The parameters that `bind` computes.
    pub fn bound_names(&self) -> Vec<String> {
        self.bindings.iter().map(|binding| binding.name.value.clone()).collect()
    }

    /// Each name that it gives a value to, wherever it does.
    pub fn names(&self) -> impl Iterator<Item = &Spanned<String>> {
        let in_cases = self.cases.iter().flat_map(|case| &case.axes);
        let axes = self.axes.iter().chain(self.by_profile.values().flatten()).chain(in_cases);
        axes.map(|axis| &axis.name).chain(self.bindings.iter().map(|binding| &binding.name))
    }

    pub fn is_free(&self, name: &str) -> bool {
        self.free.iter().any(|free| free == name)
    }
}

impl Parser<'_> {
    /// `settings` are the keys of a profile's map that are no parameters.
    pub(super) fn sweep(&self, entry: &Fields, settings: &[&str]) -> Sweep {
        let mut sweep = Sweep {
            span: entry.span.clone(),
            axes: self.axes(entry.entries("with"), &[]),
            ..Sweep::default()
        };
        for axis in self.axes(entry.entries("let"), &[]) {
            let Spanned { value: name, span } = &axis.name;
            if sweep.axes.iter().any(|other| other.name.value == *name) {
                self.source.report(span.clone(), format!("`{name}` is under `with` too"));
            }
            self.check_plain_name(&axis.name);
            sweep.free.push(name.clone());
            sweep.axes.push(axis);
        }
        for (profile, node) in self.overlays(entry) {
            sweep.by_profile.insert(profile, self.axes(self.source.entries(node), settings));
        }
        sweep.cases.extend(entry.items("cases").iter().map(|node| self.case(node)));
        if sweep.cases.is_empty() {
            sweep.cases.push(Case::default());
        }
        for binding in entry.entries("bind") {
            if let Some(term) = self.row_term(binding.value) {
                sweep.bindings.push(Binding { name: binding.name(), term });
            }
        }
        sweep
    }

    fn case(&self, node: &Node) -> Case {
        let mut case = Case::default();
        for entry in self.source.entries(node) {
            match entry.key {
                "name" => case.name = self.source.string(entry.value).map(str::to_owned),
                "profile" => case.profiles = self.profiles(Some(entry.value)),
                _ => case.axes.push(self.axis(entry)),
            }
        }
        case
    }

    fn axes(&self, entries: Vec<Entry>, skipped: &[&str]) -> Vec<Axis> {
        let entries = entries.into_iter().filter(|entry| !skipped.contains(&entry.key));
        entries.map(|entry| self.axis(entry)).collect()
    }

    /// The values of one parameter: a scalar, a range, or a list of either.
    pub(super) fn axis(&self, entry: Entry) -> Axis {
        let mut values = Vec::new();
        for node in entry.value.items() {
            match &node.content {
                Content::Scalar { text, is_quoted } => {
                    values.push(Given::new(text.clone(), *is_quoted, &node.span));
                }
                Content::Map(_) => {
                    let range = self.range(node).unwrap_or_default();
                    values
                        .extend(range.into_iter().map(|text| Given::new(text, false, &node.span)));
                }
                _ => self.source.report(node.span.clone(), "expected a value or a range here"),
            }
            if values.len() > MAX_RUNS {
                self.source.too_many_runs(entry.key_span);
                values.clear();
                break;
            }
        }
        if entry.value.items().is_empty() {
            self.source.report(entry.key_span.clone(), format!("`{}` has no value", entry.key));
        }
        keep_spellings_apart(&mut values);
        for given in values.iter_mut().filter(|it| self.versions.has(entry.key, &it.untyped)) {
            given.untyped = given.text.as_str().into();
        }
        Axis { name: entry.name(), values }
    }

    fn range(&self, node: &Node) -> Option<Vec<String>> {
        const RULES: &[&str] = &["step", "times", "count"];
        let fields = self.source.fields(node, &["from", "to", "step", "times", "count"])?;
        let from = self.number(&fields, "from", Bounds::FINITE);
        let (from, to) = from.zip(self.number(&fields, "to", Bounds::FINITE))?;
        let has_rule = RULES.iter().any(|key| fields.get(key).is_some());
        let growth = match if has_rule { fields.one_of(RULES)?.key } else { "" } {
            "step" => Growth::Step(self.number(&fields, "step", Bounds::FINITE)?),
            "times" => Growth::Times(self.number(&fields, "times", Bounds::above(0.0))?),
            "count" => match fields.count("count", MAX_RUNS)? {
                1 => return Some(vec![Growth::Step(0.0).nth(from, 0)]),
                count => Growth::Step((to - from) / (count - 1) as f64),
            },
            _ => Growth::Step(1.0),
        };
        let steps = match growth {
            _ if from == to => 0.0,
            Growth::Step(step) => (to - from) / step,
            Growth::Times(factor) => (to / from).ln() / factor.ln(),
        };
        if !(steps >= 0.0 && steps.is_finite()) {
            let message = format!("this range never gets from {from} to {to}");
            return self.source.fail(node.span.clone(), message);
        }
        if steps >= MAX_RUNS as f64 {
            self.source.too_many_runs(&node.span);
            return None;
        }
        Some((0..=(steps + 1e-9) as i32).map(|n| growth.nth(from, n)).collect())
    }

    fn number(&self, fields: &Fields, key: &'static str, bounds: Bounds) -> Option<f64> {
        self.source.typed(fields.required(key)?, &Param::new::<f64>(key, "").within(bounds))
    }
}

#[derive(Clone, Copy)]
enum Growth {
    Step(f64),
    Times(f64),
}

impl Growth {
    /// Dropping the last digits makes the third of 0.1, 0.2, … the very number 0.3.
    fn nth(self, from: f64, n: i32) -> String {
        let exact = match self {
            Self::Step(step) => from + f64::from(n) * step,
            Self::Times(factor) => from * libm::pow(factor, n.into()),
        };
        let rounded = match self {
            Self::Step(step) if exact.abs() < step.abs() * 1e-9 => 0.0,
            _ if exact.fract() == 0.0 => exact,
            _ => format!("{exact:.13e}").parse().unwrap_or(exact),
        };
        Value::Real(rounded).to_string()
    }
}

impl Given {
    pub fn new(text: String, is_quoted: bool, span: &ByteRange) -> Self {
        let untyped = match Value::infer(&text) {
            infinity if text == "inf" || text == "-inf" => infinity,
            _ if is_quoted => text.as_str().into(),
            // A float has no room for 12e45678, which may be a commit.
            Value::Real(real) if real.is_infinite() => text.as_str().into(),
            Value::Text(_)
                if text.contains('.')
                    && let Some(infinity) = yaml::number(&text).filter(is_infinite) =>
            {
                infinity
            }
            value => value,
        };
        Self { text, untyped, span: span.clone() }
    }
}

fn is_infinite(value: &Value) -> bool {
    value.number().is_some_and(f64::is_infinite)
}

/// Makes text of the numbers that one sweep spells in two ways, even if they are 1 and 1.0.
fn keep_spellings_apart(values: &mut [Given]) {
    let mut spellings: IndexMap<String, Vec<usize>> = IndexMap::new();
    for (at, given) in values.iter().enumerate() {
        spellings.entry(given.untyped.to_string()).or_default().push(at);
    }
    for alike in spellings.values() {
        if alike.iter().any(|&at| values[at].text != values[alike[0]].text) {
            for &at in alike {
                values[at].untyped = values[at].text.as_str().into();
            }
        }
    }
}
