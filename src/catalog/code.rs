//! Which code computes a result.

use std::sync::LazyLock;

use crate::digest::Digest;

/// Made by `build.rs` from `fingerprint.rs`: a digest for each module that can change a result.
const FINGERPRINTS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/fingerprints.rs"));

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Code {
    /// Part of tempolab, with the digest of its folder, the shared code and the toolchain.
    Source(&'static str),
    /// Registered by another program, of whose source nothing is known.
    Program,
}

impl Code {
    /// The code of the module with this `module_path!()`.
    pub fn of_module(path: &str) -> Self {
        let path = format!("{path}::");
        let found = FINGERPRINTS
            .iter()
            .find(|(module, _)| path.starts_with(&format!("tempolab::{module}::")));
        Self::Source(found.expect("a built-in stands in a fingerprinted folder").1)
    }

    /// Whether `fingerprint` is that of some module as it is now.
    pub fn is_current(fingerprint: &str) -> bool {
        FINGERPRINTS.iter().any(|&(_, digest)| digest == fingerprint)
    }

    pub fn fingerprint(self) -> &'static str {
        static PROGRAM: LazyLock<String> = LazyLock::new(|| {
            let digest = std::env::current_exe().and_then(|program| Digest::of_file(&program));
            digest.expect("a program can read itself").to_string()
        });
        match self {
            Self::Source(digest) => digest,
            Self::Program => &PROGRAM,
        }
    }
}
