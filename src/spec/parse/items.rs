//! The entries of `report`.

use super::{Fields, Node, Parser, Profiles};
use crate::{
    catalog::choice,
    spec::{Selection, Term, source::Span},
};

const KINDS: &[&str] = &["text", "table", "plot", "picture"];
const COMMON_KEYS: &[&str] = &["title", "caption", "solver", "where", "by", "profile"];
const TABLE_KEYS: &[&str] = &["pivot", "best", "common"];
const PLOT_KEYS: &[&str] = &[
    "x", "y", "z", "of", "log", "facet", "x_label", "y_label", "overlay", "fit", "diagonal",
    "bins", "average",
];

pub(in crate::spec) fn keys() -> Vec<&'static str> {
    [KINDS, COMMON_KEYS, TABLE_KEYS, PLOT_KEYS].concat()
}

#[derive(Debug, Clone)]
pub(crate) struct Item {
    pub title: Option<String>,
    pub caption: Option<String>,
    pub selection: Selection,
    pub body: Body,
}

#[derive(Debug, Clone)]
pub(crate) enum Body {
    Text(String),
    Table(Table),
    Plot(Box<Plot>),
    Picture(Subject),
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Table {
    pub columns: Vec<Term>,
    pub pivot: Option<Term>,
    pub best: Option<Best>,
    /// Whether to keep only the instances that every selected solver solved.
    pub common: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Plot {
    pub kind: PlotKind,
    pub x: Option<Term>,
    pub y: Vec<Term>,
    pub z: Option<Term>,
    pub curve: Option<CurveName>,
    /// Whether the curves of a group are averaged, rather than drawn one by one.
    pub average: bool,
    pub log: [bool; 2],
    pub labels: [Option<String>; 2],
    pub facet: Option<Term>,
    pub overlays: Vec<Term>,
    pub fit: Option<Fit>,
    pub diagonal: bool,
    pub bins: Option<usize>,
}

/// The value of `of`.
#[derive(Debug, Clone)]
pub(crate) struct CurveName {
    pub name: String,
    pub(in crate::spec) span: Span,
}

impl Item {
    /// Every expression that it shows or selects by.
    pub fn terms(&self) -> Vec<&Term> {
        let mut terms: Vec<_> = self.selection.terms().collect();
        match &self.body {
            Body::Table(table) => terms.extend(table.columns.iter().chain(&table.pivot)),
            Body::Plot(plot) => {
                terms.extend(plot.x.iter().chain(&plot.y).chain(&plot.z));
                terms.extend(plot.facet.iter().chain(&plot.overlays));
            }
            Body::Text(_) | Body::Picture(_) => {}
        }
        terms
    }
}

impl Plot {
    pub fn new(kind: PlotKind, x: Option<Term>, y: Vec<Term>) -> Self {
        let (log, labels, overlays) = Default::default();
        Self {
            kind,
            x,
            y,
            z: None,
            curve: None,
            average: false,
            log,
            labels,
            facet: None,
            overlays,
            fit: None,
            diagonal: false,
            bins: None,
        }
    }
}

choice! {
    pub(crate) enum PlotKind {
        Line = "line",
        Scatter = "scatter",
        Bar = "bar",
        Histogram = "histogram",
        Cdf = "cdf",
        Heatmap = "heatmap",
        Cactus = "cactus",
        Profile = "profile",
        Curve = "curve",
    }
}

choice! {
    pub(crate) enum Fit {
        Linear = "linear",
        Power = "power",
        Exponential = "exponential",
    }
}

choice! {
    pub(crate) enum Best {
        Min = "min",
        Max = "max",
    }
}

choice! {
    pub(crate) enum Subject {
        Instance = "instance",
        Answer = "answer",
        Timeline = "timeline",
    }
}

choice! {
    pub(in crate::spec) enum Log {
        X = "x",
        Y = "y",
        Both = "xy",
    }
}

impl PlotKind {
    /// The keys that it needs, and those that mean nothing to it.
    fn keys(self) -> (&'static [&'static str], &'static [&'static str]) {
        match self {
            Self::Line | Self::Scatter => (&["x", "y"], &["z", "of", "bins"]),
            Self::Bar => (&["y"], &["z", "of", "bins", "fit", "diagonal"]),
            Self::Histogram => (&["x"], &["y", "z", "of", "fit", "diagonal", "overlay"]),
            Self::Cdf => (&["x"], &["y", "z", "of", "bins", "fit", "overlay"]),
            Self::Heatmap => (&["x", "y", "z"], &["of", "bins", "fit", "diagonal", "overlay"]),
            Self::Cactus | Self::Profile => {
                (&[], &["x", "z", "of", "bins", "fit", "diagonal", "overlay"])
            }
            Self::Curve => (&["of"], &["x", "y", "z", "bins", "fit"]),
        }
    }
}

impl Parser<'_> {
    pub(super) fn item(&self, node: &Node) -> Option<(Profiles, Item)> {
        let fields = self.source.fields(node, &keys())?;
        let selection = self.selection(&fields);
        let kind = fields.one_of(KINDS)?;
        for (owner, keys) in [("table", TABLE_KEYS), ("plot", PLOT_KEYS)] {
            if kind.key != owner {
                fields.forbid(keys, &format!("a {}", kind.key));
            }
        }
        let body = match kind.key {
            "text" => Body::Text(fields.text("text")?),
            "table" if kind.value.items().is_empty() => {
                return self.source.fail(kind.key_span.clone(), "the table has no columns");
            }
            "table" => Body::Table(Table {
                columns: self.terms(kind.value),
                pivot: fields.get("pivot").and_then(|node| self.row_term(node)),
                best: fields.value("best"),
                common: fields.value("common").unwrap_or(false),
            }),
            "plot" => Body::Plot(Box::new(self.plot(&fields)?)),
            _ => Body::Picture(fields.value("picture")?),
        };
        let item =
            Item { title: fields.text("title"), caption: fields.text("caption"), selection, body };
        Some((self.profiles(fields.get("profile")), item))
    }

    fn plot(&self, fields: &Fields) -> Option<Plot> {
        let kind: PlotKind = fields.value("plot")?;
        let (needed, meaningless) = kind.keys();
        for key in needed {
            fields.required(key);
        }
        let named = format!("`plot: {}`", fields.text("plot")?);
        fields.forbid(meaningless, &named);
        if kind != PlotKind::Curve {
            fields.forbid(&["average"], &named);
        }
        let log: Option<Log> = fields.value("log");
        Some(Plot {
            kind,
            x: fields.get("x").and_then(|node| self.term(node)),
            y: self.terms_at(fields, "y"),
            z: self.terms_at(fields, "z").into_iter().next(),
            curve: fields.spanned("of").map(|of| CurveName { name: of.value, span: of.span }),
            average: fields.value("average").unwrap_or(false),
            log: [Log::X, Log::Y].map(|axis| log == Some(axis) || log == Some(Log::Both)),
            labels: ["x_label", "y_label"].map(|key| fields.text(key)),
            facet: fields.get("facet").and_then(|node| self.row_term(node)),
            overlays: self.terms_at(fields, "overlay"),
            fit: fields.value("fit"),
            diagonal: fields.value("diagonal").unwrap_or(false),
            bins: fields.count("bins", 500),
        })
    }

    fn terms_at(&self, fields: &Fields, key: &str) -> Vec<Term> {
        fields.get(key).map(|node| self.terms(node)).unwrap_or_default()
    }
}
