//! The entries of `solvers`.

use std::path::Path;

use super::{Command, Node, Parser, Profiles, Resources, Sweep, command, field};
use crate::{
    Pattern, Term,
    source::{ByteRange, Spanned},
};

const COMMON_KEYS: &[&str] = &[
    "solver", "command", "label", "with", "cases", "bind", "where", "threads", "limits", "trials",
    "profile", "check",
];
const PROGRAM_KEYS: &[&str] = &["problem", "metrics", "parse", "revision"];

/// The parameter, and the column, that `revision` makes.
pub const REVISION: &str = "revision";

pub fn keys() -> Vec<&'static str> {
    [COMMON_KEYS, PROGRAM_KEYS, command::KEYS].concat()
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
}

#[derive(Debug)]
pub(crate) struct ProgramSyntax {
    pub command: Command,
    pub problem: Option<Spanned<String>>,
    pub metrics: Option<Vec<String>>,
    pub patterns: Option<Vec<Spanned<Pattern>>>,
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

        let mut sweep = self.sweep(&fields, &[]);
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
            MethodSyntax::Program(Box::new(ProgramSyntax {
                command: self.command(entry.value, &fields)?,
                problem: fields.spanned("problem"),
                metrics: fields.get("metrics").map(|_| fields.texts("metrics")),
                patterns: self.patterns(&fields),
                has_revisions: fields.get(REVISION).is_some(),
            }))
        };
        let command = match &method {
            MethodSyntax::Solver(_) => None,
            MethodSyntax::Program(program) => Some(&program.command),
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
}
