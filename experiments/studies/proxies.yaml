title: Do degree and closeness stand in for temporal betweenness?
about: |
  Betweenness is the dearest of the usual measures. How well do cheaper ones rank the same people? The question is that of
  Becker, Crescenzi, Cruciani and Kodric, *Proxying Betweenness Centrality Rankings in Temporal Networks*. The recordings
  are by the SocioPatterns collaboration.
finding: |
  That depends on which walks count. For the shortest, degree has a Spearman's ρ of at least {{Shortest}} on all five networks,
  and closeness does about as well. For the shortest of the foremost, it falls as low as {{Foremost}}. Under either, both
  miss most of the top ten on some networks.
ours: The choice of proxies and of networks. Walks are strict, and closeness counts steps.
instances: [{dataset: hospital}, {dataset: workplace-2013}, {dataset: workplace-2015}, {dataset: conference}, {dataset: primary-school}]
solvers: [{solver: betweenness, label: exact, with: {criterion: [shortest, shortest-foremost]}}, degree, closeness]
x-people: &people {over: vertices, solver: exact}
derive:
  degree_rho: {<<: *people, value: "spearman(betweenness, degree.degree)"}
  degree_tau: {<<: *people, value: "weighted_kendall(betweenness, degree.degree)"}
  degree_ten: {<<: *people, value: "top_overlap(betweenness, degree.degree, 10)"}
  degree_fifty: {<<: *people, value: "top_overlap(betweenness, degree.degree, 50)"}
  closeness_rho: {<<: *people, value: "spearman(betweenness, closeness.closeness)"}
  closeness_tau: {<<: *people, value: "weighted_kendall(betweenness, closeness.closeness)"}
  closeness_ten: {<<: *people, value: "top_overlap(betweenness, closeness.closeness, 10)"}
  closeness_fifty: {<<: *people, value: "top_overlap(betweenness, closeness.closeness, 50)"}
macros:
  Shortest: {value: min(degree_rho), solver: exact, where: criterion == "shortest", digits: 2}
  Foremost: {value: min(degree_rho), solver: exact, where: criterion == "shortest-foremost", digits: 2}
claims:
  - {says: 'For the shortest walks, both proxies have ρ above 0.8.', solver: exact, where: criterion == "shortest",
     check: "min(degree_rho, closeness_rho) > 0.8"}
  - {says: The two proxies are within 0.1 of each other in ρ and in weighted τ., solver: exact,
     check: "max(abs(degree_rho - closeness_rho), abs(degree_tau - closeness_tau)) < 0.1"}
  - {says: Degree does worse for the shortest of the foremost walks., solver: exact, where: criterion == "shortest-foremost",
     check: 'degree_rho < at(degree_rho, criterion == "shortest")'}
  - {says: 'On some network, each finds under half of the top ten.', solver: exact, by: [criterion], check: min(degree_ten) < 5 and min(closeness_ten) < 5}
report:
  - {title: Degree, solver: exact, by: [criterion, name], table: {ρ: degree_rho, weighted τ: degree_tau, top 10: degree_ten, top 50: degree_fifty}}
  - {title: Closeness, solver: exact, by: [criterion, name], table: {ρ: closeness_rho, weighted τ: closeness_tau, top 10: closeness_ten, top 50: closeness_fifty}}
  - {<<: *people, title: Each person at the school, plot: scatter, where: name == "primary-school", x: degree.degree, x_label: degree, y: betweenness, facet: criterion}
