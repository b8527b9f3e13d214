//! Either kind of instance as days, each with the moves that it allows.

use tempolab_core::{
    catalog::{Network, Task},
    graph::{Contact, Contacts, Edge, Graph, Snapshots, Time, Vertex},
};

pub(super) enum Timeline<'a> {
    Contacts(&'a Contacts, Vec<&'a [Contact]>),
    Snapshots(&'a Snapshots),
}

impl<'a> Timeline<'a> {
    pub fn of(task: &Task<'a>) -> Result<Self, String> {
        if let Network::Snapshots(network) = task.instance().network() {
            return Ok(Self::Snapshots(network));
        }
        let network = task.contacts()?;
        Ok(Self::Contacts(network, network.snapshots().collect()))
    }

    pub fn graph(&self) -> &Graph {
        match self {
            Self::Contacts(network, _) => network.graph(),
            Self::Snapshots(network) => network.graph(),
        }
    }

    pub fn days(&self) -> usize {
        match self {
            Self::Contacts(_, days) => days.len(),
            Self::Snapshots(network) => network.lifetime() as usize,
        }
    }

    /// The number of days before a time stamp of the instance.
    pub fn days_before(&self, time: Time) -> usize {
        match self {
            Self::Contacts(_, days) => days.partition_point(|day| day[0].time < time),
            Self::Snapshots(_) => time as usize - 1,
        }
    }

    /// Shows `visit` the edges that each of the first `days` days lacks.
    pub fn scan_missing(&self, days: usize, mut visit: impl FnMut(&[Edge])) {
        match self {
            Self::Snapshots(network) => network.scan(days as Time, |_, missing| visit(missing)),
            Self::Contacts(network, snapshots) => {
                for snapshot in snapshots.iter().take(days) {
                    let mut is_there = vec![false; network.graph().edge_count()];
                    snapshot.iter().for_each(|contact| is_there[contact.edge] = true);
                    let edges = network.graph().edges().map(|(edge, ..)| edge);
                    visit(&edges.filter(|&edge| !is_there[edge]).collect::<Vec<_>>());
                }
            }
        }
    }

    /// The moves of a day, counted from 0, each from one vertex to another.
    pub fn moves(&self, day: usize) -> Vec<(Vertex, Vertex)> {
        match self {
            Self::Contacts(network, days) => {
                let steps = days[day].iter().flat_map(|contact| network.steps(contact));
                steps.map(|step| (step.from, step.to)).collect()
            }
            Self::Snapshots(network) => {
                let mut missing = Vec::new();
                network.missing(day as Time + 1, &mut missing);
                missing.sort_unstable();
                let edges = network.graph().edges();
                let present = edges.filter(|(edge, ..)| missing.binary_search(edge).is_err());
                present.flat_map(|(_, u, v)| [(u, v), (v, u)]).collect()
            }
        }
    }
}
