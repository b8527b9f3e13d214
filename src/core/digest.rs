//! SHA-256 digests, of files and of sequences of fields.

use std::{
    fmt::{self, Display, Write as _},
    fs::File,
    io::{self, Read},
    path::Path,
    str::FromStr,
};

use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};

/// A SHA-256, written as 64 hexadecimal digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Digest([u8; 32]);

impl Digest {
    pub fn of(bytes: &[u8]) -> Self {
        Self(Sha256::digest(bytes).into())
    }

    pub fn of_file(path: &Path) -> io::Result<Self> {
        Self::of_stream(File::open(path)?)
    }

    pub fn of_stream(mut stream: impl Read) -> io::Result<Self> {
        let mut hasher = Sha256::new();
        let mut buffer = vec![0; 1 << 16];
        loop {
            match stream.read(&mut buffer)? {
                0 => return Ok(Self(hasher.finalize().into())),
                length => hasher.update(&buffer[..length]),
            }
        }
    }

    /// A seed. It stays below 2³¹, which every language's random generator accepts.
    pub fn seed(self) -> u64 {
        let [a, b, c, d, ..] = self.0;
        u64::from(u32::from_le_bytes([a, b, c, d]) >> 1)
    }
}

impl Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut digits = [0; 64];
        hex::encode_to_slice(self.0, &mut digits).or(Err(fmt::Error))?;
        f.pad(str::from_utf8(&digits).or(Err(fmt::Error))?)
    }
}

impl FromStr for Digest {
    type Err = &'static str;

    fn from_str(digits: &str) -> Result<Self, Self::Err> {
        hex::FromHex::from_hex(digits).map(Self).map_err(|_| "a SHA-256 is 64 hexadecimal digits")
    }
}

impl From<Digest> for String {
    fn from(digest: Digest) -> Self {
        digest.to_string()
    }
}

impl TryFrom<String> for Digest {
    type Error = &'static str;

    fn try_from(hex: String) -> Result<Self, Self::Error> {
        hex.parse()
    }
}

/// Hashes many small pieces, gathered so that the hash function sees long blocks.
#[derive(Default)]
pub(crate) struct Hasher {
    state: Sha256,
    pending: Vec<u8>,
}

impl Hasher {
    #[inline]
    pub fn write(&mut self, bytes: &[u8]) {
        self.pending.extend_from_slice(bytes);
        if self.pending.len() >= 1 << 14 {
            self.state.update(&self.pending);
            self.pending.clear();
        }
    }

    pub fn finish(self) -> Digest {
        Digest(self.state.chain_update(&self.pending).finalize().into())
    }
}

/// Hashes named fields so that no two different sequences of them read the same.
#[derive(Debug, Clone, Default)]
pub struct KeyHasher(String);

impl KeyHasher {
    pub fn add(&mut self, name: &str, value: impl Display) -> &mut Self {
        let start = self.0.len();
        write!(self.0, "{name}={value}").expect("a string takes any text");
        let length = self.0.len() - start;
        writeln!(self.0, " {}+{length}", name.len()).expect("a string takes any text");
        self
    }

    pub fn digest(&self) -> Digest {
        Digest::of(self.0.as_bytes())
    }
}
