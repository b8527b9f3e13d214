title: The modulus on a real conference
about: |
  Five random pairs of people, to a relative gap of $10^{-6}$. The penalty doubles a path's usage
  over the two days. No time includes reading the instance.
limits: {time: 10min}
instances:
  - {dataset: conference, with: {terminals: random}, repeat: 5}
solvers:
  - {solver: modulus, label: plain, with: {p: [1.2, 1.5, 2, 3]}}
  - {solver: modulus, label: penalised, with: {p: [1.2, 1.5, 2, 3], phi: 1 + (t - 32520) / 114300}}
derive:
  against_2: cpu_time / at(cpu_time, p == 2)
claims:
  - {says: Every run reaches the tolerance., solver: [plain, penalised], check: converged}
  - {says: No other $p$ takes over five times as long as $p = 2$., solver: [plain, penalised], advisory: true, check: against_2 <= 5}
report:
  - {table: [cpu_time, plan_paths], solver: plain, where: p == 2, by: [source, target]}
  - {table: [geomean(against_2), max(against_2), max(cpu_time)], solver: [plain, penalised], by: [p]}
