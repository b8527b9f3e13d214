//! Numbers and units for the eye. Files keep full precision; only here is anything rounded.

use crate::{
    expr::{Aggregate, Expr, Name, Node},
    spec::{Experiment, Term},
    value::Value,
};

/// The most bytes of a text metric that a page shows.
const MOST_TEXT: usize = 200;

/// `x` to so many significant digits, but with every digit before the point. Trailing zeros stay
/// only where something was rounded away.
pub(super) fn real(x: f64, digits: usize) -> String {
    let size = x.abs();
    let text = match () {
        () if x.is_nan() => "NaN".to_owned(),
        () if x.is_infinite() => "∞".to_owned(),
        () if size == 0.0 => "0".to_owned(),
        () => {
            let rounded = match (1e-4..1e10).contains(&size) {
                true => format!(
                    "{size:.*}",
                    (digits as i32 - 1 - size.log10().floor() as i32).max(0) as usize
                ),
                false => format!("{size:.*e}", digits.saturating_sub(2).max(1)),
            };
            match (rounded.parse() == Ok(size), rounded.contains('e')) {
                (true, true) => format!("{size:e}"),
                (true, false) => size.to_string(),
                (false, _) => rounded,
            }
        }
    };
    if x < 0.0 { format!("−{text}") } else { text }
}

pub(super) fn value(value: &Value, digits: usize) -> String {
    match *value {
        Value::Real(x) => real(x, digits),
        Value::Int(whole) => whole.to_string().replace('-', "−"),
        Value::Text(ref text) if text.len() > MOST_TEXT => {
            format!("{}…", &text[..text.floor_char_boundary(MOST_TEXT)])
        }
        _ => value.to_string(),
    }
}

/// A term as a heading, and the factor that brings its values into the unit that the heading names.
pub(super) fn heading(term: &Term, experiment: &Experiment) -> (String, f64) {
    let (unit, factor) = match unit(&term.expr, experiment) {
        Some("bytes") => (Some("MiB"), 1.0 / f64::from(1 << 20)),
        unit => (unit, 1.0),
    };
    let title = name(term);
    match unit {
        // A heading that ends in brackets has named its unit itself, and must get that very one.
        Some(unit) if title.ends_with(')') && term.heading.is_some() => {
            let factor = if title.ends_with(&format!("({unit})")) { factor } else { 1.0 };
            (title, factor)
        }
        Some(unit) if title != unit => (format!("{title} ({unit})"), factor),
        _ => (title, factor),
    }
}

/// The same without a unit.
pub(super) fn name(term: &Term) -> String {
    let words = in_words(&term.expr).filter(|_| term.heading.is_none());
    words.unwrap_or_else(|| term.title().to_owned())
}

/// A name, or a plain aggregate of one, as a reader would say it.
fn in_words(expr: &Expr) -> Option<String> {
    use Aggregate::*;
    match &expr.node {
        Node::Name(Name { owner, name }) => {
            let label = owner.as_deref().filter(|owner| !matches!(*owner, "solver" | "instance"));
            let name = name.replace("cpu_time", "CPU time");
            Some(label.map_or(name.clone(), |label| format!("{name} of {label}")).replace('_', " "))
        }
        Node::Aggregate(Count, _) => Some("runs".to_owned()),
        Node::Aggregate(Solved, _) => Some("runs solved".to_owned()),
        Node::Aggregate(Par2, _) => Some("PAR-2".to_owned()),
        Node::Aggregate(function, of) => {
            let word = match function {
                Mean => "mean",
                Median => "median",
                Geomean => "geometric mean of",
                Min => "least",
                Max => "greatest",
                Sum => "sum of",
                _ => return None,
            };
            Some(format!("{word} {}", in_words(&of[0])?))
        }
        _ => None,
    }
}

fn unit(expr: &Expr, experiment: &Experiment) -> Option<&'static str> {
    use Aggregate::*;
    match &expr.node {
        Node::Name(name) => experiment.glossary.get(name.name.as_str())?.unit,
        Node::Aggregate(Par2, _) => Some("s"),
        Node::Aggregate(
            Mean | Median | Geomean | Min | Max | Sum | Stddev | Interval | Quantile | BootstrapLow
            | BootstrapHigh,
            of,
        ) => unit(&of[0], experiment),
        _ => None,
    }
}
