//! The contacts that are under way: in which order they land, and where their walks are meanwhile.

use tempolab_core::graph::{Contact, Time};

/// The contacts land in order of arrival, and then of departure. That is also the order in which
/// their walks may go on, and in which they have waited too long.
///
/// Each has a *berth* that no other has while it is under way. If no contact overtakes another, the
/// berths form a ring, and no table is needed.
pub struct Flights<'a> {
    pub contacts: &'a [Contact],
    /// Empty if there are no travel times.
    travel: &'a [Time],
    min_wait: u64,
    /// How many contacts arrive in time.
    pub landing_count: usize,
    /// The contacts in their order of landing, and each one's berth, unless there is a ring.
    landings: Vec<u32>,
    berths: Vec<u32>,
    /// A power of two, if there is a ring.
    pub berth_count: usize,
    /// Whether each contact lands before the next time stamp, as in most contact networks.
    pub is_stepwise: bool,
}

impl<'a> Flights<'a> {
    pub fn new(contacts: &'a [Contact], travel: &'a [Time], min_wait: u64, end_time: Time) -> Self {
        let mut flights = Self {
            contacts,
            travel,
            min_wait,
            landing_count: contacts.len(),
            landings: Vec::new(),
            berths: Vec::new(),
            berth_count: 1,
            is_stepwise: false,
        };
        if travel.is_sorted() {
            flights.widen_ring();
        } else {
            let mut landings: Vec<u32> = (0..contacts.len() as u32).collect();
            landings.sort_by_key(|&contact| flights.arrival(contact as usize));
            flights.landings = landings;
            flights.assign_berths();
        }
        flights.landing_count = flights.count_landings(|arrival| arrival <= end_time);
        flights
    }

    /// Makes room for all that are under way at once. That number is greatest at the end of a time stamp.
    fn widen_ring(&mut self) {
        let mut departed = 0;
        let mut landed = 0;
        self.is_stepwise = true;
        for stamp in self.contacts.chunk_by(|a, b| a.time == b.time) {
            let now = stamp[0].time;
            if departed == 0 || self.has_landed(departed - 1, now) {
                landed = departed;
            } else {
                self.is_stepwise = false;
                while self.has_landed(landed, now) {
                    landed += 1;
                }
            }
            departed += stamp.len();
            self.berth_count = self.berth_count.max(departed - landed);
        }
        self.berth_count = self.berth_count.next_power_of_two();
    }

    fn assign_berths(&mut self) {
        let mut berths = Vec::with_capacity(self.contacts.len());
        let mut free = vec![0];
        let mut landed = 0;
        for &Contact { time, .. } in self.contacts {
            while let Some(earlier) = self.landing_by(landed, time) {
                free.push(berths[earlier]);
                landed += 1;
            }
            berths.push(free.pop().unwrap_or_else(|| {
                self.berth_count += 1;
                self.berth_count as u32 - 1
            }));
        }
        self.berths = berths;
    }

    /// How many landings there are up to the first whose arrival is not `early`.
    pub fn count_landings(&self, early: impl Fn(Time) -> bool) -> usize {
        let mut places = 0..self.landing_count;
        while !places.is_empty() {
            let middle = places.start.midpoint(places.end);
            if early(self.arrival(self.landing(middle))) {
                places.start = middle + 1;
            } else {
                places.end = middle;
            }
        }
        places.start
    }

    /// The contact at this place among the landings.
    #[inline(always)]
    pub fn landing(&self, place: usize) -> usize {
        self.landings.get(place).map_or(place, |&contact| contact as usize)
    }

    /// The same, if there is one and it has landed by `now`.
    #[inline(always)]
    pub fn landing_by(&self, place: usize, now: Time) -> Option<usize> {
        let contact = self.landing(place);
        (place < self.landing_count && self.has_landed(contact, now)).then_some(contact)
    }

    /// Whether its walks may go on at `now`. A contact that takes no time lands at the time stamp
    /// after its own: until then, a flood stands in for it.
    #[inline(always)]
    fn has_landed(&self, contact: usize, now: Time) -> bool {
        let arrival = self.arrival(contact);
        self.contacts[contact].time < now
            && arrival <= now
            && now.abs_diff(arrival) >= self.min_wait
    }

    #[inline(always)]
    pub fn berth(&self, contact: usize) -> u32 {
        self.berths.get(contact).copied().unwrap_or((contact & (self.berth_count - 1)) as u32)
    }

    #[inline(always)]
    pub fn arrival(&self, contact: usize) -> Time {
        self.contacts[contact].time + self.travel.get(contact).unwrap_or(&0)
    }

    /// Whether some contact takes no time.
    pub fn has_instant(&self) -> bool {
        !self.contacts.is_empty() && (self.travel.is_empty() || self.travel.contains(&0))
    }
}
