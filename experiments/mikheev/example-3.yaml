title: "Example 3: parallel paths"
about: |
  $k$ copies of a path of $r$ edges at the times $1, \dots, r$ share only their ends. The modulus
  shows the three things that it balances: how many paths there are, how long, and how late. Here
  $\varphi(t) = e^{0.3t}$. Without a penalty this is the static example of §1.3.2.
finding: |
  Both solvers give every closed form, the limits at $p = 1$ and $p = \infty$ included. At
  $p = \infty$ the number of paths no longer matters.
ours: The times and $\varphi$.
instances:
  - generator: modulus-parallel-paths
    with: {copies: [1, 3, 6], hops: [2, 5]}
solvers:
  - solver: modulus
    label: fast
    with: &question
      p: [1, 1.5, 2, 3, inf]
      penalty: [edge-product, path-product]
      phi: exp(0.3 * t)
      tolerance: 1e-7
  - {solver: modulus-paper, label: paper_algorithm, with: *question}
  - {solver: modulus, label: static, with: {p: [1, 1.5, 2, 3], family: static, tolerance: 1e-7}}
derive:
  q: if(finite(p), p / (p - 1), 1)
  last: exp(0.3 * hops)
  # The q-norm of the penalties along one path.
  norm: if(p == 1, last, (exp(0.3 * q) * (last^q - 1) / (exp(0.3 * q) - 1))^(1 / q))
claims:
  - says: Without times, the modulus is $k / r^{p-1}$.
    source: §1.3.2
    solver: static
    check: close(modulus, copies / hops^(p - 1), 1e-6)
  - says: >-
      With a penalty by edge, it is $k (\sum_i \varphi(t_i)^q)^{-p/q}$, which is $k / \varphi(t_r)$
      at $p = 1$. At $p = \infty$ it is $1 / \sum_i \varphi(t_i)$.
    source: Example 3
    solver: [fast, paper_algorithm]
    where: penalty == "edge-product"
    check: close(modulus, if(finite(p), copies / norm^p, 1 / norm), 1e-6)
  - says: >-
      With a penalty by arrival, it is $k\,r^{1-p} \varphi(t_r)^{-p}$, and $1 / (r\,\varphi(t_r))$ at
      $p = \infty$.
    source: Example 3
    solver: [fast, paper_algorithm]
    where: penalty == "path-product"
    check: close(modulus, if(finite(p), copies * hops^(1 - p) / last^p, 1 / (hops * last)), 1e-6)
report:
  - title: The modulus against the number of paths of two hops
    plot: line
    solver: fast
    where: hops == 2
    by: [p]
    facet: penalty
    x: copies
    y: modulus
    log: y
    x_label: parallel paths k
  - title: The optimal densities on three paths, at p = 2
    picture: answer
    solver: fast
    where: p == 2 and hops == 5 and copies == 3
