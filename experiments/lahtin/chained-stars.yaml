title: Chains of rotating stars
about: |
  A rotating star needs the factor $k$, but has $k = n - 4$. A chain of stars has $k \ll n$ if only one of them
  rotates at a time, and the others show their tree. Does it stay hard?
finding: |
  No. With one star of at least four rotating at a time, the greedy explorer needs at most {{One}}$n$ days, for any $k$
  up to {{LargestK}} and each length of a turn that was tried. With all stars rotating it needs up to {{All}}$n$, but then $k$
  is at least half of $n$. So this construction does not carry the factor $k$ over to $k \ll n$. Another one might.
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
solvers:
  - {solver: explore-greedy, label: greedy, bind: {k: deficiency, delta: vertices - 1}}
macros:
  One: {value: max(arrival / vertices), digits: 1, where: name == "one at a time"}
  LargestK: {value: max(k), where: name == "one at a time"}
  All: {value: max(arrival / vertices), digits: 1, where: name == "all at once"}
claims:
  - says: With one star at a time, no chain takes more than $n(\log_2 k + 3)$ days.
    where: name == "one at a time"
    check: arrival <= vertices * (log2(k) + 3)
report:
  - {title: The worst days for each vertex, table: [max(arrival / vertices), max(k)], by: [name, size, stars]}
