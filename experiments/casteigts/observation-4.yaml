title: No waiting, and unlimited waiting
about: |
  With $\Delta = 0$ or $\Delta \ge \ell$ a loop can be cut out of a walk, so paths are as easy as
  walks. Do they reach the same vertices there, and does `restless` settle them without search?
finding: Paths fall short of walks only between the two ends.
instances:
  - generator: random
    with: {vertices: 60, degree: 3, contacts: 400, lifetime: 40}
    repeat: 40
    full: {repeat: 100}
solvers:
  - {solver: restless, label: paths, with: {delta: &waits [0, 1, 2, 3, 4, 6, 8, 12, 20, 40], all_targets: true}}
  - {solver: restless-walk, label: walks, with: {delta: *waits, all_targets: true}}
  - {solver: foremost, label: unlimited, with: {strict: false}}
  - {solver: restless, label: pair, with: {delta: [0, 40]}}
  - {solver: restless-search, label: search, with: {delta: [0, 40]}}
claims:
  - says: At both ends, paths reach all that walks reach.
    source: Observation 4
    solver: paths
    where: delta == 0 or delta == 40
    check: reached == walks.reached
  - says: At Δ = ℓ that is what foremost journeys reach.
    source: Observation 4
    solver: paths
    where: delta == 40
    check: reached == unlimited.reached
  - says: At both ends one search for a walk gives the answer of exact search.
    source: Observation 4
    solver: pair
    check: method == "walk" and found == search.found
  - says: In between, paths reach less.
    solver: paths
    where: 2 <= delta <= 8
    by: [delta]
    check: mean(reached) < mean(walks.reached)
report:
  - title: Vertices that paths and walks reach
    plot: line
    solver: [paths, walks]
    x: delta
    y: reached
    x_label: waiting limit Δ
    y_label: vertices reached
