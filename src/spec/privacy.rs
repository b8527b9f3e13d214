//! Keeps this machine's paths, and the secrets of its environment, out of text that may be passed on.

use std::{
    borrow::Cow,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::LazyLock,
};

use memchr::memmem;

use crate::files;

/// A variable with one of these between its underscores is named as a secret.
const SECRET_WORDS: &str = "APIKEY AUTH COOKIE CREDENTIAL CREDENTIALS DSN KEY KEYS LICENCE LICENSE \
    PASS PASSPHRASE PASSWD PASSWORD PAT PGPASSWORD PIN PW PWD SECRET SECRETS TOKEN";

/// How sure it must be that a piece of text is a secret.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Secrets {
    /// Only values that no answer has by chance.
    Evident,
    /// Short and ordinary values too, where they stand as a word.
    Possible,
}

struct Secret {
    name: String,
    value: String,
    is_evident: bool,
}

/// The longest come first, since one may hold another.
static SECRETS: LazyLock<Vec<Secret>> = LazyLock::new(|| {
    let variables = std::env::vars_os();
    let mut secrets: Vec<_> =
        variables.filter_map(|(name, value)| Secret::of(name.to_str()?, value.to_str()?)).collect();
    secrets.extend(secrets.iter().flat_map(Secret::escaped).collect::<Vec<_>>());
    secrets.sort_by_key(|secret| std::cmp::Reverse(secret.value.len()));
    secrets
});

impl Secret {
    fn of(name: &str, value: &str) -> Option<Self> {
        if is_plain(name, value) {
            return None;
        }
        let is_named = is_named_as_secret(name, value);
        let is_mixed = value.contains(char::is_numeric) && value.contains(char::is_alphabetic);
        let may_be = if is_named { value.len() >= 3 } else { is_mixed && value.len() >= 8 };
        let is_evident = is_named && is_mixed && value.len() >= 12;
        may_be.then(|| Self { name: name.to_owned(), value: value.to_owned(), is_evident })
    }

    /// The other ways in which JSON, a URL or a page spell it.
    fn escaped(&self) -> impl Iterator<Item = Self> {
        let json = serde_json::to_string(&self.value).unwrap_or_default();
        let json = json[1..json.len() - 1].to_owned();
        let in_ascii = json.encode_utf16().map(|unit| match u8::try_from(unit) {
            Ok(byte @ ..128) => char::from(byte).to_string(),
            _ => format!("\\u{unit:04x}"),
        });
        let in_url =
            self.value.bytes().map(|byte| match is_in_name(Some(&byte)) || b".~".contains(&byte) {
                true => char::from(byte).to_string(),
                false => format!("%{byte:02X}"),
            });
        let in_page = self.value.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let spellings = [in_ascii.collect(), in_url.collect(), in_page, json].into_iter();
        spellings.filter(|value| *value != self.value).map(|value| Self {
            name: self.name.clone(),
            value,
            ..*self
        })
    }
}

fn is_named_as_secret(name: &str, value: &str) -> bool {
    let is_secret_word = |word| SECRET_WORDS.split(' ').any(|secret| secret == word);
    let has_password = value.split_once("://").is_some_and(|(_, rest)| rest.contains('@'));
    name.to_uppercase().split('_').any(is_secret_word) || has_password
}

/// Whether a variable's value is surely no secret: a path, a switch, a locale, or a setting of Python's.
pub fn is_plain(name: &str, value: &str) -> bool {
    // A key in base 64 may start with a slash.
    let mut folders = Path::new(value).ancestors().filter(|folder| folder.parent().is_some());
    let is_path = value.starts_with('/') && folders.any(Path::exists);
    let is_setting = ["LANG", "LANGUAGE", "TZ"].contains(&name)
        || ["LC_", "PYTHON"].iter().any(|start| name.starts_with(start))
        || name.ends_with("PATH");
    let is_switch = ["true", "false", "yes", "no", "on", "off", "0", "1"].contains(&value);
    is_path || is_switch || (is_setting && !is_named_as_secret(name, value))
}

pub fn home() -> Option<&'static Path> {
    static HOME: LazyLock<Option<PathBuf>> =
        LazyLock::new(|| Some(std::env::home_dir()?.components().collect()));
    HOME.as_deref().filter(|home| home.is_absolute() && home.parent().is_some())
}

/// The folders that are hidden, each with its mark.
fn folders(scratch: Option<&Path>) -> impl Iterator<Item = (&str, &'static str)> {
    let mut all =
        [(scratch, "‹scratch›"), (Some(files::project()), "‹project›"), (home(), "‹home›")];
    // One may lie in another.
    all.sort_by_key(|(folder, _)| std::cmp::Reverse(folder.map(|folder| folder.as_os_str().len())));
    let all = all.into_iter().filter_map(|(folder, mark)| Some((folder?.to_str()?, mark)));
    all.filter(|(folder, _)| folder.len() > 1)
}

fn is_in_name(byte: Option<&u8>) -> bool {
    byte.is_some_and(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(byte))
}

