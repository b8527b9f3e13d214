//! Replays a rider's journey against the calls and the transfers of a timetable.

use tempolab_core::{
    catalog::Instance,
    graph::{
        Time, Vertex,
        timetable::{Mode, Segment, Timetable, TripLink, Vehicle},
    },
};

use crate::{Criterion, Rules};

/// The value of a journey that has at least one segment.
pub(super) fn replay_rides(
    instance: &Instance,
    timetable: &Timetable,
    segments: &[Segment],
    [sources, targets]: [&[Vertex]; 2],
    criterion: Criterion,
    rules: &Rules,
) -> Result<i128, String> {
    let names = instance.names();
    let (first, last) = (segments[0], segments[segments.len() - 1]);
    if !sources.contains(&first.from) {
        return Err(format!("the journey starts at {}, not at the source", &names[first.from]));
    }
    if !targets.contains(&last.to) {
        return Err(format!("the journey ends at {}, not at the target", &names[last.to]));
    }
    if Some(first.departure) < rules.start_time
        || rules.end_time.is_some_and(|it| last.arrival > it)
    {
        return Err("the journey is outside the window".to_owned());
    }
    let mut rider = Rider { timetable, rules, alighted: None, calls: Vec::new(), waiting: 0 };
    for (index, segment) in segments.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &segments[before]);
        rider.take(before, segment, segments.get(index + 1)).map_err(|fault| {
            let [from, to] = [segment.from, segment.to].map(|stop| &names[stop]);
            let time = instance.clock().text(segment.departure);
            format!("part {} of the witness, {from} to {to} at {time}, {fault}", index + 1)
        })?;
    }
    let duration = i128::from(last.arrival) - i128::from(first.departure);
    Ok(match criterion {
        Criterion::Foremost => last.arrival.into(),
        Criterion::Latest => first.departure.into(),
        Criterion::Fastest => duration,
        Criterion::Shortest => segments.iter().filter(|it| it.is_boarded()).count() as i128,
        Criterion::LeastTravel => duration - rider.waiting,
        Criterion::LeastWaiting => rider.waiting,
    })
}

struct Rider<'a> {
    timetable: &'a Timetable,
    rules: &'a Rules,
    /// The last ride so far.
    alighted: Option<Segment>,
    /// The calls at which that ride can end. A trip may be at a stop twice in one second.
    calls: Vec<usize>,
    waiting: i128,
}

impl Rider<'_> {
    fn take(
        &mut self,
        before: Option<&Segment>,
        segment: &Segment,
        after: Option<&Segment>,
    ) -> Result<(), String> {
        if let Some(before) = before {
            if segment.departure < before.arrival {
                return Err("leaves before the part before it arrives".to_owned());
            }
            if segment.from != before.to && !matches!(segment.mode, Mode::StayAboard(_)) {
                return Err("does not leave where the part before it ends".to_owned());
            }
        }
        let Some(trip) = segment.mode.trip() else { return self.walk(before, segment, after) };
        let was_aboard = before.is_some_and(|before| before.mode != Mode::Walk);
        if segment.is_boarded() {
            self.board(before, segment, trip)?;
        } else if !was_aboard {
            return Err("stays aboard, but follows no ride".to_owned());
        }
        let stays_aboard = after.is_some_and(|after| matches!(after.mode, Mode::StayAboard(_)));
        self.ride(segment, trip, stays_aboard)
    }

    fn walk(
        &mut self,
        before: Option<&Segment>,
        walk: &Segment,
        after: Option<&Segment>,
    ) -> Result<(), String> {
        let vehicles = match [before, after].map(|part| part.map(|part| part.mode.trip())) {
            [Some(None), _] | [_, Some(None)] => return Err("is one of two walks in a row".into()),
            [Some(Some(left)), Some(Some(boarded))] => {
                [left, boarded].map(|trip| self.timetable.vehicle(trip))
            }
            _ if walk.from == walk.to => return Err("leads to no other stop".to_owned()),
            _ => [Vehicle::default(); 2],
        };
        let length = self.change([walk.from, walk.to], vehicles)?;
        if walk.departure.checked_add(length) != Some(walk.arrival) {
            return Err(format!("is a walk that takes {length} s"));
        }
        match (before, after) {
            (Some(ride), None) => self.waiting += gap(ride, walk),
            (None, None) => {
                let departures = self.rules.departures_on_foot(self.timetable, length);
                if !departures.is_some_and(|[first, last]| (first..=last).contains(&walk.departure))
                {
                    return Err("is outside the timetable's days".to_owned());
                }
            }
            (_, Some(_)) => {}
        }
        Ok(())
    }

    /// Counts the wait before a ride, and holds it to the rules if it is that of a change.
    fn board(&mut self, before: Option<&Segment>, ride: &Segment, trip: u32) -> Result<(), String> {
        let Some((last, left)) = self.alighted.and_then(|it| Some((it, it.mode.trip()?))) else {
            self.waiting += before.map_or(0, |walk| gap(walk, ride));
            return Ok(());
        };
        let vehicles = [left, trip].map(|trip| self.timetable.vehicle(trip));
        let length = self.change([last.to, ride.from], vehicles)?;
        let wait = gap(&last, ride) - i128::from(length);
        if wait < self.rules.min_wait.into() {
            return Err(format!("leaves too soon after a change that takes {length} s"));
        }
        if self.rules.max_wait.is_some_and(|limit| wait > limit.into()) {
            return Err(format!("leaves after a wait of {wait} s, which is too long"));
        }
        self.waiting += wait;
        Ok(())
    }

    fn change(
        &self,
        [from, to]: [Vertex; 2],
        [left, boarded]: [Vehicle; 2],
    ) -> Result<Time, String> {
        let length = self.timetable.transfers().change((from, left), (to, boarded));
        length.ok_or_else(|| "needs a change that the feed does not allow".to_owned())
    }

    fn ride(&mut self, ride: &Segment, trip: u32, stays_aboard: bool) -> Result<(), String> {
        let calls = self.timetable.calls();
        // Each way to make the ride, as its first and its last call.
        let mut ways = Vec::new();
        for (first, call) in calls.iter().enumerate() {
            if (call.trip, call.stop, call.departure) == (trip, ride.from, ride.departure) {
                let later = (first + 1..).take_while(|&last| calls[last - 1].goes_on);
                let is_end =
                    |&it: &usize| (calls[it].stop, calls[it].arrival) == (ride.to, ride.arrival);
                ways.extend(later.filter(is_end).map(|last| (first, last)));
            }
        }
        let mut keep = |fault: &str, is_kept: &dyn Fn(usize, usize) -> bool| {
            ways.retain(|&(first, last)| is_kept(first, last));
            if ways.is_empty() { Err(fault.to_owned()) } else { Ok(()) }
        };
        keep("is not in the timetable of its trip", &|_, _| true)?;
        if ride.is_boarded() {
            keep("boards where the feed forbids that", &|first, _| calls[first].may_board)?;
        } else {
            keep("stays aboard into a trip that is not linked", &|first, _| {
                let link = |&from: &usize| TripLink { from: from as u32, to: first as u32 };
                self.calls.iter().any(|it| self.timetable.links().binary_search(&link(it)).is_ok())
            })?;
        }
        keep("alights where the feed forbids that", &|_, last| {
            stays_aboard || calls[last].may_alight
        })?;
        self.calls = ways.into_iter().map(|(_, last)| last).collect();
        self.alighted = Some(*ride);
        Ok(())
    }
}

fn gap(before: &Segment, after: &Segment) -> i128 {
    i128::from(after.departure) - i128::from(before.arrival)
}
