//! A paper's values, with the digits that it prints.

use std::fmt::Display;

use tempolab_core::{
    expr::{Expr, Function, Node, Operator},
    value::Value,
};

use crate::{
    Term,
    parse::yaml,
    source::{ByteRange, Source},
};

#[derive(Debug, Clone)]
pub struct Published {
    pub lines: Vec<PublishedLine>,
    pub(crate) tolerance: Option<Tolerance>,
}

/// How far a measured value may be from a published one, in place of its rounding.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Tolerance {
    Absolute(f64),
    Relative(f64),
}

#[derive(Debug, Clone, Default)]
pub struct PublishedLine {
    /// What says which rows it is about. Without any, it is about every selected row.
    pub keys: Vec<Printed>,
    pub values: Vec<Printed>,
    /// The cells of a table that were left empty.
    pub(crate) blanks: Vec<Printed>,
}

/// One cell.
#[derive(Debug, Clone)]
pub struct Printed {
    pub term: Term,
    pub text: String,
    /// The condition that the term has this value.
    pub(crate) agreement: Expr,
    /// Where it is written: in the spec, and as `FILE:LINE: ` if that names a file.
    place: (ByteRange, String),
}

impl PublishedLine {
    /// Its keys, as `g10, p = 0.5`.
    pub fn title(&self) -> String {
        let terms: Vec<_> = self.keys.iter().map(|key| key.term.clone()).collect();
        let texts: Vec<_> = self.keys.iter().map(|key| Some(key.text.as_str().into())).collect();
        crate::analysis::describe(&terms, &texts)
    }
}

impl Printed {
    pub(crate) fn new(
        term: Term,
        text: &str,
        tolerance: Option<Tolerance>,
        place: (ByteRange, String),
    ) -> Self {
        let agreement = agreement(&term.expr, text, tolerance);
        Self { term, text: text.to_owned(), agreement, place }
    }

    pub fn number(&self) -> Option<f64> {
        number(&self.text)?.0.number()
    }

    /// Whether, as a key, it names this very value.
    pub(crate) fn names(&self, value: &Value) -> bool {
        match value {
            Value::Text(text) => *text == self.text,
            Value::Bool(flag) => self.text.eq_ignore_ascii_case(&flag.to_string()),
            _ => number(&self.text)
                .is_some_and(|(own, _)| own.compare(value).is_some_and(|it| it.is_eq())),
        }
    }

    /// Whether it is a word where `measured` is a number, as "n/a" is. That contradicts nothing.
    pub(crate) fn says_nothing_of(&self, measured: &Value) -> bool {
        measured.is_number()
            && number(&self.text).is_none()
            && matches!(Value::infer(&self.text), Value::Text(_))
    }

    /// Reports a mistake in it.
    pub(crate) fn report(&self, source: &Source, message: impl Display) {
        let (span, place) = &self.place;
        source.report(span.clone(), format!("{place}{message}"));
    }

    /// Whether it looks like a number with a comma or a unit, which could mean several.
    pub(crate) fn is_unclear(&self) -> bool {
        let digits = self.text.trim_end_matches(|c: char| c.is_alphabetic() || c == '%');
        self.text.len() <= digits.len() + 3
            && number(&self.text).is_none()
            && number(&digits.trim_end().replacen(',', ".", 1)).is_some()
    }
}

/// The value, and half a unit of its last printed place. A fraction has no last place.
fn number(text: &str) -> Option<(Value, f64)> {
    let read = |text: &str| Some(Value::printed(text.trim())).filter(Value::is_number);
    if let Some((numerator, denominator)) = text.split_once('/') {
        return Some((Operator::Divide.apply(&read(numerator)?, &read(denominator)?).ok()?, 0.0));
    }
    let value = read(text)
        .or_else(|| yaml::number(text))
        .or_else(|| Some(Value::Real(text.parse().ok()?)))?;
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let half = 0.5 * 10_f64.powi(exponent.parse::<i32>().ok()?.saturating_sub(places));
    (!value.number()?.is_nan()).then_some((value, half))
}

fn agreement(term: &Expr, text: &str, tolerance: Option<Tolerance>) -> Expr {
    let expr = |node| Expr { node, span: term.span.clone() };
    let binary =
        |operator, left, right| expr(Node::Binary(operator, Box::new(left), Box::new(right)));
    let with = |operator, value: &Value| {
        binary(operator, term.clone(), expr(Node::Literal(value.clone())))
    };
    let Some((value, half)) = number(text) else {
        return with(Operator::Equal, &Value::infer(text));
    };
    let size = value.number().map_or(0.0, f64::abs);
    if size.is_infinite() && !value.is_whole() {
        return with(Operator::Equal, &value);
    }
    let room = match tolerance {
        None if half == 0.0 => 1e-9 * size,
        None => half,
        Some(Tolerance::Absolute(room)) => room,
        Some(Tolerance::Relative(share)) => share * size,
    };
    let noise = 4.0 * f64::EPSILON * if value.is_whole() { room } else { size + room };
    let distance = expr(Node::Call(Function::Abs, vec![with(Operator::Subtract, &value)]));
    let is_near = binary(Operator::AtMost, distance, expr(Node::Literal((room + noise).into())));
    binary(Operator::Or, with(Operator::Equal, &value), is_near)
}

#[cfg(test)]
mod tests {
    use tempolab_core::expr::Name;

    use super::*;

    fn printed(text: &str, tolerance: Option<Tolerance>) -> Printed {
        Printed::new(Term::of("x"), text, tolerance, Default::default())
    }

    fn agrees(text: &str, tolerance: Option<Tolerance>, measured: &str) -> bool {
        printed(text, tolerance).agreement.test(&|_: &Name| Some(Value::infer(measured))).unwrap()
    }

    #[test]
    fn a_value_is_held_to_its_printed_digits() {
        for (text, near, far) in [
            ("0.203", "0.203148", "0.2036"),
            ("2.03e-1", "0.203148", "0.2036"),
            ("0.2030", "0.20305", "0.203148"),
            ("3/5", "0.6", "0.6001"),
            ("−2", "-2.4", "2"),
            ("1,234,567", "1234567", "1234568"),
            (".inf", "inf", "1e300"),
            ("100000000000000005000", "100000000000000005000", "100000000000000000001"),
            ("true", "true", "false"),
            ("sieve", "sieve", "dfs"),
        ] {
            assert!(agrees(text, None, near) && !agrees(text, None, far), "{text}");
        }
    }

    #[test]
    fn a_tolerance_takes_the_place_of_the_rounding() {
        let (absolute, relative) =
            (Some(Tolerance::Absolute(0.01)), Some(Tolerance::Relative(0.05)));
        assert!(agrees("0.203", absolute, "0.213") && !agrees("0.203", absolute, "0.2131"));
        assert!(agrees("2", relative, "2.1") && !agrees("2", relative, "2.11"));
        assert!(agrees("-200", relative, "-190") && !agrees("-200", relative, "-189"));
    }

    #[test]
    fn a_comma_or_a_unit_leaves_a_number_unclear() {
        assert!(
            ["1.8K", "1,800", "0,5", "12 ms", "45%"]
                .iter()
                .all(|it| printed(it, None).is_unclear())
        );
        assert!(
            ["1.8e3", "3.1.4", "dfs", "inf", "1-2"]
                .iter()
                .all(|it| !printed(it, None).is_unclear())
        );
    }
}
