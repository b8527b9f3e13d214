//! `macros`: single numbers, for LaTeX and for the spec's own prose.

use tempolab_core::error::unknown;

use super::{Content, Fields, Node, Parser, terms::FORMAT_KEYS};
use crate::{Selection, Term};

#[derive(Debug, Clone)]
pub struct Macro {
    pub name: String,
    pub term: Term,
    pub selection: Selection,
}

/// The names that stand in `text` as `{{name}}`.
pub fn macros_in(text: &str) -> impl Iterator<Item = &str> {
    text.split("{{")
        .skip(1)
        .filter_map(|rest| Some(rest.split_once("}}")?.0))
        .filter(|name| is_macro_name(name))
}

/// LaTeX's commands have only letters.
fn is_macro_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|c| c.is_ascii_alphabetic())
}

impl Parser<'_> {
    pub(super) fn macros(&self, spec: &Fields) -> Vec<Macro> {
        let entries = spec.entries("macros");
        let mut macros = Vec::new();
        for entry in &entries {
            if !is_macro_name(entry.key) {
                self.source.report(
                    entry.key_span.clone(),
                    "a macro's name has only the letters a to z, as LaTeX's commands do",
                );
            }
            macros.extend(self.one_macro(entry.key, entry.value));
        }
        // In a spec without macros, double braces are just text.
        if !entries.is_empty() {
            let captions = spec.items("report").iter().flat_map(|item| {
                super::field(item, "caption").into_iter().chain(super::field(item, "text"))
            });
            let names: Vec<_> = entries.iter().map(|entry| entry.key).collect();
            for node in ["about", "finding", "ours"]
                .into_iter()
                .filter_map(|key| spec.get(key))
                .chain(captions)
            {
                for name in macros_in(node.as_text().unwrap_or_default())
                    .filter(|name| !names.contains(name))
                {
                    self.source.report(node.span.clone(), unknown("macro", name, &names));
                }
            }
        }
        macros
    }

    fn one_macro(&self, name: &str, node: &Node) -> Option<Macro> {
        let name = name.to_owned();
        if !matches!(node.content, Content::Map(_)) {
            return Some(Macro { name, term: self.term(node)?, selection: Selection::default() });
        }
        let fields = self.source.fields(node, &[FORMAT_KEYS, &["solver", "where"]].concat())?;
        Some(Macro {
            name,
            term: self.formatted_term(&fields)?,
            selection: self.selection(&fields),
        })
    }
}
