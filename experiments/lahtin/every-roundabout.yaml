title: Every roundabout on a small tree
about: |
  A roundabout depends only on the tour of the tree, and on the edges that each of its steps lacks. This goes through all of
  those, and counts the visitors of every state at every step.
finding: |
  All eight statements hold in all {{Roundabouts}} roundabouts. They have up to {{Largest}} vertices, too few for
  Corollary 2.6 to be tight: at $k = 1$ at most {{Survivors}} agents survive, of the 6 that it allows.
ours: The order of elimination, which the paper leaves open. All epochs of a run repeat the same roundabout.
instances:
  - {enumerate: roundabouts, with: {vertices: [3, 4, 5], k: 1}, full: {vertices: [3, 4, 5, 6]}}
  - {enumerate: roundabouts, with: {vertices: [4, 5], k: 2}, full: {vertices: [4, 5, 6]}}
solvers:
  - {solver: explore-roundabout, with: {schedule: paper, tree: given, lemmas: true}, bind: {k: k, delta: vertices - 1}}
macros:
  Roundabouts: count()
  Largest: max(vertices)
  Survivors: {value: max(survivors), where: k == 1}
claims:
  - {says: The active agents have together visited every state., source: Observation 2.1, check: fewest_visitors >= 1}
  - {says: No two active agents share a state., source: Lemma 2.2, check: most_together <= 1}
  - {says: No state has been visited by three active agents., source: Lemma 2.3, check: most_visitors <= 2}
  - {says: The active agents have visited at most $2N - |A|$ states in sum., source: Lemma 2.4, check: visits_share <= 1}
  - {says: 'At every step, the active agents are within the lemma''s bound.', source: Lemma 2.5, check: crowding <= 1}
  - {says: At most $6k$ agents survive., source: Corollary 2.6, check: survivors <= 6 * k}
  - {says: Each active agent has visited all states up to the origin of the next., source: Lemma 2.7, check: least_overlap >= 0}
  - {says: Some survivor visits the whole of each interval between two origins., source: Lemma 2.8, check: fewest_coverers >= 1}
report:
  - {title: Roundabouts by their survivors, table: {roundabouts: count()}, by: [k, vertices], pivot: survivors}
  - {title: The first with the most survivors at k = 1, picture: answer, where: k == 1, order: [-survivors, vertices], top: 1}
