title: Which virtual nodes are queued
about: |
  Let $U$ be the virtual nodes on the time-respecting paths from $a$ to $b$. Proposition 1 says that
  Algorithm 1 queues a virtual node if and only if it is a temporal neighbour of one in $U$. Each run
  here lists both sets and compares them.
finding: |
  Both directions are false. The search cannot know which nodes lead to $b$, so it follows dead ends
  too. It also skips the neighbours of every node that another dominates. Theorem 6 needs only a count
  of the queued nodes, and stands. Only a text extraction was compared, so a slip may be the
  extraction's.
ours: The instances. A path may repeat a vertex here, as Definition 9 allows. The dissertation's $a$ and $b$ are `s` and `y`.
instances:
  - {enumerate: contacts, with: {vertices: [2, 3, 4], lifetime: 3, max_contacts: 4}, full: {max_contacts: 7}}
  - {generator: modulus-random, name: multigraph, with: {parallel: 1}, repeat: 20}
solvers:
  - {solver: distance-pareto, with: {audit: true}}
claims:
  - says: A virtual node is queued if and only if it is a temporal neighbour of some node in $U$.
    source: Proposition 1
    check: stray_nodes == 0 and skipped_nodes == 0
    erratum:
      says: >-
        A virtual node is queued only if some path from $a$ passes it, so at most $2M|E|$ are. This changes the
        proposition, but not Theorem 6.
      check: unreachable_nodes == 0 and arcs <= 2 * stamps * edges
  - says: Each direction fails on some instance.
    check: any(stray_nodes > 0) and any(skipped_nodes > 0)
report:
  - title: Virtual nodes that contradict the proposition, on average
    plot: bar
    x: name
    y: {queued without being such a neighbour: mean(stray_nodes), such a neighbour but not queued: mean(skipped_nodes)}
    y_label: virtual nodes
  - title: The share of instances that contradict each direction
    table: {only if: mean(stray_nodes > 0), if: mean(skipped_nodes > 0), entries queued: mean(arcs)}
    by: [name]
  - title: A least graph with a path, on which a node is queued that is no such neighbour
    picture: instance
    where: stray_nodes > 0 and pareto_pairs > 0
    order: [contacts, vertices]
    top: 1
  - {title: A least graph on which such a neighbour is not queued, picture: instance, where: skipped_nodes > 0, order: [contacts, vertices], top: 1}
