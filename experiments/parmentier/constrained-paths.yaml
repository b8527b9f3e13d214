title: Cheapest paths within a limit on risk, on the ten grids
about: >
  The design of §7.1.3. The limit is $\alpha\,\rho(Z) + (1 - \alpha)\,\rho(P)$, where $Z$ is the
  origin's bound and $P$ the cheapest path, so a greater $\alpha$ is a tighter limit. If $P$ is also
  the safest path, no path may meet it. The 100 × 100
  grids are in the full profile.
finding: |
  Every grid of up to 40 × 40 is solved. At that size the search expands {{Late}} labels under a limit on
  the chance of being late, and {{Tail}} under one on CVaR, by the geometric mean. The work depends on the limit: over both it is {{Loose}} labels at
  $\alpha = 0.02$, and {{Tight}} at 0.5. The bounds on cost and on risk come from different paths.
ours: >
  The text that was available had lost the deadline, $\beta$ and $\alpha$, and ends before Tables 5
  and 6. So these values are this project's, and there is no published column.
limits: {time: 30s, memory: 4GiB}
instances:
  - generator: grid
    repeat: 3
    cases:
      - {name: g10R, width: 10, travel_time: generic}
      - {name: g40R, width: 40, travel_time: generic}
      - {name: g100R, width: 100, travel_time: generic, profile: full}
      - {name: g10Ls, width: 10, travel_time: lognormal}
      - {name: g40Ls, width: 40, travel_time: lognormal}
      - {name: g100Ls, width: 100, travel_time: lognormal, profile: full}
      - {name: g100Ll, width: 100, travel_time: lognormal, mean_scale: 2, profile: full}
      - {name: g10G, width: 10, travel_time: gamma}
      - {name: g40G, width: 40, travel_time: gamma}
      - {name: g100G, width: 100, travel_time: gamma, profile: full}
solvers:
  - solver: risk-constrained-path
    label: late
    with: {measure: late, deadline_quantile: 0.95, alpha: [0.02, 0.1, 0.5]}
  - solver: risk-constrained-path
    label: cvar
    with: {measure: cvar, beta: 0.05, alpha: [0.02, 0.1, 0.5]}
  - {solver: risk-path, label: punctual, with: {measure: late, deadline_quantile: 0.95}}
  - {solver: risk-path, label: safest, with: {measure: cvar, beta: 0.05}}
derive:
  least_risk: if(solver == "late", punctual.risk, safest.risk)
macros:
  Late: {value: geomean(labels_expanded), digits: 0, solver: late, where: width == 40}
  Tail: {value: geomean(labels_expanded), digits: 0, solver: cvar, where: width == 40}
  Loose: {value: geomean(labels_expanded), digits: 0, solver: [late, cvar], where: width == 40 and alpha == 0.02}
  Tight: {value: geomean(labels_expanded), digits: 0, solver: [late, cvar], where: width == 40 and alpha == 0.5}
claims:
  - says: Every grid of up to 40 × 40 is solved.
    where: width <= 40
    check: solved() == count()
  - says: >-
      There is a feasible path exactly when the least risk of any path is within the limit, to nine digits. Its risk then lies
      between that and the limit.
    source: Theorem 6
    solver: [late, cvar]
    where: width <= 40 or status == "ok"
    check: if(finite(cost), least_risk * (1 - 1e-9) <= risk <= limit * (1 + 1e-9), least_risk > limit)
report:
  - title: Labels expanded against size
    plot: line
    solver: [late, cvar]
    x: vertices
    y: geomean(labels_expanded)
    log: xy
    y_label: labels expanded (geometric mean)
  - title: Each run on the first seed
    solver: [late, cvar]
    where: repeat == 1
    table: [status, limit, risk, cost, labels_created, labels_expanded, bounds_time, search_time]
