title: Stochastic shortest paths and risk measures
authors: Parmentier and Meunier
venue: arXiv 1408.0272
about: >
  Arcs take independent random times. The paper finds the best chance of a traveller who may adapt on
  the way, and uses it as a stochastic lower bound in two searches for a fixed path. The text that was
  available had lost its formulas and ends at §7.3, so the constants of the experiments are this
  project's own.
finding: >-
  Both searches find the optimum, and with constants fitted to Tables 1 and 2 the expansions for each vertex
  grow slowly with the grid, as published.
contents:
  - item: Proposition 1
    says: A solution of Equation (1) precedes the time of every path.
    experiments: [proposition-1, every-graph, adaptive-or-fixed, risk-paths]
  - item: Proposition 2
    says: Solving Equation (1) solves the on-time arrival problem.
    experiments: [on-time-roads]
  - item: Remark 1
    says: With certain times, on-time arrival is the usual shortest path problem.
    experiments: [proposition-3]
  - item: Proposition 3
    says: The algorithm of §4.3 ends, and solves Equation (1).
    experiments: [proposition-3, near-bound]
  - item: Remark 2
    says: The bound of Proposition 3 holds with the best path's worst time.
    experiments: [proposition-3]
  - item: Remark 3
    says: With certain times, the algorithm is Dijkstra's.
    experiments: [proposition-3]
  - item: Theorem 4
    says: No polynomial algorithm finds a path of least risk for every measure, unless P = NP.
    experiments: [theorem-4]
  - item: Theorem 5
    says: Labelling finds the least risk.
    experiments: [every-graph, theorem-5]
  - item: Remark 4
    says: Arcs of time 0 can be dealt with.
    experiments: [theorem-5]
  - item: §5.3.1 and §6.3.1
    says: Keys speed up the searches.
    experiments: [ablation]
  - item: §5.3.2 and §6.3.2
    says: Upper bounds from known paths speed up the searches.
    experiments: [upper-bounds]
  - item: Theorem 6
    says: Labelling finds the cheapest path within a limit on its risk.
    experiments: [every-graph, theorem-6, frontier, constrained-paths]
  - item: §7.1.2
    says: The design of the experiments on paths of least risk.
    experiments: [risk-paths, high-variance, routes]
    background: true
  - item: §7.1.3
    says: The design of the experiments on constrained paths.
    experiments: [constrained-paths]
    background: true
  - {item: Table 1, says: The ten grids., experiments: [tables-1-2]}
  - {item: Table 2, says: The work of the algorithm of §4.3., experiments: [tables-1-2]}
  - item: Remark 5
    says: The bounds take longer when they also collect paths for the upper bounds.
    experiments: [upper-bounds]
  - item: Tables 3 to 6
    says: The work of the two searches.
    reason: Their figures were not available. Their designs are run under §7.1.2 and §7.1.3.
