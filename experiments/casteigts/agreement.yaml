title: All methods agree with brute force
about: |
  Each instance is a random restless walk with some further contacts. Only those are kept that neither
  a shortest walk nor pruning settles: a *detour* has a path that is longer than every shortest walk,
  and an *impasse* has none. Brute force lists all paths. The checker replays every path that is found.
finding: Every method gives the true answer, and the two methods for short paths the true length.
instances:
  - generator: restless-lifted
    with: {vertices: 10, walk: 10, noise: [8, 11, 14], delta: 2, lifts: 0, keep: [detour, impasse]}
    repeat: 10
    full: {repeat: 125}
solvers:
  - {solver: restless, label: auto, with: &wait {delta: 2}}
  - {solver: restless-search, label: search, with: *wait}
  - {solver: restless-sieve, label: sieve, with: *wait}
  - {solver: restless-representative, label: families, with: *wait}
  - {solver: restless-feedback-edge, label: edges_first, with: *wait}
  - {solver: restless-timed-feedback, label: timed, with: *wait}
  - {solver: restless-timed-feedback, label: timed_approximate, with: {delta: 2, feedback_set: approximate}}
  - {solver: restless-walk, label: walks, with: *wait}
claims:
  - says: Every instance has a walk, and no shortest walk is a path.
    solver: walks
    check: found and hops < fewest_hops
  - says: So every run of the two algebraic methods computes products, and no walk settles `restless`.
    solver: [sieve, families, auto]
    check: work > 0 and method != "walk"
  - says: Search for a path with one copy of each vertex in the expansion gives the true answer.
    source: Lemma 12
    solver: [auto, search]
    check: found == solvable
  - says: The sieve's circuit has a multilinear monomial if and only if there is a path.
    source: Lemma 13
    substitute: The sieve's circuit, which tries each length in turn and has random coefficients.
    solver: sieve
    check: found == solvable and false_no < 1e-17
  - says: An independent path in the Vandermonde matroid exists if and only if a restless one does.
    source: Lemma 16
    solver: families
    check: found == solvable
  - says: Both methods for short paths find a shortest one.
    source: Theorem 9
    solver: [sieve, families]
    where: solvable
    check: hops == fewest_hops
  - says: The method for feedback edges gives the true answer.
    source: Theorem 18
    solver: edges_first
    check: found == solvable
  - says: Algorithm 6.1 gives the true answer, from a minimum or an approximate set.
    source: Theorem 21
    solver: [timed, timed_approximate]
    check: found == solvable
report:
  - title: The products of the two algebraic methods
    plot: bar
    solver: [sieve, families]
    x: keep
    y: geomean(work)
    log: y
    x_label: kind of instance
    y_label: products (geometric mean)
  - title: Answers and time of each method
    table:
      solved: solved()
      share of yes: mean(found)
      greatest parameter: max(parameter)
      time (s, geometric mean): geomean(cpu_time)
    by: [solver]
