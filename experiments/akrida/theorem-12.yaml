title: The time of the FPTAS
about: |
  Theorem 12 takes $O(m\,n^{2c+2} \ln^2(n/\varepsilon))$ time if every chance is at least $n^{-c}$.
  With a fixed chance, that is cubic in the size at the least. The work counted here is the number of
  probabilities that are computed; the FFT spends a logarithmic factor on each.
finding: |
  The work is linear in the edges. The probabilities for each depend on the chance $p$ and on $\varepsilon$: {{Work}} on average at 0.1 and
  $10^{-4}$, {{WorkCommon}} at $p = 0.5$, and {{WorkCoarse}} at $\varepsilon = 0.1$. So the bound, with the
  constant 1, is loose: by a factor of over $10^{ {{LeastSlack}} }$ on each of these graphs, and of over
  $10^{ {{GreatestSlack}} }$ where it is loosest. A distribution is kept only where it has mass, and a long
  path is joined as a balanced tree.
instances:
  - generator: series-parallel
    with: &sizes {edges: {from: 40, to: 2560, times: 4}, p: [0.1, 0.5]}
    full: &large {edges: {from: 40, to: 40960, times: 2}}
    repeat: 3
  - {generator: path, with: *sizes, full: *large}
solvers:
  - {solver: arrival-series-parallel, label: fptas, with: {epsilon: [0.0001, 0.1]}}
  - {solver: arrival-monte-carlo, label: sampled, with: {samples: 4000}}
derive:
  bound: edges * (vertices / p * ln(vertices / epsilon))^2
macros:
  Work: {value: mean(work / edges), digits: 0, solver: fptas, where: &usual p == 0.1 and epsilon == 0.0001}
  WorkCommon: {value: mean(work / edges), digits: 0, solver: fptas, where: p == 0.5 and epsilon == 0.0001}
  WorkCoarse: {value: mean(work / edges), digits: 0, solver: fptas, where: p == 0.1 and epsilon == 0.1}
  LeastSlack: {value: floor(log10(min(bound / work))), digits: 0, solver: fptas}
  GreatestSlack: {value: floor(log10(max(bound / work))), digits: 0, solver: fptas}
claims:
  - says: The work is at most linear in the edges, at up to 1,500 probabilities for each.
    solver: fptas
    check: work / edges <= 1500
  - says: At $p = 0.1$ on paths, where the horizon is too late to cut the law of a single edge, it is at least 500 for each.
    solver: fptas
    where: name == "path" and p == 0.1
    check: work / edges >= 500
  - says: Time grows at most cubically.
    source: Theorem 12
    solver: fptas
    by: [name, p, epsilon]
    advisory: true
    check: exponent(cpu_time, edges) <= 3
  - says: At every size the result is within five standard errors of a sampled one.
    source: Theorem 12
    solver: fptas
    check: abs(expected_arrival - sampled.expected_arrival) <= 5 * sampled.standard_error
report:
  - title: Work against the bound
    plot: line
    solver: fptas
    where: *usual
    by: [name]
    x: edges
    y: geomean(work)
    log: xy
    fit: power
    overlay: {Theorem 12: geomean(bound)}
    y_label: probabilities computed
    caption: The bound is drawn for each family, with the constant 1, $n^{-c} = p = 0.1$ and $\varepsilon = 10^{-4}$.
  - title: Time against size
    plot: line
    solver: fptas
    where: *usual
    by: [name]
    x: edges
    y: geomean(cpu_time)
    log: xy
    fit: power
