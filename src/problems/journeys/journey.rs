//! Optimal journeys from one source.

use tempolab_core::graph::{Contacts, Step, Vertex};

use super::{
    Criterion, Rules,
    sweep::{ContactSchedule, Leg, Measure, Schedule, Slots},
};

/// The optimal journeys from one source to every vertex.
#[derive(Debug, Clone)]
pub struct Journeys {
    source: Vertex,
    criterion: Criterion,
    /// Each vertex's best walk, with its whole cost.
    best: Vec<Label>,
    /// The legs that these walks are made of, each with the one before it.
    legs: hashbrown::HashMap<u32, (Step, u32)>,
}

impl Journeys {
    /// The best value of a journey to `vertex`: a time, a length of time or a number of steps. `None`
    /// if there is no journey, or `vertex` is the source. The length between two times may not fit
    /// a [`Time`](tempolab_core::graph::Time).
    pub fn optimum(&self, vertex: Vertex) -> Option<i128> {
        self.best[vertex].value(self.criterion)
    }

    /// The number of vertices reached, counting the source.
    pub fn reached(&self) -> usize {
        1 + self.best.iter().filter(|&&label| label != Label::NONE).count()
    }

    /// An optimal journey to `vertex`, if there is any.
    pub fn journey(&self, vertex: Vertex) -> Option<Vec<Step>> {
        let last = self.legs.get(&self.best[vertex].last);
        let backwards = std::iter::successors(last, |(_, before)| self.legs.get(before));
        let mut steps: Vec<Step> = backwards.map(|&(step, _)| step).collect();
        steps.reverse();
        (vertex == self.source || !steps.is_empty()).then_some(steps)
    }
}

/// The best journeys from `source` to every vertex. Among them it takes one with the fewest steps.
///
/// After sorting M contacts by arrival it takes O(M) time, for every criterion and with any waiting
/// limits. Only steps that follow one another at the same time cost a logarithm more.
///
/// ```
/// use tempolab::graph::{Contacts, Vertex};
/// use tempolab::problems::journeys::{Criterion, Rules, journeys};
///
/// // A slow bus at 1, and two quick ones with a change from 6.
/// let network = Contacts::with_travel_times(3, [(0, 2, 1, 7), (0, 1, 6, 1), (1, 2, 9, 1)], true);
/// let mut rules = Rules::of(&network);
/// let best = |criterion, rules: &Rules| {
///     journeys(&network, Vertex::new(0), criterion, rules).optimum(Vertex::new(2))
/// };
/// assert_eq!(best(Criterion::Foremost, &rules), Some(8));
/// assert_eq!(best(Criterion::Fastest, &rules), Some(4));
/// rules.max_wait = Some(1);
/// assert_eq!(best(Criterion::Fastest, &rules), Some(7));
/// ```
pub fn journeys(
    network: &Contacts,
    source: Vertex,
    criterion: Criterion,
    rules: &Rules,
) -> Journeys {
    let schedule = ContactSchedule::new(network, rules);
    let Costs { mut best, before, .. } =
        Costs::find(&schedule, schedule.leg_count(), &[source], criterion);
    best[source] = Label::NONE;
    let mut legs = hashbrown::HashMap::new();
    for mut last in best.iter().map(|label| label.last) {
        while last != NO_LEG && !legs.contains_key(&last) {
            let leg = schedule.leg(last as usize);
            let (from, to) = leg.ends();
            legs.insert(last, (Step { from, to, time: leg.departure() }, before[leg.index]));
            last = before[leg.index];
        }
    }
    Journeys { source, criterion, best, legs }
}

const NO_LEG: u32 = u32::MAX;

/// The best of some walks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Label {
    /// Its cost without its time of arrival. So the better of two walks that can take a leg is the
    /// better after it too.
    cost: i128,
    hops: u32,
    last: u32,
}

