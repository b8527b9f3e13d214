title: Densities and plans are dual
about: |
  Every admissible density bounds the modulus from above, and every transport plan from below.
  Theorems 2 and 3 say that the best two meet. The checker recomputes both bounds of each run from its
  witness, so a small gap is a proof for that instance.
finding: |
  The bounds meet for every $p$ and every penalty. For $1 < p < \infty$ each edge also has the same
  share of the density's energy as of the plan's, to the accuracy that the gap allows.
ours: The graphs, which are small ones of Appendix A with up to two times on an edge, and the penalties.
instances:
  - generator: modulus-random
    with: {vertices: 7, parallel: 2, times: 2}
    repeat: 3
    full: {vertices: [7, 10], repeat: 10}
solvers:
  - solver: modulus
    label: fast
    with: &question {p: [1, 1.2, 1.5, 2, 3, 6, inf]}
    cases: &penalties
      - {name: static, family: static}
      - {name: none, penalty: none}
      - {name: edge-product, penalty: edge-product, phi: exp(0.1 * t)}
      - {name: path-product, penalty: path-product, phi: exp(0.1 * t)}
      - {name: edge-sum, penalty: edge-sum, phi: t / 50}
      - {name: path-sum, penalty: path-sum, phi: t / 18}
  - {solver: modulus-paper, label: paper_algorithm, with: *question, cases: *penalties}
claims:
  - says: The least energy of a density is the best bound of a plan.
    source: Theorem 2
    where: 1 < p < inf
    check: gap <= 1e-6
  - says: >-
      At the optimum, $\sigma\rho^p$ and $\hat\sigma\eta^q$ are spread over the edges in the same
      proportions.
    source: Theorem 2
    where: 1 < p < inf
    check: mismatch <= 2e-3
  - says: The bounds also meet at $p = 1$ and $p = \infty$.
    source: Theorem 3
    where: p == 1 or p == inf
    check: gap <= 1e-6
  - says: The loop of §3.2 finds the modulus within its tolerance, by its own paths alone, at $p = \infty$ too.
    source: §3.2
    solver: paper_algorithm
    check: converged and close(modulus, fast.modulus, 2e-6)
report:
  - title: The two bounds of each run
    plot: scatter
    solver: fast
    by: [case]
    x: upper
    y: lower
    log: xy
    diagonal: true
    x_label: upper bound, from the density
    y_label: lower bound, from the plan
  - title: The gap and the paths, for each p
    table:
      greatest gap: max(gap)
      mean paths generated: mean(generated)
      mean paths in the plan: mean(plan_paths)
    by: [p]
