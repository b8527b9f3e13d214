//! Notes what a running command does with paths, and makes a read set of that.

mod finish;
mod wide;

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    fs::Metadata,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use indexmap::IndexMap;
use tempolab_spec::Call;

use super::{
    Probe, Seen, View,
    names::{self, real},
    view::{listing, modules_among},
    write_locks::{Hold, WriteLocks},
};
use crate::digests::{Marks, changed_at};

/// A file that is older is not being written by another run.
const FRESH: jiff::SignedDuration = jiff::SignedDuration::from_secs(60);

/// What a command is about to do with a path.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Access {
    pub kind: Use,
    pub path: PathBuf,
    /// Whether the command named it by its absolute path.
    pub is_absolute: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    LookUp,
    /// Asks whether it is a link, or where that leads.
    Resolve,
    /// Opens a file to read it, or a folder to list it.
    Read,
    Start,
    /// Truncates or removes it, or puts another file in its place.
    Replace,
    /// Makes it, unless it is there.
    Create,
    MakeFolder,
    MakeLink,
    /// Writes to it without reading it.
    Append,
    /// May read it and write it.
    Update,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Allow,
    /// It is told that there is no such file.
    Hide,
    /// Another run is writing that path, so this one has to start again.
    Yield,
}

/// What a run is given, and so is no part of its read set.
#[derive(Default)]
pub(crate) struct Handed {
    /// Its temporary folder, under each of its names.
    pub scratch: Vec<PathBuf>,
    /// The user's files that its key has.
    pub files: Vec<PathBuf>,
}

pub(crate) struct Trace<'a> {
    view: &'a View,
    call: &'a Call,
    handed: &'a Handed,
    /// For a build, what counts is how it leaves things.
    is_build: bool,
    is_wide: bool,
    notes: IndexMap<PathBuf, Note>,
    listings: Vec<Listing>,
    /// The folders under the wide rule as they were, and whether each had a `__pycache__`.
    folders: Vec<(PathBuf, Marks, bool)>,
    /// By their real paths.
    written: HashMap<PathBuf, Written>,
    read_files: HashSet<Marks>,
    /// What the files that it read had in them before it wrote them.
    overwritten: HashMap<Marks, Seen>,
    /// Counts the accesses, to tell which came first.
    clock: usize,
    has_made_links: bool,
    pub(super) locks: WriteLocks,
    /// The paths at which it has met another run.
    pub(super) contended: Vec<PathBuf>,
    /// How long it was kept waiting while files were digested.
    pub(super) paused: Duration,
    /// Whether it has connected to another process, which may read files for it.
    pub has_connected: bool,
}

struct Note {
    /// What was there when it first asked.
    before: Option<Metadata>,
    read_at: Option<usize>,
    is_absolute: bool,
    is_resolved: bool,
    is_started: bool,
}

struct Listing {
    probe: Probe,
    folder: PathBuf,
    names: BTreeSet<String>,
}

#[derive(Clone, Copy)]
struct Written {
    at: usize,
    /// Whether something of what was there before is left.
    keeps_content: bool,
    is_update: bool,
}

impl<'a> Trace<'a> {
    pub(super) fn new(view: &'a View, call: &'a Call, handed: &'a Handed, is_build: bool) -> Self {
        Self {
            view,
            call,
            handed,
            is_build,
            is_wide: false,
            notes: IndexMap::new(),
            listings: Vec::new(),
            folders: Vec::new(),
            written: HashMap::new(),
            read_files: HashSet::new(),
            overwritten: HashMap::new(),
            clock: 0,
            has_made_links: false,
            locks: WriteLocks::new(&view.store),
            contended: Vec::new(),
            paused: Duration::ZERO,
            has_connected: false,
        }
    }

    /// Takes note of an access before it happens.
    pub fn see(&mut self, Access { kind, path, is_absolute }: &Access) -> Verdict {
        self.clock += 1;
        self.has_made_links |= *kind == Use::MakeLink;
        if path.parent().is_some_and(|folder| folder.ends_with("__pycache__")) {
            let is_stale = *kind == Use::Read && self.is_stale_bytecode(path);
            return if is_stale { Verdict::Hide } else { Verdict::Allow };
        }
        if is_transient(path) {
            return Verdict::Allow;
        }
        // A link of its own may be gone by the end, and may lead out of its scratch folder.
        let through_links = self.has_made_links.then(|| real(path)).filter(|real| real != path);
        let mut is_free = true;
        for path in [path].into_iter().chain(&through_links) {
            let is_own = self.handed.files.contains(path)
                || self.handed.scratch.iter().any(|scratch| path.starts_with(scratch));
            is_free &= is_own || is_transient(path) || self.note_use(*kind, path, *is_absolute);
        }
        if is_free { Verdict::Allow } else { Verdict::Yield }
    }

