//! The first pass: from YAML to typed values with their places. It knows no catalog, opens no other
//! file than a table of published values, and serves every profile at once.

pub(super) mod adapter;
pub(super) mod claims;
mod command;
mod fields;
pub(super) mod instances;
pub(super) mod items;
pub(super) mod limits;
pub(super) mod macros;
mod published;
pub(super) mod solvers;
mod sweep;
pub(super) mod terms;
mod versions;
pub(super) mod yaml;

use std::{cell::RefCell, path::PathBuf, rc::Rc};

pub(super) use command::Command;
pub(super) use limits::Resources;
pub(super) use sweep::{Axis, Binding, Case, Given, Sweep};

use tempolab_core::error::unknown;

use self::{
    fields::{Entry, Fields},
    instances::InstanceSyntax,
    solvers::SolverSyntax,
    versions::Versions,
    yaml::{Content, Node},
};
use super::{
    ANALYSE, Claim, Derived, Item, Macro, Term,
    source::{Source, Spanned},
};

pub(super) const KEYS: &[&str] = &[
    yaml::INCLUDE,
    "title",
    "about",
    "finding",
    "ours",
    "worked_instance",
    "seed",
    "limits",
    "threads",
    "trials",
    "profiles",
    "instances",
    "solvers",
    "derive",
    ANALYSE,
    "metrics",
    "claims",
    "macros",
    "report",
];

/// A spec as it is written. An entry that is too broken to read is `None`.
pub(super) struct Syntax {
    pub title: String,
    pub about: Option<String>,
    pub finding: Option<String>,
    pub ours: Option<String>,
    pub is_worked_instance: bool,
    pub seed: u64,
    /// The names of its profiles, besides the default one.
    pub profiles: Vec<String>,
    pub resources: Resources,
    pub instances: Vec<Option<Rc<InstanceSyntax>>>,
    pub labels: Vec<String>,
    pub solvers: Vec<Option<Rc<SolverSyntax>>>,
    pub derived: Vec<(Spanned<String>, Option<Derived>)>,
    pub analysis: Option<Rc<SolverSyntax>>,
    pub metrics: Vec<Term>,
    pub claims: Vec<(Profiles, Claim)>,
    pub further_files: Vec<PathBuf>,
    pub versions: Versions,
    pub macros: Vec<Macro>,
    pub report: Vec<(Profiles, Item)>,
}

/// The profiles under which something exists: those of its key `profile`, or else all.
#[derive(Debug, Clone, Default)]
pub(super) struct Profiles(Option<Vec<String>>);

impl Profiles {
    pub fn admit(&self, profile: Option<&str>) -> bool {
        let profile = profile.unwrap_or("default");
        self.0.as_ref().is_none_or(|names| names.iter().any(|name| name == profile))
    }
}

struct Parser<'a> {
    source: &'a Source,
    profiles: Vec<&'a str>,
    /// The label of each entry of `solvers`, which expressions may put before a dot.
    labels: Vec<&'a str>,
    versions: Versions,
    published_files: RefCell<Vec<PathBuf>>,
}

/// Reads a spec as far as it can be read. Its mistakes go to `source`.
pub(super) fn parse(source: &Source) -> Option<Syntax> {
    let root = yaml::parse(source)?;
    let fields = source.fields(&root, KEYS)?;
    let declared = fields.items("profiles").iter().filter_map(|name| source.string(name));
    let mut labels: Vec<_> = fields.items("solvers").iter().map(solvers::label).collect();
    labels.extend(labels.is_empty().then(|| "none".to_owned()));
    let parser = Parser {
        source,
        profiles: ["full"].into_iter().chain(declared).collect(),
        labels: labels.iter().map(String::as_str).collect(),
        versions: Versions::find(&root),
        published_files: RefCell::default(),
    };
    Some(parser.spec(&fields))
}

