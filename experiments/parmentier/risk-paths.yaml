title: Paths of least risk on the ten grids
about: >
  The design of §7.1.2: the probability of being late, for deadlines at three quantiles of the
  origin's bound, and CVaR for three sizes of the bad tail. How much search do the bounds leave?
finding: |
  Very little, as these grids are easy: the path of least mean is optimal in {{Unchanged}}% of the runs. The
  bound's risk is close to the optimum. On the largest grids the search expands at most {{Labels}} labels,
  and {{Bounds}}% of the time goes into the bounds.
ours: >
  The text that was available had lost the quantiles and the values of $\beta$, and ends before
  Tables 3 and 4. So these values are this project's, and there is no published column.
limits: {memory: 2GiB}
instances:
  - generator: grid
    repeat: 2
    full: {repeat: 5}
    cases:
      - {name: g10R, width: 10, travel_time: generic}
      - {name: g40R, width: 40, travel_time: generic}
      - {name: g100R, width: 100, travel_time: generic}
      - {name: g10Ls, width: 10, travel_time: lognormal}
      - {name: g40Ls, width: 40, travel_time: lognormal}
      - {name: g100Ls, width: 100, travel_time: lognormal}
      - {name: g100Ll, width: 100, travel_time: lognormal, mean_scale: 2}
      - {name: g10G, width: 10, travel_time: gamma}
      - {name: g40G, width: 40, travel_time: gamma}
      - {name: g100G, width: 100, travel_time: gamma}
solvers:
  - {solver: risk-path, label: late, with: {measure: late, deadline_quantile: [0.5, 0.8, 0.95]}}
  - {solver: risk-path, label: cvar, with: {measure: cvar, beta: [0.01, 0.05, 0.25]}}
macros:
  Unchanged: {value: mean(risk >= least_mean_risk * (1 - 1e-6)), unit: '%', digits: 0}
  Labels: {value: max(labels_expanded), where: width == 100}
  Bounds: {value: sum(bounds_time) / sum(bounds_time + search_time), unit: '%', digits: 0, where: width == 100}
claims:
  - says: The least risk lies between that of the bound and that of the path of least mean.
    source: Proposition 1
    check: bound_risk * (1 - 1e-9) <= risk <= least_mean_risk * (1 + 1e-9)
  - says: On the largest grids, the search expands fewer labels than there are vertices.
    where: width == 100
    check: labels_expanded < vertices
  - says: Every run is solved within 2 GiB.
    check: solved() == count()
  - says: On the largest grids, a run takes at most three times as long as its bounds.
    where: width == 100
    advisory: true
    check: wall_time <= 3 * bounds_time
report:
  - title: Time of the bounds and of the search, for CVaR at β = 0.05
    plot: bar
    solver: cvar
    where: beta == 0.05
    x: name
    y: {bounds: median(bounds_time), search: median(search_time)}
    log: y
    y_label: elapsed time (s)
  - title: Each run for the chance of being late, on the first seed
    where: repeat == 1
    table: [deadline, bound_risk, risk, labels_created, labels_expanded, bounds_time, search_time]
    solver: late
    by: [name, deadline_quantile]
  - title: Each run for CVaR, on the first seed
    where: repeat == 1
    table: [bound_risk, risk, labels_created, labels_expanded, bounds_time, search_time]
    solver: cvar
    by: [name, beta]
