title: The best policy with memory
about: |
  Theorem 16 solves Best Policy as a decision process over a vertex and $km$ bits of history, in
  $O(2^{(kmn + n\log n)\,2^{km}})$ time. How does the work really grow with the memory $k$ and the
  edges $m$?
finding: |
  The states double with each bit of history, and these runs go up to {{Bits}} bits. The second exponential
  does not appear on them: policy iteration needs at most {{Rounds}} rounds, over two chances and two degrees of persistence.
ours: Policy iteration over the reachable states. The text gives the bound and leaves out the algorithm.
instances:
  - generator: parallel-paths
    name: two routes
    with: {paths: 2, length: [1, 2, 3], memory: [1, 2, 3], p: [0.05, 0.3], persistence: [0.5, 0.9]}
    full: {length: [1, 2, 3, 4], memory: [1, 2, 3, 4, 5, 6, 7]}
    where: 2 * length * memory <= 12 or (length == 1 and memory == 7)
  - generator: path
    with: {edges: [1, 2, 3, 4, 6], memory: [1, 2, 3, 4], p: [0.05, 0.3], persistence: [0.5, 0.9]}
    full: {edges: [1, 2, 3, 4, 5, 6, 7], memory: [1, 2, 3, 4, 5]}
    where: edges * memory <= 12 or (edges <= 5 and edges * memory == 15)
solvers:
  - {solver: policy-mdp, label: mdp}
  - {solver: arrival-exact, label: exact}
derive:
  bits: memory * edges
macros:
  Bits: max(bits)
  Rounds: {value: max(rounds), solver: mdp}
claims:
  - says: Every vertex but the target meets every history, so there are $(n - 1)\,2^{km}$ states besides the start and the end.
    solver: mdp
    check: states == (vertices - 1) * 2^bits + 2
  - says: One more day of memory multiplies the work by about $2^m$.
    solver: mdp
    where: name == "path" and edges <= 4
    by: [edges]
    check: close(base(transitions, memory), 2^max(edges), 0.2)
  - says: One more edge multiplies it by more than $2^k$.
    solver: mdp
    where: name == "path"
    by: [memory]
    check: base(transitions, edges) > 2^max(memory)
  - says: At most ten policies are evaluated.
    solver: mdp
    check: rounds <= 10
  - says: On a path the best policy equals flooding, and elsewhere it is no faster.
    solver: mdp
    check: >-
      if(name == "path", close(expected_arrival, exact.expected_arrival, 1e-7),
      expected_arrival >= exact.expected_arrival * (1 - 1e-7))
report:
  - title: Work on a path, by memory
    plot: line
    solver: mdp
    where: name == "path" and p == 0.3 and persistence == 0.5
    by: [memory]
    x: edges
    y: transitions
    log: y
    x_label: edges m
    y_label: transitions
  - title: Time against the bits of history
    plot: scatter
    solver: mdp
    by: [name]
    x: bits
    y: cpu_time
    log: y
    x_label: bits of history (memory × edges)
  - title: Size of the process, and the expected arrival at p = 0.3 and the persistence 0.5
    table:
      states: states
      transitions: transitions
      rounds: rounds
      best policy: expected_arrival
      flooding: exact.expected_arrival
    solver: mdp
    where: p == 0.3 and persistence == 0.5
    by: [name, edges, memory]
