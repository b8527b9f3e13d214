//! The entries of `instances`, with their transforms.

use std::rc::Rc;

use indexmap::IndexMap;
use tempolab_core::catalog::choice;

use super::{Command, Fields, Node, Parser, Profiles, Sweep, command};
use crate::{
    MAX_RUNS, Pattern, Term,
    source::{ByteRange, Spanned, all},
};

const OWN_KEYS: &[&str] = &[
    "generator",
    "enumerate",
    "search",
    "file",
    "dataset",
    "command",
    "name",
    "with",
    "let",
    "cases",
    "bind",
    "where",
    "repeat",
    "profile",
    "format",
    "suffix",
    "parse",
    "transforms",
    "sources",
];
pub(crate) const SEARCH_KEYS: &[&str] = &["maximise", "minimise", "where", "steps"];
pub(crate) const MOST_STEPS: usize = 1_000_000_000;
const TRANSFORM_KEYS: &[&str] = &["transform", "command", "with", "bind", "format", "suffix"];

pub fn keys() -> Vec<&'static str> {
    [OWN_KEYS, command::KEYS].concat()
}

pub(crate) fn transform_keys() -> Vec<&'static str> {
    [TRANSFORM_KEYS, command::KEYS].concat()
}

choice! {
    pub enum Format {
        Table = "table",
        Raw = "raw",
    }
}

#[derive(Debug)]
pub(crate) struct InstanceSyntax {
    pub origin: Stage<Origin>,
    pub transforms: Vec<Stage<Change>>,
    pub name: Option<String>,
    pub profiles: Profiles,
    pub filter: Option<Term>,
    pub patterns: Vec<Spanned<Pattern>>,
    pub search: Option<Search>,
    copies: Copies,
    copies_by_profile: IndexMap<String, Copies>,
}

#[derive(Debug)]
pub(crate) struct Search {
    pub objective: Term,
    pub is_maximised: bool,
    pub filter: Option<Term>,
    pub steps: u64,
}

/// What makes or changes an instance, with its parameters.
#[derive(Debug)]
pub struct Stage<T> {
    pub what: T,
    /// Where `what` is written.
    pub span: ByteRange,
    pub sweep: Rc<Sweep>,
    pub format: Option<Format>,
    /// What the name of a raw file that a command prints is to end in.
    pub suffix: Option<String>,
}

#[derive(Debug)]
pub enum Origin {
    Generator(String),
    Enumeration(String),
    /// A path or a glob.
    File(String),
    Dataset(String),
    Command(Command),
    /// For programs that need no instance.
    Nothing,
}

#[derive(Debug)]
pub(crate) enum Change {
    Transform(String),
    Command(Command),
}

/// `repeat` and `sources`, which a profile may replace.
#[derive(Debug, Default)]
struct Copies {
    repeat: Option<usize>,
    sources: Option<Spanned<Sources>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sources {
    Drawn(usize),
    All,
}

impl InstanceSyntax {
    /// What a spec without `instances` has.
    pub(super) fn nothing(sweep: Sweep) -> Self {
        let span = sweep.span.clone();
        Self {
            origin: Stage {
                what: Origin::Nothing,
                span,
                sweep: sweep.into(),
                format: None,
                suffix: None,
            },
            transforms: Vec::new(),
            name: None,
            profiles: Profiles::default(),
            filter: None,
            patterns: Vec::new(),
            search: None,
            copies: Copies::default(),
            copies_by_profile: IndexMap::new(),
        }
    }

    pub fn repeat(&self, profile: Option<&str>) -> usize {
        self.layers(profile).find_map(|copies| copies.repeat).unwrap_or(1)
    }

    pub fn sources(&self, profile: Option<&str>) -> Option<&Spanned<Sources>> {
        self.layers(profile).find_map(|copies| copies.sources.as_ref())
    }

    pub fn draws_sources(&self) -> bool {
        self.copies_by_profile.values().chain([&self.copies]).any(|it| it.sources.is_some())
    }

    fn layers(&self, profile: Option<&str>) -> impl Iterator<Item = &Copies> {
        let overlay = profile.and_then(|name| self.copies_by_profile.get(name));
        overlay.into_iter().chain([&self.copies])
    }

