title: A search for hard instances
about: |
  The rotating star takes over $nk/4$ days, but has $k = n - 4$. If the factor $k$ is needed for $k \ll n$ too, some such
  instances have an optimum that grows in proportion to $k$. Can local search find any?
finding: |
  It finds none, which shows little. On 8 and 10 vertices the worst optimum that was found is {{WorstOne}}$n$ at $k = 1$, and
  {{WorstSmall}}$n$ over all $k$. That is as hard as the rotating star of that size, but such graphs cannot tell $k$ from $\log k$. On the
  larger ones the search holds the best heuristic to {{WorstLarge}}$n$ at most, and the crossed ladder holds it to
  {{Ladder}}$n$. There the search is known to be weak: a rotating star of 48 vertices, with $k = 44$, takes $12n$ days.
ours: |
  All of it, and it is evidence, not proof. An instance is a cycle of rounds, each with one spanning
  tree. The search keeps a random change unless it helps the explorer. On the small graphs it plays
  against the optimum, which `explore-exact` then confirms. On the larger ones it plays against the best
  of three heuristics, whose arrival is only an upper bound on the optimum.
limits: {time: 10min}  # The longest searches of the full profile take over a minute.
instances:
  - generator: searched-deficient
    name: against the optimum
    with: {vertices: [8, 10], k: [1, 2, 3, 4, 6], attempts: 10000}
    full: {vertices: [8, 10, 12], attempts: 100000, repeat: 5}
    repeat: 3
  - generator: searched-deficient
    name: against heuristics
    with: {vertices: 48, k: [1, 2, 4, 8, 16], against: heuristics, attempts: 2000}
    repeat: 2
    full: {vertices: [48, 96], attempts: 20000, repeat: 3}
  - generator: crossed-ladder
    name: crossed ladder
    with: {k: [1, 2, 4]}
    cases: [{vertices: 10}, {vertices: 48, k: [1, 2, 4, 8, 16]}]
x-known: &known {k: k, delta: vertices - 1}
solvers:
  - {solver: explore-exact, label: exact, bind: *known, where: vertices <= 16}
  - {solver: explore-greedy, label: greedy, bind: *known}
  - {solver: explore-roundabout, label: practical, with: {tree: given}, bind: *known}
  - {solver: explore-subtrees, label: subtrees, with: {tree: given}, bind: *known}
derive:
  best: if(vertices <= 16, exact.arrival, min(greedy.arrival, practical.arrival, subtrees.arrival))
macros:
  WorstOne: {value: max(best / vertices), digits: 1, solver: greedy, where: name == "against the optimum" and k == 1}
  WorstSmall: {value: max(best / vertices), digits: 1, solver: greedy, where: name == "against the optimum"}
  WorstLarge: {value: max(best / vertices), digits: 1, solver: greedy, where: name == "against heuristics"}
  Ladder: {value: max(best / vertices), digits: 1, solver: greedy, where: name == "crossed ladder" and vertices > 16}
claims:
  - says: The solvers confirm each arrival that the search reports.
    solver: greedy
    where: name != "crossed ladder"
    check: best == achieved
  - says: At each size, the search delays the explorer by over 15% on average, compared with the backbone alone.
    solver: greedy
    where: name != "crossed ladder"
    by: [vertices]
    check: mean(achieved) > 1.15 * mean(unsearched)
report:
  - title: The worst optimum that was found, against k
    plot: line
    solver: greedy
    facet: vertices
    by: [name]
    x: k
    y: max(best / vertices)
    log: x
    overlay: {log₂ k + 3: log2(k) + 3}
    x_label: missing edges k
    y_label: worst arrival / n
    caption: Above 16 vertices the arrival is that of the best heuristic.
  - {title: The worst arrival in days, table: [max(best)], solver: greedy, by: [vertices, k], pivot: name}
  - {title: 'The worst that was found on eight vertices, with its earliest exploration', picture: snapshots, solver: exact, where: vertices == 8, order: -arrival, top: 1}
