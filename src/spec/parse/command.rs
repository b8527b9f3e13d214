//! The keys of an outside program, whether it makes, changes, solves or checks.

use std::collections::BTreeMap;

use super::{Content, Fields, Node, Parser};
use crate::{
    Pattern,
    program::placeholders,
    source::{Spanned, all},
};

/// The keys that go with `command`, wherever that stands.
pub(crate) const KEYS: &[&str] =
    &["cwd", "depends", "build", "version", "env", "exit_codes", "observe"];

#[derive(Debug, Clone)]
pub struct Command {
    /// The program and its arguments. There is at least one.
    pub words: Vec<Spanned<String>>,
    pub cwd: Option<Spanned<String>>,
    pub depends: Vec<Spanned<String>>,
    pub build: Vec<String>,
    pub version: Vec<String>,
    pub env: BTreeMap<String, Spanned<String>>,
    pub exit_codes: Option<Vec<i32>>,
    pub is_unobserved: bool,
}

impl Command {
    /// Its arguments and the values of its `env`, in which placeholders stand.
    pub fn arguments(&self) -> impl Iterator<Item = &Spanned<String>> {
        self.words[1..].iter().chain(self.env.values())
    }

    pub fn uses(&self, placeholder: &str) -> bool {
        self.arguments()
            .any(|word| placeholders(&word.value).iter().any(|name| name == placeholder))
    }
}

impl Parser<'_> {
    /// The program whose words are `node`, with the other keys of its entry.
    pub(super) fn command(&self, node: &Node, entry: &Fields) -> Option<Command> {
        let mut env = BTreeMap::new();
        for variable in entry.entries("env") {
            if variable.key.is_empty() || variable.key.contains(['=', '\0']) {
                self.source.report(variable.key_span.clone(), "this is no name for a variable");
            }
            env.extend(self.source.spanned(variable.value).map(|it| (variable.key.to_owned(), it)));
        }
        let depends = entry.items("depends").iter().filter_map(|it| self.source.spanned(it));
        Some(Command {
            cwd: entry.spanned("cwd"),
            depends: depends.collect(),
            build: self.helper(entry, "build"),
            version: self.helper(entry, "version"),
            env,
            exit_codes: entry.get("exit_codes").map(|node| self.exit_codes(node)),
            is_unobserved: entry.value("observe") == Some(false),
            words: self.words(node)?,
        })
    }

    /// `check`: a list of words, which shares the `env`, `depends` and `observe` of its solver, or a map.
    pub(super) fn checker(&self, node: &Node, solver: Option<&Command>) -> Option<Command> {
        if matches!(node.content, Content::Map(_)) {
            let fields = self.source.fields(
                node,
                &["command", "cwd", "depends", "build", "version", "env", "observe"],
            )?;
            return self.command(fields.required("command")?, &fields);
        }
        Some(Command {
            words: self.words(node)?,
            cwd: None,
            depends: solver.map(|it| it.depends.clone()).unwrap_or_default(),
            env: solver.map(|it| it.env.clone()).unwrap_or_default(),
            build: Vec::new(),
            version: Vec::new(),
            exit_codes: None,
            is_unobserved: solver.is_some_and(|it| it.is_unobserved),
        })
    }

    fn words(&self, node: &Node) -> Option<Vec<Spanned<String>>> {
        let words = all(node.items().iter().map(|word| self.source.spanned(word)))?;
        if words.is_empty() {
            return self.source.fail(node.span.clone(), "the command is empty");
        }
        Some(words)
    }

    /// The words of `build` or `version`.
    fn helper(&self, entry: &Fields, key: &str) -> Vec<String> {
        let words = entry.get(key).and_then(|node| self.words(node)).unwrap_or_default();
        if let [only] = &words[..]
            && only.value.contains(' ')
            && !self.source.folder().join(&only.value).exists()
        {
            let message = format!("no shell reads `{key}`; write it as a list, like [make, all]");
            self.source.report(only.span.clone(), message);
        }
        words.into_iter().map(|word| word.value).collect()
    }

    fn exit_codes(&self, node: &Node) -> Vec<i32> {
        let mut codes = Vec::new();
        for item in node.items() {
            match item.as_text().map(str::parse::<u8>) {
                Some(Ok(code)) => codes.push(code.into()),
                _ => self.source.report(item.span.clone(), "an exit code is from 0 to 255"),
            }
        }
        if node.items().is_empty() {
            self.source.report(node.span.clone(), "`exit_codes` is empty");
        }
        codes
    }

    /// `parse`, if the entry has it.
    pub(super) fn patterns(&self, entry: &Fields) -> Option<Vec<Spanned<Pattern>>> {
        let mut patterns = Vec::new();
        for entry in self.source.entries(entry.get("parse")?) {
            self.check_plain_name(&entry.name());
            let Some(text) = self.source.string(entry.value) else { continue };
            if let Some(value) = self.source.at(&entry.value.span, Pattern::new(entry.key, text)) {
                patterns.push(Spanned { value, span: entry.key_span.clone() });
            }
        }
        Some(patterns)
    }
}
