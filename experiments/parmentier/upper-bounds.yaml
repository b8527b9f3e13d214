title: The paper's upper bounds
about: |
  §5.3.2 keeps a list of paths from each vertex to the target, and completes each label by them. It builds
  the lists while it computes the lower bounds. Do they save labels, with and without keys, and what do they
  cost? The solver's default takes its paths from a few trees of shortest paths instead.
finding: |
  On grids of width 10, by the geometric mean, the lists leave {{Lists}}% of the labels without keys, so they help as the paper
  expects. With keys, which find a good path early by themselves, they leave {{ListsKeys}}%. A search that
  collects them takes {{Cost}} times as long as the algorithm of §4.3 alone. The trees leave {{Trees}}% and
  {{TreesKeys}}% of the labels, at a small part of that cost. There is less to save on smaller grids: at width 5 the lists leave {{SmallLists}}% without keys.
ours: |
  The trees, and the instances. The text does not say how long a list is. Here it holds the eight newest
  paths of which none dominates another.
instances:
  - generator: grid
    with: {width: [5, 10], travel_time: gamma, spread: deviation, max_least_time: 2, max_mean: 10}
    full: {width: [5, 10, 16], repeat: 40}
    repeat: 8
x-sources: &sources
  - {name: none, upper_bounds: false}
  - {name: lists, path_lists: true}
  - {name: trees}
solvers:
  - {solver: risk-path, label: best, with: {measure: cvar, beta: 0.01, keys: [false, true], dominance: false}, cases: *sources}
  - solver: risk-constrained-path
    label: constrained
    with: {measure: cvar, beta: 0.05, alpha: 0.5, keys: [false, true], dominance: false}
    cases: *sources
  - {solver: on-time-paper, label: bounds_alone}
derive:
  log_labels: ln(labels_created)
x-share: &share {unit: '%', digits: 0, solver: [best, constrained]}
macros:
  Lists: {<<: *share, value: &lists exp(sum(log_labels * ((case == "lists") - (case == "none"))) / sum(case == "none")), where: width == 10 and not keys}
  ListsKeys: {<<: *share, value: *lists, where: width == 10 and keys}
  SmallLists: {<<: *share, value: *lists, where: width == 5 and not keys}
  Trees: {<<: *share, value: &trees exp(sum(log_labels * ((case == "trees") - (case == "none"))) / sum(case == "none")), where: width == 10 and not keys}
  TreesKeys: {<<: *share, value: *trees, where: width == 10 and keys}
  Cost: {value: median(search_time) / median(bounds_alone.wall_time), digits: 0, solver: best, where: width == 10 and case == "lists" and keys}
claims:
  - says: The upper bounds do not change an optimum.
    solver: [best, constrained]
    by: [solver, width, repeat]
    check: close(min(if(solver == "best", risk, cost)), max(if(solver == "best", risk, cost)), 1e-9)
  - says: Without keys, the paper's lists save labels.
    source: §5.3.2 and §6.3.2
    solver: [best, constrained]
    where: not keys
    by: [solver]
    check: sum(log_labels * (case == "lists")) < sum(log_labels * (case == "none"))
  - says: Collecting the lists makes the algorithm of §4.3 take longer.
    source: Remark 5
    solver: best
    where: case == "lists" and keys
    by: [width]
    advisory: true
    check: median(search_time) > median(bounds_alone.wall_time)
report:
  - title: Labels created, by the source of the upper bounds, at width 10
    plot: bar
    solver: [best, constrained]
    where: width == 10
    facet: keys
    x: case
    y: geomean(labels_created)
    log: y
    x_label: upper bounds
    y_label: labels created (geometric mean)
  - title: Labels, and the time of the search with its upper bounds
    table: {labels created: geomean(labels_created), search time (s): geomean(search_time)}
    solver: [best, constrained]
    by: [width, keys, case]
