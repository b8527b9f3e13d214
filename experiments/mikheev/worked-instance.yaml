title: The modulus of two paths
worked_instance: true
about: |
  A path is *time-respecting* if the times of its edges increase. A *density* $\rho$ gives each edge a length.
  It is *admissible* if it makes every such path from $s$ to $y$ at least 1 long. Its *energy* is
  $\sum_e \rho(e)^p$, and the *$p$-modulus* is the least energy of an admissible density.

  Here the edge from $s$ to $y$ and the path through $a$ are time-respecting. The path through $b$ is not,
  since it has the time 3 before the time 2. At $p = 2$ the best density puts 1 on the single edge, $1/2$ on each edge
  at $a$, and nothing on those at $b$. So the modulus is $1 + 1/4 + 1/4$. The *static* modulus ignores the
  times, and counts the path through $b$ too.
finding: The modulus is {{Temporal}}, and the static one is {{Static}}.
ours: The instance.
instances:
  - {file: ../../instances/mikheev/worked-instance.csv, name: three routes}
solvers:
  - {solver: modulus, label: temporal}
  - {solver: modulus, label: static, with: {family: static}}
macros:
  Temporal: {value: modulus, digits: 1, solver: temporal}
  Static: {value: modulus, digits: 1, solver: static}
claims:
  - says: The modulus is the $3/2$ that is worked out above, and the static one is 2.
    solver: temporal
    check: close(modulus, 1.5, 1e-6) and close(static.modulus, 2, 1e-6)
report:
  - {title: The best density, picture: answer, solver: temporal}
  - {title: The best density if times are ignored, picture: answer, solver: static}
