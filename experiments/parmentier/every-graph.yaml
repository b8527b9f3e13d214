title: Labelling on every small graph
about: |
  This goes through every connected graph with every choice of source and target, and draws travel times for each. The search
  prunes as printed, by the bounds alone; by dominance between labels alone; and by all its devices. An answer is checked as `optimal` only if it meets the bound
  $Z$, or if the checker tries all paths and finds none better. On seven vertices it sometimes gives up, so six is the limit.
finding: Each way to prune gives the optimum on all {{Graphs}} networks. On those of up to five vertices, the bound is also seen to precede the best path.
ours: Dominance between labels, and the travel times. Each graph gets one draw of each kind, and not all times.
instances:
  - enumerate: graphs
    with: {vertices: [2, 3, 4, 5, 6], travel_time: [generic, incident], max_least_time: 3}
    full: {repeat: 5}
x-pruning: &pruning
  - {name: bounds, keys: false, upper_bounds: false, dominance: false}
  - {name: dominance, bounds: false, upper_bounds: false}
  - {name: all}
solvers:
  - {solver: risk-path, label: late, with: {measure: late, deadline_quantile: 0.8}, cases: *pruning}
  - {solver: risk-path, label: cvar, with: {measure: cvar, beta: 0.05}, cases: *pruning}
  - {solver: risk-constrained-path, label: constrained, with: {measure: cvar, beta: 0.05, alpha: 0.5}, cases: *pruning}
macros:
  Graphs: {value: count(), solver: cvar, where: case == "all"}
claims:
  - {says: The risk is the least over all paths., source: Theorem 5, solver: [late, cvar], check: checked == "optimal"}
  - {says: The cost is the least over all feasible paths., source: Theorem 6, solver: constrained, check: checked == "optimal"}
  - {says: 'The bound precedes the best path in the usual stochastic order, but for rounding.', source: Proposition 1, solver: cvar, where: bounds and vertices <= 5, check: bound_excess <= 1e-9}
report:
  - {title: Answers and proofs, table: {answers: solved(), optimal: sum(checked == "optimal")}, by: [vertices]}
