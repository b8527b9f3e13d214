//! Brings the times of all rows to one exact scale.

use std::cmp::Ordering;

use tempolab_core::graph::{Clock, Contact, Decimal, Time};

#[inline]
pub(super) fn compare(a: Decimal, b: Decimal) -> Ordering {
    let places = a.places.max(b.places);
    match (a.in_units(places), b.in_units(places)) {
        (Some(a), Some(b)) => a.cmp(&b),
        _ => a.real().total_cmp(&b.real()),
    }
}

/// Adds the marked values again, at the end. `values` has one for each mark, or none.
pub(super) fn repeat_marked<T: Copy>(values: &mut Vec<T>, marked: &[bool]) {
    for row in (0..values.len()).filter(|&row| marked[row]) {
        values.push(values[row]);
    }
}

/// The rows of a table of contacts, before their times have one scale.
#[derive(Default)]
pub(super) struct Unscaled {
    /// Each one's `time` holds just the digits of its time.
    contacts: Vec<Contact>,
    places: Vec<u16>,
    /// When each row ends, if rows do, in the same form.
    ends: Vec<Time>,
    end_places: Vec<u16>,
}

/// The same in ticks of one clock.
pub(super) struct Scaled {
    pub contacts: Vec<Contact>,
    pub ends: Vec<Time>,
    pub clock: Clock,
}

impl Unscaled {
    /// Adds a row, whose time is `time` whatever `contact` says.
    #[inline(always)]
    pub fn push(&mut self, contact: Contact, time: Decimal, end: Option<Decimal>) {
        self.contacts.push(Contact { time: time.digits, ..contact });
        self.places.push(time.places);
        if let Some(end) = end {
            self.ends.push(end.digits);
            self.end_places.push(end.places);
        }
    }

    /// Adds the reverse of each row that is marked.
    pub fn mirror(&mut self, marked: &[bool]) {
        let count = self.contacts.len();
        repeat_marked(&mut self.contacts, marked);
        repeat_marked(&mut self.places, marked);
        repeat_marked(&mut self.ends, marked);
        repeat_marked(&mut self.end_places, marked);
        for Contact { u, v, .. } in &mut self.contacts[count..] {
            std::mem::swap(u, v);
        }
    }

    /// Each time stamp, and where its digits stand.
    fn stamps(&mut self) -> impl Iterator<Item = (Decimal, &mut Time)> {
        let digits = self.contacts.iter_mut().map(|it| &mut it.time).chain(&mut self.ends);
        let stamps = digits.zip(self.places.iter().chain(&self.end_places));
        stamps.map(|(digits, &places)| (Decimal { digits: *digits, places }, digits))
    }

    /// Turns all times into ticks of the finest scale in use on which all of them fit.
    /// `least_places` is in use too.
    pub fn scale(mut self, calendar: bool, least_places: u16) -> Result<Scaled, String> {
        let all_places = self.places.iter().chain(&self.end_places);
        let mut places = all_places.copied().fold(least_places, u16::max);
        let mut finer = Vec::new();
        if places > 0 {
            for (stamp, _) in self.stamps() {
                while stamp.in_units(places).is_none() {
                    places -= 1;
                }
            }
            for (stamp, digits) in self.stamps() {
                *digits = stamp.in_units(places).expect("the scale was chosen to fit");
                if stamp.places > places {
                    finer.push((*digits, stamp));
                }
            }
            finer.sort_unstable_by_key(|&(tick, stamp)| (tick, stamp.places, stamp.digits));
            finer.dedup();
        }
        if let Some(tie) = self.tie(&finer, places) {
            return Err(format!(
                "the times span more than 18 digits, so {tie} cannot be told from another; round them"
            ));
        }
        let clock = Clock { places, calendar, finer };
        Ok(Scaled { contacts: self.contacts, ends: self.ends, clock })
    }

    /// A rounded time that has the tick of another. Rounding is harmless as long as there is none.
    fn tie(&mut self, finer: &[(Time, Decimal)], places: u16) -> Option<Decimal> {
        finer.first()?;
        let twins = finer.windows(2).position(|pair| pair[0].0 == pair[1].0);
        let mut exact = self.stamps().filter(|(stamp, _)| stamp.places <= places);
        let beside_exact = exact
            .find_map(|(_, tick)| finer.binary_search_by_key(tick, |&(rounded, _)| rounded).ok());
        Some(finer[twins.or(beside_exact)?].1)
    }
}
