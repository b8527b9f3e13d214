title: Sampling error and the interval's coverage
about: |
  Theorem 13 gives a randomised scheme for any memory, here the mean of sampled arrivals. How does the
  error fall with their number, and how often does the 95% interval contain the exact value?
finding: |
  The error falls as the root of the number of samples, whatever the memory. The interval covers more often
  than it says while samples are few, since it allows for outcomes that none has shown. It covers in
  {{CoverFew}}% of the runs with 10 samples, and in {{CoverMany}}% with 10,000.
ours: The confidence interval, which is Student's with that allowance. The text states a running time and leaves out the proof.
instances:
  - generator: grid
    cases:
      - {name: memoryless, width: 3, p: 0.2}
      - {name: Markovian, width: 3, height: 2, p: 0.1, q: 0.4}
      - {name: memory 2, width: 2, p: 0.2, memory: 2}
    repeat: 80
    full: {repeat: 600}
solvers:
  - {solver: arrival-exact, label: exact}
  - {solver: arrival-monte-carlo, label: sampled, with: {samples: [10, 100, 1000, 10000]}}
derive:
  error: abs(expected_arrival / exact.expected_arrival - 1)
  covered: lower <= exact.expected_arrival <= upper
macros:
  CoverFew: {value: mean(covered), unit: '%', digits: 0, solver: sampled, where: samples == 10}
  CoverMany: {value: mean(covered), unit: '%', digits: 0, solver: sampled, where: samples == 10000}
claims:
  - says: The error falls as the number of samples to the power $-1/2$.
    solver: sampled
    by: [name]
    check: abs(exponent(error, samples) + 0.5) <= 0.1
  - says: At any number of samples, the share of intervals that cover is at least 95%, less three standard errors.
    solver: sampled
    by: [samples]
    check: mean(covered) >= 0.95 - 3 * sqrt(0.95 * 0.05 / count())
  - says: With 10,000 samples it is within three standard errors of 95%.
    solver: sampled
    where: samples == 10000
    check: abs(mean(covered) - 0.95) <= 3 * sqrt(0.95 * 0.05 / count())
report:
  - title: Error against the number of samples
    plot: line
    solver: sampled
    by: [name]
    x: samples
    y: geomean(error)
    log: xy
    fit: power
    y_label: relative error (geometric mean)
  - title: How often the 95% interval covers the exact value
    plot: line
    solver: sampled
    x: samples
    y: mean(covered)
    log: x
    overlay:
      stated: 0.95
      3 standard errors above: 0.95 + 3 * sqrt(0.95 * 0.05 / count())
      3 below: 0.95 - 3 * sqrt(0.95 * 0.05 / count())
    y_label: share of intervals that cover
  - title: Coverage and mean relative error
    table: {coverage: mean(covered), error: mean(error)}
    solver: sampled
    by: [name, samples]
