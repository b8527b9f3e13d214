//! The files of the store as an archive has them: with no secret, no path of this machine, and no
//! private data unless that is asked for.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    io,
};

use indexmap::IndexMap;
use serde_json::{Value as Json, value::RawValue};
use tempolab_core::{
    digest::Digest,
    table::{VERTICES, XY},
};
use tempolab_spec::{
    privacy::{self, Secrets},
    results::Output,
};

use super::Recall;
use crate::{
    Store, from_json, json, printed, reads,
    stages::answer_lines,
    store::{About, Entries, RELEASE, Record, Role, Shelf, WITHHELD_TABLES},
    version2,
    walk::Usage,
};

/// The records that one run rests on.
#[derive(Default)]
pub struct RunRecords {
    pub names: Vec<Digest>,
    /// Whether its instance is made of a file of the user's.
    pub is_private: bool,
    /// The records of the runs that it is the analysis of.
    pub analysed: Vec<Digest>,
}

#[derive(Default)]
pub struct Bundled {
    pub results: usize,
    /// How many records lack their instance, their files or some of their output.
    pub withheld: usize,
}

/// Takes a file's path within a store, and its bytes.
type Put<'p> = &'p mut dyn FnMut(&str, &[u8]) -> io::Result<()>;

struct Bundler<'b> {
    store: &'b Store,
    put: Put<'b>,
    paths: HashSet<String>,
    counts: Bundled,
}

/// What the runs that rest on a record say of it.
#[derive(Default)]
struct Context {
    is_private: bool,
    /// What their checkers were keyed by.
    answer: Entries,
}

impl Recall<'_> {
    /// Hands `put` all records that it has used, and these `audits`.
    pub fn bundle(
        &self,
        runs: &[RunRecords],
        audits: &[Digest],
        with_data: bool,
        put: Put,
    ) -> io::Result<Bundled> {
        let store = &self.environment.store;
        let used = self.nearest.used();
        let mut has_data = HashMap::new();
        let mut contexts: HashMap<Digest, Context> = HashMap::new();
        for run in runs {
            let usages = |names| usages(names, &used);
            let is_private = run.is_private
                || usages(&run.names).chain(usages(&run.analysed)).any(|(name, usage)| {
                    *has_data.entry(name).or_insert_with(|| reads_data(name, usage, store))
                });
            // A checker follows the trial whose answer it has.
            let mut answered = None;
            for (name, usage) in usages(&run.names) {
                contexts.entry(name).or_default().is_private |= is_private;
                if usage.role == Role::Solve {
                    answered = Some(name);
                } else if let Some(context) = answered.and_then(|name| contexts.get_mut(&name)) {
                    usage.answer.iter().for_each(|(entry, value)| context.answer.set(entry, value));
                }
            }
        }

        let mut bundler = Bundler { store, put, paths: HashSet::new(), counts: Bundled::default() };
        for (name, usage) in used.iter().collect::<BTreeMap<_, _>>() {
            // A record that only comes as near as another belongs to no run.
            let mut context =
                contexts.remove(name).unwrap_or(Context { is_private: true, ..Context::default() });
            context.is_private &= !with_data;
            match usage.shelf {
                Shelf::VERSION_1 => bundler.add_version_1(*name, &context)?,
                _ => bundler.add_record(*name, usage, context)?,
            }
        }
        for &key in audits {
            if let Some(audit) = store.audit::<Json>(key) {
                bundler.add_lines(Shelf::AUDITS, key, &json(&RELEASE), &json(&audit))?;
            }
        }
        Ok(bundler.counts)
    }
}

fn usages<'u>(
    names: &'u [Digest],
    used: &'u HashMap<Digest, Usage>,
) -> impl Iterator<Item = (Digest, &'u Usage)> {
    names.iter().filter_map(|name| Some((*name, used.get(name)?)))
}

/// Whether it is that of a command which has read data of the user's by itself.
fn reads_data(name: Digest, usage: &Usage, store: &Store) -> bool {
    let record =
        (!usage.programs.is_empty()).then(|| store.read::<About, Record>(usage.shelf, name));
    record.flatten().is_some_and(|(about, record)| match record.reads {
        Some(reads) => reads.has_data(store),
        None => about.seen.iter().any(|(name, _)| !name.contains(' ') && reads::is_data(name)),
    })
}

