title: The roundabout as a space–time diagram
about: |
  One roundabout of the paper's schedule, with the steps along one axis and the tour along the other.
  An agent climbs while its next edge is there, and stays level while it is missing.
finding: |
  Agents run into one another behind a missing edge and merge. Most are eliminated earlier still, as
  soon as their neighbours have seen all that they have.
ours: The instances. Eliminated agents are drawn on faintly, to show where they would have merged.
instances:
  - {generator: cycle, name: one edge missing for long, with: {vertices: 24, k: 1, spell: 12}}
  - {generator: grid, name: leading agents blocked, with: {width: 6, k: 2, adversary: agents}}
solvers:
  - solver: explore-roundabout
    label: paper_algorithm
    with: {schedule: paper, tree: given}
claims:
  - says: Of the $2(n - 1)$ agents at most $6k$ survive.
    source: Corollary 2.6
    check: survivors <= 6 * k
report:
  - {title: The agents of one roundabout, picture: answer}
  - {title: The explorer's walk, picture: timeline}
