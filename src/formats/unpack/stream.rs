//! Bytes with their compression undone, up to a limit.

use std::{
    cell::Cell,
    fs::File,
    io::{self, BufRead, BufReader, Chain, Cursor, Read},
    path::Path,
    rc::Rc,
};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;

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
    pub fn new(mut source: impl Read + 'a, layers: Vec<&'static str>) -> io::Result<Self> {
        let mut head = Vec::new();
        source.by_ref().take(HEAD).read_to_end(&mut head)?;
        Ok(Self { layers, bytes: Cursor::new(head).chain(Box::new(source) as Box<dyn Read>) })
    }

    pub(super) fn of_file(path: &Path, limit: u64) -> io::Result<Self> {
        Self::new(File::open(path)?, Vec::new())?.decompressed(&Allowance::new(limit))
    }

    pub(super) fn of_member(
        member: impl Read + 'a,
        layers: Vec<&'static str>,
        allowance: &Allowance,
    ) -> io::Result<Self> {
        Self::new(allowance.cap(member), layers)?.decompressed(allowance)
    }

    /// The first bytes.
    pub fn head(&self) -> &[u8] {
        self.bytes.get_ref().0.get_ref()
    }

    fn decompressed(self, allowance: &Allowance) -> io::Result<Self> {
        let mut layers = self.layers.clone();
        let (layer, plain): (_, Box<dyn Read>) = match self.head() {
            [0x1f, 0x8b, ..] => ("gzip", Box::new(Frames::<GzDecoder<_>>::new(self)?)),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                ("zstd", Box::new(Frames::<zstd::Decoder<_>>::new(self)?))
            }
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, 0x41 | 0x72, ..] => {
                ("bzip2", Box::new(Frames::<BzDecoder<_>>::new(self)?))
            }
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
                let packed = BufReader::new(self);
                ("xz", Box::new(lzma_rust2::XzReader::new_mem_limit(packed, true, XZ_MEMORY)))
            }
            _ => return Ok(self),
        };
        layers.push(layer);
        Self::new(allowance.cap(plain), layers)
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

impl<R: BufRead> Frame<R> for BzDecoder<R> {
    fn start(source: R) -> io::Result<Self> {
        Ok(Self::new(source))
    }

    fn finish(self) -> io::Result<R> {
        Ok(self.into_inner())
    }
}

impl<R: BufRead> Frame<R> for zstd::Decoder<'static, R> {
    fn start(source: R) -> io::Result<Self> {
        let mut decoder = Self::with_buffer(source)?.single_frame();
        // That of `zstd --long=31`. Only as much of it is touched as the file unpacks to.
        decoder.window_log_max(31)?;
        Ok(decoder)
    }

    fn finish(self) -> io::Result<R> {
        Ok(zstd::Decoder::finish(self))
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

/// The bytes that some sources may give in all.
#[derive(Clone)]
pub(super) struct Allowance {
    given: Rc<Cell<u64>>,
    limit: u64,
}

impl Allowance {
    pub fn new(limit: u64) -> Self {
        Self { given: Rc::default(), limit }
    }

    fn cap<R>(&self, source: R) -> Capped<R> {
        Capped { source, allowance: self.clone() }
    }
}

/// A source that fails once its allowance is used up.
struct Capped<R> {
    source: R,
    allowance: Allowance,
}

impl<R: Read> Read for Capped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        let Allowance { given, limit } = &self.allowance;
        given.update(|given| given + length as u64);
        within_limit(given.get(), *limit).map(|()| length)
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
