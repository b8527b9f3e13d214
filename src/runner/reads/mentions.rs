//! Whether a command has a use for a name: that of a variable, or of a Python module.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::Path,
    sync::LazyLock,
};

use memchr::memmem;
use regex::Regex;
use tempolab_core::digest::KeyHasher;
use tempolab_spec::Call;

use super::{Entry, Probe, Seen, View, names};

/// Code in these is compressed, so it may have any name.
const PACKED: [&str; 7] = [".egg", ".jar", ".pyz", ".rdb", ".war", ".whl", ".zip"];

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Mention {
    Variable(String),
    Module(String),
}

impl Mention {
    /// The module that a file or a folder of this name would be.
    pub fn module(file: &str) -> Self {
        Self::Module(file.split('.').next().unwrap_or_default().to_owned())
    }

    pub fn is_in_words(&self, call: &Call) -> bool {
        let (Self::Variable(name) | Self::Module(name)) = self;
        call.arguments().any(|word| has_word(word.as_bytes(), name))
    }

    /// Whether the file of `entry` has it.
    pub fn is_in(&self, entry: &Entry, view: &View) -> bool {
        let Seen::File { sha256, bytes, .. } = entry.seen else {
            return entry.probe == Probe::Path
                && entry.seen == Seen::Withheld
                && self.is_in_file(entry, view) == Some(true);
        };
        if matches!(self, Self::Module(_)) && !entry.name.ends_with(".py") {
            return false;
        }
        // The note is on the file as it was. If it has changed, that counts anyway.
        let is_same = || view.look(Probe::Path, &entry.name) == entry.seen;
        let mut question = KeyHasher::default();
        question.add(&entry.name, sha256).add("has", format_args!("{self:?}"));
        view.digests.noted(bytes, &question, || self.is_in_file(entry, view).filter(|_| is_same()))
            == Some(true)
    }

    fn is_in_file(&self, Entry { name: file, .. }: &Entry, view: &View) -> Option<bool> {
        let path = view.site.path(file);
        match self {
            Self::Variable(_) if PACKED.iter().any(|suffix| file.ends_with(suffix)) => Some(true),
            Self::Variable(name) => {
                let is_of_distribution = file.starts_with("/lib") || file.starts_with("/usr/lib");
                has_variable(&path, name, is_of_distribution).ok()
            }
            Self::Module(name) => {
                let source = fs::read(path).ok()?;
                let is_own = !names::is_installed(file);
                Some(
                    has_word(&source, name)
                        && imports(&String::from_utf8_lossy(&source), name, is_own),
                )
            }
        }
    }
}

fn is_in_word(byte: Option<&u8>) -> bool {
    byte.is_some_and(|&byte| byte == b'_' || byte.is_ascii_alphanumeric())
}

pub(super) fn has_word(text: &[u8], word: &str) -> bool {
    memmem::find_iter(text, word)
        .any(|at| !is_in_word(text[..at].last()) && !is_in_word(text.get(at + word.len())))
}

/// In text it must be a word. A linker lets one string be the end of another, and Rust and Go
/// run theirs together, which the C libraries of a distribution do not.
fn has_variable(path: &Path, name: &str, is_of_distribution: bool) -> io::Result<bool> {
    const PIECE: u64 = 1 << 20;
    let mut file = File::open(path)?;
    let mut piece = Vec::new();
    let mut is_binary = false;
    while (&mut file).take(PIECE).read_to_end(&mut piece)? > 0 {
        is_binary = is_binary || piece.contains(&0);
        let mut places = memmem::find_iter(&piece, name);
        let is_there = match (is_binary, is_of_distribution) {
            (false, _) => has_word(&piece, name),
            (true, true) => places.any(|at| !is_in_word(piece.get(at + name.len()))),
            (true, false) => places.next().is_some(),
        };
        if is_there {
            return Ok(true);
        }
        piece.drain(..piece.len().saturating_sub(name.len() + 1));
    }
    Ok(false)
}

/// Whether Python source imports `module`. In the user's own, it may be part of a package, or be
/// imported by a name in a string.
fn imports(source: &str, module: &str, is_own: bool) -> bool {
    static STATEMENT: LazyLock<Regex> = LazyLock::new(|| {
        let statement = r"(?m)(?:^|[:;])[ \t]*(?:from[ \t]+([.0-9A-Z_a-z]+)[ \t]+)?import[ \t]+(\([^)]*|[^\n#;]*)";
        Regex::new(statement).expect("it is valid")
    });
    if is_own
        && ["import_module", "__import__", "find_spec"].iter().any(|call| source.contains(call))
    {
        return true;
    }
    let is_top = |path: &str| path.trim_start().split(['.', ' ', '\r']).next() == Some(module);
    STATEMENT.captures_iter(source).any(|statement| match statement.get(1) {
        _ if is_own => has_word(statement[0].as_bytes(), module),
        Some(package) => is_top(package.as_str()),
        None => statement[2].split(',').any(is_top),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_library_s_import_can_be_shadowed_only_at_its_top() {
        let source = "import a, b.c as d\n  from e.f import g\ntry: import h\nfrom . import (\n i,\n)\n\
                      # from the j we learn\nk = 1";
        let imported = |is_own| {
            let names =
                "abcdefghijk".chars().filter(|name| imports(source, &name.to_string(), is_own));
            names.collect::<String>()
        };
        assert_eq!([imported(false), imported(true)], ["abeh", "abcdefghi"]);
    }

    #[test]
    fn a_name_is_found_across_pieces_and_inside_a_binary_s_strings() {
        let has = |bytes: &[u8], is_of_distribution| {
            let file = tempfile::NamedTempFile::new().unwrap();
            fs::write(file.path(), bytes).unwrap();
            has_variable(file.path(), "MODE", is_of_distribution).unwrap()
        };
        assert!(has(format!("{}$MODE", " ".repeat((1 << 20) - 3)).as_bytes(), false));
        assert!(has(b"\0SEEDMODEN", false) && has(b"\0DEBUG_MODE\0", true));
        assert!(!has(b"MODEL", false) && !has(b"\0MODEL", true));
    }
}
