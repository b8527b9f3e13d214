title: The gap between flooding and the best policy
about: |
  Source and target are joined by $n - 2$ paths of two edges. The first edge is always there, and the
  second has the chance $n^{-0.9}$. A flood waits on all paths at once; a traveller picks one.
finding: |
  The traveller takes $1 + n^{0.9}$ days and the flood ever closer to 2, so the gap grows without bound. The
  flood's $o(1)$ fades slowly: by its closed form it is still {{Excess}} at ten thousand vertices.
instances:
  - generator: policy-gap
    with: {vertices: [10, 30, 100, 300, 1000, 3000, 10000]}
    full: {vertices: [10, 30, 100, 300, 1000, 3000, 10000, 30000, 100000]}
solvers:
  - {solver: arrival-series-parallel, label: fptas, where: vertices <= 1000}
  - {solver: arrival-monte-carlo, label: sampled, with: {samples: 1000}}
  - {solver: policy-memoryless, label: policy}
derive:
  closed_form: 1 + 1 / (1 - (1 - vertices^(-0.9))^(vertices - 2))
macros:
  Excess: {value: closed_form - 2, digits: 2, solver: sampled, where: vertices == 10000}
claims:
  - says: The best policy takes $1 + n^{0.9}$ days.
    source: §2.1
    solver: policy
    check: close(expected_arrival, 1 + vertices^0.9, 1e-10)
  - says: Flooding takes one day and a geometric wait with the chance $1 - (1 - n^{-0.9})^{n-2}$.
    source: §2.1
    solver: fptas
    check: abs(expected_arrival - closed_form) <= epsilon
  - says: Sampling agrees with that within five standard errors, on the largest graphs too.
    solver: sampled
    check: abs(expected_arrival - closed_form) <= 5 * standard_error
  - says: The ratio of the two grows at least as $n^{0.85}$.
    source: §2.1
    solver: policy
    check: exponent(expected_arrival / sampled.expected_arrival, vertices) >= 0.85
report:
  - title: Flooding against the best policy
    plot: line
    solver: policy
    x: vertices
    y: {best policy: expected_arrival, sampled flooding: sampled.expected_arrival}
    log: xy
    y_label: expected arrival (days)
  - title: Expected arrival of the flood and of the best policy
    table: [expected_arrival]
    by: [vertices]
    pivot: solver
    caption: '`fptas` and `sampled` are flooding.'
  - {title: The best policy on ten vertices, picture: answer, solver: policy, where: vertices == 10}
