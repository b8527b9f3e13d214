title: Arrival against Δ
about: |
  Theorem 1.1 needs no snapshot to be connected, only every $\Delta$ days in a row, and its bound is
  linear in $\Delta$. Here $k = 2$ on a graph of 200 vertices.
finding: |
  The paper's schedule sets $\Delta$ days aside in each epoch, so only the number of epochs is to be measured. On the
  grid it does not grow with $\Delta$. On the tree, longer outages cost a few more. The practical schedule depends on
  $\Delta$ only where the outages are real: on a tree whose missing edges stay missing, but not on a
  grid with fresh deletions each day.
ours: |
  The instances. Each $\Delta$ days end with just enough complete snapshots to cross the graph, and
  the others lack two edges whether or not that disconnects them.
instances:
  - generator: grid
    name: grid
    with: {width: 20, height: 10, k: 2, delta: {from: 32, to: 8192, times: 4}}
    full: {delta: {from: 32, to: 65536, times: 2}, repeat: 10}
    bind: {lifetime: 90 * (delta + 100)}
    repeat: 4
  - generator: random
    name: tree with outages
    with: {vertices: 200, edges: 199, k: 2, delta: {from: 32, to: 8192, times: 4}}
    full: {delta: {from: 32, to: 65536, times: 2}, repeat: 10}
    bind: {spell: delta, lifetime: 90 * (delta + 100)}
    repeat: 4
solvers:
  - solver: explore-roundabout
    label: paper_algorithm
    with: {schedule: paper, tree: given, k: 2, samples: 200}
    bind: {delta: delta}
  - solver: explore-roundabout
    label: practical
    with: {tree: given, k: 2}
    bind: {delta: delta}
derive:
  bound: ceil(18 * k * ln(6 * k)) * (delta + vertices / k)
claims:
  - says: Every instance is explored within the $\tau$ days of the theorem, which are its lifetime.
    source: Theorem 1.1
    solver: paper_algorithm
    check: solved() == count()
  - says: On the grid, the epochs that a random tuple needs do not grow with $\Delta$.
    source: Theorem 1.1
    solver: paper_algorithm
    where: name == "grid"
    check: abs(exponent(mean_epochs, delta)) < 0.05
  - says: On the tree the outages grow with $\Delta$, and a random tuple needs more epochs, but under half of the 90.
    solver: paper_algorithm
    where: name != "grid"
    check: slope(mean_epochs, ln(delta)) > 0 and max(mean_epochs) < 45
  - says: On the grid the practical schedule does not depend on $\Delta$.
    solver: practical
    where: name == "grid"
    check: abs(exponent(arrival, delta)) < 0.1
  - says: On the tree with outages it does.
    solver: practical
    where: name != "grid"
    check: exponent(arrival, delta) > 0.7
report:
  - title: Median arrival against Δ, and its bound
    plot: line
    facet: name
    x: delta
    y: median(arrival)
    log: xy
    overlay: {Theorem 1.1: bound}
    x_label: Δ (days)
    y_label: arrival (days)
  - {title: 'Arrival in days, and epochs', table: [arrival, epochs], by: [name, delta]}
