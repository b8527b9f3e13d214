//! Numbers that are spelt in several ways, as the versions 3.1 and 3.10 are. A program gets each
//! spelling, so their rows must not be taken for one.

use std::collections::{HashMap, HashSet};

use tempolab_core::value::Value;

use super::{Content, Node, field};

/// For each parameter and number, its spellings anywhere in the spec.
#[derive(Default)]
pub(crate) struct Versions(HashMap<(String, u64), HashSet<String>>);

impl Versions {
    pub fn find(root: &Node) -> Self {
        let mut versions = Self::default();
        for node in ["instances", "solvers"].into_iter().filter_map(|key| field(root, key)) {
            versions.visit("", node);
        }
        versions
    }

    fn visit(&mut self, name: &str, node: &Node) {
        match &node.content {
            Content::Empty => {}
            Content::Scalar { text, .. } => {
                // 1 and 1.0 are one number to anybody.
                if let Value::Real(number) = Value::infer(text)
                    && number.fract() != 0.0
                    && !text.contains(['e', 'E'])
                {
                    self.0
                        .entry((name.to_owned(), number.to_bits()))
                        .or_default()
                        .insert(text.clone());
                }
            }
            Content::List(items) => items.iter().for_each(|item| self.visit(name, item)),
            Content::Map(entries) => {
                entries
                    .iter()
                    .for_each(|(key, value)| self.visit(key.as_text().unwrap_or_default(), value));
            }
        }
    }

    /// Whether the parameter `name` has `value` in several spellings.
    pub fn has(&self, name: &str, value: &Value) -> bool {
        let Value::Real(number) = value else { return false };
        self.0
            .get(&(name.to_owned(), number.to_bits()))
            .is_some_and(|spellings| spellings.len() > 1)
    }
}
