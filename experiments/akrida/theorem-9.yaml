title: The tail of a sum of geometric waits
about: |
  Theorem 9 bounds the arrival $X$ on a path of mean $\mu$: $\Pr[X \ge \lambda\mu] \le e^{1-\lambda}$
  for $\lambda \ge 1$. The tails here are computed by convolution, not sampled.
finding: |
  The bound holds. One edge of the chance 0.02 comes within a factor of {{Slack}} of it at every $\lambda$ that was tried,
  so its exponent is about the best possible. That takes a rare edge: at the chance 0.2 the factor grows to {{Common}} by $\lambda = 10$. Paths of
  several edges fall far faster.
instances:
  - generator: path
    cases:
      - {name: one edge, edges: 1, p: 0.02}
      - {name: one common edge, edges: 1, p: 0.2}
      - {name: two edges, edges: 2, p: 0.04}
      - {name: five edges, edges: 5, p: 0.1}
      - {name: unequal edges, edges: 10, p: 0.05, p_max: 0.5}
solvers:
  - {solver: arrival-series-parallel, label: fptas, with: {horizon: {from: 49, to: 399, step: 25}}}
derive:
  lambda: (horizon + 1) / best_path
macros:
  Slack: {value: max(exp(1 - lambda) / tail), digits: 1, where: name == "one edge"}
  Common: {value: exp(1 - lambda) / tail, digits: 1, where: name == "one common edge" and horizon == 49}
claims:
  - says: The tail is at most $e^{1-\lambda}$.
    source: Theorem 9
    where: lambda >= 1
    check: tail <= exp(1 - lambda)
  - says: The tails are the true ones. Two edges outlast $t$ days if at most one of $t$ trials succeeds.
    where: name == "two edges"
    check: close(tail, (1 - p)^horizon + horizon * p * (1 - p)^(horizon - 1), 1e-6)
  - says: One rare edge stays above a third of the bound.
    where: name == "one edge"
    check: tail >= exp(1 - lambda) / 3
report:
  - title: The tail of the arrival, and its bound
    plot: line
    where: lambda >= 1 and tail > 1e-12
    by: [name]
    x: lambda
    y: tail
    log: y
    overlay: {Theorem 9: exp(1 - lambda)}
    x_label: multiple λ of the mean
    y_label: P(X ≥ λμ)
