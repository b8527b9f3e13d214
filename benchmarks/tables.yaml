title: A claim that joins two long tables
about: |
  Two programs give a score for each of `size` keys, in different orders. `claim` is a whole `tempolab run` with both
  cached, which judges a claim on the greatest difference and writes the page. `pandas` reads the same two tables as CSV,
  merges them and takes that difference, without its start-up. Keys are names such as `v17`, or plain numbers.
limits: {time: 5min}
trials: 3
solvers:
  - &script
    label: pandas
    command: [python3, peers/tables.py, "{tool}", "{keys}", "{size}"]
    with: &sizes {tool: pandas, keys: [names, numbers], size: [100000, 1000000]}
    observe: false # It would slow the tempolab that is timed.
    metrics: [difference]
  - {<<: *script, label: claim, with: {<<: *sizes, tool: tempolab}}
claims:
  - {says: Both find the same difference., solver: claim, check: "close(difference, pandas.difference, 1e-6)"}
  - says: On 10⁶ lines, the claim takes at most half the time with names as keys, and at most twice with numbers.
    solver: claim
    where: size == 1e6
    advisory: true
    check: wall_time <= if(keys == "names", 0.5, 2) * pandas.wall_time
  - {says: Its time grows about linearly., solver: claim, by: [keys], advisory: true, check: "exponent(wall_time, size) <= 1.15"}
report:
  - {table: [wall_time], by: [keys, size], pivot: solver, best: min}
