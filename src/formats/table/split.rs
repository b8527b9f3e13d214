//! Splits a line into cells.
//!
//! `csv`'s parser is handed each quoted cell that is not plain. That lets padding be passed over
//! before each, so that runs of spaces are one delimiter and a quote still counts after a space.

use std::{fmt, ops::Range};

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::dates::is_clock;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Delimiter {
    Byte(u8),
    /// Any run of spaces and tabs.
    Blanks,
}

impl Delimiter {
    /// In order of preference: a comma in a file with semicolons is a decimal mark.
    pub const ALL: [Self; 5] =
        [Self::Byte(b'\t'), Self::Byte(b';'), Self::Byte(b'|'), Self::Byte(b','), Self::Blanks];

    /// The cells of a line, for looking at a few.
    pub fn cells(self, line: &str) -> Vec<String> {
        let mut row = Row::new(self, true);
        row.split(line);
        row.cells().map(str::to_owned).collect()
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Byte(b'\t') => f.write_str("tabs"),
            Self::Byte(byte) => write!(f, "`{}`", char::from(byte)),
            Self::Blanks => f.write_str("spaces"),
        }
    }
}

/// The cells of the latest line.
pub(super) struct Row {
    separator: u8,
    /// Whether any run of spaces and tabs is one separator.
    has_blanks: bool,
    /// Without it, a quote is a character like any other.
    unquoter: Option<Reader>,
    /// The line, and after it the cells that do not stand in it as they are.
    text: String,
    /// Where each cell stands in that, without its padding.
    spans: Vec<Range<usize>>,
    scratch: Vec<u8>,
}

