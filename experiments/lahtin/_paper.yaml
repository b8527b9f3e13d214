title: Exploration of k-edge-deficient temporal graphs in linear time
authors: Lahtin and Zamaraev
venue: arXiv 2605.15833
about: |
  An explorer must visit all $n$ vertices of a temporal graph, and crosses at most one edge a day.
  If each snapshot is connected and lacks at most $k$ edges of a fixed spanning tree, the paper
  shows that $O(nk \log k)$ days are enough. It has theorems and no experiments, so every instance
  here is this project's own.
finding: >-
  The lemmas hold, several with equality. The rotating star shows that the open factor $k$ is needed when $k$ is
  near $n$, and nothing here settles it for $k \ll n$.
contents:
  - item: Theorem 1.1
    says: A Δ-temporally connected graph is explored within ⌈18k ln 6k⌉(Δ + n/k) snapshots that are k-edge-deficient.
    experiments: [theorem-1-1, against-k, against-delta]
  - item: Lower bound
    says: Some always-connected k-edge-deficient graphs take Ω(n log k) days (§1.1, after Erlebach and Spooner).
    experiments: [lower-bound]
  - item: Theorem 1.2
    says: If the tree is not given, a lifetime of 2⌈36k ln 12k⌉(Δ + n/2k) is enough, and a schedule is found in polynomial time.
    experiments: [theorem-1-2, scale]
  - item: Corollary 1.3
    says: An always-connected k-edge-deficient graph is explored in O(nk log k) days.
    experiments: [theorem-1-2, against-k, greedy-trap, side-by-side]
  - item: Subtree method
    says: The earlier method of Erlebach and Spooner takes O(k log n) rounds (§1.2).
    experiments: [subtree-rounds, side-by-side]
  - item: Observation 2.1
    says: The active agents have together visited every state.
    experiments: [every-roundabout, invariants]
  - {item: Lemma 2.2, says: No two active agents share a state., experiments: [every-roundabout, invariants]}
  - {item: Lemma 2.3, says: No state has been visited by three active agents., experiments: [every-roundabout, invariants]}
  - {item: Lemma 2.4, says: The active agents have visited at most 2N − |A| states in sum., experiments: [every-roundabout, invariants]}
  - item: Lemma 2.5
    says: If r > 2k agents are active after t steps, then t ≤ (2N − r)/(r − 2k).
    experiments: [every-roundabout, active-agents]
  - item: Corollary 2.6
    says: After ⌊N/2k⌋ steps at most 6k agents are active.
    experiments: [every-roundabout, active-agents, space-time]
  - {item: Lemma 2.7, says: Each active agent has visited all states up to the origin of the next., experiments: [every-roundabout, invariants]}
  - item: Lemma 2.8
    says: In each epoch, each interval of the common refinement is visited whole by some survivor.
    experiments: [every-roundabout, invariants]
  - item: Lemma 2.9
    says: At least 1/12 of all tuples of survivors cover the tour.
    experiments: [covering-tuples, near-bound]
  - item: Lemma 2.10
    says: A covering tuple gives one explorer a schedule within the ρ epochs.
    experiments: [theorem-1-1]
  - item: Lemma 3.1
    says: With the tree given, a schedule is found in expected polynomial time, and deterministically for constant k.
    experiments: [covering-tuples, scale]
  - item: Lemma 3.2
    says: Half of the first 2q snapshots are 2k-edge-deficient with respect to the tree that is missing least.
    experiments: [recovered-tree]
  - item: §4
    says: It is open whether the factor k between n log k and nk log k can be removed.
    experiments: [rotating-star, chained-stars, hard-instances]
    reason: It is settled only for k near n. For smaller k the searches give evidence, and its claims are ours.
