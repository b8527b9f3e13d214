title: The recovered tree
about: |
  Lemma 3.2 takes the spanning tree whose edges are missing least often. Its snapshots lack at most
  $k$ edges of it on average, so at least half of them lack at most $2k$. The random graphs have 60
  vertices and 120 edges. Each day lacks $k$ edges of the hidden tree and up to 48 of the 61 others,
  so that a tree chosen blindly would lack far more.
finding: |
  On the worst random graph {{Random}}% of the snapshots are $2k$-edge-deficient, where the lemma promises
  half. On the decoys the share falls towards a half as $k$ grows, to {{Decoy}}% at $k = 8$, so the lemma is
  nearly tight. The bound on the mean is tight once the other edges are less reliable than those of the
  hidden tree.
ours: |
  The instances. In a decoy, $2k + 1$ edges outside the hidden tree are each missing slightly less
  often than its own, but all on the same days.
instances:
  - generator: k-edge-deficient
    name: random
    with: {topology: random, vertices: 60, k: [1, 2, 4], churn: [0, 1, 2, 4, 8, 16, 48]}
    full: {repeat: 20}
    repeat: 2
  - {generator: decoy-tree, name: decoy, with: {k: [1, 2, 4, 8]}}
solvers:
  - solver: explore-roundabout
    label: paper_algorithm
    with: {schedule: paper, audit: true}
    bind: {k: k}
macros:
  Random: {value: floor(1000 * min(deficient_share)) / 10, digits: 1, where: name == "random"}
  Decoy: {value: deficient_share, unit: '%', digits: 0, where: name == "decoy" and k == 8}
claims:
  - says: At least half of the first $2q$ snapshots are $2k$-edge-deficient with respect to the recovered tree.
    source: Lemma 3.2
    check: solved() == count() and min(deficient_share) >= 1 / 2
  - says: They lack at most $k$ of its edges on average, which is the inequality in the proof.
    source: Lemma 3.2
    check: mean_deficiency <= k
  - says: With 16 or more other edges missing, the mean is within 1% of $k$.
    where: name == "random" and churn >= 16
    check: mean_deficiency >= 0.99 * k
  - says: On the decoys the share is within 0.01 of $(k + 1)/(2k + 1)$, the least that the proof allows.
    where: name == "decoy"
    check: 0 <= deficient_share - (k + 1) / (2 * k + 1) < 0.01
report:
  - title: Missing edges of the recovered tree, and their bound
    plot: line
    where: name == "random"
    by: [k]
    x: churn
    y: mean(mean_deficiency / k)
    overlay: {bound: 1}
    x_label: other edges missing each day
    y_label: mean missing tree edges / k
  - title: Snapshots that are 2k-edge-deficient
    table: {least share in any run: min(deficient_share), Lemma 3.2: 1 / 2}
    by: [name, k]
