//! The entries of `report`.

use tempolab_core::{
    catalog::{Param, choice},
    table::XY,
};

use super::{Content, Fields, Node, Parser, Profiles, field};
use crate::{MAX_RUNS, Over, Ranking, Selection, Term, source::all};

pub(crate) const KINDS: &[&str] = &["text", "table", "plot", "picture"];
const COMMON_KEYS: &[&str] =
    &["id", "title", "caption", "solver", "over", "where", "by", "order", "top", "profile"];
const TABLE_KEYS: &[&str] = &["pivot", "best", "common"];
const PLOT_KEYS: &[&str] = &[
    "x", "y", "z", "of", "log", "facet", "x_label", "y_label", "overlay", "fit", "diagonal",
    "bins", "average", "x_range", "y_range", "x_lines", "y_lines", "reverse",
];

pub fn keys() -> Vec<&'static str> {
    [KINDS, COMMON_KEYS, TABLE_KEYS, PLOT_KEYS].concat()
}

#[derive(Debug, Clone)]
pub struct Item {
    /// A name for its files that does not change with its number.
    pub id: Option<String>,
    pub title: Option<String>,
    pub caption: Option<String>,
    pub selection: Selection,
    pub ranking: Ranking,
    pub body: Body,
}

#[derive(Debug, Clone)]
pub enum Body {
    Text(String),
    Table(Box<Table>),
    Plot(Box<Plot>),
    Picture(Subject),
}

#[derive(Debug, Clone, Default)]
pub struct Table {
    pub columns: Vec<Term>,
    pub pivot: Option<Term>,
    pub best: Option<Best>,
    /// Whether to keep only the instances that every selected solver solved.
    pub common: bool,
}

#[derive(Debug, Clone)]
pub struct Plot {
    pub kind: PlotKind,
    pub x: Option<Term>,
    pub y: Vec<Term>,
    pub z: Option<Term>,
    /// Whether the curves of a group are averaged, rather than drawn one by one.
    pub average: bool,
    /// Whether x, y and z are on logarithmic scales.
    pub log: [bool; 3],
    /// Whether a heat map has its x and its y in falling order.
    pub reverse: [bool; 2],
    pub labels: [Option<String>; 2],
    /// For each axis, its range if that is given, and the reference lines across it.
    pub ranges: [Option<(f64, f64)>; 2],
    pub lines: [Vec<ReferenceLine>; 2],
    pub facet: Option<Term>,
    pub overlays: Vec<Term>,
    pub fit: Option<Fit>,
    pub diagonal: bool,
    pub bins: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct ReferenceLine {
    pub label: String,
    pub value: f64,
}

impl Item {
    /// Every expression that it shows or selects by.
    pub fn terms(&self) -> Vec<&Term> {
        let mut terms: Vec<_> = self.selection.terms().chain(&self.ranking.order).collect();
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
            average: false,
            log,
            reverse: [false; 2],
            labels,
            ranges: [None; 2],
            lines: Default::default(),
            facet: None,
            overlays,
            fit: None,
            diagonal: false,
            bins: None,
        }
    }
}

choice! {
    pub enum PlotKind {
        Line = "line",
        Scatter = "scatter",
        Bar = "bar",
        Box = "box",
        Histogram = "histogram",
        Cdf = "cdf",
        Heatmap = "heatmap",
        Cactus = "cactus",
        Profile = "profile",
        Curve = "curve",
    }
}

choice! {
    pub enum Fit {
        Linear = "linear",
        Power = "power",
        Exponential = "exponential",
    }
}

choice! {
    pub enum Best {
        Min = "min",
        Max = "max",
    }
}

choice! {
    pub enum Subject {
        Instance = "instance",
        Answer = "answer",
        Timeline = "timeline",
        Snapshots = "snapshots",
    }
}

choice! {
    pub(crate) enum Log {
        X = "x",
        Y = "y",
        Both = "xy",
        Z = "z",
    }
}

choice! {
    pub(crate) enum Reverse {
        X = "x",
        Y = "y",
        Both = "xy",
    }
}

