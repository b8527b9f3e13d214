title: Sharp thresholds in random simple temporal graphs
about: |
  Take $G(n, p)$ with its edges in random order, and $p = c \ln n / n$. Casteigts, Raskin, Renken and Zamaraev prove
  that, for large $n$, a journey joins a given pair from $c = 1$ on, a given vertex reaches all others from $c = 2$ on,
  and every vertex does from $c = 3$ on. That is asymptotic, so the claims are on the trend, halfway between thresholds.
finding: |
  The three steps come in their places, and sharpen slowly. At $n$ = {{Largest}}, journeys join {{Below}}% of the pairs
  at $c = 0.5$ and {{Above}}% at $c = 1.5$. Above the other two thresholds, the runs are too few to claim a trend.
macros:
  Largest: max(vertices)
  Below: {value: 100 * sum(joined * large) / sum(large), where: c == 0.5, digits: 1}
  Above: {value: 100 * sum(joined * large) / sum(large), where: c == 1.5, digits: 1}
instances:
  - generator: random-simple
    let: {c: {from: 0.5, to: 3.5, step: 0.5}}
    with: {vertices: [40, 640, 10240]}
    bind: {density: c * ln(vertices) / vertices}
    repeat: 10
    full: {vertices: [40, 160, 640, 2560, 20480], repeat: 16}
solvers: [reachability]
derive: {joined: pairs / (vertices * (vertices - 1)), sources: full_sources / vertices, large: vertices > 10000}
claims:
  - {says: 'As $n$ grows, the share of joined pairs falls at $c = 0.5$ and rises at $1.5$.', source: First threshold,
     where: c == 0.5 or c == 1.5, by: [c], check: 'slope(joined, ln(vertices)) * (max(c) - 1) > 0'}
  - {says: 'At $c = 1.5$, a vertex misses ever more of the others.', source: Second threshold,
     where: c == 1.5, check: 'exponent((1 - joined) * (vertices - 1), vertices) > 0'}
  - {says: 'Past $n = 10^4$, most do not at $c = 1.5$, and most do at $2.5$.', source: Second threshold,
     where: large and (c == 1.5 or c == 2.5), by: [c], check: (mean(sources) > 0.5) == (max(c) > 2)}
  - {says: 'At $c = 2.5$, ever more pairs have no journey.', source: Third threshold,
     where: c == 2.5, check: 'slope(ln(1 + vertices * (vertices - 1) - pairs), ln(vertices)) > 0'}
  - {says: 'Past $n = 10^4$, most graphs are not connected at $c = 2.5$, and most are at $3.5$.', source: Third threshold,
     where: large and (c == 2.5 or c == 3.5), by: [c], check: (mean(connected) > 0.5) == (max(c) > 3)}
x-chart: &chart {plot: line, x: c, by: [vertices], x_label: $c = pn / \ln n$, y_label: share, y_range: [0, 1]}
report:
  - {<<: *chart, title: Pairs that a journey joins, y: joined, x_lines: {threshold: 1}}
  - {<<: *chart, title: Vertices that reach all others, y: sources, x_lines: {threshold: 2}}
  - {<<: *chart, title: Graphs that are temporally connected, y: connected, x_lines: {threshold: 3}}
