title: Flooding and one traveller on four vertices
worked_instance: true
about: |
  Each edge has a chance $p$ to *appear* on each day. It is *memoryless* if its days are independent, as
  all are here. A *journey* crosses at most one edge a day, and only one that has appeared. The *source*
  is $s$ and the *target* is $y$.

  In *flooding*, every vertex that has the news passes it along every edge that appears. Both $a$ and $b$
  have it after day 1. On each later day it reaches $y$ with the chance $3/4$, so it arrives on day
  $1 + 4/3$ on average. That is the *Minimum Arrival*.

  A *policy* moves one traveller, who sees today's edges and must choose between $a$ and $b$. From there the
  chance is $1/2$ a day, so the *Best Policy* arrives on day $1 + 2$ on average.
finding: Flooding takes {{Flooding}} days on average, and the best policy {{Policy}}.
ours: The instance.
instances:
  - {file: ../../instances/akrida/worked-instance.csv, name: two routes}
solvers:
  - {solver: arrival-exact, label: flooding}
  - {solver: policy-memoryless, label: policy}
macros:
  Flooding: {value: expected_arrival, solver: flooding}
  Policy: {value: expected_arrival, solver: policy}
claims:
  - says: The solvers give the $7/3$ days and the 3 days that are worked out above.
    solver: policy
    check: close(flooding.expected_arrival, 7 / 3, 1e-9) and close(expected_arrival, 3, 1e-9)
report:
  - {title: The graph, picture: instance}
  - {title: The best policy, picture: answer, solver: policy}
