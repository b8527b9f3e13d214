title: The four penalties
about: |
  §2.0.4 adds a penalty to a path's length or multiplies by it, at each edge or at the arrival, and
  turns each choice into a usage matrix. On one path of $r$ edges at the times $1, \dots, r$, with
  $\varphi(t) = t / 12$, the definitions can be solved by hand at $p = 2$.
finding: |
  All four usage matrices give the modulus that the definitions ask for. An additive penalty by edge
  drops the path once its sum reaches 1, at five edges, and the modulus becomes 0.
ours: The path and its closed forms.
instances:
  - {generator: modulus-parallel-paths, name: path, with: {hops: {from: 1, to: 11}}}
  - {file: ../../instances/mikheev/figure-3-1.csv, with: {source: a, target: b}}
solvers:
  - solver: modulus
    label: fast
    with: &question
      penalty: [edge-product, path-product, edge-sum, path-sum]
      phi: t / 12
      tolerance: 1e-7
  - {solver: modulus-paper, label: paper_algorithm, with: *question}
claims:
  - says: By edge and as a factor, the usage is $\varphi(t_i)$, so the modulus is $1 / \sum_i \varphi(t_i)^2$.
    source: §2.0.4
    where: name == "path" and penalty == "edge-product"
    check: close(modulus, 144 / (hops * (hops + 1) * (2 * hops + 1) / 6), 1e-6)
  - says: >-
      By edge and added, the density must make up $1 - \sum_i \varphi(t_i)$, and paths whose sum reaches 1
      are dropped.
    source: §2.0.4
    where: name == "path" and penalty == "edge-sum"
    check: close(modulus, max(0, 1 - hops * (hops + 1) / 24)^2 / hops, 1e-6)
  - says: Added at the arrival, the usage is $1 / (1 - \varphi(t_r))$.
    source: Lemma 1
    where: name == "path" and penalty == "path-sum"
    check: close(modulus, (1 - hops / 12)^2 / hops, 1e-6)
  - says: As a factor at the arrival, the usage is $\varphi(t_r)$.
    source: Lemma 2
    where: name == "path" and penalty == "path-product"
    check: close(modulus, 1 / (hops * (hops / 12)^2), 1e-6)
  - says: The optimal density of the rescaled matrix gives the path a penalised length of exactly 1.
    source: Theorem 4
    where: name == "path" and (penalty == "path-sum" or penalty == "path-product")
    check: >-
      close(if(penalty == "path-sum", hops * max_density + hops / 12, hops * max_density * hops / 12), 1, 1e-4)
  - says: >-
      Of the rows $(\varphi(3), \varphi(3), 0)$ and $(\varphi(4), \varphi(4), 0)$ the first binds, so the
      modulus is $1 / (2\varphi(3)^2)$.
    source: Figure 3.1
    where: name == "figure-3-1" and penalty == "path-product"
    check: close(modulus, 1 / (2 * (3 / 12)^2), 1e-6)
report:
  - title: The 2-modulus of a path under the product penalties
    plot: line
    solver: fast
    where: name == "path" and (penalty == "edge-product" or penalty == "path-product")
    by: [penalty]
    x: hops
    y: modulus
    log: y
  - title: The same under the additive penalties
    plot: line
    solver: fast
    where: name == "path" and (penalty == "edge-sum" or penalty == "path-sum")
    by: [penalty]
    x: hops
    y: modulus
    caption: With `edge-sum` the modulus is exactly 0 from five hops on.
  - title: The optimal densities on the graph of the dissertation's Figure 3.1
    picture: answer
    solver: fast
    where: name == "figure-3-1" and penalty == "path-product"
