title: The reduction from Multicoloured Clique
about: |
  Does the gadget have a restless path if and only if brute force finds a clique of all $k$ colours? And is
  it only $O(k^2)$ vertices away from disjoint paths, as W[1]-hardness in that distance needs?
finding: Paths follow the cliques as the graph grows denser. The hubs depend on k alone.
ours: |
  The text omits the gadget. In ours, the path uses up the ends of all edges but those at one vertex
  of each colour, and then needs both ends of an edge for each pair of colours.
instances:
  - name: random
    generator: restless-clique
    with: {colours: [3, 4], per_colour: 3, density: [0.2, 0.35, 0.5, 0.65, 0.8], delta: [1, 3]}
    repeat: 5
    full: {colours: [3, 4, 5], per_colour: [3, 4], repeat: 10}
  - {name: two vertices, generator: restless-clique, with: {colours: 2, per_colour: 1, density: [0, 1]}}
solvers:
  - {solver: restless, label: auto, bind: {delta: instance.delta}}
claims:
  - says: There is a restless path if and only if there is a multicoloured clique, and both cases occur.
    source: Theorem 8
    substitute: &ours A gadget of our own, since the text omits the authors'.
    by: [colours, instance.delta]
    check: all(found == solvable) and 0 < mean(solvable) < 1
  - says: Without at most $k + 3\binom{k}{2}$ hubs, only disjoint paths remain.
    source: Theorem 8
    substitute: *ours
    check: only_paths and hubs <= colours + 3 * colours * (colours - 1) / 2
  - says: Each edge has one time stamp.
    check: contacts == edges
report:
  - title: Paths against multicoloured cliques
    plot: bar
    where: name == "random"
    facet: colours
    x: density
    y: {clique: mean(solvable), restless path: mean(found)}
    x_label: chance of an edge
    y_label: share of graphs
  - title: The gadget of a single edge, with its path
    picture: answer
    where: name == "two vertices" and density == 1
    caption: >-
      The path chooses a vertex of each colour at the hubs X. It then passes both ends of their edge,
      between the hubs A, B and C.
