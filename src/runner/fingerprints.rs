//! All the code in this program that can change a result.

use std::collections::{BTreeSet, HashSet};

use tempolab_core::{
    catalog::{Catalog, Code},
    digest::Digest,
    error::Result,
};

/// This crate's code, with that of the spec and the readers beneath it.
pub(crate) const CODE: Code = tempolab_core::code_of_crate!();

/// The fingerprints that this program puts into keys.
pub struct Fingerprints(BTreeSet<String>);

impl Fingerprints {
    pub fn of(catalog: &Catalog) -> Self {
        let codes = catalog.codes().chain([tempolab_core::CODE, tempolab_formats::CODE, CODE]);
        Self(HashSet::<Code>::from_iter(codes).iter().map(Code::to_string).collect())
    }

    pub(crate) fn contains(&self, fingerprint: &str) -> bool {
        self.0.contains(fingerprint)
    }

    pub(crate) fn digest(&self) -> Digest {
        Digest::of(crate::json(&self.0).as_bytes())
    }

    /// Refuses to work for a planner whose `digest` is another.
    pub(crate) fn require(&self, digest: &str) -> Result<()> {
        if self.digest().to_string() == digest {
            return Ok(());
        }
        Err("the program was rebuilt after these runs were planned, so their keys are no longer its own; \
             run the command again".into())
    }
}
