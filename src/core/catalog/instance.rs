//! An instance: a network with names, and the vertices that a question is about.

use std::{fmt, sync::Arc};

use super::{Metric, Metrics, TerminalError, Terminals, Xy, standard};
use crate::{
    digest::{Digest, Hasher},
    error::unknown,
    graph::{
        Clock, Contacts, Content, Graph, Names, RandomEdges, Snapshots, TravelTimes, Vertex,
        timetable::Timetable,
    },
    value::Value,
};

/// The kinds of [`Network`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// Edges with time stamps.
    Contacts,
    /// Edges that appear at random from day to day.
    RandomEdges,
    /// Arcs that take a random time.
    TravelTimes,
    /// A graph and the edges that each day lacks, computed on demand.
    Snapshots,
}

impl Kind {
    /// The metrics that every instance of this kind has, besides the standard ones.
    #[doc(hidden)]
    pub fn facts(self) -> &'static [Metric] {
        match self {
            Self::Contacts => &[
                standard::CONTACTS,
                standard::FIRST_TIME,
                standard::LAST_TIME,
                standard::CONNECTIONS,
            ],
            Self::Snapshots => &[standard::FIRST_TIME, standard::LAST_TIME],
            _ => &[],
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Contacts => "contacts",
            Self::RandomEdges => "random edges",
            Self::TravelTimes => "travel times",
            Self::Snapshots => "snapshots",
        })
    }
}

/// A graph with one of the edge models.
#[derive(Debug, Clone)]
pub enum Network {
    /// Edges with time stamps.
    Contacts(Contacts),
    /// Edges that appear at random from day to day.
    RandomEdges(RandomEdges),
    /// Arcs that take a random time.
    TravelTimes(TravelTimes),
    /// A graph and the edges that each day lacks, computed on demand.
    Snapshots(Snapshots),
}

impl Network {
    /// Which variant it is.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Contacts(_) => Kind::Contacts,
            Self::RandomEdges(_) => Kind::RandomEdges,
            Self::TravelTimes(_) => Kind::TravelTimes,
            Self::Snapshots(_) => Kind::Snapshots,
        }
    }

    /// The underlying graph.
    pub fn graph(&self) -> &Graph {
        match self {
            Self::Contacts(network) => network.graph(),
            Self::RandomEdges(network) => network.graph(),
            Self::TravelTimes(network) => network.graph(),
            Self::Snapshots(network) => network.graph(),
        }
    }
}

/// What a solver is asked about.
#[derive(Debug, Clone)]
pub struct Instance {
    network: Network,
    names: Names,
    #[doc(hidden)]
    pub terminals: [Option<Vertex>; 2],
    #[doc(hidden)]
    pub positions: Option<Vec<Xy>>,
    #[doc(hidden)]
    pub groups: Vec<super::VertexGroup>,
    facts: Metrics,
    /// The vertices of a road network at which a trip may start or end, but which none may cross.
    #[doc(hidden)]
    pub zones: Vec<Vertex>,
    /// The rules that journeys follow in place of the contacts, which are then its connections.
    timetable: Option<Arc<Timetable>>,
}

impl Instance {
    /// An instance with named vertices, and no source or target yet.
    ///
    /// # Panics
    /// Unless there is one name for each vertex.
    pub fn new(network: Network, names: Names) -> Self {
        assert_eq!(names.count(), network.graph().vertex_count(), "one name for each vertex");
        Self {
            network,
            names,
            terminals: [None; 2],
            positions: None,
            groups: Vec::new(),
            facts: Metrics::default(),
            zones: Vec::new(),
            timetable: None,
        }
    }

    /// An instance whose source is named `s`, its target `y`, and any other vertex `v` and its number.
    pub fn numbered(network: Network, source: Vertex, target: Vertex) -> Self {
        let name = |vertex: Vertex| match vertex {
            _ if vertex == source => "s".to_owned(),
            _ if vertex == target => "y".to_owned(),
            _ => format!("v{}", vertex.index()),
        };
        let names = network.graph().vertices().map(name).collect();
        Self::new(network, names).between(source, target)
    }

    /// Sets the source and the target.
    #[must_use]
    pub fn between(self, source: Vertex, target: Vertex) -> Self {
        Self { terminals: [Some(source), Some(target)], ..self }
    }

