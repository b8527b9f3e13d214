title: A family whose optimum grows with k
about: |
  The paper's bound is within a factor of $k$ of a lower bound of $\Omega(n \log k)$, which it cites
  from Erlebach and Spooner. Does the optimum really grow with $k$?
finding: |
  On the crossed ladder it does. On the large one each doubling of $k$ costs the greedy explorer
  {{Doubling}}$n$ more days. From $k = 2$ on, its arrival is within {{Excess}}% of the lower bound, and so
  of the optimum. Both figures need $k \ll n$: on 64 vertices they are {{SmallDoubling}}$n$ and {{SmallExcess}}%.
ours: |
  The crossed ladder, since the paper does not describe the cited construction. Each snapshot is a
  path of two strands, which swap their far ends in rounds of $n - 2k$ days. A round is too short to
  see far vertices of both, and for $k$ a power of 2 some vertex is on the wrong strand in each of
  the first $\log_2 k + 1$ rounds. So no exploration ends within $(\log_2 k + 1)(n - 2k)$ days.
instances:
  - {generator: crossed-ladder, name: small, with: {vertices: 64, k: [1, 2, 4], lifetime: 20000}}
  - generator: crossed-ladder
    name: large
    with: {vertices: 1024, k: {from: 1, to: 32, times: 2}, lifetime: 200000}
    full: {vertices: 8192, k: {from: 1, to: 128, times: 2}, lifetime: 4000000}
x-known: &known {k: k, delta: vertices - 1}
solvers:
  - {solver: explore-exact, label: exact, bind: *known, where: name == "small"}
  - {solver: explore-greedy, label: greedy, bind: *known}
  - {solver: explore-roundabout, label: practical, with: {tree: given}, bind: *known}
  - {solver: explore-subtrees, label: subtrees, with: {tree: given}, bind: *known}
macros:
  Doubling: {value: 'slope(arrival / vertices, log2(k))', digits: 2, solver: greedy, where: name == "large"}
  Excess: {value: ceil(1000 * max(arrival / lower_bound - 1)) / 10, digits: 1, solver: greedy, where: name == "large" and k >= 2}
  SmallDoubling: {value: 'slope(arrival / vertices, log2(k))', digits: 2, solver: greedy, where: name == "small"}
  SmallExcess: {value: ceil(1000 * max(arrival / lower_bound - 1)) / 10, digits: 1, solver: greedy, where: name == "small" and k >= 2}
claims:
  - says: No method, the exact one included, arrives within $(\log_2 k + 1)(n - 2k)$ days.
    source: Lower bound
    check: arrival > (log2(k) + 1) * (vertices - 2 * k)
  - says: The optimum grows by at least $n/2$ days for each doubling of $k$.
    source: Lower bound
    solver: exact
    check: solved() == count() and slope(arrival / vertices, log2(k)) >= 1 / 2
report:
  - title: Arrival on the crossed ladder, and the lower bound
    plot: line
    facet: vertices
    x: k
    y: arrival / vertices
    log: xy
    overlay: {lower bound: lower_bound / vertices}
    x_label: missing edges k
    y_label: arrival / n (days for each vertex)
  - {title: 'Arrival, in days', table: [arrival], by: [vertices, k], pivot: solver, best: min}
