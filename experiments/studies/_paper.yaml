title: Studies of journeys
authors: After Casteigts, Raskin, Renken and Zamaraev, and Kujala et al.
about: |
  Common kinds of study, each in one short file: thresholds in a random model, spreading against null
  models, proxies for betweenness, spanners of cliques, and journeys on a timetable. The thresholds are those of Casteigts, Raskin, Renken and Zamaraev,
  *Sharp thresholds in random simple temporal graphs* (arXiv 2011.03738). The timetable is from Kujala et al.,
  Scientific Data 5, 180089 (2018).
finding: >-
  The three thresholds come in their places, real timing slows spreading, and Kuopio's timetable has its
  published counts.
contents:
  - {item: First threshold, says: 'From $p = \ln n / n$ on, a journey joins a given pair.', experiments: [thresholds]}
  - {item: Second threshold, says: 'From $2 \ln n / n$ on, a given vertex reaches all others.', experiments: [thresholds]}
  - {item: Third threshold, says: 'From $3 \ln n / n$ on, the graph is temporally connected.', experiments: [thresholds]}
  - item: Spanners
    says: The same paper's thresholds for sparse temporal spanners.
    reason: They need far larger graphs than the exact solver `spanner` takes.
  - {item: Spanners of cliques, says: 'Casteigts, Peters and Schoeters conjecture that $2n - 3$ edges suffice.', experiments: [spanners]}
  - {item: Kuopio's counts, says: 'The stops, links and connections of one day.', experiments: [timetable]}
