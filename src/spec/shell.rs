//! Command lines for people to paste.

use std::path::Path;

use crate::{files, privacy};

/// Some words as a POSIX shell reads them back.
pub fn line(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quoted: Vec<_> = words.into_iter().map(|word| quoted(word.as_ref())).collect();
    quoted.join(" ")
}

/// A path as one word, which spells out neither the project's folder nor the home folder.
pub fn path(path: &Path) -> String {
    let relative = files::within_project(path);
    let whole = files::absolute(path);
    let in_home = privacy::home().and_then(|home| whole.strip_prefix(home).ok());
    match in_home {
        Some(rest) if relative.starts_with("..") => {
            format!("~/{}", quoted(&rest.to_string_lossy()))
        }
        _ if relative.starts_with("..") => quoted(&path.to_string_lossy()),
        _ if relative.starts_with('-') => quoted(&format!("./{relative}")),
        _ => quoted(&relative),
    }
}

/// The library quotes `=`, `,` and `@` too, which only makes a line harder to read.
fn quoted(word: &str) -> String {
    if !word.is_empty()
        && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./=:+@,".contains(c))
    {
        return word.to_owned();
    }
    shlex::Quoter::new().allow_nul(true).quote(word).expect("it allows all").into_owned()
}
