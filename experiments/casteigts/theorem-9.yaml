title: Time against the length of the path
about: |
  A path of $k$ hops is planted among contacts that offer no shorter one, with the same number of
  vertices and contacts at each level. How fast does the work for each contact grow with $k$?
finding: |
  Each hop multiplies the sieve's work by {{Sieve}} with three vertices to a level, and by {{SieveWide}} with six. Its circuit is {{LeastSlack}} to {{GreatestSlack}}
  times smaller than the $4kM$ products that Lemma 13 allows, since a contact lies on walks of only a few
  lengths. Representative families grow with the bases {{Families}} and {{FamiliesWide}}, where Theorem 15 gives 5.2.
  Search finds such paths at once, but has no bound.
ours: |
  The sieve sums determinants over GF(2⁶⁴) where the paper cites Williams's group algebra. The
  families use Gaussian elimination, so ω is 3 here.
instances:
  - generator: planted-path
    with: {length: {from: 5, to: 18}, delta: 2}
    let: {level: [3, 6]}
    bind: {vertices: level * length, noise: 10 * level * length}
    repeat: 2
    full: {length: {from: 5, to: 22}}
solvers:
  - {solver: restless-sieve, label: sieve, with: {delta: 2}, bind: &hops {max_length: length}}
  - {solver: restless-representative, label: families, with: {delta: 2}, bind: *hops, where: length <= 10}
  - {solver: restless-search, label: search, with: {delta: 2}, bind: *hops}
macros:
  Sieve: {value: &base 'base(work / contacts, length)', digits: 2, solver: sieve, where: level == 3}
  SieveWide: {value: *base, digits: 2, solver: sieve, where: level == 6}
  LeastSlack: {value: min(4 * length * contacts * 2^length / work), digits: 0, solver: sieve}
  GreatestSlack: {value: max(4 * length * contacts * 2^length / work), digits: 0, solver: sieve}
  Families: {value: *base, digits: 1, solver: families, where: level == 3}
  FamiliesWide: {value: *base, digits: 1, solver: families, where: level == 6}
claims:
  - says: Every method finds a path of the planted length.
    source: Theorem 9
    check: found and hops == length
  - says: The sieve's products for each contact grow with base 2.
    source: Theorem 9
    solver: sieve
    by: [level]
    check: 1.9 <= base(work / contacts, length) <= 2.15
  - says: So does its time, once that is more than the time to read the contacts.
    solver: sieve
    where: length >= 13
    by: [level]
    advisory: true
    check: 1.7 <= base(cpu_time / contacts, length) <= 2.3
  - says: The circuit, evaluated on $2^k$ subsets in all, has at most $4kM$ products.
    source: Lemma 13
    substitute: The sieve's circuit, which tries each length in turn and has random coefficients.
    solver: sieve
    check: work / 2^length <= 4 * length * contacts
  - says: Pruning leaves under a quarter of $kM$, but more than a hundredth.
    solver: sieve
    check: 0.01 < work / 2^length / (length * contacts) < 0.25
  - says: The families' products for each contact grow exponentially, with a base of at most $2^\omega < 5.2$.
    source: Theorem 15
    substitute: Gaussian elimination in place of fast matrix multiplication. Only a base of 8 is proven for it.
    solver: families
    by: [level]
    check: 2 <= base(work / contacts, length) <= 2^2.373
report:
  - title: Work for each contact
    plot: line
    facet: level
    x: length
    y: geomean(work / contacts)
    log: y
    fit: exponential
    x_label: hops k
    y_label: steps for each contact
  - title: Time for each contact
    plot: line
    facet: level
    x: length
    y: geomean(1e6 * cpu_time / contacts)
    log: y
    x_label: hops k
    y_label: cpu time for each contact (µs)
