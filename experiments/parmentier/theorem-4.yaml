title: Resource-constrained paths as paths of least risk
about: >
  Theorem 4 shows that no polynomial algorithm finds a path of least risk for every consistent
  measure, unless P = NP, by a reduction from the deterministic resource-constrained problem. Does
  such a reduction give back the deterministic optimum?
finding: >
  Yes. The cost read off the least risk is the one that a deterministic solver finds, and the risk is
  1 exactly when no path is within the capacity.
ours: >
  The text that was available had lost the reduction's formulas. Here an arc of resource $r$ and cost
  $c$ takes the time $r$ with probability $e^{-c/C}$, and otherwise $R + 1$, where $R$ is the capacity
  and $C$ the sum of all costs. A path of cost $c$ is then late for the deadline $R + 1$ with
  probability $1 - e^{-c/C}$ if it is within the capacity, and 1 if it is not.
instances:
  - generator: grid
    name: grid
    with: {width: [4, 6, 8], capacity: [20, 35, 50, 70]}
    full: {width: [4, 6, 8, 12], repeat: 25}
    repeat: 4
  - generator: random
    name: random
    with: {vertices: [30, 100], capacity: [5, 10, 20]}
    repeat: 4
solvers:
  - {solver: risk-path, with: {measure: late}, bind: {deadline: capacity + 1}}
derive:
  decoded: -cost_scale * ln(1 - risk)
claims:
  - says: If some path is within the capacity, the path of least risk is a cheapest such path.
    source: Theorem 4
    substitute: &ours A reduction of our own, since the text had lost its formulas.
    where: finite(constrained_cost)
    check: cost == constrained_cost and close(decoded, constrained_cost, 1e-9)
  - says: If none is, every path is late for certain.
    source: Theorem 4
    substitute: *ours
    where: not finite(constrained_cost)
    check: close(risk, 1, 1e-12)
report:
  - title: The cost from the reduction against the deterministic optimum
    plot: scatter
    where: finite(constrained_cost)
    by: [name]
    x: constrained_cost
    y: decoded
    diagonal: true
    x_label: deterministic optimum
    y_label: cost read off the risk
