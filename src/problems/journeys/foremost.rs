//! Earliest arrivals alone: the sweep with the cheapest measure, until every vertex is reached.

use tempolab_core::graph::{Contact, Contacts, Step, Time, Vertex};

use crate::{
    Rules,
    sweep::{Block, ContactSchedule, Leg, Measure, Schedule, Slots},
};

/// The foremost journeys from one source.
pub(crate) struct Arrivals<'a> {
    network: &'a Contacts,
    source: Vertex,
    strict: bool,
    /// The step by which each vertex but the source is first reached.
    entries: Vec<Option<Entry>>,
}

#[derive(Clone, Copy)]
struct Entry {
    departure: Time,
    arrival: Time,
}

/// The earliest arrival at every vertex, with no limit on waiting and no window.
///
/// It sweeps the contacts piece by piece, so that it can stop early. With no limit on waiting, all
/// that one piece hands to the next is who has been reached.
pub(crate) fn foremost(network: &Contacts, source: Vertex, strict: bool) -> Arrivals<'_> {
    let graph = network.graph();
    let contacts = network.contacts();
    let entries = vec![None; graph.vertex_count()];
    let mut arrivals = Arrivals { network, source, strict, entries };
    // A piece pays for a pass over the vertices.
    let usual_length = (graph.vertex_count() / 2).max(SHORTEST_PIECE);
    let mut length = usual_length;
    let mut start = 0;
    while let Some(first) = contacts.get(start) {
        let is_waiting: Vec<bool> =
            graph.vertices().map(|vertex| arrivals.is_waiting(vertex, first.time)).collect();
        if !is_waiting.contains(&false) {
            break;
        }
        let (piece, end) = arrivals.piece(start, length, &is_waiting);
        arrivals.sweep(&piece, &is_waiting);

        let Some(next) = contacts.get(end) else { break };
        if arrivals.entries.iter().flatten().any(|entry| entry.arrival > next.time) {
            // A step that is still under way belongs in one piece with those that may follow it.
            length *= 4;
        } else {
            (start, length) = (end, usual_length);
        }
    }
    arrivals
}

/// The earliest arrival at every vertex other than `sources`, in one whole sweep.
pub(crate) fn first_arrivals(schedule: &impl Schedule, sources: &[Vertex]) -> Vec<Option<Time>> {
    let mut entries = vec![None; schedule.vertex_count()];
    Slots::new(schedule, FirstEntries(&mut entries)).sweep_from(sources, true);
    for &source in sources {
        entries[source] = None;
    }
    entries.into_iter().map(|entry| Some(entry?.arrival)).collect()
}

/// Tests have tiny pieces, so that a small network has several.
const SHORTEST_PIECE: usize = if cfg!(test) { 1 } else { 16 };

