title: The greedy explorer against the optimum
about: On small random graphs whose deletions last three days, how far is greedy from the best schedule?
finding: |
  It is later on {{Later}}% of the graphs, by at most {{Days}} days, and never earlier.
ours: Both explorers, and the instances.
instances:
  - generator: k-edge-deficient
    with: {topology: random, vertices: 10, degree: 3, k: [2, 4], spell: 3}
    repeat: 30
solvers:
  - {solver: explore-exact, label: exact}
  - {solver: explore-greedy, label: greedy}
macros:
  Later: {value: mean(arrival > exact.arrival), unit: '%', digits: 0, solver: greedy}
  Days: {value: max(arrival - exact.arrival), digits: 0, solver: greedy}
claims:
  - says: The greedy explorer never beats the exact search.
    solver: greedy
    check: arrival >= exact.arrival
report:
  - title: The days that greedy loses
    plot: histogram
    solver: greedy
    x: arrival - exact.arrival
    x_label: arrival after the optimum (days)
