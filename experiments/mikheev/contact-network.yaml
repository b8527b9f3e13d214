title: The edges that matter in a hospital ward
about: |
  Over four days, badges recorded 32,424 contacts among 75 people in a hospital ward (SocioPatterns;
  Vanhems et al., PLoS ONE 8(9), 2013). Which pairs matter most for something that passes from one
  person to another? An edge's share of the energy of the 2-modulus answers that: it is the share by
  which the modulus responds to the edge's weight.
finding: |
  From one doctor to one nurse, it takes {{Plain}} edges to hold nine tenths of the energy if there is no
  penalty. The steeper the penalty, the fewer edges matter, down to {{Steep}}. Those counts depend on the pair: between random people they are
  {{FewestPlain}} to {{MostPlain}}, and {{FewestSteep}} to {{MostSteep}}.
ours: All of it. The dissertation computes on no real network.
limits: {time: 60s, memory: 2GiB}
instances:
  - {dataset: hospital, name: doctor to nurse, with: {source: 1157, target: 1295}}
  - {dataset: hospital, name: random pairs, with: {terminals: random}, repeat: 6, full: {repeat: 10}}
solvers:
  - solver: modulus
    label: fast
    cases:
      - {name: no penalty, penalty: none}
      - {name: e-fold in a day, phi: exp(t / 86400)}
      - {name: e-fold in 6 hours, phi: exp(t / 21600)}
      - {name: e-fold in an hour, phi: exp(t / 3600)}
  - solver: modulus-paper
    label: paper_algorithm
    where: name == "doctor to nurse"
    cases:
      - {name: e-fold in an hour, phi: exp(t / 3600)}
macros:
  Plain: {value: core_edges, solver: fast, where: name == "doctor to nurse" and case == "no penalty"}
  Steep: {value: core_edges, solver: fast, where: name == "doctor to nurse" and case == "e-fold in an hour"}
  FewestPlain: {value: min(core_edges), where: &plain name == "random pairs" and case == "no penalty" and modulus > 0}
  MostPlain: {value: max(core_edges), where: *plain}
  FewestSteep: {value: min(core_edges), where: &steep name == "random pairs" and case == "e-fold in an hour" and modulus > 0}
  MostSteep: {value: max(core_edges), where: *steep}
claims:
  - says: The 2-modulus is proven to a relative gap of $10^{-6}$.
    check: gap <= 1e-6
  - says: Each run of the fast method takes at most 10 seconds and 2 GiB.
    solver: fast
    advisory: true
    check: wall_time <= 10 and peak_memory <= 2 * 2^30
  - says: The loop of §3.2 finds the same value.
    source: §3.2
    where: name == "doctor to nurse" and case == "e-fold in an hour"
    check: solved() == 2 and close(min(modulus), max(modulus), 2e-6)
  - says: Under the steepest penalty, fewer than half as many edges hold 90% of the energy as without one.
    solver: fast
    where: name == "doctor to nurse"
    check: 2 * sum(core_edges * (case == "e-fold in an hour")) < sum(core_edges * (case == "no penalty"))
report:
  - title: The modulus from a doctor to a nurse, under each penalty
    table: [modulus, top_edges, core_edges, plan_paths, mean_hops, cpu_time]
    solver: fast
    where: name == "doctor to nurse"
  - title: The sorted densities without a penalty
    plot: curve
    of: densities
    solver: fast
    where: name == "doctor to nurse" and case == "no penalty"
    log: y
  - title: The edges that matter, under each penalty
    picture: answer
    solver: fast
    where: name == "doctor to nurse"
  - title: Accuracy and cost over all pairs
    table: [count(), max(gap), max(plan_paths), max(wall_time), max(peak_memory)]
    solver: fast
    by: [case]
