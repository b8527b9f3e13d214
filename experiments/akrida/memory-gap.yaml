title: The traveller's loss as memory grows
about: |
  Theorem 14 solves Best Policy without memory, and Theorem 15 makes it hard for memory 3. What lies
  between? Here both problems are solved exactly for memory 0, 1 and 2, on a few routes between two random
  people of a recorded network. How much later than the flood does the best traveller arrive?
finding: |
  On average the traveller is {{GapNone}}% later without memory, {{GapOne}}% at memory 1 and {{GapTwo}}% at
  memory 2. Memory delays both, since a real edge that is absent tends to stay so, but it leaves their ratio
  nearly as it was. What grows is the cost of the exact method, whose states each day of memory multiplies
  by up to $2^6$. That does not show whether memory 1 or 2 is hard.
ours: |
  All of it, and it is evidence, not proof. The exact methods take only about twelve bits of history, so
  a model keeps the shortest routes that fit into six edges. Each edge gets its maximum-likelihood law,
  and has been absent before day 1. A day is five minutes. The recordings are by the SocioPatterns
  collaboration.
instances:
  - {dataset: hospital, with: &pairs {terminals: random}, repeat: 10, full: &more {repeat: 100}}
  - {dataset: workplace-2013, with: *pairs, repeat: 10, full: *more}
x-model: &model {day: 300, max_edges: 6}
solvers:
  - {solver: policy-fitted, label: memoryless, with: {<<: *model, memory: 0}}
  - {solver: policy-fitted, label: remembering, with: {<<: *model, memory: [1, 2]}}
derive:
  gap: policy / flooding
macros:
  GapNone: {value: mean(gap) - 1, unit: '%', digits: 0, where: memory == 0}
  GapOne: {value: mean(gap) - 1, unit: '%', digits: 0, where: memory == 1}
  GapTwo: {value: mean(gap) - 1, unit: '%', digits: 0, where: memory == 2}
claims:
  - says: Every model is solved, and in none does the traveller beat the flood.
    check: solved() == count() and min(gap) >= 1 - 1e-6
  - says: At each memory the traveller is between a tenth and three fifths later on average.
    by: [name, memory]
    check: 1.1 < mean(gap) < 1.6
  - says: Memory delays the flood.
    solver: remembering
    by: [name, memory]
    check: geomean(flooding / memoryless.flooding) > 1.05
  - says: It changes the gap by under a tenth on average.
    solver: remembering
    by: [name, memory]
    check: 0.9 < geomean(gap / memoryless.gap) < 1.1
report:
  - title: The best policy against flooding
    plot: scatter
    facet: name
    by: [memory]
    x: flooding
    y: policy
    log: xy
    diagonal: true
    x_label: flooding (days of five minutes)
    y_label: best policy (days of five minutes)
  - title: The gap and the cost, by memory
    table:
      routes: mean(routes)
      flooding (days): mean(flooding)
      policy / flooding: mean(gap)
      greatest: max(gap)
      time (s): geomean(cpu_time)
    by: [name, memory]
