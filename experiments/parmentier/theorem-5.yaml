title: Labelling finds the path of least risk
about: >
  Theorem 5 says that the labelling algorithm ends with the optimum, for any measure that is
  consistent with the usual stochastic order. It is set against every elementary path of small
  graphs, under five measures. Some arcs take time 0, as in Remark 4.
finding: |
  It finds the optimum every time, both as printed in §5.2 and with all speed-ups. On the grids of width 4 with
  incidents, where risk changes the route, the printed search expands {{Printed}} labels on average, and
  {{Fast}} with the speed-ups. Elsewhere the path of least mean is optimal in {{Unchanged}}% of the runs,
  and there is little to search.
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
    repeat: 8
solvers:
  - solver: risk-path-enumerate
    label: all_paths
    cases: &measures
      - {name: mean, measure: mean}
      - {name: squared delay, measure: expected, f: "max(0, t - 10)^2"}
      - {name: late, measure: late, deadline_quantile: 0.8}
      - {name: VaR, measure: var, beta: 0.05}
      - {name: CVaR, measure: cvar, beta: 0.05}
  - solver: risk-path
    label: printed
    with: {keys: false, upper_bounds: false, dominance: false}
    cases: *measures
  - {solver: risk-path, label: fast, cases: *measures}
macros:
  Printed: {value: mean(labels_expanded), digits: 0, solver: printed, where: name == "incidents"}
  Fast: {value: mean(labels_expanded), digits: 1, solver: fast, where: name == "incidents"}
  Unchanged: {value: mean(risk >= least_mean_risk * (1 - 1e-6)), unit: '%', digits: 0, solver: fast, where: name != "incidents"}
claims:
  - says: The risk is the least over all elementary paths.
    source: Theorem 5
    solver: [printed, fast]
    check: close(risk, all_paths.risk, 1e-9)
  - says: That includes the grids where a quarter of the arcs take time 0, some in cycles.
    source: Remark 4
    solver: [printed, fast]
    where: max_least_time == 3
    check: close(risk, all_paths.risk, 1e-9)
  - says: >-
      The grids with incidents are not trivial. Under the measures other than the mean, the path of least mean is worse
      in over two thirds of the runs, and as many expand a label.
    solver: [printed, fast]
    where: name == "incidents" and case != "mean"
    by: [solver]
    check: mean(risk < least_mean_risk * (1 - 1e-6)) > 2 / 3 and mean(labels_expanded > 0) > 2 / 3
  - says: With the speed-ups it expands on average fewer labels than a tenth of the paths.
    solver: fast
    by: [name]
    check: mean(labels_expanded) < mean(all_paths.paths) / 10
report:
  - title: Mean labels expanded under each measure
    plot: bar
    solver: [printed, fast]
    x: case
    y: mean(labels_expanded)
    x_label: measure
    y_label: labels expanded
  - title: Elementary paths against labels expanded, on average
    table: {paths: mean(all_paths.paths), labels: mean(labels_expanded)}
    solver: [printed, fast]
    by: [name]
