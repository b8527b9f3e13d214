//! `parse`: values read from plain text, line by line.

use std::{
    borrow::Cow,
    hash::{Hash, Hasher},
    sync::LazyLock,
};

use regex::Regex;
use serde::{Deserialize, Serialize};
use tempolab_core::value::Value;

/// A name, and the regular expression that finds its value.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(into = "(String, String)", try_from = "(String, String)")]
pub struct Pattern {
    pub name: String,
    regex: Regex,
}

#[derive(Debug, thiserror::Error)]
#[error("this pattern does not compile: {0}")]
pub struct BadPattern(String);

impl Pattern {
    pub fn new(name: &str, text: &str) -> Result<Self, BadPattern> {
        match Regex::new(text) {
            Ok(regex) => Ok(Self { name: name.to_owned(), regex }),
            Err(error) => {
                // The lines before the last draw the pattern, which the spec's own snippet does too.
                let report = error.to_string();
                let cause = report.lines().last().unwrap_or_default();
                Err(BadPattern(cause.trim_start_matches("error: ").to_owned()))
            }
        }
    }

    pub fn text(&self) -> &str {
        self.regex.as_str()
    }

    pub fn regex(&self) -> &Regex {
        &self.regex
    }

    /// The names of its groups.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.regex.capture_names().flatten()
    }

    /// Whether it has no group, and so tells only whether some line matches.
    pub fn is_flag(&self) -> bool {
        self.regex.captures_len() == 1
    }

    /// The last line of `text` that it matches.
    pub fn last_line<'t>(&self, text: &'t str) -> Option<&'t str> {
        text.rsplit(['\n', '\r']).find(|line| self.matching(line).is_some())
    }

    /// A line in the form in which it matches: without its colours, unless the pattern spells those out.
    fn matching<'t>(&self, line: &'t str) -> Option<Cow<'t, str>> {
        match without_colours(line) {
            plain if self.regex.is_match(&plain) => Some(plain),
            Cow::Owned(_) if self.regex.is_match(line) => Some(line.into()),
            _ => None,
        }
    }

    /// The first group that takes part in the last match, or for a flag whether there is a match.
    pub fn value_in(&self, text: &str) -> Option<Value> {
        let line = self.last_line(text);
        if self.is_flag() {
            return Some(line.is_some().into());
        }
        let line = self.matching(line?)?;
        let groups = self.regex.captures_iter(&line).last()?;
        let found = without_colours(groups.iter().skip(1).flatten().next()?.as_str());
        Some(Value::printed(found.trim()))
    }
}

/// `text` without the codes by which a program colours a terminal or moves its cursor.
pub fn without_colours(text: &str) -> Cow<'_, str> {
    static CODE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\x1b(\[[0-?]*[ -/]*[@-~]|\(B)").expect("it is valid"));
    if text.contains('\x1b') { CODE.replace_all(text, "") } else { text.into() }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.text() == other.text()
    }
}

impl Eq for Pattern {}

impl Hash for Pattern {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.name, self.text()).hash(state);
    }
}

impl From<Pattern> for (String, String) {
    fn from(pattern: Pattern) -> Self {
        (pattern.name, pattern.regex.as_str().to_owned())
    }
}

impl TryFrom<(String, String)> for Pattern {
    type Error = BadPattern;

    fn try_from((name, text): (String, String)) -> Result<Self, BadPattern> {
        Self::new(&name, &text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_are_no_part_of_a_value() {
        let line = "\x1b[1mcost:\x1b(B\x1b[m \x1b[32m1500\x1b[0m";
        for text in [r"cost: (\S+)", r"cost.*?(\d+)", r"(\d+)", r"\[32m(\S+)"] {
            assert_eq!(
                Pattern::new("x", text).unwrap().value_in(line),
                Some(1500.into()),
                "{text}"
            );
        }
    }
}
