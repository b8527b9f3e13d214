//! Recorded contacts as days, and the edges' most likely laws.

use tempolab_core::{
    catalog::{Refusal, Task},
    graph::{Contact, Contacts, Edge, EdgeLaw, RandomEdges, Span, Time, Vertex},
};

/// A day of a recording, from 0. It is this wide since time stamps can be 2⁶⁴ apart, and a journey
/// may go through the recording several times.
pub(super) type Day = u128;

/// Contacts cut into days, and joined end to start so that every day has a past and a future.
pub(super) struct Recording<'a> {
    contacts: &'a Contacts,
    pub length: Day,
    /// The days that have contacts.
    snapshots: Vec<(Day, &'a [Contact])>,
    /// For each edge, the days on which it is there.
    presence: Vec<Vec<Day>>,
}

impl<'a> Recording<'a> {
    /// The task's contacts in days of this length.
    pub fn of(task: &Task<'a>, day: Span, skip_idle: bool) -> Result<Self, Refusal> {
        let contacts = task.contacts()?;
        match contacts.clock().ticks(day).map_err(Refusal::Invalid)? {
            0 => {
                Err(Refusal::Invalid("`day` is shorter than the file's times can tell".to_owned()))
            }
            ticks => Ok(Self::new(contacts, ticks, skip_idle)),
        }
    }

    fn new(contacts: &'a Contacts, ticks: Time, skip_idle: bool) -> Self {
        let first = contacts.lifetime().map_or(0, |(first, _)| first);
        let day = |contact: &Contact| Day::from(contact.time.abs_diff(first) / ticks as u64);
        let groups = contacts.contacts().chunk_by(|a, b| day(a) == day(b)).zip(0..);
        let snapshots: Vec<_> = groups
            .map(|(group, busy)| (if skip_idle { busy } else { day(&group[0]) }, group))
            .collect();
        let mut presence = vec![Vec::new(); contacts.graph().edge_count()];
        for &(day, group) in &snapshots {
            group.iter().for_each(|contact| presence[contact.edge].push(day));
        }
        presence.iter_mut().for_each(Vec::dedup);
        let length = snapshots.last().map_or(1, |&(last, _)| last + 1);
        Self { contacts, length, snapshots, presence }
    }

    /// The share of days on which an edge is there.
    pub fn share(&self, edge: Edge) -> f64 {
        self.presence[edge].len() as f64 / self.length as f64
    }

    /// An edge's most likely law of this memory, after that many days of absence. A history that
    /// never occurs gets the edge's share of all days.
    pub fn law(&self, edge: Edge, memory: usize) -> EdgeLaw {
        let days = &self.presence[edge];
        let is_there = |day: Day| usize::from(days.binary_search(&(day % self.length)).is_ok());
        // Only the days on or shortly after a presence differ from the rest.
        let mut eventful: Vec<_> = days.iter().flat_map(|&day| day..=day + memory as Day).collect();
        eventful.iter_mut().for_each(|day| *day %= self.length);
        eventful.sort_unstable();
        eventful.dedup();
        // For each history, the days after it without the edge, and those with it.
        let mut counts = vec![[0.0; 2]; 1 << memory];
        counts[0][0] = (self.length - eventful.len() as Day) as f64;
        for day in eventful {
            let later_lap = day + memory as Day * self.length;
            let past = later_lap - memory as Day..later_lap;
            counts[past.fold(0, |history, day| history << 1 | is_there(day))][is_there(day)] += 1.0;
        }
        let table = counts.iter().map(|&[absent, present]| match absent + present {
            0.0 => self.share(edge),
            all => present / all,
        });
        EdgeLaw::new(table.collect(), 0).expect("shares are probabilities")
    }

    /// The most likely model, whose day 1 is `start`.
    pub fn fit(&self, markovian: bool, start: Day) -> RandomEdges {
        let graph = self.contacts.graph();
        let laws = graph.edges().map(|(edge, ..)| self.fit_edge(edge, markovian, start));
        RandomEdges::new(graph.clone(), laws.collect())
    }

    fn fit_edge(&self, edge: Edge, markovian: bool, start: Day) -> EdgeLaw {
        let days = &self.presence[edge];
        let present = days.len() as f64;
        let length = self.length as f64;
        if !markovian || present == 0.0 || present == length {
            return EdgeLaw::memoryless(present / length);
        }
        // Each run of days with the edge is one appearance and one disappearance.
        let runs = days.iter().filter(|&&day| !self.was_there_before(edge, day)).count() as f64;
        EdgeLaw::markovian(
            runs / (length - present),
            runs / present,
            self.was_there_before(edge, start),
        )
    }

    /// Whether the edge is there on the day before `day`. The last day comes before the first.
    fn was_there_before(&self, edge: Edge, day: Day) -> bool {
        let before = day.checked_sub(1).unwrap_or(self.length - 1);
        self.presence[edge].binary_search(&before).is_ok()
    }

    /// The days that the foremost journey takes, with `start` as its day 1.
    pub fn arrival(&self, source: Vertex, target: Vertex, start: Day) -> f64 {
        let mut arrivals = vec![Day::MAX; self.contacts.graph().vertex_count()];
        arrivals[source] = 0;
        let laps = (0..=arrivals.len() as Day).flat_map(|lap| {
            self.snapshots.iter().map(move |&(day, group)| (lap * self.length + day, group))
        });
        let mut latest = 0;
        for (day, group) in laps {
            let Some(day) = (day + 1).checked_sub(start) else { continue };
            // If a whole pass through the recording reaches no new vertex, no later one will.
            if arrivals[target] < Day::MAX || day > latest + self.length {
                break;
            }
            for step in group.iter().flat_map(|contact| self.contacts.steps(contact)) {
                if arrivals[step.from] < day && day < arrivals[step.to] {
                    arrivals[step.to] = day;
                    latest = day;
                }
            }
        }
        if arrivals[target] == Day::MAX { f64::INFINITY } else { arrivals[target] as f64 }
    }
}
