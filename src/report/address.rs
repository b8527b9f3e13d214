//! The addresses of a report's pages, from its top.

/// Each byte that is neither alphanumeric nor `kept`, as `sign` and two hexadecimal digits.
fn escaped(text: &str, kept: &[u8], sign: char) -> String {
    let mut escaped = String::new();
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || kept.contains(&byte) {
            escaped.push(byte.into());
        } else {
            escaped += &format!("{sign}{byte:02X}");
        }
    }
    escaped
}

pub(super) fn of_file(path: &str) -> String {
    escaped(path, b"-_./", '%')
}

pub(super) fn of_experiment(folder: &str) -> String {
    of_file(&format!("{folder}/index.html"))
}

/// The file of the page of the paper with this name.
pub(super) fn paper_file(name: &str) -> String {
    if name.is_empty() { "paper.html".to_owned() } else { format!("{name}/paper.html") }
}

pub(super) fn of_paper(name: &str) -> String {
    of_file(&paper_file(name))
}

/// A name as it can stand in an `id` and in a search.
pub(super) fn slug(name: &str) -> String {
    escaped(name, b"-", '.')
}
