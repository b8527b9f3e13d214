title: The size of the expansion
about: |
  The $\Delta$-$(s, z)$-expansion is written out arc by arc, as the proof does. With $M$ contacts it
  should have $O(M)$ vertices and $O(M\Delta)$ arcs. The other solvers keep it as ranges instead.
finding: |
  Where every vertex has a contact at nearly every time, the arcs are at least {{Dense}}% of
  $2M(\Delta + 1)$. On the sparsest graphs they fall to {{Sparse}}%. The lemma holds. One line of its proof, as extracted, is too strong by a factor of up to
  2, since a contact adds up to two vertices.
instances:
  - {enumerate: contacts, with: {vertices: [3, 4], lifetime: 3, max_contacts: 4}, full: {max_contacts: 7}}
  - name: dense
    generator: complete
    with: {vertices: 30, contacts: 40000, lifetime: 1000}
    repeat: 2
  - name: sparse
    generator: random
    with: {vertices: 1000, contacts: [2500, 10000, 40000], lifetime: 1000}
    repeat: 2
x-waits: &waits {solver: restless-walk, where: name != "contacts" or delta == 1}
solvers:
  - {<<: *waits, label: explicit, with: {delta: &deltas [1, 2, 4, 8, 16, 32, 64], explicit: true}}
  - {<<: *waits, label: implicit, with: {delta: *deltas}}
macros:
  Dense: {value: floor(100 * min(expansion_arcs / (2 * contacts * (delta + 1)))), digits: 0, solver: explicit, where: name == "dense"}
  Sparse: {value: min(expansion_arcs / (2 * contacts * (delta + 1))), unit: '%', digits: 1, solver: explicit, where: name == "sparse"}
claims:
  - says: The expansion leads from s to z if and only if the search over ranges finds a restless walk.
    source: Definition 10
    solver: explicit
    check: all(found == implicit.found) and 0 < mean(found) < 1
  - says: It has at most $2M(\Delta + 1)$ arcs.
    source: Lemma 11
    solver: explicit
    check: expansion_arcs <= 2 * contacts * (delta + 1)
  - says: On the dense graph it has at least three quarters of that.
    solver: explicit
    where: name == "dense"
    check: expansion_arcs >= 1.5 * contacts * (delta + 1)
  - says: The proof concludes that the expansion has at most $|G| = n + M$ vertices.
    source: Lemma 11
    solver: explicit
    check: expansion_vertices <= vertices + contacts
    erratum:
      says: The expansion of $M$ contacts has at most $2M + 2$ vertices, which is still $O(|G|)$.
      check: expansion_vertices <= 2 * contacts + 2
report:
  - title: Arcs of the expansion, and their bound
    plot: line
    solver: explicit
    where: name != "contacts"
    by: [name, contacts]
    x: delta
    y: expansion_arcs / contacts
    log: xy
    overlay: {2(Δ + 1): 2 * (delta + 1)}
    x_label: waiting limit Δ
    y_label: arcs for each contact
  - title: Memory on the dense graph, with arcs written out or kept as ranges
    plot: line
    solver: [explicit, implicit]
    where: name == "dense"
    x: delta
    y: max(peak_memory)
    log: xy
    x_label: waiting limit Δ
  - title: A least graph whose expansion has more than n + M vertices
    picture: instance
    solver: explicit
    where: name == "contacts" and expansion_vertices > vertices + contacts
    order: [contacts, vertices]
    top: 1
