//! The built-in stages that make an instance, or get it ready for a command.

use std::{
    fs::{self, File},
    io::Write,
};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::{Param, Question},
    digest::Digest,
    error::OnFile,
};
use tempolab_spec::{
    Description, FamilyCall, Handed, Inputs, Medium, Network, Pattern, Step, UserFile, files,
    privacy::{self, Secrets},
    results::Status,
};

use super::{
    Describer, HandedFile, Held, Stage, VALIDATED, WorkerContext, context::whole, handed::lost,
};
use crate::{fingerprints, process::Halt, snapshot::State, store::Record};

/// Reads, generates or transforms a network, which then stays in the worker's memory.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct MakeNetwork {
    pub step: Step,
    /// What a command printed, if that is what it reads.
    pub file: Option<HandedFile>,
    /// The network that came last before it.
    pub earlier: Option<Network>,
}

impl Stage for MakeNetwork {
    fn describe(&self, key: &mut Describer) {
        match &self.step {
            Step::Read { file, inputs } => {
                if let Some(file) = file {
                    key.about.subject.set("file", &file.name);
                    key.see(&file.name, file.path.clone());
                }
                let params = tempolab_formats::undirected_by_default(tempolab_formats::params());
                describe_inputs(inputs, &params, key);
                // `directed: false` and `step: 6` count as defaults, which are part of the code. But
                // a reader that is told them reads otherwise than one that is not.
                let mut reader = "the readers".to_owned();
                for name in ["directed", "step"] {
                    if key.about.defaults.get(name).is_some() {
                        reader += &format!(" with `{name}`");
                    }
                }
                key.about.add_code(&reader, tempolab_formats::CODE);
            }
            Step::Generate { name, inputs, seed } => {
                let recipe = inputs.recipe(name, key.catalog).expect(VALIDATED);
                key.about.subject.set("generator", recipe.part_names().join(" "));
                recipe.parts().iter().for_each(|part| key.about.add_code(part.name, part.code));
                if !inputs.files.is_empty() {
                    key.about.add_code("the readers", tempolab_formats::CODE);
                }
                key.about.settings.set_some("the seed", *seed);
                describe_inputs(inputs, &recipe.params(), key);
            }
            Step::Transform { name, inputs, seed } => {
                key.about.subject.set("transform", name);
                let about = &key.catalog.transform(name).expect(VALIDATED).about;
                key.about.add_code(name, about.code);
                key.about.settings.set_some("the seed", *seed);
                describe_inputs(inputs, &about.params, key);
            }
            Step::Member(family, member) => {
                describe_family(family, key);
                key.about.subject.set("member", crate::json(member));
            }
            Step::Specimen(specimen) => {
                key.about.subject.set("network", Digest::of(crate::json(specimen).as_bytes()));
                key.about.add_code("the moves", tempolab_core::CODE);
            }
            _ => unreachable!("the walker has other stages for steps that make no network"),
        }
        if let Some(file) = &self.file {
            file.describe("instance", key);
            key.about
                .settings
                .set_some("the earlier network", self.earlier.as_ref().map(crate::json));
        }
    }

    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        let scratch = self.file.as_ref().map(|_| worker.scratch()).transpose()?;
        let mut path = None;
        if let (Some(file), Some(scratch)) = (&self.file, &scratch) {
            path = file.place("instance", scratch.path(), worker.store)?;
            if path.is_none() {
                return Ok(lost("instance"));
            }
        }
        let earlier = worker.held.take().filter(|_| matches!(self.step, Step::Transform { .. }));
        let catalog = worker.catalog;
        let key = worker.key;
        let finished = worker.in_place(move || {
            let handed = Handed {
                instance: earlier.as_ref().map(|held| &held.instance),
                file: path.as_deref(),
                network: self.earlier.as_ref(),
            };
            self.step.network(handed, catalog).map(|loaded| {
                // A network that is a rule is known by the code and the parameters of that rule.
                let content = loaded.instance.content().unwrap_or(key);
                (Description::of_network(&loaded, content), loaded.instance)
            })
        })?;
        Ok(match finished {
            Ok((description, instance)) => {
                *worker.held = Some(Held { content: description.content, instance });
                Record::made(description)
            }
            Err(cause) => {
                Record::invalid(privacy::scrubbed(&cause.to_string(), Secrets::Evident, None))
            }
        })
    }
}

pub(super) fn describe_family(family: &FamilyCall, key: &mut Describer) {
    let recipe = family.recipe(key.catalog).expect(VALIDATED);
    let names: Vec<_> = recipe.parts().iter().map(|part| part.name).collect();
    key.about.subject.set("enumerate", names.join(" "));
    recipe.parts().iter().for_each(|part| key.about.add_code(part.name, part.code));
    key.about.settings.set_some("the seed", family.seed);
    key.about.add_args(&family.args, &recipe.params());
}