    /// The instance with this source and target, as a solver is to see it.
    ///
    /// On a road network, the arcs into every zone but the target are left out. So no route crosses
    /// a zone, or returns to the zone of the source.
    #[must_use]
    #[doc(hidden)]
    pub fn posed(mut self, terminals: [Option<Vertex>; 2]) -> Self {
        let zones = std::mem::take(&mut self.zones);
        if let Network::TravelTimes(roads) = &mut self.network
            && !zones.is_empty()
        {
            let [_, target] = terminals;
            *roads =
                roads.entering(|head| Some(head) == target || zones.binary_search(&head).is_err());
        }
        Self { terminals, ..self }
    }

    /// The instance [`posed`](Self::posed) with the source and the target that `question` chooses.
    /// `seed` draws those that are random.
    #[doc(hidden)]
    pub fn asked(self, question: &Terminals, seed: u64) -> Result<Self, TerminalError> {
        let terminals = question.choose(&self.names, self.terminals, seed)?;
        Ok(self.posed(terminals))
    }

    /// The names of its source and its target.
    #[doc(hidden)]
    pub fn terminal_names(&self) -> [Option<String>; 2] {
        self.names_of(self.terminals)
    }

    #[doc(hidden)]
    pub fn names_of(&self, terminals: [Option<Vertex>; 2]) -> [Option<String>; 2] {
        terminals.map(|vertex| Some(self.names[vertex?].to_owned()))
    }

    /// Makes the vertices with these names its source and its target, as far as it has them.
    #[doc(hidden)]
    pub fn keep_terminals(&mut self, names: [&Option<String>; 2]) {
        for (terminal, name) in self.terminals.iter_mut().zip(names) {
            if let Some(name) = name {
                *terminal = self.names.find(name);
            }
        }
    }

    /// The instance without its edges, which is enough to choose a source and a target.
    #[doc(hidden)]
    pub fn only_vertices(self) -> Self {
        let empty = Network::Contacts(Contacts::new(self.names.count(), [], false));
        Self { terminals: self.terminals, ..Self::new(empty, self.names) }
    }

    /// A digest of all that a solver can see. Snapshots have none, as their rule is code.
    #[doc(hidden)]
    pub fn content(&self) -> Option<Digest> {
        let Self { network, names, terminals, positions, facts, zones, timetable, groups: _ } =
            self;
        let mut hasher = Hasher::default();
        network.kind().to_string().as_str().feed(&mut hasher);
        match network {
            Network::Contacts(network) => network.feed(&mut hasher),
            Network::RandomEdges(network) => network.feed(&mut hasher),
            Network::TravelTimes(network) => network.feed(&mut hasher),
            Network::Snapshots(_) => return None,
        }
        names.with_places().for_each(|name| name.feed(&mut hasher));
        terminals.feed(&mut hasher);
        positions.feed(&mut hasher);
        zones.feed(&mut hasher);
        if let Some(timetable) = timetable {
            timetable.feed(&mut hasher);
        }
        for (name, value) in facts {
            name.as_str().feed(&mut hasher);
            value.feed(&mut hasher);
        }
        Some(hasher.finish())
    }

    /// Another network on the same vertices, with their names and places, the source and the target.
    /// What a generator or a reader knew of the old network is dropped.
    ///
    /// # Panics
    /// If the number of vertices differs.
    #[must_use]
    pub fn with_network(&self, network: Network) -> Self {
        Self {
            terminals: self.terminals,
            positions: self.positions.clone(),
            zones: self.zones.clone(),
            ..Self::new(network, self.names.clone())
        }
    }

    /// Makes journeys follow a timetable, whose connections the network has.
    #[must_use]
    #[doc(hidden)]
    pub fn with_timetable(self, timetable: Timetable) -> Self {
        Self { timetable: Some(Arc::new(timetable)), ..self }
    }

    /// The timetable that its journeys follow, if it has one.
    #[doc(hidden)]
    pub fn timetable(&self) -> Option<&Timetable> {
        self.timetable.as_deref()
    }