    pub fn sweeps(&self) -> impl Iterator<Item = &Sweep> {
        [&*self.origin.sweep].into_iter().chain(self.transforms.iter().map(|stage| &*stage.sweep))
    }
}

impl Parser<'_> {
    pub(super) fn instance(&self, node: &Node) -> Option<InstanceSyntax> {
        const ORIGINS: &[&str] = &["generator", "enumerate", "file", "dataset", "command"];
        let fields = self.source.fields(node, &self.keys(&keys()))?;
        let sweep = self.sweep(&fields, &["repeat", "sources"]);
        let transforms = all(fields.items("transforms").iter().map(|node| self.transform(node)));
        let mut copies_by_profile = IndexMap::new();
        for (profile, node) in self.overlays(&fields) {
            copies_by_profile.insert(profile, self.copies(&self.source.any_fields(node)));
        }

        // An entry with only `let` or `repeat` numbers the runs of programs that need no instance.
        let only_numbers = ORIGINS.iter().chain(&["with"]).all(|key| fields.get(key).is_none())
            && ["let", "repeat"].iter().any(|key| fields.get(key).is_some());
        let (origin, span) = if only_numbers {
            fields.forbid(
                &["format", "parse", "transforms", "sources", "search"],
                "an entry with no instance",
            );
            (Origin::Nothing, fields.span)
        } else {
            let entry = fields.one_of(ORIGINS)?;
            let origin = match entry.key {
                "generator" => Origin::Generator(fields.text("generator")?),
                "enumerate" => Origin::Enumeration(fields.text("enumerate")?),
                "file" => Origin::File(fields.text("file")?),
                "dataset" => Origin::Dataset(fields.text("dataset")?),
                _ => Origin::Command(self.command(entry.value, &fields)?),
            };
            (origin, &entry.value.span)
        };
        if matches!(origin, Origin::Generator(_)) {
            fields.forbid(&["format"], "a generator");
        }
        if matches!(origin, Origin::Enumeration(_)) {
            fields.forbid(&["format", "search"], "an enumeration");
        }
        Some(InstanceSyntax {
            search: fields.get("search").and_then(|node| self.search(node)),
            origin: stage(origin, span, sweep, &fields),
            name: fields.text("name"),
            profiles: self.profiles(fields.get("profile")),
            filter: fields.get("where").and_then(|node| self.row_condition(node)),
            patterns: self.patterns(&fields).unwrap_or_default(),
            copies: self.copies(&fields),
            copies_by_profile,
            transforms: transforms?,
        })
    }

    fn search(&self, node: &Node) -> Option<Search> {
        let fields = self.source.fields(node, SEARCH_KEYS)?;
        let goal = fields.one_of(&["maximise", "minimise"])?;
        Some(Search {
            is_maximised: goal.key == "maximise",
            filter: fields.get("where").and_then(|node| self.row_condition(node)),
            steps: fields.count("steps", MOST_STEPS).unwrap_or(10_000) as u64,
            objective: self.row_term(goal.value)?,
        })
    }

    fn transform(&self, node: &Node) -> Option<Stage<Change>> {
        let node = &super::spelt_out(node, "transform");
        let fields = self.source.fields(node, &self.keys(&transform_keys()))?;
        let sweep = self.sweep(&fields, &[]);
        let entry = fields.one_of(&["transform", "command"])?;
        let change = if entry.key == "command" {
            Change::Command(self.command(entry.value, &fields)?)
        } else {
            fields.forbid(&["format"], "a built-in transform");
            Change::Transform(fields.text("transform")?)
        };
        Some(stage(change, &entry.value.span, sweep, &fields))
    }

    fn copies(&self, fields: &Fields) -> Copies {
        Copies {
            repeat: fields.count("repeat", MAX_RUNS),
            sources: fields.get("sources").and_then(|node| self.sources(node)),
        }
    }

    fn sources(&self, node: &Node) -> Option<Spanned<Sources>> {
        let value = match node.as_text() {
            Some("all") => Sources::All,
            _ => Sources::Drawn(self.source.count(node, "sources", MAX_RUNS)?),
        };
        Some(Spanned { value, span: node.span.clone() })
    }
}

fn stage<T>(what: T, span: &ByteRange, sweep: Sweep, fields: &Fields) -> Stage<T> {
    if fields.get("command").is_none() {
        fields.forbid(&[command::KEYS, &["suffix"]].concat(), "an entry without `command`");
    }
    let suffix = fields.text("suffix").map(|it| it.trim_start_matches('.').replace('/', "_"));
    Stage { what, span: span.clone(), sweep: sweep.into(), format: fields.value("format"), suffix }
}
