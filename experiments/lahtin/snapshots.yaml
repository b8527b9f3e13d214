title: The graphs of the experiments, day by day
about: |
  The other pages measure explorations of large graphs. This one shows a small member of their main
  families, with its earliest exploration. Each picture is one day's snapshot.
finding: |
  The crossed ladder and the rotating star rearrange their snapshots so that the explorer must wait or walk back.
ours: The instances.
instances:
  - {generator: cycle, name: cycle, with: {vertices: 8, k: 1, spell: 3}}
  - {generator: grid, name: grid, with: {width: 3, k: 2}}
  - {generator: crossed-ladder, name: crossed ladder, with: {vertices: 10, k: 2}}
  - {generator: rotating-star, name: rotating star, with: {size: 8}}
solvers:
  - {solver: explore-exact, label: exact}
claims:
  - says: The ladder and the star take longer than the $n - 1$ days that a path would, and no less than their bounds.
    where: name == "crossed ladder" or name == "rotating star"
    check: arrival > vertices - 1 and arrival >= lower_bound
report:
  - {title: A cycle whose missing edge stays for three days, picture: snapshots, where: name == "cycle"}
  - {title: A grid that lacks two edges of its backbone each day, picture: snapshots, where: name == "grid"}
  - {title: The crossed ladder, picture: snapshots, where: name == "crossed ladder"}
  - {title: The rotating star, picture: snapshots, where: name == "rotating star"}
  - {title: Their earliest explorations, table: [vertices, arrival, moves]}
