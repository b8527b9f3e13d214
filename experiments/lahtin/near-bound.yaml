title: A search for instances that come near Lemma 2.9
about: |
  Lemma 2.9 promises that a twelfth of the tuples cover the tour, and against the adversaries nearly all do. Local search
  changes the snapshots of a small graph, to raise the epochs that a random tuple needs. Then 100,000 tuples are drawn on what it finds.
finding: |
  The search makes a tuple need up to {{Epochs}}% of the epochs on average, and still {{Covering}}% of the tuples cover. No instance can
  come near a twelfth: before it is rounded, the lemma's own sum leaves at least $1 - 6k\rho\,(1 - \frac{1}{6k})^\rho$, which is
  {{Proven}} or more for these $k$. Whether some instance comes near that, this does not show.
ours: All of it. The search repeats one short cycle of snapshots, and so sees few different epochs.
instances:
  - generator: complete
    with: {vertices: [6, 12, 24], k: [1, 2]}
    bind: {lifetime: ceil(18 * k * ln(6 * k)) * 2 * vertices}
    search: {maximise: quick.mean_epochs, steps: 1000}
    repeat: 2
x-known: &known {k: k, delta: vertices - 1}
solvers:
  - {solver: explore-roundabout, label: quick, with: {schedule: paper, tree: given, samples: 100}, bind: *known}
  - {solver: explore-roundabout, label: thorough, with: {schedule: paper, tree: given, samples: 100000}, bind: *known}
derive:
  rho: ceil(18 * k * ln(6 * k))
  proven: 1 - 6 * k * rho * (1 - 1 / (6 * k))^rho
macros:
  Epochs: {value: max(mean_epochs / rho), unit: '%', digits: 0, solver: thorough}
  Covering: {value: floor(1000 * min(covering_share)) / 10, digits: 1, solver: thorough}
  Proven: {value: floor(100 * min(proven)) / 100, digits: 2}
claims:
  - says: On the worst instances that were found, the share of covering tuples is what the lemma's sum promises, and so over a twelfth.
    source: Lemma 2.9
    solver: thorough
    check: covering_share >= proven > 1 / 12
report:
  - title: The worst that was found
    table: {share that covers: min(covering_share), promised by the sum: min(proven), mean epochs / ρ: max(mean_epochs / rho), survivors: max(survivors)}
    solver: thorough
    by: [k, vertices]
