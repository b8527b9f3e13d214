//! Expressions in a spec, and the keys that select and group rows.

use std::ops::Range;

use tempolab_core::expr::{Expr, Name, Node};

use super::source::ByteRange;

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

    pub fn title(&self) -> &str {
        self.heading.as_deref().unwrap_or(&self.text)
    }

    /// The text of one of its parts.
    pub fn text_of(&self, part: &Expr) -> &str {
        self.text.get(part.span.clone()).unwrap_or(&self.text)
    }
}

/// `solver`, `where` and `by`.
#[derive(Debug, Clone, Default)]
pub struct Selection {
    /// Empty for all.
    pub solvers: Vec<usize>,
    pub filter: Option<Term>,
    pub by: Vec<Term>,
}

impl Selection {
    pub fn has_solver(&self, solver: usize) -> bool {
        self.solvers.is_empty() || self.solvers.contains(&solver)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.filter.iter().chain(&self.by)
    }
}
