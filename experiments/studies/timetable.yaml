title: What a limit on waiting costs on Kuopio's buses
about: |
  Kuopio's timetable of 12 December 2016, from the GTFS extract of Kujala et al. A traveller between two random stops
  will not wait long at any change. What does that cost, by each of the six criteria?
finding: |
  Seldom the journey itself: of {{Joined}} pairs that have one, a limit of five minutes leaves {{Left}}. For those, the
  earliest arrival is {{Later}} minutes later and the latest departure {{Earlier}} earlier on average, with a wide scatter.
  The fastest journey loses {{Fast}} minutes. The traveller rides where they would have waited, so the least time on
  board grows by {{Ride}} minutes, and the fewest steps by {{Steps}}.
ours: The question. A step is a ride. The feed gives no walks between stops, and a journey may come back to a stop.
macros:
  Joined: {value: sum(finite(free)), solver: journey, where: criterion == "foremost" and max_wait == 300}
  Left: {value: sum(finite(optimum)), solver: journey, where: criterion == "foremost" and max_wait == 300}
  Later: {value: mean(cost), solver: journey, where: criterion == "foremost" and max_wait == 300 and finite(optimum), digits: 0}
  Earlier: {value: mean(cost), solver: journey, where: criterion == "latest" and max_wait == 300 and finite(optimum), digits: 0}
  Ride: {value: mean(cost), solver: journey, where: criterion == "least-travel" and max_wait == 300 and finite(optimum), digits: 0}
  Steps: {value: mean(cost), solver: journey, where: criterion == "shortest" and max_wait == 300 and finite(optimum), digits: 2}
  Fast: {value: mean(cost), solver: journey, where: criterion == "fastest" and max_wait == 300 and finite(optimum), digits: 1}
instances:
  - {dataset: kuopio, with: {terminals: random}, repeat: 24, full: {repeat: 60}}
  - {dataset: kuopio, name: connections, with: {timetable: connections}}
solvers:
  - solver: journey
    where: name == "kuopio"
    with: {criterion: [foremost, latest, fastest, shortest, least-travel, least-waiting], max_wait: [300, 900, inf]}
  - {solver: degree, where: name == "connections"}
derive:
  free: at(optimum, max_wait == inf)
  cost: if(criterion == "latest", free - optimum, optimum - free) / if(criterion == "shortest", 1, 60)
claims:
  - {says: 'The day has 549 stops, 704 links and 32,122 connections.', source: Kuopio's counts, solver: degree,
     published: {vertices: 549, edges: 704, connections: 32122}}
  - {says: A limit never improves an optimum., solver: journey, where: finite(optimum), check: cost >= 0}
  - {says: Most pairs that have a journey keep one under a limit of five minutes.,
     solver: journey, where: max_wait == 300 and finite(free), by: [criterion], check: mean(finite(optimum)) > 0.5}
  - {says: That limit costs steps and time on board., by: [criterion], check: mean(cost) > 0,
     solver: journey, where: max_wait == 300 and finite(optimum) and (criterion == "shortest" or criterion == "least-travel")}
report:
  - {title: The mean cost of a limit, plot: bar, x: criterion, y: mean(cost), by: [max_wait],
     solver: journey, where: max_wait < inf and finite(optimum), y_label: 'minutes, or steps for shortest',
     caption: Over the pairs that keep a journey. Limits are in seconds.}
  - {title: 'The cost in minutes, or in steps for shortest', by: [criterion, max_wait], solver: journey, where: max_wait < inf and finite(optimum),
     table: {share that lose: mean(cost > 0), mean: cost, greatest: max(cost)}}
