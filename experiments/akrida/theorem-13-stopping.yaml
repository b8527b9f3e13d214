title: Sampling to a relative error
about: |
  Theorem 13 promises a relative error of $\varepsilon$ with probability $1 - 2/n$, in
  $O(m\,n^{5c+8}\,\varepsilon^{-4}\log(n/\varepsilon))$ steps. Here sampling stops as soon as a 95%
  interval is narrow enough. Does that keep the promise, and at what cost?
finding: |
  The error is within $\varepsilon$ in {{Met}}% of the runs. That takes {{Fewest}} to {{Most}} times
  $\varepsilon^{-2}$ samples. Their number follows how much the arrival varies, which is least on the long route, and not how rare the edges are. So on these grids the theorem's bound is loose by
  a factor of about $10^{ {{LeastSlack}} }$ to $10^{ {{GreatestSlack}} }$.
ours: The stopping rule.
instances:
  - generator: grid
    cases:
      - {name: common edges, width: 3, p: 0.2}
      - {name: one long route, width: 12, height: 1, p: 0.2}
      - {name: rare edges, width: 3, p: 1e-9}
      - {name: memory 2, width: 2, p: 0.2, memory: 2}
    repeat: 30
    full: {repeat: 300}
solvers:
  - {solver: arrival-exact, label: exact}
  - {solver: arrival-monte-carlo, label: sampled, with: {epsilon: [0.02, 0.01, 0.005]}}
derive:
  met: abs(expected_arrival / exact.expected_arrival - 1) <= epsilon
macros:
  Met: {value: mean(met), unit: '%', digits: 0, solver: sampled}
  Fewest: {value: min(samples * epsilon^2), digits: 1, solver: sampled}
  Most: {value: max(samples * epsilon^2), digits: 1, solver: sampled}
  LeastSlack: {value: log10(min(theorem_steps / (samples * edges))), digits: 0, solver: sampled}
  GreatestSlack: {value: log10(max(theorem_steps / (samples * edges))), digits: 0, solver: sampled}
claims:
  - says: The share of runs within $\varepsilon$ is at least 95%, less three standard errors, and above $1 - 2/n$.
    source: Theorem 13
    solver: sampled
    by: [epsilon]
    check: mean(met) >= 0.95 - 3 * sqrt(0.95 * 0.05 / count()) and mean(met) >= 1 - 2 / max(vertices)
  - says: The samples grow as $\varepsilon^{-2}$.
    solver: sampled
    by: [name]
    check: abs(exponent(samples, epsilon) + 2) <= 0.4
  - says: Off the long route they are between $0.4\varepsilon^{-2}$ and $2.5\varepsilon^{-2}$.
    solver: sampled
    where: name != "one long route"
    check: 0.4 <= samples * epsilon^2 <= 2.5
  - says: At one step for each edge of each sample, the work is below a millionth of the bound.
    source: Theorem 13
    solver: sampled
    check: samples * edges <= 1e-6 * theorem_steps
report:
  - title: Samples until the rule stops
    plot: line
    solver: sampled
    by: [name]
    x: epsilon
    y: geomean(samples)
    log: xy
    fit: power
    x_label: relative error ε
    y_label: samples
  - title: Accuracy and cost, beside the bound
    table: {within ε: mean(met), samples: mean(samples), steps in Theorem 13: max(theorem_steps)}
    solver: sampled
    by: [name, epsilon]
