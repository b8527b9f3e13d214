title: "Example 4: the paw graph"
about: |
  Two paths share their first edge. One has two hops and arrives at $T$, the other three and arrives
  at $T'$. With $\varphi(t) = t$, their penalties are $\alpha = T$ and $\beta = T'$. The plan sends
  the mass $\delta$ along the shorter path.
finding: |
  The optimal $\delta$ and the cases $p = 1$ and $p = \infty$ are as printed. The formula for the
  2-modulus when both paths are used has one wrong digit, in two places. That, and one term and one exponent for
  general $p$, are slips of the pen. The printed case "$3\alpha < \beta$" is true, but leaves a gap
  between the cases, which the $2\alpha < \beta$ of the line above it would close. Only a text
  extraction was compared, so a slip may be the extraction's.
ours: |
  The times of the two inner edges (1 and 2), and the closed form for a penalty by edge, which
  follows from the rules for edges in series and in parallel.
instances:
  - generator: modulus-paw
    with: {direct: [2, 3.5, 4, 5, 8, 14, 20, 28], detour: 8}
solvers:
  - solver: modulus
    label: fast
    with: &question
      p: [1, 1.5, 2, 3, inf]
      penalty: [edge-product, path-product]
      phi: t
      tolerance: 1e-7
  - {solver: modulus-paper, label: paper_algorithm, with: *question}
  - {solver: modulus, label: plan, with: {p: [1.5, 2, 3, 5], phi: t, tolerance: 1e-11}}
derive:
  alpha: direct
  beta: detour
  delta: 3 - mean_hops
  q: p / (p - 1)
  # The derivative of the dual energy in δ, without its term for the edge to the target.
  other_terms: >-
    (alpha - beta) * ((alpha - beta) * delta + beta)^(q - 1) - 2 * beta * (beta * abs(1 - delta))^(q - 1)
