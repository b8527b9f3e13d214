//! Tables of contacts.

use std::{cmp::Ordering, ops::Bound, path::Path};

use hashbrown::HashMap;
use tempolab_core::{
    catalog::Network,
    error::{Error, Result},
    graph::{Contact, Contacts, Decimal, Edge, Graph, Names, Time, Vertex},
};

use crate::{
    doubt::{Propose, Stop},
    durations::{Durations, NEGATIVE},
    intervals::{exact_ticks, unfold},
    options::{Meaning, Options, TimeUnit},
    scale::{Scaled, Unscaled, compare, repeat_marked},
    table::{Fault, Link, Role, Table, Tally},
    time_set::{self, Spell, finite, try_map},
    times::Times,
};

/// An edge's two ends, and its label.
type EdgeKey = (Vertex, Vertex, Label);

/// The number of a name in the column `edge`.
type Label = Option<Vertex>;

/// Numbers edges by their ends and by their names in the column `edge`.
#[derive(Default)]
pub(super) struct Edges {
    labels: Names,
    known: HashMap<EdgeKey, Edge>,
    /// The rows of one edge tend to stand together.
    latest: Option<(EdgeKey, Edge)>,
    pub ends: Vec<(Vertex, Vertex)>,
}

impl Edges {
    /// That of the table's current row.
    #[inline(always)]
    pub fn label(&mut self, table: &Table) -> Label {
        let name = table.text(Role::Edge);
        if name.is_empty() { None } else { Some(self.labels.intern(&name)) }
    }

    #[inline(always)]
    pub fn number(&mut self, u: Vertex, v: Vertex, label: Label) -> Edge {
        let key = (u, v, label);
        if let Some((_, edge)) = self.latest.filter(|&(latest, _)| latest == key) {
            return edge;
        }
        let edge = *self.known.entry(key).or_insert_with(|| {
            self.ends.push((u, v));
            Edge::new(self.ends.len() - 1)
        });
        self.latest = Some((key, edge));
        edge
    }
}

/// What the rows of a table have besides their ends and their time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Shape {
    /// What their ends in time stand for, if they have any.
    lasting: Option<Meaning>,
    /// Most files have no column `edge` or `weight`, and then their edges are numbered faster in bulk.
    describes_edges: bool,
}

/// The rows so far. Each list has a value for every row, or none.
pub(super) struct ContactRows<'a> {
    options: &'a Options,
    times: Times<'a>,
    shape: Option<Shape>,
    rows: Unscaled,
    is_undirected: Vec<bool>,
    /// Which ends of its interval belong to it.
    bounds: Vec<Spell<()>>,
    labels_and_weights: Vec<(Label, f64)>,
    edges: Edges,
}

impl<'a> ContactRows<'a> {
    pub fn new(path: &Path, options: &'a Options) -> Result<Self> {
        Ok(Self {
            options,
            times: Times::new(path, options)?,
            shape: None,
            rows: Unscaled::default(),
            is_undirected: Vec::new(),
            bounds: Vec::new(),
            labels_and_weights: Vec::new(),
            edges: Edges::default(),
        })
    }

    pub fn add(&mut self, table: &mut Table) -> Result<(), Stop> {
        self.times.begin(table);
        let durations = if table.has_time_sets() { None } else { Some(Durations::new(table)?) };
        let lasting = durations.as_ref().map_or(Some(Meaning::Interval), |it| it.meaning);
        let describes_edges = table.has(Role::Edge) || table.has(Role::Weight);
        let shape = Shape { lasting, describes_edges };
        while let Some(link) = table.next_link()? {
            if *self.shape.get_or_insert(shape) != shape {
                let cause = "it has other columns than the files before it; `columns` can leave \
                             some out, and `member` can pick the files";
                return Err(table.file_error(cause).into());
            }
            self.times.read_zone(table)?;
            let description = if describes_edges { Some(self.describe(table)?) } else { None };
            let Some(durations) = &durations else {
                for (start, end) in self.time_set(table)? {
                    self.bounds.push((start.map(drop), end.map(drop)));
                    let time = |bound| finite(bound).unwrap_or(Decimal { digits: 0, places: 0 });
                    self.push(link, time(start), Some(time(end)), description);
                }
                continue;
            };
            let time =
                table.parse(Role::Time, |cell, numbers| self.times.read(cell, numbers, None))?;
            let end = durations.end_of_row(table, &mut self.times, time)?;
            if lasting == Some(Meaning::Interval) {
                self.bounds.push((Bound::Included(()), Bound::Excluded(())));
            }
            self.push(link, time, end, description);
        }
        Ok(())
    }

    #[inline(always)]
    fn push(
        &mut self,
        Link { u, v, is_directed }: Link,
        time: Decimal,
        end: Option<Decimal>,
        description: Option<(Label, f64)>,
    ) {
        self.rows.push(Contact { time: 0, edge: Edge::new(0), u, v }, time, end);
        self.is_undirected.push(!is_directed);
        self.labels_and_weights.extend(description);
    }

    /// The label and the weight of the current row. A weight that is no number is NaN.
    fn describe(&mut self, table: &mut Table) -> Result<(Label, f64), Stop> {
        let mut weight = 1.0;
        if table.has(Role::Weight) {
            weight = table.parse(Role::Weight, |cell, numbers| match numbers.real(cell) {
                Err(Fault::NotANumber | Fault::Bad(_)) => Ok(f64::NAN),
                read => read,
            })?;
        }
        Ok((self.edges.label(table), weight))
    }

