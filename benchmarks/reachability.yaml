title: Reachability on 10⁵ vertices and 10⁷ contacts
limits: {time: 10min, memory: 4GiB}
instances:
  - {generator: random, with: {vertices: 1e5, contacts: 1e7, degree: 20, lifetime: 10000}}
solvers: [{solver: reachability}]
claims:
  - {says: 'It needs under 2 GiB, with the instance.', advisory: true, check: peak_memory < 2 * 2^30}
report: [{table: [pairs, cpu_time, peak_memory]}]
