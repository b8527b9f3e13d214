//! Splits a line into cells.
//!
//! `csv`'s parser is handed one cell at a time. That lets padding be passed over before each, so
//! that runs of spaces are one delimiter and a quote still counts after a space.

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
    delimiter: Delimiter,
    parser: Reader,
    /// The cells without their quotes, with a space after each.
    text: String,
    spans: Vec<Range<usize>>,
}

impl Row {
    pub fn new(delimiter: Delimiter, has_quotes: bool) -> Self {
        let byte = if let Delimiter::Byte(byte) = delimiter { byte } else { b' ' };
        let parser = ReaderBuilder::new().delimiter(byte).quoting(has_quotes).build();
        Self { delimiter, parser, text: String::new(), spans: Vec::new() }
    }

    /// Takes in a line, and says whether it is complete: it is not if a quote is left open.
    #[inline]
    pub fn split(&mut self, line: &str) -> bool {
        let blanks = self.delimiter == Delimiter::Blanks;
        if blanks && line.contains('\t') {
            return self.split(&line.replace('\t', " "));
        }
        let mut text = std::mem::take(&mut self.text).into_bytes();
        text.clear();
        text.resize(line.len() + 1, b' ');
        self.spans.clear();
        self.parser.reset();
        let mut rest = line.as_bytes();
        let mut start = 0;
        let complete = loop {
            while let [byte @ (b' ' | b'\t'), after @ ..] = rest
                && self.delimiter != Delimiter::Byte(*byte)
            {
                rest = after;
            }
            if rest.is_empty() {
                if !blanks {
                    self.spans.push(start..start);
                }
                break true;
            }
            let (result, read, written) = self.parser.read_field(rest, &mut text[start..]);
            let span = start..start + written;
            match self.spans.last_mut() {
                Some(before)
                    if blanks
                        && rest[0] != b'"'
                        && continues(&text[before.clone()], &text[span.clone()]) =>
                {
                    before.end = span.end;
                }
                _ => self.spans.push(span),
            }
            (rest, start) = (&rest[read..], start + written + 1);
            if !matches!(result, ReadFieldResult::Field { .. }) {
                let (_, _, in_quotes) = self.parser.read_field(b"\n", &mut [0]);
                break in_quotes == 0;
            }
        };
        // Only a delimiter that is no ASCII character could cut a letter in two.
        self.text = String::from_utf8(text).expect("delimiters are ASCII");
        complete
    }

    /// A cell without its padding, which is empty if the row is too short.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        let text = self.spans.get(column).map_or("", |span| &self.text[span.clone()]);
        match text.as_bytes() {
            [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => text,
            _ => text.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}'),
        }
    }

    #[inline]
    pub fn cells(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.spans.len()).map(|column| self.cell(column))
    }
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
