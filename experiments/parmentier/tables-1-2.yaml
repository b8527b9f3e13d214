title: On-time arrival on the ten grids
about: >
  The algorithm of §4.3 may expand a vertex many times. Tables 1 and 2 say that it does so only a few
  times, on grids of up to 10,000 vertices. Does that hold on grids of the same design?
finding: |
  It does. The median expansions for each vertex are {{Small}}, {{Medium}} and {{Wide}} at the widths 10, 40 and
  100, where the published ones average {{PublishedSmall}}, {{PublishedMedium}} and {{PublishedWide}}.
  Single seeds at width 100 range from {{Fewest}} to {{Most}}. The constants were fitted to the published supports
  and counts, so it is no test that all are within a factor of {{Farthest}} of our median. Even so, some published supports
  lie outside our range. They also grow too fast with the width to be those of cut tails. The sweep gives
  the same means in a small part of the time.
ours: |
  The text that was available had lost the generators' constants. Those used here are **fitted** to the
  two tables, so agreement shows only that the paper's design can give its figures. The delays take the
  number of §7.1.1 as their standard deviation. `trimmed` cuts tails of $10^{-5}$ after each convolution.
x-generic: &generic {travel_time: generic, max_least_time: 35, support_scale: 3.2}
x-delays: &delays {max_least_time: 12, spread: deviation, cutoff: 0.01}
x-lognormal: &lognormal {<<: *delays, travel_time: lognormal, mean_scale: 1.6}
x-gamma: &gamma {<<: *delays, travel_time: gamma, max_least_time: 14, max_mean: 7}
x-small: &small {generator: grid, repeat: 15, full: {repeat: 40}}
x-large: &large {generator: grid, repeat: 7, full: {repeat: 20}}
instances:
  - <<: *small
    name: g10R
    with: {<<: *generic, width: 10}
    let: {published_support: 191, published_updates: 398, published_expansions: 111}
  - <<: *small
    name: g40R
    with: {<<: *generic, width: 40}
    let: {published_support: 953, published_updates: 14060, published_expansions: 3598}
  - <<: *large
    name: g100R
    with: {<<: *generic, width: 100}
    let: {published_support: 2449, published_updates: 103397, published_expansions: 26095}
  - <<: *small
    name: g10Ls
    with: {<<: *lognormal, width: 10}
    let: {published_support: 138, published_updates: 403, published_expansions: 113}
  - <<: *small
    name: g40Ls
    with: {<<: *lognormal, width: 40}
    let: {published_support: 389, published_updates: 11074, published_expansions: 2838}
  - <<: *large
    name: g100Ls
    with: {<<: *lognormal, width: 100}
    let: {published_support: 797, published_updates: 80291, published_expansions: 20271}
  - <<: *large
    name: g100Ll
    with: {<<: *lognormal, width: 100, max_least_time: 10, mean_scale: 4, cutoff: 0.005}
    let: {published_support: 2091, published_updates: 129797, published_expansions: 32764}
  - <<: *small
    name: g10G
    with: {<<: *gamma, width: 10}
    let: {published_support: 157, published_updates: 430, published_expansions: 121}
  - <<: *small
    name: g40G
    with: {<<: *gamma, width: 40}
    let: {published_support: 538, published_updates: 13696, published_expansions: 3513}
  - <<: *large
    name: g100G
    with: {<<: *gamma, width: 100}
    let: {published_support: 1301, published_updates: 107802, published_expansions: 27214}
solvers:
  - {solver: on-time-paper, label: ours_as_printed}
  - {solver: on-time-paper, label: trimmed, with: {trim: 1e-5}, where: repeat <= 3 or width == 10}
  - {solver: on-time, label: sweep, where: repeat == 1}
derive:
  per_vertex: expansions / vertices
  median_support: {value: median(support), solver: ours_as_printed, by: [name]}
  median_expansions: {value: median(expansions), solver: ours_as_printed, by: [name]}
  median_updates: {value: median(updates), solver: ours_as_printed, by: [name]}
macros:
  Farthest:
    value: >-
      ceil(10 * exp(max(max(abs(ln(median_support / published_support)), abs(ln(median_updates / published_updates)),
      abs(ln(median_expansions / published_expansions)))))) / 10
    digits: 1
    solver: ours_as_printed
  Small: {value: median(per_vertex), digits: 1, solver: ours_as_printed, where: width == 10}
  Medium: {value: median(per_vertex), digits: 1, solver: ours_as_printed, where: width == 40}
  Wide: {value: median(per_vertex), digits: 1, solver: ours_as_printed, where: width == 100}
  PublishedSmall: {value: mean(published_expansions / vertices), digits: 1, solver: ours_as_printed, where: width == 10}
  PublishedMedium: {value: mean(published_expansions / vertices), digits: 1, solver: ours_as_printed, where: width == 40}
  PublishedWide: {value: mean(published_expansions / vertices), digits: 1, solver: ours_as_printed, where: width == 100}
  Fewest: {value: min(per_vertex), digits: 1, solver: ours_as_printed, where: width == 100}
  Most: {value: max(per_vertex), digits: 1, solver: ours_as_printed, where: width == 100}
