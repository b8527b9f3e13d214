title: The algorithm of §4.3 ends, and solves Equation (1)
about: >
  Proposition 3 bounds the expansions by the vertices times the longest time that a path can take,
  and Remark 2 lets the best path's worst time stand for the latter. Remark 3 says that with certain
  times the algorithm is Dijkstra's. With `max_least_time: 2`, many arcs can take time 0.
finding: |
  The result is that of the sweep, which solves the same equation in another order. The bound is loose, by a
  median factor of {{Short}} where the times are short and {{Long}} where they are long: no run has more
  than {{Most}} expansions for each vertex. With certain times it has one.
instances:
  - generator: grid
    name: grid
    with: {width: [5, 10, 20, 40], travel_time: generic, max_least_time: [2, 50]}
    full: {width: [5, 10, 20, 40, 80], repeat: 10}
    repeat: 2
  - generator: random
    name: random
    with: {vertices: [25, 100, 400, 1600], travel_time: generic, max_least_time: [2, 50]}
    repeat: 2
  - generator: grid
    name: certain
    with: {width: [5, 10, 20, 40], travel_time: generic, support_scale: 0}
    repeat: 2
solvers:
  - {solver: on-time-paper, label: ours_as_printed}
  - {solver: on-time, label: sweep}
  - {solver: risk-path, label: fixed, where: name == "certain", with: {bounds: false}}
derive:
  per_vertex: expansions / vertices
macros:
  Short: {value: median((sure_time + 1) / per_vertex), digits: 0, solver: ours_as_printed, where: max_least_time == 2}
  Long: {value: median((sure_time + 1) / per_vertex), digits: 0, solver: ours_as_printed, where: max_least_time == 50 and name != "certain"}
  Most: {value: ceil(10 * max(per_vertex)) / 10, digits: 1, solver: ours_as_printed}
claims:
  - says: It ends within one expansion for each vertex and each time up to the sure time.
    source: Proposition 3 and Remark 2
    solver: ours_as_printed
    check: expansions <= vertices * (sure_time + 1)
  - says: In fact the median is under four expansions for each vertex, in each family.
    solver: ours_as_printed
    by: [name, max_least_time]
    check: median(per_vertex) < 4
  - says: Its bound at the origin has the mean that the sweep finds.
    source: Proposition 3
    solver: ours_as_printed
    check: close(mean_time, sweep.mean_time, 1e-9)
  - says: With certain times, the bound is the time of the shortest path.
    source: Remark 1
    solver: ours_as_printed
    where: name == "certain"
    check: mean_time == fixed.risk
  - says: With certain times, each vertex is expanded once and each arc tried once.
    source: Remark 3
    solver: ours_as_printed
    where: name == "certain"
    check: expansions == vertices and updates == edges and support == 1
report:
  - title: Expansions for each vertex, and their bound
    plot: scatter
    solver: ours_as_printed
    by: [name]
    x: sure_time + 1
    y: per_vertex
    log: xy
    diagonal: true
    x_label: 'bound: the sure time + 1'
    y_label: expansions / vertices
