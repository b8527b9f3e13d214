title: The traveller against the flood, on every small graph
about: |
  A traveller follows one journey, and a flood follows all. So no policy should arrive earlier on average, and on a tree,
  which has one route, none need arrive later. This goes through every connected graph with every choice of source and target.
finding: |
  That is so on all of them. Without memory, the recurrence of Theorem 14 also gives the optimum of policy iteration. The greatest
  loss is a factor of {{Four}} on four vertices and {{Five}} on five, both where edges are rare.
ours: The laws. Each graph is tried with a few of them, and not with all.
instances:
  - {enumerate: graphs, name: graphs, with: {vertices: [2, 3, 4, 5], p: 0.05}, full: {vertices: [2, 3, 4, 5, 6]}}
  - {enumerate: graphs, name: graphs of unequal edges, with: {vertices: [2, 3, 4], p: 0.05, p_max: 1}, full: {vertices: [2, 3, 4, 5]}}
  - {enumerate: graphs, name: Markovian graphs, with: {vertices: [2, 3, 4], p: 0.2, q: 0.4, history: random}}
solvers:
  - {solver: arrival-exact, label: flood}
  - {solver: policy-mdp, label: policy}
  - {solver: policy-memoryless, label: recurrence, where: name != "Markovian graphs"}
derive:
  gap: expected_arrival / flood.expected_arrival
macros:
  Four: {value: max(gap), digits: 2, solver: policy, where: vertices == 4}
  Five: {value: max(gap), digits: 2, solver: policy, where: vertices == 5}
claims:
  - {says: No traveller beats the flood., source: §2.1, solver: policy, check: gap >= 1 - 1e-9}
  - {says: 'On a tree, the best one arrives with it.', solver: policy, where: edges == vertices - 1, check: 'close(gap, 1, 1e-9)'}
  - says: Without memory, the recurrence gives the optimum of policy iteration.
    source: Theorem 14
    solver: recurrence
    check: close(expected_arrival, policy.expected_arrival, 1e-9)
report:
  - {title: The best policy over flooding, table: {graphs: count(), mean: mean(gap), greatest: max(gap)}, solver: policy, by: [name, vertices]}
  - {title: The graph on five vertices with the greatest loss, picture: answer, solver: policy, where: vertices == 5, order: -gap, top: 1}
