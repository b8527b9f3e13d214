//! Text in any encoding.

use std::io::{self, BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

/// The bytes of a text, in whichever encoding it was saved, as UTF-8.
///
/// encoding_rs_io decodes, and chardetng guesses. Neither joins the two on a stream, and one call
/// to either would read some files otherwise:
/// - The sample starts where the text stops being ASCII. A guess from the top of a long file would
///   take a late `é` of Windows-1252 for broken UTF-8, and the whole file may not fit in memory.
/// - chardetng never guesses UTF-16. encoding_rs_io heeds a byte-order mark but does not tell what
///   it found, which `inspect` and the notes need.
pub struct Decoded<'a> {
    source: Box<dyn BufRead + 'a>,
    /// Open as long as all has been ASCII, which reads the same whatever follows.
    pub encoding: Option<&'static Encoding>,
}

impl<'a> Decoded<'a> {
    /// Without an `encoding`, a byte-order mark or else chardetng decides.
    pub fn new(bytes: impl Read + 'a, encoding: Option<&'static Encoding>) -> Self {
        let source: Box<dyn Read> = match encoding {
            None => Box::new(bytes),
            Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(bytes)),
        };
        Self { source: Box::new(BufReader::with_capacity(1 << 16, source)), encoding }
    }
}

impl Read for Decoded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.encoding.is_none() && !self.source.fill_buf()?.is_ascii() {
            let mut rest = std::mem::replace(&mut self.source, Box::new(io::empty()));
            let mut sample = Vec::new();
            rest.by_ref().take(SAMPLE as u64).read_to_end(&mut sample)?;
            let encoding = encoding_of(&sample);
            *self = Self::new(io::Cursor::new(sample).chain(rest), Some(encoding));
        }
        self.source.read(buffer)
    }
}

/// The most bytes from which an encoding is guessed.
const SAMPLE: usize = 1 << 17;

fn encoding_of(sample: &[u8]) -> &'static Encoding {
    /// A country whose old files are in Windows-1252.
    const WESTERN: &[u8] = b"fr";
    if let Some((marked, _)) = Encoding::for_bom(sample) {
        return marked;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() < SAMPLE);
    detector.guess(Some(WESTERN), Utf8Detection::Allow)
}
