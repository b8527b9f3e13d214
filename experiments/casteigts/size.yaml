title: Time against size, at a fixed parameter
about: |
  With its parameter fixed, each method should take polynomial time: linear for representative
  families and feedback edges, and at most cubic for Algorithm 6.1. All instances have a trap, so no
  method can stop early.
finding: On these families the work of all four methods is about linear in the contacts.
instances:
  - name: length
    generator: planted-path
    with: {vertices: {from: 64, to: 4096, times: 4}, length: 5, delta: 2, trap: true}
    bind: {noise: 10 * vertices}
    repeat: 2
    full: {vertices: {from: 64, to: 16384, times: 4}}
  - name: feedback-edges
    generator: planted-feedback-edges
    with: {vertices: {from: 256, to: 16384, times: 4}, feedback_edges: 6, delta: 2, trap: true}
    repeat: 4
    full: &larger {vertices: {from: 256, to: 65536, times: 4}}
  - name: timed-feedback
    generator: planted-timed-feedback
    with: {vertices: {from: 256, to: 16384, times: 4}, feedback_vertices: 3, stamps: 4, delta: 2, trap: true}
    repeat: 4
    full: *larger
solvers:
  - {solver: restless-sieve, label: sieve, with: &short {delta: 2, max_length: 7}, where: name == "length"}
  - {solver: restless-representative, label: families, with: *short, where: name == "length"}
  - {solver: restless-feedback-edge, label: edges_first, with: {delta: 2}, where: name == "feedback-edges"}
  - {solver: restless-timed-feedback, label: timed, with: {delta: 2}, where: name == "timed-feedback"}
claims:
  - says: Both methods for short paths say no, with work linear in the contacts.
    source: Theorem 9
    solver: [sieve, families]
    by: [solver]
    check: not any(found) and 0.8 <= exponent(work, contacts) <= 1.15
  - says: The method for feedback edges says no, with work linear in the contacts.
    source: Theorem 18
    solver: edges_first
    check: not any(found) and 0.8 <= exponent(work, contacts) <= 1.15
  - says: Algorithm 6.1 says no, with work that is linear here and so within its cubic bound.
    source: Theorem 21
    solver: timed
    check: not any(found) and 0.8 <= exponent(work, contacts) <= 1.15
  - says: Time is close to linear too.
    by: [solver]
    advisory: true
    check: exponent(cpu_time, contacts) <= 1.3
report:
  - title: Work against size
    plot: scatter
    x: contacts
    y: work
    log: xy
    fit: power
    y_label: work (steps)
  - {title: Time against size, plot: scatter, x: contacts, y: cpu_time, log: xy, fit: power}
