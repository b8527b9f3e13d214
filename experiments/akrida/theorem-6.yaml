title: Counting with the expected arrival
about: |
  Theorem 6 reduces #PP2DNF to Minimum Arrival. If the reduction is right, the exact expected arrival
  on a formula's gadget gives away how many assignments satisfy the formula.
finding: It gives the exact count for every small formula and for larger random ones, on undirected graphs and on DAGs.
ours: |
  The gadget, since the text leaves out the proof. For the formula $\bigvee x_i y_j$, the edges from
  the source to each $x_i$ and from each $y_j$ to the target have the chance 1/2. Each clause is an
  edge that is always there, as are the four edges of a bypass. The flood arrives on day 3 or 4, and
  the count is $2^{n+m}(4 - E[X])$.
instances:
  - {enumerate: pp2dnf-arrival, name: formulas, with: {left: 3, right: 3, directed: [false, true]}, full: {right: 4}}
  - generator: pp2dnf-arrival
    name: random
    with: {left: [3, 4], right: 5, clauses: [2, 5], directed: [false, true]}
    full: {left: [3, 4, 5, 6], right: [5, 7], clauses: [2, 4, 6], repeat: 4}
    repeat: 2
  - {generator: pp2dnf-arrival, name: three clauses, with: {formula: 0-0 0-1 1-1}}
solvers:
  - {solver: arrival-exact, label: exact}
derive:
  recovered: assignments * (4 - expected_arrival)
claims:
  - says: The expected arrival gives the number of satisfying assignments.
    source: Theorem 6
    substitute: A gadget of our own, since the text leaves out the proof.
    check: abs(recovered - satisfying) < 1e-6
  - says: $x_0y_0 \lor x_0y_1 \lor x_1y_1$ has 8 of them, and its gadget takes 3.5 days.
    where: name == "three clauses"
    check: satisfying == 8 and close(expected_arrival, 3.5, 1e-12)
report:
  - title: Satisfying assignments, found in two ways
    plot: scatter
    where: satisfying > 0
    x: satisfying
    y: recovered
    log: xy
    diagonal: true
    x_label: counted from the formula
    y_label: recovered from the expected arrival
  - {title: The gadget for $x_0y_0 \lor x_0y_1 \lor x_1y_1$, picture: instance, where: name == "three clauses"}
