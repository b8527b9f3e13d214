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
        .filter(|name| name.trim().starts_with(char::is_alphabetic))
        .filter(|name| name.trim().chars().all(|c| c.is_alphanumeric() || c == '_'))
}

/// LaTeX's commands have only letters.
fn is_macro_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|c| c.is_ascii_alphabetic())
}

/// Whether `\newcommand` refuses this name in an article with the packages that the exports need.
fn is_taken_in_latex(name: &str) -> bool {
    const COMMANDS: &str = include_str!("latex_commands.txt");
    const RESERVED_STARTS: [&str; 5] = ["end", "pgf", "tikz", "ifpgf", "iftikz"];
    RESERVED_STARTS.iter().any(|start| name.starts_with(start))
        || COMMANDS.split_whitespace().any(|command| command == name)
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
            } else if is_taken_in_latex(entry.key) {
                let name = entry.key;
                let (first, rest) = name.split_at(1);
                let free = format!("Our{}{rest}", first.to_uppercase());
                self.source.report(
                    entry.key_span.clone(),
                    format!("LaTeX has `\\{name}` already, or reserves it; take another name, such as `{free}`"),
                );
            }
            macros.extend(self.one_macro(entry.key, entry.value));
        }
        self.check_quoted_macros(spec, &entries.iter().map(|entry| entry.key).collect::<Vec<_>>());
        macros
    }

    /// Reports each `{{name}}` that would stay on the page as it is.
    fn check_quoted_macros(&self, spec: &Fields, names: &[&str]) {
        let within =
            |list, key| spec.items(list).iter().filter_map(move |item| super::field(item, key));
        let own = ["about", "finding", "ours"].into_iter().filter_map(|key| spec.get(key));
        let filled = own.chain(within("report", "caption")).chain(within("report", "text"));
        let unfilled = spec
            .get("title")
            .into_iter()
            .chain(within("report", "title"))
            .chain(within("claims", "says"));
        for (node, is_filled) in filled.map(|it| (it, true)).chain(unfilled.map(|it| (it, false))) {
            // Mathematics and code have double braces of their own, unless macros are put into them.
            let step = if is_filled && !names.is_empty() { 1 } else { 2 };
            let pieces = node.as_text().unwrap_or_default().replace("$$", "$");
            for name in pieces.split(['$', '`']).step_by(step).flat_map(macros_in) {
                let message = match names {
                    _ if !is_filled => {
                        "a macro stands only in `about`, `finding`, `ours`, a `caption` or a `text`"
                            .to_owned()
                    }
                    [] => format!("there is no macro `{name}`; define it under `macros`"),
                    _ if names.contains(&name) => continue,
                    _ => unknown("macro", name, names),
                };
                self.source.report(node.span.clone(), message);
            }
        }
    }

    fn one_macro(&self, name: &str, node: &Node) -> Option<Macro> {
        let name = name.to_owned();
        if !matches!(node.content, Content::Map(_)) {
            return Some(Macro { name, term: self.term(node)?, selection: Selection::default() });
        }
        let fields =
            self.source.fields(node, &[FORMAT_KEYS, &["solver", "over", "where"]].concat())?;
        let selection = self.selection(&fields);
        let term = self.formatted_term(&fields)?;
        Some(Macro { name, selection: selection.reading(selection.terms().chain([&term])), term })
    }
}
