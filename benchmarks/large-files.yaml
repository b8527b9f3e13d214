title: Reading, checking and waiting limits on large files
about: |
  The contacts have 39 MB, and the travel times 250 MB. Polars reads each into columns, with both ends as categories, and counts with the better of two times. tempolab also
  numbers the edges, sorts the contacts and sums each arc's probabilities. Both have one thread, and times are by the clock.
limits: {time: 5min}
instances:
  - {name: contacts, generator: random, with: {vertices: 20000, degree: 20, contacts: 2000000, lifetime: 1000000}}
  - {name: roads, generator: grid, with: {width: 300, travel_time: gamma}}
x-phases: &phases 'exec "$(dirname "$TEMPOLAB")/examples/phases" "$@"'
solvers:
  - {label: read, command: [sh, -c, *phases, sh, read, "{instance}"], with: &rounds {round: {from: 1, to: 7}}, metrics: [reading]}
  - {label: polars, command: [python3, peers/read_polars.py, "{instance}"], with: *rounds, env: {POLARS_MAX_THREADS: "1"}, metrics: [reading]}
  - label: journey
    command: [sh, -c, *phases, sh, solve, "{instance}", journey, "criterion={criterion}"]
    with: {criterion: [foremost, latest, fastest, shortest, least-travel, least-waiting], round: [1, 2, 3]}
    metrics: [computing, checking, level]
    where: &on_contacts name == "contacts"
  - {label: unlimited, solver: reachability, where: *on_contacts, trials: 3}
  - {label: limited, solver: reachability, with: {max_wait: [500, 5000, 50000]}, where: *on_contacts}
  - {solver: restless-walk, with: {delta: 5000}, where: *on_contacts}
claims:
  - {says: Reading takes at most twice as long as with Polars., solver: read, by: [name], advisory: true,
     check: median(reading) <= 2 * median(polars.reading)}
  - {says: Each journey is checked in full., solver: journey, check: level == "optimal"}
  - {says: That takes at most four times as long as finding it., solver: journey, advisory: true, check: median(checking / computing) <= 4}
  - says: A limit of 5,000 on waiting makes reachability take at most 8 times as long.
    solver: limited
    where: max_wait == 5000
    advisory: true
    check: cpu_time <= 8 * unlimited.cpu_time
  - {says: 'A restless walk takes at most 220 MB, with the instance.', solver: restless-walk, advisory: true, check: peak_memory <= 2.2e8}
report:
  - {solver: read, by: [name], table: [median(reading), median(polars.reading), median(reading) / median(polars.reading)]}
  - {solver: journey, by: [criterion], table: [median(computing), median(checking), median(checking / computing)]}
  - {solver: limited, table: [max_wait, cpu_time, cpu_time / unlimited.cpu_time]}
  - {solver: restless-walk, table: [cpu_time, peak_memory]}
