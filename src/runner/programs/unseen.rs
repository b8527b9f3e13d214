//! Tells a command whose key has none of the code that it runs.

use std::{fs::File, io::Read, path::Path};

use tempolab_core::error::excerpt;
use tempolab_spec::{Call, files};

use crate::{
    Programs, Progress, Uses, environment::Environment, progress::Warnings, snapshot::Snapshot,
    stages::named_paths,
};

/// Programs that only run code from elsewhere, by their names without a version.
const LAUNCHERS: &str = "bash cargo conda dash docker dotnet env go gradle java julia lua make mamba matlab \
    micromamba mpiexec mpirun mvn nice node npm npx octave perl php pixi poetry pypy python R Rscript ruby \
    sage sh singularity apptainer srun stack taskset time timeout uv zsh";

pub(crate) fn warn_of_unseen_code(
    uses: &Uses,
    programs: &Programs,
    environment: &Environment,
    warnings: &mut Warnings,
    progress: Progress,
) {
    for (used, place) in uses.needed() {
        let call = programs.ready(place.call.clone(), used.revision.as_deref());
        if hides_its_code(&call, &environment.snapshot) {
            let warning = format!(
                "tempolab sees none of the code that `{}` runs, so an edit of it would not be noticed; \
                 name its files under `depends`",
                excerpt(&call.program.words.join(" "))
            );
            warnings.give(place.error(warning.into()).to_string(), progress);
        }
    }
}

/// Whether it starts a launcher or an installed script, and names no file that could be the code.
fn hides_its_code(call: &Call, snapshot: &Snapshot) -> bool {
    let program = &call.program;
    let Some(executable) = &program.found.executable else { return false };
    if !program.depends.is_empty() || !program.version.is_empty() || program.revision.is_some() {
        return false;
    }
    let arguments = named_paths(call).into_iter().filter(|named| !named.target.is_declared);
    // After these, what follows is code or a module's name, and any file is likely its data.
    let has_inline_code = program
        .words
        .iter()
        .skip(1)
        .take(2)
        .any(|word| ["-c", "-m", "-e"].contains(&word.as_str()));
    let names_a_file = arguments.into_iter().any(|named| snapshot.state(&named.target).is_some());
    let name = executable.file_name().unwrap_or_default().to_string_lossy();
    let name = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    if LAUNCHERS.split(' ').any(|launcher| launcher == name) {
        return has_inline_code || !names_a_file;
    }
    !names_a_file && !executable.starts_with(files::project()) && is_script(executable)
}

fn is_script(path: &Path) -> bool {
    let mut start = [0; 2];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *b"#!"
}
