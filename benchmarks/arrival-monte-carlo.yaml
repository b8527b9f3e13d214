title: Sampling arrivals against SciPy's Dijkstra
about: |
  Samples a second on a 32 × 32 grid, corner to corner. The peer draws a geometric wait for each edge
  with NumPy and calls `scipy.sparse.csgraph.dijkstra` on a matrix that it builds once. Its time
  leaves out its start-up and reading.
instances:
  - {generator: grid, with: {width: 32, p: [0.5, 0.3, 0.01]}, repeat: 3}
solvers:
  - {solver: arrival-monte-carlo, label: ours, with: {samples: 500000}}
  - {solver: arrival-monte-carlo, label: two_threads, with: {samples: 500000}, threads: 2}
  - command: [python3, peers/scipy_arrival.py, "{instance}", "{source}", "{target}", "{seed}", "5000"]
    label: scipy
    problem: arrival
derive:
  speedup: (ours.samples / ours.wall_time) / (scipy.samples / scipy.solve_time)
claims:
  - says: The two estimates are within five standard errors of each other.
    solver: ours
    check: abs(expected_arrival - scipy.expected_arrival) <= 5 * sqrt(standard_error^2 + scipy.standard_error^2)
  - {says: At p = 0.5 it is 200 times as fast., solver: ours, where: p == 0.5, advisory: true, check: median(speedup) >= 200}
  - {says: At p = 0.3 it is 40 times as fast., solver: ours, where: p == 0.3, advisory: true, check: median(speedup) >= 40}
  - {says: At p = 0.01 it is 5 times as fast., solver: ours, where: p == 0.01, advisory: true, check: median(speedup) >= 5}
  - says: Two threads give the same estimate.
    solver: two_threads
    check: expected_arrival == ours.expected_arrival
  - says: Two threads are at least 1.5 times as fast as one.
    solver: two_threads
    by: [p]
    advisory: true
    check: median(ours.wall_time / wall_time) >= 1.5
report:
  - table:
      samples a second: median(samples / wall_time)
      SciPy: median(scipy.samples / scipy.solve_time)
      ratio: median(speedup)
      two threads: median(wall_time / two_threads.wall_time)
    solver: ours
    by: [p]
  - {plot: bar, solver: ours, x: p, y: median(speedup), log: y, y_label: times as fast as SciPy}