impl<'a> Parser<'a> {
    fn spec(self, fields: &Fields) -> Syntax {
        if fields.get("instances").is_none() {
            fields.required("solvers");
        }
        for key in ["instances", "solvers"] {
            if let Some(node) = fields.get(key).filter(|node| node.items().is_empty()) {
                self.source.report(node.span.clone(), format!("`{key}` is empty"));
            }
        }
        let mut instances: Vec<_> =
            fields.items("instances").iter().map(|node| self.instance(node).map(Rc::new)).collect();
        if fields.get("instances").is_none() {
            instances.push(Some(InstanceSyntax::nothing(Sweep::of_one_point(fields.span)).into()));
        }
        let mut derived = Vec::new();
        for entry in fields.entries("derive") {
            self.check_plain_name(&entry.name());
            derived.push((entry.name(), self.derived(entry.value)));
        }
        let solvers = fields.items("solvers").iter().enumerate();
        let mut solvers: Vec<_> =
            solvers.map(|(number, node)| self.solver(node, number).map(Rc::new)).collect();
        solvers.extend(solvers.is_empty().then(|| Some(SolverSyntax::nothing(fields.span).into())));
        Syntax {
            title: fields.required_text("title").unwrap_or_default(),
            about: fields.text("about"),
            finding: fields.text("finding"),
            ours: fields.text("ours"),
            is_worked_instance: fields.value("worked_instance").unwrap_or(false),
            seed: fields.value("seed").unwrap_or(1),
            profiles: self.profiles.iter().map(|&name| name.to_owned()).collect(),
            resources: self.resources(fields),
            instances,
            labels: self.labels.iter().map(|&label| label.to_owned()).collect(),
            solvers,
            analysis: fields.get(ANALYSE).and_then(|node| self.analysis(node)).map(Rc::new),
            derived,
            metrics: fields.items("metrics").iter().filter_map(|node| self.term(node)).collect(),
            claims: fields.items("claims").iter().filter_map(|node| self.claim(node)).collect(),
            macros: self.macros(fields),
            report: self.items(fields.items("report")),
            further_files: [self.source.included_paths(), self.published_files.into_inner()]
                .concat(),
            versions: self.versions,
        }
    }

    /// `keys`, and the name of each profile.
    fn keys(&self, keys: &[&'a str]) -> Vec<&'a str> {
        [keys, &self.profiles].concat()
    }

    /// The maps that replace some of an entry's values, each with the name of its profile.
    fn overlays<'n>(&self, entry: &Fields<'n>) -> Vec<(String, &'n Node)> {
        let names = self.profiles.iter();
        names.filter_map(|&name| Some((name.to_owned(), entry.get(name)?))).collect()
    }

    /// The value of a key `profile`.
    fn profiles(&self, node: Option<&Node>) -> Profiles {
        let Some(node) = node else { return Profiles::default() };
        let known = self.keys(&["default"]);
        let mut names = Vec::new();
        for name in node.items().iter().filter_map(|item| self.source.spanned(item)) {
            if !known.contains(&name.value.as_str()) {
                self.source.report(name.span, unknown("profile", &name.value, &known));
            }
            names.push(name.value);
        }
        Profiles(Some(names))
    }

    /// Reports a name that no expression could read.
    fn check_plain_name(&self, Spanned { value: name, span }: &Spanned<String>) {
        if name.starts_with(char::is_numeric)
            || name.contains(|c| c != '_' && !char::is_alphanumeric(c))
        {
            self.source.report(span.clone(), "a name has only letters, digits and `_`");
        }
    }
}

/// An entry as a map, where a bare name is short for `KEY: NAME`.
fn spelt_out(entry: &Node, key: &str) -> Node {
    if entry.as_text().is_none() {
        return entry.clone();
    }
    let content = Content::Map(vec![(Node::scalar(key, &entry.span), entry.clone())]);
    Node { span: entry.span.clone(), content }
}

/// The value of a key, with no mistake reported if `entry` is no map.
fn field<'n>(entry: &'n Node, key: &str) -> Option<&'n Node> {
    let Content::Map(entries) = &entry.content else { return None };
    let value = entries.iter().find(|(it, _)| it.as_text() == Some(key)).map(|(_, value)| value);
    value.filter(|value| !matches!(value.content, Content::Empty))
}
