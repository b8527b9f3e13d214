title: The rotating star
about: |
  The paper ends by asking whether the factor $k$ between $n \log k$ and $nk \log k$ can be removed. It counts
  missing edges against a spanning tree. By that count the rotating star of Erlebach, Hoffmann and Kammer, in
  *On temporal graph exploration*, is $k$-edge-deficient with $k = n - 4$. How long does it take to explore?
finding: |
  It takes $n^2/4$ days, which is over $nk/4$. So for $k$ near $n$ the factor $k$ is needed, and $n \log k$ is no upper
  bound. At {{Largest}} vertices the optimum is at least {{Beyond}} times $n \log_2 k$. That says nothing of $k \ll n$. Nor does
  it apply to the definition of Erlebach and Spooner, who count against the whole underlying graph: by that count, these
  snapshots lack about $3n^2/8$ edges.
ours: |
  The spanning tree, which is a caterpillar, and the use of this family for the question. The bound of $n^2/4$ has a
  short proof: an explorer who leaves a leaf must wait for a full rotation before the next one.
instances:
  - {generator: rotating-star, with: {size: [6, 8, 10, 12, 14, 16, 24, 40, 64, 96]}}
x-known: &known {k: deficiency, delta: vertices - 1}
solvers:
  - {solver: explore-exact, label: exact, bind: *known, where: size <= 16}
  - {solver: explore-greedy, label: greedy, bind: *known}
macros:
  Largest: {value: max(vertices), solver: greedy}
  Beyond: {value: floor(10 * max(lower_bound / (vertices * log2(k)))) / 10, digits: 1, solver: greedy}
claims:
  - says: The optimum from a centre is $n^2/4 + 1$ days.
    solver: exact
    check: arrival == vertices^2 / 4 + 1
  - says: No exploration ends within $nk/4$ days, nor before the bound $n^2/4$.
    source: §4
    check: vertices * k / 4 < lower_bound <= arrival
  - says: From 40 vertices on, that is more than $n(\log_2 k + 3)$.
    solver: greedy
    where: size >= 40
    check: lower_bound > vertices * (log2(k) + 3)
report:
  - title: Arrival on the rotating star
    plot: line
    solver: [exact, greedy]
    x: k
    y: arrival / vertices
    log: xy
    overlay: {k / 4: k / 4, log₂ k + 3: log2(k) + 3}
    x_label: missing edges k
    y_label: arrival / n (days for each vertex)
  - {title: 'The smallest star, with its earliest exploration', picture: snapshots, solver: exact, where: size == 6}
