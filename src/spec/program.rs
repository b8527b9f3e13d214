//! An outside program: its words, its files and its placeholders.

use std::{
    collections::BTreeMap,
    ffi::OsString,
    path::{Path, PathBuf},
    sync::Arc,
};

use serde::{Deserialize, Serialize};
use tempolab_core::digest::Digest;

/// The placeholder for an instance before its transforms.
pub const ORIGINAL: &str = "original";
/// The placeholder for the rows that `analyse` is handed, and the owner of those for the tables.
pub const RESULTS: &str = "results";

/// A `command`, whether it makes, changes, solves or checks.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Program {
    /// The program and its arguments as they are written, with their placeholders.
    pub words: Vec<String>,
    /// The spec's folder, relative to the project.
    pub place: String,
    /// The spec's folder, or that folder in the checkout of its revision.
    pub folder: PathBuf,
    /// Where it starts, if not in `folder`.
    pub cwd: Option<String>,
    /// Further files and folders of its code, relative to `folder`.
    pub depends: Vec<String>,
    pub env: BTreeMap<String, String>,
    pub build: Vec<String>,
    pub version: Vec<String>,
    pub revision: Option<String>,
    /// The codes with which it may exit, if not just 0.
    pub exit_codes: Option<Vec<i32>>,
    /// Whether the spec says `observe: false`.
    pub is_unobserved: bool,
    /// What the planner found out about it, which a worker must not find out anew on another machine.
    pub found: Found,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Found {
    pub executable: Option<PathBuf>,
    /// The digest of the executable.
    pub digest: Option<Digest>,
    /// The commit that its revision stands for.
    pub commit: Option<String>,
    /// The work tree of that commit.
    pub checkout: Option<PathBuf>,
    /// The digest of what its `version` printed, and both ends of that.
    pub version: Option<(Digest, String)>,
    /// The files that have changed since its build, if that is due and will not be run.
    pub unbuilt: Vec<String>,
}

/// A program, and the values of its parameters as they were typed.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Call {
    pub program: Arc<Program>,
    pub values: BTreeMap<String, String>,
}

impl Call {
    /// The same under the seed of an audit. A program that takes no seed may draw its own, so it is
    /// started again for each.
    #[must_use]
    pub fn in_audit(mut self, seed: Option<u64>) -> Self {
        let seed = seed.filter(|_| !self.program.uses("seed"));
        self.values.extend(seed.map(|seed| ("(audit)".to_owned(), seed.to_string())));
        self
    }

    /// A word of its program, with the placeholders filled that name no file.
    pub fn filled(&self, word: &str) -> String {
        fill(word, |name| self.values.get(name).cloned())
    }

    /// Its arguments and the values of its `env`, filled in that way.
    pub fn arguments(&self) -> impl Iterator<Item = String> {
        let Program { words, env, .. } = &*self.program;
        words[1..].iter().chain(env.values()).map(|word| self.filled(word))
    }
}

/// Why a command's first word is no program.
#[derive(Debug, thiserror::Error)]
pub enum NoProgram {
    #[error("`{0}` is not on the path; write ./{0}")]
    NotOnPath(String),
    #[error("`{0}` is not executable; put its interpreter before it")]
    NotExecutable(String),
    #[error("no shell reads a command; write it as a list, like [python3, mine.py]")]
    ShellLine,
    #[error("there is no program `{0}`")]
    Missing(String),
}

impl Program {
    /// The names between braces in its arguments and its `env`.
    pub fn placeholders(&self) -> Vec<String> {
        self.words[1..].iter().chain(self.env.values()).flat_map(|it| placeholders(it)).collect()
    }

    /// The names of the form `OWNER.PART` between braces in the same, each as those two.
    pub fn references(&self) -> Vec<(String, String)> {
        self.words[1..].iter().chain(self.env.values()).flat_map(|it| references(it)).collect()
    }

