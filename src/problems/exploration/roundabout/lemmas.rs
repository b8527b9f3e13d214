//! The worst cases of a run for the statements of §2.1 and §2.2, counted state by state.

use tempolab_core::{
    catalog::{Answer, Metric},
    graph::{Snapshots, Time},
};

use super::process::{Agent, Roundabout};
use crate::{Backbone, lengths::step_count};

pub(super) const FEWEST_VISITORS: Metric = Metric::new(
    "fewest_visitors",
    "With `lemmas`: the fewest active agents that have visited a state, over all steps of all \
     epochs (Observation 2.1).",
);
pub(super) const MOST_TOGETHER: Metric = Metric::new(
    "most_together",
    "With `lemmas`: the most active agents that are in one state at once, at any step (Lemma 2.2).",
);
pub(super) const MOST_VISITORS: Metric = Metric::new(
    "most_visitors",
    "With `lemmas`: the most active agents that have visited one state, at any step (Lemma 2.3).",
);
pub(super) const VISITS_SHARE: Metric = Metric::new(
    "visits_share",
    "With `lemmas`: the number of states that each active agent has visited, summed over those \
     agents and divided by the bound 2N − |A| of Lemma 2.4. The greatest value at any step is \
     reported.",
);
pub(super) const LEAST_OVERLAP: Metric = Metric::new(
    "least_overlap",
    "With `lemmas`: the fewest states that an active agent has visited at or beyond the origin of \
     the next one, at any step. It is negative if there is a gap between the two (Lemma 2.7).",
);
pub(super) const FEWEST_COVERERS: Metric = Metric::new(
    "fewest_coverers",
    "With `lemmas`: the fewest survivors of an epoch that have visited the whole of an interval, \
     when the tour is cut into intervals at the origins of all survivors (Lemma 2.8).",
);

struct WorstCases {
    states: usize,
    fewest_visitors: u32,
    most_together: u32,
    most_visitors: u32,
    visits_share: f64,
    least_overlap: f64,
}

/// Adds the worst cases of a run to its answer. It plays again the roundabout that follows each of
/// the `ready_days`, at O(n) time a step.
pub(super) fn with_worst_cases(
    answer: Answer,
    network: &Snapshots,
    backbone: &Backbone,
    k: usize,
    ready_days: &[Time],
) -> Answer {
    if ready_days.is_empty() {
        return answer;
    }
    let mut worst = WorstCases {
        states: backbone.tour().len(),
        fewest_visitors: u32::MAX,
        most_together: 0,
        most_visitors: 0,
        visits_share: 0.0,
        least_overlap: f64::INFINITY,
    };
    let mut survivors = Vec::new();
    let mut missing = Vec::new();
    for &ready in ready_days {
        let mut process = Roundabout::new(backbone);
        for day in backbone.deficient_days(network, k, ready).take(step_count(backbone, k)) {
            network.missing(day, &mut missing);
            process.step(&missing);
            worst.note(process.agents());
        }
        survivors.push(process.agents().to_vec());
    }
    let answer = answer.with(FEWEST_COVERERS, fewest_coverers(&survivors, worst.states));
    if step_count(backbone, k) == 0 {
        return answer;
    }
    answer
        .with(FEWEST_VISITORS, worst.fewest_visitors as usize)
        .with(MOST_TOGETHER, worst.most_together as usize)
        .with(MOST_VISITORS, worst.most_visitors as usize)
        .with(VISITS_SHARE, worst.visits_share)
        .with(LEAST_OVERLAP, worst.least_overlap)
}

impl WorstCases {
    fn note(&mut self, agents: &[Agent]) {
        let states = self.states;
        let mut visitors = vec![0_u32; states];
        let mut present = vec![0_u32; states];
        for (place, agent) in agents.iter().enumerate() {
            (agent.origin..=agent.head).for_each(|state| visitors[state as usize % states] += 1);
            present[agent.head as usize % states] += 1;
            let next_origin = match agents.get(place + 1) {
                Some(next) => next.origin as usize,
                None => agents[0].origin as usize + states,
            };
            let overlap = f64::from(agent.head + 1) - next_origin as f64;
            self.least_overlap = self.least_overlap.min(overlap);
        }
        for (&visitors, present) in visitors.iter().zip(present) {
            self.fewest_visitors = self.fewest_visitors.min(visitors);
            self.most_visitors = self.most_visitors.max(visitors);
            self.most_together = self.most_together.max(present);
        }
        let visits = f64::from(visitors.iter().sum::<u32>());
        self.visits_share = self.visits_share.max(visits / (2 * states - agents.len()) as f64);
    }
}

fn fewest_coverers(survivors: &[Vec<Agent>], states: usize) -> usize {
    let mut cuts: Vec<_> = survivors.iter().flatten().map(|it| it.origin as usize).collect();
    cuts.sort_unstable();
    cuts.dedup();
    cuts.push(cuts[0] + states);
    let mut fewest = usize::MAX;
    for &[start, end] in cuts.array_windows() {
        for agents in survivors {
            let coverers = agents.iter().filter(|agent| {
                let lead = (start + states - agent.origin as usize) % states;
                lead + (end - start) <= agent.moves() + 1
            });
            fewest = fewest.min(coverers.count());
        }
    }
    fewest
}
