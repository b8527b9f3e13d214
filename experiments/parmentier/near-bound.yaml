title: A search for graphs that come near Proposition 3
about: |
  Proposition 3 and Remark 2 allow each vertex an expansion for each time up to the sure time $T$, and on random graphs it has
  about two. Local search moves and changes the arcs of a small graph, to raise the expansions.
finding: |
  The search finds up to {{Four}} expansions for each vertex on 4 vertices, and {{Twelve}} on 12, where the paper's worst grid has 3.28.
  So the small multiple belongs to the instances, and not to the algorithm. The bound is approached only where times are
  short: the search reaches {{Short}}% of it for $T$ from 1 to 4, and {{Long}}% for $T$ of 16 or more.
ours: All of it, and it is evidence, not proof.
instances:
  - generator: complete
    with: {vertices: [4, 8, 12], travel_time: [generic, incident], max_least_time: [1, 3], support_scale: 5}
    search: {maximise: printed.expansions, steps: 4000}
    repeat: 2
solvers:
  - {solver: on-time-paper, label: printed}
derive:
  share: expansions / (vertices * (sure_time + 1))
macros:
  Four: {value: max(expansions / vertices), digits: 1, where: vertices == 4}
  Twelve: {value: max(expansions / vertices), digits: 1, where: vertices == 12}
  Short: {value: max(share), unit: '%', digits: 0, where: 1 <= sure_time <= 4}
  Long: {value: max(share), unit: '%', digits: 0, where: sure_time >= 16}
claims:
  - says: On the worst graphs that were found, it ends within one expansion for each vertex and each time up to the sure time.
    source: Proposition 3 and Remark 2
    check: share <= 1
  - {says: Some graph has more than 3.28 expansions for each vertex., check: max(expansions / vertices) > 3.28}
report:
  - title: Expansions for each vertex on what the search found, and their bound
    plot: scatter
    by: [vertices]
    x: sure_time + 1
    y: expansions / vertices
    log: xy
    diagonal: true
    x_label: 'bound: the sure time + 1'
