title: The traveller's loss on two routes, up to memory 3
about: |
  Two routes of two edges each are small enough for memory 3, at which Theorem 15 applies. Each edge is
  present on a share $p$ of all days, and with the chance $r$ repeats one of its last $k$ days. Does the
  gap between the best policy and flooding change with $k$?
finding: |
  Little. On two routes the traveller is between {{LeastGap}}% and {{GreatestGap}}% later, and memory changes that ratio by at most {{Change}}%.
  Both figures grow with the graph: on three routes, which are tried up to memory 2, they are {{LeastThree}}% to {{GreatestThree}}%, and {{ChangeThree}}%. The step from
  memory 2 to 3 shows mainly in the cost: each day of memory multiplies the states by {{Growth}}.
ours: All of it, and it is evidence, not proof.
instances:
  - generator: parallel-paths
    with: {paths: [2, 3], length: 2, p: [0.05, 0.3], persistence: [0.3, 0.6, 0.9], memory: [0, 1, 2, 3]}
    where: paths * memory <= 6
solvers:
  - {solver: policy-mdp, label: policy}
  - {solver: arrival-exact, label: flood}
derive:
  gap: expected_arrival / flood.expected_arrival
  change: {value: max(gap) / min(gap) - 1, solver: policy, by: [paths, p, persistence]}
macros:
  LeastGap: {value: min(gap) - 1, <<: &two {unit: '%', digits: 0, solver: policy, where: paths == 2}}
  GreatestGap: {value: max(gap) - 1, <<: *two}
  LeastThree: {value: min(gap) - 1, <<: &three {unit: '%', digits: 0, solver: policy, where: paths == 3}}
  GreatestThree: {value: max(gap) - 1, <<: *three}
  Change: {value: ceil(100 * max(change)), where: paths == 2}
  ChangeThree: {value: ceil(100 * max(change)), where: paths == 3}
  Growth: {value: 'base(states, memory)', digits: 0, solver: policy, where: paths == 2 and memory > 0}
claims:
  - says: On two routes the traveller is between a tenth and a quarter later than the flood.
    solver: policy
    where: paths == 2
    check: 1.1 < gap < 1.25
  - says: From memory 0 to 3 that ratio changes by under 3%.
    solver: policy
    where: paths == 2
    by: [p, persistence]
    check: max(gap) < 1.03 * min(gap)
  - says: Each day of memory multiplies the states by about $2^4$.
    solver: policy
    where: paths == 2 and memory > 0
    check: close(base(states, memory), 16, 0.05)
report:
  - title: The best policy over flooding, against the memory
    plot: line
    solver: policy
    by: [paths, persistence]
    facet: p
    x: memory
    y: gap
    x_label: memory k
    y_label: best policy / flooding
  - {title: Arrival and states, table: [expected_arrival, flood.expected_arrival, states], solver: policy, by: [paths, p, persistence, memory]}
