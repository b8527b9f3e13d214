title: Going through every small instance
about: |
  A script times tempolab on projects of its own, on one core and by the clock. `cliques` finds and checks
  a spanner of 9 edges in each clique on 6 vertices. `shards` has two built-in solvers and a claim on every small set of
  contacts, and `processes` has the same on random ones, with a process for each run. `simple` goes through the
  simple temporal graphs on 6 vertices within one process, with no solver.
limits: {time: 20min}
solvers:
  - command: [python3, peers/conjectures.py, "{work}"]
    label: tempolab
    with: {work: [cliques, shards, processes]}
    metrics: [instances, memory, store]
  - {command: [sh, -c, 'exec "$(dirname "$TEMPOLAB")/examples/simple"'], label: walk, with: {work: simple}, metrics: [instances], trials: 3}
derive: {rate: instances / wall_time}
claims:
  - says: The cliques take under 100 MB of memory and 10 MB of store.
    where: work == "cliques"
    check: instances == 23218501 and memory < 1e8 and store < 1e7
  - says: A shard takes at least 300 times as many instances a second as a process for each run.
    where: work == "shards"
    advisory: true
    check: rate >= 300 * at(rate, work == "processes")
report:
  - {table: [instances, wall_time, rate, memory, store]}
