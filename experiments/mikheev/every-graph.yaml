title: Duality on every small graph
about: |
  This goes through every set of a few contacts on four vertices. An answer is checked as `optimal` only if the checker finds its
  density admissible and its plan made of paths, and their two bounds agree to six digits. So each such answer proves duality for its graph.
finding: The bounds meet on all {{Graphs}} graphs, for each $p$ and each penalty that was tried, and both searches find a shortest path.
ours: The penalties. Each edge has the weight 1, and no two are parallel.
instances:
  - {enumerate: contacts, with: {vertices: 4, lifetime: 3, max_contacts: 5}, full: {max_contacts: 8}}
solvers:
  - solver: modulus
    label: fast
    with: {p: [1, 1.5, 2, 3, inf]}
    cases: &penalties
      - {name: edge-product, penalty: edge-product, phi: t}
      - {name: path-product, penalty: path-product, phi: t}
      - {name: edge-sum, penalty: edge-sum, phi: t / 5}
      - {name: path-sum, penalty: path-sum, phi: t / 4}
  - {solver: modulus-paper, label: paper_algorithm, with: {p: [1, 2, inf], phi: t}}
  - {solver: distance-pareto, label: pareto, cases: *penalties}
  - {solver: distance-expansion, label: expansion, cases: *penalties}
derive:
  proven: checked == "optimal"
macros:
  Graphs: {value: count(), solver: paper_algorithm, where: p == 2}
claims:
  - {says: The least energy of a density is the best bound of a plan., source: Theorem 2, solver: fast, where: 1 < p < inf, check: proven}
  - {says: The bounds also meet at $p = 1$ and $p = \infty$., source: Theorem 3, solver: fast, where: p == 1 or p == inf, check: proven}
  - {says: 'The loop of §3.2 finds the modulus, after its two repairs.', source: §3.2, solver: paper_algorithm, check: proven and converged}
  - {says: The two-dimensional Dijkstra finds the Pareto set., source: Theorem 5, solver: pareto, check: proven}
  - {says: The static expansion has the same shortest paths., source: Theorem 7, solver: expansion, check: proven}
report:
  - {title: Answers and proofs, table: {answers: solved(), proven: sum(proven)}, by: [contacts]}
