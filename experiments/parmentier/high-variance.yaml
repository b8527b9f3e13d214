title: Grids on which risk changes the route
about: |
  On the ten grids the path of least mean is nearly always the best under every measure, so the search
  has little to do. Here the quick arcs are the risky ones: one trip in twenty meets an incident,
  which lasts the longer the quicker the arc is. Does the search still cope?
finding: |
  Now {{Changed}}% of the optima are another route, and under CVaR they have on average {{Gain}}% less risk
  than the path of least mean. The search copes up to width 10, which these figures are for, but its labels grow
  faster than the grid. The bound is weaker for the chance of being late: on average it is {{BoundLate}}% of the optimum,
  against {{BoundTail}}% for CVaR. With least times of up to 3 in place of 10, incidents are shorter, and the first two figures are {{MildChanged}}% and {{MildGain}}%.
ours: The instances. The full profile adds width 12, where some searches pass their minute.
instances:
  - generator: grid
    with: {width: [6, 8, 10], travel_time: incident, max_least_time: 10}
    full: {width: [6, 8, 10, 12], repeat: 20}
    repeat: 4
  - {generator: grid, name: mild, with: {width: [6, 8, 10], travel_time: incident, max_least_time: 3}, repeat: 2}
solvers:
  - {solver: risk-path, label: late, with: {measure: late, deadline_quantile: [0.5, 0.8, 0.95]}}
  - {solver: risk-path, label: cvar, with: {measure: cvar, beta: [0.01, 0.05, 0.25]}}
derive:
  changed: risk < least_mean_risk * (1 - 1e-6)
macros:
  Changed: {value: mean(changed), unit: '%', digits: 0, where: &small name == "grid" and width <= 10}
  Gain: {value: 1 - mean(risk / least_mean_risk), unit: '%', digits: 0, solver: cvar, where: *small}
  BoundLate: {value: mean(bound_risk / risk), unit: '%', digits: 0, solver: late, where: *small}
  BoundTail: {value: mean(bound_risk / risk), unit: '%', digits: 0, solver: cvar, where: *small}
  MildChanged: {value: mean(changed), unit: '%', digits: 0, where: name == "mild"}
  MildGain: {value: 1 - mean(risk / least_mean_risk), unit: '%', digits: 0, solver: cvar, where: name == "mild"}
claims:
  - says: The least risk lies between that of the bound and that of the path of least mean.
    source: Proposition 1
    where: width <= 10 or status == "ok"
    check: bound_risk * (1 - 1e-9) <= risk <= least_mean_risk * (1 + 1e-9)
  - says: Under each measure, over two thirds of the optima are not the path of least mean.
    where: *small
    by: [solver]
    check: mean(changed) > 2 / 3
  - says: They have on average over a fifth less CVaR than that path.
    solver: cvar
    where: *small
    check: mean(risk / least_mean_risk) < 0.8
  - says: Up to width 10 every run is solved, and the labels grow faster than the vertices.
    where: *small
    by: [solver]
    check: solved() == count() and exponent(labels_created, vertices) > 1.3
report:
  - title: Labels created against size
    plot: line
    facet: name
    x: vertices
    y: geomean(labels_created)
    log: xy
    y_label: labels created (geometric mean)
  - title: How often the route changes, and what that gains
    table:
      solved: solved() / count()
      another route: mean(changed)
      risk / that of the least mean: mean(risk / least_mean_risk)
      bound / risk: mean(bound_risk / risk)
      labels created: geomean(labels_created)
    by: [name, width]
