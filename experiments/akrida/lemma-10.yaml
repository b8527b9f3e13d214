title: Cutting off the sum on a path
about: |
  The mean $\mu$ is the sum of $\Pr[X \ge i]$ over all days. Lemma 10 says that stopping at
  $\tau = \mu(\ln(\mu/\varepsilon) + 1)$ loses less than $\varepsilon$.
finding: |
  It does. A single edge of the chance 0.01 loses at least {{Loss}} of $\varepsilon$, so the cut-off is nearly the best
  that $\mu$ alone allows. That takes a rare edge: at the chance 0.3 it may lose as little as {{Common}} of it. Longer paths lose far less.
instances:
  - generator: path
    with: {edges: [1, 2, 3, 20], p: [0.01, 0.3]}
solvers:
  - {solver: arrival-path, label: formula}
  - solver: arrival-series-parallel
    label: fptas
    with: {epsilon: [1, 0.1, 0.01, 0.001, 0.0001, 0.00001]}
derive:
  loss: formula.expected_arrival - expected_arrival
macros:
  Loss: {value: min(loss / epsilon), digits: 2, solver: fptas, where: edges == 1 and p == 0.01}
  Common: {value: min(loss / epsilon), digits: 2, solver: fptas, where: edges == 1 and p == 0.3}
claims:
  - says: The sum stops at the first whole day from $\tau$ on.
    solver: fptas
    check: -1e-6 < horizon - edges / p * (ln(edges / p / epsilon) + 1) < 1
  - says: It falls short of the mean by less than $\varepsilon$, and exceeds it by round-off at most.
    source: Lemma 10
    solver: fptas
    check: -1e-9 <= loss < epsilon
  - says: One rare edge loses more than $\varepsilon/3$.
    solver: fptas
    where: edges == 1 and p == 0.01
    check: loss > epsilon / 3
report:
  - title: What the cut-off loses
    plot: line
    solver: fptas
    where: p == 0.01 and loss > 5e-11
    by: [edges]
    x: epsilon
    y: loss
    log: xy
    overlay: {ε: epsilon}
    x_label: ε (days)
    y_label: loss (days)
    caption: >-
      Edges have the chance 0.01. Losses at the level of round-off are left out, which is all of them
      on 20 edges.
