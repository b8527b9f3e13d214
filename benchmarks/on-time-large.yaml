title: On-time arrival on a million vertices
limits: {time: 10min, memory: 8GiB}
trials: 3
instances:
  - {generator: grid, with: {width: 1000, travel_time: generic}}
solvers:
  - {solver: on-time, label: one}
  - {solver: on-time, label: two, threads: 2}
claims:
  - {says: 'It needs under 8 GiB, with the instance.', advisory: true, check: peak_memory < 8 * 2^30}
  - {says: Two threads give the very same mean., solver: two, check: mean_time == one.mean_time}
  - {says: They are faster than one., solver: two, advisory: true, check: one.wall_time / wall_time > 1}
report: [{table: [mean_time, wall_time, cpu_time, peak_memory]}]