impl Label {
    const NONE: Self = Self { cost: i128::MAX, hops: 0, last: NO_LEG };
    /// Starting afresh is at least as good as having come back to the source.
    const ORIGIN: Self = Self { cost: i128::MIN, hops: 0, last: NO_LEG };

    fn value(self, criterion: Criterion) -> Option<i128> {
        let sign = if criterion == Criterion::Latest { -1 } else { 1 };
        (self != Self::NONE).then_some(sign * self.cost)
    }
}

pub(crate) struct Costs {
    criterion: Criterion,
    best: Vec<Label>,
    /// The leg before each one, in the best walk that ends with it.
    before: Vec<u32>,
}

impl Costs {
    /// The best walks from any of `sources`, on a schedule of `leg_count` legs.
    pub fn find(
        schedule: &impl Schedule,
        leg_count: usize,
        sources: &[Vertex],
        criterion: Criterion,
    ) -> Self {
        let best = vec![Label::NONE; schedule.vertex_count()];
        // Zeros take no memory until they are written.
        let costs = Self { criterion, best, before: vec![0; leg_count] };
        Slots::new(schedule, costs).sweep_from(sources, Label::ORIGIN)
    }

    /// The one of `targets` that has the best walk, with that walk's value and the numbers of its legs.
    pub fn best_of(&self, targets: &[Vertex]) -> Option<(Vertex, i128, Vec<usize>)> {
        let &target = targets.iter().min_by_key(|&&target| Self::urgency(&self.best[target]))?;
        let mut legs = Vec::new();
        let mut last = self.best[target].last;
        while last != NO_LEG {
            legs.push(last as usize);
            last = self.before[last as usize];
        }
        legs.reverse();
        Some((target, self.best[target].value(self.criterion)?, legs))
    }
}

impl Measure for Costs {
    type Walks = Label;
    type Urgency = (i128, u32);
    const NONE: Label = Label::NONE;

    fn travel(&mut self, leg: impl Leg, from: &Label, into: &mut Label) {
        use Criterion::*;
        if *from == Label::NONE {
            *into = Label::NONE;
            return;
        }
        let so_far = match self.criterion {
            _ if from.cost != Label::ORIGIN.cost => from.cost,
            Latest | Fastest | LeastWaiting => -i128::from(leg.departure()),
            Foremost | Shortest | LeastTravel => 0,
        };
        let travel = i128::from(leg.travel());
        let more = match self.criterion {
            Foremost | Latest | Fastest => 0,
            Shortest => leg.is_step().into(),
            LeastTravel => travel,
            // Waiting is the whole duration less the travel.
            LeastWaiting => -travel,
        };
        let mut last = from.last;
        if let Some(index) = leg.index() {
            self.before[index] = std::mem::replace(&mut last, index as u32);
        }
        *into = Label { cost: so_far + more, hops: from.hops + u32::from(leg.is_step()), last };
    }

    fn merge(from: &Label, into: &mut Label) {
        if Self::urgency(from) < Self::urgency(into) {
            *into = *from;
        }
    }

    fn keep_news(walks: &mut Label, known: &Label) -> bool {
        Self::urgency(walks) < Self::urgency(known)
    }

    fn urgency(walks: &Label) -> (i128, u32) {
        (walks.cost, walks.hops)
    }

    fn gains_by_starting_later(&self) -> bool {
        matches!(self.criterion, Criterion::Latest | Criterion::Fastest | Criterion::LeastWaiting)
    }

    fn arrive(&mut self, leg: impl Leg, vertex: Vertex, walks: &Label) {
        use Criterion::*;
        if *walks != Label::NONE {
            let cost = match self.criterion {
                Foremost | Fastest | LeastWaiting => walks.cost + i128::from(leg.arrival()),
                Latest | Shortest | LeastTravel => walks.cost,
            };
            Self::merge(&Label { cost, ..*walks }, &mut self.best[vertex]);
        }
    }
}
