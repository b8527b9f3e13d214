title: Arrival against k
about: |
  On an always-connected graph the bound of Theorem 1.1 grows as $nk \log k$. How does the arrival
  grow, on grids of width 12 and 24?
finding: |
  The paper's schedule grows with $k$, because each epoch waits out $n - 1$ days. With its Las Vegas tuple
  search (`paper_algorithm`) it grows like the bound: on the larger grid a random tuple needs {{Chance}}% of the epochs, or
  {{Blocked}}% against the adversary, and on the smaller {{SmallChance}}% and {{SmallBlocked}}%. With the deterministic search the arrival is {{Deterministic}}% of
  that with a random tuple. The practical schedule does not wait, and takes at most {{Practical}}$n$ days at
  any $k$.
ours: The instances, the deterministic tuple search and the practical schedule.
instances:
  - generator: grid
    with: {width: [12, 24], k: [1, 2, 4, 8, 16], adversary: [random, agents]}
    full: {k: [1, 2, 4, 8, 16, 32], repeat: 8}
    bind: {lifetime: ceil(ceil(18 * k * ln(6 * k)) * (width^2 - 1 + width^2 / k))}
    repeat: 2
x-known: &known {k: k, delta: width^2 - 1}
solvers:
  - solver: explore-roundabout
    label: paper_algorithm
    with: {schedule: paper, tree: given, samples: 200}
    bind: *known
  - solver: explore-roundabout
    label: deterministic
    with: {schedule: paper, tree: given, tuple: deterministic}
    bind: *known
  - solver: explore-roundabout
    label: practical
    with: {tree: given}
    bind: *known
derive:
  bound: ceil(18 * k * ln(6 * k)) * (delta + vertices / k)
macros:
  Chance: {<<: &epochs {value: mean(mean_epochs / ceil(18 * k * ln(6 * k))), unit: '%', digits: 0, solver: paper_algorithm}, where: width == 24 and adversary == "random"}
  Blocked: {<<: *epochs, where: width == 24 and adversary == "agents"}
  SmallChance: {<<: *epochs, where: width == 12 and adversary == "random"}
  SmallBlocked: {<<: *epochs, where: width == 12 and adversary == "agents"}
  Deterministic: {value: geomean(arrival / paper_algorithm.arrival), unit: '%', digits: 0, solver: deterministic}
  Practical: {value: max(arrival / vertices), digits: 1, solver: practical}
claims:
  - says: Every instance is explored within the $\tau$ days of the theorem, which are its lifetime.
    source: Theorem 1.1
    solver: paper_algorithm
    check: solved() == count()
  - says: The days that a random tuple needs grow with $k$, and no faster than $k \ln 6k$.
    source: Corollary 1.3
    solver: paper_algorithm
    by: [width, adversary]
    check: 0.5 < exponent(mean_epochs * (delta + vertices / k), k * ln(6 * k)) <= 1
  - says: They are between a twelfth and a third of the bound.
    solver: paper_algorithm
    check: 1 / 12 < mean_epochs / ceil(18 * k * ln(6 * k)) < 1 / 3
  - says: From $k = 2$ on, the adversary makes a random tuple need over a quarter more epochs.
    solver: paper_algorithm
    where: k >= 2
    by: [width, k]
    check: sum(mean_epochs * (adversary == "agents")) > 1.25 * sum(mean_epochs * (adversary == "random"))
  - says: The practical schedule arrives before the paper's.
    solver: practical
    check: arrival < deterministic.arrival and arrival < paper_algorithm.arrival
report:
  - title: Median arrival against k, and its bound, on the larger grid
    plot: line
    where: width == 24
    facet: adversary
    x: k
    y: median(arrival / vertices)
    log: xy
    overlay: {Theorem 1.1: bound / vertices}
    x_label: missing edges k
    y_label: arrival / n (days for each vertex)
  - {title: 'Days for each vertex, and epochs', table: [arrival / vertices, epochs], by: [width, adversary, k]}
