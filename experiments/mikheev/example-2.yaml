title: "Example 2: a single path"
about: |
  One path of $\ell$ edges, the $i$-th at time $i$ with the weight $g^{i-1}$. All mass takes that
  path, so Theorem 2 gives the modulus at once. Here $\varphi(t) = e^{0.3t}$ and
  $\hat\sigma = \sigma^{-q/p}$.
finding: |
  Both solvers give both closed forms. A penalty by arrival lowers the modulus more than a penalty
  by edge, since it charges every edge at the last time.
ours: The times, the weights and $\varphi$.
instances:
  - generator: modulus-parallel-paths
    with: {hops: [1, 2, 4, 8], growth: [0.5, 2]}
solvers:
  - solver: modulus
    label: fast
    with: &question
      p: [1.25, 1.5, 2, 3, 6]
      penalty: [edge-product, path-product]
      phi: exp(0.3 * t)
      tolerance: 1e-7
  - {solver: modulus-paper, label: paper_algorithm, with: *question}
derive:
  q: p / (p - 1)
  weight_ratio: growth^(1 - q)
  term_ratio: weight_ratio * exp(0.3 * q)
claims:
  - says: With a penalty by edge, the modulus is $(\sum_i \hat\sigma_i \varphi(t_i)^q)^{-p/q}$.
    source: Example 2
    where: penalty == "edge-product"
    check: close(modulus, (exp(0.3 * q) * (term_ratio^hops - 1) / (term_ratio - 1))^(-p / q), 1e-6)
  - says: With a penalty by arrival, it is $\varphi(t_\ell)^{-p} (\sum_i \hat\sigma_i)^{-p/q}$.
    source: Example 2
    where: penalty == "path-product"
    check: >-
      close(modulus, exp(-0.3 * hops * p) * ((weight_ratio^hops - 1) / (weight_ratio - 1))^(-p / q), 1e-6)
report:
  - title: The 2-modulus against the length of the path
    plot: line
    solver: fast
    where: p == 2
    by: [penalty]
    facet: growth
    x: hops
    y: modulus
    log: y
  - title: The optimal densities on four edges, at p = 2
    picture: answer
    solver: fast
    where: p == 2 and hops == 4 and growth == 0.5
