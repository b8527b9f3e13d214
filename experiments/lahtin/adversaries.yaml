title: An adversary for each method
about: |
  Each adversary plays one method in advance, and picks the $k$ edges of each day against it. How much
  does it delay its own victim, and the others? The graphs are grids of width 8 and 16.
finding: |
  Each adversary delays its own victim. On the larger grid, compared with random deletions, the greedy explorer takes {{Greedy}}
  times as long, the subtree method {{Subtrees}} times, the paper's schedule {{Printed}} times and the
  practical one {{Practical}} times. On the smaller one those factors are {{SmallGreedy}}, {{SmallSubtrees}}, {{SmallPrinted}} and {{SmallPractical}}.
  Against an adversary that is aimed at another method, the factor is {{Others}} by the geometric mean.
ours: The adversaries, and the practical schedules. `paper_algorithm` is the roundabout as printed.
instances:
  - generator: grid
    with: {width: [8, 16], k: [2, 4], adversary: [random, agents, practical, subtrees, greedy]}
    full: {k: [1, 2, 4, 8], repeat: 50}
    repeat: 20
x-known: &known {k: k, delta: width^2 - 1}
solvers:
  - {solver: explore-roundabout, label: paper_algorithm, with: {schedule: paper, tree: given}, bind: *known}
  - {solver: explore-roundabout, label: practical, with: {tree: given}, bind: *known}
  - {solver: explore-subtrees, label: subtrees, with: {tree: given}, bind: *known}
  - {solver: explore-greedy, label: greedy, bind: *known}
derive:
  aimed: adversary == if(solver == "paper_algorithm", "agents", solver)
  chance: adversary == "random"
macros:
  Greedy: {value: &delay sum(arrival * aimed) / sum(arrival * chance), digits: 1, solver: greedy, where: width == 16}
  Subtrees: {value: *delay, digits: 1, solver: subtrees, where: width == 16}
  Printed: {value: *delay, digits: 1, solver: paper_algorithm, where: width == 16}
  Practical: {value: *delay, digits: 1, solver: practical, where: width == 16}
  SmallGreedy: {value: *delay, digits: 1, solver: greedy, where: width == 8}
  SmallSubtrees: {value: *delay, digits: 1, solver: subtrees, where: width == 8}
  SmallPrinted: {value: *delay, digits: 1, solver: paper_algorithm, where: width == 8}
  SmallPractical: {value: *delay, digits: 1, solver: practical, where: width == 8}
  Others:
    value: exp(sum(ln(arrival) * (not chance)) / sum(not chance) - sum(ln(arrival) * chance) / sum(chance))
    digits: 2
    where: not aimed
claims:
  - says: At each $k$ on the larger grid, each adversary delays its own victim by over a tenth more than chance does.
    where: width == 16
    by: [solver, k]
    check: sum(arrival * aimed) > 1.1 * sum(arrival * chance)
report:
  - title: Mean arrival against each adversary, on the larger grid
    plot: bar
    where: width == 16
    facet: k
    x: adversary
    y: mean(arrival / vertices)
    log: y
    y_label: arrival / n (days for each vertex)
  - {title: Days for each vertex, table: [arrival / vertices], by: [width, k, adversary], pivot: solver}
