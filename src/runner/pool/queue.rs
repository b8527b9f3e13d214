//! The orders that are ready, and the jobs that wait for each.

use std::{
    collections::{BTreeMap, HashMap},
    hash::{BuildHasher, RandomState},
    sync::Arc,
};

use indexmap::IndexMap;
use tempolab_core::digest::Digest;

use crate::{job::Job, json, stages::Order};

/// The network that an order needs, if it needs one.
pub(super) type Lane = Option<Digest>;

/// What comes first. The runs on an instance take their trials in turn, and within a trial come in
/// the order of their tickets. That is as good as random, so a drift of the machine favours no solver.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    /// Networks are made only when nothing else can run, which keeps few of them in memory.
    pub makes_network: bool,
    /// The number of its chain, in the order in which they are opened.
    pub chain: usize,
    pub trial: usize,
    pub ticket: Digest,
}

#[derive(Default)]
pub(super) struct Queue {
    lanes: IndexMap<Lane, BTreeMap<Rank, Order>>,
    /// By the ticket of an order that is ready or under way. The first of them asked for it.
    waiting: HashMap<Digest, Vec<usize>>,
}

impl Queue {
    pub fn push(&mut self, job: usize, rank: Rank, order: Order) {
        let waiting = self.waiting.entry(order.ticket).or_default();
        waiting.push(job);
        if waiting.len() == 1 {
            self.lanes.entry(order.input()).or_default().insert(rank, order);
        }
    }

    /// Lets a job wait for the order with this ticket, if that is ready or under way.
    pub fn join(&mut self, job: usize, ticket: Digest) -> bool {
        self.waiting.get_mut(&ticket).map(|waiting| waiting.push(job)).is_some()
    }

    /// The first order of each lane.
    pub fn heads(&self) -> impl Iterator<Item = (Rank, &Order)> {
        self.lanes
            .values()
            .filter_map(|lane| lane.first_key_value())
            .map(|(&rank, order)| (rank, order))
    }

    pub fn pop(&mut self, lane: Lane) -> Option<Order> {
        let orders = self.lanes.get_mut(&lane)?;
        let (_, order) = orders.pop_first()?;
        if orders.is_empty() {
            self.lanes.swap_remove(&lane);
        }
        Some(order)
    }

    pub fn has(&self, lane: Lane) -> bool {
        self.lanes.contains_key(&lane)
    }

    /// The jobs that waited for the order with this ticket, which has been taken from its lane.
    pub fn release(&mut self, ticket: Digest) -> Vec<usize> {
        self.waiting.remove(&ticket).unwrap_or_default()
    }
}

/// The jobs on one instance.
pub(super) struct ChainJobs {
    pub jobs: Vec<usize>,
    /// The same for all chains that start with the same step.
    pub root: u64,
    pub unfinished: usize,
}

/// The jobs by their chains. These are in a random order, with those of one root side by side.
pub(super) fn by_chain(jobs: &[Job]) -> Vec<ChainJobs> {
    let random = RandomState::new();
    let mut chains = IndexMap::new();
    for (number, job) in jobs.iter().enumerate() {
        let chain = chains.entry(Arc::as_ptr(&job.chain)).or_insert_with(|| {
            let root = random.hash_one(json(&(&job.chain.given, job.chain.steps.first())));
            ChainJobs { jobs: Vec::new(), root, unfinished: 0 }
        });
        chain.jobs.push(number);
        chain.unfinished += 1;
    }
    let mut chains: Vec<_> = chains.into_values().collect();
    chains.sort_by_key(|chain| chain.root);
    chains
}
