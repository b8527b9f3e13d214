title: The parallel rule
about: |
  Some temporal graphs share only the source and the target. Is the modulus of all together the sum of their own? Each run here
  splits its graph into such branches, and solves each alone too.
finding: |
  It is for every finite $p$ and each penalty. The theorem names no range of $p$, and is false at $p =
  \infty$: there the energy is a maximum, and the modulus of both is the greater of the two. Only a
  text extraction was compared, so a slip may be the extraction's.
ours: The graphs, and the rule at $p = \infty$. The glued ones are two of Appendix A each.
instances:
  - {enumerate: contacts, with: {vertices: 4, lifetime: 3, max_contacts: 5}, full: {max_contacts: 7}}
  - {generator: modulus-multi-edge, name: two flights}
  - {generator: modulus-glued, name: glued, with: {vertices: 8, parallel: 2}, repeat: 4, full: {vertices: 15, repeat: 20}}
solvers:
  - solver: modulus
    label: fast
    where: name != "contacts" or (penalty == "path-product" and (p == 1 or p == 2 or p == inf))
    with: {p: [1, 1.5, 2, 3, inf], branches: true}
    cases:
      - {name: edge-product, penalty: edge-product, phi: exp(0.1 * t)}
      - {name: path-product, penalty: path-product, phi: exp(0.1 * t)}
      - {name: edge-sum, penalty: edge-sum, phi: t / 50}
      - {name: path-sum, penalty: path-sum, phi: t / 25}
claims:
  - says: The temporal $p$-modulus of two graphs in parallel equals the sum of theirs.
    source: Theorem 9
    check: close(modulus, branch_sum, 2e-6)
    erratum:
      says: >-
        That holds for finite $p$. At $p = \infty$ it is the greater of theirs. This narrows the theorem to
        the case that its proof treats.
      check: close(modulus, if(p < inf, branch_sum, branch_max), 2e-6)
report:
  - title: The modulus of the glued graphs, against the sum over their branches
    plot: scatter
    where: name == "glued"
    by: [p]
    x: branch_sum
    y: modulus
    log: xy
    diagonal: true
    x_label: sum over the branches
  - title: The least graph on which the rule fails, at p = ∞
    picture: answer
    where: case == "path-product" and not close(modulus, branch_sum, 2e-6)
    order: [vertices, contacts]
    top: 1
