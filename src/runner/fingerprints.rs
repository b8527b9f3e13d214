//! All the code in this program that can change a result.

use std::collections::BTreeSet;

use tempolab_core::{
    catalog::{Catalog, Code},
    digest::Digest,
};

/// This crate's code, with that of the spec and the readers beneath it.
pub(crate) const CODE: Code = tempolab_core::code_of_crate!();

/// The fingerprints that this program puts into keys.
pub struct Fingerprints(BTreeSet<String>);

impl Fingerprints {
    pub fn of(catalog: &Catalog) -> Self {
        let codes = catalog.codes().chain([tempolab_core::CODE, tempolab_formats::CODE, CODE]);
        Self(codes.map(|code| code.to_string()).collect())
    }

    pub(crate) fn contains(&self, fingerprint: &str) -> bool {
        self.0.contains(fingerprint)
    }

    /// A worker must have the same digest as the process that planned its runs.
    pub(crate) fn digest(&self) -> Digest {
        Digest::of(crate::json(&self.0).as_bytes())
    }
}