impl Bundler<'_> {
    fn add(&mut self, path: String, bytes: &[u8]) -> io::Result<()> {
        if !self.paths.contains(&path) {
            (self.put)(&path, bytes)?;
            self.paths.insert(path);
        }
        Ok(())
    }

    fn add_contents(&mut self, bytes: &[u8]) -> io::Result<Digest> {
        let digest = Digest::of(bytes);
        self.add(Shelf::CONTENTS.path(digest), bytes).map(|()| digest)
    }

    fn add_lines(
        &mut self,
        shelf: Shelf,
        name: Digest,
        first: &str,
        second: &str,
    ) -> io::Result<()> {
        let [first, second] =
            [first, second].map(|line| privacy::scrubbed(line, Secrets::Evident, None));
        self.add(shelf.path(name), shelf.text(name, &first, &second).as_bytes())
    }

    fn add_version_1(&mut self, key: Digest, context: &Context) -> io::Result<()> {
        let Some((parts, mut outcome)) = self.store.read::<Json, Json>(Shelf::VERSION_1, key)
        else {
            return Ok(());
        };
        if let Some(fields) = outcome.as_object_mut().filter(|_| context.is_private) {
            self.counts.withheld += usize::from(fields.remove("witness").is_some());
        }
        self.counts.results += 1;
        self.add_lines(Shelf::VERSION_1, key, &json(&parts), &json(&outcome))
    }

    fn add_record(
        &mut self,
        mut name: Digest,
        usage: &Usage,
        mut context: Context,
    ) -> io::Result<()> {
        let Some((mut about, mut record)) = self.store.read::<About, Record>(usage.shelf, name)
        else {
            return Ok(());
        };
        self.counts.results += usize::from(about.stage == Role::Solve);
        if self.add_belongings(&mut record, usage, &mut context)? {
            self.counts.withheld += usize::from(about.stage == Role::Solve);
            record.withheld.get_or_insert(context.answer);
        }
        let Some(reads) = record.reads.take() else {
            let entries = about.seen.iter().map(|(entry, _)| entry.to_owned());
            let variables: Vec<_> =
                entries.filter(|entry| version2::variable(entry).is_some()).collect();
            for variable in variables {
                about.seen.remove(&variable);
                // The key would give the digest away too.
                name = Digest::of(json(&(&about, &record.date)).as_bytes());
            }
            return self.add_lines(usage.shelf, name, &json(&about), &json(&record));
        };
        // It stands once for each folder, as the archive has that.
        for program in &usage.programs {
            let (reads, parts) = reads.for_archive(program, self.store);
            for part in parts {
                self.add_contents(part.as_bytes())?;
            }
            about.place = Some(program.place.clone());
            record.reads = Some(Box::new(reads));
            self.add_lines(
                Shelf::RESULTS,
                record.name_among_results(&about),
                &json(&about),
                &json(&record),
            )?;
        }
        Ok(())
    }

    /// Adds the files of a record, and takes out of it what must stay here. It says whether any had to.
    fn add_belongings(
        &mut self,
        record: &mut Record,
        usage: &Usage,
        Context { is_private, answer }: &mut Context,
    ) -> io::Result<bool> {
        let is_private = *is_private;
        let mut has_withheld = is_private && record.witness.take().is_some();
        if let Some(made) = record.made.as_mut().filter(|_| is_private) {
            has_withheld |= made.found.take().is_some();
        }
        if is_private && record.is_ok() {
            record.details.log.clear();
        }
        record.details.log = privacy::scrubbed(&record.details.log, Secrets::Possible, None);
        let mut shared_files = Vec::new();
        for (name, table) in &mut record.tables {
            if is_private && !is_measure(name, &table.columns) {
                table.table = None;
            } else {
                shared_files.extend(table.file());
            }
        }
        let mut own_output = None;
        if let Some(process) = &mut record.details.process {
            own_output = process.output.file;
            let bytes = self.store.output(&process.output).unwrap_or_default().into_owned();
            let text = String::from_utf8_lossy(&bytes);
            let is_revealing = record.has_revealing_output
                || own_output.is_some_and(|file| record.revealing.contains(&file))
                || privacy::is_revealing(&bytes[..])?;
            let kept = match (is_private || is_revealing, usage.role == Role::Solve) {
                (true, true) => {
                    without_data(answer_lines(&text, &usage.patterns, |_| Vec::new()), answer)
                }
                // A checker's last line says how far it got, and its reasons are on the page.
                (true, false) if process.exit_code == Some(0) => {
                    text.trim().lines().last().unwrap_or_default().into()
                }
                (true, false) => privacy::scrubbed(&text, Secrets::Possible, None).into(),
                (false, _) => bytes.clone(),
            };
            if kept.trim_ascii_end() != bytes.trim_ascii_end() {
                has_withheld = true;
                answer.set("the output", process.output.digest());
                let cut_for =
                    Some(usage.patterns.iter().map(|pattern| pattern.text().to_owned()).collect());
                process.output = Output {
                    text: String::from_utf8_lossy(&kept).into_owned(),
                    file: None,
                    cut_for,
                };
            } else if own_output.is_some() {
                self.add_contents(&bytes)?;
            }
        }
        for digest in record.stored_files().filter(|&digest| Some(digest) != own_output) {
            match self.store.contents(digest).filter(|_| {
                (!is_private || shared_files.contains(&digest))
                    && !record.revealing.contains(&digest)
            }) {
                Some(bytes) if !privacy::is_revealing(&bytes[..])? => {
                    self.add_contents(&bytes)?;
                }
                _ => has_withheld = true,
            }
        }
        Ok(has_withheld)
    }
}

/// Whether a table is a curve or the values for each vertex. Any other may have rows of its instance.
fn is_measure(name: &str, columns: &[String]) -> bool {
    name == VERTICES || columns == XY
}

/// An output without its witness, which is rows of its instance, and the tables that may be. That it
/// had such tables goes into `withheld`.
fn without_data(output: Vec<u8>, withheld: &mut Entries) -> Vec<u8> {
    type Object = IndexMap<String, Box<RawValue>>;
    let text = String::from_utf8_lossy(&output);
    let Some(start) = printed::answer_start(&text) else { return output };
    let Some(mut object) = from_json::<Object>(&*printed::plain_json(&text[start..])) else {
        return output;
    };
    let mut is_changed = object.shift_remove("witness").is_some();
    if let Some(mut tables) = object.get("tables").and_then(|it| from_json::<Object>(it.get()))
        && tables.keys().any(|name| name != VERTICES)
    {
        tables.retain(|name, _| name == VERTICES);
        object["tables"] = RawValue::from_string(json(&tables)).expect("it is JSON");
        withheld.set(WITHHELD_TABLES, true);
        is_changed = true;
    }
    if is_changed { format!("{}{}\n", &text[..start], json(&object)).into_bytes() } else { output }
}
