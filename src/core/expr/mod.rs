//! The expression language of claims, filters, derived metrics and parameters such as `phi`.

mod eval;
mod exact;
mod formula;
mod functions;
mod lex;
mod parse;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use eval::{Evaluated, Gap, Scope, number, numbers};
pub use exact::extreme;
pub use formula::Formula;
pub use functions::{Aggregate, Function};

use crate::value::Value;

/// A parsed expression, with its place in the text that it came from.
#[derive(Debug, Clone, PartialEq)]
pub struct Expr {
    pub node: Node,
    pub span: Range<usize>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Node {
    Literal(Value),
    Name(Name),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Call(Function, Vec<Expr>),
    /// A function of a group of rows, which the scope evaluates.
    Aggregate(Aggregate, Vec<Expr>),
    /// An aggregate over the lines of the run's table of vertices, which is one value for the run.
    OverVertices(Box<Expr>),
}

/// `name`, or `owner.name`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Name {
    pub owner: Option<String>,
    pub name: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Operator {
    pub fn compares(self) -> bool {
        use Operator::*;
        matches!(self, Equal | NotEqual | Less | AtMost | Greater | AtLeast)
    }
}

/// A mistake in an expression, and the bytes that it concerns.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Mistake {
    pub message: String,
    pub span: Range<usize>,
}

impl Mistake {
    pub fn new(message: impl Into<String>, span: Range<usize>) -> Self {
        Self { message: message.into(), span }
    }
}

impl Expr {
    /// The expressions directly inside this one.
    pub fn operands(&self) -> Vec<&Expr> {
        match &self.node {
            Node::Literal(_) | Node::Name(_) | Node::OverVertices(_) => Vec::new(),
            Node::Negate(operand) | Node::Not(operand) => vec![operand],
            Node::Binary(_, left, right) => vec![left, right],
            Node::Call(_, arguments) | Node::Aggregate(_, arguments) => arguments.iter().collect(),
        }
    }

    /// This expression and all inside it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let next = stack.pop()?;
            stack.extend(next.operands().into_iter().rev());
            Some(next)
        })
    }

    /// Every name that is read, with its place.
    pub fn names(&self) -> impl Iterator<Item = (&Name, &Range<usize>)> {
        self.parts().filter_map(|part| match &part.node {
            Node::Name(name) => Some((name, &part.span)),
            _ => None,
        })
    }

    /// Its aggregates over the vertices, whose own parts are none of its.
    pub fn over_vertices(&self) -> impl Iterator<Item = &Expr> {
        self.parts().filter_map(|part| match &part.node {
            Node::OverVertices(aggregate) => Some(&**aggregate),
            _ => None,
        })
    }

    pub fn is_aggregate(&self) -> bool {
        matches!(self.node, Node::Aggregate(..))
    }

    /// Whether it has a value for a group of rows, rather than for each row.
    pub fn aggregates(&self) -> bool {
        self.parts().any(Self::is_aggregate)
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.owner {
            Some(owner) => write!(f, "{owner}.{}", self.name),
            None => f.write_str(&self.name),
        }
    }
}
