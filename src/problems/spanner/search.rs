//! Branch and bound over the contacts, from the last to the first.
//!
//! A contact is dropped if all earlier ones and the later ones that are kept still make a spanner.
//! So the first descent is the greedy one, which gives a spanner that can spare no contact.

use std::fmt;

use tempolab_core::{
    catalog::Refusal,
    graph::{Contact, Contacts, Step},
};

const MOST_VERTICES: usize = 16;

/// For each vertex, a bit for each vertex that has reached it.
type Heard = [u16; MOST_VERTICES];

/// A bit for each contact.
type Chosen = u128;

/// The graph has over 16 vertices, or over 128 contacts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TooLarge;

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the search takes at most {MOST_VERTICES} vertices and {} contacts", Chosen::BITS)
    }
}

impl std::error::Error for TooLarge {}

impl From<TooLarge> for Refusal {
    fn from(limit: TooLarge) -> Self {
        Self::Unsupported(limit.to_string())
    }
}

/// The fewest contacts that keep all reachability, in order of time. Travel times are ignored.
///
/// The problem is NP-hard, and this takes O(2ᵐ m) steps for m contacts at worst.
///
/// ```
/// use tempolab::{graph::Contacts, problems::spanner::least_spanner};
///
/// // The second meeting of 0 and 1 tells neither of them anything new.
/// let network = Contacts::new(3, [(0, 1, 1), (0, 1, 2), (1, 2, 3)], false);
/// assert_eq!(least_spanner(&network, true).map(|contacts| contacts.len()), Ok(2));
/// ```
///
/// # Errors
/// If the graph is too large.
pub fn least_spanner(network: &Contacts, strict: bool) -> Result<Vec<Step>, TooLarge> {
    let least = search(network, strict, network.contacts().len(), 0)?;
    Ok(least.expect("the whole graph is a spanner"))
}

/// A spanner of at most `most` contacts, if there is one. It need not be a least one.
///
/// # Errors
/// If the graph is too large.
pub fn spanner_within(
    network: &Contacts,
    strict: bool,
    most: usize,
) -> Result<Option<Vec<Step>>, TooLarge> {
    search(network, strict, most, most)
}

/// A least spanner of those with at most `most` contacts, or the first that has `enough` or fewer.
fn search(
    network: &Contacts,
    strict: bool,
    most: usize,
    enough: usize,
) -> Result<Option<Vec<Step>>, TooLarge> {
    let contacts = network.contacts();
    if network.graph().vertex_count() > MOST_VERTICES || contacts.len() > Chosen::BITS as usize {
        return Err(TooLarge);
    }
    let mut search = Search::new(network, strict, most, enough);
    search.decide(contacts.len(), 0, 0);
    let step = |number: usize| {
        let Contact { time, u, v, .. } = contacts[number];
        Step { from: u, to: v, time }
    };
    Ok(search.best.map(|chosen| {
        let mut steps = Vec::with_capacity(chosen.count_ones() as usize);
        steps.extend(numbers(chosen).map(step));
        steps
    }))
}

fn numbers(mut chosen: Chosen) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let first = chosen.trailing_zeros();
        chosen = chosen.checked_sub(1)? & chosen;
        Some(first as usize)
    })
}

/// The first `count` contacts.
fn first(count: usize) -> Chosen {
    Chosen::MAX.checked_shr(Chosen::BITS - count as u32).unwrap_or(0)
}

struct Search<'a> {
    contacts: &'a [Contact],
    directed: bool,
    strict: bool,
    /// Whether two contacts meet at one vertex at one time. If not, they can be taken one by one.
    has_ties: bool,
    /// For each contact, what all contacts of earlier times bring about. Without ties, all before it.
    before: Vec<Heard>,
    goal: Heard,
    /// Only a spanner with fewer contacts than this is of use.
    bound: usize,
    enough: usize,
    best: Option<Chosen>,
}

impl<'a> Search<'a> {
    fn new(network: &'a Contacts, strict: bool, most: usize, enough: usize) -> Self {
        let contacts = network.contacts();
        let mut search = Self {
            contacts,
            directed: network.graph().is_directed(),
            strict,
            has_ties: has_ties(contacts),
            before: Vec::with_capacity(contacts.len()),
            goal: [0; MOST_VERTICES],
            bound: most.saturating_add(1),
            enough,
            best: None,
        };
        let mut heard = std::array::from_fn(|vertex| 1 << vertex);
        if search.has_ties {
            for snapshot in network.snapshots() {
                let start = search.before.len();
                search.before.resize(start + snapshot.len(), heard);
                heard = search.spread(heard, first(snapshot.len()) << start);
            }
        } else {
            for contact in contacts {
                search.before.push(heard);
                search.pass(contact, &mut heard);
            }
        }
        Self { goal: heard, ..search }
    }

    /// Decides on the first `open` contacts, when `size` of the later ones are `kept`. Together
    /// those are a spanner. It says whether the search is over.
    fn decide(&mut self, open: usize, kept: Chosen, size: usize) -> bool {
        if size + open <= self.enough || open == 0 {
            self.best = Some(kept | first(open));
            self.bound = size + open;
            return size + open <= self.enough;
        }
        let last = open - 1;
        if self.can_spare(last, kept) && self.decide(last, kept, size) {
            return true;
        }
        size + 1 < self.bound && self.decide(last, kept | 1 << last, size + 1)
    }

    /// Whether the contacts before `number` and those that are `kept` make a spanner.
    fn can_spare(&self, number: usize, mut kept: Chosen) -> bool {
        if self.has_ties {
            let time = self.contacts[number].time;
            kept |= first(number) - first(self.contacts.partition_point(|other| other.time < time));
        }
        self.spread(self.before[number], kept) == self.goal
    }

    fn spread(&self, mut heard: Heard, mut chosen: Chosen) -> Heard {
        if !self.has_ties {
            numbers(chosen).for_each(|number| self.pass(&self.contacts[number], &mut heard));
            return heard;
        }
        while let Some(next) = numbers(chosen).next() {
            let time = self.contacts[next].time;
            let at_once = chosen & first(self.contacts.partition_point(|other| other.time <= time));
            let earlier = heard;
            for Contact { u, v, .. } in numbers(at_once).map(|number| self.contacts[number]) {
                heard[v.index()] |= earlier[u.index()];
                if !self.directed {
                    heard[u.index()] |= earlier[v.index()];
                }
            }
            if self.strict || heard == earlier {
                chosen ^= at_once;
            }
        }
        heard
    }

    fn pass(&self, contact: &Contact, heard: &mut Heard) {
        let both = heard[contact.u.index()] | heard[contact.v.index()];
        heard[contact.v.index()] = both;
        if !self.directed {
            heard[contact.u.index()] = both;
        }
    }
}

fn has_ties(contacts: &[Contact]) -> bool {
    let mut busy = 0_u16;
    let mut now = None;
    let mut tied = 0;
    for contact in contacts {
        let ends = 1 << contact.u.index() | 1 << contact.v.index();
        busy = if now.replace(contact.time) == Some(contact.time) { busy } else { 0 };
        tied |= busy & ends;
        busy |= ends;
    }
    tied != 0
}
