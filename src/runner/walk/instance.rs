//! The part of a walk that leads to an instance.

use std::{collections::VecDeque, path::PathBuf, sync::Arc};

use tempolab_spec::{
    Call, Description, Medium, PrintedFile, Question, Step, UserFile,
    results::{Doubt, Outcome},
};

use super::{MOST_THREADS, Stop, Walker};
use crate::{
    job::{Chain, Reuse},
    locked,
    stages::{
        AnyStage, Ask, HandedFile, Keeps, MakeNetwork, Order, ParseFacts, RunCommand, TakeRaw,
        WriteTable,
    },
    store::{About, Role, Shelf},
};

/// An instance, as far as its steps have been followed.
#[derive(Clone)]
pub(super) struct Made {
    pub description: Description,
    /// For a network, the order that brings it into a worker's memory.
    pub network: Option<Arc<Order>>,
    /// For a raw file or folder of the user's, where it is.
    file: Option<UserFile>,
    pub printed: Option<PrintedFile>,
    pub doubt: Option<Doubt>,
}

impl Made {
    /// The instance as a file, unless it is a network or nothing.
    pub fn file(&self) -> Option<HandedFile> {
        let content = self.description.content;
        match &self.description.medium {
            Medium::UserFile(_) => Some(HandedFile::User { file: self.file.clone()?, content }),
            Medium::StoredFile(suffix) => {
                Some(HandedFile::Stored { content, suffix: suffix.clone() })
            }
            Medium::Nothing | Medium::Network => None,
        }
    }

    fn has_zones(&self) -> bool {
        self.description.network.as_ref().is_some_and(|network| network.has_zones)
    }
}

/// The last chains that led to an instance, since the runs on one instance come one after another.
#[derive(Default)]
pub(super) struct RecentChains(VecDeque<(Arc<Chain>, Reuse, Made)>);

impl RecentChains {
    fn find(&self, chain: &Arc<Chain>, reuse: Reuse) -> Option<&Made> {
        let mut newest_first = self.0.iter();
        let found = newest_first.find(|(known, how, _)| Arc::ptr_eq(known, chain) && *how == reuse);
        found.map(|(.., made)| made)
    }

    fn add(&mut self, chain: Arc<Chain>, reuse: Reuse, made: Made) {
        self.0.truncate(2 * MOST_THREADS);
        self.0.push_front((chain, reuse, made));
    }
}

