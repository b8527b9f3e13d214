//! Finds a command's program and files, and checks its placeholders.

use std::sync::Arc;

use tempolab_core::error::unknown;

use super::Resolver;
use crate::{Program, files, parse::Command, program::placeholders};

impl Resolver<'_, '_> {
    /// If it `must_exist`, a program or a dependency that is missing is a mistake.
    pub(super) fn program(&self, command: &Command, must_exist: bool) -> Arc<Program> {
        let mut depends: Vec<_> = command.depends.iter().map(|path| path.value.clone()).collect();
        depends.sort();
        let program = Program {
            words: command.words.iter().map(|word| word.value.clone()).collect(),
            place: files::within_project(self.source.folder()),
            folder: files::absolute(self.source.folder()),
            depends,
            env: command.env.iter().map(|(name, it)| (name.clone(), it.value.clone())).collect(),
            build: command.build.clone(),
            version: command.version.clone(),
            exit_codes: command.exit_codes.clone(),
            is_unobserved: command.is_unobserved,
            ..Program::default()
        };
        if must_exist && command.build.is_empty() {
            self.source.at(&command.words[0].span, program.locate(&program.words[0]));
        }
        for path in command.depends.iter().filter(|_| must_exist) {
            if !program.folder.join(&path.value).exists() {
                self.source.report(path.span.clone(), "there is no such file or folder");
            }
        }
        Arc::new(program)
    }

    pub(super) fn check_placeholders(&self, command: &Command, known: &[&str]) {
        if self.vocabulary.has_gaps {
            return;
        }
        for word in command.words[1..].iter().chain(command.env.values()) {
            for name in placeholders(&word.value) {
                if !known.contains(&name.as_str()) {
                    let message = unknown("placeholder", &name, known);
                    let hint = format!("for the text itself, write {{{{{name}}}}}");
                    self.source.report(word.span.clone(), format!("{message} ({hint})"));
                }
            }
        }
    }
}
