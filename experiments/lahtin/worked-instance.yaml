title: Exploring a cycle that lacks an edge each day
worked_instance: true
about: |
  The *snapshot* of a day has the edges that are there on that day. The graph is *always connected* if
  each snapshot is connected. It is *$k$-edge-deficient* if each lacks at most $k$ edges of one spanning
  tree, which is its *backbone*. An *exploration* visits every vertex, and each day it waits or crosses
  one edge of that day's snapshot.

  Here each snapshot is a cycle of five vertices without one edge. So $k = 1$, with the path $s, a, b, c, d$
  as the backbone. With no edge missing, four days would do. On day 1 the explorer can go only to $a$, and
  then the edge to $b$ is missing for two days. It is quickest to turn back and go round the other way.
finding: The earliest exploration takes {{Days}} days, and visits $s$ twice.
ours: The instance.
instances:
  - {file: ../../instances/lahtin/worked-instance.csv, name: five vertices}
solvers:
  - {solver: explore-exact, label: exact}
macros:
  Days: arrival
claims:
  - says: The earliest exploration takes five days, and moves on each.
    check: arrival == 5 and moves == 5 and k == 1
report:
  - {title: The snapshots and the earliest exploration, picture: snapshots}
