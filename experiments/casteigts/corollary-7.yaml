title: The reduction and its variants, on every small formula
about: |
  The gadget of Theorem 5 should have a restless path if and only if its formula is satisfiable. It should keep that answer with
  no degree above six, and when every edge but $\{s, z\}$ is added at times that no path can use. This goes through every
  formula of a few clauses.
finding: All three forms of the gadget have their formula's answer.
ours: |
  The gadget is ours. For degree six, clauses of four literals are first split with new variables.
  The completion is the paper's.
instances:
  - {enumerate: restless-sat, with: {variables: 3, clauses: 4, variant: plain}, full: {clauses: 6}}
  - {enumerate: restless-sat, with: {variables: 3, clauses: 3, variant: almost-complete}, full: {clauses: 4}}
  - {enumerate: restless-sat, with: {variables: 3, clauses: 4, variant: degree-six}, full: {clauses: 5}}
  - {enumerate: restless-sat, with: {variables: 4, clauses: 2, width: 4, variant: degree-six}, full: {clauses: 3}}
solvers:
  - {solver: restless, with: {delta: 1}}
claims:
  - says: The gadget has a restless path if and only if the formula is satisfiable.
    source: Theorem 5
    substitute: &ours Our own gadget for Theorem 5.
    where: variant == "plain"
    check: found == solvable
  - says: So has each variant.
    source: Corollary 7
    substitute: *ours
    where: variant != "plain"
    check: found == solvable
  - says: In the first variant, no degree exceeds six.
    source: Corollary 7
    substitute: *ours
    where: variant != "plain"
    check: variant != "degree-six" or max_degree <= 6
  - says: In the second, just one edge is missing, and there are five layers.
    source: Corollary 7
    substitute: *ours
    where: variant != "plain"
    check: variant != "almost-complete" or (edges == vertices * (vertices - 1) / 2 - 1 and last_time == 5)
report:
  - title: Formulas and paths
    table: {formulas: count(), satisfiable: sum(solvable), restless path: sum(found), greatest degree: max(max_degree)}
    by: [variant, variables]
