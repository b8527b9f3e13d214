title: All methods agree on every small graph
about: |
  This goes through every set of a few contacts on four and on five vertices. The checker confirms each "no" by trying all
  paths, and replays each path, so an answer that is checked as `optimal` is right.
finding: |
  At Δ = 1 every method gives the true answer on all {{Graphs}} graphs. Of those, {{Differing}} have a walk and no path, and none does at
  Δ = 0 or Δ ≥ ℓ. The harder case, a path that is longer than every shortest walk, takes six vertices. The random graphs of the other
  pages have it.
instances:
  - {enumerate: contacts, with: {vertices: 4, lifetime: 3, max_contacts: 6}, full: {lifetime: 4, max_contacts: 8}}
  - {enumerate: contacts, with: {vertices: 5, lifetime: 3, max_contacts: 5}, full: {lifetime: 4, max_contacts: 6}}
  - {enumerate: contacts, with: {vertices: 4, lifetime: 3, max_contacts: 4, directed: true}, full: {max_contacts: 5}}
solvers:
  - {solver: restless, label: auto, with: &wait {delta: 1}}
  - {solver: restless-sieve, label: sieve, with: *wait}
  - {solver: restless-representative, label: families, with: *wait}
  - {solver: restless-feedback-edge, label: edges_first, with: *wait}
  - {solver: restless-timed-feedback, label: timed, with: *wait}
  - {solver: restless-search, label: search, with: &waits {delta: [0, 1, 4]}}
  - {solver: restless-walk, label: walks, with: *waits}
derive:
  right: checked == "optimal" and found == search.found
macros:
  Graphs: {value: count(), solver: walks, where: delta == 1}
  Differing: {value: sum(found != search.found), solver: walks, where: delta == 1}
claims:
  - {says: Search for a path with one copy of each vertex in the expansion gives the true answer., source: Lemma 12, solver: [auto, search], check: right}
  - {says: Both methods for short paths give the true answer., source: Theorem 9, solver: [sieve, families], check: right}
  - {says: An independent path in the Vandermonde matroid exists if and only if a restless one does., source: Lemma 16, solver: families, check: right}
  - {says: 'The method for feedback edges, which is the program of Lemma 2 on a path, gives the true answer.', source: Theorem 18 and Lemma 2, solver: edges_first, check: right}
  - {says: Algorithm 6.1 gives the true answer., source: Theorem 21, solver: timed, check: right}
  - says: With no waiting or unlimited waiting, there is a path if there is a walk.
    source: Observation 4
    solver: walks
    where: delta != 1
    check: found == search.found
report:
  - title: The graphs that have a walk, and those that have a path
    table: {graphs: count(), walk: sum(found), path: sum(search.found)}
    solver: walks
    by: [vertices, directed, delta]
  - {title: A least graph with a walk and no path, picture: answer, solver: walks, where: found and not search.found, order: [contacts, vertices], top: 1}
