title: Cut, conductance and distance
about: |
  On a static graph, the modulus of the paths between two vertices is the minimum cut at $p = 1$, the
  effective conductance at $p = 2$, and the reciprocal of the distance at $p = \infty$, where an edge
  has the length $1/\sigma$.
finding: |
  Both solvers give all three on every graph. For $p$ from 1.5 to 5, the modulus is the least power
  that the nonlinear resistors dissipate, and the greatest density is the greatest voltage.
ours: |
  The random weighted graphs. Their generator finds its quantities by other means: trying every cut,
  star–mesh transforms, descent on the potential, and Bellman and Ford's method.
instances:
  - generator: modulus-resistors
    name: Ohmic
    with: {vertices: [6, 10, 14]}
    repeat: 5
    full: {repeat: 30}
  - generator: modulus-resistors
    name: nonlinear
    with: {vertices: [6, 10], exponent: [1.5, 3, 5]}
    repeat: 3
    full: {repeat: 30}
x-static: &static {family: static, tolerance: 1e-7}
x-limits: &limits {<<: *static, p: [1, 2, inf]}
solvers:
  - {solver: modulus, label: fast, with: *limits, where: name == "Ohmic"}
  - {solver: modulus-paper, label: paper_algorithm, with: *limits, where: name == "Ohmic"}
  - {solver: modulus, label: fast_law, with: *static, bind: &law {p: instance.exponent}, where: name == "nonlinear"}
  - {solver: modulus-paper, label: paper_law, with: *static, bind: *law, where: name == "nonlinear"}
derive:
  classical: if(p == 1, min_cut, if(p == 2, conductance, 1 / shortest))
claims:
  - says: The 2-modulus is the power that a unit voltage dissipates, which is the effective conductance.
    source: Theorem 1
    where: p == 2
    check: close(modulus, conductance, 1e-6)
  - says: >-
      For other $p$ it is the least power that a unit voltage dissipates, and the greatest density is the
      greatest potential difference.
    source: Theorem 1
    solver: [fast_law, paper_law]
    check: close(modulus, power, 1e-6) and close(max_density, max_voltage, 1e-3)
  - says: The 1-modulus is the minimum cut.
    source: §1.3.3
    where: p == 1
    check: close(modulus, min_cut, 1e-6)
  - says: The $\infty$-modulus is the reciprocal of the distance.
    source: §1.3.3
    where: p == inf
    check: close(modulus, 1 / shortest, 1e-6)
report:
  - title: The modulus against the classical quantity
    plot: scatter
    solver: paper_algorithm
    by: [p]
    x: classical
    y: modulus
    log: xy
    diagonal: true
    x_label: minimum cut, conductance or 1 / distance
  - title: The optimal densities on one graph, at p = 1, 2 and ∞
    picture: answer
    solver: paper_algorithm
    where: vertices == 6 and repeat == 1
