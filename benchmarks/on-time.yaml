title: On-time arrival against the printed algorithm and release 0.1
about: >
  Every budget, from corner to corner of 100 × 100 grids of four kinds, and between random nodes of
  two road networks. `on-time-paper` convolves by FFT, and cuts each tail at $10^{-12}$ as `on-time`
  does. Release 0.1 is built from this repository, and is set against this release started in the same
  way (`alone`). No time includes reading the instance.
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
  - label: release
    revision: 785c983
    build: [cargo, build, --release, --locked, --bin, tempolab]
    command: [../target/release/tempolab, solve, on-time, "{instance}", directed=true, "source={source}", "target={target}"]
    parse: &printout {solve_time: '^cpu_time +(\S+)', mean_time: '^mean_time +(\S+)'}
    where: family == "grid"
  - label: alone
    command: [sh, -c, 'exec "$TEMPOLAB" solve on-time "$@"', sh, "{instance}", directed=true, "source={source}", "target={target}"]
    parse: *printout
    where: family == "grid"
derive:
  ratio: cpu_time / if(solver == "release", alone.cpu_time, sweep.cpu_time)
claims:
  - says: All give the same mean, to nine digits.
    solver: [printed, release]
    check: close(mean_time, sweep.mean_time, 1e-9)
  - {says: On the grids it is 20 times as fast as the printed algorithm., solver: printed, where: family == "grid", check: geomean(ratio) >= 20}
  - {says: On the grids it is twice as fast as release 0.1., solver: release, check: geomean(ratio) >= 2}
report:
  - {table: &ratios [geomean(ratio), min(ratio), median(sweep.cpu_time)], solver: [printed, release], by: [name]}
  - {table: *ratios, solver: [printed, release], by: [family]}
  - {table: *ratios, solver: printed}
  - {plot: bar, x: name, y: median(cpu_time), log: y}
