title: A search for graphs that come near the time bounds
about: |
  On the families that were tried, both approximation schemes stay far below their bounds. Is that the families? Local search
  starts from a small path, and changes its edges to raise the work of each scheme as a share of its bound, with the constant 1.
finding: |
  The worst case of Theorem 12 lies in its horizon $\tau$, and a path of rare edges already has the longest. The bound then charges
  $\tau^2$ for each edge, which the FFT saves. The search raises the work to at most {{SmallTwelve}}% of that on 4 vertices, and
  {{LargeTwelve}}% on 16. Nothing comes near Theorem 13: the closest is a factor of $10^{ {{SmallThirteen}} }$ below it on
  4 vertices, and $10^{ {{LargeThirteen}} }$ on 16. Those figures are the worst over $\varepsilon = 0.1$ and 0.3, and $p = 0.5$ and 0.05.
ours: |
  All of it, and it is evidence, not proof. The work is that of the schemes as they are written here, with the FFT and with a
  stopping rule. The search gives an edge the start's chance $p$, or makes it certain or a fair coin.
x-start: &start {generator: path, with: {edges: [3, 7, 15], p: [0.5, 0.05]}, let: {error: [0.1, 0.3]}, repeat: 2}
instances:
  - {<<: *start, name: Theorem 12, search: {maximise: fptas.work / edges, steps: 1000}}
  - {<<: *start, name: Theorem 13, search: {maximise: sampled.samples * edges / sampled.theorem_steps, steps: 500}}
solvers:
  - {solver: arrival-series-parallel, label: fptas, bind: {epsilon: error}, where: name == "Theorem 12"}
  - {solver: arrival-monte-carlo, label: sampled, bind: {epsilon: error}, where: name == "Theorem 13"}
derive:
  longest: ceil((vertices - 1) / p * (ln((vertices - 1) / (p * epsilon)) + 1))
  share: if(solver == "fptas", work / (edges * longest^2), samples * edges / theorem_steps)
macros:
  SmallTwelve: {value: ceil(100 * max(share)), solver: fptas, where: vertices == 4}
  LargeTwelve: {value: ceil(100 * max(share)), solver: fptas, where: vertices == 16}
  SmallThirteen: {value: floor(-log10(max(share))), solver: sampled, where: vertices == 4}
  LargeThirteen: {value: floor(-log10(max(share))), solver: sampled, where: vertices == 16}
claims:
  - says: On the worst graphs that were found, the horizon is at most that of a path of rare edges, and the work at most $m\tau^2$.
    source: Theorem 12
    solver: fptas
    check: horizon <= longest and share <= 1
  - {says: 'On the worst graphs that were found, sampling stays within its bound.', source: Theorem 13, solver: sampled, check: share <= 1}
report:
  - title: The greatest work that was found, as a share of the bound
    plot: line
    facet: name
    by: [p]
    x: vertices
    y: max(share)
    log: xy
    y_label: work / bound
