//! A function of time, given as an expression.

use std::{fmt, str::FromStr};

use super::{Expr, Node};
use crate::{error::unknown, value::Value};

/// A real function of `t`, such as `exp(0.2 * t)` or `max(0, t - 30)^2`.
///
/// ```
/// let phi: tempolab::Formula = "1 + t^2 / 2".parse()?;
/// assert_eq!(phi.at(2.0), 3.0);
/// # Ok::<(), String>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Formula {
    text: String,
    expr: Expr,
}

impl Formula {
    /// The value at `t`.
    pub fn at(&self, t: f64) -> f64 {
        evaluate(&self.expr, t)
    }
}

fn evaluate(expr: &Expr, t: f64) -> f64 {
    match &expr.node {
        Node::Literal(value) => value.number().unwrap_or(f64::NAN),
        Node::Name(_) => t,
        Node::Negate(operand) => -evaluate(operand, t),
        Node::Not(operand) => (evaluate(operand, t) == 0.0).into(),
        Node::Binary(operator, left, right) => operator.of(evaluate(left, t), evaluate(right, t)),
        Node::Call(function, arguments) => {
            function.of(&arguments.iter().map(|argument| evaluate(argument, t)).collect::<Vec<_>>())
        }
        Node::Aggregate(..) | Node::OverVertices(_) => {
            unreachable!("such a formula does not parse")
        }
    }
}

impl FromStr for Formula {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let expr = Expr::parse(text, &[])
            .map_err(|mistake| format!("{mistake} (column {})", mistake.span.start + 1))?;
        for part in expr.parts() {
            match &part.node {
                Node::Name(name) if name.to_string() == "e" => {
                    return Err("write e^x as exp(x)".into());
                }
                Node::Name(name) if name.to_string() != "t" => {
                    return Err(unknown("variable", &name.to_string(), ["t"]));
                }
                Node::Call(function, _) if !function.reads_further() => {}
                Node::Call(..)
                | Node::Aggregate(..)
                | Node::OverVertices(_)
                | Node::Literal(Value::Text(_)) => {
                    return Err(format!("`{}` is no function of t", &text[part.span.clone()]));
                }
                _ => {}
            }
        }
        Ok(Self { text: text.trim().to_owned(), expr })
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
