title: "Example 8: random multigraphs"
about: |
  100 graphs from the code of Appendix A: 15 vertices, up to 5 edges on each pair, and for each edge
  one whole time from 0 to 20. How is the 2-modulus with the penalty $e^t$ on arrival distributed,
  and how are the densities?
finding: |
  The modulus spreads over {{Orders}} orders of magnitude, since the penalty lets the earliest arrival
  decide it. The histogram piles up near 0, with outliers near whole numbers from direct edges at time 0. In
  the median graph, {{Core}} of {{Edges}} edges hold nine tenths of the energy. Both figures are of the dissertation's penalty: under $e^{t/10}$ they are {{MildOrders}} and {{MildCore}}.
ours: |
  The dissertation gives no seeds, and the extraction no figures, so no values are compared. Its limit
  of 5 times to an edge is read as up to 5 parallel edges of one time each, as the appendix builds them.
instances:
  - {generator: modulus-random, repeat: 100}
solvers:
  - {solver: modulus, label: fast, with: &question {phi: exp(t)}}
  - {solver: modulus-paper, label: paper_algorithm, with: *question}
  - {solver: modulus, label: mild, with: {phi: exp(t / 10)}}
  - {solver: distance-pareto, label: nearest, with: {phi: exp(t)}}
macros:
  Orders: {value: log10(max(modulus) / min(modulus)), digits: 0, solver: fast}
  Core: {value: median(core_edges), digits: 0, solver: fast}
  Edges: {value: median(edges), digits: 0, solver: fast}
  MildOrders: {value: log10(max(modulus) / min(modulus)), digits: 1, solver: mild}
  MildCore: {value: median(core_edges), digits: 0, solver: mild}
claims:
  - says: The dissertation's loop and the fast method agree on every graph.
    solver: paper_algorithm
    check: converged and fast.converged and close(modulus, fast.modulus, 2e-6)
  - says: The modulus varies from graph to graph, by more than a factor of 1,000.
    source: Example 8
    solver: fast
    check: max(modulus) > 1000 * min(modulus)
  - says: >-
      It lies within a factor of 100 above the inverse square of the least penalised distance, so the
      earliest paths decide it.
    solver: fast
    check: 1 - 1e-6 <= modulus * nearest.distance^2 <= 100
  - says: In most graphs, at most 10 edges hold 90% of the energy.
    solver: fast
    check: median(core_edges) <= 10
report:
  - title: The modulus of 100 graphs (as in the dissertation's Figure 3.9)
    plot: histogram
    solver: fast
    x: modulus
    bins: 20
  - title: The same by order of magnitude
    plot: histogram
    solver: fast
    x: log10(modulus)
    bins: 20
    x_label: log₁₀ of the modulus
  - title: The sorted densities of two graphs (as in the dissertation's Figures 3.10 and 3.11)
    plot: curve
    of: densities
    solver: fast
    where: repeat <= 2
    log: y
  - {title: Those two graphs (as in the dissertation's Figure 3.8), picture: answer, solver: fast, where: repeat <= 2}