    /// Refuses an instance with a timetable, for `something` that would see only its connections.
    #[doc(hidden)]
    pub fn refuse_timetable(&self, something: impl fmt::Display) -> Result<(), String> {
        if self.timetable.is_none() {
            return Ok(());
        }
        Err(format!(
            "{something} cannot keep to a timetable's rules for boarding and changing; read the \
             feed with timetable=connections to get its plain list of connections"
        ))
    }

    /// The vertices that a source or a target stands for: itself, or the platforms of a station.
    #[doc(hidden)]
    pub fn vertices_of(&self, terminal: Vertex) -> Vec<Vertex> {
        match self.timetable() {
            Some(timetable) => timetable.transfers().stops(terminal).to_vec(),
            None => vec![terminal],
        }
    }

    /// Puts another network on the same vertices, and keeps all else.
    #[doc(hidden)]
    pub fn replace_network(&mut self, network: Network) {
        self.network = network;
    }

    /// Places each vertex for pictures, with y growing downwards.
    #[must_use]
    pub fn with_positions(self, positions: Vec<(f64, f64)>) -> Self {
        assert_eq!(positions.len(), self.names.count(), "one position for each vertex");
        Self { positions: Some(positions), ..self }
    }

    #[must_use]
    #[doc(hidden)]
    pub fn with_groups(self, groups: Vec<super::VertexGroup>) -> Self {
        Self { groups, ..self }
    }

    /// Records what the generator knows, such as a gadget's true answer, as a metric of each run.
    #[must_use]
    pub fn with_fact(mut self, metric: Metric, value: impl Into<Value>) -> Self {
        self.facts.insert(metric.name.to_owned(), value.into());
        self
    }

    /// The network.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// Whether it is a network of contacts that have travel times.
    pub fn has_travel_times(&self) -> bool {
        matches!(&self.network, Network::Contacts(network) if network.travel_times().is_some())
    }

    /// The names of the vertices.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The source, if it has one.
    pub fn source(&self) -> Option<Vertex> {
        self.terminals[0]
    }

    /// The target, if it has one.
    pub fn target(&self) -> Option<Vertex> {
        self.terminals[1]
    }

    /// The vertex with this name.
    ///
    /// # Errors
    /// If there is none; the message offers the nearest name.
    pub fn vertex(&self, name: &str) -> Result<Vertex, String> {
        let vertex = self.names.find(name).filter(|vertex| vertex.index() < self.names.count());
        vertex.ok_or_else(|| unknown("vertex", name, self.names.iter()))
    }

    #[doc(hidden)]
    pub fn clock(&self) -> &Clock {
        static PLAIN: Clock = Clock { places: 0, calendar: false, finer: Vec::new() };
        match &self.network {
            Network::Contacts(contacts) => contacts.clock(),
            _ => &PLAIN,
        }
    }

    /// Its size, and what its generator knows.
    #[doc(hidden)]
    pub fn facts(&self) -> Metrics {
        use standard::{CONTACTS, EDGES, FIRST_TIME, LAST_TIME, VERTICES};
        let sizes = [VERTICES, EDGES, CONTACTS, FIRST_TIME, LAST_TIME].into_iter();
        let sizes = sizes.filter_map(|size| Some((size.name.to_owned(), self.size(size.name)?)));
        sizes.chain(self.facts.clone()).collect()
    }

    /// One of its [`facts`](Self::facts), which is much quicker than all.
    #[doc(hidden)]
    pub fn fact(&self, name: &str) -> Option<Value> {
        self.facts.get(name).cloned().or_else(|| self.size(name))
    }

    fn size(&self, name: &str) -> Option<Value> {
        Some(match (name, &self.network) {
            ("vertices", network) => network.graph().vertex_count().into(),
            ("edges", network) => network.graph().edge_count().into(),
            ("contacts", Network::Contacts(network)) => network.contacts().len().into(),
            ("first_time", Network::Contacts(network)) => {
                network.clock().value(network.lifetime()?.0)
            }
            ("last_time", Network::Contacts(network)) => {
                network.clock().value(network.lifetime()?.1)
            }
            ("first_time", Network::Snapshots(_)) => 1.into(),
            ("last_time", Network::Snapshots(network)) => network.lifetime().into(),
            _ => return None,
        })
    }
}
