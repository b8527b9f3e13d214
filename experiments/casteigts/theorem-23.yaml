title: Timed feedback vertex sets
about: |
  How large is an approximate timed feedback vertex set beside a minimum one, and how does the work
  for a minimum one grow? The checker removes each set and looks for a cycle.
finding: |
  The exact method finds what was planted. On these graphs both methods stay well inside the theorem's
  bounds: the approximate set is at most {{Worst}} times a minimum one, and is one in {{Exact}}% of the
  runs. That is evidence for the statement, not a test of the paper's own methods, which the text omits. The
  factor that is proven here, $6 \log_2 n$, is at least {{Slack}} times too cautious.
ours: |
  Both methods. A cycle of at most $2 \log_2 n$ chains gives at most $6 \log_2 n$ appearances, of
  which some minimum set holds one. Branching on them takes $(6 \log_2 n)^x$ steps. Taking them all,
  round after round, is within a factor of $6 \log_2 n$. Only these weaker bounds are proven.
instances:
  - name: planted
    generator: planted-timed-feedback
    with: {vertices: 60, feedback_vertices: {from: 1, to: 7}, degree: 3}
    repeat: 5
  - name: random
    generator: random
    with: {vertices: 12, edges: {from: 14, to: 22, step: 2}, lifetime: 4}
    bind: {contacts: 3 * edges / 2}
    repeat: 8
    full: {repeat: 50}
solvers:
  - {solver: timed-feedback-set, label: exact}
  - {solver: timed-feedback-set, label: approximate, with: {feedback_set: approximate}}
macros:
  Worst: {value: max(size / exact.size), digits: 1, solver: approximate, where: exact.size > 0}
  Exact: {value: mean(size == exact.size), unit: '%', digits: 0, solver: approximate, where: exact.size > 0}
  Slack: {value: floor(min(6 * log2(vertices) * exact.size / size)), digits: 0, solver: approximate, where: exact.size > 0}
claims:
  - says: The exact method finds the planted number.
    solver: exact
    where: name == "planted"
    check: size == feedback_vertices
  - says: The approximate set is within $6 \log_2 n$ of a minimum one, which its lower bound does not exceed.
    solver: approximate
    check: lower <= exact.size <= size and size <= 6 * log2(vertices) * lower
  - says: The exact method's searches for a cycle grow with a base of at most $6 \log_2 n$.
    solver: exact
    by: [name]
    check: base(work, size) <= 6 * log2(min(vertices))
  - says: On these graphs this project's approximation is within the theorem's factor of 8, and even within 2.
    source: Theorem 23
    substitute: &ours Methods of our own, since the text omits the authors'.
    solver: approximate
    check: size <= 2 * exact.size
  - says: On these graphs this project's exact method needs at most $4^x$ rounds of $x + 2$ searches for a cycle.
    source: Theorem 23
    substitute: *ours
    solver: exact
    by: [name]
    check: all(work <= 4^size * (size + 2)) and base(work, size) <= 4
report:
  - title: Approximate against minimum sets
    plot: scatter
    solver: approximate
    by: [name]
    x: exact.size
    y: size
    diagonal: true
    x_label: size of a minimum set
    y_label: size of the approximate set
  - title: Work of the exact method
    plot: scatter
    solver: exact
    by: [name]
    x: size
    y: work
    log: y
    fit: exponential
    x_label: size of a minimum set
    y_label: searches for a cycle
  - title: The approximate size over the minimum
    table: {worst ratio: max(size / exact.size), share exact: mean(size == exact.size)}
    solver: approximate
    where: exact.size > 0
    by: [name]
