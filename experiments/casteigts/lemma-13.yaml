title: The polynomial of Lemma 13
about: |
  The lemma's polynomial should have a multilinear monomial if and only if there is a path of at most $k$ arcs. The text
  defines it as $x_\bot Q_z^k$, where $Q_v^j$ is the variable of $v$ times the sum of $Q_u^{j-1}$ over the arcs $(u, v)$. Here
  that is multiplied out on the expansion of small graphs, and held against a search for paths.
finding: |
  As printed, it has such a monomial only if a path has exactly $k$ arcs. On $s \to a \to z$ with $k = 3$ it is 0. The sum
  over all lengths up to $k$ mends that, with a circuit of the same size, so the lemma and Theorem 9 stand. Only a text
  extraction was compared, so a slip may be the extraction's.
ours: |
  The instances and the repair. Monomials of any degree count. The printed polynomial has the degree $k + 2$, where the lemma
  says $k + 1$.
instances:
  - {enumerate: contacts, with: {vertices: [3, 4], lifetime: 3, max_contacts: 4}, full: {vertices: [3, 4, 5], max_contacts: 5}}
  - {generator: complete, name: random, with: {vertices: 7, contacts: [8, 16], lifetime: 6}, repeat: 15}
x-question: &question {delta: 1, max_length: [2, 3, 5]}
solvers:
  - {solver: restless-walk, label: polynomial, with: {<<: *question, polynomial: true}}
  - {solver: restless-search, label: search, with: *question}
claims:
  - says: The polynomial $x_\bot Q_z^k$ has a multilinear monomial if and only if there is a path of at most $k$ arcs.
    source: Lemma 13
    solver: polynomial
    check: (monomials > 0) == search.found
    erratum:
      says: The polynomial must be $x_\bot \sum_{j \le k} Q_z^j$. The printed one misses the paths of fewer than $k$ arcs.
      check: (summed_monomials > 0) == search.found
report:
  - title: The instances that have a path, and those on which each polynomial says so
    table: {path: sum(search.found), printed: sum(monomials > 0), summed: sum(summed_monomials > 0)}
    solver: polynomial
    by: [max_length]
  - title: The least graph without an s–z contact on which the printed polynomial misses the path
    picture: answer
    solver: search
    where: found and hops > 1 and polynomial.monomials == 0
    order: [vertices, contacts, max_length]
    top: 1
    caption: Here $k = 3$, and the paper's $z$ is `y`.
