title: The routes that the measures choose
about: >
  Grids whose quick arcs are risky, and the best route on each for a traveller who minds the mean, one who
  gambles on a tight deadline, one who minds the worst days, and one who pays as little as a limit on
  them allows.
finding: |
  The routes mostly differ. On grids of width 10 the gambler leaves the path of least mean on {{Gambler}}%, and the
  careful traveller on {{Careful}}%. At width 4, with fewer routes to choose from, they do so on {{SmallGambler}}% and {{SmallCareful}}%. The thrifty one
  takes a riskier route that costs less.
ours: The grids. On those of the paper's design, the first three travellers often take one path.
instances:
  - generator: grid
    with: {width: [4, 10], travel_time: incident, max_least_time: 10}
    repeat: 10
solvers:
  - {solver: risk-path, label: average}
  - {solver: risk-path, label: gambler, with: {measure: late, deadline_quantile: 0.5}}
  - {solver: risk-path, label: careful, with: {measure: cvar, beta: 0.01}}
  - {solver: risk-constrained-path, label: thrifty, with: {measure: cvar, beta: 0.01, alpha: 0.5}}
macros:
  Gambler: {<<: &leaves {value: mean(path_mean > average.path_mean), unit: '%', digits: 0}, solver: gambler, where: width == 10}
  Careful: {<<: *leaves, solver: careful, where: width == 10}
  SmallGambler: {<<: *leaves, solver: gambler, where: width == 4}
  SmallCareful: {<<: *leaves, solver: careful, where: width == 4}
claims:
  - says: On most of the larger grids, the gambler and the careful traveller each give up mean time, and lower their own risk.
    solver: [gambler, careful]
    by: [solver]
    where: width == 10
    check: mean(path_mean > average.path_mean and risk < least_mean_risk) > 0.5
  - says: On most of the larger grids, the thrifty traveller pays less than the careful one, and bears more risk.
    solver: thrifty
    where: width == 10
    check: mean(cost < careful.cost and risk > careful.risk) > 0.5
report:
  - {title: The four routes on the first grid, picture: answer, where: width == 10 and repeat == 1}
  - {title: The distribution of their arrival times, plot: curve, of: arrival, where: width == 10 and repeat == 1}
  - title: Mean time, cost and risk of each route over the grids
    table: [path_mean, cost, risk, least_mean_risk, hops]
    by: [width, solver]
