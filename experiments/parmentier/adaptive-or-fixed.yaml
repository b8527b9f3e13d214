title: An adaptive policy, the best fixed path and the path of least mean
about: >
  What does a traveller gain by fixing the path that is most often on time, and not the one of least
  mean? And how much more by adapting on the way (§4.2)? The delays here are wider than in the ten
  grids, up to eight times an arc's least time.
finding: |
  The policy is never worse than the best fixed path, and that is never worse than the path of least mean.
  On average both gains are small: {{Choosing}} percentage points from choosing the path, and {{Adapting}}
  more from adapting. On a single grid they reach {{MostChoosing}} and {{MostAdapting}}. That belongs to these delays: where the quick
  arcs are the risky ones, the mean gains are {{RiskyChoosing}} and {{RiskyAdapting}}.
instances:
  - generator: grid
    with: {width: [6, 12], travel_time: generic, max_least_time: 10, support_scale: 8}
    full: {repeat: 50}
    repeat: 12
  - {generator: grid, name: incidents, with: {width: 8, travel_time: incident, max_least_time: 10}, repeat: 6}
solvers:
  - solver: risk-path
    with: {measure: late, deadline_quantile: [0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95]}
derive:
  adaptive: 1 - bound_risk
  fixed: 1 - risk
  least_mean: 1 - least_mean_risk
macros:
  Choosing: {value: mean(fixed - least_mean), unit: '%', digits: 1, where: name == "grid"}
  Adapting: {value: mean(adaptive - fixed), unit: '%', digits: 1, where: name == "grid"}
  MostChoosing: {value: max(fixed - least_mean), unit: '%', digits: 1, where: name == "grid"}
  MostAdapting: {value: max(adaptive - fixed), unit: '%', digits: 1, where: name == "grid"}
  RiskyChoosing: {value: mean(fixed - least_mean), unit: '%', digits: 1, where: name == "incidents"}
  RiskyAdapting: {value: mean(adaptive - fixed), unit: '%', digits: 1, where: name == "incidents"}
claims:
  - says: The policy is on time at least as often as any path, the path of least mean included.
    source: Proposition 1
    check: adaptive >= fixed - 1e-9 and fixed >= least_mean - 1e-9
  - says: Each of the two steps gains something on some grid.
    check: max(adaptive - fixed) > 0.001 and max(fixed - least_mean) > 0.001
  - says: Without incidents, together they gain under five percentage points on average at each deadline.
    where: name == "grid"
    by: [deadline_quantile]
    check: mean(adaptive - least_mean) < 0.05
report:
  - title: Mean gain over the path of least mean
    plot: line
    facet: name
    x: deadline_quantile
    y:
      adaptive policy: 100 * mean(adaptive - least_mean)
      best fixed path: 100 * mean(fixed - least_mean)
    x_label: deadline, as a quantile of the bound
    y_label: gain in on-time chance (percentage points)
  - title: The chance to be on time, and the greatest gain of each step on one grid
    table:
      adaptive policy: mean(adaptive)
      best fixed path: mean(fixed)
      path of least mean: mean(least_mean)
      greatest gain by choosing: max(fixed - least_mean)
      greatest gain by adapting: max(adaptive - fixed)
    by: [name, deadline_quantile]
