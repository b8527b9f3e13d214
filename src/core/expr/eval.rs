//! Evaluates an expression against named values, in a logic with three values: true, false, and
//! unknown for a reason.

use std::{cmp::Ordering, fmt};

use super::{Expr, Function, Name, Node, Operator};
use crate::value::Value;

/// Why an expression has no value.
#[derive(Debug, Clone, PartialEq)]
pub enum Gap {
    /// The row cannot have it: it is a parameter of another instance, or a metric of another solver.
    Inapplicable,
    /// A metric was not reported, or as `null`.
    Null,
    NaN,
    /// A run gave no answer, and has this status.
    Unanswered(&'static str),
    /// An aggregate has too few values.
    TooFew,
    /// A whole number was compared with a real one that has too few digits to tell them apart.
    Rounded,
    /// It would have a value, but this keeps that from being sure.
    Unsure(&'static str),
    /// Text stood where a number or a condition is needed. This is a fault, and not just unknown.
    Text(Box<Misplaced>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Misplaced {
    pub text: String,
    /// The number of the row that has the text, once that is known.
    pub row: Option<usize>,
}

pub type Evaluated<T = Value> = Result<T, Gap>;

impl Gap {
    pub fn text(text: &str) -> Self {
        Self::Text(Box::new(Misplaced { text: text.to_owned(), row: None }))
    }

    /// Notes that the misplaced text is in this row, unless a row has been noted already.
    #[must_use]
    pub fn in_row(mut self, row: usize) -> Self {
        if let Self::Text(misplaced) = &mut self {
            misplaced.row.get_or_insert(row);
        }
        self
    }

    /// The gap to report for something that needs two values and has neither. Misplaced text comes
    /// first, and then a value that the row cannot have.
    fn and(self, other: Self) -> Self {
        match (&self, &other) {
            (Self::Text(_), _) => self,
            (_, Self::Text(_) | Self::Inapplicable) => other,
            _ => self,
        }
    }

    /// The gap to report for something that needs one of two values and has neither. Misplaced text
    /// comes first, and a value that the row cannot have comes last.
    fn or(self, other: Self) -> Self {
        match (&self, &other) {
            (Self::Inapplicable, _) | (_, Self::Text(_)) => other,
            _ => self,
        }
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Inapplicable => "without what it reads",
            Self::Null => "null",
            Self::NaN => "NaN",
            Self::Unanswered(reason) | Self::Unsure(reason) => reason,
            Self::Rounded => "rounded too far to tell",
            Self::TooFew => "with too few different values",
            Self::Text(_) => "text",
        })
    }
}

/// Where names get their values.
pub trait Scope {
    /// `None` is a missing value, such as a metric of a failed run.
    fn value(&self, name: &Name) -> Option<Value>;

    /// Why `name` has no value.
    fn gap(&self, _name: &Name) -> Gap {
        Gap::Inapplicable
    }

    /// Whether a program reported the value of `name`. Text that it reported is never a number.
    fn is_reported(&self, _name: &Name) -> bool {
        false
    }

    /// The value of a part that reads more than named values: an aggregate, or another row.
    fn beyond(&self, _part: &Expr) -> Evaluated {
        Err(Gap::Inapplicable)
    }
}

impl<F: Fn(&Name) -> Option<Value>> Scope for F {
    fn value(&self, name: &Name) -> Option<Value> {
        self(name)
    }
}

impl Expr {
    /// The value, or why there is none. `and`, `or` and `if` need only the operands that decide them.
    pub fn evaluate(&self, scope: &dyn Scope) -> Evaluated {
        let value = match &self.node {
            Node::Literal(value) => value.clone(),
            Node::Name(name) => scope.value(name).ok_or_else(|| scope.gap(name))?,
            Node::Negate(operand) => {
                Operator::Subtract.apply(&0.into(), &operand.evaluate(scope)?)?
            }
            Node::Not(operand) => (!operand.test(scope)?).into(),
            Node::Binary(Operator::And, left, right) => connect(false, left, right, scope)?.into(),
            Node::Binary(Operator::Or, left, right) => connect(true, left, right, scope)?.into(),
            Node::Binary(operator, left, right) => binary(*operator, left, right, scope)?,
            Node::Call(Function::If, arguments) => {
                arguments[if arguments[0].test(scope)? { 1 } else { 2 }].evaluate(scope)?
            }
            Node::Call(function, arguments) if !function.reads_further() => match &arguments[..] {
                // A million lines of a table would spend their time allocating.
                [only] => function.apply(&[numeric(only, scope)?])?,
                _ => function.apply(&numbers(arguments, scope)?)?,
            },
            Node::Call(..) | Node::Aggregate(..) | Node::OverVertices(_) => scope.beyond(self)?,
        };
        match value {
            Value::Real(real) if real.is_nan() => Err(Gap::NaN),
            value => Ok(value),
        }
    }

    /// The value as a number.
    pub fn number(&self, scope: &dyn Scope) -> Evaluated<f64> {
        number(&self.evaluate(scope)?)
    }

    /// The value as a condition.
    pub fn test(&self, scope: &dyn Scope) -> Evaluated<bool> {
        Ok(self.number(scope)? != 0.0)
    }

    /// The value, where it does not matter why there is none.
    pub fn eval(&self, scope: &dyn Scope) -> Option<Value> {
        self.evaluate(scope).ok()
    }

    /// The value as a condition, where it does not matter why there is none.
    pub fn holds(&self, scope: &dyn Scope) -> Option<bool> {
        self.test(scope).ok()
    }

    /// Whether its value, if that is text, may be text that a program reported.
    pub fn is_reported(&self, scope: &dyn Scope) -> bool {
        match &self.node {
            Node::Name(name) => scope.is_reported(name),
            Node::Call(Function::If, arguments) => {
                arguments[1..].iter().any(|it| it.is_reported(scope))
            }
            Node::Call(_, arguments) | Node::Aggregate(_, arguments) => {
                arguments.first().is_some_and(|first| first.is_reported(scope))
            }
            _ => false,
        }
    }
}

pub fn number(value: &Value) -> Evaluated<f64> {
    value.number().ok_or_else(|| Gap::text(&value.to_string()))
}

/// The values of arguments that must be numbers. If several have none, `Gap::and` chooses the gap to report.
pub fn numbers(arguments: &[Expr], scope: &dyn Scope) -> Evaluated<Vec<Value>> {
    let mut all = Ok(Vec::with_capacity(arguments.len()));
    for argument in arguments {
        let next = numeric(argument, scope);
        all = both(all, next).map(|(mut all, next)| {
            all.push(next);
            all
        });
    }
    all
}

fn numeric(argument: &Expr, scope: &dyn Scope) -> Evaluated {
    argument.evaluate(scope).and_then(|value| number(&value).map(|_| value))
}

fn both<A, B>(one: Evaluated<A>, other: Evaluated<B>) -> Evaluated<(A, B)> {
    match (one, other) {
        (Ok(one), Ok(other)) => Ok((one, other)),
        (Err(one), Err(other)) => Err(one.and(other)),
        (Err(gap), _) | (_, Err(gap)) => Err(gap),
    }
}

/// Evaluates `or` if `decisive` is true, and `and` if it is false. One operand that has the value
/// `decisive` settles the result, even if the other is unknown.
fn connect(decisive: bool, left: &Expr, right: &Expr, scope: &dyn Scope) -> Evaluated<bool> {
    let left = left.test(scope);
    if left == Ok(decisive) || matches!(left, Err(Gap::Text(_))) {
        return left;
    }
    match (left, right.test(scope)) {
        (_, Ok(right)) if right == decisive => Ok(decisive),
        (Err(left), Err(right)) => Err(if decisive { left.or(right) } else { left.and(right) }),
        (Err(gap), _) | (_, Err(gap)) => Err(gap),
        (Ok(_), Ok(_)) => Ok(!decisive),
    }
}

fn binary(operator: Operator, left: &Expr, right: &Expr, scope: &dyn Scope) -> Evaluated {
    let (a, b) = both(left.evaluate(scope), right.evaluate(scope))?;
    if !operator.compares() {
        return operator.apply(&a, &b);
    }
    let is_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
    let are_words = a.number().is_none() && b.number().is_none();
    for (side, value) in [(left, &a), (right, &b)] {
        if let Value::Text(text) = value
            && !(is_equality && are_words)
            && side.is_reported(scope)
        {
            return Err(Gap::text(text));
        }
    }
    match order(&a, &b) {
        Some(order) => Ok(operator.accepts(Some(order)).into()),
        None if a.is_number() && b.is_number() => Err(Gap::Rounded),
        None if is_equality => Ok((operator == Operator::NotEqual).into()),
        None => number(&a).and(number(&b)).map(Value::Real),
    }
}

/// Compares two values. Text that is compared with a number is read as one if it can be, so that
/// `source == 12` finds the vertex named 12.
fn order(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Text(text), number) if number.number().is_some() => {
            Value::infer(text).compare(number)
        }
        (number, Value::Text(text)) if number.number().is_some() => {
            number.compare(&Value::infer(text))
        }
        _ => left.compare(right),
    }
}

impl Operator {
    fn accepts(self, order: Option<Ordering>) -> bool {
        order.map_or(self == Self::NotEqual, |order| match self {
            Self::Equal => order.is_eq(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
            _ => order.is_ne(),
        })
    }

    /// The operator on numbers. A condition is a number other than 0.
    pub fn of(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Remainder => a.rem_euclid(b),
            Self::Power => libm::pow(a, b),
            Self::And => (a != 0.0 && b != 0.0).into(),
            Self::Or => (a != 0.0 || b != 0.0).into(),
            _ => self.accepts(a.partial_cmp(&b)).into(),
        }
    }
}
