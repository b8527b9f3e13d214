//! The chance that a flood has not arrived by a day, which `tail` and the curve `survival` state.

use tempolab_core::{
    catalog::{Answer, Checked, Task},
    graph::{RandomEdges, Vertex},
};

use super::{
    SLACK,
    bounds::KnownRange,
    memoryless::{can_list_sets, contains, log_missed, next_sets},
};
use crate::metrics::{HORIZON, SURVIVAL, TAIL};

/// The absolute round-off of a chance that comes from a Fourier transform.
const NOISE: f64 = 1e-13;

pub(super) fn check(task: &Task, answer: &Answer, paths: KnownRange) -> Result<Checked, String> {
    let tail = answer.optional_number(TAIL)?;
    let horizon = answer.optional_number(HORIZON)?;
    if tail.is_none() && answer.points(SURVIVAL).is_empty() {
        return Ok(Checked::Optimal);
    }
    let chances = -NOISE..=1.0 + SLACK;
    answer.expect_within(TAIL, chances.clone())?;
    answer.expect_curve(SURVIVAL, |_, chance| chances.contains(&chance))?;

    let network = task.random_edges()?;
    let mut later_than: Box<dyn FnMut(f64) -> f64> = match paths.certain_day() {
        Some(arrival) => Box::new(move |day| f64::from(arrival > day)),
        None if can_list_sets(network) => {
            let mut flood = Flood::new(network, task.source()?, task.target()?);
            Box::new(move |day| flood.under_way_after(day as u64))
        }
        None => return Ok(Checked::No),
    };
    let is_near = |stated: f64, chance: f64| (stated - chance).abs() <= SLACK * chance + NOISE;
    answer.expect_curve(SURVIVAL, |day, stated| is_near(stated, later_than(day.ceil() - 1.0)))?;
    let Some(stated) = tail else { return Ok(Checked::Optimal) };
    let Some(horizon) = horizon else { return Ok(Checked::No) };
    let chance = later_than(horizon);
    if !is_near(stated, chance) {
        return Err(format!("the chance to arrive after day {horizon} is {chance}, not {stated}"));
    }
    Ok(Checked::Optimal)
}

/// For each set of informed vertices, the sets that it can become, with their chances. Sets that
/// hold the target are left out.
type Transitions = Vec<Vec<(usize, f64)>>;

/// The distribution of the informed set, which jumps from day to day by powers of two.
struct Flood {
    source: Vertex,
    /// For each set, the logarithm of the chance that it does not grow on a day.
    log_stays: Vec<f64>,
    /// The transitions of 1, 2, 4, … days, as far as they were needed.
    jumps: Vec<Transitions>,
    day: u64,
    /// The chance of each set on that day.
    chances: Vec<(usize, f64)>,
}

impl Flood {
    fn new(network: &RandomEdges, source: Vertex, target: Vertex) -> Self {
        let graph = network.graph();
        let incoming = graph.incoming();
        let sets = 1 << graph.vertex_count();
        let mut log_stays = vec![0.0; sets];
        let mut one_day = vec![Vec::new(); sets];
        for set in (0..sets).filter(|&set| contains(set, source) && !contains(set, target)) {
            let outside = graph.vertices().filter(|&vertex| !contains(set, vertex));
            log_stays[set] =
                outside.map(|vertex| log_missed(network, &incoming[vertex], set)).sum();
            one_day[set] = next_sets(network, &incoming, set);
            one_day[set].retain(|&(next, chance)| chance > 0.0 && !contains(next, target));
        }
        Self { source, log_stays, jumps: vec![one_day], day: 0, chances: Self::start(source) }
    }

    fn start(source: Vertex) -> Vec<(usize, f64)> {
        vec![(1 << source.index(), 1.0)]
    }

    /// The chance that the target is not informed by the end of `day`. It is quickest to ask for
    /// days in order.
    fn under_way_after(&mut self, day: u64) -> f64 {
        if day < self.day {
            self.day = 0;
            self.chances = Self::start(self.source);
        }
        while self.day < day {
            let power = (day - self.day).ilog2() as usize;
            while self.jumps.len() <= power {
                self.double_the_longest_jump();
            }
            self.chances = follow(&self.chances, &self.jumps[power]);
            self.day += 1 << power;
        }
        self.chances.iter().map(|&(_, chance)| chance).sum()
    }

    fn double_the_longest_jump(&mut self) {
        let days = (1_u64 << self.jumps.len()) as f64;
        let longest = &self.jumps[self.jumps.len() - 1];
        let mut doubled: Transitions = longest.iter().map(|row| follow(row, longest)).collect();
        // Squaring a chance near 1 would double its round-off each time.
        for (set, row) in doubled.iter_mut().enumerate() {
            if let Some((_, stays)) = row.iter_mut().find(|(next, _)| *next == set) {
                *stays = (days * self.log_stays[set]).exp();
            }
        }
        self.jumps.push(doubled);
    }
}

/// The chances of the sets after these transitions.
fn follow(chances: &[(usize, f64)], transitions: &Transitions) -> Vec<(usize, f64)> {
    if chances.is_empty() {
        return Vec::new();
    }
    let mut sums = vec![0.0; transitions.len()];
    for &(set, chance) in chances {
        for &(next, share) in &transitions[set] {
            sums[next] += chance * share;
        }
    }
    sums.into_iter().enumerate().filter(|&(_, sum)| sum > 0.0).collect()
}
