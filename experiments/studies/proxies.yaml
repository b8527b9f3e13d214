title: Do degree and closeness stand in for temporal betweenness?
about: |
  Betweenness is the dearest of the usual measures. How well do cheaper ones rank the same people? The question and the
  ways to compare two rankings are those of Becker, Crescenzi, Cruciani and Kodric, *Proxying Betweenness Centrality
  Rankings in Temporal Networks*. The recordings are by the SocioPatterns collaboration.
ours: The choice of proxies and of networks. Walks are strict, and the shortest are those with the fewest steps.
instances: [{dataset: hospital}, {dataset: workplace-2013}, {dataset: workplace-2015}, {dataset: conference}, {dataset: primary-school}]
solvers: [{solver: betweenness, label: exact}, degree, closeness]
x-people: &people {over: vertices, solver: exact, by: [name]}
report:
  - <<: *people
    title: Degree
    table: {ρ: "spearman(betweenness, degree.degree)", weighted τ: "weighted_kendall(betweenness, degree.degree)",
            top 10: "top_overlap(betweenness, degree.degree, 10)", top 50: "top_overlap(betweenness, degree.degree, 50)", people: count()}
  - <<: *people
    title: Closeness
    table: {ρ: "spearman(betweenness, closeness.closeness)", weighted τ: "weighted_kendall(betweenness, closeness.closeness)",
            top 10: "top_overlap(betweenness, closeness.closeness, 10)", top 50: "top_overlap(betweenness, closeness.closeness, 50)"}
  - <<: *people
    title: Contacts
    table: {ρ: "spearman(betweenness, degree.temporal_degree)", weighted τ: "weighted_kendall(betweenness, degree.temporal_degree)",
            top 10: "top_overlap(betweenness, degree.temporal_degree, 10)", top 50: "top_overlap(betweenness, degree.temporal_degree, 50)"}
