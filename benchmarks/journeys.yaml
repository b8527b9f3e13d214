title: Reachability and closeness of every vertex
about: |
  Every contact takes one second, and waiting is not limited. Neither time includes reading the file.
  TGLib is given each direction of a contact as an arc.
trials: 5
instances:
  - {dataset: conference, with: {travel: 1}}
  - {dataset: primary-school, with: {travel: 1}}
solvers:
  - {solver: reachability, label: reach}
  - {solver: closeness, label: hops}
  - {solver: closeness, label: duration, with: {criterion: fastest}}
  - {solver: betweenness}
  - {command: [python3, peers/tglib.py, pairs, "{instance}", "{directed}"], label: tglib-reach, metrics: [pairs]}
  - {command: [python3, peers/tglib.py, shortest, "{instance}", "{directed}"], label: tglib-hops, metrics: &mean [mean_closeness]}
  - {command: [python3, peers/tglib.py, fastest, "{instance}", "{directed}"], label: tglib-duration, metrics: *mean}
derive:
  ratio: cpu_time / if(solver == "tglib-reach", reach.cpu_time, if(solver == "tglib-hops", hops.cpu_time, duration.cpu_time))
claims:
  - {says: TGLib joins as many pairs., solver: tglib-reach, check: pairs == reach.pairs}
  - {says: It finds the same closeness by hops., solver: tglib-hops, check: 'close(mean_closeness, hops.mean_closeness, 1e-9)'}
  - {says: It finds the same closeness by duration., solver: tglib-duration, check: 'close(mean_closeness, duration.mean_closeness, 1e-9)'}
  - {says: Reachability is at least 25 times as fast as TGLib's., solver: tglib-reach, advisory: true, check: ratio >= 25}
  - {says: Closeness by hops is at least 45 times as fast., solver: tglib-hops, advisory: true, check: ratio >= 45}
  - {says: Closeness by duration is at least 25 times as fast., solver: tglib-duration, advisory: true, check: ratio >= 25}
report:
  - {table: [cpu_time, cpu_time_spread], by: [name]}
  - {table: [ratio], solver: [tglib-reach, tglib-hops, tglib-duration], by: [name]}
  - {plot: bar, x: name, y: cpu_time, log: y}
