title: On-time arrival against the printed algorithm
about: >
  Every budget, from corner to corner of 100 × 100 grids of four kinds, and between random nodes of
  two road networks. `on-time-paper` convolves by FFT, and cuts each tail at $10^{-12}$ as `on-time`
  does. No time includes reading the instance.
trials: 3
instances:
  - generator: grid
    with: {width: 100}
    cases:
      - {name: generic, travel_time: generic}
      - {name: lognormal, travel_time: lognormal}
      - {name: long lognormal, travel_time: lognormal, mean_scale: 2}
      - {name: gamma, travel_time: gamma}
    let: {family: grid}
    repeat: 3
  - {dataset: anaheim, with: {source: 1, target: [20, 30, 38]}, let: {family: road}}
  - {dataset: chicago-sketch, with: {source: 1, target: [100, 200, 380]}, let: {family: road}}
solvers:
  - {solver: on-time, label: sweep}
  - {solver: on-time-paper, label: printed, with: {trim: 1e-12}}
derive:
  ratio: cpu_time / sweep.cpu_time
claims:
  - says: Both give the same mean, to nine digits.
    solver: printed
    check: close(mean_time, sweep.mean_time, 1e-9)
  - {says: On the grids it is at least 4 times as fast as the printed algorithm., solver: printed, where: family == "grid", advisory: true, check: geomean(ratio) >= 4}
report:
  - {table: &ratios [geomean(ratio), min(ratio), median(sweep.cpu_time)], solver: printed, by: [name]}
  - {table: *ratios, solver: printed, by: [family]}
  - {table: *ratios, solver: printed}
  - {plot: bar, x: name, y: median(cpu_time), log: y}
