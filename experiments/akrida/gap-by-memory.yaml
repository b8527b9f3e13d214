title: The traveller's loss on two routes, up to memory 3
about: |
  Two routes of two edges each are small enough for memory 3, at which Theorem 15 applies. Each edge is
  present on a share $p$ of all days, and with the chance $r$ repeats one of its last $k$ days. Does the
  gap between the best policy and flooding change with $k$?
finding: |
  Hardly. The traveller is between {{LeastGap}}% and {{GreatestGap}}% later at every memory. The step from
  memory 2 to 3 shows mainly in the cost: each day of memory multiplies the states by {{Growth}}.
ours: All of it, and it is evidence, not proof.
instances:
  - generator: parallel-paths
    with: {paths: 2, length: 2, p: [0.05, 0.3], persistence: [0.3, 0.6, 0.9], memory: [0, 1, 2, 3]}
solvers:
  - {solver: policy-mdp, label: policy}
  - {solver: arrival-exact, label: flood}
derive:
  gap: expected_arrival / flood.expected_arrival
macros:
  LeastGap: {value: min(gap) - 1, unit: '%', digits: 0, solver: policy}
  GreatestGap: {value: max(gap) - 1, unit: '%', digits: 0, solver: policy}
  Growth: {value: 'base(states, memory)', digits: 0, solver: policy, where: memory > 0}
claims:
  - says: The traveller is between a tenth and a quarter later than the flood.
    solver: policy
    check: 1.1 < gap < 1.25
  - says: From memory 0 to 3 that ratio changes by under 3%.
    solver: policy
    by: [p, persistence]
    check: max(gap) < 1.03 * min(gap)
  - says: Each day of memory multiplies the states by about $2^4$.
    solver: policy
    where: memory > 0
    check: close(base(states, memory), 16, 0.05)
report:
  - title: The best policy over flooding, against the memory
    plot: line
    solver: policy
    by: [persistence]
    facet: p
    x: memory
    y: gap
    x_label: memory k
    y_label: best policy / flooding
  - {title: Arrival and states, table: [expected_arrival, flood.expected_arrival, states], solver: policy, by: [p, persistence, memory]}
