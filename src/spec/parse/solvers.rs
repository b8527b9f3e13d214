//! The entries of `solvers`.

use std::path::Path;

use super::{
    Axis, Command, Fields, Given, Node, Parser, Profiles, Resources, Sweep, command, field,
};
use crate::{
    ANALYSE, Input, MAX_RUNS, Pattern, SEED_NUMBER, TableSource, Term,
    source::{ByteRange, Spanned},
};

const COMMON_KEYS: &[&str] = &[
    "solver", "command", "label", "with", "cases", "bind", "where", "threads", "limits", "trials",
    "profile", "check", "seeds",
];
const PROGRAM_KEYS: &[&str] = &["problem", "metrics", "parse", "tables", "input", "revision"];
const ANALYSIS_KEYS: &[&str] = &["command", "metrics", "parse", "tables", "limits"];

/// The parameter, and the column, that `revision` makes.
pub const REVISION: &str = "revision";

pub fn keys() -> Vec<&'static str> {
    [COMMON_KEYS, PROGRAM_KEYS, command::KEYS].concat()
}

pub(crate) fn analysis_keys() -> Vec<&'static str> {
    [ANALYSIS_KEYS, command::KEYS].concat()
}

#[derive(Debug)]
pub(crate) struct SolverSyntax {
    pub span: ByteRange,
    pub method: MethodSyntax,
    pub check: Option<Command>,
    pub sweep: Sweep,
    pub profiles: Profiles,
    pub filter: Option<Term>,
    pub resources: Resources,
}

#[derive(Debug)]
pub(crate) enum MethodSyntax {
    Solver(Spanned<String>),
    Program(Box<ProgramSyntax>),
    Nothing,
}

impl SolverSyntax {
    /// What a spec without `solvers` has.
    pub(super) fn nothing(span: &ByteRange) -> Self {
        Self {
            span: span.clone(),
            method: MethodSyntax::Nothing,
            check: None,
            sweep: Sweep::of_one_point(span),
            profiles: Profiles::default(),
            filter: None,
            resources: Resources::default(),
        }
    }

    /// Whether it runs on every instance, and needs a network there.
    pub fn takes_every_network(&self) -> bool {
        let takes_network = match &self.method {
            MethodSyntax::Solver(_) => true,
            MethodSyntax::Program(program) => program.problem.is_some() || program.input.is_some(),
            MethodSyntax::Nothing => false,
        };
        takes_network && self.filter.is_none() && self.profiles.admit(None)
    }

    /// Its program and its checker.
    pub fn commands(&self) -> impl Iterator<Item = &Command> {
        let own = if let MethodSyntax::Program(program) = &self.method {
            Some(&program.command)
        } else {
            None
        };
        own.into_iter().chain(&self.check)
    }
}

#[derive(Debug)]
pub(crate) struct ProgramSyntax {
    pub command: Command,
    pub problem: Option<Spanned<String>>,
    pub metrics: Option<Vec<String>>,
    pub patterns: Option<Vec<Spanned<Pattern>>>,
    pub tables: Vec<TableSource>,
    pub input: Option<Spanned<Input>>,
    pub has_revisions: bool,
}

/// An entry's label: the one given, or the solver's name, or the command's script or program.
pub(super) fn label(entry: &Node) -> String {
    if let Some(name) = entry.as_text() {
        return name.to_owned();
    }
    let given = field(entry, "label").or(field(entry, "solver")).and_then(Node::as_text);
    let command = field(entry, "command").map_or(&[][..], Node::items);
    let words: Vec<&str> = command.iter().filter_map(Node::as_text).collect();
    given.or(script_name(&words)).unwrap_or_default().to_owned()
}

/// The stem of a command's script, or else of its program.
pub(crate) fn script_name<W: AsRef<str>>(words: &[W]) -> Option<&str> {
    let second = words.get(1).map(W::as_ref);
    let script = second.filter(|word| word.contains('.') && !word.contains(['{', ' ']));
    Path::new(script.unwrap_or(words.first()?.as_ref())).file_stem()?.to_str()
}

