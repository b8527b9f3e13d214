title: The share of covering tuples
about: |
  A tuple picks one survivor from each of the $\rho = \lceil 18k \ln 6k \rceil$ epochs. Lemma 2.9
  says that at least one in twelve covers the tour, so that Lemma 3.1 finds one in twelve trials on
  average, or by enumeration if $k$ is constant. Each run here draws 20,000 tuples.
finding: |
  Even against the adversary, at least {{Covering}}% of the tuples cover. So Lemma 2.9, which promises a
  twelfth, is loose on these instances, and none of them comes near it. The adversary mainly makes the
  tuples cover later. Enumeration takes up to {{TrialsOne}} trials at $k = 1$, and from {{FewestTwo}} to {{TrialsTwo}} at
  $k = 2$, depending on the instance.
ours: The instances.
instances:
  - generator: grid
    with: {width: [8, 20], k: [1, 2, 4, 8], adversary: [random, agents]}
    repeat: 2
    full: {width: [8, 20, 50], k: [1, 2, 4, 8, 16]}
solvers:
  - solver: explore-roundabout
    label: paper_algorithm
    with: {schedule: paper, tree: given, samples: 20000}
    bind: {k: k, delta: width^2 - 1}
  - solver: explore-roundabout
    label: enumeration
    with: {schedule: paper, tree: given, tuple: enumeration}
    bind: {k: k, delta: width^2 - 1}
    where: instance.k <= 2
derive:
  rho: ceil(18 * k * ln(6 * k))
macros:
  Covering: {value: floor(1000 * min(covering_share)) / 10, digits: 1, solver: paper_algorithm}
  TrialsOne: {value: max(trials), solver: enumeration, where: k == 1}
  FewestTwo: {value: min(trials), solver: enumeration, where: k == 2}
  TrialsTwo: {value: max(trials), solver: enumeration, where: k == 2}
claims:
  - says: At least a twelfth of the tuples cover the tour.
    source: Lemma 2.9
    solver: paper_algorithm
    check: covering_share >= 1 / 12
  - says: In fact over 99% do.
    solver: paper_algorithm
    check: covering_share > 0.99
  - says: Against the adversary, some do not.
    solver: paper_algorithm
    where: adversary == "agents"
    check: min(covering_share) < 1
  - says: A twelfth of them cover it within a third of the epochs, though not within fewer than $2k - 1$, which could not hold all states.
    solver: paper_algorithm
    check: 2 * k - 1 <= twelfth_epochs <= rho / 3
  - says: The Las Vegas search takes at most twelve trials on average.
    source: Lemma 3.1
    solver: paper_algorithm
    check: mean(trials) <= 12
  - says: For $k \le 2$, enumeration finds a covering tuple.
    source: Lemma 3.1
    solver: enumeration
    check: solved() == count()
report:
  - title: Tuples that have covered the tour, epoch by epoch
    plot: curve
    of: covering
    where: width == 20 and repeat == 1
    solver: paper_algorithm
    by: [k]
    facet: adversary
    overlay: {Lemma 2.9: 1 / 12}
  - title: The share that covers, and the epochs that a twelfth needs
    table:
      epochs ρ: max(rho)
      least share that covers: min(covering_share)
      mean epochs to cover: mean(mean_epochs)
      most epochs until a twelfth covers: max(twelfth_epochs)
    solver: paper_algorithm
    by: [adversary, k]
  - {title: Tuples that enumeration tries, table: [min(trials), max(trials)], solver: enumeration, by: [adversary, k]}
