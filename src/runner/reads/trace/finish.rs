//! From the notes of a command that has ended to its read set.

use std::{
    collections::BTreeSet,
    ffi::OsStr,
    fs::{File, Metadata},
    io::Read,
    os::unix::{ffi::OsStrExt, fs::FileExt},
    path::{Path, PathBuf},
};

use tempolab_core::error::Result;

use super::{Listing, Note, Notes, Trace};
use crate::{
    digests::Marks,
    reads::{
        Entry, Probe, Reads, Seen,
        names::{self, real},
        view::{self, LIBRARY_INDEX},
        write_locks::Hold,
    },
    tree::{self, Scope},
};

/// More paths that a run wrote are not kept for its further trials.
const MOST_WRITES: usize = 256;

/// What becomes of a note.
enum Fate {
    Counts(Seen),
    /// The run made it.
    Own,
    /// The run made it because it was absent, and another would take it as it is.
    MadeForWantOfIt(Seen),
    /// It is not known what the run found there.
    Unsettled(Seen),
}

impl Trace<'_> {
    /// Stores the read set. Afterwards `contended` also has what may have been written alongside.
    pub(in crate::reads) fn finish(&mut self) -> Result<Reads> {
        self.add_interpreters();
        let mut entries = Vec::new();
        let mut unsettled = Vec::new();
        let search_path: Vec<_> = std::env::split_paths(&self.call.program.search_path()).collect();
        let notes = std::mem::take(&mut self.notes);
        let call = self.call;
        let mut programs = BTreeSet::from([call.program.words[0].as_str()]);
        programs.retain(|word| !word.contains('/'));
        for (path, note) in &notes {
            // The way to the project and to the scratch folder differs from place to place.
            let mut places = [&self.view.site.folder].into_iter().chain(&self.handed.scratch);
            if places.any(|place| place.starts_with(path)) {
                continue;
            }
            let name = self.view.site.name(path);
            if path == LIBRARY_INDEX {
                let files = notes.keys().filter_map(|path| path.file_name()?.to_str());
                let libraries: BTreeSet<_> =
                    files.filter(|file| file.starts_with("lib") && file.contains(".so")).collect();
                entries.extend(
                    libraries
                        .into_iter()
                        .map(|file| self.view.entry(Probe::Library, file.to_owned())),
                );
                continue;
            }
            // A handed file is in the key, so that a report can do without it.
            let mut may_be_absent = self
                .handed
                .files
                .iter()
                .any(|file| path.starts_with(file) && note.before.is_some());
            let seen = match self.fate(path, note, &name) {
                Fate::Own => continue,
                Fate::MadeForWantOfIt(seen) => {
                    may_be_absent = true;
                    seen
                }
                Fate::Counts(seen) => seen,
                Fate::Unsettled(seen) => {
                    unsettled.push(name.clone());
                    seen
                }
            };
            if search_path.iter().any(|folder| path.parent() == Some(folder)) {
                programs.extend(path.file_name().and_then(OsStr::to_str));
            }
            if (note.is_resolved || note.is_started || seen == Seen::Folder)
                && (real(path) != *path || path.is_symlink())
            {
                entries.push(self.view.entry(Probe::Target, name.clone()));
            }
            if self.is_wide && note.is_started && !is_in_folder(&name) {
                entries.push(self.view.entry(Probe::Installation, name.clone()));
            }
            let is_anchored = note.is_absolute && names::is_local(&name);
            entries.push(Entry { probe: Probe::Path, name, seen, is_anchored, may_be_absent });
        }
        entries.extend(
            programs.into_iter().map(|name| self.view.entry(Probe::Program, name.to_owned())),
        );
        for listing in std::mem::take(&mut self.listings) {
            entries.extend(self.listed(listing, &notes, &mut unsettled));
        }
        let writes = if self.is_build { self.made() } else { self.locked_writes() };
        let writes: Vec<_> = writes.iter().map(|path| self.view.site.name(path)).collect();
        if self.is_build {
            entries.extend(writes.iter().map(|name| self.view.entry(Probe::Path, name.clone())));
        }
        if self.is_wide && (!unsettled.is_empty() || self.has_stirred_folders()) {
            self.contended.push(self.view.site.folder.clone());
        }
        self.view
            .store(entries, Reads { is_wide: self.is_wide, unsettled, writes, ..Reads::default() })
    }

    /// What it has written and left behind, with all that it has moved there in a folder.
    fn made(&self) -> BTreeSet<PathBuf> {
        let mut made = BTreeSet::new();
        for (path, written) in self.written.iter().filter(|(path, _)| path.exists()) {
            made.insert(path.clone());
            if !written.keeps_content && path.is_dir() {
                made.extend(tree::walk(path, Scope::Visible).map(|(path, _)| path));
            }
        }
        made
    }

    fn locked_writes(&self) -> BTreeSet<PathBuf> {
        let locked = self.written.keys().filter(|path| self.locks.holds(path) == Some(Hold::Alone));
        locked.collect::<BTreeSet<_>>().into_iter().take(MOST_WRITES).cloned().collect()
    }

    fn fate(&mut self, path: &Path, note: &Note, name: &str) -> Fate {
        let real = (!self.written.is_empty()).then(|| real(path));
        let written = real.as_ref().and_then(|real| self.written.get(real)).copied();
        let now = || self.view.look_at(Probe::Path, name, path);
        let is_unchanged = || is_same(note.before.as_ref(), path.metadata().ok().as_ref());
        let Some(written) = written else {
            let seen = now();
            if is_unchanged() || (self.is_build && self.is_wide) {
                return Fate::Counts(seen);
            }
            let real = names::real(path);
            if self.locks.is_held_by_another(&real, Hold::Alone) {
                self.contended.push(real);
            }
            return Fate::Unsettled(seen);
        };
        if written.was_missed && !self.is_build && path.is_file() {
            return Fate::MadeForWantOfIt(now());
        }
        let (Some(before), Some(read_at)) = (&note.before, note.read_at) else { return Fate::Own };
        if self.is_build || before.is_dir() {
            return Fate::Own;
        }
        if read_at > written.at {
            return if written.keeps_content { Fate::Unsettled(now()) } else { Fate::Own };
        }
        let earlier = self.overwritten.get(&Marks::of(before)).cloned();
        let fate = earlier.map_or_else(|| Fate::Unsettled(now()), Fate::Counts);
        if written.is_update && !is_unchanged() {
            self.contended.extend(real);
        }
        fate
    }

    fn listed(
        &self,
        listing: Listing,
        notes: &Notes,
        unsettled: &mut Vec<String>,
    ) -> Option<Entry> {
        let Listing { mut probe, folder, names, is_for_import, .. } = listing;
        let name = self.view.site.name(&folder);
        let real = real(&folder);
        let mut names = names.unwrap_or_else(|| {
            let before = notes.get(&folder).and_then(|note| note.before.as_ref()).map(Marks::of);
            let is_stirred = before != folder.metadata().ok().as_ref().map(Marks::of);
            let is_own_doing = || {
                folder.join("__pycache__").exists()
                    || self.written.keys().any(|path| path.parent() == Some(&real))
            };
            if is_stirred && !is_own_doing() {
                unsettled.push(name.clone());
            }
            view::listing(&folder).unwrap_or_default()
        });
        if is_for_import && is_searched_for_modules_alone(&folder, &name, &names, notes) {
            (probe, names) = (Probe::Modules, view::modules_among(names));
        }
        if self.is_build {
            return Some(self.view.entry(probe, name));
        }
        let may_be_absent = self.written.get(&real).is_some_and(|written| !written.keeps_content);
        if may_be_absent && !folder.exists() {
            return None;
        }
        if probe == Probe::Everything
            && let Seen::Names(now) = self.view.look(probe, &name)
        {
            unsettled.extend(now.difference(&names).map(|file| names::joined(&name, file)));
        }
        // Its own files count as it has left them.
        for path in self.written.keys() {
            let Ok(rest) = path.strip_prefix(&real) else { continue };
            let is_member = match probe {
                Probe::Listing => rest.iter().count() == 1,
                Probe::Declared => {
                    !path.is_dir() && rest.iter().all(|part| !part.as_bytes().starts_with(b"."))
                }
                _ => false,
            };
            let member = names::encode(rest.as_os_str());
            if is_member && path.symlink_metadata().is_ok() {
                names.insert(member);
            } else if is_member {
                names.remove(&member);
            }
        }
        Some(Entry { probe, name, seen: Seen::Names(names), is_anchored: false, may_be_absent })
    }

    /// The system opens these itself.
    fn add_interpreters(&mut self) {
        let started = self.notes.iter().filter(|(_, note)| note.is_started);
        let mut open: Vec<_> = started.map(|(path, _)| path.clone()).collect();
        while let Some(program) = open.pop() {
            for interpreter in self.interpreters_of(&program) {
                if !std::mem::replace(&mut self.note(&interpreter, true).is_started, true) {
                    open.push(interpreter);
                }
            }
        }
    }

    fn interpreters_of(&self, program: &Path) -> Vec<PathBuf> {
        let mut head = Vec::new();
        if !program.is_file()
            || File::open(program).and_then(|file| file.take(4096).read_to_end(&mut head)).is_err()
        {
            return Vec::new();
        }
        let Some(line) = head.strip_prefix(b"#!") else {
            return loader_of(program, &head).into_iter().filter(|_| !self.is_wide).collect();
        };
        let line =
            String::from_utf8_lossy(line.split(|&byte| byte == b'\n').next().unwrap_or_default());
        let mut words = line.split_whitespace();
        let first = words.next().map(|word| self.view.site.folder.join(word));
        // Unless it is observed, nothing else tells what `env` starts.
        let second = words.find(|word| !word.starts_with('-')).filter(|_| self.is_wide);
        first
            .into_iter()
            .chain(second.and_then(|word| self.call.program.locate(word).ok()))
            .collect()
    }
}

