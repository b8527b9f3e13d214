//! The part of a walk that leads to an instance.

use std::{
    collections::VecDeque,
    path::PathBuf,
    sync::Arc,
    thread::{self, ThreadId},
};

use tempolab_core::catalog::Question;
use tempolab_spec::{
    Call, Description, Input, Medium, PrintedFile, RestsOn, Step, UserFile, results::Doubt,
};

use super::{MOST_THREADS, Obstacle, Reason, Walk, Walker};
use crate::{
    job::{Chain, MadeInstance, Trail},
    locked,
    stages::{
        AnyStage, Ask, HandedFile, Keeps, MakeNetwork, Order, ParseFacts, RunCommand, Search,
        TakeRaw, WalkShard, WriteInput, WriteTable,
    },
    store::{About, Found, Role},
};

/// An instance, as far as its steps have been followed.
pub(super) struct Made {
    pub description: Description,
    /// For a network, the order that brings it into a worker's memory.
    pub network: Option<Arc<Order>>,
    /// For a raw file or folder of the user's, where it is.
    file: Option<UserFile>,
    pub printed: Option<PrintedFile>,
    pub doubt: Option<Doubt>,
    pub trail: Trail,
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
pub(super) struct RecentChains(VecDeque<(Arc<Chain>, Arc<Made>, ThreadId)>);

impl RecentChains {
    fn find(&self, chain: &Arc<Chain>) -> Option<Arc<Made>> {
        let (_, made, _) = self.0.iter().find(|(known, ..)| Arc::ptr_eq(known, chain))?;
        Some(made.clone())
    }

    fn add(&mut self, chain: Arc<Chain>, made: Arc<Made>) {
        let own = thread::current().id();
        if self.0.len() > 2 * MOST_THREADS {
            // Freeing what another thread allocated makes both wait for the allocator.
            let oldest_own = self.0.iter().rposition(|(.., thread)| *thread == own);
            self.0.remove(oldest_own.unwrap_or(self.0.len() - 1));
        }
        self.0.push_front((chain, made, own));
    }
}

impl Walker<'_> {
    /// Where the instance is, if it is a file that tempolab does not look into.
    pub fn file_of(&self, chain: &Arc<Chain>) -> Option<PathBuf> {
        match self.start().instance(chain).ok()?.file()? {
            HandedFile::User { file, .. } => Some(file.path),
            HandedFile::Stored { content, .. } => {
                Some(self.environment.store.contents_path(content))
            }
            _ => None,
        }
    }
}

