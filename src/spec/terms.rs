//! Expressions in a spec, and the keys that select and group rows.

use std::ops::Range;

use indexmap::IndexSet;
use tempolab_core::{
    expr::{Expr, Name, Node},
    table::VERTICES,
};

use super::{Experiment, SEED_NUMBER, source::ByteRange};

/// An expression as the spec has it.
#[derive(Debug, Clone)]
pub struct Term {
    pub text: String,
    pub expr: Expr,
    /// What to call it in a table or a chart, if not by its text.
    pub heading: Option<String>,
    /// The unit to show it in, and the digits after the point, if the spec says.
    pub unit: Option<String>,
    pub digits: Option<usize>,
    pub(super) place: Place,
}

/// Where an expression is written.
#[derive(Debug, Clone, Default)]
pub(super) struct Place {
    pub span: ByteRange,
    /// Whether the span holds just its text, in one piece.
    pub is_exact: bool,
}

impl Place {
    /// Where some bytes of the expression are written, or else where all of it is.
    pub fn of(&self, part: &Range<usize>) -> ByteRange {
        if self.is_exact {
            self.span.start + part.start..self.span.start + part.end
        } else {
            self.span.clone()
        }
    }
}

impl Term {
    /// A term of the program's own.
    pub fn of(text: &str) -> Self {
        let expr = Expr::parse(text, &[]).expect("a valid expression");
        Self {
            text: text.to_owned(),
            expr,
            heading: None,
            unit: None,
            digits: None,
            place: Place::default(),
        }
    }

    /// The term that reads one name, whatever characters it has.
    pub fn named(owner: Option<&str>, name: &str) -> Self {
        let name = Name { owner: owner.map(str::to_owned), name: name.to_owned() };
        let text = name.to_string();
        let expr = Expr { node: Node::Name(name), span: 0..text.len() };
        Self { text, expr, heading: None, unit: None, digits: None, place: Place::default() }
    }

    /// The same, as if it were written at `span`.
    pub(super) fn at(self, span: &ByteRange) -> Self {
        Self { place: Place { span: span.clone(), is_exact: false }, ..self }
    }

    /// Whether it only numbers runs that are alike but for their seeds.
    pub fn is_repetition(&self) -> bool {
        matches!(&self.expr.node, Node::Name(name) if ["repeat", SEED_NUMBER].contains(&name.name.as_str()))
    }

    pub fn title(&self) -> &str {
        self.heading.as_deref().unwrap_or(&self.text)
    }

    /// The text of one of its parts.
    pub fn text_of(&self, part: &Expr) -> &str {
        self.text.get(part.span.clone()).unwrap_or(&self.text)
    }
}

/// `solver`, `over`, `where` and `by`.
#[derive(Debug, Clone, Default)]
pub struct Selection {
    /// Empty for all.
    pub solvers: Vec<usize>,
    pub over: Option<Over>,
    pub filter: Option<Term>,
    pub by: Vec<Term>,
    /// Where the table is named.
    pub(super) span: ByteRange,
}

/// A table whose lines are the rows.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Over {
    pub table: String,
    /// What is read of other solvers. Their tables are joined if they have such a column.
    pub(super) of_others: Vec<Name>,
}

impl Selection {
    pub fn grouped_by(by: Vec<Term>) -> Self {
        Self { by, ..Self::default() }
    }

    /// The lines of the table of vertices, as `aggregate` reads them.
    pub(super) fn of_vertices(aggregate: &Expr) -> Self {
        let over = Over { table: VERTICES.to_owned(), of_others: of_others([aggregate]) };
        Self { over: Some(over), ..Self::default() }
    }

    pub fn has_solver(&self, solver: usize) -> bool {
        self.solvers.is_empty() || self.solvers.contains(&solver)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.filter.iter().chain(&self.by)
    }

    /// The same for use with these terms, which include its own.
    pub(super) fn reading<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> Self {
        let of_others = of_others(terms.into_iter().map(|term| &term.expr));
        Self { over: self.over.clone().map(|over| Over { of_others, ..over }), ..self.clone() }
    }

    /// Its keys with their values, as in `solver: exact; by: width`.
    pub fn in_words(&self, experiment: &Experiment) -> String {
        let labels = self.solvers.iter().map(|&at| experiment.solvers[at].label.as_str());
        let parts: [(_, Vec<&str>); 4] = [
            ("solver", labels.collect()),
            ("over", self.over.iter().map(|over| over.table.as_str()).collect()),
            ("where", self.filter.iter().map(|term| term.text.as_str()).collect()),
            ("by", self.by.iter().map(Term::title).collect()),
        ];
        let given = parts.iter().filter(|(_, words)| !words.is_empty());
        given
            .map(|(key, words)| format!("{key}: {}", words.join(", ")))
            .collect::<Vec<_>>()
            .join("; ")
    }
}

fn of_others<'e>(exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Name> {
    let names = exprs.into_iter().flat_map(Expr::names).map(|(name, _)| name);
    let is_of_other =
        |name: &&Name| !matches!(name.owner.as_deref(), None | Some("instance" | "solver"));
    names.filter(is_of_other).cloned().collect::<IndexSet<_>>().into_iter().collect()
}

/// An entry of `derive`.
#[derive(Debug, Clone)]
pub struct Derived {
    pub term: Term,
    pub selection: Selection,
    /// Whether it has `by`, and so aggregates over a group of runs.
    pub is_of_group: bool,
}

impl Derived {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.term].into_iter().chain(self.selection.terms())
    }

    /// Whether it is just its term, on every run.
    pub(super) fn is_plain(&self) -> bool {
        !self.term.expr.aggregates()
            && self.selection.solvers.is_empty()
            && self.selection.filter.is_none()
    }

    pub fn in_words(&self, experiment: &Experiment) -> String {
        match self.selection.in_words(experiment) {
            keys if keys.is_empty() => self.term.text.clone(),
            keys => format!("{} ({keys})", self.term.text.trim()),
        }
    }
}

/// `order` and `top`.
#[derive(Debug, Clone, Default)]
pub struct Ranking {
    pub order: Vec<Term>,
    pub top: Option<usize>,
}

impl Ranking {
    pub fn is_given(&self) -> bool {
        !self.order.is_empty() || self.top.is_some()
    }
}
