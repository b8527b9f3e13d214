//! Command lines for people to paste.

/// Some words as a POSIX shell reads them back.
pub fn line(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quoted: Vec<_> = words.into_iter().map(|word| quoted(word.as_ref())).collect();
    quoted.join(" ")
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
