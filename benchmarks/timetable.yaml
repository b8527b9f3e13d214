title: A rider's journeys against a connection scan
about: |
  The baseline is a plain connection scan with footpaths. It and the solver `journey` find the earliest arrival at all
  stops, from each stop in turn and from the given hour on. `reachability` answers for all these sources at once. All
  three run in one process, with the feed already read. `cargo xtask bench` builds that program.
instances: [{dataset: turku, format: raw}]
solvers:
  - command: [sh, -c, 'exec "$(dirname "$TEMPOLAB")/examples/connection-scan" "$0" 2016-12-12 "$1"', "{instance}", "{hour}"]
    label: side-by-side
    with: {hour: [0, 8, 17]}
    metrics: [scan_ms, journey_ms, all_scans_ms, reachability_ms, scan_pairs, journey_pairs, reachability_pairs]
derive:
  slowdown: journey_ms / scan_ms
  speedup: all_scans_ms / reachability_ms
claims:
  - {says: All three join as many pairs of stops., check: journey_pairs == scan_pairs and reachability_pairs == scan_pairs}
  - {says: An earliest arrival at all stops takes at most 1.5 times as long as the scan., advisory: true, check: slowdown <= 1.5}
  - {says: Reachability is at least 10 times as fast as a scan from every stop., advisory: true, check: speedup >= 10}
report:
  - {table: [scan_ms, journey_ms, slowdown, all_scans_ms, reachability_ms, speedup], by: [hour]}