    /// Says that the last listing was Python's search for a module.
    pub fn take_listing_for_import(&mut self, folder: &Path) {
        let last = self.listings.iter_mut().rfind(|listing| listing.folder == folder);
        let Some(Listing { probe, names, .. }) = last else { return };
        let has_modules = names.iter().any(|name| name.ends_with(".py") || name.ends_with(".so"));
        let name = self.view.site.name(folder);
        // A new file in an installed package is a change of that package.
        let is_installed = names.contains("__init__.py")
            && (!names::is_local(&name) || name.contains("site-packages/"));
        if (has_modules && !is_installed) || name.ends_with("-packages") {
            *probe = Probe::Modules;
            *names = modules_among(std::mem::take(names));
        }
    }

    pub(super) fn has_written(&self, real_path: &Path) -> bool {
        self.written.contains_key(real_path)
    }

    /// `false` if another run is in the way.
    fn note_use(&mut self, kind: Use, path: &Path, is_absolute: bool) -> bool {
        match kind {
            Use::LookUp | Use::Resolve => {
                self.note(path, is_absolute).is_resolved |= kind == Use::Resolve;
                true
            }
            Use::Read | Use::Start => {
                self.note(path, is_absolute).is_started |= kind == Use::Start;
                self.read(path, is_absolute)
            }
            Use::MakeFolder => {
                let written =
                    Written { at: self.clock, keeps_content: path.exists(), is_update: false };
                self.written.entry(real(path)).or_insert(written);
                true
            }
            Use::Create | Use::MakeLink if path.symlink_metadata().is_ok() => {
                self.note(path, is_absolute);
                self.is_free(path)
            }
            Use::Create | Use::MakeLink | Use::Replace | Use::Append => self.write(kind, path),
            Use::Update => self.read(path, is_absolute) && self.write(kind, path),
        }
    }

    fn note(&mut self, path: &Path, is_absolute: bool) -> &mut Note {
        let at = self.notes.get_index_of(path).unwrap_or_else(|| {
            let before = path.metadata().ok();
            let note =
                Note { before, read_at: None, is_absolute, is_resolved: false, is_started: false };
            self.notes.insert_full(path.to_owned(), note).0
        });
        self.notes[at].is_absolute |= is_absolute;
        &mut self.notes[at]
    }

    fn read(&mut self, path: &Path, is_absolute: bool) -> bool {
        let clock = self.clock;
        let note = self.note(path, is_absolute);
        let is_first = *note.read_at.get_or_insert(clock) == clock;
        match note.before.clone() {
            Some(folder) if folder.is_dir() => {
                let names = listing(path).unwrap_or_default();
                self.listings.push(Listing {
                    probe: Probe::Listing,
                    folder: path.to_owned(),
                    names,
                });
                true
            }
            Some(file) if is_first => {
                self.read_files.insert(Marks::of(&file));
                jiff::Timestamp::now().duration_since(changed_at(&file)) > FRESH
                    || self.is_free(path)
            }
            _ => true,
        }
    }

    fn write(&mut self, kind: Use, path: &Path) -> bool {
        let real = real(path);
        let before = path.metadata().ok();
        if before.as_ref().is_some_and(|special| !special.is_file() && !special.is_dir()) {
            return true;
        }
        let is_update = kind == Use::Update && before.is_some();
        let hold = if kind == Use::Append || is_update { Hold::Shared } else { Hold::Alone };
        if !self.is_build && !self.locks.take(&real, hold) {
            self.contended.push(real);
            return false;
        }
        if let Some(folder) = path.parent() {
            self.note(folder, false);
        }
        if let Some(file) =
            before.as_ref().filter(|file| self.read_files.contains(&Marks::of(file)))
            && !self.is_build
            && !self.written.contains_key(&real)
        {
            let started = Instant::now();
            self.overwritten.insert(Marks::of(file), self.view.content(path, file));
            self.paused += started.elapsed();
        }
        let keeps_content = before.is_some() && hold == Hold::Shared;
        self.written.entry(real).or_insert(Written { at: self.clock, keeps_content, is_update });
        true
    }

    /// Whether no other run is making it anew.
    fn is_free(&mut self, path: &Path) -> bool {
        let real = real(path);
        let is_free = self.is_build || !self.locks.is_held_by_another(&real, Hold::Shared);
        if !is_free {
            self.contended.push(real);
        }
        is_free
    }

    /// Python goes by whole seconds and the size, and so misses a quick edit of the user's module.
    fn is_stale_bytecode(&self, path: &Path) -> bool {
        let name = self.view.site.name(path);
        if !names::is_local(&name) || name.contains("site-packages/") {
            return false;
        }
        let module = path.file_prefix().unwrap_or_default();
        let source = path.with_file_name("..").join(module).with_extension("py");
        let both = source.metadata().ok().zip(path.metadata().ok());
        both.is_some_and(|(source, bytecode)| changed_at(&source) >= changed_at(&bytecode))
    }
}

/// Whether it is no file at all, or one that any run may make anew.
fn is_transient(path: &Path) -> bool {
    let is_device = path.starts_with("/dev") && !path.starts_with("/dev/shm");
    is_device
        || path.starts_with("/proc")
        || path.starts_with("/sys")
        || path.ends_with("__pycache__")
}
