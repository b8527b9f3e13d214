//! What goes wrong through no fault of the program's: bad input, or a file that cannot be used.

use std::{fmt::Display, path::Path};

/// A message for the user, which names the file and line where it has them. It exits with 2.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// An error with no place in a file.
    pub fn new(cause: impl Display) -> Self {
        Self(cause.to_string())
    }

    /// An error about a file as a whole.
    pub fn in_file(file: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", file.display()))
    }

    /// An error about a line of a file, counted from 1.
    pub fn at_line(file: &Path, line: usize, cause: impl Display) -> Self {
        Self(format!("{}:{line}: {cause}", file.display()))
    }
}

impl From<String> for Error {
    fn from(cause: String) -> Self {
        Self(cause)
    }
}

impl From<&str> for Error {
    fn from(cause: &str) -> Self {
        Self::new(cause)
    }
}

/// Adds the file, and what was being done to it, to a failure.
pub trait OnFile<T> {
    fn on_file(self, action: &str, file: &Path) -> Result<T>;
}

impl<T, E: Display> OnFile<T> for Result<T, E> {
    fn on_file(self, action: &str, file: &Path) -> Result<T> {
        self.map_err(|cause| Error(format!("cannot {action} {}: {cause}", file.display())))
    }
}

/// Says that `name` is no known `what`, and offers the nearest of `known`, or else all of them.
pub fn unknown(what: &str, name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const LISTED: usize = 24;
    let name = excerpt(name);
    let known: Vec<_> = known.into_iter().collect();
    let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    let likeness = |other: &str| {
        let a = name.to_lowercase();
        let b = other.to_lowercase();
        strsim::jaro_winkler(&a, &b).min(0.35 + strsim::normalized_damerau_levenshtein(&a, &b))
    };
    let scored = known.iter().rev().map(|other| (likeness(other), other));
    let hint = match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
        None => "there is none to choose from".to_owned(),
        Some((score, nearest)) if score >= 0.75 => format!("did you mean `{nearest}`?"),
        Some(_) if known.len() <= LISTED => format!("expected one of {}", known.join(", ")),
        Some(_) => format!("expected one of {}, …", known[..LISTED].join(", ")),
    };
    format!("unknown {what} `{name}`; {hint}")
}

/// The start of a user's text, safe to print in a terminal.
pub fn excerpt(text: &str) -> String {
    const SHOWN: usize = 60;
    let shown = text.chars().take(SHOWN).map(|c| if c.is_control() { '\u{fffd}' } else { c });
    shown.chain(text.chars().nth(SHOWN).map(|_| '…')).collect()
}

/// `text`, or if it has more than `most` bytes, its two ends with a word on what is left out.
pub fn both_ends(text: &str, most: usize) -> String {
    if text.len() <= most {
        return text.to_owned();
    }
    let head = &text[..text.floor_char_boundary(most / 2)];
    let tail = &text[text.ceil_char_boundary(text.len() - most / 2)..];
    format!("{head}\n[… {} bytes left out …]\n{tail}", text.len() - head.len() - tail.len())
}

/// `count` with its noun: "1 run", "2 runs".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A count with its thousands set apart: "23,218,501".
pub fn grouped(count: usize) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}
