//! Chains of legs that take no time. Each vertex passes on just what is new since it last did. In
//! order of urgency that is Dijkstra's algorithm, and otherwise Bellman and Ford's.

use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

use tempolab_core::graph::Vertex;

use super::{ContactSchedule, Leg, Measure};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forwards,
    /// From each leg's head to its tail.
    Backwards,
}

/// An entry in a vertex's list of legs.
struct Exit {
    leg: usize,
    leads_to: Vertex,
    next: Option<usize>,
}

/// Between floods, nothing is news and no vertex has an exit.
pub struct Flood<M: Measure> {
    exits: Vec<Exit>,
    first_exit: Vec<Option<usize>>,
    /// The vertices that have an exit.
    springs: Vec<Vertex>,
    /// What each vertex has still to pass on, and how urgently.
    news: Vec<M::Walks>,
    urgency: Vec<Option<M::Urgency>>,
    queue: BinaryHeap<Reverse<(M::Urgency, usize, Vertex)>>,
    tickets: usize,
}

impl<M: Measure> Flood<M> {
    pub fn new() -> Self {
        Self {
            exits: Vec::new(),
            first_exit: Vec::new(),
            springs: Vec::new(),
            news: Vec::new(),
            urgency: Vec::new(),
            queue: BinaryHeap::new(),
            tickets: 0,
        }
    }

    /// Takes in those of these contacts that take no time.
    pub fn lay_out(
        &mut self,
        schedule: &ContactSchedule,
        contacts: Range<usize>,
        direction: Direction,
    ) {
        self.first_exit.resize(schedule.vertex_count, None);
        self.news.resize(schedule.vertex_count, M::NONE);
        self.urgency.resize(schedule.vertex_count, None);
        for leg in schedule.legs_of(contacts).filter(|leg| leg.arrival() == leg.departure()) {
            let (from, to) = leg.ends();
            let [spring, leads_to] = match direction {
                Direction::Forwards => [from, to],
                Direction::Backwards => [to, from],
            };
            let next = self.first_exit[spring].replace(self.exits.len());
            self.exits.push(Exit { leg: leg.index, leads_to, next });
            if next.is_none() {
                self.springs.push(spring);
            }
        }
    }

    /// Adds to each vertex's `walks` those that chains of these legs lead to it.
    #[inline(always)]
    pub fn spread(&mut self, schedule: &ContactSchedule, measure: &mut M, walks: &mut [M::Walks]) {
        for place in 0..self.springs.len() {
            let spring = self.springs[place];
            self.tell(spring, &walks[spring]);
        }
        let mut longer = M::NONE;
        while let Some(Reverse((.., vertex))) = self.queue.pop() {
            if self.urgency[vertex].take().is_none() {
                continue;
            }
            let news = std::mem::replace(&mut self.news[vertex], M::NONE);
            let mut exit = self.first_exit[vertex];
            while let Some(place) = exit {
                let Exit { leg, leads_to, next } = self.exits[place];
                measure.travel(schedule.leg(leg), &news, &mut longer);
                if M::keep_news(&mut longer, &walks[leads_to]) {
                    M::merge(&longer, &mut walks[leads_to]);
                    self.tell(leads_to, &longer);
                }
                exit = next;
            }
        }
        for spring in self.springs.drain(..) {
            self.first_exit[spring] = None;
        }
        self.exits.clear();
    }

    #[inline(always)]
    fn tell(&mut self, vertex: Vertex, news: &M::Walks) {
        if self.first_exit[vertex].is_none() {
            return;
        }
        M::merge(news, &mut self.news[vertex]);
        let urgency = M::urgency(&self.news[vertex]);
        if self.urgency[vertex].replace(urgency) != Some(urgency) {
            self.queue.push(Reverse((urgency, self.tickets, vertex)));
            self.tickets += 1;
        }
    }
}
