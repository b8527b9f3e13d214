title: The reduction from satisfiability
about: |
  Does the gadget have a restless path if and only if a SAT solver finds its formula satisfiable? The
  formulas are random 3-CNF on both sides of the threshold, and a pigeonhole formula in DIMACS format.
finding: |
  Paths follow the formula through its threshold. A walk exists regardless, so all the hardness lies
  in not coming back to a vertex.
ours: |
  The text omits the gadget. In ours, the path first passes through every occurrence of the literals
  that it makes false, and then needs an unused occurrence in each clause.
instances:
  - name: random
    generator: restless-sat
    with: {variables: 8, clauses: {from: 16, to: 64, step: 8}, delta: [1, 4]}
    repeat: 8
    full: {variables: 10, clauses: {from: 20, to: 80, step: 5}, repeat: 15}
  - {name: pigeons, generator: restless-sat, with: {cnf: ../../instances/casteigts/pigeons.cnf}}
  - {name: one clause, generator: restless-sat, with: {variables: 2, clauses: 1, width: 2}}
solvers:
  - {solver: restless, label: auto, bind: {delta: instance.delta}}
  - {solver: restless-walk, label: walks, bind: {delta: instance.delta}}
claims:
  - says: There is a restless path if and only if the formula is satisfiable, and both cases occur.
    source: Theorem 5
    substitute: &ours A gadget of our own, since the text omits the authors'.
    solver: auto
    by: [instance.delta]
    check: all(found == solvable) and 0 < mean(solvable) < 1
  - says: The gadget has Δ + 2 layers and one time stamp for each edge.
    source: Theorem 5
    substitute: *ours
    solver: auto
    check: last_time == instance.delta + 2 and contacts == edges
  - says: Its size is linear in the formula's, which is the premise of the lower bound.
    source: Corollary 6
    substitute: *ours
    solver: auto
    check: contacts <= 3 * literals + 4 * variables + 2
  - says: There is always a restless walk.
    solver: walks
    check: found
report:
  - title: Paths and walks against satisfiable formulas
    plot: bar
    solver: auto
    where: name == "random"
    x: clauses / variables
    y: {satisfiable: mean(solvable), restless path: mean(found), restless walk: mean(walks.found)}
    x_label: clauses for each variable
    y_label: share of formulas
  - title: Work of the search for a path
    plot: line
    solver: auto
    where: name == "random"
    x: clauses / variables
    y: geomean(work)
    log: y
    x_label: clauses for each variable
    y_label: work (steps, geometric mean)
  - title: The gadget of $x_1 \lor \lnot x_2$, with its path
    picture: answer
    solver: auto
    where: name == "one clause"
    caption: >-
      At time 1 the path uses up the literals that it makes false. At time 3 it passes the clause
      through a literal that is left.
