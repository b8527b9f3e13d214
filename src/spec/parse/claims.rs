//! The entries of `claims`.

use super::{Fields, Node, Parser, Profiles};
use crate::{Published, Selection, Term, published::Tolerance};

pub(crate) const KEYS: &[&str] = &[
    "says",
    "source",
    "solver",
    "over",
    "where",
    "by",
    "check",
    "published",
    "tolerance",
    "comparable",
    "advisory",
    "substitute",
    "erratum",
    "profile",
];
pub(crate) const ERRATUM_KEYS: &[&str] = &["says", "check", "published", "tolerance"];

#[derive(Debug, Clone)]
pub struct Claim {
    /// What the paper prints.
    pub statement: Statement,
    pub source: Option<String>,
    pub selection: Selection,
    /// Why the published values are shown and not judged.
    pub comparable: Option<String>,
    /// Whether it may fail without failing the command.
    pub is_advisory: bool,
    /// What it is about in place of the paper's own construction.
    pub substitute: Option<String>,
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
    Published(Published),
}

impl Test {
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Check(check) => vec![check],
            Self::Published(published) => {
                let cells =
                    published.lines.iter().flat_map(|line| line.keys.iter().chain(&line.values));
                cells.map(|cell| &cell.term).filter(|term| term.text != "name").collect()
            }
        }
    }
}

impl Claim {
    /// All that its verdict depends on besides the rows, as text.
    pub fn meaning(&self) -> String {
        let mut parts = vec![format!("{:?} {}", self.selection.solvers, self.selection.by.len())];
        parts.extend(self.selection.over.iter().map(|over| format!("over {}", over.table)));
        parts.extend(self.terms().map(|term| term.text.clone()));
        for statement in self.statements() {
            let Test::Published(published) = &statement.test else { continue };
            for line in &published.lines {
                let title = (!line.keys.is_empty()).then(|| line.title());
                parts.extend(line.values.iter().map(|it| format!("{title:?} {}", it.text)));
            }
            parts.extend(published.tolerance.map(|tolerance| format!("{tolerance:?}")));
        }
        format!("{parts:?} {} {}", self.erratum.is_some(), self.comparable.is_some())
    }

    /// Every expression that its verdict rests on.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.statements().flat_map(|it| it.test.terms()).chain(self.selection.terms())
    }

    fn statements(&self) -> impl Iterator<Item = &Statement> {
        [&self.statement].into_iter().chain(&self.erratum)
    }
}

impl Parser<'_> {
    pub(super) fn claim(&self, node: &Node) -> Option<(Profiles, Claim)> {
        let fields = self.source.fields(node, KEYS)?;
        if fields.get("comparable").is_some() {
            fields.forbid(&["check", "erratum"], "a `comparable` claim, which is not judged");
        }
        let says = fields.required_text("says");
        let tolerance = fields.get("tolerance").and_then(|node| self.tolerance(node));
        let test = self.test(&fields, tolerance);
        let mut claim = Claim {
            selection: self.selection(&fields),
            source: fields.text("source"),
            comparable: fields.text("comparable"),
            is_advisory: fields.value("advisory").unwrap_or(false),
            substitute: fields.text("substitute"),
            erratum: fields.get("erratum").and_then(|node| self.erratum(node, tolerance)),
            statement: Statement { says: says.unwrap_or_default(), test: test? },
        };
        claim.selection = claim.selection.reading(claim.terms());
        Some((self.profiles(fields.get("profile")), claim))
    }

    /// A map like a claim's, or just a check. It has its claim's tolerance, unless it gives its own.
    fn erratum(&self, node: &Node, inherited: Option<Tolerance>) -> Option<Statement> {
        if let Some(check) = node.as_text() {
            let test = Test::Check(Box::new(self.condition(node)?));
            return Some(Statement { says: format!("`{check}`"), test });
        }
        let fields = self.source.fields(node, ERRATUM_KEYS)?;
        let tolerance = fields.get("tolerance").and_then(|node| self.tolerance(node)).or(inherited);
        Some(Statement {
            says: fields.text("says").unwrap_or_default(),
            test: self.test(&fields, tolerance)?,
        })
    }

    fn test(&self, fields: &Fields, tolerance: Option<Tolerance>) -> Option<Test> {
        let entry = fields.one_of(&["check", "published"])?;
        match entry.key {
            "check" => {
                fields.forbid(&["tolerance"], "a `check`; write close(a, b, tolerance) in that");
                self.condition(entry.value).map(Box::new).map(Test::Check)
            }
            _ => self.published(entry.value, tolerance).map(Test::Published),
        }
    }
}
