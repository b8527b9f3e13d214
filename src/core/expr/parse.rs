//! A precedence parser: `or`, `and`, `not`, comparisons, sums, products, signs, powers.

use std::ops::Range;

use super::{
    Aggregate, Expr, Function, Mistake, Name, Node, Operator,
    lex::{self, Lexeme, Token},
};
use crate::error::unknown;

/// These two bound the depth of the tree, and with it every recursion over it.
const MAX_TOKENS: usize = 1000;
const MAX_NESTING: usize = 64;

const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const SIGN: u8 = 7;

fn precedence(operator: Operator) -> u8 {
    match operator {
        Operator::Or => 1,
        Operator::And => 2,
        Operator::Add | Operator::Subtract => 5,
        Operator::Multiply | Operator::Divide | Operator::Remainder => 6,
        Operator::Power => 8,
        _ => COMPARISON,
    }
}

impl Expr {
    /// Parses `text`. `owners` are the solver labels that may stand before a dot.
    pub fn parse(text: &str, owners: &[&str]) -> Result<Self, Mistake> {
        let mut tokens = lex::tokens(text, owners)?;
        if tokens.len() > MAX_TOKENS {
            let message = format!("an expression may have at most {MAX_TOKENS} parts");
            return Err(Mistake::new(message, 0..text.len()));
        }
        tokens.reverse();
        let mut parser = Parser { tokens, nesting: 0 };
        let expr = parser.expression(0)?;
        parser.expect(&Token::End, "an operator")?;
        Ok(expr)
    }
}

struct Parser {
    /// What is left, last first. The final `End` is never taken away.
    tokens: Vec<Lexeme>,
    nesting: usize,
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.tokens.len() - 1].token
    }

    fn advance(&mut self) -> Lexeme {
        match self.tokens.len() {
            1 => self.tokens[0].clone(),
            length => self.tokens.remove(length - 1),
        }
    }

    fn expect(&mut self, wanted: &Token, what: &str) -> Result<Range<usize>, Mistake> {
        let Lexeme { token, span } = self.advance();
        if token == *wanted {
            Ok(span)
        } else {
            Err(Mistake::new(format!("expected {what} here"), span))
        }
    }

    /// An expression whose operators all bind at least as tightly as `least`.
    fn expression(&mut self, least: u8) -> Result<Expr, Mistake> {
        if self.nesting == MAX_NESTING {
            let message = format!("an expression may nest at most {MAX_NESTING} deep");
            return Err(Mistake::new(message, self.advance().span));
        }
        self.nesting += 1;
        let mut left = self.operand()?;
        // The right side of the last comparison: `a < b < c` means `a < b and b < c`.
        let mut compared: Option<Expr> = None;
        while let &Token::Operator(operator) = self.peek()
            && precedence(operator) >= least
        {
            self.advance();
            let right = match operator {
                Operator::Power => self.expression(SIGN)?,
                _ => self.expression(precedence(operator) + 1)?,
            };
            let middle = if operator.compares() { compared } else { None };
            compared = None;
            if operator.compares() && middle.is_none() {
                compared = Some(right.clone());
            } else if middle.is_some() && matches!(self.peek(), Token::Operator(o) if o.compares())
            {
                return Err(Mistake::new("join longer chains with `and`", self.advance().span));
            }
            left = match middle {
                Some(middle) => binary(Operator::And, left, binary(operator, middle, right)),
                None => binary(operator, left, right),
            };
            if left.parts().nth(2 * MAX_TOKENS).is_some() {
                return Err(Mistake::new("too many chained comparisons", left.span));
            }
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> Result<Expr, Mistake> {
        let Lexeme { token, span } = self.advance();
        match token {
            Token::Not => self.prefixed(span.start, Node::Not, NOT),
            Token::Operator(Operator::Subtract) => self.prefixed(span.start, Node::Negate, SIGN),
            Token::Literal(value) => Ok(Expr { node: Node::Literal(value), span }),
            Token::Name(name) if *self.peek() == Token::Open => self.call(&name, span),
            Token::Name(name) => Ok(Expr { node: Node::Name(name), span }),
            Token::Open => {
                let inner = self.expression(0)?;
                let close = self.expect(&Token::Close, "`)`")?;
                Ok(Expr { span: span.start..close.end, ..inner })
            }
            _ => Err(Mistake::new("expected a number, a name or `(` here", span)),
        }
    }

    /// The rest of an expression whose prefix operator stands at `start`. The operators in its
    /// operand bind at least as tightly as `least`.
    fn prefixed(
        &mut self,
        start: usize,
        wrap: fn(Box<Expr>) -> Node,
        least: u8,
    ) -> Result<Expr, Mistake> {
        let operand = self.expression(least)?;
        Ok(Expr { span: start..operand.span.end, node: wrap(Box::new(operand)) })
    }

    fn call(&mut self, name: &Name, name_span: Range<usize>) -> Result<Expr, Mistake> {
        self.advance();
        let mut arguments = Vec::new();
        while *self.peek() != Token::Close {
            if !arguments.is_empty() {
                self.expect(&Token::Comma, "`,` or `)`")?;
            }
            arguments.push(self.expression(0)?);
        }
        let span = name_span.start..self.advance().span.end;
        let name = name.to_string();
        let count = arguments.len();
        let function = Function::ALL.iter().find(|entry| entry.accepts(&name, count));
        let aggregate = Aggregate::ALL.iter().find(|entry| entry.accepts(&name, count));
        let node = match (function, aggregate) {
            (Some(entry), _) => function_call(entry.function, arguments, &span),
            (_, Some(entry)) => aggregate_call(entry.function, arguments),
            (None, None) => return Err(Mistake::new(bad_call(&name), name_span)),
        };
        match node {
            Ok(node) => Ok(Expr { node, span }),
            Err(message) => Err(Mistake::new(message, span)),
        }
    }
}

fn function_call(
    function: Function,
    arguments: Vec<Expr>,
    span: &Range<usize>,
) -> Result<Node, &'static str> {
    let aggregate = match function {
        Function::At if arguments[0].aggregates() => {
            return Err("`at` reads one run, so it cannot aggregate");
        }
        Function::At if !is_setting(&arguments[1]) => {
            return Err("write the run that is meant as `parameter == value`");
        }
        Function::Partial if as_name(&arguments[0]).is_none() => {
            return Err("`partial` takes the name of a metric");
        }
        Function::VertexSpearman => Aggregate::Spearman,
        Function::VertexKendall => Aggregate::Kendall,
        _ => return Ok(Node::Call(function, arguments)),
    };
    if arguments.iter().any(|argument| as_name(argument).is_none()) {
        return Err("this takes the names of two measures that have a value for each vertex");
    }
    let node = Node::Aggregate(aggregate, arguments);
    Ok(Node::OverVertices(Box::new(Expr { node, span: span.clone() })))
}

