title: How fast can we reach a target vertex in stochastic temporal graphs?
authors: Akrida, Mertzios, Nikoletseas, Raptopoulos, Spirakis and Zamaraev
venue: arXiv 1903.03636
about: |
  Each edge appears at random from day to day, with a chance that may depend on its last $k$ days.
  *Minimum Arrival* asks when flooding reaches the target on average, and *Best Policy* asks the
  same of one traveller who sees each day's edges before moving. The paper has theorems and no
  measurements, so every instance here is generated. The text that was followed is the conference
  version, which leaves out most proofs.
finding: >-
  Every tested theorem holds, though no graph that was found comes near the time bound of either approximation scheme, and
  models fitted to real contacts expect journeys to be quicker than they are.
contents:
  - item: §2
    says: The memoryless, edge-Markovian and memory-k models.
    experiments: [memory, contact-networks, fitted-control]
    background: true
  - item: §2.1
    says: The best policy can be arbitrarily slower than flooding.
    experiments: [gap, every-graph, theorem-14, memory-gap, gap-by-memory]
  - item: Theorem 6
    says: "Minimum Arrival is #P-hard without memory."
    experiments: [theorem-6, scale]
  - item: Corollary 7
    says: "It is #P-hard for every memory."
    reason: A memoryless edge is a memory-k edge with a constant table, so there is nothing to run beyond Theorem 6.
  - item: Lemma 8
    says: On a path the expected arrival is the sum of 1/p.
    experiments: [lemma-8]
  - item: Theorem 9
    says: A sum of geometric variables has an exponential tail.
    experiments: [theorem-9]
  - item: Lemma 10
    says: On a path, the first μ·(ln(μ/ε) + 1) tail probabilities add up to within ε of the mean.
    experiments: [lemma-10]
  - item: Theorem 11
    says: The same cut-off, taken from the best path, serves any memoryless graph.
    experiments: [theorem-11]
  - item: Theorem 12
    says: Series-parallel graphs have an FPTAS.
    experiments: [theorem-11, theorem-12, near-bounds, scale]
  - item: Theorem 13
    says: Minimum Arrival has an FPRAS for any memory.
    experiments: [theorem-13, theorem-13-stopping, memory-samples, near-bounds, scale]
  - item: Theorem 14
    says: Without memory, the best policy takes O(n²) time and space.
    experiments: [theorem-14, every-graph, scale]
  - item: Theorem 15
    says: "Best Policy is #P-hard with memory 3, even on a DAG."
    experiments: [theorem-15]
  - item: Figure 1
    says: The DAG of that reduction.
    experiments: [theorem-15]
  - item: Theorem 16
    says: Best Policy can be solved for any memory, in doubly exponential time.
    experiments: [theorem-16]
    reason: It is the running time of an algorithm that the text leaves out. The page measures policy iteration.
