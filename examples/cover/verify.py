"""Exits with 1 unless OUTPUT has a vertex cover of GRAPH, and its size: verify.py GRAPH OUTPUT."""

import sys
from pathlib import Path


def main(graph: Path, output: Path) -> None:
    fields = dict(line.split(":") for line in output.read_text().splitlines())
    cover = set(fields["Cover"].split())
    if len(cover) != int(fields["Size"]):
        sys.exit(f"the cover has {len(cover)} vertices, not{fields['Size']}")
    for line in graph.read_text().splitlines()[1:]:
        _, u, v = line.split()
        if u not in cover and v not in cover:
            sys.exit(f"the edge from {u} to {v} is not covered")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
