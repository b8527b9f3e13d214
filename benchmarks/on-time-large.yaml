title: On-time arrival on a million vertices
limits: {time: 10min, memory: 8GiB}
instances:
  - {generator: grid, with: {width: 1000, travel_time: generic}}
solvers: [on-time]
claims:
  - {says: 'It needs under 8 GiB, with the instance.', advisory: true, check: peak_memory < 8 * 2^30}
report: [{table: [mean_time, cpu_time, peak_memory]}]
