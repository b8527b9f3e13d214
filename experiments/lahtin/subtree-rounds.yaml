title: The logarithm that the roundabout removes
about: |
  The method of Erlebach and Spooner removes a share of about $1/k$ of the tree in each round, and
  sets $\Delta = n - 1$ days aside for each, which makes $O(kn \log n)$ days. The roundabout's epochs
  do not depend on $n$. Both run here on their printed schedules, with $k = 2$, and for comparison with $k = 1$.
  `paper_algorithm` is the roundabout with its Las Vegas tuple search, and `deterministic` with this project's.
finding: |
  The rounds grow with $\log n$, so the arrival of the subtree method keeps rising, from
  {{SubtreesSmall}}$n$ at $n = 32$ to {{SubtreesLarge}}$n$ at 8,192 on average. With the paper's random
  tuple, the roundabout takes {{RandomSmall}}$n$ and {{RandomLarge}}$n$. So it is ahead only on the larger
  graphs, and only on average: single runs at 8,192 take {{RandomLeast}}$n$ to {{RandomMost}}$n$. With the
  deterministic search it takes {{Deterministic}}$n$ there. At $k = 1$ and $n = 8192$ the two methods take {{SubtreesOne}}$n$ and {{RandomOne}}$n$.
ours: The instances, and the way of splitting subtrees, of which the paper gives only an outline.
instances:
  - generator: k-edge-deficient
    with: {topology: random, k: [1, 2], vertices: {from: 32, to: 8192, times: 4}}
    full: {vertices: {from: 32, to: 65536, times: 2}}
    where: k == 2 or vertices == 8192
    repeat: 12
solvers:
  - solver: explore-subtrees
    label: paper_subtrees
    with: {schedule: paper, tree: given}
    bind: {k: k, delta: vertices - 1}
  - solver: explore-roundabout
    label: paper_algorithm
    with: {schedule: paper, tree: given}
    bind: {k: k, delta: vertices - 1}
  - solver: explore-roundabout
    label: deterministic
    with: {schedule: paper, tree: given, tuple: deterministic}
    bind: {k: k, delta: vertices - 1}
macros:
  SubtreesSmall: {value: mean(arrival / vertices), digits: 0, solver: paper_subtrees, where: vertices == 32}
  SubtreesLarge: {value: mean(arrival / vertices), digits: 0, solver: paper_subtrees, where: vertices == 8192 and k == 2}
  RandomSmall: {value: mean(arrival / vertices), digits: 0, solver: paper_algorithm, where: vertices == 32}
  RandomLarge: {value: mean(arrival / vertices), digits: 0, solver: paper_algorithm, where: vertices == 8192 and k == 2}
  RandomLeast: {value: min(arrival / vertices), digits: 0, solver: paper_algorithm, where: vertices == 8192 and k == 2}
  RandomMost: {value: max(arrival / vertices), digits: 0, solver: paper_algorithm, where: vertices == 8192 and k == 2}
  Deterministic: {value: mean(arrival / vertices), digits: 0, solver: deterministic, where: vertices == 8192 and k == 2}
  SubtreesOne: {value: mean(arrival / vertices), digits: 0, solver: paper_subtrees, where: k == 1}
  RandomOne: {value: mean(arrival / vertices), digits: 0, solver: paper_algorithm, where: k == 1}
claims:
  - says: There are at most $(3k + 1) \ln n$ rounds, since each removes at least one edge in $3k + 1$.
    source: Subtree method
    solver: paper_subtrees
    check: rounds <= (3 * k + 1) * ln(vertices)
  - says: Its arrival divided by $n$ grows by more than $k$ for each unit of $\ln n$.
    solver: paper_subtrees
    where: k == 2
    check: slope(arrival / vertices, ln(vertices)) > 2
  - says: At $n = 32$ it arrives before the roundabout on average, and from $n = 8192$ on after it.
    solver: paper_algorithm
    where: vertices == 32 or vertices >= 8192
    by: [vertices, k]
    check: (mean(arrival) < mean(paper_subtrees.arrival)) == (min(vertices) > 32)
  - says: With the deterministic tuple search, the roundabout arrives first on every graph from $n = 128$ on.
    solver: deterministic
    where: vertices >= 128
    check: arrival < paper_subtrees.arrival
report:
  - title: Median arrival of the two methods
    plot: line
    where: k == 2
    x: vertices
    y: median(arrival / vertices)
    log: x
    x_label: vertices n
    y_label: arrival / n (days for each vertex)
  - title: Median rounds of the subtree method, and their bound
    plot: line
    where: k == 2
    solver: paper_subtrees
    x: vertices
    y: median(rounds)
    log: x
    overlay: {(3k + 1) ln n: (3 * k + 1) * ln(vertices)}
    x_label: vertices n
    y_label: rounds
