title: A search for graphs that come near Theorem 6
about: |
  Theorem 6 counts up to $2M|E|$ entries of the queue, and on random graphs few are made. Local search moves the contacts of a
  small graph, to raise the entries as a share of that count. It must keep all $M$ time stamps. With `growth` above 1, later
  edges of the start are shorter.
finding: |
  Where later edges are shorter, the search reaches at least {{Weighted}}% of the count on six vertices, for each $M$ from 4 to 16. So
  that far, the factor $M$ is needed. With equal weights a later arrival is seldom worth keeping, and the share falls as $M$ grows, from
  {{FewStamps}}% to {{ManyStamps}}%.
ours: All of it, and it is evidence, not proof.
instances:
  - generator: modulus-random
    with: {vertices: [3, 6], lifetime: [3, 7, 15], growth: [1, 1.5]}
    bind: {parallel: 6 * (lifetime + 1)}
    search: {maximise: pareto.arcs / (2 * pareto.stamps * edges), where: pareto.stamps > lifetime, steps: 5000}
    repeat: 2
solvers:
  - {solver: distance-pareto, label: pareto}
derive:
  share: arcs / (2 * stamps * edges)
  best: {value: max(share), by: [vertices, growth, lifetime]}
macros:
  Weighted: {value: floor(100 * min(best)), where: vertices == 6 and growth > 1}
  FewStamps: {value: max(share), unit: '%', digits: 0, where: growth == 1 and stamps == 4}
  ManyStamps: {value: max(share), unit: '%', digits: 0, where: growth == 1 and stamps == 16}
claims:
  - {says: 'On the worst graphs that were found, at most $2M|E|$ virtual nodes are queued.', source: Theorem 6, check: share <= 1}
  - {says: 'Where later edges are shorter, some graph on six vertices has a third of that, at each $M$.', where: vertices == 6 and growth > 1, check: best > 1 / 3}
report:
  - title: The most entries that were found, as a share of 2M|E|
    plot: line
    facet: vertices
    by: [growth]
    x: stamps
    y: max(share)
    x_label: time stamps M
    y_label: entries / 2M|E|
