title: On-time probability against budget on three road networks
about: >
  How does the best chance of arriving on time grow with the budget, on Sioux Falls, Anaheim and
  Chicago Sketch? Chicago Sketch has links of time 0 in both directions, which §4.2 rules out.
finding: >
  On each of three chosen trips the chance climbs steeply at first, and on that in Sioux Falls it has a long tail. On those and on random ones, the
  two solvers agree at every budget, cycles of time 0 included, and the checker confirms each
  probability by following the policy through every outcome.
ours: >
  The files hold no distributions. A link takes its free-flow time plus a gamma-distributed delay
  whose mean includes its congestion at equilibrium. A unit of time is 6 seconds.
instances:
  - {dataset: sioux-falls, with: {source: 1, target: 20}}
  - {dataset: anaheim, with: {source: 1, target: 20}}
  - {dataset: chicago-sketch, with: {source: 1, target: 380}}
  - {dataset: sioux-falls, name: random trips in Sioux Falls, with: &random {terminals: random}, repeat: 3}
  - {dataset: anaheim, name: random trips in Anaheim, with: *random, repeat: 3}
  - {dataset: chicago-sketch, name: random trips in Chicago, with: *random, repeat: 2}
solvers:
  - {solver: on-time, label: all, where: &chosen terminals != "random"}
  - solver: on-time
    label: sweep
    with: &budgets
      budget: [200, 250, 300, 400, 500, 700, 850, 1000, 1200]
      policy: true
  - {solver: on-time-paper, label: ours_as_printed, with: *budgets}
claims:
  - says: The two solvers give the same probability, within $10^{-9}$.
    source: Proposition 2
    solver: sweep
    check: abs(on_time_probability - ours_as_printed.on_time_probability) <= 1e-9
  - says: On each chosen trip the budgets lead from a poor chance to a nearly certain arrival.
    solver: sweep
    where: *chosen
    by: [name]
    check: min(on_time_probability) < 0.05 and max(on_time_probability) > 0.99
report:
  - title: The best chance for each budget
    plot: curve
    of: arrival
    solver: all
    x_label: budget, in units of 6 s
    y_label: on-time probability
  - title: On-time probability, for budgets in units of 6 s
    table: [on_time_probability]
    solver: sweep
    where: *chosen
    by: [budget]
    pivot: name
