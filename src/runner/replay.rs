//! A run's program as a line for a shell.

use std::{fs, path::Path};

use tempolab_core::error::{Error, OnFile, Result};

use super::{Store, stages::RunCommand};

pub struct Replay(pub(crate) RunCommand);

impl Replay {
    /// The line, once the files that the program is handed have been put into `folder`.
    pub fn line(&self, folder: &Path, store: &Store) -> Result<String> {
        let is_taken = |entry: fs::DirEntry| {
            let path = entry.path();
            let is_named =
                |own: &String| [path.file_name(), path.file_stem()].contains(&Some(own.as_ref()));
            self.0.files.iter().any(|(own, file)| is_named(own) && file.users_path().is_none())
        };
        if !folder.starts_with(store.aside(""))
            && folder.read_dir().into_iter().flatten().flatten().any(is_taken)
        {
            return Err(Error::in_file(
                folder,
                "a file of it, such as `instance` or `outdir`, would be replaced; give another --out",
            ));
        }
        fs::create_dir_all(folder).on_file("write", folder)?;
        let values = self
            .0
            .place_files(folder, store)?
            .map_err(|name| format!("the store has lost the {name}; run it again"))?;
        let command = self.0.command(&values);
        let mut words = vec!["env".to_owned()];
        for (name, value) in command.get_envs().filter(|&(name, _)| name != "PWD") {
            words.push(format!("{}={}", name.display(), value.unwrap_or_default().display()));
        }
        words.push(command.get_program().display().to_string());
        words.extend(command.get_args().map(|word| word.display().to_string()));
        let start = self.0.call.program.start().display().to_string();
        Ok(format!(
            "(cd {} && {})",
            tempolab_spec::shell::line([start]),
            tempolab_spec::shell::line(words)
        ))
    }
}
