//! Temporal graphs as lists of contacts.

use super::{Adjacency, Clock, Edge, Graph, Time, Vertex};

/// An edge at one of its times.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Contact {
    /// When the edge is there.
    pub time: Time,
    /// The edge in the underlying graph.
    pub edge: Edge,
    /// Its first end.
    pub u: Vertex,
    /// Its second end.
    pub v: Vertex,
}

super::content!(Contact { time, edge, u, v });

impl Contact {
    /// A contact whose edge is still to be numbered.
    fn between(u: usize, v: usize, time: Time) -> Self {
        Self { time, edge: Edge::new(0), u: Vertex::new(u), v: Vertex::new(v) }
    }
}

/// A contact in the direction in which it is travelled.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Step {
    /// The vertex that is left.
    pub from: Vertex,
    /// The vertex that is reached.
    pub to: Vertex,
    /// The contact's time.
    pub time: Time,
}

/// A temporal graph: an underlying multigraph without loops, and its contacts in order of time.
///
/// Contacts may have [travel times](Self::travel_times). An algorithm heeds them only if it says so.
#[derive(Debug, Clone, PartialEq)]
pub struct Contacts {
    graph: Graph,
    contacts: Vec<Contact>,
    /// Empty when every weight is 1.
    weights: Vec<f64>,
    /// How long each contact takes.
    travel: Option<Vec<Time>>,
    clock: Clock,
}

super::content!(Contacts { graph, contacts, weights, travel, clock });

impl Contacts {
    /// A temporal graph from `(u, v, t)` rows in any order. A pair's rows are one edge. Repeated
    /// rows count once and loops not at all.
    ///
    /// ```
    /// use tempolab::graph::Contacts;
    ///
    /// let network = Contacts::new(3, [(1, 2, 5), (0, 1, 3), (1, 0, 4)], false);
    /// assert_eq!((network.graph().edge_count(), network.contacts().len()), (2, 3));
    /// ```
    ///
    /// # Panics
    /// If a row names a vertex outside `0..vertex_count`.
    pub fn new(
        vertex_count: usize,
        rows: impl IntoIterator<Item = (usize, usize, Time)>,
        directed: bool,
    ) -> Self {
        let rows = rows.into_iter().filter(|(u, v, _)| u != v);
        let mut contacts: Vec<_> = rows.map(|(u, v, time)| Contact::between(u, v, time)).collect();
        Self::sorted(Self::number_edges(vertex_count, &mut contacts, directed), contacts)
    }

    /// The same from `(u, v, t, travel)` rows. A contact leaves at t and arrives at t + travel.
    ///
    /// ```
    /// use tempolab::graph::Contacts;
    ///
    /// let network = Contacts::with_travel_times(2, [(0, 1, 5, 9), (0, 1, 5, 2)], true);
    /// assert_eq!(network.travel_times(), Some(&[2, 9][..]));
    /// ```
    ///
    /// # Panics
    /// If a row names a vertex outside `0..vertex_count`, a travel time is negative, or an arrival
    /// is past the largest [`Time`].
    pub fn with_travel_times(
        vertex_count: usize,
        rows: impl IntoIterator<Item = (usize, usize, Time, Time)>,
        directed: bool,
    ) -> Self {
        let rows = rows.into_iter().filter(|(u, v, ..)| u != v);
        let (mut contacts, travel): (Vec<_>, _) =
            rows.map(|(u, v, time, travel)| (Contact::between(u, v, time), travel)).unzip();
        let graph = Self::number_edges(vertex_count, &mut contacts, directed);
        Self::sorted_with_travel(graph, contacts, Some(travel))
    }

    /// Numbers the edges of `contacts`, which has no loops, by their pair of ends.
    #[doc(hidden)]
    pub fn number_edges(vertex_count: usize, contacts: &mut [Contact], directed: bool) -> Graph {
        for Contact { u, v, .. } in contacts.iter_mut().filter(|_| !directed) {
            (*u, *v) = (*u.min(v), *u.max(v));
        }
        // Grouping by first end and marking the second is several times faster than a hash map.
        let rows = contacts.iter().zip(0_u32..).map(|(contact, row)| (contact.u, (contact.v, row)));
        let rows_at = Adjacency::group(vertex_count, rows);
        let mut ends = Vec::new();
        let mut latest_edge_to: Vec<Option<Edge>> = vec![None; vertex_count];
        for u in (0..vertex_count).map(Vertex::new) {
            let first_of_u = Edge::new(ends.len());
            for &(v, row) in &rows_at[u] {
                let edge = match latest_edge_to[v] {
                    Some(edge) if edge >= first_of_u => edge,
                    _ => {
                        ends.push((u, v));
                        Edge::new(ends.len() - 1)
                    }
                };
                latest_edge_to[v] = Some(edge);
                contacts[row as usize].edge = edge;
            }
        }
        Graph::new(vertex_count, ends, directed)
    }

