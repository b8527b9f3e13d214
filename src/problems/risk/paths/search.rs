//! The labelling algorithm of §5.2 and §6.2.
//!
//! A label is a path from the source. It is never extended to a vertex that it has met: a cycle
//! makes no time earlier and no cost lower. So the search ends even if arcs take time 0, which the
//! paper's Remark 4 arranges by contracting them.

use std::cmp::Reverse;

use tempolab_core::graph::{Distribution, Edge, Link, Vertex, search::MinHeap};

use super::{
    Route, Routing, Speedups,
    completions::Completions,
    guide::Guide,
    lists::{KnownPath, path_lists},
    objective::Goal,
};
use crate::{RiskMeasure, TooLarge, measure::Gauge, survival::Survival};

struct Label {
    vertex: Vertex,
    /// The label that it extends, and the arc between them.
    parent: Option<(usize, Edge)>,
    cost: f64,
    /// The mean of its time.
    mean: f64,
    /// It is worked out when first needed, and dropped if the label is discarded.
    outlook: Option<Outlook>,
}

/// The part of a label that is costly to work out and to keep.
struct Outlook {
    time: Survival,
    /// A lower bound on the risk of every path that starts with the label.
    least_risk: f64,
}

/// A label that has been expanded, with the mean of its time at hand for the test of dominance.
#[derive(Clone, Copy)]
struct Expanded {
    label: usize,
    mean: f64,
}

struct Search<'a> {
    guide: &'a Guide<'a>,
    gauge: &'a Gauge<'a>,
    goal: Goal,
    speedups: Speedups,
    /// The known paths to the target: as trees, or as a list for each vertex.
    completions: Vec<Completions>,
    lists: Vec<Vec<KnownPath>>,
    labels: Vec<Label>,
    /// Among equal keys the newest label comes first, as it tends to be nearest the target.
    queue: MinHeap<Reverse<usize>>,
    /// For each vertex, the labels that were expanded there.
    expanded: Vec<Vec<Expanded>>,
    best: Option<Route>,
    /// The number of probabilities that all labels' times hold, which bounds the memory.
    held: usize,
}

pub(super) fn search(
    guide: &Guide,
    gauge: &Gauge,
    goal: Goal,
    speedups: Speedups,
) -> Result<Routing, TooLarge> {
    if !guide.leads_to_target(guide.source) {
        return Ok(Routing { route: None, labels_created: 0, labels_expanded: 0 });
    }
    let graph = guide.network.graph();
    let mut search = Search {
        guide,
        gauge,
        goal,
        speedups,
        completions: Vec::new(),
        lists: Vec::new(),
        labels: Vec::new(),
        queue: MinHeap::default(),
        expanded: vec![Vec::new(); graph.vertex_count()],
        best: None,
        held: 0,
    };
    match (speedups.upper_bounds, speedups.path_lists) {
        (true, true) => search.lists = path_lists(guide, gauge, goal)?,
        (true, false) => search.completions = Completions::for_goal(guide, goal),
        (false, _) => {}
    }
    if goal == Goal::LeastRisk {
        search.consider(guide.path_in(&guide.quickest));
    }
    search.create(Label {
        vertex: guide.source,
        parent: None,
        cost: 0.0,
        mean: 0.0,
        outlook: None,
    });
    while let Some((_, Reverse(label))) = search.queue.pop() {
        search.process(label);
        TooLarge::check(search.held + search.labels.len() * size_of::<Label>() / size_of::<f64>())?;
    }
    Ok(Routing {
        route: search.best,
        labels_created: search.labels.len() as u64,
        labels_expanded: search.expanded.iter().map(|labels| labels.len() as u64).sum(),
    })
}