claims:
  - says: At $p = 2$, $\delta$ is $\beta(3\beta - \alpha) / (2\alpha^2 - 2\alpha\beta + 3\beta^2)$, cut off at 0 and 1.
    source: Example 4
    solver: plan
    where: p == 2
    check: >-
      abs(delta - min(1, max(0, beta * (3 * beta - alpha) / (2 * alpha^2 - 2 * alpha * beta + 3 * beta^2)))) < 1e-5
  - says: The 2-modulus is $1/(3\beta^2)$ if $3\beta < \alpha$, and $1/(2\alpha^2)$ if $3\alpha < \beta$.
    source: Example 4
    solver: [fast, paper_algorithm]
    where: p == 2 and penalty == "path-product" and (3 * beta < alpha or 3 * alpha < beta)
    check: close(modulus, 1 / min(3 * beta^2, 2 * alpha^2), 1e-6)
  - says: >-
      At $p = 2$ the paw uses only its short path if and only if $2\alpha \le \beta$, and the modulus is
      then $1/(2\alpha^2)$. That closes the gap between the printed cases.
    solver: plan
    where: p == 2
    check: >-
      (delta > 1 - 1e-5) == (2 * alpha <= beta) and (2 * alpha > beta or close(modulus, 1 / (2 * alpha^2), 1e-6))
  - says: >-
      Where the paw uses both paths, its 2-modulus is
      $(2\alpha^2 - 2\alpha\beta + 3\beta^2)^2$ divided by
      $2\alpha^2\beta^2[(2\beta - \alpha)^2 + (2\beta - \alpha)(2\alpha - \beta) + \frac32(2\alpha - \beta)^2]$,
      which is 9/7 at $\alpha = \beta = 1$.
    source: Example 4
    solver: [fast, paper_algorithm]
    where: p == 2 and penalty == "path-product" and beta / 2 <= alpha <= 3 * beta
    check: >-
      close(modulus, (2 * alpha^2 - 2 * alpha * beta + 3 * beta^2)^2 / (2 * alpha^2 * beta^2 *
      ((2 * beta - alpha)^2 + (2 * beta - alpha) * (2 * alpha - beta) + 1.5 * (2 * alpha - beta)^2)), 1e-6)
    erratum:
      says: >-
        Both $2\beta - \alpha$ are $3\beta - \alpha$, as in the $\delta^*$ above them. This is a slip of the pen. The formula is then
        $(2\alpha^2 - 2\alpha\beta + 3\beta^2) / (5\alpha^2\beta^2)$, which is 3/5 at $\alpha = \beta = 1$.
      check: >-
        close(modulus, (2 * alpha^2 - 2 * alpha * beta + 3 * beta^2)^2 / (2 * alpha^2 * beta^2 *
        ((3 * beta - alpha)^2 + (3 * beta - alpha) * (2 * alpha - beta) + 1.5 * (2 * alpha - beta)^2)), 1e-6)
        and close(modulus, (2 * alpha^2 - 2 * alpha * beta + 3 * beta^2) / (5 * alpha^2 * beta^2), 1e-6)
  - says: The 1-modulus is $1/\min(\alpha, \beta)$, and the $\infty$-modulus $1/\min(2\alpha, 3\beta)$.
    source: Example 4
    solver: [fast, paper_algorithm]
    where: penalty == "path-product" and (p == 1 or p == inf)
    check: close(modulus, 1 / if(p == 1, min(alpha, beta), min(2 * alpha, 3 * beta)), 1e-6)
  - says: >-
      For general $p$, $\mathrm{Mod}^{-q/p}$ is
      $[\alpha\delta + \beta(1 - \delta)]^q + [\alpha\delta]^q + 2[\beta(1 - \delta)]^q$ at the optimal $\delta$.
    source: Example 4
    solver: [fast, paper_algorithm]
    where: penalty == "path-product" and 1 < p < inf
    check: >-
      close(modulus^(-q / p),
      (alpha * delta + beta * (1 - delta))^q + abs(alpha * delta)^q + 2 * abs(beta * (1 - delta))^q, 1e-6)
  - says: >-
      Where the paw uses both paths, the mass $\delta$ on the short one solves
      $(\alpha - \beta)[(\alpha - \beta)\delta + \beta]^{q-1}
      + [\alpha\beta]^{q-1} - 2\beta[\beta(1 - \delta)]^{q-1} = 0$.
    source: Example 4
    solver: plan
    where: beta / 2 < alpha < 3 * beta
    check: close((alpha * beta)^(q - 1), -other_terms, 1e-4)
    erratum:
      says: >-
        The middle term is $\alpha[\alpha\delta]^{q-1}$, not $[\alpha\beta]^{q-1}$. This is a slip of the pen:
        the energy above it is right.
      check: close(alpha * (alpha * delta)^(q - 1), -other_terms, 1e-4)
  - says: >-
      The optimal density has $(\rho_e^*)^{q/p} = \mathrm{Mod} \cdot \mathcal{N}(\cdot, e)^T \mu^*$. It is
      tested on the shared edge, which has the greatest density.
    source: Example 4
    solver: plan
    check: close(max_density^(q / p), modulus * (alpha * delta + beta * (1 - delta)), 1e-4)
    erratum:
      says: The exponent is $p/q$, not $q/p$. This is a slip of the pen, and is harmless at $p = 2$.
      check: close(max_density^(p / q), modulus * (alpha * delta + beta * (1 - delta)), 1e-4)
  - says: With a penalty by edge, the first edge is in series with the two branches in parallel.
    solver: [fast, paper_algorithm]
    where: penalty == "edge-product"
    check: >-
      close(modulus, if(p == 1, min(1, 1 / alpha + 1 / beta), if(p == inf, 1 / (1 + min(alpha, 2 + beta)),
      (1 + (alpha^(-p) + (2^q + beta^q)^(-p / q))^(-q / p))^(-p / q))), 1e-6)
report:
  - title: The 2-modulus at β = 8
    plot: line
    solver: fast
    where: p == 2 and penalty == "path-product"
    x: alpha
    y: modulus
    log: y
    overlay: {short path alone: 1 / (2 * alpha^2), long path alone: 1 / (3 * beta^2)}
    x_label: penalty α of the short path
  - title: 'The optimal densities at p = 2: short path only, both, and long path only'
    picture: answer
    solver: plan
    where: p == 2 and (direct == 2 or direct == 8 or direct == 28)
    caption: The example has only this graph. Each erratum shows where both paths are used, as in the middle.