    /// A temporal graph on given edges, which may be parallel, from `(edge, time)` rows.
    pub fn on_edges(graph: Graph, rows: impl IntoIterator<Item = (Edge, Time)>) -> Self {
        let mut contacts = Vec::new();
        for (edge, time) in rows {
            let (u, v) = graph.ends(edge);
            if u != v {
                contacts.push(Contact { time, edge, u, v });
            }
        }
        Self::sorted(graph, contacts)
    }

    #[doc(hidden)]
    pub fn sorted(graph: Graph, mut contacts: Vec<Contact>) -> Self {
        // Files are often in order of time already, and then the first sort is one pass.
        contacts.sort_unstable_by_key(|contact| contact.time);
        for snapshot in contacts.chunk_by_mut(|a, b| a.time == b.time) {
            snapshot.sort_unstable_by_key(|contact| contact.edge);
        }
        contacts.dedup();
        Self { graph, contacts, weights: Vec::new(), travel: None, clock: Clock::default() }
    }

    /// `travel` has a time for each of `contacts`, if they have any.
    #[doc(hidden)]
    pub fn sorted_with_travel(
        graph: Graph,
        contacts: Vec<Contact>,
        travel: Option<Vec<Time>>,
    ) -> Self {
        let Some(travel) = travel else { return Self::sorted(graph, contacts) };
        let mut rows: Vec<(Contact, Time)> = contacts.into_iter().zip(travel).collect();
        for (contact, travel) in &rows {
            assert!(*travel >= 0, "a travel time is not negative");
            assert!(contact.time.checked_add(*travel).is_some(), "an arrival is a time");
        }
        rows.sort_unstable_by_key(|(contact, _)| contact.time);
        for snapshot in rows.chunk_by_mut(|a, b| a.0.time == b.0.time) {
            snapshot.sort_unstable_by_key(|&(contact, travel)| (contact.edge, travel));
        }
        rows.dedup();
        let (contacts, travel) = rows.into_iter().unzip();
        Self { graph, contacts, weights: Vec::new(), travel: Some(travel), clock: Clock::default() }
    }

    /// Gives each edge a weight (σ), which is NaN where it is not known. An algorithm that uses
    /// weights says which it takes.
    ///
    /// # Panics
    /// Unless there is one weight for each edge.
    #[must_use]
    pub fn with_weights(self, weights: Vec<f64>) -> Self {
        assert_eq!(weights.len(), self.graph.edge_count(), "one weight for each edge");
        Self { weights, ..self }
    }

    /// Gives the time stamps the meaning of another network's [`clock`](Self::clock).
    #[must_use]
    pub fn with_clock(self, clock: Clock) -> Self {
        Self { clock, ..self }
    }

    /// The contacts as `(edge, time, travel)` rows. Without travel times, `travel` is 0.
    pub fn rows(&self) -> impl Iterator<Item = (Edge, Time, Time)> {
        self.with_travel().map(|(contact, travel)| (contact.edge, contact.time, travel))
    }

    /// A network with the same vertices, weights and clock, but these [`rows`](Self::rows). An edge
    /// that has none is left out. It has travel times if this one has, or if some `travel` is not 0.
    ///
    /// ```
    /// use tempolab::graph::Contacts;
    ///
    /// let network = Contacts::new(3, [(0, 1, 3), (1, 2, 5)], false);
    /// let later = network.with_contacts(network.rows().filter(|&(_, time, _)| time > 4));
    /// assert_eq!(later, Contacts::new(3, [(1, 2, 5)], false));
    /// ```
    ///
    /// # Panics
    /// If a row names no edge of the graph, a travel time is negative, or an arrival is past the
    /// largest [`Time`].
    #[must_use]
    pub fn with_contacts(&self, rows: impl IntoIterator<Item = (Edge, Time, Time)>) -> Self {
        let mut contacts = Vec::new();
        let mut travel = Vec::new();
        let mut is_used = vec![false; self.graph.edge_count()];
        for (edge, time, length) in rows {
            let (u, v) = self.graph.ends(edge);
            if u != v {
                contacts.push(Contact { time, edge, u, v });
                travel.push(length);
                is_used[edge] = true;
            }
        }
        let mut ends = Vec::new();
        let mut weights = Vec::new();
        let mut renumbered = vec![Edge::new(0); is_used.len()];
        for (edge, u, v) in self.graph.edges().filter(|&(edge, ..)| is_used[edge]) {
            renumbered[edge] = Edge::new(ends.len());
            ends.push((u, v));
            weights.extend(self.weights.get(edge.index()));
        }
        for contact in &mut contacts {
            contact.edge = renumbered[contact.edge];
        }
        let graph = Graph::new(self.graph.vertex_count(), ends, self.graph.is_directed());
        let has_travel = self.travel.is_some() || travel.iter().any(|&length| length != 0);
        let travel = if has_travel { Some(travel) } else { None };
        let network = Self::sorted_with_travel(graph, contacts, travel);
        Self { weights, clock: self.clock.clone(), ..network }
    }

