title: The greedy explorer against the optimum
about: On small random graphs whose deletions last one day or three, how far is greedy from the best schedule?
finding: |
  On 10 vertices it is later on {{Later}}% of the graphs, by at most {{Days}} days. On 6 it is later on {{LaterSmall}}%, by at most {{DaysSmall}}. It is never earlier.
ours: Both explorers, and the instances.
instances:
  - generator: k-edge-deficient
    with: {topology: random, vertices: [6, 10], degree: 3, k: [2, 4], spell: [1, 3]}
    repeat: 12
solvers:
  - {solver: explore-exact, label: exact}
  - {solver: explore-greedy, label: greedy}
macros:
  Later: {value: &later mean(arrival > exact.arrival), unit: '%', digits: 0, solver: greedy, where: vertices == 10}
  Days: {value: &days max(arrival - exact.arrival), digits: 0, solver: greedy, where: vertices == 10}
  LaterSmall: {value: *later, unit: '%', digits: 0, solver: greedy, where: vertices == 6}
  DaysSmall: {value: *days, digits: 0, solver: greedy, where: vertices == 6}
claims:
  - says: The greedy explorer never beats the exact search.
    solver: greedy
    check: arrival >= exact.arrival
report:
  - title: The days that greedy loses
    plot: histogram
    facet: vertices
    solver: greedy
    x: arrival - exact.arrival
    x_label: arrival after the optimum (days)
  - {title: The graph of six vertices on which it loses most, picture: snapshots, solver: greedy, where: vertices == 6, order: exact.arrival - arrival, top: 1}
