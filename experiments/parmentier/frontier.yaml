title: The frontier of length and risk on Chicago Sketch
about: >
  How much longer must a route be, to make its bad days better? The limit on CVaR moves from the
  shortest route's towards the bound's, and each run finds the shortest route within it.
finding: |
  The frontier is a staircase of a few routes, each a little longer and safer than the last. From node 1 to node 380, the safest that
  a limit selects is {{Longer}}% longer than the shortest, and has {{Safer}}% less CVaR. That depends on the trip: on six random ones it is {{LeastLonger}}% to {{MostLonger}}% longer, and
  has {{LeastSafer}}% to {{MostSafer}}% less.
ours: >
  The files hold no distributions. A link takes its free-flow time plus a gamma-distributed delay
  whose mean includes its congestion at equilibrium. A unit of time is 6 seconds, and a link's cost
  is its length in miles. The random trips get every fourth limit.
instances:
  - {dataset: chicago-sketch, name: from 1 to 380, with: {source: 1, target: 380}}
  - {dataset: chicago-sketch, name: random trips, with: {terminals: random}, repeat: 6}
solvers:
  - solver: risk-constrained-path
    label: within
    where: name == "from 1 to 380" or round(25 * alpha) % 4 == 0
    with: {measure: cvar, beta: 0.05, alpha: {from: 0, to: 1, count: 26}}
  - {solver: risk-path, label: safest, with: {measure: cvar, beta: 0.05}}
derive:
  longer: {value: max(cost) / min(cost) - 1, <<: &trip {solver: within, where: finite(cost), by: [name, repeat]}}
  safer: {value: 1 - min(risk) / max(risk), <<: *trip}
macros:
  Longer: {value: longer, unit: '%', digits: 1, where: &chosen name == "from 1 to 380"}
  Safer: {value: safer, unit: '%', digits: 0, where: *chosen}
  LeastLonger: {value: min(longer), unit: '%', digits: 1, where: &random name == "random trips"}
  MostLonger: {value: max(longer), unit: '%', digits: 1, where: *random}
  LeastSafer: {value: min(safer), unit: '%', digits: 0, where: *random}
  MostSafer: {value: max(safer), unit: '%', digits: 0, where: *random}
claims:
  - says: A limit can be met exactly when it is no less than the least risk of any path, to the nine digits that the solvers promise.
    source: Theorem 6
    solver: within
    check: if(finite(cost), limit * (1 + 1e-9) >= safest.risk, limit < safest.risk)
  - says: No route on the frontier is longer than the safest, or safer.
    solver: within
    where: finite(cost)
    check: cost <= safest.cost * (1 + 1e-9) and risk >= safest.risk * (1 - 1e-9)
  - says: From 1 to 380, less risk costs length, but under 5% of it.
    solver: within
    where: name == "from 1 to 380" and finite(cost)
    check: slope(cost, risk) < 0 and max(cost) < 1.05 * min(cost)
report:
  - title: The shortest route from 1 to 380 for each limit on risk
    plot: scatter
    where: name == "from 1 to 380" and finite(cost)
    x: risk
    y: cost
    x_label: mean of the worst 5% of trips, in units of 6 s
    y_label: length in miles
  - title: The route for each α, with times in units of 6 s and cost in miles
    table: [limit, risk, cost, path_mean, labels_expanded]
    solver: within
    where: *chosen
    by: [alpha]
