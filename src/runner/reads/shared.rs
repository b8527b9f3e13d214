//! A read set as an archive has it.

use std::path::{Path, PathBuf};

use tempolab_core::digest::Digest;
use tempolab_spec::{
    Program, files,
    privacy::{self, Secrets},
};

use super::{
    Entry, Probe, Reads, Seen, load_part,
    names::{self, is_installed},
};
use crate::{Store, json};

/// What a shorter file holds might be guessed from its digest.
const SHORT: u64 = 256;

const CODE: &str =
    "R awk bash c cc cfg class cpp go h hpp ini jar java jl js lua mjs pl py r rb rs sh so toml";

pub(super) fn is_code(name: &str) -> bool {
    Path::new(name).extension().is_some_and(|suffix| CODE.split(' ').any(|code| suffix == code))
}

/// Whether a file that a command has read may hold the user's data, by its name.
pub(crate) fn is_data(name: &str) -> bool {
    let is_hidden = |part: &str| part.starts_with('.') && part.len() > 2;
    // Tools keep their settings in hidden files, in `.git`, and in the hidden folders of the home folder.
    let is_setting = name.rsplit('/').next().is_some_and(is_hidden)
        || name.split('/').any(|part| part == ".git")
        || (!names::is_local(name) && name.split('/').any(is_hidden));
    !is_code(name) && !is_installed(name) && !is_setting
}

impl Reads {
    fn entries(&self, store: &Store) -> impl Iterator<Item = Entry> {
        self.parts.iter().flat_map(|&part| load_part(part, store).unwrap_or_default())
    }

    pub(crate) fn has_data(&self, store: &Store) -> bool {
        self.entries(store).any(|Entry { probe, name, seen, .. }| {
            let may_have_rows = match seen {
                // On some disks every file may be started.
                Seen::File { bytes, is_program, .. } => {
                    bytes > 0 && (!is_program || Path::new(&name).extension().is_some())
                }
                seen => seen == Seen::Withheld,
            };
            probe == Probe::Path && may_have_rows && is_data(&name)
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
                // A search upwards from the project, as for `.python-version`, spells out the way to it.
                let path = PathBuf::from(&name);
                if path.parent().is_some_and(|folder| {
                    folder.iter().count() > 2 && program.folder.starts_with(folder)
                }) {
                    *name = files::relative(&path, &program.folder).display().to_string();
                }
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
