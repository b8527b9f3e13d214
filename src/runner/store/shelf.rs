//! Where each kind of file stands in a store, and how it is written.

use serde::de::DeserializeOwned;
use tempolab_core::digest::Digest;

use crate::from_json;

/// Files of one kind, in one version of the store. Each is named by a digest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shelf {
    pub version: u8,
    pub kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// One for each key.
    Records,
    /// Any number of records for each key: those of commands, and results that a failure has replaced.
    Results,
    Audits,
    /// Any number of lists for each spec, of the records that it has used.
    Uses,
    /// Instances, long outputs, the files of `{outdir}` and the parts of read sets.
    Contents,
}

/// So many digits of a name tell its family, on a shelf that has several files for one key.
const FAMILY: usize = 32;

/// The name of one of the files for `key`.
pub(super) fn member(key: Digest, variant: Digest) -> Digest {
    format!("{key:.FAMILY$}{variant:.FAMILY$}").parse().expect("they are 64 digits")
}

impl Shelf {
    pub const VERSION_1: Self = Self { version: 1, kind: Kind::Records };
    pub const VERSION_2: Self = Self { version: 2, kind: Kind::Records };
    pub const RECORDS: Self = Self::of(Kind::Records);
    pub const RESULTS: Self = Self::of(Kind::Results);
    pub const AUDITS: Self = Self::of(Kind::Audits);
    pub const USES: Self = Self::of(Kind::Uses);
    pub const CONTENTS: Self = Self::of(Kind::Contents);

    pub(super) const ALL_AUDITS: [Self; 2] = [Self::AUDITS, Self { version: 2, ..Self::AUDITS }];

    /// Those with contents come last.
    pub const ALL: [Self; 9] = [
        Self::VERSION_1,
        Self::VERSION_2,
        Self::RECORDS,
        Self::RESULTS,
        Self { version: 2, ..Self::AUDITS },
        Self::AUDITS,
        Self::USES,
        Self { version: 2, ..Self::CONTENTS },
        Self::CONTENTS,
    ];

    const fn of(kind: Kind) -> Self {
        Self { version: 3, kind }
    }

    pub(super) fn folder(self) -> String {
        let inner = match self.kind {
            Kind::Records => "",
            Kind::Results => "/results",
            Kind::Audits => "/audits",
            Kind::Uses => "/uses",
            Kind::Contents => "/files",
        };
        format!("v{}{inner}", self.version)
    }

    pub(super) fn has_families(self) -> bool {
        matches!(self.kind, Kind::Results | Kind::Uses)
    }

    fn header(self) -> String {
        let word = match self.kind {
            Kind::Audits => "audit",
            Kind::Uses => "uses",
            _ if self.version == 1 => "result",
            _ => "record",
        };
        format!("tempolab-{word} {} ", self.version)
    }

    /// The path of a file within any store.
    pub fn path(self, name: Digest) -> String {
        match self.has_families() {
            true => format!("{}/{name:.2}/{name:.FAMILY$}/{name}", self.folder()),
            false => format!("{}/{name:.2}/{name}", self.folder()),
        }
    }

    /// The shelf and the name of such a path.
    pub fn of_path(path: &str) -> Option<(Self, Digest)> {
        let name = path.rsplit('/').next()?.parse().ok()?;
        Self::ALL.into_iter().find(|shelf| shelf.path(name) == path).map(|shelf| (shelf, name))
    }

    /// A file with these two lines of JSON.
    pub(crate) fn text(self, name: Digest, first: &str, second: &str) -> String {
        let body = format!("{first}\n{second}\n");
        format!("{}{}\n{body}", self.header(), checksum(name, &body))
    }

    /// The two lines of JSON in a file, if it is whole.
    pub(crate) fn lines(self, name: Digest, bytes: &[u8]) -> Option<(&str, &str)> {
        let text = str::from_utf8(bytes).ok()?.strip_prefix(&self.header())?;
        let (stated, body) = text.split_once('\n')?;
        if stated != checksum(name, body).to_string() {
            return None;
        }
        body.trim_end().split_once('\n')
    }

    pub(super) fn parse<A: DeserializeOwned, B: DeserializeOwned>(
        self,
        name: Digest,
        bytes: &[u8],
    ) -> Option<(A, B)> {
        let (first, second) = self.lines(name, bytes)?;
        Some((from_json(first)?, from_json(second)?))
    }
}

fn checksum(name: Digest, body: &str) -> Digest {
    Digest::of(format!("{name}{body}").as_bytes())
}