impl PlotKind {
    /// The keys that it needs, and those that mean nothing to it.
    pub(crate) fn keys(self) -> (&'static [&'static str], Vec<&'static str>) {
        let (needed, meaningless): (&[&str], &[&str]) = match self {
            Self::Line | Self::Scatter => (&["x", "y"], &["of", "bins"]),
            Self::Bar => (&["y"], &["of", "bins", "fit", "diagonal", "x_range", "x_lines"]),
            Self::Box => {
                (&["y"], &["of", "bins", "fit", "diagonal", "overlay", "x_range", "x_lines"])
            }
            Self::Histogram => (&["x"], &["y", "of", "fit", "diagonal", "overlay"]),
            Self::Cdf => (&["x"], &["y", "of", "bins", "fit", "overlay"]),
            Self::Heatmap => (
                &["x", "y", "z"],
                &[
                    "of", "bins", "fit", "diagonal", "overlay", "x_range", "y_range", "x_lines",
                    "y_lines",
                ],
            ),
            Self::Cactus | Self::Profile => {
                (&[], &["x", "of", "bins", "fit", "diagonal", "overlay"])
            }
            Self::Curve => (&[], &["bins", "fit", "order", "top"]),
        };
        let of_heatmaps: &[&str] = if self == Self::Heatmap { &[] } else { &["z", "reverse"] };
        (needed, [meaningless, of_heatmaps].concat())
    }
}

