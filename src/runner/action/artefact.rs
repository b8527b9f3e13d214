//! What it takes to run some results again: the project's files that they read, and the programs and
//! libraries from outside it.

use std::{collections::BTreeSet, path::PathBuf};

use tempolab_spec::files;

use super::Recall;
use crate::{
    Store,
    programs::reads_of_build,
    reads::Needs,
    store::{About, Record},
    tree::{self, Scope},
};

#[derive(Default)]
pub struct Artefact {
    pub code: BTreeSet<PathBuf>,
    /// The instances, and the other files that commands read, which may hold the user's data.
    pub data: BTreeSet<PathBuf>,
    /// By their names alone.
    pub outside: BTreeSet<String>,
    /// The commands of whose runs or build it is not known what they read.
    pub unknown: BTreeSet<String>,
}

impl Recall<'_> {
    /// That of all the records that it has used, and of these files and folders of instances.
    pub fn artefact(&self, instances: &BTreeSet<PathBuf>) -> Artefact {
        let store = &self.environment.store;
        let mut artefact = Artefact::default();
        let (mut runs, mut builds) = (Needs::default(), Needs::default());
        let mut built = BTreeSet::new();
        for (&name, usage) in
            self.nearest.used().iter().filter(|(_, usage)| !usage.programs.is_empty())
        {
            let reads =
                store.read::<About, Record>(usage.shelf, name).and_then(|(_, record)| record.reads);
            for program in &usage.programs {
                match (&program.revision, &reads) {
                    (Some(revision), _) => {
                        artefact.outside.insert(format!("the git revision {revision}"));
                    }
                    (None, Some(reads)) => runs.add(reads, program, store),
                    (None, None) => {
                        artefact.unknown.insert(program.words.join(" "));
                    }
                }
                if program.revision.is_none()
                    && !program.build.is_empty()
                    && built.insert((program.start(), &program.build))
                {
                    match reads_of_build(program, store) {
                        Some(reads) => {
                            builds.add(&reads, program, &Store::at(&store.aside("builds")))
                        }
                        None => {
                            artefact.unknown.insert(program.build.join(" "));
                        }
                    }
                }
            }
        }
        // What a build makes, it makes again. All that it reads is code.
        let read = runs.files.into_iter().chain(builds.files.into_keys().map(|path| (path, true)));
        for (path, is_code) in read.filter(|(path, _)| !builds.written.contains(path)) {
            if is_code { &mut artefact.code } else { &mut artefact.data }.insert(path);
        }
        artefact.data.retain(|path| !artefact.code.contains(path));
        // An instance is data, whatever its name.
        for (path, _) in instances
            .iter()
            .flat_map(|it| tree::walk(it, Scope::Visible))
            .filter(|(_, it)| it.is_file())
        {
            let path = PathBuf::from(files::within_project(&path));
            artefact.code.remove(&path);
            artefact.data.insert(path);
        }
        artefact.outside.extend(runs.outside.into_iter().chain(builds.outside));
        artefact
    }
}
