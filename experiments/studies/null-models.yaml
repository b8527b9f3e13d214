title: Spreading on real contacts, against three null models
about: |
  News starts at a random person, and passes on at every contact. What in a recording sets its speed? The model
  `times` shuffles the time stamps, `sequences` lets edges swap their time lines, and `links` moves each time line to a
  random pair. `none` is the recording itself. The recordings are by the SocioPatterns collaboration.
finding: |
  In the first four hours, the real timing slows the news on every network. In the hospital, journeys join {{Real}}% of
  the pairs by then, and {{Shuffled}}% once the time stamps are shuffled. Moving whole time lines works both ways: it
  speeds up those hours in the hospital and at the conference, and slows them in the office.
ours: All of it. Each repeat draws a source and a network of each model.
macros:
  Real: {value: 100 * mean(joined), solver: early, where: name == "hospital" and model == "none", digits: 0}
  Shuffled: {value: 100 * mean(joined), solver: early, where: name == "hospital" and model == "times", digits: 0}
x-models: &models [{transform: shuffle, with: {model: [none, times, sequences, links]}}]
instances:
  - &recording {dataset: hospital, with: {terminals: random}, transforms: *models, repeat: 12, full: {repeat: 40}}
  - {<<: *recording, dataset: workplace-2013}
  - {<<: *recording, dataset: conference}
solvers:
  - {solver: foremost, label: news}
  - {solver: reachability, label: early, bind: {end_time: first_time + 4 * 3600}}
derive:
  joined: pairs / (vertices * (vertices - 1))
  gain: joined / at(joined, model == "none")
claims:
  - {says: 'Every shuffle of the time stamps joins more pairs within four hours than the recording does.',
     solver: early, where: model == "times", check: gain > 1}
  - {says: 'On average, that joins at least as many as swapping the time lines.', solver: early,
     where: model == "times", by: [name], check: 'mean(joined) >= mean(at(joined, model == "sequences"))'}
  - {says: 'Moving whole time lines joins fewer pairs on average in the office, and more elsewhere.', solver: early,
     where: model == "sequences" or model == "links", by: [name, model],
     check: (mean(gain) < 1) == all(name == "workplace-2013")}
report:
  - {title: People who have the news, plot: curve, of: spread, average: true, solver: news, by: [model], facet: name,
     x_label: seconds since the first contact}
  - {title: The share of pairs that a journey joins within four hours, table: [joined], solver: early, by: [name], pivot: model}
