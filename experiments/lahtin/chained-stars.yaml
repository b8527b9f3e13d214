title: Chains of rotating stars
about: |
  A rotating star needs the factor $k$, but has $k = n - 4$. A chain of stars has $k \ll n$ if only one of them
  rotates at a time, and the others show their tree. Does it stay hard?
finding: |
  No. With one star of at least four rotating at a time, the greedy explorer needs at most {{One}}$n$ days, for any $k$
  up to {{LargestK}} and each length of a turn that was tried. With all stars rotating it needs up to {{All}}$n$, but then $k$
  is at least half of $n$. Local search from short chains with $k = 2$ and 4 holds the best of three heuristics to {{Searched}}$n$ at most.
  So this construction does not carry the factor $k$ over to $k \ll n$. Another one might.
ours: |
  All of it. The greedy arrival is an upper bound on the optimum. The stars take turns in a fixed order, and do not
  follow the explorer.
instances:
  - generator: rotating-star
    name: one at a time
    with: {size: [8, 16, 32], stars: [4, 8, 16], turning: 1}
    let: {turn: [0.25, 1, 4]}
    bind: {spell: turn * size^2 / 4}
  - {generator: rotating-star, name: all at once, with: {size: [8, 16, 32], stars: [4, 8, 16]}}
  - generator: rotating-star
    name: searched
    with: {size: [6, 8], stars: [3, 4], turning: 1, lifetime: 600}
    search: {maximise: 'min(greedy.arrival, practical.arrival, subtrees.arrival)', steps: 1500}
    repeat: 2
x-known: &known {k: '(size - 4) * if(name == "all at once", stars, 1)', delta: size * stars - 1}
solvers:
  - {solver: explore-greedy, label: greedy, bind: *known}
  - {solver: explore-roundabout, label: practical, with: {tree: given}, bind: *known, where: name == "searched"}
  - {solver: explore-subtrees, label: subtrees, with: {tree: given}, bind: *known, where: name == "searched"}
macros:
  One: {value: max(arrival / vertices), digits: 1, where: name == "one at a time"}
  LargestK: {value: max(k), where: name == "one at a time"}
  All: {value: max(arrival / vertices), digits: 1, where: name == "all at once"}
  Searched: {value: 'max(min(arrival, practical.arrival, subtrees.arrival) / vertices)', digits: 1, solver: greedy, where: name == "searched"}
claims:
  - says: With one star at a time, no chain takes more than $n(\log_2 k + 3)$ days.
    where: name == "one at a time"
    check: arrival <= vertices * (log2(k) + 3)
report:
  - {title: The worst days for each vertex, table: [max(arrival / vertices), max(k)], solver: greedy, by: [name, size, stars]}
