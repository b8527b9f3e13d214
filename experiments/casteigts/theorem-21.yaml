title: Time against the timed feedback vertex number
about: |
  A path gets $x$ hubs, at different times or all at one, and a target that only a walk can reach. So
  Algorithm 6.1 must try every guess, and find that its segments collide. How fast does its work grow?
finding: |
  With different times few orders are possible, and the work grows with the base {{Base}} if a hub has four contacts, or {{BaseThree}} if it has three.
  With tied times the sixth hub multiplies the work by {{Sixth}} and by {{SixthThree}}, so the factor $x!$ shows only with four contacts. The bound is still loose, since the
  guesses share their segments. At $x = 6$, $6^x x!$ times the contacts is {{Slack}} and {{SlackThree}} times the work.
ours: |
  Guesses are made stop by stop and share their segments. Chordal Multicoloured Independent Set is
  solved on the forest itself, which is the graph's tree of cliques.
instances:
  - generator: planted-timed-feedback
    name: tied times
    with: {vertices: 40, feedback_vertices: {from: 1, to: 6}, degree: [3, 4], lifetime: 10, stamps: 10, delta: 10, trap: true, tied: true}
    repeat: 2
  - generator: planted-timed-feedback
    name: different times
    with: {vertices: 40, feedback_vertices: {from: 1, to: 7}, degree: [3, 4], lifetime: 10, stamps: 10, delta: 10, trap: [true, false]}
    repeat: 3
    full: {feedback_vertices: {from: 1, to: 8}}
solvers:
  - {solver: restless-timed-feedback, with: {delta: 10}}
derive:
  # x!, by Stirling's series, which is exact after rounding.
  orders: >-
    round(sqrt(2 * pi * feedback_vertices) * (feedback_vertices / exp(1))^feedback_vertices
    * exp(1 / (12 * feedback_vertices)))
macros:
  Base: {value: &base 'base(work, feedback_vertices)', digits: 1, where: trap and not tied and degree == 4}
  BaseThree: {value: *base, digits: 1, where: trap and not tied and degree == 3}
  Sixth: {value: *base, digits: 0, where: tied and feedback_vertices >= 5 and degree == 4}
  SixthThree: {value: *base, digits: 0, where: tied and feedback_vertices >= 5 and degree == 3}
  Slack: {value: &slack geomean(6^feedback_vertices * orders * contacts / work), digits: 0, where: tied and feedback_vertices == 6 and degree == 4}
  SlackThree: {value: *slack, digits: 0, where: tied and feedback_vertices == 6 and degree == 3}
claims:
  - says: It measures the planted x, and finds a path if and only if there is no trap.
    source: Theorem 21
    check: parameter == feedback_vertices and found == solvable
  - says: With a trap and different times, the work grows with a base between 2 and the theorem's 6.
    source: Theorem 21
    where: trap and not tied
    by: [degree]
    check: 2 <= base(work, feedback_vertices) <= 6
  - says: So does the time.
    where: trap and not tied and feedback_vertices >= 4
    by: [degree]
    advisory: true
    check: 2 <= base(cpu_time, feedback_vertices) <= 6
  - says: With tied times, the work divided by $x!$ grows with a base of at most 6.
    source: Theorem 21
    where: tied
    by: [degree]
    check: base(work / orders, feedback_vertices) <= 6
  - says: With four contacts to a hub and from $x = 3$ on, the work itself then grows with a base above 6, so $6^x$ alone does not describe it.
    where: tied and feedback_vertices >= 3 and degree == 4
    check: base(work, feedback_vertices) > 6
report:
  - title: Work with a trap, against the theorem's base
    plot: line
    where: trap
    facet: degree
    by: [name]
    x: feedback_vertices
    y: geomean(work)
    log: y
    fit: exponential
    overlay: {6ˣ · 2M: geomean(6^feedback_vertices * 2 * contacts)}
    x_label: timed feedback vertices x
    y_label: work (steps)
    caption: >-
      The theorem gives no constant, so only the slope of the grey line is the paper's. Its factor
      $x!$ is left out.
  - title: Time with a trap, from x = 4 on
    plot: line
    where: trap and feedback_vertices >= 4
    facet: degree
    by: [name]
    x: feedback_vertices
    y: geomean(cpu_time)
    log: y
    fit: exponential
    x_label: timed feedback vertices x
