//! What is kept of a program's output.

use std::{borrow::Cow, path::Path};

use tempolab_core::error::{Result, both_ends};
use tempolab_spec::{
    Pattern,
    privacy::{Secrets, hide_paths, hide_secrets},
    results::Output,
};

use crate::{Store, printed};

/// Output up to this size stands in the record itself.
const MOST_INLINE: usize = 16 << 10;
/// Of longer output, this much of each end is kept, unless all of it is needed.
const END: usize = 1 << 20;

impl Store {
    /// What is kept of a program's standard output.
    pub(super) fn keep_output(
        &self,
        bytes: &[u8],
        scratch: &Path,
        patterns: &[Pattern],
        is_all_needed: bool,
    ) -> Result<Output> {
        let mut bytes = Cow::Borrowed(bytes);
        let mut is_cut = bytes.len() > 2 * END && !is_all_needed;
        if is_cut {
            bytes = cut(&String::from_utf8_lossy(&bytes), patterns).into_bytes().into();
        }
        bytes = hide_secrets(hide_paths(bytes, Some(scratch)), Secrets::Evident);
        if !is_all_needed
            && matches!(hide_secrets(Cow::Borrowed(&bytes), Secrets::Possible), Cow::Owned(_))
        {
            // A number of the answer may equal a short secret by chance.
            let hide =
                |line: &str| hide_secrets(line.as_bytes().into(), Secrets::Possible).into_owned();
            bytes = answer_lines(&String::from_utf8_lossy(&bytes), patterns, hide).into();
            is_cut = true;
        }
        let cut_for =
            is_cut.then(|| patterns.iter().map(|pattern| pattern.text().to_owned()).collect());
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

/// The lines of `text` from which its answer is read, and in place of each `other` line what that gives.
pub(crate) fn answer_lines(
    text: &str,
    patterns: &[Pattern],
    other: impl Fn(&str) -> Vec<u8>,
) -> Vec<u8> {
    let (plain, answer) = text.split_at(printed::answer_start(text).unwrap_or(text.len()));
    let matches: Vec<_> = patterns.iter().filter_map(|pattern| pattern.last_line(plain)).collect();
    let mut kept = Vec::new();
    for line in plain.split_inclusive(['\n', '\r']) {
        if matches.iter().any(|matching| matching.as_ptr() == line.as_ptr()) {
            kept.extend_from_slice(line.as_bytes());
        } else {
            kept.extend(other(line));
        }
    }
    [&kept, answer.as_bytes()].concat()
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
}
