//! Numbers and units for the eye. Files keep full precision; only here is anything rounded.

use tempolab_core::{
    catalog::standard,
    expr::{Aggregate, Expr, Name, Node},
    value::Value,
};
use tempolab_spec::{Term, Unit, results::Sheet};

use super::latex::SUPERSCRIPTS;

/// The most bytes of a text metric that a page shows.
const MOST_TEXT: usize = 200;
/// The most digits of a whole number that it shows all of.
const MOST_DIGITS: usize = 40;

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
        Value::Big(_) if value.to_string().len() > MOST_DIGITS => {
            real(value.number().unwrap_or_default(), digits)
        }
        Value::Int(_) | Value::Big(_) => value.to_string().replace('-', "−"),
        Value::Text(ref text) if text.len() > MOST_TEXT => {
            format!("{}…", &text[..text.floor_char_boundary(MOST_TEXT)])
        }
        _ => value.to_string(),
    }
}

/// `x` with so many digits after the point.
pub(super) fn fixed(x: f64, places: usize) -> String {
    if !x.is_finite() {
        return real(x, 1);
    }
    let text = format!("{:.places$}", x.abs());
    if x < 0.0 && text.contains(|c| ('1'..='9').contains(&c)) { format!("−{text}") } else { text }
}

/// A number with `×10⁻⁹` in place of `e-9`.
pub(super) fn with_power(text: &str) -> String {
    let Some((digits, power)) = text.split_once('e') else { return text.to_owned() };
    let raised = power
        .chars()
        .map(|c| SUPERSCRIPTS.chars().nth(c.to_digit(10).unwrap_or(10) as usize).unwrap_or(c));
    format!("{digits}×10{}", raised.collect::<String>())
}

/// A term as a heading, and the factor that brings its values into the unit that the heading names.
pub(super) fn heading(term: &Term, sheet: &Sheet) -> (String, f64) {
    let title = name(term, sheet);
    let Ok(Unit { name: Some(unit), factor }) = term.shown_unit(&sheet.experiment.glossary) else {
        return (title, 1.0);
    };
    if title == unit || title.ends_with(&format!("({unit})")) {
        (title, factor)
    } else if title.ends_with(')') && term.heading.is_some() && term.unit.is_none() {
        // A heading that ends in brackets has named its unit itself.
        (title, 1.0)
    } else {
        (format!("{title} ({unit})"), factor)
    }
}

/// The same without a unit.
pub(super) fn name(term: &Term, sheet: &Sheet) -> String {
    let words = in_words(&term.expr, sheet).filter(|_| term.heading.is_none());
    words.unwrap_or_else(|| term.title().to_owned())
}

/// A name, or a plain aggregate of one, as a reader would say it.
fn in_words(expr: &Expr, sheet: &Sheet) -> Option<String> {
    use Aggregate::*;
    match &expr.node {
        Node::Name(Name { owner, name }) => {
            let label = owner.as_deref().filter(|owner| !matches!(*owner, "solver" | "instance"));
            let name = match name == standard::CPU_TIME.name {
                true => kind_of_time(label, sheet).to_owned(),
                false => name.replace("cpu_time", "CPU time"),
            };
            Some(label.map_or(name.clone(), |label| format!("{name} of {label}")).replace('_', " "))
        }
        Node::Aggregate(Count, _) => Some("runs".to_owned()),
        Node::Aggregate(Solved, _) => Some("runs solved".to_owned()),
        Node::Aggregate(Par2, _) => Some("PAR-2".to_owned()),
        Node::Aggregate(function, of) => {
            let word = aggregate_word(*function)?;
            let word = if matches!(function, Geomean | Sum) {
                format!("{word} of")
            } else {
                word.to_owned()
            };
            Some(format!("{word} {}", in_words(&of[0], sheet)?))
        }
        _ => None,
    }
}

/// What `cpu_time` is in the runs of one solver, or of all. A program's own `solve_time` may be any kind.
fn kind_of_time(label: Option<&str>, sheet: &Sheet) -> &'static str {
    let rows =
        sheet.rows().filter(|row| row.is_solved() && label.is_none_or(|it| it == row.label()));
    let mut are_reported = rows.map(|row| row.metric(standard::SOLVE_TIME.name).is_some());
    match (are_reported.clone().any(|it| it), are_reported.all(|it| it)) {
        (false, _) => "CPU time",
        (true, false) => "solve time",
        (true, true) => "reported solve time",
    }
}

/// What a reader would call a plain aggregate.
pub(super) fn aggregate_word(function: Aggregate) -> Option<&'static str> {
    Some(match function {
        Aggregate::Mean => "mean",
        Aggregate::Median => "median",
        Aggregate::Geomean => "geometric mean",
        Aggregate::Min => "least",
        Aggregate::Max => "greatest",
        Aggregate::Sum => "sum",
        _ => return None,
    })
}
