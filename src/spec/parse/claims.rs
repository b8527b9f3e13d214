//! The entries of `claims`.

use super::{Fields, Node, Parser, Profiles};
use crate::{Printed, Selection, Term};

pub(crate) const KEYS: &[&str] = &[
    "says",
    "source",
    "solver",
    "where",
    "by",
    "check",
    "published",
    "comparable",
    "erratum",
    "profile",
];
pub(crate) const ERRATUM_KEYS: &[&str] = &["says", "check", "published"];

#[derive(Debug, Clone)]
pub struct Claim {
    /// What the paper prints.
    pub statement: Statement,
    pub source: Option<String>,
    pub selection: Selection,
    /// Why the published values are shown and not judged.
    pub comparable: Option<String>,
    /// What the paper should have printed.
    pub erratum: Option<Statement>,
}

#[derive(Debug, Clone)]
pub struct Statement {
    pub says: String,
    pub test: Test,
}

#[derive(Debug, Clone)]
pub enum Test {
    Check(Box<Term>),
    Published(Vec<Printed>),
}

impl Test {
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Check(check) => vec![check],
            Self::Published(values) => values.iter().map(|printed| &printed.term).collect(),
        }
    }
}

impl Claim {
    /// All that its verdict depends on besides the rows, as text.
    pub fn meaning(&self) -> String {
        let mut parts = vec![format!("{:?} {}", self.selection.solvers, self.selection.by.len())];
        parts.extend(self.terms().map(|term| term.text.clone()));
        for statement in [&self.statement].into_iter().chain(&self.erratum) {
            if let Test::Published(values) = &statement.test {
                parts.extend(values.iter().map(|it| format!("{:?} {}", it.name, it.text)));
            }
        }
        format!("{parts:?} {} {}", self.erratum.is_some(), self.comparable.is_some())
    }

    /// Every expression that its verdict rests on.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let tests =
            [&self.statement].into_iter().chain(&self.erratum).flat_map(|it| it.test.terms());
        tests.chain(self.selection.terms())
    }
}

impl Parser<'_> {
    pub(super) fn claim(&self, node: &Node) -> Option<(Profiles, Claim)> {
        let fields = self.source.fields(node, KEYS)?;
        if fields.get("comparable").is_some() {
            fields.forbid(&["check", "erratum"], "a `comparable` claim, which is not judged");
        }
        let says = fields.required_text("says");
        let test = self.test(&fields);
        let claim = Claim {
            selection: self.selection(&fields),
            source: fields.text("source"),
            comparable: fields.text("comparable"),
            erratum: fields.get("erratum").and_then(|node| self.erratum(node)),
            statement: Statement { says: says.unwrap_or_default(), test: test? },
        };
        Some((self.profiles(fields.get("profile")), claim))
    }

    /// A map like a claim's, or just a check.
    fn erratum(&self, node: &Node) -> Option<Statement> {
        if let Some(check) = node.as_text() {
            let test = Test::Check(Box::new(self.condition(node)?));
            return Some(Statement { says: format!("`{check}`"), test });
        }
        let fields = self.source.fields(node, ERRATUM_KEYS)?;
        Some(Statement { says: fields.text("says").unwrap_or_default(), test: self.test(&fields)? })
    }

    fn test(&self, fields: &Fields) -> Option<Test> {
        let entry = fields.one_of(&["check", "published"])?;
        match entry.key {
            "check" => self.condition(entry.value).map(Box::new).map(Test::Check),
            _ => self.published(entry.value).map(Test::Published),
        }
    }
}
