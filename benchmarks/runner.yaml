title: The runner's overhead
about: |
  A script times tempolab on a project of its own, on two jobs and with the report. `cold` and `warm`
  are trivial runs, each on an instance of its own, against `xargs -P2` starting a shell for each.
  `sources` draws that many sources on one file of 10⁶ contacts, and `reread` is the same with all
  of it cached. `paired` judges a claim with `LABEL.metric` on two cached sweeps of that size.
limits: {time: 5min}
solvers:
  - &script
    command: [python3, peers/overhead.py, "{mode}", "{size}"]
    label: xargs
    with: {mode: xargs, size: 1000}
    observe: false # It would slow the tempolab that is timed.
    metrics: [made]
    trials: 5
  - {<<: *script, label: cold, with: {mode: cold, size: 1000}}
  - {<<: *script, label: warm, with: {mode: warm, size: 1000}}
  - {<<: *script, label: sources, with: {mode: sources, size: [1, 50]}}
  - {<<: *script, label: reread, with: {mode: reread, size: 1}}
  - {<<: *script, label: many, with: {mode: [cold, warm], size: [5000, 50000]}, trials: 1}
  - {<<: *script, label: paired, with: {mode: paired, size: [1600, 16000]}, trials: 1}
claims:
  - says: A cold start makes every run, and a warm one none.
    check: 'made == if(mode == "warm" or mode == "reread" or mode == "paired", 0, size)'
  - {says: 'From cold, 1,000 runs take at most 2.5 times as long as xargs.', solver: cold, advisory: true, check: wall_time <= 2.5 * xargs.wall_time}
  - {says: 'With nothing to do, they take at most a quarter as long.', solver: warm, advisory: true, check: wall_time <= 0.25 * xargs.wall_time}
  - {says: 50 sources cost at most 3 times as much as one., solver: sources, advisory: true, check: 'wall_time <= 3 * at(wall_time, size == 1)'}
  - says: A cached run takes under a tenth of the time of one that has to parse the file.
    solver: sources
    where: size == 1
    advisory: true
    check: reread.wall_time <= 0.1 * wall_time
  - says: With ten times the runs, time grows about linearly.
    solver: [many, paired]
    by: [solver, mode]
    advisory: true
    check: exponent(wall_time, size) <= 1.15
report:
  - {table: [wall_time, wall_time_spread, peak_memory]}
