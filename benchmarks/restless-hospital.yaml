title: Restless paths from everyone in a real hospital
about: All that each of the 75 people reaches by paths of any length, for waits from 20 seconds to a day.
limits: {time: 60s}
instances:
  - {dataset: hospital, sources: all}
solvers:
  - {solver: restless, with: {all_targets: true, delta: [20, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 14400, 43200, 86400]}}
claims:
  - says: No source takes over 100 times the median or 5 seconds, whichever is more.
    by: [delta]
    advisory: true
    check: max(cpu_time) <= max(100 * median(cpu_time), 5)
report:
  - {table: [median(cpu_time), max(cpu_time), median(reached)], by: [delta]}
