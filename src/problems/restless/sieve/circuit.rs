//! The circuit of Lemma 13, and the sum over subsets that keeps only its multilinear part.
//!
//! A gate in layer i stands for the walks of i hops to one node: the sum, over them, of a random
//! coefficient for each step times a variable for each vertex. Each variable has i random labels.
//! Setting it to the sum of a subset of them, and adding up over all subsets, turns a walk's
//! product of variables into the determinant of their labels. That is 0 if a vertex repeats.

use std::ops::Range;

use indexmap::IndexSet;
use rand::RngExt;
use rayon::prelude::*;
use tempolab_core::{catalog::Rng, graph::Vertex};

use super::field::{Job, Kernel, LANE_BITS, LANES, Lanes, multiply};
use crate::expansion::{Expansion, Node};

pub(super) struct Circuit {
    root: Node,
    layers: Vec<Layer>,
    /// The vertex of each variable.
    variables: IndexSet<Vertex, hashbrown::DefaultHashBuilder>,
    /// `labels[j][variable]`, with as many labels as there are layers.
    labels: Vec<Vec<u64>>,
}

#[derive(Default)]
struct Layer {
    /// In order of node.
    gates: Vec<Gate>,
    /// The terms of all gates, end to end.
    terms: Vec<Term>,
}

struct Gate {
    node: Node,
    variable: u32,
    term_count: u32,
}

/// One step: a coefficient times the sum of some neighbouring gates of the layer before.
struct Term {
    inputs: Range<u32>,
    coefficient: u64,
}

impl Circuit {
    /// The walks of `depth` hops that keep clear of the goals, but could go on to one in one hop.
    pub fn new(expansion: &Expansion, to_goal: &[u32], depth: u32, rng: &mut Rng) -> Self {
        let root = expansion.root;
        let mut variables = IndexSet::default();
        // For each node and one more, the gates that the layer before has ahead of it.
        let mut ahead: Vec<_> =
            (0..=to_goal.len()).map(|at| u32::from(at > root.index())).collect();
        let layer = |hops_left: u32| {
            let mut layer = Layer::default();
            let mut next_ahead = Vec::with_capacity(ahead.len());
            next_ahead.push(0);
            for node in expansion.nodes() {
                if (1..=hops_left).contains(&to_goal[node]) {
                    let steps = expansion.predecessors(node).iter();
                    let inputs = steps.map(|tails| ahead[tails.start]..ahead[tails.end]);
                    let inputs = inputs.filter(|inputs| !inputs.is_empty());
                    let before = layer.terms.len();
                    layer
                        .terms
                        .extend(inputs.map(|inputs| Term { inputs, coefficient: rng.random() }));
                    let term_count = (layer.terms.len() - before) as u32;
                    if term_count > 0 {
                        let variable = variables.insert_full(expansion.vertex(node)).0 as u32;
                        layer.gates.push(Gate { node, variable, term_count });
                    }
                }
                next_ahead.push(layer.gates.len() as u32);
            }
            ahead = next_ahead;
            layer
        };
        let layers = (1..=depth).rev().map(layer).collect();
        let label = |_| variables.iter().map(|_| rng.random()).collect();
        let labels = (0..depth).map(label).collect();
        Self { root, layers, variables, labels }
    }

    /// The field products that [`ends`](Self::ends) takes.
    pub fn cost(&self) -> u64 {
        let size: usize = self.layers.iter().map(|it| it.gates.len() + it.terms.len()).sum();
        if self.is_void() { 0 } else { (size as u64) << self.labels.len() }
    }

    fn is_void(&self) -> bool {
        self.layers.last().is_some_and(|layer| layer.gates.is_empty())
    }

    /// The nodes of the last layer whose sum is not 0, in order. A path ends at each of them.
    pub fn ends(&self, kernel: Kernel) -> Vec<Node> {
        let Some(last) = self.layers.last() else { return vec![self.root] };
        if self.is_void() {
            return Vec::new();
        }
        let batches = 1_u64 << self.labels.len().saturating_sub(LANE_BITS);
        let shares = batches.min(rayon::current_num_threads() as u64);
        let share = |share| {
            let batches = batches * share / shares..batches * (share + 1) / shares;
            kernel.run(Subsets { circuit: self, batches })
        };
        // Sums in the field are exact, so it does not matter how the subsets are shared out.
        let add = |a: Vec<u64>, b: Vec<u64>| a.iter().zip(b).map(|(a, b)| a ^ b).collect();
        let prefixes = (0..shares).into_par_iter().map(share).reduce_with(add).unwrap_or_default();
        let gates = last.gates.iter().zip(prefixes.windows(2));
        gates.filter(|(_, sums)| sums[0] != sums[1]).map(|(gate, _)| gate.node).collect()
    }

