title: Ten times the size
about: |
  Each solver with a bare name, on an instance and on one ten times as large. On a grid of $n$
  vertices a time to the target has a spread of order $n^{1/4}$, so `on-time` and the bounds of the
  path problems need $n^{1.25}$. `restless` needs linear time for a fixed length, and `modulus` for
  each path that it generates. The constrained path is NP-hard, and is shown without a claim.
  The limits allow for logarithms and the caches. `foremost` has a benchmark of its own.
limits: {time: 120s}
trials: 3
instances:
  - {name: roads, generator: grid, with: {width: [63, 200], travel_time: generic}, repeat: 3}
  - {name: small roads, generator: grid, with: {width: [19, 60], travel_time: generic}, repeat: 3}
  - name: contacts
    generator: random
    with: {contacts: [1e5, 1e6], degree: 20, lifetime: 1000}
    bind: {vertices: contacts / 100}
    repeat: 3
  - {name: grid, generator: grid, with: {width: 20, contacts: [4e4, 4e5], lifetime: 10000}, repeat: 3}
solvers:
  - {solver: on-time, label: on_time, where: name == "roads"}
  - {solver: risk-path, label: risk_path, with: {measure: cvar, beta: 0.05}, where: name == "roads"}
  - solver: risk-constrained-path
    label: constrained
    with: {measure: cvar, beta: 0.05, alpha: 0.5}
    where: name == "small roads"
  - {solver: restless, with: {delta: 10, max_length: 10, all_targets: true}, where: name == "contacts"}
  - {solver: modulus, with: {phi: 1 + t / 10000}, where: name == "grid"}
derive:
  size: if(name == "contacts" or name == "grid", contacts, edges)
claims:
  - says: Time and memory grow as $n^{1.25}$.
    solver: [on_time, risk_path]
    by: [solver]
    advisory: true
    check: exponent(cpu_time, size) <= 1.4 and exponent(peak_memory, size) <= 1.4
  - says: Memory is linear. So is time, but that the larger instance does not fit the processor's caches.
    solver: restless
    advisory: true
    check: exponent(cpu_time, size) <= 1.5 and exponent(peak_memory, size) <= 1.15
  - says: Memory, and the time for each path, are linear.
    solver: modulus
    advisory: true
    check: exponent(cpu_time / generated, size) <= 1.15 and exponent(peak_memory, size) <= 1.15
report:
  - title: Exponents of time and memory
    table: {time: 'exponent(cpu_time, size)', memory: 'exponent(peak_memory, size)'}
  - {title: Time against size, plot: line, x: size, y: median(cpu_time), log: xy}
