//! The checker. It follows journeys backwards in time, which the solver does not.

use tempolab_core::{
    Value,
    catalog::{Answer, Checked, Task, Witness},
    graph::{Contact, Contacts, Step},
};

use super::question::{FOUND, Question, SIZE};

const MOST_VERTICES: usize = 64;
const MOST_SETS: usize = 200_000;

pub(super) fn check(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let Question { strict, max_size } = task.params();
    let network = task.contacts()?;
    // The size that the answer says a spanner has at most, and the size that it says none has.
    let (enough, too_few) = match (max_size, answer.get(FOUND), answer.get(SIZE)) {
        (Some(most), Some(found), None) => match found.number() {
            Some(1.0) => (Some(most), None),
            Some(0.0) => (None, Some(most)),
            _ => return Err(format!("`found` is true or false, not {found}")),
        },
        (Some(_), ..) => return Err("with `max_size`, the answer has `found` alone".to_owned()),
        (None, None, Some(size)) => {
            let size = whole(size).ok_or_else(|| format!("`size` cannot be {size}"))?;
            (Some(size), size.checked_sub(1))
        }
        (None, ..) => return Err("without `max_size`, the answer has `size` alone".to_owned()),
    };
    match network.graph().vertex_count() {
        ..=8 => Checker::<8>::new(network, strict).check(task, answer, enough, too_few),
        9..=MOST_VERTICES => {
            Checker::<MOST_VERTICES>::new(network, strict).check(task, answer, enough, too_few)
        }
        _ => Ok(Checked::No),
    }
}

fn whole(value: &Value) -> Option<usize> {
    let number = value.number().filter(|number| *number >= 0.0 && number.fract() == 0.0)?;
    Some(number as usize)
}

/// For graphs of up to `N` vertices.
struct Checker<'a, const N: usize> {
    network: &'a Contacts,
    strict: bool,
    /// For each vertex, a bit for each vertex that it reaches in the whole graph.
    reach: [u64; N],
}

impl<'a, const N: usize> Checker<'a, N> {
    fn new(network: &'a Contacts, strict: bool) -> Self {
        let checker = Self { network, strict, reach: [0; N] };
        Self { reach: checker.reach_by(network.contacts()), ..checker }
    }

    fn check(
        &self,
        task: &Task,
        answer: &Answer,
        enough: Option<usize>,
        too_few: Option<usize>,
    ) -> Result<Checked, String> {
        let is_shown = match (enough, answer.witness()) {
            (Some(size), Some(Witness::Journey(steps))) => {
                let distinct = self.check_witness(task, steps)?;
                if distinct > size || too_few.is_some_and(|too_few| distinct <= too_few) {
                    return Err(format!("the witness has {distinct} contacts, not {size}"));
                }
                true
            }
            (Some(size), _) => match self.has_spanner(size) {
                Some(false) => return Err(format!("there is no spanner of {size} contacts")),
                known => known.is_some(),
            },
            (None, Some(_)) => return Err("the answer has a witness, but `found` is false".into()),
            (None, None) => true,
        };
        let is_least = match too_few.map(|size| (size, self.has_spanner(size))) {
            Some((size, Some(true))) => {
                return Err(format!("there is a spanner of {size} contacts"));
            }
            Some((_, known)) => known.is_some(),
            None => true,
        };
        Ok(match (is_shown, is_least) {
            (true, true) => Checked::Optimal,
            (true, false) if answer.witness().is_some() => Checked::Feasible,
            _ => Checked::No,
        })
    }

    /// The number of its contacts, if it is a spanner.
    fn check_witness(&self, task: &Task, steps: &[Step]) -> Result<usize, String> {
        let names = task.instance().names();

        let all = self.network.contacts();
        let directed = self.network.graph().is_directed();
        let mut chosen = Vec::with_capacity(steps.len());
        for &Step { from, to, time } in steps {
            let at_time = all[all.partition_point(|contact| contact.time < time)..].iter();
            let found = at_time.take_while(|contact| contact.time == time).find(|contact| {
                (contact.u, contact.v) == (from, to)
                    || (!directed && (contact.v, contact.u) == (from, to))
            });
            let Some(&contact) = found else {
                let time = self.network.clock().text(time);
                return Err(format!(
                    "the witness has {} to {} at {time}, which is no contact of the instance",
                    &names[from], &names[to]
                ));
            };
            chosen.push(contact);
        }
        chosen.sort_unstable();
        chosen.dedup();
        let reach = self.reach_by(&chosen);
        let Some(from) = (0..N).find(|&vertex| reach[vertex] != self.reach[vertex]) else {
            return Ok(chosen.len());
        };
        let to = (reach[from] ^ self.reach[from]).trailing_zeros() as usize;
        let [from, to] = [from, to].map(|vertex| names.iter().nth(vertex).unwrap_or_default());
        Err(format!("{from} reaches {to} in the instance, but not in the witness"))
    }

    /// Who reaches whom by these contacts, which are in order of time.
    fn reach_by(&self, contacts: &[Contact]) -> [u64; N] {
        let directed = self.network.graph().is_directed();
        let mut reach = std::array::from_fn(|vertex| 1 << vertex);
        for snapshot in contacts.chunk_by(|a, b| a.time == b.time).rev() {
            let mut ends = 0_u64;
            let is_matching = snapshot.iter().all(|Contact { u, v, .. }| {
                let own = 1 << u.index() | 1 << v.index();
                ends ^= own;
                ends & own == own
            });
            if is_matching {
                for Contact { u, v, .. } in snapshot {
                    reach[u.index()] |= reach[v.index()];
                    if !directed {
                        reach[v.index()] = reach[u.index()];
                    }
                }
                continue;
            }
            loop {
                let later: [u64; N] = reach;
                for Contact { u, v, .. } in snapshot {
                    reach[u.index()] |= later[v.index()];
                    if !directed {
                        reach[v.index()] |= later[u.index()];
                    }
                }
                if self.strict || reach == later {
                    break;
                }
            }
        }
        reach
    }

    /// Whether there is a spanner of at most `size` contacts, unless that takes too long to tell.
    fn has_spanner(&self, size: usize) -> Option<bool> {
        if self.gossip_bound().is_some_and(|bound| size < bound) {
            return Some(false);
        }
        let mut contacts = self.network.contacts().to_vec();
        let surplus = contacts.len().saturating_sub(size);
        if surplus > 1000 {
            return None;
        }
        self.can_drop(surplus, &mut contacts, 0, &mut { MOST_SETS })
    }

    /// If all of n ≥ 4 vertices reach one another by strict journeys, that takes 2n − 4 contacts
    /// (Baker and Shostak, "Gossips and telephones"). An arc or a tie only makes it harder.
    fn gossip_bound(&self) -> Option<usize> {
        let count = self.network.graph().vertex_count();
        let is_connected = self.reach[..count].iter().all(|set| set.count_ones() as usize == count);
        if self.strict && count >= 4 && is_connected { Some(2 * count - 4) } else { None }
    }

    /// Whether a spanner can do without `surplus` of its contacts from `start` on.
    fn can_drop(
        &self,
        surplus: usize,
        spanner: &mut Vec<Contact>,
        start: usize,
        budget: &mut usize,
    ) -> Option<bool> {
        if surplus == 0 {
            return Some(true);
        }
        for place in start..=spanner.len() - surplus {
            *budget = budget.checked_sub(1)?;
            let dropped = spanner.remove(place);
            if self.reach_by(spanner) == self.reach
                && self.can_drop(surplus - 1, spanner, place, budget)?
            {
                return Some(true);
            }
            spanner.insert(place, dropped);
        }
        Some(false)
    }
}
