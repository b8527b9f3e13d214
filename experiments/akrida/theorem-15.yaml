title: Counting with the best policy
about: |
  Theorem 15 turns a formula with $\psi$ satisfying assignments into a memory-3 DAG whose best policy
  takes $\ell$ days. Its inequality (3), $2^{n+m} - \ell/5 \le \psi \le 2^{n+m} - \ell/5 + 0.95$,
  leaves room for only one whole number.
finding: The inequality holds for every small formula and for larger random ones, so the best policy gives the exact count.
ours: |
  The exact value $\ell = 1 + \frac{2}{M}\min(M/2, W) + (1 - \frac{2}{M})W$, where $M = 5 \cdot 2^{n+m}$,
  $W = 3g + (1 - g)M$ and $g = \psi/2^{n+m}$. The paper needs only bounds on it.
instances:
  - {enumerate: pp2dnf-policy, name: formulas, with: {left: 3, right: 3}, full: {right: 4}}
  - generator: pp2dnf-policy
    name: random
    with: {left: [3, 4], right: 4, clauses: [3, 6]}
    full: {left: [3, 4, 5, 6], right: [4, 6], repeat: 4}
    repeat: 2
  - {generator: pp2dnf-policy, name: three clauses, with: {formula: 0-0 0-1 1-1}}
solvers:
  - {solver: policy-mdp, label: mdp}
derive:
  least: assignments - expected_arrival / 5
  bypass: 5 * assignments
  informed: 3 * satisfying / assignments + (1 - satisfying / assignments) * bypass
claims:
  - says: Inequality (3) holds, and rounding its left side up gives the count.
    source: Theorem 15
    check: least <= satisfying <= least + 0.95 and ceil(least) == satisfying
  - says: The best policy has the exact value given above.
    check: close(expected_arrival, 1 + 2 / bypass * min(bypass / 2, informed) + (1 - 2 / bypass) * informed, 1e-9)
  - says: The DAG has a vertex for each variable and three more, and an edge for each variable and clause and two more.
    source: Figure 1
    where: name == "random"
    check: vertices == left + right + 3 and edges == left + right + clauses + 2
report:
  - title: Where each count lies within inequality (3)
    plot: scatter
    where: satisfying > 0
    x: satisfying
    y: satisfying - least
    log: x
    overlay: {upper end of (3): 0.95, lower end of (3): 0}
    x_label: satisfying assignments ψ
    y_label: ψ − (2ⁿ⁺ᵐ − ℓ/5)
  - title: The reduction's DAG for $x_0y_0 \lor x_0y_1 \lor x_1y_1$
    picture: instance
    where: name == "three clauses"
