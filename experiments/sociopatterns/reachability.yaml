title: Reachability and earliest arrival on the SocioPatterns networks
about: |
  Badges recorded who stood face to face with whom, in steps of 20 seconds. If one person has news
  from the start and passes it on at every contact, whom can it reach, and how soon? A *strict*
  journey crosses one contact in a step; a *non-strict* one may cross a whole chain of them.
finding: |
  News from a random source can reach {{Reached}}% of a population on average, and typically reaches a
  random target in the first half of the recording. Strictness matters little at this resolution: it changes
  {{Changed}}% of the arrivals, and never makes one earlier.
ours: The sources and targets are drawn at random, by the seed.
instances:
  - {dataset: hospital, with: &drawn {terminals: random}, repeat: 40, full: &more {repeat: 400}}
  - {dataset: workplace-2013, with: *drawn, repeat: 40, full: *more}
  - {dataset: workplace-2015, with: *drawn, repeat: 40, full: *more}
  - {dataset: conference, with: *drawn, repeat: 40, full: *more}
  - {dataset: baboons, with: *drawn, repeat: 40, full: *more}
solvers:
  - {solver: foremost, label: strict}
  - {solver: foremost, label: non-strict, with: {strict: false}}
derive:
  share: reached / vertices
  hours: (arrival - first_time) / 3600
  recording: (last_time - first_time) / 3600
macros:
  Reached: {value: mean(share), unit: '%', digits: 0, solver: strict}
  Changed: {value: mean(arrival != non-strict.arrival), unit: '%', digits: 0, solver: strict}
claims:
  - says: Each network is read with the number of individuals that its data set is known to have.
    solver: strict
    published: |
      name            vertices
      hospital        75
      workplace-2013  92
      workplace-2015  217
      conference      403
      baboons         13
  - says: A strict journey never arrives earlier, and never reaches more, than a non-strict one.
    solver: strict
    check: arrival >= non-strict.arrival and reached <= non-strict.reached
  - says: Strictness changes some arrivals, but fewer than a quarter.
    solver: strict
    check: 0 < mean(arrival != non-strict.arrival) < 0.25
  - says: On every network, a random source reaches over four fifths of the population on average.
    by: [name, solver]
    check: mean(share) > 0.8
  - says: On every network, the median target is reached in the first half of the recording.
    by: [name, solver]
    check: median(hours) < recording / 2
report:
  - title: Reach and arrival on each network
    table:
      individuals: vertices
      contacts: contacts
      recording (h): recording
      share reached: share
      median arrival (h): median(hours)
      median steps: median(hops)
    by: [name]
  - title: Earliest arrival
    plot: cdf
    solver: strict
    by: [name]
    x: hours
    x_label: hours since the first contact
    caption: A curve ends below 1 where some targets are never reached.
  - title: How news spreads on the hospital ward, from five sources
    plot: curve
    of: spread
    solver: strict
    where: name == "hospital" and repeat <= 5
    x_label: seconds since the first contact
  - title: A foremost journey at the conference
    picture: timeline
    solver: strict
    where: name == "conference" and repeat == 1