fn describe_inputs(inputs: &Inputs, params: &[Param], key: &mut Describer) {
    key.about.add_args(&inputs.args, params);
    for (parameter, file) in &inputs.files {
        key.about.parameters.set(parameter, &file.name);
        key.see(&file.name, file.path.clone());
    }
}

/// Notes the content of a file that tempolab does not look into, so that a report can do without it.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct TakeRaw(pub UserFile);

impl Stage for TakeRaw {
    fn describe(&self, key: &mut Describer) {
        key.about.subject.set("file", &self.0.name);
        key.about.subject.set("format", "raw");
        key.about.add_code("the runner", fingerprints::CODE);
        key.see(&self.0.name, self.0.path.clone());
    }

    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        let path = &self.0.path;
        let Some(state) = State::of(path, &worker.environment.snapshot.digests) else {
            return Ok(Record::invalid(format_args!(
                "cannot read {}",
                files::shown(path).display()
            )));
        };
        let name = path.file_name().unwrap_or_default().display().to_string();
        Ok(Record::made(Description::new(state.digest, Medium::UserFile(name))))
    }
}

/// Reads facts from a file.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct ParseFacts {
    pub patterns: Vec<Pattern>,
    pub file: HandedFile,
}

impl Stage for ParseFacts {
    fn describe(&self, key: &mut Describer) {
        for pattern in &self.patterns {
            key.about.subject.set(format!("parse {}", pattern.name), pattern.text());
        }
        key.about.add_code("`parse`", fingerprints::CODE);
        self.file.describe("instance", key);
    }

    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        let scratch = worker.scratch()?;
        let Some(path) = self.file.place("instance", scratch.path(), worker.store)? else {
            return Ok(lost("instance"));
        };
        let (record, _) = worker.forked(|_, _| {
            let bytes = match fs::read(&path).on_file("`parse`", files::shown(&path)) {
                Ok(bytes) => bytes,
                Err(cause) => return Ok(Record::invalid(cause)),
            };
            let text = String::from_utf8_lossy(&bytes);
            let mut description = Description::nothing();
            for pattern in &self.patterns {
                description
                    .parsed
                    .extend(pattern.value_in(&text).map(|value| (pattern.name.clone(), value)));
            }
            Ok(Record::made(description))
        })?;
        Ok(record)
    }
}

/// Writes the held network as a table.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct WriteTable {
    /// For a network with zones, the one that routes may enter.
    pub target: Option<String>,
}

impl Stage for WriteTable {
    fn describe(&self, key: &mut Describer) {
        key.about.subject.set("write", "table");
        key.about.settings.set_some("the target", self.target.as_ref());
        key.about.add_code("the writer", tempolab_formats::CODE);
    }

    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        if let Err(cause) = tempolab_formats::fits_a_table(worker.instance()) {
            return Ok(Record::new(Status::Unsupported, Some(cause)));
        }
        let draft = worker.store.draft(|_| Ok(()))?;
        let (record, _) = worker.forked(|instance, _| {
            let instance = whole(instance);
            let target = self.target.as_ref().and_then(|name| instance.names().find(name));
            let instance = instance.posed([None, target]);
            let written = File::create(&draft).and_then(|mut file| {
                tempolab_formats::write(&instance, &mut file)?;
                file.flush().and_then(|()| files::close(file))
            });
            written.on_file("write", &draft).map(|()| Record::ok())
        })?;
        if !record.is_ok() {
            return Ok(record);
        }
        let content: Digest = worker.store.keep(draft)?;
        Ok(Record::made(Description::new(content, Medium::StoredFile(Some("csv".to_owned())))))
    }
}

/// Finds the source and the target in the held network: their names, or their ids from the given one.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Ask(pub Question, pub Option<usize>);

impl Stage for Ask {
    fn describe(&self, key: &mut Describer) {
        key.about.subject.set("ask", "terminals");
        key.about.add_code("the choice of terminals", tempolab_core::CODE);
        key.about.settings.set_some("the ids", self.1);
        describe_question(&self.0, key);
    }

    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        let instance = worker.instance();
        let terminals = match (self.0.choose(instance), self.1) {
            (Ok(chosen), None) => instance.names_of(chosen),
            (Ok(chosen), Some(first)) => {
                chosen.map(|vertex| Some((first + vertex?.index()).to_string()))
            }
            (Err(cause), _) => return Ok(Record::invalid(cause)),
        };
        Ok(Record { terminals, ..Record::ok() })
    }
}

pub(super) fn describe_question(question: &Question, key: &mut Describer) {
    let subject = &mut key.about.subject;
    subject.set_some("source", question.source.as_ref());
    subject.set_some("target", question.target.as_ref());
    subject.set_some("draw", question.nth_source.map(|nth| nth.number + 1));
    key.about.settings.set_some("the seed of the terminals", question.random);
    key.about
        .settings
        .set_some("the seed of the sources", question.nth_source.and_then(|nth| nth.seed));
}