    /// The spells of the current row, whose time is a set.
    fn time_set(&mut self, table: &mut Table) -> Result<Vec<Spell<Decimal>>, Stop> {
        let are_intervals = match self.options.duration {
            _ if table.heading(Role::Time).to_lowercase().contains("interval") => Some(true),
            meaning => meaning.map(|meaning| meaning != Meaning::Ignored),
        };
        table.parse(Role::Time, |cell, numbers| {
            let mut spells = Vec::new();
            for (start, end) in time_set::parse(cell, are_intervals)? {
                let start = try_map(start, |time| self.times.read(time, numbers, None))?;
                let end = try_map(end, |time| self.times.read(time, numbers, None))?;
                if let (Some(start), Some(end)) = (finite(start), finite(end))
                    && compare(end, start) == Ordering::Less
                {
                    return Err(NEGATIVE.into());
                }
                spells.push((start, end));
            }
            Ok(spells)
        })
    }

    pub fn finish(
        mut self,
        path: &Path,
        vertex_count: usize,
        tally: &mut Tally,
    ) -> Result<Network, Stop> {
        let fault = |cause: String| Error::in_file(path, cause);
        self.times.check(path)?;
        self.check_parameters(path)?;
        let directed = tally.is_directed();
        if directed && tally.undirected > 0 {
            self.rows.mirror(&self.is_undirected);
            repeat_marked(&mut self.bounds, &self.is_undirected);
            repeat_marked(&mut self.labels_and_weights, &self.is_undirected);
            tally.count(tally.undirected, "undirected row", "read as an arc each way");
        }
        let places = self.places();
        let mut rows = self.rows.scale(self.times.are_dates(), places).map_err(fault)?;
        let (graph, weights) = if self.labels_and_weights.is_empty() {
            (Contacts::number_edges(vertex_count, &mut rows.contacts, directed), None)
        } else {
            let weights = number_edges(
                &mut self.edges,
                &mut rows.contacts,
                &self.labels_and_weights,
                directed,
            );
            (Graph::new(vertex_count, self.edges.ends, directed), Some(weights))
        };
        let lasting = self.shape.and_then(|shape| shape.lasting);
        if lasting == Some(Meaning::Interval) {
            let step = self.options.interval_step;
            rows.contacts = unfold(path, &rows, &self.bounds, step, self.times.whole_unit())?;
        }
        let travel = travel_times(&mut rows, lasting, self.options).map_err(fault)?;
        let row_count = rows.contacts.len();
        let mut network = Contacts::sorted_with_travel(graph, rows.contacts, travel);
        if let Some(weights) = weights {
            network = network.with_weights(weights);
        }
        tally.count(row_count - network.contacts().len(), "repeated contact", "counted once");
        Ok(Network::Contacts(network.with_clock(rows.clock)))
    }

    fn check_parameters(&self, path: &Path) -> Result<(), Stop> {
        let Options { travel, interval_step, time_unit, .. } = *self.options;
        if interval_step.is_some()
            && self.shape.is_some_and(|it| it.lasting != Some(Meaning::Interval))
        {
            return Err(Error::in_file(path, "`interval_step` needs duration=interval").into());
        }
        for (name, span) in [("travel", travel), ("interval_step", interval_step)] {
            if let (Some(span), Some(unit)) = (span, time_unit)
                && unit != TimeUnit::Seconds
                && span.real() > 0.0
                && !span.to_string().ends_with('s')
            {
                let proposal = format!("{span}{}", unit.name());
                let cause = format!(
                    "{name}={span} may be in seconds or in the file's {}; give {name}={span}s or \
                     {name}={proposal}",
                    unit.words()
                );
                return Err(Error::in_file(path, cause).propose(name, proposal));
            }
        }
        Ok(())
    }

    /// The decimal places that the clock needs besides those of the times. No date has more than nine.
    fn places(&self) -> u16 {
        let Options { travel, interval_step, .. } = *self.options;
        let mut lengths =
            vec![travel.and_then(|it| it.length()), interval_step.and_then(|it| it.length())];
        if interval_step.is_none() && !self.bounds.is_empty() {
            lengths.push(Some(self.times.whole_unit()));
        }
        lengths.into_iter().flatten().map(|length| length.places.min(9)).max().unwrap_or(0)
    }
}

/// Gives each contact its edge, and each edge its weight. That is NaN if its rows differ.
fn number_edges(
    edges: &mut Edges,
    contacts: &mut [Contact],
    labels_and_weights: &[(Label, f64)],
    directed: bool,
) -> Vec<f64> {
    let mut weights = Vec::new();
    for (Contact { edge, u, v, .. }, &(label, weight)) in
        contacts.iter_mut().zip(labels_and_weights)
    {
        if !directed && u > v {
            std::mem::swap(u, v);
        }
        *edge = edges.number(*u, *v, label);
        match weights.get_mut(edge.index()) {
            None => weights.push(weight),
            Some(known) if *known != weight => *known = f64::NAN,
            Some(_) => {}
        }
    }
    weights
}

/// Each contact's travel time, if they have any.
fn travel_times(
    rows: &mut Scaled,
    lasting: Option<Meaning>,
    options: &Options,
) -> Result<Option<Vec<Time>>, String> {
    const TOO_LONG: &str = "a contact takes longer or arrives later than a time stamp can say";
    if lasting == Some(Meaning::Travel) {
        let mut travel = std::mem::take(&mut rows.ends);
        for (end, contact) in travel.iter_mut().zip(&rows.contacts) {
            *end = end.checked_sub(contact.time).filter(|&it| it >= 0).ok_or(TOO_LONG)?;
        }
        return Ok(Some(travel));
    }
    let Some(uniform) = options.travel else { return Ok(None) };
    let travel = exact_ticks(&rows.clock, "travel", uniform)?;
    if rows.contacts.iter().any(|contact| contact.time.checked_add(travel).is_none()) {
        return Err(TOO_LONG.to_owned());
    }
    Ok(Some(vec![travel; rows.contacts.len()]))
}
