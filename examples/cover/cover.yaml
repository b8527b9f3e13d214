title: Does pruning pay in a greedy vertex cover?
instances:
  - command: [python3, generate.py, "{n}", "{seed}"]
    format: raw
    with: {n: [2000, 8000]}
    parse: {links: '^p edge \d+ (\d+)'}
    repeat: 5
solvers:
  - command: [./cover, "{instance}"]
    build: [make]
    revision: [v1, v2]
    parse: {size: '^Size: (\d+)'}
    check: [python3, verify.py, "{instance}", "{output}"]
trials: {count: 3, warmup: 1}
derive: {before: 'at(size, revision == "v1")'}
claims:
  - says: Pruning never makes a cover larger.
    check: size <= before
  - says: Pruning makes covers smaller, at the 1% level of Wilcoxon's test.
    where: revision == "v2"
    check: wilcoxon(size, before) < 0.01 and mean(size) < mean(before)
report:
  - {table: [size, cpu_time], by: [n], pivot: revision, best: min}
  - {plot: scatter, x: links, y: size, by: [revision]}
