title: The best policy without memory
about: |
  Theorem 14 finds the best policy in $O(n^2)$ time. Is the result optimal, and which exponent does
  the counted work have?
finding: |
  It equals the optimum of policy iteration. The work has the exponent {{Dense}} on complete graphs, whose
  edges alone are quadratic, and on sparse ones {{Sparse}} at the mean degree 3 and {{Denser}} at 12.
ours: On sparse graphs a heap takes the place of the scan for the next vertex.
instances:
  - generator: complete
    with: {vertices: {from: 32, to: 512, times: 2}, p: 0.001, p_max: 0.05}
    full: {vertices: {from: 32, to: 2048, times: 2}}
    repeat: 2
  - generator: random
    with: {vertices: {from: 32, to: 8192, times: 4}, degree: [3, 12], p: 0.01, p_max: 1}
    full: {vertices: {from: 32, to: 131072, times: 4}}
    repeat: 2
solvers:
  - {solver: policy-memoryless, label: policy}
  - {solver: policy-mdp, label: mdp, where: vertices <= 256}
  - {solver: arrival-monte-carlo, label: sampled, with: {samples: 1024}, where: vertices <= 256}
macros:
  Dense: {value: 'exponent(steps, vertices)', digits: 2, solver: policy, where: name == "complete"}
  Sparse: {value: 'exponent(steps, vertices)', digits: 2, solver: policy, where: name == "random" and degree == 3}
  Denser: {value: 'exponent(steps, vertices)', digits: 2, solver: policy, where: name == "random" and degree == 12}
claims:
  - says: On complete graphs the fitted exponent of the work is 2.
    source: Theorem 14
    solver: policy
    where: name == "complete"
    check: abs(exponent(steps, vertices) - 2) <= 0.05
  - says: The work never exceeds $3n^2$ steps.
    solver: policy
    check: steps <= 3 * vertices^2
  - says: On sparse graphs its exponent is below 1.3.
    solver: policy
    where: name == "random"
    by: [degree]
    check: exponent(steps, vertices) < 1.3
  - says: The value is the optimum that policy iteration finds.
    source: Theorem 14
    solver: mdp
    check: close(expected_arrival, policy.expected_arrival, 1e-9)
  - says: No traveller beats the flood.
    source: §2.1
    solver: sampled
    check: expected_arrival - 5 * standard_error <= policy.expected_arrival
report:
  - title: Work against size
    plot: line
    solver: policy
    by: [name]
    x: vertices
    y: geomean(steps)
    log: xy
    fit: power
    y_label: steps
  - title: Time against size
    plot: line
    solver: policy
    by: [name]
    x: vertices
    y: median(cpu_time)
    log: xy
