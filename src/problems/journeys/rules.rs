//! Which sequences of steps are journeys.

use tempolab_core::graph::{Contacts, Time, timetable::Timetable};

/// What a journey must keep to, in ticks of the network's clock.
///
/// The wait between two steps is the second's departure less the first's arrival. Waiting at the
/// source is free. Under a waiting limit a journey is a walk: it may come to a vertex again.
///
/// ```
/// use tempolab::{graph::Contacts, problems::journeys::Rules};
///
/// let network = Contacts::with_travel_times(2, [(0, 1, 5, 2)], true);
/// let mut rules = Rules::of(&network);
/// rules.max_wait = Some(600);
/// assert!(!rules.strict);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rules {
    /// Whether each step must leave later than the one before it left.
    pub strict: bool,
    /// The shortest wait. Less than 0 counts as 0.
    pub min_wait: Time,
    /// The longest wait. Less than 0 counts as 0.
    pub max_wait: Option<Time>,
    /// No step leaves before this.
    pub start_time: Option<Time>,
    /// No step arrives after this.
    pub end_time: Option<Time>,
}

impl Rules {
    /// No limit and no window. Journeys are strict, unless the network has travel times.
    pub fn of(network: &Contacts) -> Self {
        Self {
            strict: network.travel_times().is_none(),
            min_wait: 0,
            max_wait: None,
            start_time: None,
            end_time: None,
        }
    }

    /// The last time at which someone can board who comes to a gate at `arrival`.
    pub(crate) fn waits_until(&self, arrival: Time) -> Time {
        self.max_wait.map_or(Time::MAX, |limit| arrival.saturating_add(limit))
    }

    /// The first and the last departure of a journey that is just a walk of this `length`, if the
    /// window has room for one. Where the window is open, the timetable's days stand in for it.
    pub(crate) fn departures_on_foot(
        &self,
        timetable: &Timetable,
        length: Time,
    ) -> Option<[Time; 2]> {
        let first = self.start_time.unwrap_or(timetable.begins());
        let last = match self.end_time {
            Some(end) => end.checked_sub(length)?,
            None => first.max(timetable.ends()).min(Time::MAX - length),
        };
        (first <= last).then_some([first, last])
    }
}
