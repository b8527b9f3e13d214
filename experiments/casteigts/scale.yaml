title: Queries of up to ten hops on large graphs
about: |
  Contact tracing asks for short paths in large graphs. How long does `restless` take, and does its
  memory grow with $\Delta$? Random contacts are the usual case. In the other two families a walk
  reaches the target and is no path. The default profile has about 100,000 contacts, and the full one a
  million.
finding: |
  A shortest walk settles {{Walks}}% of the random queries, and none of the others. On the pigeonhole graph
  without a spare hole, search runs out of its budget and the sieve takes over. The longest query of
  `restless` takes {{Slowest}} s, and the memory does not follow Δ.
ours: The instances, and the choice between the methods.
limits: {time: 60s, memory: 2GiB}
x-waits: &waits [3, 30, 1000]
instances:
  - name: uniform
    generator: random
    with: {vertices: 1000, degree: 20, contacts: 100000, lifetime: 1000, terminals: random}
    full: {vertices: 10000, contacts: 1000000}
    repeat: 6
  - name: trap
    generator: planted-path
    with: {vertices: 1000, noise: 110000, lifetime: 1000, delta: [100, 1000], length: 8, trap: true}
    full: {vertices: 10000, noise: 1100000}
    repeat: 2
  - name: pigeonhole
    generator: restless-pigeonhole
    with: {holes: 4, others: 3000, spare: [false, true], delta: 1000}
    full: {others: 30000}
    repeat: 2
solvers:
  - {solver: restless, label: usual, with: {delta: *waits, max_length: 10}, where: name == "uniform"}
  - {solver: restless, label: hard, with: &ten {max_length: 10}, bind: &own {delta: instance.delta}, where: name != "uniform"}
  - {solver: restless-sieve, label: sieve, with: *ten, bind: *own, where: name != "uniform"}
macros:
  Walks: {value: mean(method == "walk"), unit: '%', digits: 0, solver: usual}
  Slowest: {value: max(cpu_time), digits: 1, solver: [usual, hard]}
claims:
  - says: Both solvers give the answer that was planted, and no walk settles it.
    solver: [hard, sieve]
    check: found == solvable and method != "walk" and work > 0
  - says: Without a spare hole, `restless` goes past its search to the sieve.
    solver: hard
    where: name == "pigeonhole" and not solvable
    check: method == "sieve"
  - says: Every query is settled within ten seconds.
    solver: [usual, hard]
    advisory: true
    check: solved() == count() and max(cpu_time) <= 10
  - says: On the traps, ten times the Δ takes less than twice the memory.
    where: name == "trap"
    by: [solver]
    advisory: true
    check: max(peak_memory) <= 2 * min(peak_memory)
report:
  - title: The longest query at each Δ
    plot: line
    by: [name]
    x: solver.delta
    y: max(cpu_time)
    log: xy
    x_label: waiting limit Δ
  - title: The most memory at each Δ
    plot: bar
    facet: name
    x: solver.delta
    y: max(peak_memory)
    x_label: waiting limit Δ
  - {title: Each query, table: [name, contacts, solver.delta, found, method, cpu_time, peak_memory]}
