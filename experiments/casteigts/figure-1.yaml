title: The opening example
about: |
  At $\Delta = 2$ the text finds the restless path $(s, d, b, z)$, and rejects $(s, b, z)$ for its
  long wait at $b$. Does every method see the graph that way? The paper's $z$ is `y` here.
finding: The shortest restless path has three hops, until Δ allows the wait at b.
ours: The figure's times were not available. These are chosen so that it behaves as the text says.
instances:
  - generator: restless-figure
x-waits: &waits {delta: [1, 2, 3, 4, 5]}
solvers:
  - {solver: restless, label: auto, with: *waits}
  - {solver: restless-search, label: search, with: *waits}
  - {solver: restless-sieve, label: sieve, with: *waits}
  - {solver: restless-representative, label: families, with: *waits}
  - {solver: restless-feedback-edge, label: edges_first, with: *waits}
  - {solver: restless-timed-feedback, label: timed, with: *waits}
claims:
  - says: Every method finds a path if and only if Δ is at least 2.
    source: Figure 1
    check: found == (delta >= 2)
  - says: The shortest has three hops at Δ = 2, and two only once the wait of 5 at b is allowed.
    source: Figure 1
    solver: [sieve, families]
    where: delta >= 2
    check: hops == if(delta < 5, 3, 2)
report:
  - title: The shortest restless path at Δ = 2 and at Δ = 5
    picture: answer
    solver: sieve
    where: delta == 2 or delta == 5
  - title: The same two paths over time
    picture: timeline
    solver: sieve
    where: delta == 2 or delta == 5
  - title: Length of the shortest restless path
    plot: bar
    solver: [sieve, families]
    where: delta >= 2
    x: delta
    y: hops
    x_label: waiting limit Δ
