title: Homogeneity in time
about: |
  What happens to the modulus when every time is multiplied by $\lambda$? §3.4 says that the penalty
  $t^k$ scales it by a fixed power of $\lambda$, and that a penalty with $\varphi(0) = 1$ does not.
finding: |
  With $t^k$ the modulus is homogeneous, as the text says, but its factor is $\lambda^{-kp}$. The
  printed formula gives $\lambda^{kp}$: it takes the factor of the usage matrix for that of the
  density. With $1 + t$ the modulus follows no power: it levels off as $\lambda$ shrinks. Only a text
  extraction was compared, so a slip may be the extraction's.
ours: The graphs. The random ones are from Appendix A, with a long lifetime.
instances:
  - generator: modulus-random
    with:
      vertices: 10
      parallel: 2
      lifetime: 1000
      draw: [1, 2, 3]
      stretch: {from: 0.0001, to: 10, times: 10}
    full: {vertices: 20, draw: {from: 1, to: 10}}
  - {enumerate: contacts, with: {vertices: [2, 3, 4], lifetime: 3, max_contacts: 4}, full: {max_contacts: 6}}
solvers:
  - {solver: modulus, label: plain, where: &small name == "contacts", with: {p: [2, 3], phi: t^2}}
  - {solver: modulus, label: doubled, where: *small, with: {p: [2, 3], phi: (2 * t)^2}}
  - solver: modulus
    label: stretched
    where: name != "contacts"
    with: {p: [1, 2, 3], penalty: [edge-product, path-product]}
    cases:
      - {name: t, phi: t}
      - {name: t², phi: t^2}
      - {name: 1 + t, phi: 1 + t}
derive:
  degree: p * if(case == "t²", 2, 1)
claims:
  - says: >-
      Multiplying all times by $\lambda$ multiplies the modulus by $\mathcal{A}(\lambda)$, where
      $\mathcal{A}(\lambda)^{1/p} = [f^{-1}(1/g(\lambda))]^{-1}$. For $\varphi(t) = t^k$ that makes
      $\mathcal{A}(\lambda) = \lambda^{kp}$.
    source: §3.4
    solver: stretched
    where: case != "1 + t"
    by: [draw, p, penalty, case]
    check: close(min(modulus / stretch^degree), max(modulus / stretch^degree), 2e-6)
    erratum:
      says: >-
        The factor is $\mathcal{A}(\lambda) = \lambda^{-kp}$. This is a slip of the pen: the conclusion, that the
        modulus is homogeneous, stands.
      check: close(min(modulus * stretch^degree), max(modulus * stretch^degree), 2e-6)
  - says: With $\varphi(t) = t^2$, doubling all times multiplies the modulus by $2^{-2p}$, as corrected above.
    source: §3.4
    solver: doubled
    check: close(modulus, plain.modulus * 2^(-2 * p), 2e-6)
  - says: With $\varphi(t) = 1 + t$ no power fits, since the exponent is near 0 for small $\lambda$ and near $-p$ for large.
    source: §3.4
    solver: stretched
    where: case == "1 + t" and (stretch < 0.005 or stretch > 0.5)
    by: [draw, p, penalty, stretch > 0.5]
    check: abs(exponent(modulus, stretch) / mean(p) + mean(stretch > 0.5)) < 0.25
report:
  - title: The 2-modulus of one graph as its times stretch, for three penalties φ
    plot: line
    solver: stretched
    where: draw == 1 and p == 2 and penalty == "path-product"
    by: [case]
    x: stretch
    y: modulus
    log: xy
    x_label: factor λ on all times
  - title: The least graph on which the printed factor fails
    picture: instance
    solver: plain
    where: modulus > 0 and p == 2
    order: [vertices, contacts]
    top: 1
    caption: With $\varphi(t) = t^2$ and $p = 2$ its modulus is 1. At twice the time it is 1/16, and not 16.
