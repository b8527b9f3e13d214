//! Text in any encoding.

use std::io::{self, BufReader, Read};

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};
use tempolab_core::error::excerpt;

/// The bytes of a text as UTF-8. What its encoding does not allow becomes U+FFFD.
///
/// The decoder is behind a buffer, since it cuts a last letter short if it is asked for under four bytes.
pub struct Decoded<R>(BufReader<DecodeReaderBytes<R, Vec<u8>>>);

impl<R: Read> Decoded<R> {
    /// A byte-order mark decides, or else `encoding`, which is UTF-8 by default.
    pub fn new(bytes: R, encoding: Option<&'static Encoding>) -> Self {
        let encoding = encoding.or(Some(UTF_8));
        let decoder =
            DecodeReaderBytesBuilder::new().encoding(encoding).bom_override(true).build(bytes);
        Self(BufReader::new(decoder))
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

/// What to tell the user, if some of a text's bytes were not UTF-8.
pub(crate) fn undecoded(text: &str) -> Option<String> {
    if !text.contains(char::REPLACEMENT_CHARACTER) {
        return None;
    }
    Some(format!(
        "`{}` is not UTF-8; name the file's encoding, as in encoding=windows-1252",
        excerpt(text)
    ))
}
