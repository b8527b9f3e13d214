//! What the four solvers share: the task as snapshots, its k and Δ, and the answer's common part.

use std::{borrow::Cow, time::Instant};

use tempolab_core::{
    catalog::{Answer, Instance, Network, Refusal, Task, Witness, choice},
    graph::{Snapshots, Time, Vertex},
    params,
    value::Value,
};

use super::{
    Backbone, Exploration, Obstacle, connectivity_window,
    lengths::sufficient_lifetime,
    metrics::{ARRIVAL, DELTA, K, MOVES, SURVEY_TIME},
    question::{Question, start_of},
};

choice! {
    pub(super) enum Schedule {
        Practical = "practical",
        Paper = "paper",
    }
}

choice! {
    pub(super) enum Tree {
        Recovered = "recovered",
        Given = "given",
    }
}

params! {
    /// The parameters of the methods that work along a spanning tree.
    pub(super) struct Plan {
        /// When the explorer moves on. With `paper`, it sets Δ days aside to reach each agent's
        /// start, and follows the agent to its end. With `practical`, it goes on as soon as it can,
        /// and leaves an agent at the last new vertex.
        schedule: Schedule = "practical";
        /// The spanning tree to work along. `given` is the generator's backbone. `recovered` is the
        /// tree whose edges are missing least often (Lemma 3.2). With that tree, a given `k` is
        /// doubled, as in Theorem 1.2.
        tree: Tree = "recovered";
    }
}

pub(super) struct Setting<'a> {
    instance: &'a Instance,
    pub network: Cow<'a, Snapshots>,
    pub start: Vertex,
    k: usize,
    delta: Result<Time, Obstacle>,
    /// A tree that `k` refers to, if one is known.
    backbone: Option<Backbone>,
    survey_time: f64,
}

/// A spanning tree to work along.
pub(super) struct WorkingTree<'a> {
    pub backbone: Cow<'a, Backbone>,
    /// The edges of it that a usable snapshot may lack.
    pub k: usize,
    /// The number of days (2q) from which the tree was recovered, if `k` rests on Lemma 3.2. By
    /// that lemma, at least half of them are usable.
    pub surveyed_days: Option<Time>,
}

impl<'a> Setting<'a> {
    pub fn new(task: &Task<'a>, tree: Tree) -> Result<Self, Refusal> {
        let start = start_of(task)?;
        let network = snapshots_of(task)?;
        let Question { k, delta, .. } = task.params();
        let began = Instant::now();
        let backbone = match (tree, network.backbone()) {
            (Tree::Given, Some(edges)) => Some(Backbone::new(network.graph(), edges.to_vec())?),
            (Tree::Given, None) => {
                return Err(unsupported("the instance names no backbone: use tree=recovered"));
            }
            (Tree::Recovered, _) if k.is_some() => None,
            (Tree::Recovered, _) => Some(Backbone::recover(&network, network.lifetime())?),
        };
        let k = match (k, &backbone) {
            (Some(k), _) => k as usize,
            (None, Some(tree)) => tree.deficiencies(&network, network.lifetime()).len() - 1,
            (None, None) => 0,
        };
        let k = k.max(1);
        let delta = match delta {
            Some(delta) => Ok(delta.into()),
            None => connectivity_window(&network),
        };
        let survey_time = began.elapsed().as_secs_f64();
        Ok(Self { instance: task.instance(), network, start, k, delta, backbone, survey_time })
    }

    pub fn delta(&self) -> Result<Time, Obstacle> {
        self.delta.clone()
    }

    pub fn working_tree(&self) -> Result<WorkingTree<'_>, Obstacle> {
        if let Some(backbone) = &self.backbone {
            return Ok(WorkingTree {
                backbone: Cow::Borrowed(backbone),
                k: self.k,
                surveyed_days: None,
            });
        }
        let vertices = self.network.graph().vertex_count();
        let lifetime = self.network.lifetime();
        let days = match self.delta() {
            Ok(delta) => lifetime.min(sufficient_lifetime(vertices, self.k, delta).ceil() as Time),
            Err(_) => lifetime,
        };
        let backbone = Cow::Owned(Backbone::recover(&self.network, days)?);
        Ok(WorkingTree { backbone, k: 2 * self.k, surveyed_days: Some(days) })
    }

    /// The answer that has `exploration` as its witness, in the instance's own time stamps.
    pub fn answer(&self, Exploration { mut steps }: Exploration) -> Answer {
        if let Network::Contacts(network) = self.instance.network() {
            let stamps: Vec<_> = network.snapshots().map(|snapshot| snapshot[0].time).collect();
            steps.iter_mut().for_each(|step| step.time = stamps[step.time as usize - 1]);
        }
        let arrival = steps.last().map_or(Value::Int(0), |it| self.instance.clock().value(it.time));
        let answer = Answer::new()
            .with(ARRIVAL, arrival)
            .with(MOVES, steps.len())
            .with(K, self.k)
            .with(SURVEY_TIME, self.survey_time)
            .with_witness(Witness::Journey(steps));
        match &self.delta {
            Ok(delta) => answer.with(DELTA, *delta),
            Err(obstacle) => answer.with_remark(format!("`delta` is not reported, as {obstacle}")),
        }
    }
}

fn snapshots_of<'a>(task: &Task<'a>) -> Result<Cow<'a, Snapshots>, Refusal> {
    let Network::Contacts(contacts) = task.instance().network() else {
        return task.snapshots().map(Cow::Borrowed);
    };
    let network = Snapshots::of_contacts(contacts).ok_or_else(|| {
        unsupported("the graph is directed, and exploration takes undirected ones")
    })?;
    // A snapshot costs as much as it lacks, which in a sparse file is nearly every edge.
    let slots = network.graph().edge_count() as f64 * network.lifetime() as f64;
    if slots - contacts.contacts().len() as f64 > 2e9 {
        return Err(Obstacle::TooLarge("its snapshots lack over 2·10⁹ edges in all").into());
    }
    Ok(Cow::Owned(network))
}

fn unsupported(reason: &str) -> Refusal {
    Refusal::Unsupported(reason.to_owned())
}
