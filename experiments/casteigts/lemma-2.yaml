title: The program on a path
about: |
  If the underlying graph is a path, merging the times of one edge with the arrivals over the edge
  before decides the problem. Is that right, and linear?
finding: |
  It agrees with search. On the long paths it reads each time stamp {{Fewest}} to {{Most}} times on average, with 3 or 12 stamps on an edge.
instances:
  - name: random
    generator: path
    with: {edges: 8, contacts: [40, 60, 90], lifetime: 30}
    repeat: 10
  - name: long
    generator: planted-feedback-edges
    with: {vertices: {from: 100, to: 10000, times: 10}, feedback_edges: 0, lifetime: 16, stamps: [3, 12], delta: 3}
    repeat: 3
    full: {vertices: {from: 100, to: 100000, times: 10}}
solvers:
  - {solver: restless-feedback-edge, label: edges_first, with: {delta: 3}}
  - {solver: restless-search, label: search, with: {delta: 3}}
macros:
  Fewest: {value: min(work / contacts), digits: 2, solver: edges_first, where: name == "long"}
  Most: {value: max(work / contacts), digits: 2, solver: edges_first, where: name == "long"}
claims:
  - says: The program agrees with search, on instances of both answers.
    source: Lemma 2
    solver: edges_first
    check: all(found == search.found) and 0 < mean(found) < 1
  - says: On the long paths its work is linear, at between one and two reads of each time stamp.
    source: Lemma 2
    solver: edges_first
    where: name == "long"
    check: contacts <= work <= 2 * contacts
  - says: So is its time.
    source: Lemma 2
    solver: edges_first
    where: name == "long"
    advisory: true
    check: exponent(cpu_time, contacts) < 1.25
report:
  - title: Work on long paths, and its bound
    plot: line
    solver: edges_first
    where: name == "long" and stamps == 12
    x: contacts
    y: work
    log: xy
    fit: power
    overlay: {twice the contacts: 2 * contacts}
    y_label: time stamps read
