title: How many sources does an estimate of betweenness need?
instances:
  - {file: small.csv}
  - {generator: random, with: {vertices: 160, degree: 8, contacts: 3000}, repeat: 2}
solvers:
  - {solver: betweenness, label: exact}
  - label: sampled
    command: [./sample, "{instance}", "{samples}", "{seed}", "{outdir}/scores.txt"]
    build: [make]
    input: {header: "{vertices} {contacts}", row: "{u} {v} {t}", ids: 1}
    tables:
      vertices: {file: "{outdir}/scores.txt", pattern: '^(?<vertex>\d+) (?<score>\S+)'}
    with: {samples: [5, 10, 20, 40, 80, 160]}
    seeds: 5
derive:
  error: {over: vertices, solver: sampled, value: max(abs(score - exact.betweenness)) / max(exact.betweenness)}
  tau: {over: vertices, solver: sampled, value: "weighted_kendall(score, exact.betweenness)"}
  enough: {solver: sampled, by: [name], value: "crossing(tau, samples, 0.9)"}
claims:
  - {says: With every vertex as a source it is exact., solver: sampled, where: samples >= vertices, check: error < 1e-9}
  - {says: The error falls with the samples., solver: sampled, by: [name], check: "spearman(error, samples) < -0.8"}
report:
  - {plot: line, solver: sampled, x: samples, y: error, by: [name], log: x, y_label: greatest error / greatest betweenness}
  - {plot: scatter, over: vertices, solver: sampled, where: name == "small" and samples == 20, x: exact.betweenness, y: score, diagonal: true}
  - {table: {samples for a weighted τ of 0.9: enough}, solver: sampled, by: [name]}
  - {table: [vertex, betweenness], over: vertices, solver: exact, where: name == "small", order: -betweenness, top: 10}
