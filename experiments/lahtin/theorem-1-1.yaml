title: Arrival against n, with the tree given
about: |
  Theorem 1.1 explores a graph within $\tau = \lceil 18k \ln 6k \rceil (\Delta + n/k)$ snapshots
  that are $k$-edge-deficient. Here $k = 2$ and every snapshot is connected, so $\Delta = n - 1$ and
  $\tau < 135n$. The lifetime ends there. Is that enough, and does the arrival stay a fixed multiple of
  $n$? The tuple is drawn at random, as in the paper, so each run also draws 500 more for the mean number
  of epochs that they need.
finding: |
  The lifetime is always enough. It has {{Chance}} times the epochs that a random tuple needs on average against random
  deletions, and {{Blocked}} times against the adversary. That does not make the bound loose by as much, since it must hold
  for nearly every tuple: among {{Tuples}} single tuples against the adversary, the slowest comes within {{Closest}} times of it.
  The mean hardly changes with $n$, and the page on $k$ has it for other $k$. Snapshots that are not deficient only stretch the epochs.
ours: |
  The instances: random graphs of mean degree 4 with random deletions, with an adversary against the
  agents, and with three days in ten not deficient at all. The last have the lifetime $\tau / 0.7$.
instances:
  - generator: k-edge-deficient
    with: {topology: random, k: 2, vertices: {from: 128, to: 2048, times: 4}}
    full: {vertices: {from: 128, to: 32768, times: 2}}
    bind: {lifetime: 135 * vertices - 90}
    cases:
      - {name: random}
      - {name: blocked agents, adversary: agents}
    repeat: 6
  - generator: k-edge-deficient
    name: storms
    with: {topology: random, k: 2, storms: 0.3, vertices: [128, 512]}
    full: {vertices: {from: 128, to: 2048, times: 2}}
    bind: {lifetime: ceil((135 * vertices - 90) / 0.7)}
    repeat: 2
solvers:
  - solver: explore-roundabout
    label: paper_algorithm
    with: {schedule: paper, tree: given, k: 2, samples: 500}
    bind: {delta: vertices - 1}
  - solver: explore-roundabout
    label: single
    where: name == "blocked agents" and vertices == 128
    with: {schedule: paper, tree: given, k: 2}
    bind: {delta: vertices - 1}
    seeds: 50
derive:
  bound: ceil(18 * k * ln(6 * k)) * (delta + vertices / k)
macros:
  Chance: {value: 90 / mean(mean_epochs), digits: 1, solver: paper_algorithm, where: name == "random"}
  Blocked: {value: 90 / mean(mean_epochs), digits: 1, solver: paper_algorithm, where: name == "blocked agents"}
  Tuples: {value: count(), solver: single}
  Closest: {value: min(bound / arrival), digits: 1, solver: single}
claims:
  - says: Every instance is explored within its lifetime, by a schedule that the checker replays.
    source: Theorem 1.1
    check: solved() == count()
  - says: The explorer has visited every vertex after the epochs that it takes part in, of the 90.
    source: Lemma 2.10
    where: name != "storms"
    check: (epochs - 1) * (delta + floor((vertices - 1) / k)) < arrival <= epochs * (delta + vertices / k)
  - says: The epochs that a random tuple needs grow with an exponent under 0.08 in $n$, where $\ln n$ would give over 0.13.
    source: Theorem 1.1
    solver: paper_algorithm
    where: name != "storms"
    by: [name]
    check: exponent(mean_epochs, vertices) < 0.08
  - says: They are between a tenth and two fifths of the 90 that the theorem allows.
    solver: paper_algorithm
    check: 9 <= mean_epochs <= 36
report:
  - title: Median arrival against n, and its bound
    plot: line
    solver: paper_algorithm
    facet: name
    x: vertices
    y: median(arrival / vertices)
    log: xy
    overlay: {Theorem 1.1: bound / vertices}
    x_label: vertices n
    y_label: arrival / n (days for each vertex)
    caption: The tuple is random, so the arrival varies widely from run to run.
  - title: Days and moves for each vertex, the epochs of a random tuple, and the share of the bound
    table: [arrival / vertices, moves / vertices, mean_epochs, arrival / bound]
    solver: paper_algorithm
    by: [name, vertices]
  - {title: Single tuples against the adversary, plot: histogram, solver: single, x: arrival / bound, x_label: arrival / bound}
