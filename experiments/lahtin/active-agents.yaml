title: Active agents, step by step
about: |
  A roundabout starts with an agent on each of the $N = 2(n - 1)$ states of the tour, and drops those
  whose states others have seen. Lemma 2.5 allows $(2N + 2kt)/(t + 1)$ active agents after $t$ steps,
  and Corollary 2.6 allows $6k$ at the end. Each figure is the worst over all epochs of a run.
finding: |
  Both bounds hold. At its tightest step, every run reaches at least {{Crowding}}% of Lemma 2.5's bound. Of
  the $6k$ survivors that are allowed, the worst epoch has up to {{Chance}}$k$ with random deletions, and up
  to {{Blocked}}$k$ against the adversary. Those are the worst over grids of several sizes.
ours: The instances, and the order of elimination, which the paper leaves open.
instances:
  - generator: grid
    with: {width: [10, 30], k: [1, 2, 4, 8], adversary: [random, agents]}
    repeat: 2
    full: {width: [10, 30, 100], k: [1, 2, 4, 8, 16]}
solvers:
  - solver: explore-roundabout
    label: paper_algorithm
    with: {schedule: paper, tree: given}
    bind: {k: k, delta: width^2 - 1}
macros:
  Crowding: {value: floor(100 * min(crowding)), digits: 0}
  Chance: {value: max(survivors / k), digits: 1, where: adversary == "random"}
  Blocked: {value: max(survivors / k), digits: 1, where: adversary == "agents"}
claims:
  - says: At every step of every epoch, the active agents are within the lemma's bound.
    source: Lemma 2.5
    check: crowding <= 1
  - says: At most $6k$ agents survive, and no fewer than it takes to cover the tour.
    source: Corollary 2.6
    check: 2 * (vertices - 1) / (floor((vertices - 1) / k) + 1) <= survivors <= 6 * k
  - says: From $k = 2$ and 900 vertices on, the adversary keeps over $4k$ agents alive, more than chance does.
    where: k >= 2 and width >= 30
    check: (survivors > 4 * k) == (adversary == "agents")
report:
  - {title: Active agents after each step, plot: curve, of: active, where: &shown width == 30 and repeat == 1, by: [k], facet: adversary, log: xy}
  - title: Active agents as a share of Lemma 2.5's bound
    plot: curve
    of: load
    where: *shown
    by: [k]
    facet: adversary
    log: x
    overlay: {Lemma 2.5: 1}
  - title: Survivors, and their bound
    plot: line
    by: [adversary]
    x: k
    y: max(survivors)
    overlay: {Corollary 2.6: 6 * k}
    x_label: missing edges k
    y_label: most survivors of an epoch
  - title: Survivors, and the greatest share of Lemma 2.5's bound
    table: [max(survivors), max(crowding)]
    by: [adversary, k]
    pivot: width