impl Parser<'_> {
    pub(super) fn items(&self, nodes: &[Node]) -> Vec<(Profiles, Item)> {
        let ids: Vec<_> =
            nodes.iter().filter_map(|node| self.source.spanned(field(node, "id")?)).collect();
        for (at, id) in ids.iter().enumerate() {
            if !is_usable_id(&id.value) {
                let message = "an `id` has only letters, digits, - and _, and is not the name of another of the report's files";
                self.source.report(id.span.clone(), message);
            } else if ids[..at].iter().any(|other| could_share_a_file(&id.value, &other.value)) {
                self.source.report(id.span.clone(), "an earlier item's files have this name");
            }
        }
        nodes.iter().filter_map(|node| self.item(node)).collect()
    }

    fn item(&self, node: &Node) -> Option<(Profiles, Item)> {
        let fields = self.source.fields(node, &keys())?;
        let mut selection = self.selection(&fields);
        let kind = fields.one_of(KINDS)?;
        for (owner, keys) in [("table", TABLE_KEYS), ("plot", PLOT_KEYS)] {
            if kind.key != owner {
                fields.forbid(keys, &format!("a {}", kind.key));
            }
        }
        match kind.key {
            "text" => fields.forbid(&["over", "order", "top"], "a text"),
            "picture" => fields.forbid(&["over"], "a picture, which is of a whole run"),
            _ => {}
        }
        let body = match kind.key {
            "text" => Body::Text(fields.text("text")?),
            "table" if kind.value.items().is_empty() => {
                return self.source.fail(kind.key_span.clone(), "the table has no columns");
            }
            "table" => Body::Table(Box::new(Table {
                columns: self.terms(kind.value),
                pivot: fields.get("pivot").and_then(|node| self.row_term(node)),
                best: fields.value("best"),
                common: fields.value("common").unwrap_or(false),
            })),
            "plot" => Body::Plot(Box::new(self.plot(&fields, &mut selection)?)),
            _ => Body::Picture(fields.value("picture")?),
        };
        let mut item = Item {
            id: fields.text("id"),
            title: fields.text("title"),
            caption: fields.text("caption"),
            selection,
            ranking: Ranking {
                order: self.terms_at(&fields, "order"),
                top: fields.count("top", MAX_RUNS),
            },
            body,
        };
        item.selection = item.selection.reading(item.terms());
        Some((self.profiles(fields.get("profile")), item))
    }

    fn plot(&self, fields: &Fields, selection: &mut Selection) -> Option<Plot> {
        let kind: PlotKind = fields.value("plot")?;
        let (needed, meaningless) = kind.keys();
        for key in needed {
            fields.required(key);
        }
        let named = format!("`plot: {}`", fields.text("plot")?);
        fields.forbid(&meaningless, &named);
        if kind != PlotKind::Curve {
            fields.forbid(&["average"], &named);
        }
        let log: Option<Log> = fields.value("log");
        if log == Some(Log::Z) && kind != PlotKind::Heatmap {
            self.source.report(fields.get("log")?.span.clone(), "only a heat map has `z`");
        }
        let log = [
            matches!(log, Some(Log::X | Log::Both)),
            matches!(log, Some(Log::Y | Log::Both)),
            log == Some(Log::Z),
        ];
        let reverse: Option<Reverse> = fields.value("reverse");
        let mut x = fields.get("x").and_then(|node| self.term(node));
        let mut y = self.terms_at(fields, "y");
        if kind == PlotKind::Curve {
            let table = fields.spanned(fields.one_of(&["of", "over"])?.key)?;
            selection.over = Some(Over { table: table.value, ..Over::default() });
            let [own_x, own_y] = XY.map(|name| Term::named(None, name).at(&table.span));
            x.get_or_insert(own_x);
            y.extend(y.is_empty().then_some(own_y));
            selection.span = table.span;
        }
        Some(Plot {
            kind,
            x,
            y,
            z: self.terms_at(fields, "z").into_iter().next(),
            average: fields.value("average").unwrap_or(false),
            log,
            reverse: [
                matches!(reverse, Some(Reverse::X | Reverse::Both)),
                matches!(reverse, Some(Reverse::Y | Reverse::Both)),
            ],
            ranges: [
                self.axis_range(fields.get("x_range"), log[0]),
                self.axis_range(fields.get("y_range"), log[1]),
            ],
            lines: ["x_lines", "y_lines"].map(|key| self.reference_lines(fields.items(key))),
            labels: ["x_label", "y_label"].map(|key| fields.text(key)),
            facet: fields.get("facet").and_then(|node| self.row_term(node)),
            overlays: self.terms_at(fields, "overlay"),
            fit: fields.value("fit"),
            diagonal: fields.value("diagonal").unwrap_or(false),
            bins: fields.count("bins", 500),
        })
    }

    fn coordinate(&self, node: &Node) -> Option<f64> {
        self.source.typed(node, &Param::new::<f64>("a coordinate", ""))
    }

    fn axis_range(&self, node: Option<&Node>, is_log: bool) -> Option<(f64, f64)> {
        let ends = all(node?.items().iter().map(|end| self.coordinate(end)))?;
        match ends[..] {
            [low, high] if low < high && (low > 0.0 || !is_log) => Some((low, high)),
            _ => self.source.fail(
                node?.span.clone(),
                "a range is [LOW, HIGH], and is positive on a logarithmic axis",
            ),
        }
    }

    /// Numbers, or maps from label to number.
    fn reference_lines(&self, nodes: &[Node]) -> Vec<ReferenceLine> {
        let mut lines = Vec::new();
        for node in nodes {
            let labelled = match node.content {
                Content::Map(_) => {
                    self.source.entries(node).iter().map(|entry| (entry.key, entry.value)).collect()
                }
                _ => vec![("", node)],
            };
            for (label, value) in labelled {
                lines.extend(
                    self.coordinate(value)
                        .map(|value| ReferenceLine { label: label.to_owned(), value }),
                );
            }
        }
        lines
    }

    fn terms_at(&self, fields: &Fields, key: &str) -> Vec<Term> {
        fields.get(key).map(|node| self.terms(node)).unwrap_or_default()
    }
}

fn is_usable_id(id: &str) -> bool {
    let id = id.to_lowercase();
    let is_numbered = ["table-", "figure-", "claim-"]
        .iter()
        .any(|it| id.strip_prefix(it).is_some_and(|rest| rest.starts_with(char::is_numeric)));
    (1..=100).contains(&id.len())
        && id.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'))
        && !is_numbered
        && !["results", "macros"].contains(&id.as_str())
}

/// Some file systems ignore case, and a panel's files have a letter after the id.
fn could_share_a_file(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(str::to_lowercase);
    let (short, long) = if one.len() < other.len() { (one, other) } else { (other, one) };
    long.strip_prefix(&short)
        .is_some_and(|rest| matches!(rest.as_bytes(), [] | [b'-', b'a'..=b'z']))
}
