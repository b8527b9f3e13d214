title: The traveller's loss as memory grows
about: |
  Theorem 14 solves Best Policy without memory, and Theorem 15 makes it hard for memory 3. What lies
  between? Here both problems are solved exactly for memory 0, 1 and 2, on a few routes between two random
  people of a recorded network. How much later than the flood does the best traveller arrive?
finding: |
  Memory delays both, since a real edge that is absent tends to stay so, but it leaves their ratio nearly as it was: it
  changes by {{Change}}% on average. The ratio itself says nothing of the recordings, because it grows with the routes that the
  model keeps. Without memory it is {{GapFew}} on 4 edges and {{GapMany}} on 14. What grows with memory is the cost of the exact
  method, whose states each day of it multiplies by up to $2^6$. That does not show whether memory 1 or 2 is hard.
ours: |
  All of it, and it is evidence, not proof. The exact methods take only about twelve bits of history, so
  a model with memory keeps the shortest routes that fit into four or six edges. Each edge gets its maximum-likelihood law,
  and has been absent before day 1. A day is 1, 5 or 30 minutes. The recordings are by the SocioPatterns
  collaboration.
instances:
  - {dataset: hospital, with: &pairs {terminals: random}, repeat: 10, full: &more {repeat: 100}}
  - {dataset: workplace-2013, with: *pairs, repeat: 10, full: *more}
solvers:
  - {solver: policy-fitted, label: memoryless, with: {day: &days [60, 300, 1800], max_edges: [4, 6, 10, 14], memory: 0}}
  - {solver: policy-fitted, label: remembering, with: {day: *days, max_edges: [4, 6], memory: [1, 2]}}
derive:
  gap: policy / flooding
macros:
  Change: {value: mean(abs(gap / memoryless.gap - 1)), unit: '%', digits: 0, solver: remembering}
  GapFew: {value: mean(gap), digits: 2, solver: memoryless, where: max_edges == 4}
  GapMany: {value: mean(gap), digits: 2, solver: memoryless, where: max_edges == 14}
claims:
  - says: Every model is solved, and in none does the traveller beat the flood.
    check: solved() == count() and min(gap) >= 1 - 1e-6
  - says: The gap grows with the edges that the model keeps.
    solver: memoryless
    by: [name, day]
    check: slope(gap, max_edges) > 0
  - says: Memory delays the flood.
    solver: remembering
    by: [name, memory, day, max_edges]
    check: geomean(flooding / memoryless.flooding) > 1.05
  - says: It changes the gap by under a tenth on average.
    solver: remembering
    by: [name, memory, day, max_edges]
    check: 0.9 < geomean(gap / memoryless.gap) < 1.1
report:
  - title: The gap against the edges that the model keeps
    plot: line
    facet: day
    by: [memory]
    x: max_edges
    y: mean(gap)
    x_label: edges of the model
    y_label: best policy / flooding
    caption: The panels are for days of 60, 300 and 1,800 seconds.
  - title: The gap and the cost on six edges, with days of five minutes
    where: day == 300 and max_edges == 6
    table:
      routes: mean(routes)
      flooding (days): mean(flooding)
      policy / flooding: mean(gap)
      greatest: max(gap)
      time (s): geomean(cpu_time)
    by: [name, memory]
