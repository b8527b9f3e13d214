title: Fitted models against real contact networks
about: |
  Each edge of a recorded network gets its own memoryless or Markovian law, by maximum likelihood. Do
  the models predict how long the foremost journey between two random people really takes?
finding: |
  No. Both expect journeys to be quicker than they are. In the hospital the memoryless model predicts
  {{Hospital}}% of the real arrival, and in the office {{Office}}%, by the geometric mean. One day of memory
  closes only part of the gap, to {{HospitalMarkov}}% and {{OfficeMarkov}}%. A likely cause is that people
  come and go, which no fixed law for an edge can express.
ours: |
  All of it; the paper has no data. A day of the model is five minutes, and days without any contact
  are left out. The recording repeats after its end. Real and predicted arrivals are means over the
  same 32 starting days. The recordings are by the SocioPatterns collaboration.
instances:
  - {dataset: hospital, with: {terminals: random}, repeat: 12, full: {repeat: 100}}
  - {dataset: workplace-2013, with: {terminals: random}, repeat: 12, full: {repeat: 100}}
  - {dataset: conference, with: {terminals: random}, repeat: 30, profile: full}
solvers:
  - {solver: arrival-fitted, label: memoryless, with: {day: 300, memory: 0}}
  - {solver: arrival-fitted, label: markovian, with: {day: 300, memory: 1}}
derive:
  share: expected_arrival / observed_arrival
macros:
  Hospital: {value: geomean(share), unit: '%', digits: 0, solver: memoryless, where: name == "hospital"}
  Office: {value: geomean(share), unit: '%', digits: 0, solver: memoryless, where: name == "workplace-2013"}
  HospitalMarkov: {value: geomean(share), unit: '%', digits: 0, solver: markovian, where: name == "hospital"}
  OfficeMarkov: {value: geomean(share), unit: '%', digits: 0, solver: markovian, where: name == "workplace-2013"}
claims:
  - says: Both models expect journeys to be quicker than they are.
    by: [name, solver]
    check: geomean(share) < 1
  - says: One day of memory brings the prediction closer.
    solver: markovian
    by: [name]
    check: mean(abs(ln(share))) < mean(abs(ln(memoryless.expected_arrival / observed_arrival)))
report:
  - title: Predicted against real arrival, for random pairs
    plot: scatter
    facet: name
    x: observed_arrival
    y: expected_arrival
    log: xy
    diagonal: true
    x_label: real arrival (days of five minutes)
    y_label: predicted arrival (days of five minutes)
  - title: Mean arrival, in days of five minutes
    table:
      real: mean(observed_arrival)
      predicted: mean(expected_arrival)
      predicted / real: geomean(share)
    by: [name]