impl Search<'_> {
    fn create(&mut self, label: Label) {
        let number = self.labels.len();
        let cost = self.least_cost(&label);
        self.labels.push(label);
        let key = match self.goal {
            _ if !self.cost_can_win(cost) => return,
            _ if !self.speedups.keys => number as f64,
            Goal::LeastCost { .. } => cost,
            Goal::LeastRisk => match self.least_risk(number) {
                risk if self.risk_can_win(risk) => risk,
                _ => return self.discard(number),
            },
        };
        self.queue.push(key, Reverse(number));
    }

    fn process(&mut self, label: usize) {
        let promising = self.cost_can_win(self.least_cost(&self.labels[label])) && {
            let risk = self.least_risk(label);
            self.risk_can_win(risk)
        };
        if !promising || (self.speedups.dominance && self.is_dominated(label)) {
            self.discard(label);
        } else if self.labels[label].vertex == self.guide.target {
            self.consider(self.arcs(label));
            self.discard(label);
        } else {
            self.complete(label);
            self.expand(label);
        }
    }

    fn expand(&mut self, number: usize) {
        let Label { vertex, cost, mean, .. } = self.labels[number];
        self.expanded[vertex].push(Expanded { label: number, mean });
        for &Link { vertex: next, edge } in &self.guide.outgoing[vertex] {
            // The path can have met `next` only if some label was expanded there, which is quicker
            // to test.
            let met =
                !self.expanded[next].is_empty() && self.lineage(number).any(|it| it.vertex == next);
            if !met && self.guide.leads_to_target(next) {
                self.create(Label {
                    vertex: next,
                    parent: Some((number, edge)),
                    cost: cost + self.guide.network.cost(edge),
                    mean: mean + self.guide.means[edge],
                    outlook: None,
                });
            }
        }
    }

    fn discard(&mut self, label: usize) {
        if let Some(outlook) = self.labels[label].outlook.take() {
            self.held -= outlook.time.values.len();
        }
    }

    fn time(&self, label: usize) -> &Survival {
        &self.labels[label].outlook.as_ref().expect("the label's risk has been judged").time
    }

    fn least_cost(&self, label: &Label) -> f64 {
        label.cost + self.guide.cheapest.distance[label.vertex]
    }

    /// ρ(Y + Z): no path that starts with this label has a lower risk.
    fn least_risk(&mut self, label: usize) -> f64 {
        let Self { guide, gauge, .. } = *self;
        let Label { vertex, parent, mean, .. } = self.labels[label];
        if let Some(outlook) = &self.labels[label].outlook {
            return outlook.least_risk;
        }
        let time = parent.map_or(Survival::certain(0), |(parent, arc)| {
            self.time(parent).plus(
                gauge.kernel,
                guide.network.time(arc),
                gauge.measure.negligible(),
            )
        });
        let bound = if self.speedups.bounds { guide.bound(vertex) } else { None };
        let risk = match bound {
            // Means add up, so the quickest path is a bound that is exact.
            Some(_) if *gauge.measure == RiskMeasure::Mean => {
                mean + guide.quickest.distance[vertex]
            }
            Some(bound) => gauge.of_sum(&time, bound),
            None => gauge.of_sum(&time, &Distribution::certain(0)),
        };
        self.held += time.values.len();
        self.labels[label].outlook = Some(Outlook { time, least_risk: risk });
        risk
    }

    fn cost_can_win(&self, cost: f64) -> bool {
        let cheaper = |best: &Route| cost < best.cost * (1.0 - 1e-12);
        self.goal == Goal::LeastRisk || self.best.as_ref().is_none_or(cheaper)
    }

    fn risk_can_win(&self, risk: f64) -> bool {
        let measure = self.gauge.measure;
        match (self.goal, &self.best) {
            (Goal::LeastRisk, None) => true,
            (Goal::LeastRisk, Some(best)) => risk < best.risk - measure.resolution(best.risk),
            (Goal::LeastCost { limit }, _) => risk <= limit + measure.resolution(limit),
        }
    }

    fn is_dominated(&self, number: usize) -> bool {
        let label = &self.labels[number];
        let time = self.time(number);
        self.expanded[label.vertex].iter().rev().any(|&Expanded { label: other, mean }| {
            mean <= label.mean * (1.0 + 1e-12)
                && (self.goal == Goal::LeastRisk || self.labels[other].cost <= label.cost)
                && self.gauge.never_worse(self.time(other), time)
        })
    }

    /// Tries each known way from the label's vertex to the target.
    fn complete(&mut self, number: usize) {
        let Label { vertex, cost, .. } = self.labels[number];
        let mut completions = std::mem::take(&mut self.completions);
        for way in &mut completions {
            if way.cost(vertex).is_finite() && self.cost_can_win(cost + way.cost(vertex)) {
                let onward = way.time(self.guide.network, self.gauge, vertex);
                if self.risk_can_win(self.gauge.of_sum(self.time(number), onward)) {
                    self.consider(self.arcs(number).into_iter().chain(way.arcs(vertex)));
                }
            }
        }
        self.completions = completions;

        let lists = std::mem::take(&mut self.lists);
        for path in lists.get(vertex.index()).into_iter().flatten() {
            if self.cost_can_win(cost + path.cost)
                && self.risk_can_win(self.gauge.of_sum(self.time(number), &path.time))
            {
                self.consider(self.arcs(number).into_iter().chain(path.arcs.iter().copied()));
            }
        }
        self.lists = lists;
    }

    /// Cuts the cycles out of a walk to the target, and keeps the path if it is the best so far.
    fn consider(&mut self, walk: impl IntoIterator<Item = Edge>) {
        let graph = self.guide.network.graph();
        // Leaving each vertex by the walk's last arc out of it skips every cycle.
        let exits: hashbrown::HashMap<_, _> =
            walk.into_iter().map(|arc| (graph.ends(arc).0, arc)).collect();
        let exit = |vertex| exits.get(&vertex).copied();
        let arcs = std::iter::successors(exit(self.guide.source), |&arc| exit(graph.ends(arc).1));
        let route = Route::along(self.guide.network, self.gauge, arcs.collect());
        if self.cost_can_win(route.cost) && self.risk_can_win(route.risk) {
            self.best = Some(route);
        }
    }

    /// The label and those that it extends, back to the source.
    fn lineage(&self, label: usize) -> impl Iterator<Item = &Label> {
        std::iter::successors(Some(&self.labels[label]), |label| {
            label.parent.map(|(parent, _)| &self.labels[parent])
        })
    }

    fn arcs(&self, label: usize) -> Vec<Edge> {
        let mut arcs: Vec<_> = self.lineage(label).filter_map(|it| Some(it.parent?.1)).collect();
        arcs.reverse();
        arcs
    }
}
