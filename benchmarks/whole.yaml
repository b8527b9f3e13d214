title: Each feature, whole
about: |
  What a user waits for, in seconds by the clock, on a small and on a large input. `reading`, `computing` and `checking` are timed
  through the library, on one thread. `command` is the whole of `solve`, `generate`, `inspect` or the command that is named,
  and `rest` is what that takes besides the three parts. For `generate` this is writing the file. `run` is the whole of `tempolab run`
  from an empty cache, with its report. `input` has the words of `tempolab generate`, with N for `size`.
limits: {time: 5min}
x-inputs:
  - &contacts random vertices=5000 degree=12 lifetime=80000 contacts=N
  - &crowd random vertices=300 degree=30 lifetime=5000 contacts=N
  - &chances random degree=6 p=0.1 p_max=0.6 vertices=N
  - &roads grid travel_time=lognormal width=N
  - &deficient random degree=4 k=2 lifetime=3000 vertices=N
  - &planted planted-path vertices=500 length=9 delta=4 noise=N
  - &project complete vertices=6 lifetime=3 contacts=20 repeat=N
solvers:
  - &script
    label: solve
    command: [python3, peers/whole.py, solve, "{work}", "{input}", "{size}"]
    observe: false # It would slow the tempolab that is timed.
    metrics: [reading, computing, checking, level, command, run]
    cases:
      - {work: foremost, input: *contacts, size: &many [1000, 1000000]}
      - {work: journey criterion=fastest, input: *contacts, size: *many}
      - {work: journey criterion=least-waiting max_wait=2000, input: *contacts, size: *many}
      - {work: degree, input: *contacts, size: *many}
      - {work: reachability, input: *contacts, size: *many}
      - {work: reachability max_wait=2000, input: *contacts, size: *many}
      - {work: closeness, input: *crowd, size: *many}
      - {work: betweenness, input: *crowd, size: &some [1000, 200000]}
      - {work: restless-walk delta=2000, input: *contacts, size: *many}
      - {work: restless delta=2000, input: *contacts, size: *many}
      - {work: restless-search delta=4, input: *planted, size: *some}
      - {work: restless-sieve delta=4 max_length=9, input: *planted, size: *some}
      - {work: restless-representative delta=4 max_length=9, input: *planted, size: [100, 10000]}
      - {work: restless-feedback-edge delta=4, input: planted-feedback-edges delta=4 feedback_edges=8 vertices=N, size: [30, 100000]}
      - {work: restless-timed-feedback delta=4, input: &hubs planted-timed-feedback delta=4 feedback_vertices=3 vertices=N, size: [30, 5000]}
      - {work: timed-feedback-set, input: *hubs, size: [30, 5000]}
      - {work: modulus, input: *crowd, size: [1000, 10000]}
      - {work: modulus-paper, input: *crowd, size: [1000, 3000]}
      - {work: distance-pareto, input: *crowd, size: *some}
      - {work: distance-expansion, input: *crowd, size: [1000, 50000]}
      - {work: spanner, input: random-simple density=1 vertices=N, size: [4, 7]}
      - {work: arrival-exact, input: *chances, size: [7, 11]}
      - {work: arrival-monte-carlo samples=1000, input: *chances, size: [10, 20000]}
      - {work: arrival-path, input: path p=0.3 edges=N, size: [10, 1000000]}
      - {work: arrival-series-parallel, input: series-parallel p=0.3 edges=N, size: [10, 50000]}
      - {work: policy-memoryless, input: *chances, size: [10, 200000]}
      - {work: policy-mdp, input: path p=0.3 q=0.2 edges=N, size: [3, 8]}
      - {work: arrival-fitted day=50, input: *crowd, size: [20000, 200000]}
      - {work: policy-fitted day=50, input: *crowd, size: [20000, 200000]}
      - {work: on-time, input: *roads, size: [5, 100]}
      - {work: on-time-paper trim=1e-12, input: *roads, size: [5, 60]}
      - {work: risk-path measure=cvar beta=0.1, input: *roads, size: [5, 100]}
      - {work: risk-constrained-path measure=cvar beta=0.1 alpha=0.5, input: *roads, size: [5, 30]}
      - {work: risk-path-enumerate measure=cvar beta=0.1, input: *roads, size: [3, 5]}
      - {work: risk-constrained-path-enumerate measure=cvar beta=0.1 alpha=0.5, input: *roads, size: [3, 5]}
      - {work: explore-exact, input: *deficient, size: [6, 16]}
      - {work: explore-greedy, input: *deficient, size: [6, 200]}
      - {work: explore-roundabout, input: *deficient, size: [6, 200]}
      - {work: explore-subtrees, input: *deficient, size: [6, 200]}
  - <<: *script
    label: generate
    command: [python3, peers/whole.py, generate, "", "{input}", "{size}"]
    cases:
      - {input: *contacts, size: *many}
      - {input: complete vertices=1000 contacts=N, size: *many}
      - {input: *chances, size: [10, 200000]}
      - {input: *roads, size: [5, 100]}
      - {input: *deficient, size: [6, 200]}
      - {input: cycle p=0.5 vertices=N, size: [10, 1000000]}
      - {input: path p=0.5 edges=N, size: [10, 1000000]}
      - {input: parallel-paths p=0.5 length=10 paths=N, size: [2, 10000]}
      - {input: series-parallel p=0.5 edges=N, size: [10, 1000000]}
      - {input: grid capacity=50 width=N, size: [3, 100]}
      - {input: random-simple density=0.5 vertices=N, size: [10, 2000]}
      - {input: crossed-ladder k=4 lifetime=2000 vertices=N, size: [10, 300]}
      - {input: decoy-tree k=N, size: [2, 4]}
      - {input: rotating-star size=N, size: [6, 60]}
      - {input: searched-deficient k=2 vertices=8 attempts=N, size: [10, 2000]}
      - {input: modulus-complete vertices=N, size: [5, 1000]}
      - {input: modulus-glued vertices=N, size: [5, 200]}
      - {input: modulus-multi-edge times=N, size: [5, 1000]}
      - {input: modulus-parallel-paths hops=10 copies=N, size: [2, 1000]}
      - {input: modulus-paw, size: 1}
      - {input: modulus-random vertices=N, size: [5, 200]}
      - {input: modulus-resistors vertices=N, size: [5, 12]}
      - {input: planted-feedback-edges delta=4 feedback_edges=8 vertices=N, size: [30, 100000]}
      - {input: *planted, size: *many}
      - {input: *hubs, size: [30, 100000]}
      - {input: policy-gap vertices=N, size: [10, 100000]}
      - {input: pp2dnf-arrival left=N right=N clauses=N, size: [2, 12]}
      - {input: pp2dnf-policy left=N right=N clauses=N, size: [2, 12]}
      - {input: restless-clique colours=4 per_colour=N, size: [2, 16]}
      - {input: restless-figure, size: 1}
      - {input: restless-lifted lifts=N, size: [1, 10]}
      - {input: restless-pigeonhole holes=N others=N, size: [3, 30]}
      - {input: restless-sat variables=N clauses=N, size: [5, 10000]}
  - <<: *script
    label: transform
    command: [python3, peers/whole.py, transform, "{work}", "{input}", "{size}"]
    cases:
      - {work: [window start_time=20000, coarsen step=100], input: *contacts, size: *many}
      - {work: [shuffle model=times, shuffle model=sequences, shuffle model=links], input: *contacts, size: *many}
  - <<: *script
    label: read
    command: [python3, peers/whole.py, read, "{work}", "{input}", "{size}"]
    cases:
      - {work: [csv, blanks, dates, gz, bz2, xz, parquet], input: *contacts, size: *many}
      - {work: [xlsx, gexf, gtfs, tntp], input: *contacts, size: [1000, 100000]}
      - {work: csv, input: *chances, size: [10, 200000]}
      - {work: csv, input: *roads, size: [5, 100]}
  - <<: *script
    label: manage
    command: [python3, peers/whole.py, manage, "{work}", "{input}", "{size}"]
    cases:
      - {work: [check, report, pack --out=all.zip, audit --seeds=1, shrink], input: *project, size: [20, 2000]}
derive:
  library: reading + computing + checking
  rest: command - library
claims:
  - says: Where a file is read and solved within 10 ms, `solve` adds under 50 ms.
    solver: solve
    where: library < 0.01
    advisory: true
    check: rest < 0.05
report:
  - {title: Solvers and checkers, solver: solve, table: [work, size, reading, computing, checking, rest, command, run, level]}
  - {title: Generators, solver: generate, table: [input, size, computing, rest, command, run]}
  - {title: Transforms, solver: transform, table: [work, size, reading, computing, run]}
  - {title: Readers, solver: read, table: [work, input, size, reading, rest, command, run]}
  - {title: Other commands, solver: manage, table: [work, size, command]}
