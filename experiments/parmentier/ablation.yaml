title: What each speed-up is worth
about: >
  The searches of §5 and §6 with one device switched off at a time: the stochastic lower bounds, the
  keys, the upper bounds, and dominance between labels.
finding: |
  Of the single switches, the lower bounds matter most. Keys and upper bounds stand in for one
  another, as both find a good path early, so the labels multiply when both are gone. Dominance helps
  mainly the constrained search. No switch changes an optimum.
ours: |
  The instances, whose delays are wide. Dominance is not in the paper. The upper bounds here come from
  a few trees of shortest paths; the paper's own have a page of their own.
instances:
  - generator: grid
    with: {width: 12, travel_time: gamma, spread: deviation, max_least_time: 5, max_mean: 7}
    full: {width: [12, 16], repeat: 20}
    repeat: 10
x-switches: &switches
  - {name: all}
  - {name: no lower bounds, bounds: false}
  - {name: no keys, keys: false}
  - {name: no upper bounds, upper_bounds: false}
  - {name: neither of the two, keys: false, upper_bounds: false}
  - {name: no dominance, dominance: false}
solvers:
  - {solver: risk-path, label: best, with: {measure: cvar, beta: 0.01}, cases: *switches}
  - solver: risk-constrained-path
    label: constrained
    with: {measure: cvar, beta: 0.05, alpha: 0.5}
    cases: *switches
derive:
  log_labels: ln(labels_created)
claims:
  - says: No switch changes the least risk.
    solver: best
    by: [width, repeat]
    check: close(min(risk), max(risk), 1e-9)
  - says: No switch changes the least cost.
    solver: constrained
    by: [width, repeat]
    check: min(cost) == max(cost)
  - says: The lower bounds save at least half of the labels, by the geometric mean.
    by: [solver]
    check: >-
      sum((log_labels + ln(2)) * (case == "all")) <= sum(log_labels * (case == "no lower bounds"))
  - says: Without upper bounds, keys save labels, by the geometric mean.
    source: §5.3.1 and §6.3.1
    by: [solver]
    check: sum(log_labels * (case == "no upper bounds")) < sum(log_labels * (case == "neither of the two"))
  - says: Without keys, the upper bounds from trees save labels, by the geometric mean.
    by: [solver]
    check: sum(log_labels * (case == "no keys")) < sum(log_labels * (case == "neither of the two"))
report:
  - title: Labels created with each speed-up switched off
    plot: bar
    x: case
    y: geomean(labels_created)
    log: y
    x_label: speed-ups
    y_label: labels created (geometric mean)
  - title: Labels and search time
    table:
      solved: solved()
      labels created (geometric mean): geomean(labels_created)
      labels expanded (mean): mean(labels_expanded)
      search time (s, geometric mean): geomean(search_time)
    by: [case]
