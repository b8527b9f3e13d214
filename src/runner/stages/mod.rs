//! The stages of a run. Each says what goes into its key, and can be performed by any worker.
//!
//! A stage only hands values on. What computes its result stands in the crate whose code is in its key.

mod check;
mod classes;
mod command;
mod context;
mod handed;
mod input;
mod instance;
mod output;
mod read;
mod search;
mod shard;
mod solve;

use std::{path::PathBuf, sync::Arc};

use crate::store::Record;

pub(super) use check::{CheckAnswer, as_printed};
pub(super) use command::{Keeps, RunCommand};
pub(super) use context::{Held, WorkerContext};
pub(super) use handed::HandedFile;
pub(super) use input::WriteInput;
pub(super) use instance::{Ask, MakeNetwork, ParseFacts, TakeRaw, WriteTable};
pub(crate) use output::{answer_lines, is_too_short};
pub(super) use read::ReadAnswer;
pub(super) use search::Search;
use serde::{Deserialize, Serialize};
pub(super) use shard::WalkShard;
pub(super) use solve::Solve;

use tempolab_core::{catalog::Catalog, digest::Digest};
use tempolab_spec::{Call, Limits};

use super::{
    process::Halt,
    snapshot::{Snapshot, Watched},
    store::{About, Store},
};

pub(super) trait Stage {
    /// Enters all that can change its record, besides the network that it is handed.
    fn describe(&self, key: &mut Describer);

    /// An error ends the whole command. Whatever else goes wrong is a record.
    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt>;
}

/// A stage as it travels to a worker.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) enum AnyStage {
    MakeNetwork(MakeNetwork),
    TakeRaw(TakeRaw),
    ParseFacts(ParseFacts),
    WriteTable(WriteTable),
    WriteInput(WriteInput),
    Ask(Ask),
    WalkShard(WalkShard),
    Search(Search),
    Solve(Solve),
    ReadAnswer(ReadAnswer),
    CheckAnswer(CheckAnswer),
    RunCommand(RunCommand),
}

impl AnyStage {
    pub fn as_stage(&self) -> &dyn Stage {
        match self {
            Self::MakeNetwork(stage) => stage,
            Self::TakeRaw(stage) => stage,
            Self::ParseFacts(stage) => stage,
            Self::WriteTable(stage) => stage,
            Self::WriteInput(stage) => stage,
            Self::Ask(stage) => stage,
            Self::WalkShard(stage) => stage,
            Self::Search(stage) => stage,
            Self::Solve(stage) => stage,
            Self::ReadAnswer(stage) => stage,
            Self::CheckAnswer(stage) => stage,
            Self::RunCommand(stage) => stage,
        }
    }
}

/// A stage, and all that a worker needs to perform it and store the record.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Order {
    pub stage: AnyStage,
    pub about: About,
    pub key: Digest,
    /// Tells it from all other orders. The same command in another folder has the same key.
    pub ticket: Digest,
    pub watched: Vec<Watched>,
    pub limits: Limits,
    pub threads: usize,
    pub warmup: usize,
    /// Whether to perform it even if the store has come to hold its record.
    pub is_redo: bool,
    /// Whether it is only asked for because another run is handed its result.
    pub is_for_another: bool,
    /// If it only brings a network back into memory, the content that this must have.
    pub expected: Option<Digest>,
    /// The order that makes the network which the worker must hold for this one.
    #[serde(skip)]
    pub source: Option<Arc<Order>>,
}

impl Order {
    pub fn new(stage: AnyStage, about: About, watched: Vec<Watched>, limits: Limits) -> Self {
        let key = about.key();
        let ticket = match &stage {
            AnyStage::RunCommand(stage) => {
                Digest::of(crate::json(&(key, &stage.call.program.folder)).as_bytes())
            }
            _ => key,
        };
        Self {
            stage,
            about,
            key,
            ticket,
            watched,
            limits,
            threads: 1,
            warmup: 0,
            is_redo: false,
            is_for_another: false,
            expected: None,
            source: None,
        }
    }

    /// The command that it starts, if any.
    pub fn call(&self) -> Option<&Call> {
        match &self.stage {
            AnyStage::RunCommand(stage) => Some(&stage.call),
            _ => None,
        }
    }

    /// Whether `cache accept` is for it. Any other stage is cheap, and is performed.
    pub fn is_acceptable(&self) -> bool {
        matches!(
            self.stage,
            AnyStage::Solve(_)
                | AnyStage::RunCommand(_)
                | AnyStage::WalkShard(_)
                | AnyStage::Search(_)
        )
    }

    /// Whether a record of it is a result, and no accident.
    pub fn is_sound(&self, record: &Record, store: &Store) -> bool {
        match &self.stage {
            AnyStage::RunCommand(stage) => stage.is_sound(record, store),
            _ => record.is_conclusive(),
        }
    }

    pub fn makes_network(&self) -> bool {
        matches!(self.stage, AnyStage::MakeNetwork(_))
    }

    /// Whether `--force` is for it. A built-in stage that gets an instance ready gives the same
    /// each time, and no time is taken of it.
    pub fn may_differ(&self) -> bool {
        !self.is_for_another
            && matches!(
                self.stage,
                AnyStage::Solve(_)
                    | AnyStage::CheckAnswer(_)
                    | AnyStage::RunCommand(_)
                    | AnyStage::WalkShard(_)
                    | AnyStage::Search(_)
            )
    }

    /// The content of the network that its worker must hold.
    pub fn input(&self) -> Option<Digest> {
        self.source.as_ref()?.expected
    }
}

/// Puts together what a stage's record is about.
pub(super) struct Describer<'a> {
    pub about: About,
    pub watched: Vec<Watched>,
    pub catalog: &'a Catalog,
    pub snapshot: &'a Snapshot,
}

impl Describer<'_> {
    /// Puts into the key what is at `path`, if anything is.
    fn see(&mut self, name: &str, path: PathBuf) {
        let state = self.snapshot.state(&path);
        if let Some(state) = &state {
            self.about.seen.set(name, state.digest);
            for (file, digest) in &state.files {
                self.about.seen.set(format!("{name}/{file}"), digest);
            }
        }
        self.watched.push(Watched {
            name: name.to_owned(),
            path,
            digest: state.map(|it| it.digest),
        });
    }
}

const VALIDATED: &str = "the spec was validated against this catalog";
