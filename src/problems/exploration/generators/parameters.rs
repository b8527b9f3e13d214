//! The parameters of `k-edge-deficient`.

use tempolab_core::{
    catalog::{Bounds, choice},
    params,
};

choice! {
    pub(super) enum Adversary {
        Random = "random",
        Agents = "agents",
        Practical = "practical",
        Subtrees = "subtrees",
        Greedy = "greedy",
    }
}

params! {
    pub(super) struct Deficient {
        /// The number of edges that each day lacks. A day lacks fewer if the graph would otherwise
        /// not be connected enough.
        k: usize => Bounds::at_least(1.0).at_most(1000.0);
        /// Makes the graph only Δ-temporally connected. Snapshots may then fall apart, but each
        /// period of Δ days ends with enough complete snapshots to cross the graph. Without
        /// `delta`, every snapshot is connected.
        delta: Option<u32> => Bounds::at_least(1.0);
        /// Who picks the missing edges. `random` draws them from the backbone. Each other choice
        /// plays against one solver, which must start at the topology's source and have tree=given.
        /// `agents` plays against `explore-roundabout` with schedule=paper, and `practical` against
        /// it with schedule=practical. `subtrees` plays against `explore-subtrees`, and `greedy`
        /// against `explore-greedy`.
        adversary: Adversary = "random";
        /// The number of days in a row that lack the same randomly drawn edges.
        spell: u32 = 1 => Bounds::at_least(1.0);
        /// The number of further random edges, outside the backbone, that each day lacks.
        churn: usize = 0 => Bounds::at_least(0.0).at_most(1000.0);
        /// The chance that a day is stormy, which means that it may lack far more than k edges. A
        /// stormy day keeps only a spanning tree that avoids the backbone where it can. With
        /// `delta`, it keeps only a single edge.
        storms: f64 = 0 => Bounds::at_least(0.0).at_most(0.99);
        /// The last day. By default the lifetime that Theorem 1.2 asks for, plus the stormy days.
        lifetime: Option<u32> => Bounds::at_least(1.0);
    }
}
