//! The units in which a term's values can be shown.

use indexmap::IndexMap;
use tempolab_core::{
    catalog::Metric,
    error::unknown,
    expr::{Aggregate, Expr, Node},
};

use super::Term;

const MEBIBYTE: f64 = (1 << 20) as f64;

/// Each unit with its size in seconds, or in bytes.
const OF_TIME: [(&str, f64); 7] = [
    ("ns", 1e-9),
    ("µs", 1e-6),
    ("us", 1e-6),
    ("ms", 1e-3),
    ("s", 1.0),
    ("min", 60.0),
    ("h", 3600.0),
];
const OF_MEMORY: [(&str, f64); 7] = [
    ("bytes", 1.0),
    ("kB", 1e3),
    ("MB", 1e6),
    ("GB", 1e9),
    ("KiB", 1024.0),
    ("MiB", MEBIBYTE),
    ("GiB", 1024.0 * MEBIBYTE),
];

/// A unit, and the factor that brings a term's values into it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit<'a> {
    pub name: Option<&'a str>,
    pub factor: f64,
}

impl Term {
    /// The unit that it is shown in: the one that the spec asks for, or else its own.
    pub fn shown_unit<'a>(
        &'a self,
        glossary: &IndexMap<&'static str, Metric>,
    ) -> Result<Unit<'a>, String> {
        let own = own_unit(&self.expr, glossary);
        let Some(name) =
            self.unit.as_deref().or(own.map(|own| if own == "bytes" { "MiB" } else { own }))
        else {
            return Ok(Unit { name: None, factor: 1.0 });
        };
        let sizes = match own {
            Some("s") => OF_TIME,
            Some("bytes") => OF_MEMORY,
            _ => {
                return Ok(Unit {
                    name: Some(name),
                    factor: if name == "%" { 100.0 } else { 1.0 },
                });
            }
        };
        match sizes.iter().find(|(known, _)| *known == name) {
            Some((_, size)) => Ok(Unit { name: Some(name), factor: 1.0 / size }),
            None => Err(unknown("unit", name, sizes.map(|(known, _)| known))),
        }
    }
}

fn own_unit(expr: &Expr, glossary: &IndexMap<&'static str, Metric>) -> Option<&'static str> {
    use Aggregate::*;
    match &expr.node {
        Node::Name(name) => glossary.get(name.name.as_str())?.unit,
        Node::Aggregate(Par2, _) => Some("s"),
        Node::Aggregate(
            Mean | Median | Geomean | Min | Max | Sum | Stddev | Interval | Quantile | BootstrapLow
            | BootstrapHigh,
            of,
        ) => own_unit(&of[0], glossary),
        _ => None,
    }
}
