title: The modulus against the dissertation's loop
about: |
  `modulus` against `modulus-paper`, both to a relative gap of $10^{-6}$ on one thread. The inputs
  are the dissertation's own Example 8, two larger synthetic graphs, and pairs of people in a real
  workplace.
limits: {time: 300s}
instances:
  - {generator: modulus-random, name: Example 8, repeat: 5}
  - {generator: complete, name: dense, with: {vertices: 30, contacts: 2000, lifetime: 1000}, repeat: 3}
  - {generator: grid, name: grid, with: {width: 12, contacts: 10000, lifetime: 1000}, repeat: 3}
  - {dataset: workplace-2013, name: workplace, with: {terminals: random}, repeat: 5}
solvers:
  - {solver: modulus, label: fast, with: &question {p: [1.5, 2, 3]}, bind: &late {phi: 'if(name == "Example 8", "exp(t)", "1 + t / 1000")'}}
  - {solver: modulus-paper, label: printed, with: *question, bind: *late}
derive:
  ratio: printed.cpu_time / fast.cpu_time
claims:
  - says: Both reach the tolerance, and agree.
    solver: fast
    check: converged and printed.converged and close(modulus, printed.modulus, 2e-6)
report:
  - {table: &ratios [geomean(ratio), min(ratio), max(ratio), median(cpu_time)], solver: fast, by: [name]}
  - {table: *ratios, solver: fast, where: modulus > 0}
  - {plot: scatter, solver: fast, x: printed.cpu_time, y: ratio, by: [name], log: xy}
