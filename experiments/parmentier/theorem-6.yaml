title: Labelling finds the cheapest path within a limit on its risk
about: >
  Theorem 6 says that the labelling algorithm ends with the least cost of a feasible path, or with
  infinity if there is none. It is set against every elementary path of small graphs, under five
  measures. With $\alpha = 1$ the limit is the bound's own risk, which few paths reach.
finding: >
  It finds the optimum every time, both as printed in §6.2 and with all speed-ups, and reports
  infinity exactly when no path is feasible.
instances:
  - generator: grid
    name: grid
    with: {width: 4, travel_time: generic, max_least_time: [3, 20], support_scale: 5}
    full: {width: [4, 5], repeat: 25}
    repeat: 4
  - generator: random
    name: random
    with: {vertices: 12, travel_time: lognormal, max_least_time: 5, mean_scale: 4}
    full: {repeat: 25}
    repeat: 4
  - generator: grid
    name: incidents
    with: {width: 4, travel_time: incident, max_least_time: 5}
    full: {repeat: 50}
    repeat: 4
solvers:
  - solver: risk-constrained-path-enumerate
    label: all_paths
    with: {alpha: [0.5, 1]}
    cases: &measures
      - {name: mean, measure: mean}
      - {name: squared delay, measure: expected, f: "max(0, t - 10)^2"}
      - {name: late, measure: late, deadline_quantile: 0.8}
      - {name: VaR, measure: var, beta: 0.05}
      - {name: CVaR, measure: cvar, beta: 0.05}
  - solver: risk-constrained-path
    label: printed
    with: {alpha: [0.5, 1], keys: false, upper_bounds: false, dominance: false}
    cases: *measures
  - {solver: risk-constrained-path, label: fast, with: {alpha: [0.5, 1]}, cases: *measures}
claims:
  - says: The cost is the least over all feasible elementary paths.
    source: Theorem 6
    solver: [printed, fast]
    where: finite(all_paths.cost)
    check: cost == all_paths.cost
  - says: If no path is feasible, the cost is infinite.
    source: Theorem 6
    solver: [printed, fast]
    where: not finite(all_paths.cost)
    check: cost == inf
report:
  - title: The cost from labelling against that from enumeration
    plot: scatter
    solver: [printed, fast]
    where: finite(all_paths.cost)
    x: all_paths.cost
    y: cost
    diagonal: true
    x_label: least cost over all feasible paths
    y_label: cost that labelling finds
  - title: The share of feasible limits, and the labels expanded
    table: {feasible: mean(finite(cost)), labels: labels_expanded}
    solver: [printed, fast]
    by: [alpha]
