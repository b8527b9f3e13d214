title: Arrival against n, with the tree recovered
about: |
  Without the tree, Theorem 1.2 recovers one and runs the construction for $2k$, within a lifetime
  of $2 \lceil 36k \ln 12k \rceil (\Delta + n/2k)$. Here every snapshot is connected, and
  the lifetime is just that bound, which at $k = 1$ is under $270n$. Each run also draws 500 tuples, for the mean
  number of epochs that they need.
finding: |
  The lifetime is always enough, and far more than is needed. At $k = 1$ and every size, a random tuple covers the tour
  after {{Fewest}} to {{Most}} of the 90 epochs on average. The explorer arrives after {{Random}}% of the
  lifetime on the random graphs, and after {{Cycle}}% on the cycles, where it sees most vertices while it
  repositions. On random graphs with $k = 2$ and 4 it arrives after {{Greater}}%.
ours: |
  The instances: cycles, and random graphs in which four further edges outside the tree are missing
  each day.
instances:
  - generator: k-edge-deficient
    with: {k: 1, vertices: {from: 128, to: 8192, times: 4}}
    full: {vertices: {from: 128, to: 32768, times: 4}}
    cases:
      - {name: cycle, topology: cycle, spell: 50}
      - {name: random, topology: random, churn: 4}
    repeat: 6
  - {generator: k-edge-deficient, name: greater k, with: {k: [2, 4], vertices: [128, 512], topology: random, churn: 4}, repeat: 3}
solvers:
  - solver: explore-roundabout
    label: paper_algorithm
    with: {schedule: paper, samples: 500}
    bind: {k: k, delta: vertices - 1}
derive:
  bound: 2 * ceil(36 * k * ln(12 * k)) * (delta + vertices / (2 * k))
macros:
  Fewest: {value: min(mean_epochs), digits: 0, where: k == 1}
  Most: {value: max(mean_epochs), digits: 0, where: k == 1}
  Random: {value: mean(arrival / bound), unit: '%', digits: 0, where: name == "random"}
  Cycle: {value: mean(arrival / bound), unit: '%', digits: 0, where: name == "cycle"}
  Greater: {value: mean(arrival / bound), unit: '%', digits: 0, where: k > 1}
claims:
  - says: Every instance is explored within the theorem's lifetime, by a schedule that the checker replays.
    source: Theorem 1.2
    check: solved() == count()
  - says: The epochs that a random tuple needs grow with an exponent under 0.08 in $n$, where $\ln n$ would give over 0.13.
    source: Corollary 1.3
    where: k == 1
    by: [name]
    check: exponent(mean_epochs, vertices) < 0.08
  - says: They are between a tenth and a third of the 90 that the theorem allows at $k = 1$.
    where: k == 1
    check: 9 <= mean_epochs <= 30
report:
  - title: Median arrival against n, and its bound
    plot: line
    where: k == 1
    facet: name
    x: vertices
    y: median(arrival / vertices)
    log: xy
    overlay: {Theorem 1.2: bound / vertices}
    x_label: vertices n
    y_label: arrival / n (days for each vertex)
  - title: Days and moves for each vertex, the epochs of a random tuple, and the share of the bound
    table: [arrival / vertices, moves / vertices, mean_epochs, arrival / bound]
    by: [name, k, vertices]