impl Walk<'_> {
    pub(super) fn instance(&self, chain: &Arc<Chain>) -> Result<Arc<Made>, Obstacle> {
        if let Some(made) = locked(self.recent).find(chain) {
            self.trail.replace(made.trail.clone());
            return Ok(made);
        }
        let MadeInstance { description, doubt, trail } = match chain.given.as_deref() {
            Some(given) => given.clone(),
            None => MadeInstance {
                description: Description::nothing(),
                doubt: None,
                trail: Trail::default(),
            },
        };
        self.trail.replace(trail);
        let printed = self.printed_file(&description);
        let mut made = Made {
            description,
            network: None,
            file: None,
            printed,
            doubt,
            trail: Trail::default(),
        };
        for step in chain.steps.iter() {
            made = self.step(step, made, chain)?;
        }
        let made = Arc::new(Made { trail: self.trail.borrow().clone(), ..made });
        locked(self.recent).add(chain.clone(), made.clone());
        Ok(made)
    }

    fn step(&self, step: &Step, earlier: Made, chain: &Chain) -> Result<Made, Obstacle> {
        let (stage, source) = match step {
            Step::Raw(file) => (AnyStage::TakeRaw(TakeRaw(file.clone())), None),
            Step::Write if earlier.has_zones() => {
                let cause = "a command cannot transform a road network with zones, as a table has no place for them";
                return Err(Obstacle::invalid(cause));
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
            Step::Shard(call, shard) => {
                (AnyStage::WalkShard(WalkShard(call.clone(), *shard)), None)
            }
            Step::Search(call) => {
                (AnyStage::Search(Search(call.clone())), earlier.network.as_ref())
            }
            Step::Member(..) | Step::Specimen(_) => (
                AnyStage::MakeNetwork(MakeNetwork {
                    step: step.clone(),
                    file: None,
                    earlier: None,
                }),
                None,
            ),
            Step::Read { .. } | Step::Generate { .. } | Step::Transform { .. } => {
                let network = earlier.description.network.clone();
                let stage =
                    MakeNetwork { step: step.clone(), file: earlier.file(), earlier: network };
                (AnyStage::MakeNetwork(stage), earlier.network.as_ref())
            }
        };
        let (order, new, doubt) = self.make(stage, source, chain)?;
        let mut made = Made { network: None, doubt: earlier.doubt.or(doubt), ..earlier };
        if let Step::Parse(_) = step {
            made.description.parsed.extend(new.parsed);
            return Ok(made);
        }
        made.description = new.after(&made.description);
        match step {
            Step::Raw(file) => made.file = Some(file.clone()),
            Step::Command { .. } => made.printed = self.printed_file(&made.description),
            Step::Write => {}
            Step::Search(_) if made.description.found.is_none() => {
                return Err(Obstacle::due(&order, Reason::Withheld));
            }
            Step::Shard(..) | Step::Search(_) => {
                let Trail { names: records, basis } = self.trail.borrow().clone();
                made.description.rests_on = RestsOn { records, basis, doubt: made.doubt.clone() };
            }
            _ => {
                made.network =
                    Some(Arc::new(Order { expected: Some(made.description.content), ..order }))
            }
        }
        Ok(made)
    }

    /// The record of a stage that gets an instance ready, if that has succeeded.
    fn prepare(
        &self,
        stage: AnyStage,
        source: Option<&Arc<Order>>,
        chain: &Chain,
    ) -> Result<(Order, Found), Obstacle> {
        let order =
            self.order(stage, About::new(Role::Instance, &chain.title), chain.limits, source);
        let found = self.find_conclusive(&order)?;
        if found.record.is_ok() {
            Ok((order, found))
        } else {
            Err(Obstacle::NoInstance(Box::new(found.into())))
        }
    }

    /// What such a stage has made.
    fn make(
        &self,
        stage: AnyStage,
        source: Option<&Arc<Order>>,
        chain: &Chain,
    ) -> Result<(Order, Description, Option<Doubt>), Obstacle> {
        let (order, Found { record, doubt, .. }) = self.prepare(stage, source, chain)?;
        match record.made {
            Some(made) => Ok((order, *made, doubt)),
            None => Err(Obstacle::due(&order, Reason::Damaged)),
        }
    }

    fn printed_file(&self, description: &Description) -> Option<PrintedFile> {
        let Medium::StoredFile(_) = description.medium else { return None };
        let path = self.environment.store.contents_path(description.content);
        Some(PrintedFile { path, network: description.network.clone() })
    }

    /// The source and the target that `question` comes to: their names, or their ids from `first_id`.
    pub(super) fn terminals(
        &self,
        question: &Question,
        first_id: Option<usize>,
        made: &Made,
        chain: &Chain,
    ) -> Result<[Option<String>; 2], Obstacle> {
        match (&made.network, &made.description.network) {
            (Some(_), Some(own)) if *question == Question::default() && first_id.is_none() => {
                Ok([own.source.clone(), own.target.clone()])
            }
            (Some(source), _) => {
                let (_, found) = self.prepare(
                    AnyStage::Ask(Ask(question.clone(), first_id)),
                    Some(source),
                    chain,
                )?;
                Ok(found.record.terminals)
            }
            (None, _) => Ok([None, None]),
        }
    }

    /// The instance as a command is handed it. A network is written as a table, or as an `input`
    /// with this header.
    pub(super) fn as_file(
        &self,
        made: &Made,
        input: Option<(&Arc<Input>, Option<String>)>,
        target: Option<&String>,
        chain: &Chain,
    ) -> Result<HandedFile, Obstacle> {
        let Some(source) = &made.network else {
            return Ok(made.file().expect("the spec has {instance} only where there is one"));
        };
        let target = target.filter(|_| made.has_zones()).cloned();
        let stage = match input {
            Some((input, header)) => {
                AnyStage::WriteInput(WriteInput { input: input.clone(), header, target })
            }
            None => AnyStage::WriteTable(WriteTable { target }),
        };
        let table = self.make(stage, Some(source), chain)?.1;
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
    RunCommand::new(call, files, 1, Keeps::Instance(suffix))
}
