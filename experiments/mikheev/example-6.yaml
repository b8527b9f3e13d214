title: "Example 6: the complete graph, in numbers"
about: |
  The graph of Example 5 with $n = 7$, the times 0.8, 2.775 and 3.8, and the penalty $e^t$ on
  arrival, at $p = 2$. The dissertation evaluates its closed form, runs its code, and puts their
  difference down to an error of 0.4% in the code.
finding: |
  The dissertation's code was right. Both solvers reach the closed form $e^{-1.6} + 2.5\,e^{-7.6}$, which is
  {{Modulus}}. The printed 0.202209 is one slip in evaluating it, and the "error" of 0.4% is its
  consequence. Only a text extraction was compared, so a slip may be the extraction's.
instances:
  - generator: modulus-complete
solvers:
  - {solver: modulus, label: fast, with: &question {phi: exp(t), tolerance: 1e-9}}
  - {solver: modulus-paper, label: paper_algorithm, with: *question}
macros:
  Modulus: {value: modulus, digits: 6, solver: fast}
claims:
  - says: The closed form for the 2-modulus of $K_7$ gives 0.202209.
    source: Example 6
    published: {modulus: 0.202209}
    erratum:
      says: >-
        It gives 0.203148. This is a slip in arithmetic, and the code has no error of 0.4%.
      published: {modulus: 0.203148}
  - says: The computed modulus is 0.2031, and the density on the paths of two hops is 0.011185.
    source: Example 6
    published: {modulus: 0.2031, min_density: 0.011185}
  - says: The density on the direct edge starts with the digits 0.449328.
    source: Example 6
    check: 0.449328 <= max_density < 0.449329
  - says: The loop ends in its seventh step, each before it having added a path.
    source: Example 6
    solver: paper_algorithm
    published: {generated + 1: 7}
report:
  - title: The modulus and the densities of both solvers
    table: [modulus, gap, max_density, min_density, generated]
  - {title: The optimal densities, picture: answer, solver: fast}
  - {title: The sorted densities, plot: curve, of: densities, solver: fast, log: y}
