title: The bounds precede every path
about: >
  Proposition 1 says that the solution $Z$ of Equation (1) is no later, in the usual stochastic
  order, than the time of any path to the destination. The paths most likely to break it are the best
  ones, so each is compared with $Z$ at every time.
finding: |
  No path's distribution function rises above the bound's. For CVaR the bound is also tight, at most
  {{Tail}}% below the best path's, which is why it prunes so well. For the chance of being late it falls
  short by {{Late}}% on average, but on single grids by up to {{WorstLate}}%. It is weaker on the grids with incidents, which have a page of their own.
instances:
  - generator: grid
    with: {width: [4, 8], travel_time: [generic, lognormal, gamma], max_least_time: 10}
    full: {width: [4, 8, 12], repeat: 20}
    repeat: 4
solvers:
  - solver: risk-path
    label: late
    with: {measure: late, deadline_quantile: [0.1, 0.5, 0.9]}
  - {solver: risk-path, label: cvar, with: {measure: cvar, beta: [0.01, 0.25, 1]}}
macros:
  Tail: {value: max(1 - bound_risk / risk), unit: '%', digits: 1, solver: cvar}
  Late: {value: mean(1 - bound_risk / risk), unit: '%', digits: 1, solver: late}
  WorstLate: {value: max(1 - bound_risk / risk), unit: '%', digits: 0, solver: late}
claims:
  - says: At no time does a path's distribution function exceed the bound's, but for rounding.
    source: Proposition 1
    check: bound_excess <= 1e-9
  - says: So the bound's risk is at most the path's.
    source: Proposition 1
    check: bound_risk <= risk * (1 + 1e-9)
  - says: The bound's CVaR is within 10% of the best path's.
    solver: cvar
    check: bound_risk >= 0.9 * risk
report:
  - title: 'The chance of being late: the bound against the best path'
    plot: scatter
    solver: late
    x: risk
    y: bound_risk
    diagonal: true
    x_label: best path's chance of being late
    y_label: bound's chance of being late
  - title: 'CVaR: the bound against the best path'
    plot: scatter
    solver: cvar
    x: risk
    y: bound_risk
    diagonal: true
    x_label: best path's CVaR (time units)
    y_label: bound's CVaR (time units)
