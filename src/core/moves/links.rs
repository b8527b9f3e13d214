//! A network as a list of links, and the moves on it.

use std::{collections::BTreeMap, ops::Range};

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::{
    Vertices, admit, exchanged,
    mark::{Mark, strides},
};
use crate::{
    catalog::{Instance, Network, Rng},
    graph::{Clock, Contact, Contacts, Edge, Graph, RandomEdges, Time, TravelTimes, Vertex},
};

/// A contact, a random edge, or an arc with a travel time.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
struct Link {
    mark: Mark,
    ends: [usize; 2],
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Links {
    vertices: Vertices,
    directed: bool,
    form: Form,
    /// Contacts are in order of time.
    links: Vec<Link>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum Form {
    Contacts { has_travel: bool, places: u16, calendar: bool },
    RandomEdges,
    TravelTimes,
}

/// A change to a list of links. Those that [`Links::reductions`] gives make it smaller or simpler.
#[derive(Debug, Clone)]
pub(super) enum Move {
    RemoveLinks(Range<usize>),
    /// All links with these ends.
    RemoveEdge([usize; 2]),
    RemoveVertices(Vec<usize>),
    /// The first vertex takes over the links of the second, which goes.
    Merge([usize; 2]),
    /// A contact goes as if a journey had never crossed it: its ends change places in all later
    /// contacts, and those close the gap in time.
    Splice(usize),
    /// All contacts from this time on come so much earlier.
    Advance {
        from: Time,
        by: Time,
    },
    /// The times become 1, 2, 3 and so on.
    Rank,
    SetMark(usize, Mark),
    Unweight,
}

impl Links {
    pub fn of(instance: &Instance) -> Result<Self, String> {
        instance.refuse_timetable("a move")?;
        let graph = instance.network().graph();
        let link = |edge, mark| {
            let (u, v) = graph.ends(edge);
            Link { mark, ends: [u.index(), v.index()] }
        };
        let edges = graph.edges().map(|(edge, ..)| edge);
        let lanes = lanes(graph);
        let contact = |edge: Edge, time, travel, weight: f64| {
            link(edge, Mark::Contact { time, travel, lane: lanes[edge], weight: weight.into() })
        };
        let Clock { places, calendar, .. } = *instance.clock();
        let contacts = Form::Contacts { has_travel: instance.has_travel_times(), places, calendar };
        let (form, links): (_, Vec<Link>) = match instance.network() {
            Network::Contacts(network) => {
                let rows = network.rows();
                let links = rows
                    .map(|(edge, time, travel)| contact(edge, time, travel, network.weight(edge)));
                (contacts, links.collect())
            }
            Network::Snapshots(network) => {
                admit(graph.edge_count() as f64 * network.lifetime() as f64)?;
                let mut links = Vec::new();
                network.scan(network.lifetime(), |day, missing| {
                    let present = edges.clone().filter(|edge| !missing.contains(edge));
                    links.extend(present.map(|edge| contact(edge, day, 0, 1.0)));
                });
                (contacts, links)
            }
            Network::RandomEdges(network) => {
                let links = edges.map(|edge| link(edge, Mark::of_law(network.law(edge))));
                (Form::RandomEdges, links.collect())
            }
            Network::TravelTimes(network) => {
                let mark = |arc| Mark::of_arc(network.time(arc), network.cost(arc));
                (Form::TravelTimes, edges.map(|arc| link(arc, mark(arc))).collect())
            }
        };
        admit(links.len() as f64)?;
        let vertices = Vertices::of(instance);
        Ok(Self { vertices, directed: graph.is_directed(), form, links }.tidied())
    }

    pub fn instance(&self) -> Instance {
        let marks = self.links.iter().map(|link| &link.mark);
        let graph = || self.graph(self.links.iter().map(|link| link.ends));
        self.vertices.instance(match self.form {
            Form::Contacts { has_travel, places, calendar } => {
                let clock = Clock { places, calendar, finer: Vec::new() };
                Network::Contacts(self.contacts(has_travel).with_clock(clock))
            }
            Form::RandomEdges => Network::RandomEdges(RandomEdges::new(
                graph(),
                marks.filter_map(Mark::law).collect(),
            )),
            Form::TravelTimes => {
                let (times, costs) = marks.filter_map(Mark::arc).unzip();
                Network::TravelTimes(TravelTimes::new(graph(), times, costs))
            }
        })
    }

    fn graph(&self, edges: impl Iterator<Item = [usize; 2]>) -> Graph {
        let ends = edges.map(|[u, v]| (Vertex::new(u), Vertex::new(v))).collect();
        Graph::new(self.vertex_count(), ends, self.directed)
    }

    /// An edge has the weight of its first contact.
    fn contacts(&self, has_travel: bool) -> Contacts {
        let mut numbers = BTreeMap::new();
        let (mut edges, mut weights) = (Vec::new(), Vec::new());
        let (mut contacts, mut travels) = (Vec::new(), Vec::new());
        for &Link { ref mark, ends } in &self.links {
            let &Mark::Contact { time, travel, lane, weight } = mark else { continue };
            let edge = *numbers.entry((ends, lane)).or_insert_with(|| {
                edges.push(ends);
                weights.push(f64::from(weight));
                Edge::new(edges.len() - 1)
            });
            contacts.push(Contact { time, edge, u: Vertex::new(ends[0]), v: Vertex::new(ends[1]) });
            travels.push(travel);
        }
        let graph = self.graph(edges.into_iter());
        let network = Contacts::sorted_with_travel(graph, contacts, has_travel.then_some(travels));
        if weights.iter().all(|&weight| weight == 1.0) {
            network
        } else {
            network.with_weights(weights)
        }
    }

    fn vertex_count(&self) -> usize {
        self.vertices.names.len()
    }

    fn times(&self) -> Vec<Time> {
        let mut times: Vec<Time> = self.links.iter().filter_map(|link| link.mark.time()).collect();
        times.dedup();
        times
    }

    /// The time below which none is lowered: 1, or the first time if that is less or is a date.
    fn dawn(&self) -> Time {
        let first = self.links.first().and_then(|link| link.mark.time()).unwrap_or(1);
        if matches!(self.form, Form::Contacts { calendar: true, .. }) {
            first
        } else {
            first.min(1)
        }
    }

    /// Without loops and repeated contacts, and with those in order.
    fn tidied(mut self) -> Self {
        self.links.retain(|link| link.ends[0] != link.ends[1]);
        if !self.directed {
            self.links.iter_mut().for_each(|link| link.ends.sort_unstable());
        }
        if let Form::Contacts { .. } = self.form {
            self.links.sort_unstable();
            self.links.dedup();
        }
        self
    }

    /// Every move that makes it smaller or simpler, the boldest first.
    pub(super) fn reductions(&self) -> impl Iterator<Item = Move> {
        let count = self.links.len();
        let runs = strides(count as i64).map(|length| length as usize).flat_map(move |length| {
            (0..count).step_by(length).rev().map(move |start| start..count.min(start + length))
        });
        let mut edges: Vec<_> = self.links.iter().map(|link| link.ends).collect();
        edges.sort_unstable();
        edges.dedup();

        let vertices = 0..self.vertex_count();
        let inner =
            vertices.clone().filter(|&vertex| !self.vertices.terminals.contains(&Some(vertex)));
        let mut is_linked = vec![false; self.vertex_count()];
        edges.as_flattened().iter().for_each(|&vertex| is_linked[vertex] = true);
        let isolated: Vec<_> = inner.clone().filter(|&vertex| !is_linked[vertex]).collect();
        let removals = [isolated].into_iter().chain(inner.clone().map(|vertex| vec![vertex]));
        let removals = removals.filter(|gone| (1..self.vertex_count()).contains(&gone.len()));
        let merges = inner.flat_map(move |gone| {
            let is_first = move |kept| kept < gone || self.vertices.terminals.contains(&Some(kept));
            vertices.clone().filter(move |&kept| is_first(kept)).map(move |kept| [kept, gone])
        });

        let dawn = self.dawn();
        let times = self.times();
        let gaps: Vec<_> = [dawn].iter().chain(&times).copied().zip(times.clone()).collect();
        let advances = gaps.into_iter().flat_map(|(before, from)| {
            strides(from.saturating_sub(before)).map(move |by| Move::Advance { from, by })
        });
        let marks = self.links.iter().enumerate().flat_map(move |(place, link)| {
            link.mark.simpler(dawn).into_iter().map(move |mark| Move::SetMark(place, mark))
        });
        (runs.map(Move::RemoveLinks))
            .chain(edges.into_iter().map(Move::RemoveEdge))
            .chain(removals.map(Move::RemoveVertices))
            .chain(merges.map(Move::Merge))
            .chain([Move::Unweight, Move::Rank])
            .chain(advances)
            .chain(marks)
            .chain(
                (1..count)
                    .filter(|&place| self.links[place].mark.time().is_some())
                    .map(Move::Splice),
            )
    }

    pub(super) fn after(&self, change: &Move) -> Self {
        let mut next = self.clone();
        match *change {
            Move::RemoveLinks(ref run) => drop(next.links.drain(run.clone())),
            Move::RemoveEdge(ends) => next.links.retain(|link| link.ends != ends),
            Move::RemoveVertices(ref gone) => next.remove_vertices(gone),
            Move::Merge([kept, gone]) => {
                let ends = next.links.iter_mut().flat_map(|link| &mut link.ends);
                ends.filter(|end| **end == gone).for_each(|end| *end = kept);
                next.remove_vertices(&[gone]);
            }
            Move::Splice(place) => {
                let Link { mark, ends } = next.links.remove(place);
                let time = |mark: &Mark| mark.time().unwrap_or(0);
                let gap = time(&mark).saturating_sub(time(&next.links[place - 1].mark));
                for later in &mut next.links[place..] {
                    later.mark.set_time(time(&later.mark) - gap);
                    later.ends = later.ends.map(|end| exchanged(end, ends));
                }
            }
            Move::Advance { from, by } => {
                next.retime(|time| if time >= from { time - by } else { time });
            }
            Move::Rank => {
                let (dawn, times) = (self.dawn(), self.times());
                next.retime(|time| dawn + times.partition_point(|&other| other < time) as Time);
            }
            Move::SetMark(place, ref mark) => next.links[place].mark = mark.clone(),
            Move::Unweight => {
                for link in &mut next.links {
                    if let Mark::Contact { weight, .. } = &mut link.mark {
                        *weight = 1.0.into();
                    }
                }
            }
        }
        next.tidied()
    }

    fn retime(&mut self, new: impl Fn(Time) -> Time) {
        for Link { mark, .. } in &mut self.links {
            if let Some(time) = mark.time() {
                mark.set_time(new(time));
            }
        }
    }

    /// `gone` is in order, and has no terminal.
    fn remove_vertices(&mut self, gone: &[usize]) {
        self.links.retain(|link| link.ends.iter().all(|end| gone.binary_search(end).is_err()));
        let ends = self.links.iter_mut().flat_map(|link| &mut link.ends);
        for vertex in ends.chain(self.vertices.terminals.iter_mut().flatten()) {
            *vertex -= gone.partition_point(|other| other < vertex);
        }
        let mut numbers = 0..;
        let mut is_kept =
            || numbers.next().is_some_and(|vertex| gone.binary_search(&vertex).is_err());
        self.vertices.names.retain(|_| is_kept());
    }

    /// The links after a random move or its opposite. The vertices stay, so in place of merging two
    /// and splitting one, a link moves to another end.
    pub(super) fn varied(&self, start: &Self, rng: &mut Rng) -> Self {
        if start.links.is_empty() {
            return self.clone();
        }
        let any_vertex = |rng: &mut Rng| rng.random_range(0..self.vertex_count());
        let any_mark = |rng: &mut Rng| {
            let mut mark = pick(&start.links, rng).mark.clone();
            if let Some(last) = start.links[start.links.len() - 1].mark.time() {
                mark.set_time(rng.random_range(start.dawn()..=last));
            }
            mark
        };
        let mut next = self.clone();
        let Some(place) = (!self.links.is_empty()).then(|| rng.random_range(0..self.links.len()))
        else {
            next.add(Link { mark: any_mark(rng), ends: [any_vertex(rng), any_vertex(rng)] });
            return next.tidied();
        };
        let link = &self.links[place];
        match rng.random_range(0..9) {
            0 => return self.after(&Move::RemoveLinks(place..place + 1)),
            1 => return self.after(&Move::RemoveEdge(link.ends)),
            2 => match &link.mark.simpler(start.dawn())[..] {
                [] => {}
                simpler => return self.after(&Move::SetMark(place, pick(simpler, rng).clone())),
            },
            3 => return self.after(&Move::SetMark(place, any_mark(rng))),
            4 => next.add(Link { mark: any_mark(rng), ends: [any_vertex(rng), any_vertex(rng)] }),
            5 => next.add(Link { mark: any_mark(rng), ends: link.ends }),
            6 => {
                let mut moved = next.links.remove(place);
                moved.ends[rng.random_range(0..2)] = any_vertex(rng);
                next.add(moved);
            }
            shift => {
                let by = if shift == 7 { 1 } else { -1 };
                let times = start.dawn()..=start.times().last().copied().unwrap_or(0);
                let from = link.mark.time().unwrap_or(0);
                let shifted = self.after(&Move::Advance { from, by });
                if shifted.times().iter().all(|time| times.contains(time)) {
                    return shifted;
                }
            }
        }
        next.tidied()
    }

    /// It makes no new parallel edge.
    fn add(&mut self, mut link: Link) {
        if !self.directed {
            link.ends.sort_unstable();
        }
        let beside = self.links.iter().find(|other| other.ends == link.ends);
        match (&mut link.mark, beside.map(|other| &other.mark)) {
            (
                Mark::Contact { lane, weight, .. },
                Some(Mark::Contact { lane: own, weight: kept, .. }),
            ) => {
                (*lane, *weight) = (*own, *kept);
            }
            (_, Some(_)) => return,
            (_, None) => {}
        }
        self.links.push(link);
    }
}

fn pick<'a, T>(items: &'a [T], rng: &mut Rng) -> &'a T {
    &items[rng.random_range(0..items.len())]
}

/// For each edge, how many before it have the same ends.
fn lanes(graph: &Graph) -> Vec<usize> {
    let mut counts = BTreeMap::new();
    let lane = |(_, u, v): (Edge, Vertex, Vertex)| {
        let ends = if graph.is_directed() { (u, v) } else { (u.min(v), u.max(v)) };
        *counts.entry(ends).and_modify(|count| *count += 1).or_insert(0)
    };
    graph.edges().map(lane).collect()
}
