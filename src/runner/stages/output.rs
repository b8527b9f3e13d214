//! What is kept of a program's output.

use std::{borrow::Cow, path::Path};

use memchr::memmem;
use tempolab_core::error::{Result, both_ends};
use tempolab_spec::{Pattern, files, results::Output};

use crate::{Store, printed};

/// Output up to this size stands in the record itself.
const MOST_INLINE: usize = 16 << 10;
/// Of longer output, this much of each end is kept, unless all of it is needed.
const END: usize = 1 << 20;

/// What stands in stored text for the project's folder, and for a run's temporary one.
const PROJECT: &str = "‹project›";
const SCRATCH: &str = "‹scratch›";

impl Store {
    /// What is kept of a program's standard output.
    pub(super) fn keep_output(
        &self,
        bytes: &[u8],
        scratch: &Path,
        patterns: &[Pattern],
        is_all_needed: bool,
    ) -> Result<Output> {
        let mut bytes = hide_paths(bytes, Some(scratch));
        let mut cut_for = None;
        if bytes.len() > 2 * END && !is_all_needed {
            bytes = cut(&String::from_utf8_lossy(&bytes), patterns).into_bytes();
            cut_for = Some(patterns.iter().map(|pattern| pattern.text().to_owned()).collect());
        }
        Ok(match String::from_utf8_lossy(&bytes) {
            Cow::Borrowed(text) if text.len() <= MOST_INLINE => {
                Output { text: text.to_owned(), file: None, cut_for }
            }
            text => Output {
                text: both_ends(&text, 2 << 10),
                file: Some(self.keep_copy(&bytes[..])?),
                cut_for,
            },
        })
    }

    /// All that was kept of an output, unless the store has lost it.
    pub fn output<'o>(&self, output: &'o Output) -> Option<Cow<'o, [u8]>> {
        match output.file {
            Some(digest) => self.contents(digest).map(Cow::Owned),
            None => Some(Cow::Borrowed(output.text.as_bytes())),
        }
    }
}

/// Whether `output` lacks a part that these patterns, or a reader of all of it, might need.
pub(crate) fn is_too_short(output: &Output, patterns: &[Pattern], is_all_needed: bool) -> bool {
    let Some(kept) = &output.cut_for else { return false };
    is_all_needed || patterns.iter().any(|pattern| !kept.iter().any(|text| text == pattern.text()))
}

/// Both ends of `text` in whole lines, and between them each pattern's last match in the middle.
fn cut(text: &str, patterns: &[Pattern]) -> String {
    let line_start = |at: usize| {
        text[..text.floor_char_boundary(at)].rfind(['\n', '\r']).map_or(0, |end| end + 1)
    };
    let head = line_start(END);
    let mut tail = line_start(text.len() - END);
    if let Some(answer) = printed::answer_start(text) {
        tail = tail.min(answer).max(head);
    }
    let middle = &text[head..tail];
    let mut matches: Vec<&str> =
        patterns.iter().filter_map(|pattern| pattern.last_line(middle)).collect();
    // In their own order, so that each pattern's last match is still its last.
    matches.sort_by_key(|line| line.as_ptr());
    matches.dedup_by_key(|line| line.as_ptr());
    let kept: String = matches.iter().flat_map(|line| [line, "\n"]).collect();
    // The mark has no letter or digit, which a pattern might take for output.
    format!("{}[…]\n{kept}{}", &text[..head], &text[tail..])
}

/// A log or a message with no path that is particular to this machine and moment.
pub(super) fn without_paths(text: &str, scratch: Option<&Path>) -> String {
    String::from_utf8_lossy(&hide_paths(text.as_bytes(), scratch)).into_owned()
}

fn hide_paths(bytes: &[u8], scratch: Option<&Path>) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for (folder, mark) in [(scratch, SCRATCH), (Some(files::project()), PROJECT)] {
        if let Some(folder) = folder.filter(|folder| folder.parent().is_some()) {
            bytes = replace(&bytes, format!("{}/", folder.display()), format!("{mark}/"));
        }
    }
    bytes
}

/// Stored output as the program would print it in this project.
pub fn restore_paths(bytes: &[u8]) -> Vec<u8> {
    replace(bytes, format!("{PROJECT}/"), format!("{}/", files::project().display()))
}

fn replace(bytes: &[u8], from: String, to: String) -> Vec<u8> {
    let mut replaced = Vec::with_capacity(bytes.len());
    let mut done = 0;
    for at in memmem::find_iter(bytes, &from) {
        replaced.extend_from_slice(&bytes[done..at]);
        replaced.extend_from_slice(to.as_bytes());
        done = at + from.len();
    }
    replaced.extend_from_slice(&bytes[done..]);
    replaced
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cut_output_gives_its_patterns_the_values_of_the_whole() {
        let filler = "some chatter\n".repeat(END / 10);
        let text = format!("a 1\n{filler}a 2\nb 3\na 4 b 5\nb 6\n{filler}c 7\n");
        let patterns =
            [r"b (\d)", r"a (\d)", r"c (\d)", r"d (\d)"].map(|it| Pattern::new("x", it).unwrap());
        let kept = cut(&text, &patterns);
        assert!(kept.len() < 2 * END + 100 && kept.starts_with("a 1\n"));
        let values = patterns.map(|pattern| pattern.value_in(&kept));
        assert_eq!(values, [Some(6.into()), Some(4.into()), Some(7.into()), None]);
    }

    #[test]
    fn a_long_answer_is_never_cut() {
        let answer = format!("{{\"metrics\": {{}},\n\"witness\": [\n{}0]}}", "1,\n".repeat(END));
        assert!(cut(&format!("{}{answer}", "log\n".repeat(END)), &[]).ends_with(&answer));
    }

    #[test]
    fn the_project_s_path_is_hidden_and_comes_back() {
        let text = format!("read {}/a.cnf", files::project().display());
        assert_eq!(without_paths(&text, None), "read ‹project›/a.cnf");
        assert_eq!(restore_paths(without_paths(&text, None).as_bytes()), text.as_bytes());
    }
}
