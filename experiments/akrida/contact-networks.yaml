title: Fitted models against real contact networks
about: |
  Each edge of a recorded network gets its own memoryless or Markovian law, by maximum likelihood. Do
  the models predict how long the foremost journey between two random people really takes?
finding: |
  No. Both expect journeys to be quicker than they are, and by how much depends on the length of the model's day. By the
  geometric mean, the memoryless model predicts {{Short}}% of the real arrival with days of a minute, and {{Long}}% with days
  of two hours. One day of memory closes only part of the gap, to {{ShortMarkov}}% and {{LongMarkov}}%. A likely cause is
  that people come and go, which no fixed law for an edge can express.
ours: |
  All of it; the paper has no data. Days of the model without any contact
  are left out. The recording repeats after its end. Real and predicted arrivals are means over the
  same 32 starting days. The recordings are by the SocioPatterns collaboration.
instances:
  - {dataset: hospital, with: {terminals: random}, repeat: 12, full: {repeat: 100}}
  - {dataset: workplace-2013, with: {terminals: random}, repeat: 12, full: {repeat: 100}}
  - {dataset: conference, with: {terminals: random}, repeat: 30, profile: full}
solvers:
  - {solver: arrival-fitted, label: memoryless, with: {day: &days [60, 300, 7200], memory: 0}}
  - {solver: arrival-fitted, label: markovian, with: {day: *days, memory: 1}}
derive:
  share: expected_arrival / observed_arrival
macros:
  Short: {value: geomean(share), unit: '%', digits: 0, solver: memoryless, where: day == 60}
  Long: {value: geomean(share), unit: '%', digits: 0, solver: memoryless, where: day == 7200}
  ShortMarkov: {value: geomean(share), unit: '%', digits: 0, solver: markovian, where: day == 60}
  LongMarkov: {value: geomean(share), unit: '%', digits: 0, solver: markovian, where: day == 7200}
claims:
  - says: Both models expect journeys to be quicker than they are.
    by: [name, solver, day]
    check: geomean(share) < 1
  - says: One day of memory brings the prediction closer.
    solver: markovian
    by: [name, day]
    check: mean(abs(ln(share))) < mean(abs(ln(memoryless.expected_arrival / observed_arrival)))
report:
  - title: Predicted against real arrival, for random pairs
    plot: scatter
    where: day == 300
    facet: name
    x: observed_arrival
    y: expected_arrival
    log: xy
    diagonal: true
    x_label: real arrival (days of five minutes)
    y_label: predicted arrival (days of five minutes)
  - title: The predicted over the real arrival, by the length of a day in seconds
    table: [geomean(share)]
    pivot: solver
    by: [name, day]