impl Parser<'_> {
    /// The entry with this number.
    pub(super) fn solver(&self, node: &Node, number: usize) -> Option<SolverSyntax> {
        let node = &super::spelt_out(node, "solver");
        let fields = self.source.fields(node, &self.keys(&keys()))?;
        let label = self.labels[number];
        let span = fields.get("label").map_or(fields.span, |label| &label.span).clone();
        if self.labels[..number].contains(&label) {
            let message = format!("two solvers are labelled `{label}`; give each its own `label`");
            self.source.report(span, message);
        } else if matches!(fields.text("label").as_deref(), Some("" | "instance" | "solver")) {
            self.source.report(span, format!("`{label}` cannot be a label"));
        }

        let mut sweep = self.sweep(&fields, &["seeds"]);
        self.add_seeds(&fields, &mut sweep);
        if let Some(entry) = fields.entry(REVISION) {
            let mut axis = self.axis(entry);
            // A commit may look like a number.
            axis.values.iter_mut().for_each(|given| given.untyped = given.text.as_str().into());
            sweep.axes.insert(0, axis);
        }
        let entry = fields.one_of(&["solver", "command"])?;
        let method = if entry.key == "solver" {
            fields.forbid(&[PROGRAM_KEYS, command::KEYS].concat(), "a built-in solver");
            MethodSyntax::Solver(self.source.spanned(entry.value)?)
        } else {
            self.program(entry.value, &fields)?
        };
        let command = match &method {
            MethodSyntax::Program(program) => Some(&program.command),
            _ => None,
        };
        Some(SolverSyntax {
            span: fields.span.clone(),
            check: fields.get("check").and_then(|node| self.checker(node, command)),
            method,
            sweep,
            profiles: self.profiles(fields.get("profile")),
            filter: fields.get("where").and_then(|node| self.row_condition(node)),
            resources: self.resources(&fields),
        })
    }

    /// `analyse`, which is a solver with no instance.
    pub(super) fn analysis(&self, node: &Node) -> Option<SolverSyntax> {
        let fields = self.source.fields(node, &analysis_keys())?;
        if self.labels.contains(&ANALYSE) {
            self.source.report(node.span.clone(), format!("a solver is labelled `{ANALYSE}` too"));
        }
        Some(SolverSyntax {
            method: self.program(fields.required("command")?, &fields)?,
            resources: self.resources(&fields),
            ..SolverSyntax::nothing(fields.span)
        })
    }

    fn program(&self, words: &Node, fields: &Fields) -> Option<MethodSyntax> {
        Some(MethodSyntax::Program(Box::new(ProgramSyntax {
            command: self.command(words, fields)?,
            problem: fields.spanned("problem"),
            metrics: fields.get("metrics").map(|_| fields.texts("metrics")),
            patterns: self.patterns(fields),
            tables: fields.entries("tables").into_iter().filter_map(|it| self.table(it)).collect(),
            input: fields.get("input").and_then(|node| self.input(node)),
            has_revisions: fields.get(REVISION).is_some(),
        })))
    }

    /// `seeds` sweeps a variable of its own, and a profile may give it another number.
    fn add_seeds(&self, fields: &Fields, sweep: &mut Sweep) {
        let axis = |fields: &Fields| {
            let span = &fields.get("seeds")?.span;
            let numbers = 1..=fields.count("seeds", MAX_RUNS)?;
            Some(Axis {
                name: Spanned { value: SEED_NUMBER.to_owned(), span: span.clone() },
                values: numbers.map(|number| Given::new(number.to_string(), false, span)).collect(),
            })
        };
        let before = sweep.names().count();
        sweep.axes.extend(axis(fields));
        for (profile, node) in self.overlays(fields) {
            sweep
                .by_profile
                .entry(profile)
                .or_default()
                .extend(axis(&self.source.any_fields(node)));
        }
        if sweep.names().count() > before {
            sweep.free.push(SEED_NUMBER.to_owned());
        }
    }
}