/// Whether only modules count in a folder that Python's importer has listed.
fn is_searched_for_modules_alone(
    folder: &Path,
    name: &str,
    names: &BTreeSet<String>,
    notes: &Notes,
) -> bool {
    if name.ends_with("-packages") {
        // A search for plug-ins reads what each package says of itself.
        let mut read =
            notes.keys().filter_map(|path| path.strip_prefix(folder).ok()?.parent()?.extension());
        return !read.any(|suffix| suffix == "dist-info");
    }
    // A new file in an installed package is a change of that package.
    !(names.contains("__init__.py") && names::is_installed(&names::joined(name, "_")))
}

/// Whether the wide rule has it anyway, along with all that is beside it.
fn is_in_folder(name: &str) -> bool {
    names::is_local(name) && !name.starts_with("../")
}

/// A folder is the same whatever is in it. A new mode or a new link to a file changes nothing in it.
fn is_same(before: Option<&Metadata>, now: Option<&Metadata>) -> bool {
    let marks =
        |metadata: &Metadata| (metadata.is_dir(), metadata.is_file().then(|| Marks::of(metadata)));
    before.map(marks) == now.map(marks)
}

/// The `PT_INTERP` of a 64-bit, little-endian ELF file that starts with `head`.
fn loader_of(program: &Path, head: &[u8]) -> Option<PathBuf> {
    const INTERPRETER: usize = 3;
    let number = |at: usize, length: usize| {
        let bytes = head.get(at..at.checked_add(length)?)?;
        Some(bytes.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
    };
    head.strip_prefix(b"\x7fELF\x02\x01")?;
    let (table, size, count) = (number(32, 8)?.min(head.len()), number(54, 2)?, number(56, 2)?);
    let header =
        (0..count).map(|at| table + at * size).find(|&at| number(at, 4) == Some(INTERPRETER))?;
    let mut name = vec![0; number(header + 32, 8)?.clamp(1, 4096) - 1];
    File::open(program).ok()?.read_exact_at(&mut name, number(header + 8, 8)? as u64).ok()?;
    Some(OsStr::from_bytes(&name).into())
}