impl Arrivals<'_> {
    /// When `vertex` is first reached. `None` if it never is, or is the source.
    pub fn time(&self, vertex: Vertex) -> Option<Time> {
        self.entries[vertex].map(|entry| entry.arrival)
    }

    /// The number of vertices reached, counting the source.
    pub fn reached(&self) -> usize {
        1 + self.entries.iter().flatten().count()
    }

    /// Whether a journey can leave `vertex` at `now`, with no other step at that time before it.
    fn is_waiting(&self, vertex: Vertex, now: Time) -> bool {
        let has_come = |entry: Entry| entry.departure < now && entry.arrival <= now;
        vertex == self.source || self.entries[vertex].is_some_and(has_come)
    }

    /// The numbers of about `length` contacts from `start` on that may lead to someone who is not yet
    /// there. It leaves out those that no journey can get to. The second value is where the next
    /// piece starts.
    fn piece(&self, start: usize, length: usize, is_waiting: &[bool]) -> (Vec<usize>, usize) {
        let contacts = self.network.contacts();
        let is_directed = self.network.graph().is_directed();
        let leads_on =
            |&Contact { u, v, .. }: &Contact| !(is_waiting[v] & (is_directed | is_waiting[u]));
        let can_be_taken = |&Contact { u, v, .. }: &Contact, is_there: &[bool]| {
            is_there[u] | (!is_directed & is_there[v])
        };
        let mut may_be_there = is_waiting.to_vec();
        let mut numbers = Vec::new();
        let mut next = start;
        while numbers.len() < length {
            let mut rest = contacts[next..].iter();
            let Some(first) = rest.find(|next| leads_on(next) & can_be_taken(next, &may_be_there))
            else {
                return (numbers, contacts.len());
            };
            let found = contacts.len() - rest.len() - 1;
            let is_now = |other: &&Contact| other.time == first.time;
            next = found + 1 + rest.take_while(is_now).count();
            let stamp = found - contacts[..found].iter().rev().take_while(is_now).count()..next;

            let others = numbers.len();
            for number in stamp.clone().filter(|&number| leads_on(&contacts[number])) {
                let contact = &contacts[number];
                if can_be_taken(contact, &may_be_there) {
                    numbers.push(number);
                    (may_be_there[contact.u], may_be_there[contact.v]) = (true, true);
                }
            }
            // A chain may take a contact that was passed over, and then any other.
            let open = stamp.filter(|&number| leads_on(&contacts[number]));
            let takeable = open.clone().filter(|&it| can_be_taken(&contacts[it], &may_be_there));
            if !self.strict && takeable.count() > numbers.len() - others {
                numbers.truncate(others);
                for number in open {
                    let Contact { u, v, .. } = contacts[number];
                    numbers.push(number);
                    (may_be_there[u], may_be_there[v]) = (true, true);
                }
            }
        }
        (numbers, next)
    }

    /// Sweeps the contacts with these numbers.
    fn sweep(&mut self, numbers: &[usize], is_waiting: &[bool]) {
        let network = self.network;
        let contacts: Vec<_> = numbers.iter().map(|&number| network.contacts()[number]).collect();
        let travel: Vec<_> =
            numbers.iter().filter_map(|&number| Some(network.travel_times()?[number])).collect();
        let rules = Rules { strict: self.strict, ..Rules::of(network) };
        let schedule = ContactSchedule::of_contacts(network.graph(), &contacts, &travel, &rules);
        let source = self.source;
        let mut slots = Slots::new(&schedule, FirstEntries(&mut self.entries));
        slots.clear(0);
        slots.arrived().copy_from_slice(is_waiting);
        schedule.hand_out(Block { sources: &[], since: Time::MIN }, &mut slots);
        self.entries[source] = None;
    }

    /// A journey to `target` that is foremost to every vertex on its way, if there is any.
    pub fn journey(&self, target: Vertex) -> Option<Vec<Step>> {
        let mut steps = Vec::new();
        let mut here = target;
        while here != self.source {
            let mut entering = self.entering_at(self.entries[here]?.departure);
            while let Some(step) = entering.remove(&here) {
                steps.push(step);
                here = step.from;
            }
        }
        steps.reverse();
        Some(steps)
    }

    /// For each vertex whose entry leaves at `now`, the step that makes it. Where several do, a
    /// search in depth that starts from the last contact decides.
    fn entering_at(&self, now: Time) -> hashbrown::HashMap<Vertex, Step> {
        let network = self.network;
        let is_entry = |step: &Step| {
            self.entries[step.to].is_some_and(|entry| {
                entry.departure == now && network.arrivals(*step).any(|time| time == entry.arrival)
            })
        };
        let steps = network.at(now).iter().flat_map(|contact| network.steps(contact));
        let (mut open, mut onward): (Vec<Step>, Vec<Step>) =
            steps.filter(is_entry).partition(|step| self.is_waiting(step.from, now));
        onward.retain(|step| !self.strict && self.time(step.from) == Some(now));
        onward.sort_by_key(|step| step.from);
        let mut entering = hashbrown::HashMap::new();
        while let Some(step) = open.pop() {
            if entering.try_insert(step.to, step).is_ok() {
                let first = onward.partition_point(|next| next.from < step.to);
                open.extend(onward[first..].iter().take_while(|next| next.from == step.to));
            }
        }
        entering
    }
}

/// Sums up walks by whether there is any, and notes the first to arrive at each vertex.
struct FirstEntries<'a>(&'a mut [Option<Entry>]);

impl Measure for FirstEntries<'_> {
    type Walks = bool;
    type Urgency = ();
    const NONE: bool = false;

    fn travel(&mut self, _: impl Leg, from: &bool, into: &mut bool) {
        *into = *from;
    }

    fn merge(from: &bool, into: &mut bool) {
        *into |= *from;
    }

    fn keep_news(walks: &mut bool, known: &bool) -> bool {
        *walks && !*known
    }

    fn urgency(_: &bool) {}

    fn is_full(known: &bool) -> bool {
        *known
    }

    fn arrive(&mut self, leg: impl Leg, vertex: Vertex, walks: &bool) {
        if *walks && self.0[vertex].is_none_or(|entry| leg.arrival() < entry.arrival) {
            self.0[vertex] = Some(Entry { departure: leg.departure(), arrival: leg.arrival() });
        }
    }
}
