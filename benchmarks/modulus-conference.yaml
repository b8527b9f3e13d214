title: The modulus on a real conference
about: |
  Five random pairs of people, to a relative gap of $10^{-6}$. The penalty doubles a path's usage
  over the two days. Release 0.1 is built from this repository. No time includes reading the instance.
limits: {time: 10min}
instances:
  - {dataset: conference, with: {terminals: random}, repeat: 5}
solvers:
  - {solver: modulus, label: plain, with: {p: [1.2, 1.5, 2, 3]}}
  - {solver: modulus, label: penalised, with: {p: [1.2, 1.5, 2, 3], phi: 1 + (t - 32520) / 114300}}
  - label: release
    revision: 785c983
    build: [cargo, build, --release, --locked, --bin, tempolab]
    command: [../target/release/tempolab, solve, modulus, "{instance}", "source={source}", "target={target}", "p={p}"]
    with: {p: 2}
    parse: {solve_time: '^cpu_time +(\S+)', modulus: '^modulus +(\S+)'}
derive:
  ratio: cpu_time / plain.cpu_time
  against_2: cpu_time / at(cpu_time, p == 2)
claims:
  - {says: Every run reaches the tolerance., solver: [plain, penalised], check: converged}
  - {says: Release 0.1 finds the same modulus., solver: release, check: 'close(modulus, plain.modulus, 2e-6)'}
  - {says: At $p = 2$ it is ten times as fast as release 0.1., solver: release, check: geomean(ratio) >= 10}
  - {says: No other $p$ takes over five times as long as $p = 2$., solver: [plain, penalised], check: against_2 <= 5}
report:
  - {table: [cpu_time, plain.cpu_time, plain.plan_paths, ratio], solver: release, by: [source, target]}
  - {table: [geomean(ratio), min(ratio)], solver: release}
  - {table: [geomean(against_2), max(against_2), max(cpu_time)], solver: [plain, penalised], by: [p]}
