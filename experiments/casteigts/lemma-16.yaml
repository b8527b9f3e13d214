title: Representative families keep a way open
about: |
  In the gadget of a formula, a path must choose early what it will need late. In the pigeonhole graph
  it must save its holes. So a family of partial paths that is cut too far loses the answer.
finding: The families keep a path whenever there is one.
instances:
  - {enumerate: restless-sat, name: formulas, with: {variables: 2, clauses: 2, width: 1}}
  - {generator: restless-pigeonhole, name: pigeonhole, with: {holes: [2, 3], others: 8, spare: [false, true]}, repeat: 3}
solvers:
  - {solver: restless-representative, label: families, with: {delta: 1}}
claims:
  - says: The families find a path if and only if there is one, and both cases occur.
    source: Lemma 16
    check: solved() == count() and all(found == solvable) and 0 < mean(solvable) < 1
  - says: No pigeonhole graph is settled before the families are computed.
    where: name == "pigeonhole"
    check: work > 0
report:
  - title: The share of instances with a path
    plot: bar
    facet: name
    x: solvable
    y: mean(found)
    x_label: known to have a path
    y_label: share with a path