impl Walker<'_> {
    pub(super) fn instance(&self, chain: &Arc<Chain>, reuse: Reuse) -> Result<Made, Stop> {
        if let Some(made) = locked(&self.recent).find(chain, reuse) {
            return Ok(made.clone());
        }
        let description = chain.given.clone().unwrap_or_else(Description::nothing);
        let printed = self.printed_file(&description);
        let mut made =
            Made { description, network: None, file: None, printed, doubt: chain.doubt.clone() };
        for step in chain.steps.iter() {
            made = self.step(step, made, chain, reuse)?;
        }
        locked(&self.recent).add(chain.clone(), reuse, made.clone());
        Ok(made)
    }

    /// Where the instance is, if it is a file that tempolab does not look into.
    pub fn file_of(&self, chain: &Arc<Chain>) -> Option<PathBuf> {
        match self.instance(chain, Reuse::Anything).ok()?.file()? {
            HandedFile::User { file, .. } => Some(file.path),
            HandedFile::Stored { content, .. } => Some(self.store.path(Shelf::Contents, content)),
            HandedFile::Output(_) | HandedFile::Folder(_) => None,
        }
    }

    fn step(&self, step: &Step, earlier: Made, chain: &Chain, reuse: Reuse) -> Result<Made, Stop> {
        let (stage, source) = match step {
            Step::Raw(file) => (AnyStage::TakeRaw(TakeRaw(file.clone())), None),
            Step::Write if earlier.has_zones() => {
                let cause = "a command cannot transform a road network with zones, as a table has no place for them";
                return Err(Stop::NoInstance(Box::new(Outcome::invalid(cause))));
            }
            Step::Write => {
                (AnyStage::WriteTable(WriteTable { target: None }), earlier.network.as_ref())
            }
            Step::Command { call, suffix } => {
                (AnyStage::RunCommand(maker(call, suffix.as_deref(), &earlier)), None)
            }
            Step::Parse(patterns) => {
                let file = earlier.file().expect("the spec has `parse` only after a file");
                (AnyStage::ParseFacts(ParseFacts { patterns: patterns.clone(), file }), None)
            }
            Step::Read { .. } | Step::Generate { .. } | Step::Transform { .. } => {
                let network = earlier.description.network.clone();
                let stage =
                    MakeNetwork { step: step.clone(), file: earlier.file(), earlier: network };
                (AnyStage::MakeNetwork(stage), earlier.network.as_ref())
            }
        };
        let (order, outcome) = self.make(stage, source, chain, reuse)?;
        let new = *outcome.made.expect("a stage that makes an instance says what it made");

        let mut made = Made { network: None, doubt: earlier.doubt.or(outcome.doubt), ..earlier };
        if let Step::Parse(_) = step {
            made.description.parsed.extend(new.parsed);
            return Ok(made);
        }
        made.description = new.after(&made.description);
        match step {
            Step::Raw(file) => made.file = Some(file.clone()),
            Step::Command { .. } => made.printed = self.printed_file(&made.description),
            Step::Write => {}
            _ => {
                made.network =
                    Some(Arc::new(Order { expected: Some(made.description.content), ..order }))
            }
        }
        Ok(made)
    }

    /// A stage that gets an instance ready. `--force` is for what may come out otherwise, so of
    /// these stages it applies only to commands.
    fn make(
        &self,
        stage: AnyStage,
        source: Option<&Arc<Order>>,
        chain: &Chain,
        reuse: Reuse,
    ) -> Result<(Order, Outcome), Stop> {
        let is_command = matches!(stage, AnyStage::RunCommand(_));
        let reuse = if reuse == Reuse::Nothing && !is_command { Reuse::Lasting } else { reuse };
        let order =
            self.order(stage, About::new(Role::Instance, &chain.title), chain.limits, source);
        match self.outcome(&order, reuse, Ok)? {
            outcome if outcome.is_ok() => Ok((order, outcome)),
            failure => Err(Stop::NoInstance(Box::new(failure))),
        }
    }

    fn printed_file(&self, description: &Description) -> Option<PrintedFile> {
        let Medium::StoredFile(_) = description.medium else { return None };
        let path = self.store.path(Shelf::Contents, description.content);
        Some(PrintedFile { path, network: description.network.clone() })
    }

    /// The names of the source and the target that `question` comes to.
    pub(super) fn terminals(
        &self,
        question: &Question,
        made: &Made,
        chain: &Chain,
        reuse: Reuse,
    ) -> Result<[Option<String>; 2], Stop> {
        match (&made.network, &made.description.network) {
            (Some(_), Some(own)) if *question == Question::default() => {
                Ok([own.source.clone(), own.target.clone()])
            }
            (Some(source), _) => Ok(self
                .make(AnyStage::Ask(Ask(question.clone())), Some(source), chain, reuse)?
                .1
                .terminals),
            (None, _) => Ok([None, None]),
        }
    }

    /// The instance as a command is handed it. A network is written as a table.
    pub(super) fn as_file(
        &self,
        made: &Made,
        target: Option<&String>,
        chain: &Chain,
        reuse: Reuse,
    ) -> Result<HandedFile, Stop> {
        let Some(source) = &made.network else {
            return Ok(made.file().expect("the spec has {instance} only where there is one"));
        };
        let stage = WriteTable { target: target.filter(|_| made.has_zones()).cloned() };
        let (_, outcome) = self.make(AnyStage::WriteTable(stage), Some(source), chain, reuse)?;
        let table = outcome.made.expect("a stage that makes an instance says what it made");
        Ok(HandedFile::Stored { content: table.content, suffix: table.suffix().map(str::to_owned) })
    }
}

/// The stage of a command that generates an instance, or transforms the `earlier` one.
fn maker(call: &Call, suffix: Option<&str>, earlier: &Made) -> RunCommand {
    let mut call = call.clone();
    if let Some(network) = &earlier.description.network
        && call.program.uses("directed")
    {
        call.values.insert("directed".to_owned(), network.directed.to_string());
    }
    let files = earlier.file().map(|file| ("instance".to_owned(), file)).into_iter().collect();
    let suffix = suffix.or(earlier.description.suffix()).map(str::to_owned);
    RunCommand { call, files, threads: 1, keeps: Keeps::Instance(suffix) }
}
