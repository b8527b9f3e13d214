title: Spanners of temporal cliques
about: |
  A spanner of a temporal graph is a set of its edges in which each vertex still reaches all others. Casteigts, Peters
  and Schoeters, in *Temporal cliques admit sparse spanners*, prove that a clique has one of $O(n \log n)$ edges. Their
  conjecture is that $2n - 3$ edges suffice. No spanner has fewer than $2n - 4$, from four vertices on. This study goes
  through every clique with one time on each edge, and different times on adjacent edges.
finding: |
  Each of the {{Cliques}} cliques of up to {{Largest}} vertices has a spanner of $2n - 3$ edges. The bound is needed:
  {{Tight}} of the {{OfFive}} cliques on five vertices have no smaller one.
ours: |
  The least sizes are found up to five vertices. On six, the solver stops at the first spanner of nine edges.
instances:
  - {enumerate: simple, name: cliques, with: {vertices: [3, 4, 5], complete: true}, full: {vertices: [3, 4, 5, 6]}}
solvers:
  - {solver: spanner, label: within, bind: {max_size: 2 * vertices - 3}}
  - {solver: spanner, label: least, where: vertices <= 5}
macros:
  Cliques: {value: count(), solver: within}
  Largest: {value: max(vertices), solver: within}
  OfFive: {value: count(), solver: least, where: vertices == 5}
  Tight: {value: sum(size == 7), solver: least, where: vertices == 5}
claims:
  - {says: Each clique has a spanner of $2n - 3$ edges., source: The conjecture, solver: within, check: found and checked == "optimal"}
  - {says: 'From four vertices on, none has one of fewer than $2n - 4$.', solver: least, where: vertices >= 4, check: size >= 2 * vertices - 4}
  - {says: 'At each size, some clique needs $2n - 3$.', solver: least, by: [vertices], check: max(size) == 2 * max(vertices) - 3}
  - says: The numbers of cliques are those that Casteigts gives with STGen.
    solver: within
    by: [vertices]
    check: count() == if(max(vertices) == 3, 1, if(max(vertices) == 4, 20, if(max(vertices) == 5, 4524, 23218501)))
report:
  - {title: Cliques by the size of their least spanner, table: {cliques: count()}, solver: least, by: [vertices, size]}
  - {title: The first clique on five vertices that needs seven edges, picture: answer, solver: least, where: vertices == 5 and size == 7}
