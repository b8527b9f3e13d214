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
    view::listing,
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

impl Access {
    /// Whether its folder has this name. The command waits meanwhile, so this parses no path.
    pub fn is_in(&self, folder: &str) -> bool {
        self.path.as_os_str().as_encoded_bytes().rsplit(|&byte| byte == b'/').nth(1)
            == Some(folder.as_bytes())
    }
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

/// What a run is given.
#[derive(Default)]
pub(crate) struct Handed {
    /// Its temporary folder, under each of its names. That is no part of its read set.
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
    notes: Notes,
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

type Notes = IndexMap<PathBuf, Note, hashbrown::DefaultHashBuilder>;

struct Note {
    /// What was there when it first asked.
    before: Option<Metadata>,
    read_at: Option<usize>,
    /// How often it has asked.
    questions: usize,
    is_absolute: bool,
    is_resolved: bool,
    is_started: bool,
}

struct Listing {
    at: usize,
    probe: Probe,
    folder: PathBuf,
    /// Nothing for an installed folder, which is listed only once the command's time has been taken.
    names: Option<BTreeSet<String>>,
    is_for_import: bool,
}

#[derive(Clone, Copy)]
struct Written {
    at: usize,
    /// Whether something of what was there before is left.
    keeps_content: bool,
    is_update: bool,
    /// Whether the run had found it absent, and so might have left alone what had been there.
    was_missed: bool,
}

impl<'a> Trace<'a> {
    pub(super) fn new(view: &'a View, call: &'a Call, handed: &'a Handed, is_build: bool) -> Self {
        Self {
            view,
            call,
            handed,
            is_build,
            is_wide: false,
            notes: Notes::default(),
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
    pub fn see(&mut self, access: &Access) -> Verdict {
        let Access { kind, path, is_absolute } = access;
        self.clock += 1;
        self.has_made_links |= *kind == Use::MakeLink;
        if access.is_in("__pycache__") {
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
            let is_own = self.handed.scratch.iter().any(|scratch| is_under(path, scratch));
            is_free &= is_own || is_transient(path) || self.note_use(*kind, path, *is_absolute);
        }
        if is_free { Verdict::Allow } else { Verdict::Yield }
    }

    /// How many it has seen, which is the number of the last.
    pub fn accesses(&self) -> usize {
        self.clock
    }

    /// Says that the accesses with these numbers were Python's search for modules.
    pub fn take_for_imports(&mut self, numbers: &[usize]) {
        for listing in &mut self.listings {
            listing.is_for_import = numbers.contains(&listing.at);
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
                let written = Written {
                    at: self.clock,
                    keeps_content: path.exists(),
                    is_update: false,
                    was_missed: false,
                };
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
            let note = Note {
                before,
                read_at: None,
                questions: 0,
                is_absolute,
                is_resolved: false,
                is_started: false,
            };
            self.notes.insert_full(path.to_owned(), note).0
        });
        self.notes[at].is_absolute |= is_absolute;
        self.notes[at].questions += 1;
        &mut self.notes[at]
    }

    fn read(&mut self, path: &Path, is_absolute: bool) -> bool {
        let clock = self.clock;
        let note = self.note(path, is_absolute);
        let is_first = *note.read_at.get_or_insert(clock) == clock;
        match note.before.clone() {
            Some(folder) if folder.is_dir() => {
                let is_installed = names::is_installed(&self.view.site.name(&path.join("_")));
                let names = (!is_installed).then(|| listing(path).unwrap_or_default());
                let folder = path.to_owned();
                self.listings.push(Listing {
                    at: clock,
                    probe: Probe::Listing,
                    folder,
                    names,
                    is_for_import: false,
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
        // `cp` asks once only to choose how to open it.
        let questions = self.notes.get(path).map_or(0, |note| note.questions);
        let was_missed = before.is_none() && questions > usize::from(kind == Use::Create);
        self.written.entry(real).or_insert(Written {
            at: self.clock,
            keeps_content,
            is_update,
            was_missed,
        });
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
        if path.to_string_lossy().contains("/lib/python") {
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
    let is_in = |folder: &str| is_under(path, folder.as_ref());
    (is_in("/dev") && !is_in("/dev/shm"))
        || is_in("/proc")
        || is_in("/sys")
        || path.as_os_str().as_encoded_bytes().ends_with(b"/__pycache__")
}

/// `Path::starts_with`, for paths with no needless slash or dot.
fn is_under(path: &Path, folder: &Path) -> bool {
    let [path, folder] = [path, folder].map(|path| path.as_os_str().as_encoded_bytes());
    path.strip_prefix(folder).is_some_and(|rest| matches!(rest, [] | [b'/', ..]))
}
