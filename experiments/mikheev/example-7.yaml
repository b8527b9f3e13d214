title: "Example 7: two flights against one railroad"
about: |
  The source meets the target at the times 1 and 2: by two edges with a density each ("airplane"),
  or by one edge with both times ("railroad"). The penalty is $e^t$ on arrival, and $p = 2$.
finding: |
  Every printed number is reproduced. A second flight adds to the modulus, while a second train on
  the same track adds nothing.
instances:
  - {generator: modulus-multi-edge, name: airplane}
  - {generator: modulus-multi-edge, name: railroad, with: {railroad: true}}
solvers:
  - {solver: modulus, label: fast, with: &question {phi: exp(t), tolerance: 1e-9}}
  - {solver: modulus-paper, label: paper_algorithm, with: *question}
claims:
  - says: With two edges, the modulus is 0.1537, and the densities are 0.367879 and 0.135335.
    source: Example 7
    where: name == "airplane"
    published: {modulus: 0.1537, max_density: 0.367879, min_density: 0.135335}
  - says: The loop stops in its third step.
    source: Example 7
    solver: paper_algorithm
    where: name == "airplane"
    published: {generated + 1: 3}
  - says: With one edge, the modulus is 0.1353, and the density is still 0.367879.
    source: Example 7
    where: name == "railroad"
    published: {modulus: 0.1353, max_density: 0.367879}
report:
  - {title: The modulus of two flights and of one railroad, plot: bar, x: name, y: modulus}
  - {title: The optimal densities, picture: answer, solver: fast}
