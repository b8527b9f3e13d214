title: Arrival against k
about: |
  On an always-connected graph the bound of Theorem 1.1 grows as $nk \log k$. How does the arrival
  grow, on a $24 \times 24$ grid?
finding: |
  The paper's schedule grows with $k$, because each epoch waits out $n - 1$ days. With its Las Vegas tuple
  search (`paper_algorithm`) it grows like the bound: a random tuple needs {{Chance}}% of the epochs, or
  {{Blocked}}% against the adversary. With the deterministic search the arrival is {{Deterministic}}% of
  that with a random tuple. The practical schedule does not wait, and takes at most {{Practical}}$n$ days at
  any $k$.
ours: The instances, the deterministic tuple search and the practical schedule.
instances:
  - generator: grid
    with: {width: 24, k: [1, 2, 4, 8, 16], adversary: [random, agents]}
    full: {k: [1, 2, 4, 8, 16, 32], repeat: 8}
    bind: {lifetime: ceil(ceil(18 * k * ln(6 * k)) * (575 + 576 / k))}
    repeat: 2
solvers:
  - solver: explore-roundabout
    label: paper_algorithm
    with: {schedule: paper, tree: given, delta: 575, samples: 200}
    bind: {k: k}
  - solver: explore-roundabout
    label: deterministic
    with: {schedule: paper, tree: given, delta: 575, tuple: deterministic}
    bind: {k: k}
  - solver: explore-roundabout
    label: practical
    with: {tree: given, delta: 575}
    bind: {k: k}
derive:
  bound: ceil(18 * k * ln(6 * k)) * (delta + vertices / k)
macros:
  Chance: {value: mean(mean_epochs / ceil(18 * k * ln(6 * k))), unit: '%', digits: 0, solver: paper_algorithm, where: adversary == "random"}
  Blocked: {value: mean(mean_epochs / ceil(18 * k * ln(6 * k))), unit: '%', digits: 0, solver: paper_algorithm, where: adversary == "agents"}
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
    by: [adversary]
    check: 0.5 < exponent(mean_epochs * (delta + vertices / k), k * ln(6 * k)) <= 1
  - says: They are between a twelfth and a third of the bound.
    solver: paper_algorithm
    check: 1 / 12 < mean_epochs / ceil(18 * k * ln(6 * k)) < 1 / 3
  - says: From $k = 2$ on, the adversary makes a random tuple need over a quarter more epochs.
    solver: paper_algorithm
    where: k >= 2
    by: [k]
    check: sum(mean_epochs * (adversary == "agents")) > 1.25 * sum(mean_epochs * (adversary == "random"))
  - says: The practical schedule arrives before the paper's.
    solver: practical
    check: arrival < deterministic.arrival and arrival < paper_algorithm.arrival
report:
  - title: Median arrival against k, and its bound
    plot: line
    facet: adversary
    x: k
    y: median(arrival / vertices)
    log: xy
    overlay: {Theorem 1.1: bound / vertices}
    x_label: missing edges k
    y_label: arrival / n (days for each vertex)
  - {title: 'Days for each vertex, and epochs', table: [arrival / vertices, epochs], by: [adversary, k]}
