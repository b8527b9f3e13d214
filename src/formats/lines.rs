//! A cursor over the lines of a text, in bounded memory.

use std::{
    collections::VecDeque,
    io::{BufRead, BufReader},
    path::Path,
};

use encoding_rs::Encoding;
use tempolab_core::error::{Error, OnFile, Result};

use super::unpack::Stream;
use crate::Decoded;

const MAX_LINE: usize = 4 << 20;

/// Lines may end in LF, CRLF or CR.
pub(super) struct Lines<'a> {
    pub path: &'a Path,
    /// How the text was packed, from the outside in.
    pub layers: Vec<&'static str>,
    source: BufReader<Decoded<Stream<'a>>>,
    /// If the text was made from another, the line of that which each of its own stands for.
    origins: Vec<usize>,
    /// Lines that were looked at but not yet passed.
    ahead: VecDeque<String>,
    current: String,
    number: usize,
    after_cr: bool,
}

impl<'a> Lines<'a> {
    pub fn new(path: &'a Path, bytes: Stream<'a>, encoding: Option<&'static Encoding>) -> Self {
        Self {
            path,
            layers: bytes.layers.clone(),
            origins: Vec::new(),
            source: BufReader::with_capacity(1 << 16, Decoded::new(bytes, encoding)),
            ahead: VecDeque::new(),
            current: String::new(),
            number: 0,
            after_cr: false,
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
        let next = match self.ahead.pop_front() {
            Some(line) => Some(line),
            None => {
                let spare = std::mem::take(&mut self.current);
                self.read(spare)?
            }
        };
        let Some(line) = next else { return Ok(false) };
        (self.current, self.number) = (line, self.number + 1);
        Ok(true)
    }

    /// Joins the next line to the current one, for a quoted cell that has a line break.
    pub fn extend(&mut self) -> Result<bool> {
        let mut joined = std::mem::take(&mut self.current);
        let more = joined.len() <= MAX_LINE && self.advance()?;
        joined.extend(["\n", &self.current]);
        self.current = joined;
        Ok(more)
    }

    /// The line `count` after the next one, without moving.
    pub fn peek(&mut self, count: usize) -> Result<Option<&str>> {
        while self.ahead.len() <= count {
            match self.read(String::new())? {
                Some(line) => self.ahead.push_back(line),
                None => return Ok(None),
            }
        }
        Ok(Some(&self.ahead[count]))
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
        Ok(self.ahead.iter().take(count).map(String::as_str))
    }

    #[inline]
    pub fn current(&self) -> &str {
        &self.current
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

    /// Reads a line from the source into the memory of `spare`.
    fn read(&mut self, spare: String) -> Result<Option<String>> {
        let number = self.number + self.ahead.len() + 1;
        let mut bytes = spare.into_bytes();
        bytes.clear();
        loop {
            let buffer = self.source.fill_buf().on_file("read", self.path)?;
            if std::mem::take(&mut self.after_cr) && buffer.first() == Some(&b'\n') {
                self.source.consume(1);
                continue;
            }
            if buffer.is_empty() && bytes.is_empty() {
                return Ok(None);
            }
            let end = memchr::memchr3(b'\n', b'\r', 0, buffer);
            let length = end.unwrap_or(buffer.len());
            let ending = end.map(|end| buffer[end]);
            bytes.extend_from_slice(&buffer[..length]);
            self.source.consume(length + usize::from(end.is_some()));
            if ending == Some(0) {
                return Err(Error::at_line(
                    self.path,
                    number,
                    "this is no text file: it has a NUL byte (if it is UTF-16 without a byte-order mark, \
                     give encoding=utf-16le or encoding=utf-16be)",
                ));
            }
            if bytes.len() > MAX_LINE {
                let cause = format!("the line is longer than the limit of {} MiB", MAX_LINE >> 20);
                return Err(Error::at_line(self.path, number, cause));
            }
            if end.is_some() || length == 0 {
                self.after_cr = ending == Some(b'\r');
                break;
            }
        }
        let mut line = String::from_utf8(bytes).expect("the source is decoded");
        // Files that were joined end to end have a byte-order mark for each part.
        line.drain(..line.len() - line.trim_start_matches('\u{feff}').len());
        Ok(Some(line))
    }
}
