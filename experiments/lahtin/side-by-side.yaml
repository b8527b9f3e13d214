title: Four methods side by side
about: |
  How far is each method from the optimum, on easy and on adversarial instances of 16 vertices, and
  how do they compare at 400? `paper_algorithm` is the roundabout as printed. `practical` is the roundabout
  without its waiting, and `subtrees` does not wait either. The tree, $k$ and $\Delta$ are all
  inferred.
finding: |
  Greedy beats the roundabout on easy instances, where at 16 vertices it is {{Least}}% to {{Excess}}% later than the optimum.
  The subtree method is usually a little ahead of the practical roundabout. Of the four, only greedy is
  driven far from linear by these adversaries. The paper's schedule is the slowest elsewhere: its worth is
  its guarantee.
ours: The instances, the adversaries and the practical schedules.
x-sizes: &sizes {vertices: [16, 400], k: 2}
instances:
  - generator: k-edge-deficient
    with: *sizes
    full: {repeat: 20}
    cases:
      - {name: easy, topology: random}
      - {name: blocked agents, topology: random, adversary: agents}
      - {name: blocked explorer, topology: random, adversary: greedy}
      - {name: blocked on a cycle, topology: cycle, adversary: greedy}
    repeat: 4
  - {generator: crossed-ladder, name: crossed ladder, with: *sizes}
solvers:
  - {solver: explore-exact, label: exact, where: vertices <= 16}
  - {solver: explore-greedy, label: greedy}
  - {solver: explore-subtrees, label: subtrees}
  - {solver: explore-roundabout, label: paper_algorithm, with: {schedule: paper}}
  - {solver: explore-roundabout, label: practical}
macros:
  Least: {value: min(arrival / exact.arrival) - 1, unit: '%', digits: 0, solver: greedy, where: name == "easy" and vertices <= 16}
  Excess: {value: max(arrival / exact.arrival) - 1, unit: '%', digits: 0, solver: greedy, where: name == "easy" and vertices <= 16}
claims:
  - says: Every method explores every instance.
    check: solved() == count()
  - says: None beats the exact one.
    where: vertices <= 16
    check: arrival >= exact.arrival >= vertices - 1
  - says: On easy instances greedy beats the roundabout.
    solver: greedy
    where: name == "easy"
    by: [vertices]
    check: mean(arrival) < mean(practical.arrival)
  - says: On the larger blocked cycle the roundabout beats greedy more than tenfold.
    solver: practical
    where: name == "blocked on a cycle" and vertices > 16
    check: 10 * arrival < greedy.arrival
  - says: Whatever the adversary, the paper's schedule takes on average under half of the bound for the inferred $k$.
    source: Corollary 1.3
    solver: paper_algorithm
    by: [name, vertices]
    check: mean(arrival / (ceil(18 * k * ln(6 * k)) * (delta + vertices / k))) < 1 / 2
  - says: Whatever the adversary, the subtree method takes at most $(3k + 1) \ln n$ rounds.
    source: Subtree method
    solver: subtrees
    check: rounds <= (3 * k + 1) * ln(vertices)
report:
  - title: Median arrival against the optimum, at 16 vertices
    plot: bar
    where: vertices <= 16
    x: name
    y: median(arrival / exact.arrival)
    y_label: arrival / optimum
  - title: Median arrival at 400 vertices
    plot: bar
    where: vertices > 16
    x: name
    y: median(arrival / vertices)
    log: y
    y_label: arrival / n (days for each vertex)
  - {title: 'Arrival, in days', table: [arrival], by: [vertices, name], pivot: solver, best: min}
  - {title: Moves of the explorer, table: [moves], by: [vertices, name], pivot: solver, best: min}
