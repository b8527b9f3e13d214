title: Restless paths
about: |
  All that one source reaches among 10⁵ uniform contacts, with Δ = 5 and paths of up to ten vertices.
  There the sieve can stop at the length that reaches every vertex, so a planted path of 16 hops
  gives it a long run, on one thread and on two.
trials: 3
instances:
  - name: uniform
    generator: complete
    with: {vertices: 1000, contacts: 100000, lifetime: 100}
    repeat: 3
  - name: planted
    generator: planted-path
    with: {vertices: 1000, noise: 100000, lifetime: 10, length: 16, delta: 5}
    repeat: 3
solvers:
  - {solver: restless, label: auto, with: &all {delta: 5, max_length: 9, all_targets: true}, where: name == "uniform"}
  - {solver: restless-sieve, label: sieve, with: *all, where: name == "uniform"}
  - {solver: restless-sieve, label: one, with: &long {delta: 5, max_length: 16}, where: name == "planted"}
  - {solver: restless-sieve, label: two, with: *long, threads: 2, where: name == "planted"}
claims:
  - says: The sieve counts as many vertices as `restless` finds paths to.
    solver: sieve
    check: reached == auto.reached
  - says: Two threads find the planted length, with the same work as one.
    solver: two
    check: hops == 16 and work == one.work
  - says: Two threads are faster than one.
    solver: two
    advisory: true
    check: median(one.wall_time / wall_time) > 1
report:
  - {table: [median(wall_time), median(cpu_time), max(peak_memory)], by: [name]}
  - {plot: bar, x: name, y: median(wall_time), log: y}
