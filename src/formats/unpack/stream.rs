//! Bytes with their compression undone, up to a limit.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Chain, Cursor, Read},
    path::Path,
};

use flate2::bufread::GzDecoder;
use ruzstd::decoding::{
    FrameDecoder, StreamingDecoder,
    errors::{FrameDecoderError, ReadFrameHeaderError},
};

/// Enough to tell any format by.
const HEAD: u64 = 1024;
/// What the xz decoder may allocate, in KiB. `xz -9` needs 65 MiB.
const XZ_MEMORY: u32 = 1 << 20;

/// The plain bytes of a file or of an archive's member.
pub(crate) struct Stream<'a> {
    /// How they were packed, from the outside in.
    pub layers: Vec<&'static str>,
    bytes: Chain<Cursor<Vec<u8>>, Box<dyn Read + 'a>>,
}

impl<'a> Stream<'a> {
    pub(super) fn new(mut source: impl Read + 'a, layers: Vec<&'static str>) -> io::Result<Self> {
        let mut head = Vec::new();
        source.by_ref().take(HEAD).read_to_end(&mut head)?;
        Ok(Self { layers, bytes: Cursor::new(head).chain(Box::new(source) as Box<dyn Read>) })
    }

    pub(super) fn of_file(path: &Path, limit: u64) -> io::Result<Self> {
        Self::new(File::open(path)?, Vec::new())?.decompressed(limit)
    }

    pub(super) fn of_member(
        member: impl Read + 'a,
        layers: Vec<&'static str>,
        limit: u64,
    ) -> io::Result<Self> {
        Self::new(Capped::new(member, limit), layers)?.decompressed(limit)
    }

    /// The first bytes.
    pub fn head(&self) -> &[u8] {
        self.bytes.get_ref().0.get_ref()
    }

    fn decompressed(self, limit: u64) -> io::Result<Self> {
        let mut layers = self.layers.clone();
        let (layer, plain): (_, Box<dyn Read>) = match self.head() {
            [0x1f, 0x8b, ..] => ("gzip", Box::new(Frames::<GzDecoder<_>>::new(self)?)),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                ("zstd", Box::new(Frames::<StreamingDecoder<_, _>>::new(self)?))
            }
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, 0x41 | 0x72, ..] => {
                ("bzip2", Box::new(bzip2::read::MultiBzDecoder::new(self)))
            }
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
                let packed = BufReader::new(self);
                ("xz", Box::new(lzma_rust2::XzReader::new_mem_limit(packed, true, XZ_MEMORY)))
            }
            _ => return Ok(self),
        };
        layers.push(layer);
        Self::new(Capped::new(plain, limit), layers)
    }
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer)
    }
}

/// A decoder that stops at the end of one frame. A file may have several, and padding after them.
trait Frame<R>: Read + Sized {
    fn start(source: R) -> io::Result<Self>;
    fn finish(self) -> io::Result<R>;
}

impl<R: BufRead> Frame<R> for GzDecoder<R> {
    fn start(source: R) -> io::Result<Self> {
        Ok(Self::new(source))
    }

    fn finish(self) -> io::Result<R> {
        Ok(self.into_inner())
    }
}

impl<R: BufRead> Frame<R> for StreamingDecoder<R, FrameDecoder> {
    fn start(mut source: R) -> io::Result<Self> {
        // `pzstd` puts a frame of its own, to be skipped, before each real one.
        while matches!(source.fill_buf()?, [0x50..=0x5f, ..]) {
            match FrameDecoder::new().init(&mut source) {
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                    length,
                    ..
                })) => io::copy(&mut source.by_ref().take(length.into()), &mut io::sink())?,
                _ => return Err(io::Error::other("a zstd frame is damaged")),
            };
        }
        Self::new(source).map_err(io::Error::other)
    }

    fn finish(self) -> io::Result<R> {
        let (source, frame) = self.into_parts();
        match frame.get_checksum_from_data() {
            Some(stated) if Some(stated) != frame.get_calculated_checksum() => {
                Err(io::Error::other("a zstd frame does not match its checksum"))
            }
            _ => Ok(source),
        }
    }
}

/// The frames of a file, one after the other.
struct Frames<F>(Option<F>);

impl<'a, F: Frame<BufReader<Stream<'a>>>> Frames<F> {
    fn new(source: Stream<'a>) -> io::Result<Self> {
        Ok(Self(Some(F::start(BufReader::with_capacity(1 << 16, source))?)))
    }
}

impl<'a, F: Frame<BufReader<Stream<'a>>>> Read for Frames<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(frame) = &mut self.0 {
            let length = frame.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let mut rest = self.0.take().expect("it was just read").finish()?;
            while rest.fill_buf()?.first() == Some(&0) {
                rest.consume(1);
            }
            if !rest.fill_buf()?.is_empty() {
                self.0 = Some(F::start(rest)?);
            }
        }
        Ok(0)
    }
}

/// A source that fails once it has given more than `limit` bytes.
pub(super) struct Capped<R> {
    source: R,
    given: u64,
    limit: u64,
}

impl<R> Capped<R> {
    pub fn new(source: R, limit: u64) -> Self {
        Self { source, given: 0, limit }
    }
}

impl<R: Read> Read for Capped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.given += length as u64;
        within_limit(self.given, self.limit).map(|()| length)
    }
}

pub(super) fn within_limit(size: u64, limit: u64) -> io::Result<()> {
    if size <= limit {
        return Ok(());
    }
    Err(io::Error::other(format!(
        "it unpacks to more than {} MiB, the limit for an archive of its size; if that is \
         intended, unpack it first",
        limit >> 20
    )))
}
