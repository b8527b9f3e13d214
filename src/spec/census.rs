//! Enumerations as the runner is handed them, and what it finds in a shard.
//!
//! A shard keeps no row for each instance. It sorts its instances into *classes*, whose members agree
//! in every value that the spec reads, and keeps the size and the first member of each. That member
//! then gets ordinary runs, whose rows count as many times as the class has members. So no
//! expression is evaluated in a shard, and none can mean something else there.

use std::{collections::BTreeSet, sync::Arc};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::{Args, Catalog, Checked, FamilyRecipe, Maker, Metrics},
    digest::{Digest, KeyHasher},
    error::Result,
    members::Part,
};

use crate::{
    Limits,
    results::{Doubt, Outcome, Status},
};

/// The column that tells the instances of an enumeration apart.
pub const MEMBER: &str = "member";

/// An enumeration under its parameters.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct FamilyCall {
    pub name: String,
    pub args: Args,
    /// Present only if it draws anything.
    pub seed: Option<u64>,
}

/// A run of a built-in solver within a shard or a search.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct InnerRun {
    pub solver: String,
    pub args: Arc<Args>,
    /// What takes the place of some defaults where contacts have travel times.
    pub travel_defaults: Option<Arc<Args>>,
    pub seed: Option<u64>,
}

/// What each shard of an enumeration is to do.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct CensusCall {
    pub family: Arc<FamilyCall>,
    /// The runs on each instance in the experiment's order, each with its time limit in milliseconds.
    pub runs: Vec<(InnerRun, u64)>,
    pub memory: u64,
    /// The metrics and facts that the spec reads.
    pub kept: BTreeSet<String>,
}

/// What a shard has found. This is a stored format.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Census {
    pub classes: Vec<Class>,
    /// Whether it gave up before its end, because too many instances had crashed or passed a limit.
    pub is_partial: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Class {
    pub first: Vec<Part>,
    pub count: usize,
    /// What each run [gave](CensusCall::digest). An instance on which a run crashed or passed a limit
    /// is a class of its own, and has none.
    pub answers: Vec<Digest>,
}

/// The part that an instance has in an enumeration.
#[derive(Debug, Clone)]
pub enum Membership {
    /// It has runs of its own, as each other instance of its family has.
    Listed,
    /// It stands for its class.
    First(Arc<CensusCall>, Arc<Class>),
    /// It stands for the instances of a shard that have not been gone through.
    Unseen,
}

impl FamilyCall {
    pub fn recipe<'c>(&self, catalog: &'c Catalog) -> Result<FamilyRecipe<'c>> {
        Ok(catalog.family(&self.name, |name| self.args.get(name).is_some())?)
    }

    pub fn maker(&self, catalog: &Catalog) -> Result<Maker> {
        Ok(self.recipe(catalog)?.maker(&self.args, self.seed.unwrap_or(0)))
    }
}

impl CensusCall {
    /// What a shard may take as a whole. Each of its runs has its own time limit besides.
    pub fn limits(&self) -> Limits {
        const HOUR: f64 = 3600.0;
        let longest = self.runs.iter().map(|&(_, limit)| limit).max().unwrap_or(0);
        Limits { time: HOUR.max(10.0 * longest as f64 / 1e3), memory: self.memory }
    }

    /// All that the spec can see of a run.
    pub fn digest(
        &self,
        facts: &Metrics,
        status: Status,
        checked: Checked,
        metrics: &Metrics,
    ) -> Digest {
        let mut fields = KeyHasher::default();
        fields.add("status", status).add("checked", checked);
        for values in [facts, metrics] {
            for (name, value) in self.kept.iter().filter_map(|name| Some((name, values.get(name)?)))
            {
                fields.add(name, value);
            }
            fields.add("end", "");
        }
        fields.digest()
    }

    /// Keeps an outcome from standing for `class`, if it is not what the run with this `number` gave
    /// in the shard.
    pub fn hold_to(&self, class: &Class, number: usize, outcome: &mut Outcome) {
        let own = self.digest(&outcome.facts, outcome.status, outcome.checked, &outcome.metrics);
        if class.answers.get(number).is_none_or(|&known| known == own) || outcome.doubt.is_some() {
            return;
        }
        if outcome.is_ok() {
            let cause = "its answer is not the one that it gave in its shard, so it depends on more \
                than the instance, the parameters and the seed";
            *outcome = std::mem::take(outcome).failed(Status::Crashed, Some(cause.to_owned()));
        } else {
            outcome.doubt = Some(Doubt::OutOfDate("it fared otherwise in its shard".to_owned()));
        }
    }
}
