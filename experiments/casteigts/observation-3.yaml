title: Lifting an instance to a larger Δ
about: |
  An empty layer after every $\Delta$ layers should leave exactly the same paths for $\Delta + 1$.
  Brute force answers small instances; they are then lifted, and solved for the larger $\Delta$.
finding: |
  Answer and length survive any number of liftings. Without its larger Δ, a lifted instance loses
  paths, so the lifting does change the waits.
instances:
  - generator: restless-lifted
    with: {delta: [1, 2, 5], lifts: [0, 1, 2, 10]}
    repeat: 15
    full: {repeat: 100}
solvers:
  - {solver: restless-sieve, label: lifted, bind: {delta: instance.delta + lifts}}
  - {solver: restless-sieve, label: old_delta, bind: {delta: instance.delta}}
claims:
  - says: The lifted instance has a path if and only if the original has one.
    source: Observation 3
    solver: lifted
    by: [lifts]
    check: all(found == solvable) and 0 < mean(found) < 1
  - says: Its shortest path is as long, so the answer for each k is kept too.
    source: Observation 3
    solver: lifted
    where: solvable
    check: hops == fewest_hops
  - says: At the original Δ, ten liftings lose paths.
    solver: old_delta
    where: lifts == 10
    check: mean(found) < mean(solvable)
report:
  - title: Paths before and after lifting
    plot: bar
    solver: lifted
    x: lifts
    y:
      before lifting (brute force): mean(solvable)
      lifted, at the larger Δ: mean(found)
      lifted, at the old Δ: mean(old_delta.found)
    x_label: liftings
    y_label: share of instances with a path
    caption: >-
      The observation says that the first two bars are equal. Each number of liftings has instances of
      its own.
