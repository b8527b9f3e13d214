title: The parallel rule
about: |
  Two random temporal graphs share only the source and the target. Is the modulus of both together
  the sum of their own?
finding: |
  It is for every finite $p$ and each penalty. The theorem names no range of $p$, and is false at $p =
  \infty$: there the energy is a maximum, and the modulus of both is the greater of the two. Only a
  text extraction was compared, so a slip may be the extraction's.
ours: The graphs, each from Appendix A, and the rule at $p = \infty$.
instances:
  - generator: modulus-glued
    with: {vertices: 8, parallel: 2, draw: {from: 1, to: 4}, part: [first, second, both]}
    full: {vertices: 15, draw: {from: 1, to: 20}}
solvers:
  - solver: modulus
    label: fast
    with: {p: [1, 1.5, 2, 3, inf]}
    cases:
      - {name: edge-product, penalty: edge-product, phi: exp(0.1 * t)}
      - {name: path-product, penalty: path-product, phi: exp(0.1 * t)}
      - {name: edge-sum, penalty: edge-sum, phi: t / 50}
      - {name: path-sum, penalty: path-sum, phi: t / 25}
derive:
  together: if(part == "both", modulus, 0)
  apart: if(part == "both", 0, modulus)
claims:
  - says: The temporal $p$-modulus of two graphs in parallel equals the sum of theirs.
    source: Theorem 9
    by: [draw, p, case]
    check: close(sum(together), sum(apart), 2e-6)
    erratum:
      says: >-
        That holds for finite $p$. At $p = \infty$ it is the greater of theirs. This narrows the theorem to
        the case that its proof treats.
      check: close(sum(together), if(max(p) < inf, sum(apart), max(apart)), 2e-6)
report:
  - title: The 2-modulus of two graphs together, and the sum of theirs
    plot: bar
    where: p == 2 and case == "path-product"
    x: draw
    y: {both together: sum(together), sum of the two: sum(apart)}
    x_label: random pair of graphs
    y_label: modulus
  - title: The optimal densities on the third pair
    picture: answer
    where: p == 2 and case == "path-product" and draw == 3 and part == "both"
