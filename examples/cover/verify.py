"""Says whether OUTPUT has a vertex cover of GRAPH, and its size: verify.py GRAPH OUTPUT."""

import sys
from pathlib import Path


def verdict(graph: Path, output: Path) -> str:
    fields = dict(line.split(":") for line in output.read_text().splitlines())
    cover = set(fields["Cover"].split())
    if len(cover) != int(fields["Size"]):
        return f"wrong: the cover has {len(cover)} vertices, not{fields['Size']}"
    for line in graph.read_text().splitlines()[1:]:
        _, u, v = line.split()
        if u not in cover and v not in cover:
            return f"wrong: the edge from {u} to {v} is not covered"
    return "feasible"


if __name__ == "__main__":
    print(verdict(Path(sys.argv[1]), Path(sys.argv[2])))
