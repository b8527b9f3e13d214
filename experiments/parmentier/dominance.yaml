title: Dominance against bounds
about: |
  The search can prune by the paper's bounds, or by dominance between labels. The two share no
  argument. With wide delays and extreme deadlines, where the least mean misleads, do they find the
  same risk?
finding: |
  They do. By the geometric mean, dominance alone creates {{Ratio}} times as many labels as the bounds
  alone.
ours: Dominance between labels.
instances:
  - generator: grid
    with: {width: 10, travel_time: generic, max_least_time: 10, support_scale: 8}
    repeat: 8
x-late: &late {measure: late, deadline_quantile: [0.05, 0.95]}
solvers:
  - {solver: risk-path, label: bounded, with: {<<: *late, dominance: false}}
  - {solver: risk-path, label: dominated, with: {<<: *late, bounds: false, upper_bounds: false}}
macros:
  Ratio: {value: geomean(labels_created / bounded.labels_created), digits: 0, solver: dominated}
claims:
  - says: Pruning by dominance alone gives the risk that pruning by bounds alone does.
    solver: dominated
    check: close(risk, bounded.risk, 1e-9)
report:
  - title: Labels created
    plot: bar
    x: deadline_quantile
    y: geomean(labels_created)
    log: y
    x_label: deadline, as a quantile of the bound
