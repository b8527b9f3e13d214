//! Typed reading of YAML nodes. A mistake is reported and reading goes on, to find the others.

use tempolab_core::{
    catalog::{Bounds, Param, ParamType},
    error::unknown,
};

use super::yaml::{self, Content, Node};
use crate::{
    MAX_RUNS,
    source::{ByteRange, Source, Spanned},
};

/// What to do about `[max(a, b)]`, which YAML reads as `max(a` and `b)`.
pub(super) const COMMA_HINT: &str =
    "inside […] or {…} a comma ends a value, so put quotes around it";

/// An entry of a map.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub key: &'a str,
    pub key_span: &'a ByteRange,
    pub value: &'a Node,
}

impl Entry<'_> {
    pub fn name(&self) -> Spanned<String> {
        Spanned { value: self.key.to_owned(), span: self.key_span.clone() }
    }
}

/// A map whose keys are known.
pub(crate) struct Fields<'a> {
    source: &'a Source,
    pub span: &'a ByteRange,
    entries: Vec<Entry<'a>>,
}

impl Source {
    pub fn string<'a>(&self, node: &'a Node) -> Option<&'a str> {
        let found = match &node.content {
            Content::Scalar { text, .. } => return Some(text),
            Content::Empty => "nothing; put quotes around the text `null` or `~`",
            Content::List(_) => "a list; put quotes around text that starts with `[`",
            Content::Map(_) => "a map; put quotes around text that has `: ` or starts with `{`",
        };
        self.fail(node.span.clone(), format!("expected a single value here, but found {found}"))
    }

    pub fn spanned(&self, node: &Node) -> Option<Spanned<String>> {
        Some(Spanned { value: self.string(node)?.to_owned(), span: node.span.clone() })
    }

    pub fn too_many_runs(&self, span: &ByteRange) {
        self.report(span.clone(), format!("an experiment may have at most {MAX_RUNS} runs"));
    }

    /// A map that may have any keys.
    pub fn any_fields<'a>(&'a self, node: &'a Node) -> Fields<'a> {
        Fields { source: self, span: &node.span, entries: self.entries(node) }
    }

    /// A map's entries. Nothing at all is an empty map.
    pub fn entries<'a>(&self, node: &'a Node) -> Vec<Entry<'a>> {
        let entry = |(key, value): &'a (Node, Node)| {
            Some(Entry { key: self.string(key)?, key_span: &key.span, value })
        };
        match &node.content {
            Content::Map(entries) => entries.iter().filter_map(entry).collect(),
            Content::Empty => Vec::new(),
            _ => self
                .fail(node.span.clone(), "expected a map of `key: value` here")
                .unwrap_or_default(),
        }
    }

    /// A map that may have only these keys, and any that start with `x-`. A key with no value is left out.
    pub fn fields<'a>(&'a self, node: &'a Node, keys: &[&str]) -> Option<Fields<'a>> {
        let mut entries = self.entries(node);
        for stray in entries.extract_if(.., |entry| !keys.contains(&entry.key)) {
            match stray.key {
                key if key.starts_with("x-") => {}
                key if matches!(stray.value.content, Content::Empty)
                    && key.contains([' ', ')']) =>
                {
                    self.report(stray.key_span.clone(), format!("`{key}` is no key; {COMMA_HINT}"));
                }
                key => self.report(stray.key_span.clone(), unknown("key", key, keys)),
            }
        }
        entries.retain(|entry| !matches!(entry.value.content, Content::Empty));
        let is_map = matches!(node.content, Content::Map(_) | Content::Empty);
        is_map.then_some(Fields { source: self, span: &node.span, entries })
    }
}

impl Node {
    /// A list's items. A single value is a list of one, and nothing at all an empty list.
    pub fn items(&self) -> &[Node] {
        match &self.content {
            Content::List(items) => items,
            Content::Empty => &[],
            _ => std::slice::from_ref(self),
        }
    }
}

impl<'a> Fields<'a> {
    pub fn entry(&self, key: &str) -> Option<Entry<'a>> {
        self.entries.iter().find(|entry| entry.key == key).copied()
    }

    pub fn get(&self, key: &str) -> Option<&'a Node> {
        self.entry(key).map(|entry| entry.value)
    }

    pub fn spanned(&self, key: &str) -> Option<Spanned<String>> {
        self.source.spanned(self.get(key)?)
    }

    pub fn texts(&self, key: &str) -> Vec<String> {
        let texts = self.items(key).iter().filter_map(|item| self.source.string(item));
        texts.map(str::to_owned).collect()
    }

    pub fn required(&self, key: &str) -> Option<&'a Node> {
        self.get(key)
            .or_else(|| self.source.fail(self.span.clone(), format!("`{key}` is missing here")))
    }

    /// The one of `keys` that is given.
    pub fn one_of(&self, keys: &[&str]) -> Option<Entry<'a>> {
        let mut given = self.entries.iter().filter(|entry| keys.contains(&entry.key));
        match (given.next(), given.next()) {
            (Some(only), None) => Some(*only),
            (_, second) => {
                let span = second.map_or(self.span, |entry| entry.key_span);
                self.source.fail(
                    span.clone(),
                    format!("expected exactly one of `{}` here", keys.join("`, `")),
                )
            }
        }
    }

    /// Reports each of `keys` that is given, as one that does not apply `to` something.
    pub fn forbid(&self, keys: &[&str], to: &str) {
        for entry in self.entries.iter().filter(|entry| keys.contains(&entry.key)) {
            self.source
                .report(entry.key_span.clone(), format!("`{}` does not apply to {to}", entry.key));
        }
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.source.string(self.get(key)?).map(str::to_owned)
    }

    pub fn required_text(&self, key: &str) -> Option<String> {
        self.source.string(self.required(key)?).map(str::to_owned)
    }

    pub fn items(&self, key: &str) -> &'a [Node] {
        self.get(key).map_or(&[], Node::items)
    }

    pub fn entries(&self, key: &str) -> Vec<Entry<'a>> {
        self.get(key).map(|node| self.source.entries(node)).unwrap_or_default()
    }

    /// A value that is read as a parameter of type `T` would be.
    pub fn value<T: ParamType>(&self, key: &'static str) -> Option<T> {
        self.source.typed(self.get(key)?, &Param::new::<T>(key, ""))
    }

    /// A whole number from 1 to `most`.
    pub fn count(&self, key: &'static str, most: usize) -> Option<usize> {
        self.source.count(self.get(key)?, key, most)
    }
}

impl Source {
    pub fn typed<T: ParamType>(&self, node: &Node, param: &Param) -> Option<T> {
        T::read(Some(&self.at(&node.span, yaml::typed(self.string(node)?, param))?))
    }

    pub fn count(&self, node: &Node, key: &'static str, most: usize) -> Option<usize> {
        self.typed(
            node,
            &Param::new::<usize>(key, "").within(Bounds::at_least(1.0).at_most(most as f64)),
        )
    }
}
