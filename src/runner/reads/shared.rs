//! A read set as an archive has it.

use std::path::Path;

use tempolab_core::digest::Digest;
use tempolab_spec::{
    Program,
    privacy::{self, Secrets},
};

use super::{Entry, Probe, Reads, Seen, load_part, names::is_installed};
use crate::{Store, json};

/// What a shorter file holds might be guessed from its digest.
const SHORT: u64 = 256;

const CODE: &str =
    "R awk bash c cc cfg class cpp go h hpp ini jar java jl js lua m mjs pl py r rb rs sh so toml";

fn is_code(name: &str) -> bool {
    Path::new(name).extension().is_some_and(|suffix| CODE.split(' ').any(|code| suffix == code))
}

/// Whether a file that a command has read may hold the user's data, by its name.
pub(crate) fn is_data(name: &str) -> bool {
    let is_hidden = name.split('/').any(|part| part.starts_with('.') && part.len() > 2);
    !is_code(name) && !is_installed(name) && !is_hidden
}

impl Reads {
    fn entries(&self, store: &Store) -> impl Iterator<Item = Entry> {
        self.parts.iter().flat_map(|&part| load_part(part, store).unwrap_or_default())
    }

    pub(crate) fn has_data(&self, store: &Store) -> bool {
        self.entries(store).any(|Entry { probe, name, seen, .. }| {
            probe == Probe::Path
                && matches!(seen, Seen::File { bytes: 1.., is_program: false, .. } | Seen::Withheld)
                && is_data(&name)
        })
    }

    /// The same with nothing of this machine's folders or secrets, and the text of each of its parts.
    pub(crate) fn for_archive(&self, program: &Program, store: &Store) -> (Self, Vec<String>) {
        let is_named =
            |name: &str| program.words.iter().any(|word| word.trim_start_matches("./") == name);
        let mut parts = Vec::new();
        for &part in &self.parts {
            let Ok(mut entries) = load_part(part, store) else { continue };
            for Entry { probe, name, seen, .. } in &mut entries {
                let is_guessable = match *seen {
                    Seen::Value { is_plain, .. } => *probe == Probe::Variable && !is_plain,
                    Seen::File { bytes: 1..SHORT, is_program, .. } => {
                        !is_installed(name) && !(is_named(name) && (is_program || is_code(name)))
                    }
                    _ => false,
                };
                if is_guessable {
                    *seen = Seen::Withheld;
                }
            }
            parts.push(privacy::scrubbed(&json(&entries), Secrets::Evident, None));
        }
        let mut unsettled = self.unsettled.clone();
        if parts.len() < self.parts.len() {
            unsettled.push("its read set".to_owned());
        }
        let digests = parts.iter().map(|text| Digest::of(text.as_bytes())).collect();
        (
            Self {
                parts: digests,
                is_wide: self.is_wide,
                is_shared: true,
                unsettled,
                ..Self::default()
            },
            parts,
        )
    }
}
