title: Bounded treedepth
about: |
  A graph of treedepth $d$ has no path of more than $2^d - 2$ hops. So Theorem 9 with that $k$ decides
  the problem, which is the argument for Observation 17. Here $d \le 4$, and the graph grows.
finding: |
  With $k = 14$ the sieve gives the true answer, and its work is linear in the size. The factor is
  large, as it is doubly exponential in $d$.
ours: |
  The instances. They are bipartite graphs with three vertices on the small side, whose removal leaves
  no edge.
instances:
  - generator: restless-pigeonhole
    with: {others: {from: 16, to: 256, times: 2}}
    full: {others: {from: 16, to: 4096, times: 2}}
    repeat: 2
    cases:
      - {name: no path, holes: 3}
      - {name: a path, holes: 2, spare: true}
solvers:
  - {solver: restless-sieve, with: {delta: 1, max_length: 14}}
claims:
  - says: Paths of at most $2^4 - 2$ hops decide each instance.
    source: Observation 17
    check: found == solvable
  - says: At a fixed treedepth the work is linear in the contacts, also when all 14 lengths are tried.
    source: Observation 17
    where: not solvable
    check: all(parameter == 14 and work > 2^13 * contacts) and abs(exponent(work, contacts) - 1) < 0.05
report:
  - {title: Work against size, plot: line, by: [name], x: contacts, y: work, log: xy, fit: power, y_label: products}
