title: Time and memory at scale
about: |
  The paper promises polynomial time. With $k = 4$ and $n = 10^5$, which the full profile reaches, the
  229 epochs of Theorem 1.1 span 29 million snapshots, and Theorem 1.2 reads 125 million to find its
  tree. `practical` is given nothing, and reads them all twice.
finding: |
  With the tree given, the counted work has the exponent {{Work}} in $n$, as fits $n \log n$, and the time
  {{Time}}. Memory holds the graph, the schedule and one snapshot at a time, and no run takes more than
  {{Memory}} MiB.
ours: The instances, whose snapshots are computed on demand from the seed.
limits: {time: 60s, memory: 1GiB}
instances:
  - generator: k-edge-deficient
    with: {topology: random, k: 4, vertices: [1000, 2000, 4000, 8000]}
    full: {vertices: [6250, 12500, 25000, 50000, 100000]}
    repeat: 2
solvers:
  - solver: explore-roundabout
    label: paper_given
    with: {schedule: paper, tree: given, k: 4}
    bind: {delta: vertices - 1}
  - solver: explore-roundabout
    label: paper_recovered
    with: {schedule: paper, k: 4}
    bind: {delta: vertices - 1}
  - {solver: explore-roundabout, label: practical}
macros:
  Work: {value: 'exponent(agent_steps, vertices)', digits: 2, solver: paper_given}
  Time: {value: 'exponent(cpu_time, vertices)', digits: 2, solver: paper_given}
  Memory: {value: max(peak_memory), unit: MiB, digits: 0}
claims:
  - says: The agents of an epoch attempt at most $2N (\ln n + 1)$ moves, the sum of the bounds of Lemma 2.5.
    solver: paper_given
    check: agent_steps <= 229 * 4 * vertices * (ln(vertices) + 1)
  - says: Each run takes under a minute and 1 GiB.
    advisory: true
    check: solved() == count() and max(wall_time) < 60 and max(peak_memory) < 2^30
  - says: Time is near linear in $n$.
    by: [solver]
    advisory: true
    check: exponent(cpu_time, vertices) < 1.25
report:
  - title: The agents' moves for each vertex, with the tree given
    plot: line
    solver: paper_given
    x: vertices
    y: agent_steps / vertices
    log: x
    overlay: {229 · 4 (ln n + 1): 229 * 4 * (ln(vertices) + 1)}
    x_label: vertices n
    y_label: attempted moves / n
    caption: On these axes, work of $n \log n$ is a straight, rising line.
  - title: Time against size
    plot: line
    x: vertices
    y: geomean(cpu_time)
    log: xy
    fit: power
    x_label: vertices n
  - {title: Memory against size, plot: line, x: vertices, y: max(peak_memory), log: xy, x_label: vertices n}
  - title: Each run, with its lifetime, horizon and arrival in days
    table: [last_time, horizon, arrival, moves, cpu_time, peak_memory]