    /// The same time lines on other edges: as many as this network's, and no loops.
    #[doc(hidden)]
    pub fn on_graph(&self, graph: Graph) -> Self {
        let mut network = Self { graph, ..self.clone() };
        for contact in &mut network.contacts {
            (contact.u, contact.v) = network.graph.ends(contact.edge);
        }
        network
    }

    /// The underlying graph.
    #[inline]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The contacts, in order of time and then of edge.
    #[inline]
    pub fn contacts(&self) -> &[Contact] {
        &self.contacts
    }

    /// How long each of the [`contacts`](Self::contacts) takes, if they have travel times. An edge
    /// may then have several contacts at one time, the quickest first.
    #[inline]
    pub fn travel_times(&self) -> Option<&[Time]> {
        self.travel.as_deref()
    }

    /// Each contact with its travel time, which is 0 if the network has none.
    #[doc(hidden)]
    #[inline]
    pub fn with_travel(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&Contact, Time)> + ExactSizeIterator + Clone {
        let travel = self.travel_times();
        let contacts = self.contacts.iter().enumerate();
        contacts.map(move |(index, contact)| (contact, travel.map_or(0, |travel| travel[index])))
    }

    /// When a step arrives: one time for each contact that allows it.
    #[doc(hidden)]
    #[inline]
    pub fn arrivals(&self, step: Step) -> impl Iterator<Item = Time> {
        let first = self.contacts.partition_point(|contact| contact.time < step.time);
        let allowing = (first..).zip(self.at(step.time));
        let allowing = allowing.filter(move |(_, it)| self.steps(it).any(|way| way == step));
        allowing.map(move |(index, _)| step.time + self.travel_times().map_or(0, |it| it[index]))
    }

    /// The contacts of each time stamp that has any, in order.
    #[inline]
    pub fn snapshots(&self) -> impl DoubleEndedIterator<Item = &[Contact]> {
        self.contacts.chunk_by(|a, b| a.time == b.time)
    }

    /// The contacts at one time.
    #[inline]
    pub fn at(&self, time: Time) -> &[Contact] {
        let from = &self.contacts[self.contacts.partition_point(|contact| contact.time < time)..];
        &from[..from.partition_point(|contact| contact.time == time)]
    }

    /// The first and the last time stamp.
    #[inline]
    pub fn lifetime(&self) -> Option<(Time, Time)> {
        Some((self.contacts.first()?.time, self.contacts.last()?.time))
    }

    /// The ways to travel a contact: one if the graph is directed, otherwise two.
    #[inline]
    pub fn steps(&self, contact: &Contact) -> impl Iterator<Item = Step> + Clone + use<> {
        let &Contact { time, u, v, .. } = contact;
        let both = [Step { from: u, to: v, time }, Step { from: v, to: u, time }];
        both.into_iter().take(if self.graph.is_directed() { 1 } else { 2 })
    }

    /// Whether some contact allows this step.
    #[inline]
    pub fn allows(&self, step: Step) -> bool {
        self.at(step.time).iter().flat_map(|contact| self.steps(contact)).any(|way| way == step)
    }

    /// An edge's weight (σ), which is 1 unless given.
    #[inline]
    pub fn weight(&self, edge: Edge) -> f64 {
        self.weights.get(edge.index()).copied().unwrap_or(1.0)
    }

    /// What the time stamps mean.
    #[inline]
    pub fn clock(&self) -> &Clock {
        &self.clock
    }
}
