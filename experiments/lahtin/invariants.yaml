title: What holds at every step of a roundabout
about: |
  §2.1 and §2.2 make six statements about the active agents. Each run here counts the visitors of every
  state, at every step of all its epochs, and reports its worst case.
finding: |
  All six hold, and none has room to spare: each bound is met with equality at some step.
ours: The instances, and the order of elimination, which the paper leaves open.
instances:
  - generator: k-edge-deficient
    with: {k: [1, 2, 4], adversary: [random, agents]}
    cases:
      - {name: grid, topology: grid, width: 8}
      - {name: tree with outages, topology: random, vertices: 64, edges: 63, delta: 40, spell: 10}
    repeat: 2
    full: {repeat: 20}
solvers:
  - {solver: explore-roundabout, with: {schedule: paper, tree: given, lemmas: true}, bind: {k: k}}
claims:
  - {says: The active agents have together visited every state., source: Observation 2.1, check: fewest_visitors >= 1}
  - {says: No two active agents share a state., source: Lemma 2.2, check: most_together <= 1}
  - {says: No state has been visited by three active agents., source: Lemma 2.3, check: most_visitors <= 2}
  - says: The active agents have visited at most $2N - |A|$ states in sum.
    source: Lemma 2.4
    check: visits_share <= 1
  - says: Each active agent has visited all states up to the origin of the next.
    source: Lemma 2.7
    check: least_overlap >= 0
  - says: In each epoch, some survivor visits the whole of each interval of the common refinement.
    source: Lemma 2.8
    check: fewest_coverers >= 1
  - says: Each of these bounds is met with equality.
    check: >-
      min(fewest_visitors) == 1 and max(most_visitors) == 2 and max(visits_share) == 1
      and min(least_overlap) == 0 and min(fewest_coverers) == 1
report:
  - title: The visited states at the worst step, as a share of Lemma 2.4's bound
    plot: bar
    facet: name
    by: [adversary]
    x: k
    y: max(visits_share)
    overlay: {Lemma 2.4: 1}
    x_label: missing edges k
    y_label: share of 2N − |A|
  - title: The worst cases
    table:
      [min(fewest_visitors), max(most_together), max(most_visitors), max(visits_share), min(least_overlap), min(fewest_coverers)]
    by: [name, k]