fn aggregate_call(function: Aggregate, arguments: Vec<Expr>) -> Result<Node, &'static str> {
    let inner: Vec<_> =
        arguments.iter().flat_map(Expr::parts).filter(|it| it.is_aggregate()).collect();
    if !is_bootstrap(function) && !inner.is_empty() {
        return Err("an aggregate cannot hold another");
    }
    let holds_a_bootstrap =
        inner.iter().any(|it| matches!(it.node, Node::Aggregate(of, _) if is_bootstrap(of)));
    if is_bootstrap(function) && (inner.is_empty() || holds_a_bootstrap) {
        return Err("a bootstrap takes an aggregate, as in `bootstrap_low(median(x))`");
    }
    Ok(Node::Aggregate(function, arguments))
}

fn is_bootstrap(function: Aggregate) -> bool {
    matches!(function, Aggregate::BootstrapLow | Aggregate::BootstrapHigh)
}

fn as_name(expr: &Expr) -> Option<&Name> {
    match &expr.node {
        Node::Name(name) => Some(name),
        _ => None,
    }
}

/// Whether it is `name == constant`.
fn is_setting(expr: &Expr) -> bool {
    matches!(&expr.node, Node::Binary(Operator::Equal, left, right)
        if as_name(left).is_some() && right.names().next().is_none())
}

fn bad_call(name: &str) -> String {
    let usages = Function::ALL.iter().map(|entry| (entry.name(), entry.usage));
    let usages = usages.chain(Aggregate::ALL.iter().map(|entry| (entry.name(), entry.usage)));
    match usages.clone().find(|&(known, _)| known == name) {
        Some((_, usage)) => format!("wrong number of arguments; write `{usage}`"),
        None => unknown("function", name, usages.map(|(known, _)| known)),
    }
}

fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
    let span = left.span.start..right.span.end;
    Expr { node: Node::Binary(operator, Box::new(left), Box::new(right)), span }
}
