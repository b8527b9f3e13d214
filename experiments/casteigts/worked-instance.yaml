title: A restless walk that is no path
worked_instance: true
about: |
  A *temporal graph* has edges that are there only at certain times. A *temporal walk* crosses edges at
  times that never decrease, and is a *path* if it visits no vertex twice. It is *$\Delta$-restless* if it
  waits at most $\Delta$ between two steps.

  Here the only temporal path from $s$ to $y$ reaches $a$ at time 1 and leaves it at time 5, so it needs $\Delta \ge 4$.
  A walk can pass that time by going round $b$ and $c$, and needs only $\Delta = 1$. It comes back to $a$,
  as an infection that leaves immunity cannot.
finding: A restless walk exists from Δ = 1 on, and a restless path only from Δ = 4 on.
ours: The instance.
instances:
  - {file: ../../instances/casteigts/worked-instance.csv, name: a loop}
solvers:
  - {solver: restless-walk, label: walk, with: &waits {delta: [1, 2, 3, 4]}}
  - {solver: restless, label: path, with: *waits}
claims:
  - says: There is a walk for each Δ from 1 to 4, and a path only for 4.
    solver: path
    check: walk.found and found == (delta == 4)
report:
  - {title: The walk at Δ = 1, picture: answer, solver: walk, where: delta == 1}
  - {title: The path at Δ = 4, picture: answer, solver: path, where: delta == 4}
  - {title: The walk at each time, picture: snapshots, solver: walk, where: delta == 1}
