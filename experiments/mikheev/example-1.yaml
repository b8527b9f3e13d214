title: "Example 1: parallel edges"
about: |
  Two vertices are joined by $m$ edges, the $i$-th at time $i$ with the weight $g^{i-1}$. Each edge
  is a path of its own, so the modulus is $\sum_i \sigma_i / \varphi(t_i)^p$, or the greatest
  $\sigma_i / \varphi(t_i)$ at $p = \infty$. Here $\varphi(t) = e^{0.3t}$.
finding: |
  Both solvers give the closed form under both product penalties. The optimal plan, however, weighs an
  edge by $\sigma\varphi^{-p}$, not by the printed $\sigma\varphi^{-p/q}$: at $\varphi = (1, 2)$ and
  $p = 2$ the early edge carries {{Early}} of the mass, not 2/3. That changes a result: near $p = 1$ the
  mass depends on the times too, where the text says that the weights decide it. Only a text
  extraction was compared, so a slip may be the extraction's.
ours: The times, the weights and $\varphi$.
instances:
  - generator: modulus-multi-edge
    with: {times: [2, 5], growth: [1, 2]}
solvers:
  - solver: modulus
    label: fast
    with: &question
      p: [1, 1.5, 2, 3, 6, inf]
      penalty: [edge-product, path-product]
      phi: exp(0.3 * t)
      tolerance: 1e-7
  - {solver: modulus-paper, label: paper_algorithm, with: *question}
  - solver: modulus
    label: plan
    where: times == 2
    with: {p: [1.25, 1.5, 2, 3, 4, 6], phi: t, tolerance: 1e-10}
derive:
  ratio: growth * exp(-0.3 * p)
  closed_form: >-
    if(finite(p), exp(-0.3 * p) * (1 - ratio^times) / (1 - ratio),
    max(exp(-0.3), growth^(times - 1) * exp(-0.3 * times)))
  early_mass: 2 - mean_arrival
macros:
  Early: {value: early_mass, digits: 2, solver: plan, where: p == 2 and growth == 1}
claims:
  - says: The modulus is $\sum_i \sigma_i / \varphi(t_i)^p$, and the greatest $\sigma_i / \varphi(t_i)$ at $p = \infty$.
    source: Example 1
    solver: [fast, paper_algorithm]
    check: close(modulus, closed_form, 1e-6)
  - says: On parallel edges, the optimal plan gives each edge a mass in proportion to $\sigma\varphi^{-p/q}$.
    source: Example 1
    solver: plan
    check: abs(early_mass - 1 / (1 + growth * 2^(1 - p))) < 1e-4
    erratum:
      says: An edge's mass is in proportion to $\sigma\varphi^{-p}$. This changes the result.
      check: abs(early_mass - 1 / (1 + growth * 2^(-p))) < 1e-4
report:
  - title: The mass on the earlier of two edges, for φ(t) = t
    plot: line
    solver: plan
    where: growth == 1
    x: p
    y: early_mass
    overlay: {printed: 1 / (1 + 2^(1 - p))}
    y_label: mass on the earlier edge
  - title: Five edges with a penalty by arrival, beside the closed form
    table: [modulus, closed_form]
    solver: fast
    where: penalty == "path-product" and times == 5
    by: [growth, p]
  - title: The optimal densities at p = 2
    picture: answer
    solver: fast
    where: p == 2 and penalty == "path-product" and growth == 1 and times == 5
  - {title: 'The least graph on which the printed plan fails, at p = 2', picture: answer, solver: plan, where: p == 2 and growth == 1}
