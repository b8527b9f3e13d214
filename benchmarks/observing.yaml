title: What it costs to observe a program
about: |
  A script times tempolab on a project of its own. `second` and `numpy` are the wall times that
  tempolab measures of a Python program, observed or not: one that imports NumPy and then works for a
  second, and one that only imports it. `cached` is a whole command on 1,000 cached runs, of that second program or of a built-in solver.
limits: {time: 10min}
solvers:
  - &script
    command: [python3, peers/observing.py, "{work}", "{way}"]
    label: observed
    with: {work: [second, numpy, cached], way: observed}
    observe: false # A process can have only one observer.
    metrics: [made]
    trials: 3
  - {<<: *script, label: plain, with: {work: [second, numpy, cached], way: plain}}
derive: {ratio: wall_time / plain.wall_time}
claims:
  - {says: Only the cached runs are not made., check: '(made == 0) == (work == "cached")'}
  - {says: Observing adds at most 2% to a run of a second., solver: observed, where: 'work == "second"', advisory: true, check: ratio <= 1.02}
  - {says: It adds at most 20% to importing NumPy., solver: observed, where: 'work == "numpy"', advisory: true, check: ratio <= 1.2}
  - {says: Cached runs of such a program take at most 3 times as long as a built-in solver's., solver: observed, where: 'work == "cached"', advisory: true, check: ratio <= 3}
report:
  - {table: [wall_time, wall_time_spread, ratio]}
