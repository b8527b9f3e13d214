title: How large an instance each method takes
about: |
  Each method on a large instance, within 2 GiB. The full profile has a million edges for the
  memoryless policy, ten thousand for the FPTAS, 14 vertices for the exact chain, and a 100 × 100 grid
  for sampling.
finding: |
  The slowest run takes {{Slowest}} s. Wherever two methods answer for the same flood, they agree within the
  sampling error.
limits: {time: 60s, memory: 2GiB}
instances:
  - {generator: random, name: random graph, with: {vertices: 10000, degree: 8, p: 0.01, p_max: 1}, full: {vertices: 250000}, repeat: 2}
  - {generator: series-parallel, name: series-parallel, with: {edges: 1000, p: 0.01, p_max: 0.5}, full: {edges: 10000}, repeat: 2}
  - {generator: path, name: path, with: {edges: 1000, p: 0.01, p_max: 0.5}, full: {edges: 10000}, repeat: 2}
  - {generator: complete, name: complete graph, with: {vertices: 11, p: 0.01, p_max: 0.2}, full: {vertices: 14}, repeat: 2}
  - {generator: grid, name: grid, with: {width: 30, p: 0.3}, full: {width: 100}}
  - {generator: grid, name: grid of rare edges, with: {width: 30, p: 1e-9}, full: {width: 100}}
  - {generator: grid, name: grid with memory, with: {width: 30, p: 0.3, memory: 3}, full: {width: 100}}
solvers:
  - {solver: policy-memoryless, label: policy, where: name != "grid with memory"}
  - {solver: arrival-series-parallel, label: fptas, where: name == "series-parallel" or name == "path"}
  - {solver: arrival-exact, label: exact, where: name == "complete graph"}
  - {solver: arrival-monte-carlo, label: sampled, with: {epsilon: 0.01}, where: name != "random graph"}
macros:
  Slowest: {value: max(cpu_time), digits: 1}
claims:
  - says: The memoryless policy takes less than ten seconds. Its checker confirms every value.
    solver: policy
    advisory: true
    check: solved() == count() and max(cpu_time) < 10
  - says: The FPTAS is within five standard errors of sampling.
    solver: fptas
    check: solved() == count() and all(abs(expected_arrival - sampled.expected_arrival) <= 5 * sampled.standard_error)
  - says: So is the exact chain, which on a complete graph has all $2^{n-2}$ informed sets and its end.
    solver: exact
    check: states == 2^(vertices - 2) + 1 and abs(expected_arrival - sampled.expected_arrival) <= 5 * sampled.standard_error
  - says: Sampling reaches a relative error of 1% on every instance.
    solver: sampled
    check: solved() == count() and all(upper - expected_arrival <= 0.01 * lower)
  - says: On a memoryless grid it lies between the number of steps and the best policy.
    solver: sampled
    where: name == "grid" or name == "grid of rare edges"
    check: 2 * (width - 1) < expected_arrival < policy.expected_arrival
report:
  - title: Time on each instance
    plot: bar
    x: name
    y: max(cpu_time)
    log: y
    caption: The instances differ in size, so compare bars only within one.
  - title: Time and memory of each run
    table: [name, p, vertices, edges, expected_arrival, cpu_time, peak_memory]