    /// Drops the last layer, where `vertex` has one of the [`ends`](Self::ends), and bars that
    /// vertex from the others.
    ///
    /// This is one step of Gaussian elimination on the labels. It scales every determinant by the
    /// same factor, so the end's sum stays a combination of its predecessors' sums, and one of
    /// those is certain not to be 0.
    pub fn step_back_from(&mut self, vertex: Vertex) {
        let barred = self.variables.get_index_of(&vertex).expect("an end has a variable");
        let pivot = self.labels.iter().position(|label| label[barred] != 0);
        let pivot = self.labels.swap_remove(pivot.expect("an end has a label other than 0"));
        for label in &mut self.labels {
            let factor = label[barred];
            for (entry, &other) in label.iter_mut().zip(&pivot) {
                *entry = multiply(pivot[barred], *entry) ^ multiply(factor, other);
            }
        }
        self.layers.pop();
    }
}

/// Evaluates a circuit on some batches of subsets. The lane says which of the first labels are in
/// a subset, and the batch which of the others.
struct Subsets<'a> {
    circuit: &'a Circuit,
    batches: Range<u64>,
}

impl Job for Subsets<'_> {
    /// The running sums over the gates of the last layer, from 0.
    type Output = Vec<u64>;

    #[inline(always)]
    fn run(self, multiply: impl Fn(Lanes, Lanes) -> Lanes) -> Vec<u64> {
        let Circuit { layers, labels, variables, .. } = self.circuit;
        let (lane_labels, batch_labels) = labels.split_at(labels.len().min(LANE_BITS));
        let mut values = vec![Lanes::default(); variables.len()];
        for (bit, label) in lane_labels.iter().enumerate() {
            for (value, &entry) in values.iter_mut().zip(label) {
                (0..LANES).filter(|lane| lane >> bit & 1 == 1).for_each(|it| value.0[it] ^= entry);
            }
        }
        // With few labels, the lanes that would repeat a subset stay 0.
        let root = Lanes(std::array::from_fn(|lane| u64::from(lane < 1 << lane_labels.len())));

        // Running sums over a layer's gates make a term one difference, however large Δ is.
        let widths = layers.iter().map(|layer| layer.gates.len() + 1);
        let mut before = vec![Lanes::default(); widths.clone().max().unwrap_or(0)];
        let mut after = before.clone();
        let mut totals = vec![0; widths.clone().next_back().unwrap_or(0)];
        let mut held = 0;
        for batch in self.batches {
            // In the order of a Gray code, one label comes or goes from batch to batch.
            let subset = batch ^ (batch >> 1);
            for (bit, label) in batch_labels.iter().enumerate() {
                if (subset ^ held) >> bit & 1 == 1 {
                    for (value, &entry) in values.iter_mut().zip(label) {
                        *value ^= Lanes::splat(entry);
                    }
                }
            }
            held = subset;
            before[1] = root;
            for layer in layers {
                layer.evaluate(&before, &values, &mut after, &multiply);
                std::mem::swap(&mut before, &mut after);
            }
            for (total, lanes) in totals.iter_mut().zip(&before) {
                *total ^= lanes.sum();
            }
        }
        totals
    }
}

impl Layer {
    #[inline(always)]
    fn evaluate(
        &self,
        before: &[Lanes],
        variables: &[Lanes],
        after: &mut [Lanes],
        multiply: &impl Fn(Lanes, Lanes) -> Lanes,
    ) {
        let mut terms = &self.terms[..];
        let mut running = Lanes::default();
        for (gate, slot) in self.gates.iter().zip(&mut after[1..]) {
            let own;
            (own, terms) = terms.split_at(gate.term_count as usize);
            let mut sum = Lanes::default();
            for Term { inputs, coefficient } in own {
                let inputs = before[inputs.end as usize] ^ before[inputs.start as usize];
                sum ^= multiply(inputs, Lanes::splat(*coefficient));
            }
            running ^= multiply(sum, variables[gate.variable as usize]);
            *slot = running;
        }
    }
}
