title: Finding temporal paths under waiting time constraints
authors: Casteigts, Himmel, Molter and Zschoche
venue: ISAAC 2020, arXiv 1909.06437
about: |
  A temporal path is $\Delta$-restless if it waits at most $\Delta$ at each vertex, as an infection
  does that ends in immunity. Restless walks are easy to find and restless paths are NP-hard. The
  paper maps the parameters that make them tractable. It has no experiments, so its algorithms are
  run here against brute force and against their bounds, and its reductions against their source
  problems. The conference text omits most proofs; what fills those gaps is marked as ours.
finding: >-
  All solvers agree with brute force or with a planted answer. The polynomial of Lemma 13 and one step in the proof
  of Lemma 11 are errata that leave both lemmas standing.
contents:
  - item: Section 1
    says: Restless paths model the spread of a disease that leaves immunity.
    experiments: [infection, infection-short, scale]
    background: true
  - item: Figure 1
    says: An example with a restless path, and a walk that is none.
    experiments: [figure-1]
  - item: Figure 2
    says: Which parameters of the underlying graph make the problem hard.
    background: true
  - item: Lemma 2
    says: On a path, the arrival times follow in linear time.
    experiments: [lemma-2, every-graph]
  - item: Observation 3
    says: Empty layers turn an instance for Δ into one for Δ + 1.
    experiments: [observation-3]
  - item: Observation 4
    says: Δ = 0 and Δ ≥ ℓ take polynomial time.
    experiments: [observation-4, every-graph]
  - item: Theorem 5
    says: The problem is NP-complete with Δ + 2 layers and one time stamp for each edge.
    experiments: [theorem-5, corollary-7]
  - item: Corollary 6
    says: Under the ETH no algorithm is subexponential, since the reduction has linear size.
    experiments: [theorem-5]
  - item: Corollary 7
    says: It stays hard at degree six, and with all edges but one.
    experiments: [corollary-7]
  - item: Theorem 8
    says: It is W[1]-hard in the distance to disjoint paths.
    experiments: [theorem-8]
  - item: Theorem 9
    says: Paths of $k$ hops take $2^k$ times a polynomial with randomness, and $2^{O(k)} |G| \Delta$ time without.
    experiments: [every-graph, agreement, theorem-9, size]
  - item: Definition 10
    says: The paths of the Δ-(s, z)-expansion are the restless walks.
    experiments: [lemma-11]
  - item: Lemma 11
    says: The expansion has $O(|G|)$ vertices and $O(|G| \Delta)$ arcs.
    experiments: [lemma-11]
  - item: Lemma 12
    says: Restless paths are the expansion's paths with one copy of each vertex.
    experiments: [every-graph, agreement]
  - item: Lemma 13
    says: A circuit of size $O(k |D|)$ has a multilinear monomial if and only if there is such a path.
    experiments: [lemma-13, agreement, theorem-9]
  - item: Theorem 14
    says: A multilinear monomial of degree $k$ is detected in $2^k$ time (Williams).
    reason: >-
      It is quoted from another paper. The sieve has the same bound by sums of determinants over
      GF(2⁶⁴), and is tested under Theorem 9.
  - item: Theorem 15
    says: Independent Path takes $O(2^{\omega r} m)$ field operations.
    experiments: [theorem-9]
  - item: Lemma 16
    says: A Vandermonde matrix represents the truncated partition matroid.
    experiments: [every-graph, agreement, lemma-16]
  - item: Observation 17
    says: The problem is tractable in the treedepth.
    experiments: [observation-17]
  - item: Theorem 18
    says: With $f$ feedback edges it takes $2^{O(f)} |G|$ time.
    experiments: [every-graph, agreement, theorem-18, size]
  - item: Proposition 19
    says: There is no polynomial kernel in the number of vertices.
    reason: No run can show that a kernel does not exist, and the text omits the construction.
  - item: Theorem 21
    says: With a timed feedback vertex set of size $x$, Algorithm 6.1 takes $6^x\,x!$ times a polynomial.
    experiments: [every-graph, agreement, theorem-21, size]
  - item: Figure 3
    says: A sketch of Algorithm 6.1.
    background: true
  - item: Theorem 23
    says: A minimum timed feedback vertex set takes $4^x$ time, and an 8-approximation polynomial time.
    experiments: [theorem-23]
