title: Degree six, and all edges but one
about: |
  The gadget of Theorem 5 should keep its answer with no degree above six, and when every edge but
  $\{s, z\}$ is added at times that no path can use.
finding: Both variants keep the formula's answer.
ours: |
  The gadget is ours. For degree six, clauses of four literals are first split with new variables.
  The completion is the paper's.
instances:
  - name: degree-six
    generator: restless-sat
    with: {variables: 5, variant: degree-six}
    cases: [{clauses: 15}, {clauses: 30}, {clauses: 45}, {clauses: 6, width: 4}]
    repeat: 8
    full: {repeat: 40}
  - name: almost-complete
    generator: restless-sat
    with: {variables: 5, clauses: [15, 30, 45], variant: almost-complete}
    repeat: 8
    full: {repeat: 40}
solvers:
  - {solver: restless, with: {delta: 1}}
claims:
  - says: Each variant has a restless path if and only if the formula is satisfiable, and both cases occur.
    source: Corollary 7
    substitute: &ours Our own gadget for Theorem 5.
    by: [name]
    check: all(found == solvable) and 0 < mean(solvable) < 1
  - says: No degree exceeds six.
    source: Corollary 7
    substitute: *ours
    where: name == "degree-six"
    check: max_degree <= 6
  - says: Just one edge is missing, and there are five layers.
    source: Corollary 7
    substitute: *ours
    where: name == "almost-complete"
    check: edges == vertices * (vertices - 1) / 2 - 1 and last_time == 5
report:
  - title: Paths against satisfiable formulas, for each variant
    plot: bar
    facet: name
    x: instance.clauses
    y: {restless path: mean(found), satisfiable: mean(solvable)}
    x_label: clauses
    y_label: share of formulas
    caption: The formulas of six clauses have four literals in each, and the others three.
