title: Time against the feedback edge number
about: |
  A path gets $f$ random chords, and a target that only a walk can reach, so that every path of the
  underlying graph must be tried. How fast does the work grow with $f$?
finding: |
  The work grows exponentially in f, with the base {{Base}} on 200 vertices and {{BaseSmall}} on 40. The number of paths allows 2.
instances:
  - generator: planted-feedback-edges
    with: {vertices: [40, 200], feedback_edges: {from: 2, to: 18, step: 2}, trap: [true, false]}
    repeat: 4
    full: {feedback_edges: {from: 2, to: 20, step: 2}, repeat: 3}
solvers:
  - {solver: restless-feedback-edge, with: {delta: 1}}
macros:
  Base: {value: 'base(work, feedback_edges)', digits: 2, where: trap and instance.vertices == 200}
  BaseSmall: {value: 'base(work, feedback_edges)', digits: 2, where: trap and instance.vertices == 40}
claims:
  - says: It measures the planted f, and finds a path if and only if there is no trap.
    source: Theorem 18
    check: parameter == feedback_edges and found == solvable
  - says: It reads at most $2^f \cdot 4M$ time stamps.
    source: Theorem 18
    check: work <= 2^feedback_edges * 4 * contacts
  - says: With a trap, the work grows with a base between 1.4 and 2.
    source: Theorem 18
    where: trap
    by: [instance.vertices]
    check: 1.4 <= base(work, feedback_edges) <= 2
  - says: So does the time.
    where: trap and feedback_edges >= 12
    by: [instance.vertices]
    advisory: true
    check: 1.4 <= base(cpu_time, feedback_edges) <= 2
report:
  - title: Work with a trap, and its bound
    plot: line
    where: trap
    by: [instance.vertices]
    x: feedback_edges
    y: geomean(work)
    log: y
    fit: exponential
    overlay: {2ᶠ · 4M: geomean(2^feedback_edges * 4 * contacts)}
    x_label: feedback edges f
    y_label: time stamps read
  - title: Time with a trap, from f = 12 on
    plot: line
    where: trap and feedback_edges >= 12
    by: [instance.vertices]
    x: feedback_edges
    y: geomean(cpu_time)
    log: y
    fit: exponential
    x_label: feedback edges f
