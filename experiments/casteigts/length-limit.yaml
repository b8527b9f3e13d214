title: The limit on the length
about: |
  Does every method respect `max_length` exactly? On these small instances brute force knows the
  shortest restless path, and every shortest walk is shorter still. So within the limits from the
  walk's length on, a walk is there and settles nothing.
finding: Each finds a path from the length of the shortest one on.
instances:
  - generator: restless-lifted
    with: {vertices: 12, walk: 12, noise: [15, 25], delta: 2, lifts: 0, keep: detour}
    repeat: 15
    full: {repeat: 60}
x-limits: &limits {delta: 2, max_length: [4, 5, 6, 7, 8]}
solvers:
  - {solver: restless, label: auto, with: *limits}
  - {solver: restless-search, label: search, with: *limits}
  - {solver: restless-sieve, label: sieve, with: *limits}
  - {solver: restless-representative, label: families, with: *limits}
  - {solver: restless-feedback-edge, label: edges_first, with: *limits}
claims:
  - says: Every method finds a path if and only if the shortest is within the limit, and both cases occur.
    by: [solver]
    check: solved() == count() and all(found == (fewest_hops <= max_length)) and 0 < mean(found) < 1
  - says: The limit is met exactly on some instances, and missed by one hop on others.
    solver: auto
    check: any(fewest_hops == max_length) and any(fewest_hops == max_length + 1)
  - says: In over half of the queries a walk is within the limit, and it settles none of those.
    solver: auto
    check: mean(walk_hops <= max_length) > 0.5 and all(walk_hops > max_length or method != "walk")
  - says: Of the queries that have a walk and no path, the algebra and not pruning settles over a fifth.
    solver: [sieve, families]
    where: walk_hops <= max_length and not found
    by: [solver]
    check: mean(work > 0) > 0.2
report:
  - title: The share of instances with a path
    plot: bar
    x: max_length
    y: mean(found)
    overlay: {brute force: mean(fewest_hops <= max_length)}
    x_label: most hops k
    y_label: share with a path
