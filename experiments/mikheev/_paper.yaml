title: Modulus on temporal graphs
authors: Mikheev
venue: Dissertation, Kansas State University, 2020
about: |
  The $p$-modulus measures how rich a family of paths is: it is large when they are many and short.
  The dissertation extends it to time-respecting paths, with a penalty $\varphi$ for lateness, and
  computes it by generating paths. Every value here comes with a density and a transport plan, from
  which a checker recomputes an upper and a lower bound.

  Only a text extraction of the dissertation was compared, without its figures. A slip that is
  listed as an erratum may therefore be the extraction's.
finding: >-
  After two repairs the algorithms find the modulus. Several printed statements are errata, of which
  Proposition 1 and the plan of Example 1 change a conclusion.
contents:
  - {item: "§1.3.2", says: "The modulus of $k$ parallel paths of $\\ell$ hops is $k/\\ell^{p-1}$.", experiments: [example-3]}
  - {item: Theorem 1, says: The modulus of the connecting paths is the power that a resistor network dissipates., experiments: [static-cases]}
  - {item: "§1.3.3", says: "At $p = 1$ it is the minimum cut, and at $p = \\infty$ the reciprocal of the distance.", experiments: [static-cases]}
  - {item: Theorem 2, says: "Duality between densities and plans for $1 < p < \\infty$.", experiments: [every-graph, duality]}
  - {item: Theorem 3, says: "Duality at $p = 1$ and $p = \\infty$.", experiments: [every-graph, duality]}
  - {item: "§2.0.4", says: Four ways to put a penalty for lateness into the usage matrix., experiments: [penalties]}
  - {item: Assumption 4, says: "As all times shrink to 0, the penalty vanishes.", experiments: [static-limit]}
  - {item: Example 1, says: Parallel edges (Figure 2.1)., experiments: [example-1]}
  - {item: Example 2, says: A single path (Figure 2.2)., experiments: [example-2]}
  - {item: Example 3, says: Parallel paths (Figure 2.3)., experiments: [example-3]}
  - {item: Example 4, says: The paw graph (Figure 2.4)., experiments: [example-4]}
  - {item: Figure 2.5, says: The paw's optimal plan against the ratio of its two penalties., experiments: [figure-2-5]}
  - {item: Example 5, says: The complete graph with three times (Figure 2.6)., experiments: [example-5]}
  - {item: Theorem 4, says: A temporal modulus is the modulus of a rescaled usage matrix., experiments: [penalties]}
  - {item: Lemma 1, says: The usage matrix of the additive modulus., experiments: [penalties]}
  - {item: Lemma 2, says: The usage matrix of the multiplicative modulus., experiments: [penalties]}
  - {item: "§3.2", says: Adding the most violated path and solving again approximates the modulus., experiments: [every-graph, duality, contact-network]}
  - {item: Figure 3.1, says: A small temporal graph and its usage matrix., experiments: [penalties]}
  - {item: Figure 3.2, says: Two paths with the same length and arrival., background: true}
  - {item: Theorem 5, says: The two-dimensional Dijkstra finds the Pareto set., experiments: [every-graph, oracles]}
  - {item: Proposition 1, says: Which virtual nodes it queues., experiments: [proposition-1]}
  - {item: Theorem 6, says: "It takes $O(M|E|\\log(M|V|))$ time.", experiments: [oracles, near-bound]}
  - {item: Figures 3.3 and 3.4, says: A temporal graph and its static expansion., background: true}
  - {item: Theorem 7, says: The static expansion has the same shortest paths., experiments: [every-graph, oracles]}
  - {item: Theorem 8, says: "Dijkstra on it has the same complexity, but needs more memory.", experiments: [oracles]}
  - {item: Theorem 9, says: The moduli of graphs in parallel add up., experiments: [parallel-rule]}
  - {item: "§3.4", says: A power of time as the penalty makes the modulus homogeneous., experiments: [homogeneity]}
  - {item: Example 6, says: "The complete graph on 7 vertices, in numbers (Figure 3.5).", experiments: [example-6]}
  - {item: Example 7, says: Two flights against one railroad (Figures 3.6 and 3.7)., experiments: [example-7]}
  - {item: Example 8, says: "Random multigraphs of Appendix A (Figures 3.8 to 3.11).", experiments: [example-8]}
