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
            cwd: command.cwd.as_ref().map(|folder| folder.value.clone()),
            depends,
            env: command.env.iter().map(|(name, it)| (name.clone(), it.value.clone())).collect(),
            build: command.build.clone(),
            version: command.version.clone(),
            exit_codes: command.exit_codes.clone(),
            is_unobserved: command.is_unobserved,
            ..Program::default()
        };
        if let Some(folder) =
            command.cwd.as_ref().filter(|_| must_exist && !program.start().is_dir())
        {
            self.source.report(folder.span.clone(), "there is no such folder");
        } else if must_exist && command.build.is_empty() {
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
        for word in command.arguments() {
            for name in placeholders(&word.value) {
                if !known.contains(&name.as_str()) {
                    let message = unknown("placeholder", &name, known);
                    let hint = format!("for the text itself, write {{{{{name}}}}}");
                    self.source.report(word.span.clone(), format!("{message} ({hint})"));
                }
            }
            for text in misspelt(&word.value, known) {
                let message = format!(
                    "{{{text}}} is no placeholder, which is a name of letters, digits and `_` alone"
                );
                self.source.report(word.span.clone(), message);
            }
        }
        let program = &command.words[0];
        let unfilled = [&program.value].into_iter().chain(&command.build).chain(&command.version);
        for name in unfilled
            .flat_map(|word| placeholders(word))
            .filter(|name| known.contains(&name.as_str()))
        {
            let message = format!(
                "{{{name}}} has a value only in arguments and `env`, not in a program's name, `build` or `version`"
            );
            self.source.report(program.span.clone(), message);
        }
    }
}

/// What stands between braces in `word` and is not quite one of the `known` names, as in `{ n }`,
/// `{n:03}`, `{instance.n}` or `{max-wait}`. Other braces belong to the program's own language.
fn misspelt<'w>(word: &'w str, known: &[&str]) -> Vec<&'w str> {
    let opening = word.match_indices('{').filter(|&(at, _)| !word[..at].ends_with(['$', '{']));
    let texts = opening.filter_map(|(at, _)| Some(word[at + 1..].split_once('}')?.0));
    let is_near = |text: &&str| {
        let name = text
            .split_once(':')
            .filter(|(_, format)| format.starts_with(['0', '.']))
            .map_or(*text, |it| it.0)
            .trim();
        let owned = ["instance.", "solver."].iter().any(|owner| name.starts_with(owner));
        owned || known.contains(&name) || known.contains(&name.replace('-', "_").as_str())
    };
    texts.filter(|text| placeholders(&format!("{{{text}}}")).is_empty()).filter(is_near).collect()
}
