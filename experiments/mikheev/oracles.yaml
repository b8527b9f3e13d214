title: The two shortest-path searches
about: |
  The modulus needs the path of least penalised length. The two-dimensional Dijkstra (Algorithms 1 to 3)
  keeps the Pareto set of length and arrival. Procedure 1 builds a static graph with a layer for each of
  the $M$ time stamps, and runs Dijkstra on that. The dissertation proves the same bound,
  $O(M|E|\log(M|V|))$, for both, and expects the first to need less memory.
finding: |
  They agree on every instance. Where later edges are shorter, there are {{Pairs}} Pareto pairs on average with up to 40 edges to a pair of
  vertices, and {{FewPairs}} with up to 10. On the sparse graphs Theorem 6's count is loose: an edge, which has ten contacts, is queued {{Queued}} times on average where it
  allows $2M$, which at the lifetime 4,096 is {{Slack}} times too many. So the two-dimensional Dijkstra is
  far ahead in time and memory once there are many time stamps. It is not always ahead: where later edges
  are shorter, it queues more entries than the expansion has arcs.
ours: The instances, the edge length $1/\sigma$, and the search for an additive penalty by edge, which repeats either one.
instances:
  - generator: random
    name: sparse
    with: {vertices: 200, degree: 8, contacts: 8000, lifetime: {from: 16, to: 4096, times: 4}}
    repeat: 2
    full: {vertices: 1000, contacts: 40000, lifetime: {from: 16, to: 8192, times: 2}, repeat: 3}
  - {generator: modulus-random, name: multigraph, repeat: 10}
  - generator: modulus-random
    name: later is shorter
    with: {vertices: 8, parallel: 40, lifetime: 200, growth: 1.03}
    repeat: 5
  - {generator: modulus-random, name: fewer and later is shorter, with: {vertices: 8, parallel: 10, lifetime: 200, growth: 1.03}, repeat: 5}
  - {generator: path, name: just in time, with: {edges: 4, contacts: 16, lifetime: 4}}
solvers:
  - solver: distance-pareto
    label: pareto
    cases: &penalties
      - {name: path-product, penalty: path-product, phi: 1 + t}
      - {name: edge-product, penalty: edge-product, phi: 1 + t}
      - {name: path-sum, penalty: path-sum, phi: t / (t + 20)}
      - {name: edge-sum, penalty: edge-sum, phi: t / 20000}
  - {solver: distance-expansion, label: expansion, cases: *penalties}
macros:
  Pairs: {value: mean(pareto_pairs), digits: 0, solver: pareto, where: name == "later is shorter" and case == "path-product"}
  FewPairs: {value: mean(pareto_pairs), digits: 0, solver: pareto, where: name == "fewer and later is shorter" and case == "path-product"}
  Queued: {value: mean(arcs / edges), digits: 1, solver: pareto, where: name == "sparse"}
  Slack: {value: median(2 * stamps * edges / arcs), digits: 0, solver: pareto, where: name == "sparse" and lifetime == 4096}
claims:
  - says: The two-dimensional Dijkstra finds as many Pareto-optimal pairs as the layers of the expansion show.
    source: Theorem 5
    solver: pareto
    check: pareto_pairs == expansion.pareto_pairs
  - says: Where later edges are shorter, that is over ten pairs on average.
    solver: pareto
    where: name == "later is shorter" and case == "path-product"
    check: mean(pareto_pairs) > 10
  - says: It queues at most $2M|E|$ virtual nodes.
    source: Theorem 6
    solver: pareto
    check: arcs <= 2 * stamps * edges
  - says: >-
      On the sparse graphs it queues each edge only a few times, under six on average, however large $M$ is.
    solver: pareto
    where: name == "sparse"
    by: [lifetime]
    check: mean(arcs / edges) < 6
  - says: The expansion gives the same least penalised length, which the checker confirms to be least.
    source: Theorem 7
    solver: expansion
    check: close(distance, pareto.distance, 1e-12)
  - says: Both find a path that needs every time stamp.
    where: name == "just in time"
    check: finite(distance)
  - says: The expansion has $|V|$ nodes in each layer, and at most $(2|E| + |V|)M$ arcs, an edge counting in both directions.
    source: Theorem 8
    solver: expansion
    check: nodes == (stamps + 1) * vertices and arcs <= (2 * edges + vertices) * stamps
  - says: Where later edges are shorter, it queues more entries than the expansion has arcs.
    solver: pareto
    where: name == "later is shorter" and case == "path-product"
    check: mean(arcs) > mean(expansion.arcs)
  - says: Elsewhere the two-dimensional Dijkstra holds fewer nodes and arcs.
    source: Theorem 8
    solver: pareto
    where: name != "later is shorter" and name != "fewer and later is shorter"
    check: nodes < expansion.nodes and arcs < expansion.arcs
  - says: With 1,000 time stamps or more, it needs less memory and less time.
    solver: pareto
    where: stamps >= 1000
    advisory: true
    check: peak_memory < expansion.peak_memory and cpu_time < expansion.cpu_time
report:
  - title: Arcs built or queued, and their bounds
    plot: line
    where: name == "sparse" and case == "path-product"
    x: lifetime
    y: median(arcs)
    log: xy
    overlay: {Theorem 6: median(2 * stamps * edges), Theorem 8: median((2 * edges + vertices) * stamps)}
    x_label: lifetime (time steps)
    y_label: arcs (median)
  - title: Time against the lifetime
    plot: line
    where: name == "sparse" and case == "path-product"
    x: lifetime
    y: median(cpu_time)
    log: xy
    x_label: lifetime (time steps)
  - title: Memory against the lifetime
    plot: line
    where: name == "sparse" and case == "path-product"
    x: lifetime
    y: median(peak_memory)
    log: xy
    x_label: lifetime (time steps)