/// Puts marks for the project's folder, the home folder and a run's temporary one.
pub fn hide_paths<'b>(mut bytes: Cow<'b, [u8]>, scratch: Option<&Path>) -> Cow<'b, [u8]> {
    for (folder, mark) in folders(scratch) {
        // `/code` also ends `</code` and `../code`.
        let is_short = folder.matches('/').count() == 1;
        bytes = replace(bytes, folder, mark, |before, after| {
            let goes_on = is_in_name(before) || matches!(before, Some(b'<' | b'.' | b'/'));
            !(is_in_name(after) || (is_short && goes_on))
        });
    }
    bytes
}

/// Text with [marks](hide_paths) as it would have been in this project.
pub fn restore_paths(bytes: &[u8]) -> Cow<'_, [u8]> {
    let restore = |bytes, (folder, mark)| replace(bytes, mark, folder, |_, _| true);
    folders(None).fold(bytes.into(), restore)
}

/// Puts `‹NAME›` for the value of each inherited variable that may be a secret.
pub fn hide_secrets(mut bytes: Cow<'_, [u8]>, which: Secrets) -> Cow<'_, [u8]> {
    for Secret { name, value, is_evident } in &*SECRETS {
        if *is_evident || which == Secrets::Possible {
            let is_word = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
            bytes = replace(bytes, value, &format!("‹{name}›"), |before, after| {
                *is_evident || !(is_word(before) || is_word(after))
            });
        }
    }
    bytes
}

/// Whether a file has anything that may be a secret, or a path that would be hidden.
pub fn is_revealing(file: impl Read) -> io::Result<bool> {
    would_change(file, |piece| hide_secrets(hide_paths(piece, None), Secrets::Possible))
}

/// Whether a file has what is evidently a secret.
pub fn has_secret(file: impl Read) -> io::Result<bool> {
    would_change(file, |piece| hide_secrets(piece, Secrets::Evident))
}

fn would_change(mut file: impl Read, hide: fn(Cow<[u8]>) -> Cow<[u8]>) -> io::Result<bool> {
    const PIECE: u64 = 1 << 20;
    const OVERLAP: usize = 1 << 13;
    let mut piece = Vec::new();
    while (&mut file).take(PIECE).read_to_end(&mut piece)? > 0 {
        if let Cow::Owned(_) = hide(Cow::Borrowed(&piece)) {
            return Ok(true);
        }
        piece.drain(..piece.len().saturating_sub(OVERLAP));
    }
    Ok(false)
}

/// `text` without paths and secrets.
pub fn scrubbed(text: &str, which: Secrets, scratch: Option<&Path>) -> String {
    let bytes = hide_secrets(hide_paths(text.as_bytes().into(), scratch), which);
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Replaces each `from` that `stands_alone` between the bytes before and after it.
fn replace<'b>(
    bytes: Cow<'b, [u8]>,
    from: &str,
    to: &str,
    stands_alone: impl Fn(Option<&u8>, Option<&u8>) -> bool,
) -> Cow<'b, [u8]> {
    let mut replaced = Vec::new();
    let mut done = 0;
    for at in memmem::find_iter(&bytes, from) {
        if stands_alone(bytes[..at].last(), bytes.get(at + from.len())) {
            replaced.extend_from_slice(&bytes[done..at]);
            replaced.extend_from_slice(to.as_bytes());
            done = at + from.len();
        }
    }
    if done == 0 {
        return bytes;
    }
    replaced.extend_from_slice(&bytes[done..]);
    replaced.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_project_s_path_is_hidden_and_comes_back() {
        let project = files::project().display();
        let text = format!("read {project}/a.cnf in {project}");
        let hidden = scrubbed(&text, Secrets::Evident, None);
        assert_eq!(hidden, "read ‹project›/a.cnf in ‹project›");
        assert_eq!(restore_paths(hidden.as_bytes()), text.as_bytes());
    }

    #[test]
    fn a_short_path_is_not_taken_for_markup() {
        let text = "<code>/code/a</code> ../code /codes";
        let hidden = scrubbed(text, Secrets::Evident, Some(Path::new("/code")));
        assert_eq!(hidden, "<code>‹scratch›/a</code> ../code /codes");
    }

    #[test]
    fn only_a_long_mixed_value_under_a_secret_s_name_is_evident() {
        for (name, value, is_evident) in [
            ("API_TOKEN", "madeup-tok-123", Some(true)),
            ("DATABASE", "postgres://me:pw1@db/x", Some(true)),
            ("PYTHON_KEY", "/madeup+key/123", Some(true)),
            ("DB_PIN", "4711", Some(false)),
            ("SORT_KEY", "distance", Some(false)),
            ("SERVICE", "a1b2c3d4e5f6g7", Some(false)),
            ("MODE", "fastest", None),
            ("TOKENIZERS_PARALLELISM", "false", None),
            ("SSH_AUTH_SOCK", "/tmp/agent.12345", None),
        ] {
            assert_eq!(Secret::of(name, value).map(|it| it.is_evident), is_evident, "{name}");
        }
    }
}
