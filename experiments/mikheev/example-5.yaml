title: "Example 5: the complete graph"
about: |
  In $K_n$, the edge from the source to the target has the time $t_1$, the other edges at the target
  $t_3$, and all the rest $t_2$. If $t_2 < t_3$ there are $n - 2$ paths of two hops beside the direct
  one; otherwise there is none. Here $\varphi(t) = t$, and $\Theta$ is the mass on the direct edge.
finding: |
  The closed forms hold, with three exceptions. The exponent in $\Theta$ is upside down, as it is in
  the density just before it. The limit at $p = 1$ with a penalty by edge lacks its factor $n - 2$, and
  the middle expression for the 2-modulus is garbled. All are slips of the pen, as the formulas
  beside them are right. Only a text extraction was compared, so a slip may be the extraction's.
ours: |
  The times and $\varphi$. The extraction's $\max\{\varphi(t_2) + \varphi(t_3)\}$ is read as the
  greater of the two.
instances:
  - generator: modulus-complete
    with: {vertices: [3, 4, 9]}
    cases:
      - {name: an early direct edge, t1: 1, t2: 2, t3: 3}
      - {name: a late direct edge, t1: 7, t2: 1.5, t3: 2}
      - {name: a graph with no other path, t1: 2, t2: 3, t3: 3}
solvers:
  - solver: modulus
    label: fast
    with: &question
      p: [1, 1.5, 2, 3, inf]
      penalty: [edge-product, path-product]
      phi: t
      tolerance: 1e-7
  - {solver: modulus-paper, label: paper_algorithm, with: *question}
  - solver: modulus
    label: plan
    where: t2 < t3
    with: {p: [1.25, 1.5, 2, 3, 4], phi: t, tolerance: 1e-11}
derive:
  q: p / (p - 1)
  others: vertices - 2
  theta: 2 - mean_hops
claims:
  - says: If $t_2 \ge t_3$, the modulus is $\varphi(t_1)^{-p}$, and $1/\varphi(t_1)$ at $p = \infty$.
    source: Example 5
    where: t2 >= t3
    check: close(modulus, t1^(-if(finite(p), p, 1)), 1e-6)
  - says: >-
      Otherwise, with a penalty by edge, it is $\varphi(t_1)^{-p} + (n - 2)(\varphi(t_2)^q + \varphi(t_3)^q)^{-p/q}$,
      and at $p = \infty$ the greater of $1/\varphi(t_1)$ and $1/(\varphi(t_2) + \varphi(t_3))$.
    source: Example 5
    solver: [fast, paper_algorithm]
    where: t2 < t3 and penalty == "edge-product" and p > 1
    check: >-
      close(modulus, if(finite(p), t1^(-p) + others * (t2^q + t3^q)^(-p / q), 1 / min(t1, t2 + t3)), 1e-6)
  - says: >-
      On $K_n$ with a penalty by edge, the modulus at $p = 1$ is
      $1/\varphi(t_1) + 1/\max(\varphi(t_2), \varphi(t_3))$.
    source: Example 5
    solver: [fast, paper_algorithm]
    where: t2 < t3 and penalty == "edge-product" and p == 1
    check: close(modulus, 1 / t1 + 1 / max(t2, t3), 1e-6)
    erratum:
      says: >-
        On $K_n$ with a penalty by edge, the modulus at $p = 1$ is
        $1/\varphi(t_1) + (n - 2)/\max(\varphi(t_2), \varphi(t_3))$. This is a slip of the pen: the formula for
        $p > 1$ has the factor.
      check: close(modulus, 1 / t1 + others / max(t2, t3), 1e-6)
  - says: >-
      With a penalty by arrival, it is $\varphi(t_1)^{-p} + 2(n - 2)(2\varphi(t_3))^{-p}$, and at
      $p = \infty$ the greater of $1/\varphi(t_1)$ and $1/(2\varphi(t_3))$.
    source: Example 5
    solver: [fast, paper_algorithm]
    where: t2 < t3 and penalty == "path-product"
    check: close(modulus, if(finite(p), t1^(-p) + 2 * others * (2 * t3)^(-p), 1 / min(t1, 2 * t3)), 1e-6)
  - says: >-
      On $K_n$, the mass on the direct edge is
      $\Theta = X / ((n - 2)\varphi(t_1)/\varphi(t_3) + X)$, where
      $X = (2\varphi(t_3)/\varphi(t_1))^{q/p}$.
    source: Example 5
    solver: plan
    check: abs(theta - 1 / (1 + others * t1 / t3 / (2 * t3 / t1)^(q / p))) < 1e-5
    erratum:
      says: The exponent in $X$ is $p/q$, not $q/p$. This is the slip of the density before it, and is harmless at $p = 2$.
      check: abs(theta - 1 / (1 + others * t1 / t3 / (2 * t3 / t1)^(p / q))) < 1e-5
  - says: >-
      With a penalty by arrival, the 2-modulus of $K_n$ is $1/\varphi(t_3)^2 + 2(n - 2)/\varphi(t_3)^2$.
    source: Example 5
    solver: plan
    where: p == 2
    check: close(modulus, 1 / t3^2 + 2 * others / t3^2, 1e-6)
    erratum:
      says: >-
        It is $1/\varphi(t_1)^2 + (n - 2)/(2\varphi(t_3)^2)$. This is a slip of the pen: the same line goes on
        to say so.
      check: close(modulus, 1 / t1^2 + others / (2 * t3^2), 1e-6)
report:
  - title: The mass on the direct edge, for n = 9 and the times 1, 2 and 3
    plot: line
    solver: plan
    where: name == "an early direct edge" and vertices == 9
    x: p
    y: theta
    overlay: {printed: 1 / (1 + others * t1 / t3 / (2 * t3 / t1)^(q / p))}
    y_label: mass Θ on the direct edge
  - title: The optimal densities for n = 9, at p = 2
    picture: answer
    solver: fast
    where: p == 2 and vertices == 9 and penalty == "path-product"
  - title: The least graphs on which the printed formulas fail
    picture: answer
    solver: plan
    where: name == "an early direct edge" and p == 3 and vertices <= 4
    caption: Three vertices suffice for $\Theta$ and for the 2-modulus. The missing factor $n - 2$ needs four.