claims:
  - says: The grids have the published numbers of vertices and arcs.
    source: Table 1
    solver: ours_as_printed
    published: |
      name    vertices  edges
      g10R    100       360
      g40R    1600      6240
      g100R   10000     39600
      g10Ls   100       360
      g40Ls   1600      6240
      g100Ls  10000     39600
      g100Ll  10000     39600
      g10G    100       360
      g40G    1600      6240
      g100G   10000     39600
  - says: The support of the bound at the origin.
    source: Table 1
    solver: ours_as_printed
    where: repeat == 1
    comparable: &fitted The generators' constants were fitted to these figures, so agreement tests nothing.
    published: |
      name    median_support
      g10R    191
      g40R    953
      g100R   2449
      g10Ls   138
      g40Ls   389
      g100Ls  797
      g100Ll  2091
      g10G    157
      g40G    538
      g100G   1301
  - says: The expansions and the updates.
    source: Table 2
    solver: ours_as_printed
    where: repeat == 1
    comparable: *fitted
    published: |
      name    median_expansions  median_updates
      g10R    111                398
      g40R    3598               14060
      g100R   26095              103397
      g10Ls   113                403
      g40Ls   2838               11074
      g100Ls  20271              80291
      g100Ll  32764              129797
      g10G    121                430
      g40G    3513               13696
      g100G   27214              107802
  - says: The seconds of the algorithm of §4.3.
    source: Table 2
    solver: ours_as_printed
    where: repeat == 1
    comparable: The instances differ, and the published times are from a 2.5 GHz Intel Core i5.
    published: |
      name    cpu_time
      g10R    0.0037
      g40R    0.3944
      g100R   6.0776
      g10Ls   0.0061
      g40Ls   0.2712
      g100Ls  3.1419
      g100Ll  14.4251
      g10G    0.0053
      g40G    0.2853
      g100G   4.1233
  - says: Expansions are a small multiple of the vertices, at a median under 4. The published worst is 3.28.
    source: Table 2
    solver: ours_as_printed
    by: [name]
    check: 1 <= median(per_vertex) < 4
  - says: That multiple grows, but slowly, with an exponent between 0.05 and 0.25 in the vertices.
    source: Table 2
    solver: ours_as_printed
    where: name != "g100Ll"
    by: [travel_time]
    check: 0.05 <= exponent(per_vertex, vertices) <= 0.25
  - says: With cut tails the support grows with an exponent under 0.65 in the width. The published ones have over 0.75.
    solver: trimmed
    where: name != "g100Ll"
    by: [travel_time]
    check: exponent(support, width) < 0.65 and exponent(published_support, width) > 0.75
  - says: The two solvers agree on the mean of the origin's bound, to nine digits.
    solver: sweep
    check: close(mean_time, ours_as_printed.mean_time, 1e-9)
  - says: The sweep is at least five times as fast on each of the largest grids.
    solver: sweep
    where: width == 100
    advisory: true
    check: 5 * cpu_time <= ours_as_printed.cpu_time
  - says: Every run fits in 1 GiB.
    advisory: true
    check: peak_memory <= 2^30
report:
  - title: Our expansions against the published ones, for each seed
    plot: scatter
    solver: ours_as_printed
    by: [travel_time]
    x: published_expansions / vertices
    y: per_vertex
    diagonal: true
    x_label: published expansions / vertices
    y_label: our expansions / vertices
  - title: The support at the origin, as published and over our seeds
    table:
      published: max(published_support)
      least: min(support)
      median: median(support)
      greatest: max(support)
    solver: ours_as_printed
    by: [name]
  - title: Expansions, as published and over our seeds
    table:
      published: max(published_expansions)
      least: min(expansions)
      median: median(expansions)
      greatest: max(expansions)
    solver: ours_as_printed
    by: [name]
  - title: Updates, as published and over our seeds
    table:
      published: max(published_updates)
      least: min(updates)
      median: median(updates)
      greatest: max(updates)
    solver: ours_as_printed
    by: [name]
  - title: Support and time on the first seed, with whole and with cut tails
    table:
      support: support
      cut support: trimmed.support
      §4.3 (s): cpu_time
      cut (s): trimmed.cpu_time
      sweep (s): sweep.cpu_time
    solver: ours_as_printed
    where: repeat == 1
    by: [name]
  - title: The best chance for each budget on the largest grids
    plot: curve
    of: arrival
    solver: sweep
    where: width == 100
    x_label: budget (time units)
    y_label: on-time probability