impl Row {
    pub fn new(delimiter: Delimiter, has_quotes: bool) -> Self {
        let separator = if let Delimiter::Byte(byte) = delimiter { byte } else { b' ' };
        Self {
            separator,
            has_blanks: delimiter == Delimiter::Blanks,
            unquoter: has_quotes.then(|| ReaderBuilder::new().delimiter(separator).build()),
            text: String::new(),
            spans: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// Takes in a line, and says whether it is complete: it is not if a quote is left open.
    #[inline(always)]
    pub fn split(&mut self, line: &str) -> bool {
        self.split_if_bare(line) || self.split_any(line)
    }

    /// The same for a line with no quote and no padding, as nearly all are, and `false` for another.
    /// It looks at eight bytes as one number, since cells are too short for `memchr` to pay.
    #[inline(always)]
    fn split_if_bare(&mut self, line: &str) -> bool {
        let filling = if self.separator == b'0' { "1111111" } else { "0000000" };
        self.text.clear();
        self.text.push_str(line);
        self.text.push_str(filling);
        self.spans.clear();
        let mut start = 0;
        for (index, &word) in self.text.as_bytes().as_chunks().0.iter().enumerate() {
            let word = u64::from_le_bytes(word);
            let mut separators = bytes_below(1, word ^ each_byte(self.separator));
            let odd = (bytes_below(b'"' + 1, word) | word & each_byte(0x80)) & !separators;
            if odd != 0 {
                return false;
            }
            while separators != 0 {
                let end = 8 * index + separators.trailing_zeros() as usize / 8;
                self.spans.push(start..end);
                start = end + 1;
                separators &= separators - 1;
            }
        }
        self.spans.push(start..line.len());
        // Between blanks no cell is empty, and a time of day goes with the word before it.
        !self.has_blanks || !(self.spans.iter().any(Range::is_empty) || line.contains(':'))
    }

    /// The same for any line, which `text` must start with.
    fn split_any(&mut self, line: &str) -> bool {
        if self.has_blanks && line.contains('\t') {
            return self.split(&line.replace('\t', " "));
        }
        self.spans.clear();
        let bytes = line.as_bytes();
        let mut start = 0;
        loop {
            while let Some(&byte @ (b' ' | b'\t')) = bytes.get(start)
                && (self.has_blanks || byte != self.separator)
            {
                start += 1;
            }
            let rest = &bytes[start..];
            let read = match rest.first() {
                None if self.has_blanks => return true,
                Some(b'"') if self.unquoter.is_some() => match self.add_quoted(start, rest) {
                    Quoted::Before(next) => next,
                    Quoted::Last { is_closed } => return is_closed,
                },
                _ => {
                    let length = memchr::memchr(self.separator, rest).unwrap_or(rest.len());
                    self.add(start..start + length);
                    if length == rest.len() {
                        return true;
                    }
                    length + 1
                }
            };
            start += read;
        }
    }

    /// Adds a cell that has no quotes.
    fn add(&mut self, span: Range<usize>) {
        let text = self.text.as_bytes();
        if self.has_blanks
            && let Some(before) =
                self.spans.pop_if(|before| continues(&text[before.clone()], &text[span.clone()]))
        {
            // The two are joined at the end of the text, where a longer run of words already is.
            let mut start = before.start;
            if before.end != self.text.len() {
                start = self.text.len();
                self.text.extend_from_within(before);
            }
            self.text.push(' ');
            self.text.extend_from_within(span);
            return self.add_trimmed(start..self.text.len());
        }
        self.add_trimmed(span);
    }

    /// Adds the cell with which `rest` starts, at `start` in the line.
    fn add_quoted(&mut self, start: usize, rest: &[u8]) -> Quoted {
        // Most cells have no quote within them, and so need no copy.
        if let Some(length) = rest[1..].iter().position(|&byte| byte == b'"')
            && let after = rest.get(length + 2)
            && after.is_none_or(|&byte| byte == self.separator)
        {
            self.add_trimmed(start + 1..start + 1 + length);
            return after.map_or(Quoted::Last { is_closed: true }, |_| Quoted::Before(length + 3));
        }
        let parser = self.unquoter.as_mut().expect("quotes count");
        parser.reset();
        self.scratch.resize(rest.len(), 0);
        let (result, read, written) = parser.read_field(rest, &mut self.scratch);
        let quoted = match result {
            ReadFieldResult::Field { .. } => Quoted::Before(read),
            _ => Quoted::Last { is_closed: parser.read_field(b"\n", &mut [0]).2 == 0 },
        };
        // Only a delimiter that is no ASCII character could cut a letter in two.
        self.text += str::from_utf8(&self.scratch[..written]).expect("delimiters are ASCII");
        self.add_trimmed(self.text.len() - written..self.text.len());
        quoted
    }

    fn add_trimmed(&mut self, span: Range<usize>) {
        if let [b'!'..=b'~', .., b'!'..=b'~'] = self.text.as_bytes()[span.clone()] {
            return self.spans.push(span);
        }
        let is_padding = |letter: char| letter.is_whitespace() || letter == '\u{200b}';
        let cell = self.text[span.clone()].trim_start_matches(is_padding);
        let start = span.end - cell.len();
        self.spans.push(start..start + cell.trim_end_matches(is_padding).len());
    }

    /// A cell without its padding, which is empty if the row is too short.
    #[inline(always)]
    pub fn cell(&self, column: usize) -> &str {
        self.spans.get(column).map_or("", |span| &self.text[span.clone()])
    }

    #[inline]
    pub fn cells(&self) -> impl ExactSizeIterator<Item = &str> {
        self.spans.iter().map(|span| &self.text[span.clone()])
    }
}

/// What comes after a cell in quotes.
enum Quoted {
    /// Another cell, so many bytes after its start.
    Before(usize),
    Last {
        is_closed: bool,
    },
}

fn each_byte(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The top bit of each byte of `word` that is less than `limit`, which is at most 128.
fn bytes_below(limit: u8, word: u64) -> u64 {
    let reach_limit = (word & each_byte(0x7f)) + each_byte(0x80 - limit);
    !(reach_limit | word) & each_byte(0x80)
}

/// Whether two words are one date: a day and its time, or a time and its AM, PM or offset.
#[inline]
fn continues(before: &[u8], word: &[u8]) -> bool {
    if is_clock(word) {
        let separators = before.iter().filter(|byte| b"-/.".contains(byte)).count();
        return separators == 2 && !before.iter().any(u8::is_ascii_alphabetic);
    }
    let is_suffix = matches!(
        word,
        b"AM"
            | b"PM"
            | b"UTC"
            | [b'+' | b'-', b'0' | b'1', b'0'..=b'9', b':', _, _]
            | [b'+' | b'-', b'0' | b'1', b'0'..=b'9', b':', _, _, b':', _, _]
            | [b'+' | b'-', b'0' | b'1', b'0'..=b'9', b'0'..=b'9', b'0' | b'5']
    );
    is_suffix && before.contains(&b':')
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use tempolab_testing::cases;

    use super::*;

    #[test]
    fn any_letter_can_be_the_delimiter() {
        for byte in (b'#'..=b'~').filter(|byte| !b"ab".contains(byte)) {
            let line = format!("a{}b", char::from(byte));
            assert_eq!(Delimiter::Byte(byte).cells(&line), ["a", "b"]);
        }
    }

    #[test]
    fn words_that_are_joined_take_no_more_room_than_the_line() {
        let time = format!("9:05{}", " PM".repeat(1000));
        let mut row = Row::new(Delimiter::Blanks, true);
        row.split(&format!("a {time} b"));
        assert!(row.cells().eq(["a", &time, "b"]));
        assert!(row.text.len() < 3 * time.len());
    }

    proptest! {
        #![proptest_config(cases(3000))]

        #[test]
        fn a_bare_line_splits_as_any_other(
            line in "([a-c0-9.:+-]{0,9}[,; \t|]?){0,5}[\"é!#]?", choice in 0..Delimiter::ALL.len(),
        ) {
            let mut row = Row::new(Delimiter::ALL[choice], true);
            if row.split_if_bare(&line) {
                let bare: Vec<_> = row.cells().map(str::to_owned).collect();
                prop_assert!(row.split_any(&line));
                prop_assert_eq!(Vec::from_iter(row.cells()), bare);
            }
        }
    }
}
