//! A cursor over the lines of a text, in bounded memory.

use std::{collections::VecDeque, io::Read, ops::Range, path::Path};

use encoding_rs::Encoding;
use tempolab_core::error::{Error, OnFile, Result};

use super::unpack::Stream;
use crate::Decoded;

const MAX_LINE: usize = 4 << 20;
/// So many bytes are read at once.
const BLOCK: u64 = 1 << 16;

/// Lines may end in LF, CRLF or CR.
pub(super) struct Lines<'a> {
    pub path: &'a Path,
    /// How the text was packed, from the outside in.
    pub layers: Vec<&'static str>,
    source: Decoded<Stream<'a>>,
    /// If the text was made from another, the line of that which each of its own stands for.
    origins: Vec<usize>,
    /// The whole lines that have been read, from the current one or an earlier one on.
    text: String,
    is_ascii: bool,
    /// What has been read of the line after those.
    unfinished: Vec<u8>,
    /// Where the current line stands in `text`, and where each later one does.
    current: Range<usize>,
    ahead: VecDeque<Range<usize>>,
    /// The current line, if it is made of several.
    joined: Option<String>,
    number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(path: &'a Path, bytes: Stream<'a>, encoding: Option<&'static Encoding>) -> Self {
        Self {
            path,
            layers: bytes.layers.clone(),
            source: Decoded::new(bytes, encoding),
            origins: Vec::new(),
            text: String::new(),
            is_ascii: true,
            unfinished: Vec::new(),
            current: 0..0,
            ahead: VecDeque::new(),
            joined: None,
            number: 0,
        }
    }

    pub fn with_origins(self, origins: Vec<usize>) -> Self {
        Self { origins, ..self }
    }

    pub fn packing(&self) -> String {
        if self.layers.is_empty() { "none".to_owned() } else { self.layers.join(", ") }
    }

    /// Moves to the next line, and says whether there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if self.ahead.is_empty() {
            self.read_block()?;
        }
        let Some(line) = self.ahead.pop_front() else { return Ok(false) };
        (self.current, self.joined, self.number) = (line, None, self.number + 1);
        Ok(true)
    }

    /// Joins the next line to the current one, for a quoted cell that has a line break.
    pub fn extend(&mut self) -> Result<bool> {
        let before = self.current().to_owned();
        let more = before.len() <= MAX_LINE && self.advance()?;
        if more {
            self.joined = Some([&before, "\n", self.current()].concat());
        }
        Ok(more)
    }

    /// The line `count` after the next one, without moving.
    pub fn peek(&mut self, count: usize) -> Result<Option<&str>> {
        while self.ahead.len() <= count && self.read_block()? {}
        Ok(self.ahead.get(count).map(|line| &self.text[line.clone()]))
    }

    /// The next lines, as many as tell what a file is like, without moving.
    pub fn sample(&mut self, most: usize) -> Result<impl Iterator<Item = &str>> {
        const MOST_BYTES: usize = 1 << 20;
        let mut count = 0;
        let mut bytes = 0;
        while count < most
            && bytes < MOST_BYTES
            && let Some(line) = self.peek(count)?
        {
            (count, bytes) = (count + 1, bytes + line.len());
        }
        Ok(self.ahead.iter().take(count).map(|line| &self.text[line.clone()]))
    }

    #[inline]
    pub fn current(&self) -> &str {
        self.joined.as_deref().unwrap_or_else(|| &self.text[self.current.clone()])
    }

    /// Whether the current line has only ASCII.
    #[inline]
    pub fn is_ascii(&self) -> bool {
        (self.is_ascii && self.joined.is_none()) || self.current().is_ascii()
    }

    /// The current line's number, from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// An error on the current line.
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        self.error_at(self.number, cause)
    }

    pub fn error_at(&self, line: usize, cause: impl std::fmt::Display) -> Error {
        let origin = self.origins.get(line.saturating_sub(1));
        Error::at_line(self.path, origin.copied().unwrap_or(line), cause)
    }

    /// Puts more lines ahead, and says whether there were any.
    fn read_block(&mut self) -> Result<bool> {
        let length = self.read_whole_lines()?;
        if length == 0 {
            return Ok(false);
        }
        if self.ahead.is_empty() {
            self.text.truncate(self.current.end);
            self.text.drain(..self.current.start);
            self.current = 0..self.text.len();
        }
        let mut start = self.text.len();
        self.text += str::from_utf8(&self.unfinished[..length]).expect("the source is decoded");
        self.unfinished.drain(..length);
        self.is_ascii = self.text.is_ascii();
        while start < self.text.len() {
            let rest = &self.text.as_bytes()[start..];
            let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
            let end = start + length;
            // Files that were joined end to end have a byte-order mark for each part.
            while !self.is_ascii && self.text[start..end].starts_with('\u{feff}') {
                start += '\u{feff}'.len_utf8();
            }
            self.ahead.push_back(start..end);
            start = end + if rest[length..].starts_with(b"\r\n") { 2 } else { 1 };
        }
        Ok(true)
    }

    /// Reads until `unfinished` starts with whole lines, and gives their length. They end before
    /// a line that is refused, so that errors come in the order of the file.
    fn read_whole_lines(&mut self) -> Result<usize> {
        let refusal = |cause| Error::at_line(self.path, self.number + self.ahead.len() + 1, cause);
        let mut clean = 0;
        loop {
            let mut block = self.source.by_ref().take(BLOCK);
            let is_over = block.read_to_end(&mut self.unfinished).on_file("read", self.path)? == 0;
            let bytes = &self.unfinished[..];
            let nul = memchr::memchr(0, &bytes[clean..]).map(|place| clean + place);
            // A CR may be the first half of a CRLF.
            let end = nul.unwrap_or(bytes.len() - usize::from(!is_over && bytes.ends_with(b"\r")));
            let first =
                memchr::memchr2(b'\n', b'\r', &bytes[clean..end]).map(|place| clean + place);
            if first.unwrap_or(end) > MAX_LINE {
                let limit = MAX_LINE >> 20;
                return Err(refusal(format!("the line is longer than the limit of {limit} MiB")));
            }
            if let Some(last) = memchr::memrchr2(b'\n', b'\r', &bytes[clean..end]) {
                return Ok(clean + last + 1);
            }
            if nul.is_some() {
                return Err(refusal(
                    "this is no text file: it has a NUL byte (if it is UTF-16 without a byte-order mark, \
                     give encoding=utf-16le or encoding=utf-16be)"
                        .to_owned(),
                ));
            }
            if is_over {
                return Ok(end);
            }
            clean = end;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use tempolab_testing::cases;

    use super::*;

    fn lines_of(text: &str, look_ahead: usize) -> (Vec<String>, Option<String>) {
        let bytes = Stream::new(text.as_bytes(), Vec::new()).unwrap();
        let mut lines = Lines::new(Path::new("f"), bytes, None);
        let mut all = Vec::new();
        loop {
            match lines.advance() {
                Ok(true) => {
                    let _ = lines.peek(look_ahead);
                    assert_eq!(lines.is_ascii(), lines.current().is_ascii());
                    all.push(lines.current().to_owned());
                }
                Ok(false) => return (all, None),
                Err(error) => return (all, Some(error.to_string())),
            }
        }
    }

    proptest! {
        #![proptest_config(cases(200))]

        #[test]
        fn a_block_may_end_anywhere(
            short_of in 0..12_usize, tail in "(a|é|\r|\n|\r\n){0,12}", look_ahead in 0..3_usize,
        ) {
            let text = "x".repeat(BLOCK as usize - short_of) + &tail;
            let plain = text.replace("\r\n", "\n").replace('\r', "\n");
            let expected: Vec<_> = plain.lines().map(str::to_owned).collect();
            prop_assert!(lines_of(&text, look_ahead) == (expected, None));
        }
    }

    #[test]
    fn the_lines_before_one_that_is_refused_are_read() {
        for (bad, cause) in [("c\0".to_owned(), "NUL"), ("c".repeat(MAX_LINE + 1), "4 MiB")] {
            let (lines, error) = lines_of(&format!("a\r\nb\r{bad}\nd\n"), 0);
            assert_eq!(lines, ["a", "b"]);
            let error = error.unwrap();
            assert!(error.contains(cause) && error.contains('3'), "{error}");
        }
    }
}
