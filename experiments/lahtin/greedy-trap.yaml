title: One missing edge makes greedy quadratic
about: |
  Going to the nearest unvisited vertex is hard to beat on easy instances. What can an adversary do
  to it on a cycle, with one edge a day?
finding: |
  It makes the greedy explorer shuttle between the two ends of what it has seen, for {{Greedy}}$n^2$ days on
  average. On the same snapshots the paper's schedule takes {{Printed}}$n$ days on average, of the $66n$
  that it may: this adversary is not aimed at it. With all its waiting, it beats greedy from $n = 128$ on.
ours: The adversary, which blocks the edge to the nearest unvisited vertex until another is reached.
instances:
  - generator: cycle
    with: {k: 1, adversary: greedy, vertices: {from: 16, to: 1024, times: 2}}
    full: {vertices: {from: 16, to: 4096, times: 2}}
    bind: {lifetime: vertices^2 + 100 * vertices}
    repeat: 4
solvers:
  - {solver: explore-greedy, label: greedy}
  - {solver: explore-subtrees, label: subtrees}
  - {solver: explore-roundabout, label: paper_algorithm, with: {schedule: paper}}
  - {solver: explore-roundabout, label: practical}
macros:
  Greedy: {value: mean(arrival / vertices^2), digits: 2, solver: greedy}
  Printed: {value: mean(arrival / vertices), digits: 1, solver: paper_algorithm}
claims:
  - says: The greedy explorer takes over $0.4n^2$ days.
    solver: greedy
    check: arrival > 0.4 * vertices^2
  - says: The paper's schedule takes on average under $10n$ days, of the $66n$ that Theorem 1.1 allows.
    source: Corollary 1.3
    solver: paper_algorithm
    check: mean(arrival / vertices) < 10
  - says: From $n = 128$ on, each other method beats greedy.
    solver: [subtrees, paper_algorithm, practical]
    where: vertices >= 128
    check: arrival < greedy.arrival
report:
  - title: Median arrival on the blocked cycle
    plot: line
    x: vertices
    y: median(arrival / vertices)
    log: xy
    x_label: vertices n
    y_label: arrival / n (days for each vertex)
  - {title: 'Arrival, in days', table: [arrival], by: [vertices], pivot: solver, best: min}
  - {title: The greedy explorer's first days on the smallest cycle, picture: snapshots, solver: greedy, where: vertices == 16 and repeat == 1}