    pub fn refers_to(&self, placeholder: &str) -> bool {
        self.uses(placeholder)
            || self
                .references()
                .iter()
                .any(|(owner, part)| format!("{owner}.{part}") == placeholder)
    }

    /// The folder in which it starts.
    pub fn start(&self) -> PathBuf {
        self.folder.join(self.cwd.as_deref().unwrap_or_default()).components().collect()
    }

    pub fn uses(&self, placeholder: &str) -> bool {
        self.placeholders().iter().any(|name| name == placeholder)
    }

    pub fn accepts_exit(&self, code: i32) -> bool {
        self.exit_codes.as_ref().map_or(code == 0, |codes| codes.contains(&code))
    }

    /// Its `PATH`.
    pub fn search_path(&self) -> OsString {
        let own = self.env.get("PATH").map(Into::into);
        own.or_else(|| std::env::var_os("PATH")).unwrap_or_default()
    }

    /// The file that `word` stands for as the first word of a command.
    pub fn locate(&self, word: &str) -> Result<PathBuf, NoProgram> {
        let start = self.start();
        let beside = start.join(word);
        match which::which_in(word, Some(self.search_path()), &start) {
            Ok(found) => Ok(start.join(found)),
            Err(_) if is_executable(&beside) => Err(NoProgram::NotOnPath(word.to_owned())),
            Err(_) if beside.is_file() => Err(NoProgram::NotExecutable(word.to_owned())),
            Err(_) if word.contains(' ') => Err(NoProgram::ShellLine),
            Err(_) => Err(NoProgram::Missing(word.to_owned())),
        }
    }
}

fn is_executable(path: &Path) -> bool {
    which::which(path).is_ok()
}

/// Replaces each `{name}` for which there is a `value`. `{{name}}` is the text `{name}`, and any
/// other brace, as in JSON or `${name}`, is itself. A value is never searched for placeholders.
pub fn fill(word: &str, mut value: impl FnMut(&str) -> Option<String>) -> String {
    let mut filled = String::new();
    let mut rest = word;
    while let Some(open) = rest.find('{') {
        filled.push_str(&rest[..open]);
        let follows_dollar = rest[..open].ends_with('$');
        rest = &rest[open..];
        let length = if let Some(name) = name_in_braces(&rest[1..])
            && !name.contains('.')
            && rest[name.len() + 2..].starts_with("}}")
        {
            filled.push_str(&rest[1..name.len() + 3]);
            name.len() + 4
        } else if let Some(name) = name_in_braces(rest)
            && !follows_dollar
        {
            filled.push_str(value(name).as_deref().unwrap_or(&rest[..name.len() + 2]));
            name.len() + 2
        } else {
            filled.push('{');
            1
        };
        rest = &rest[length..];
    }
    filled + rest
}

/// The name at the start of `{name}…` or of `{owner.name}…`.
fn name_in_braces(text: &str) -> Option<&str> {
    let whole = text.strip_prefix('{')?.split_once('}')?.0;
    let (owner, name) = whole.rsplit_once('.').unwrap_or_default();
    let name = if owner.is_empty() { whole } else { name };
    let is_plain = name.chars().all(|c| c == '_' || c.is_ascii_alphanumeric());
    let is_label = owner.chars().all(|c| c.is_alphanumeric() || "_-.+".contains(c));
    (is_plain && name.starts_with(char::is_alphabetic) && is_label).then_some(whole)
}

fn names_in_braces(word: &str) -> Vec<String> {
    let mut names = Vec::new();
    fill(word, |name| {
        names.push(name.to_owned());
        None
    });
    names
}

pub(super) fn placeholders(word: &str) -> Vec<String> {
    names_in_braces(word).into_iter().filter(|name| !name.contains('.')).collect()
}

/// One whose owner is no solver is the program's own text.
pub(super) fn references(word: &str) -> Vec<(String, String)> {
    let split =
        |name: &String| name.rsplit_once('.').map(|(owner, part)| (owner.into(), part.into()));
    names_in_braces(word).iter().filter_map(split).collect()
}
