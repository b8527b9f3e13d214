"""A measure of all sources by TGLib, on one thread and without reading the file.

Usage: tglib.py pairs|shortest|fastest INSTANCE DIRECTED

The instance is a table of contacts with whole times and travel times.
"""

import csv
import importlib
import json
import os
import sys
import tempfile
import time
from types import ModuleType


def write_edge_list(instance: str, directed: bool, path: str) -> None:
    numbers: dict[str, int] = {}
    with open(instance, newline="", encoding="utf-8") as table, open(path, "w") as edges:
        for row in csv.DictReader(table):
            u, v = (numbers.setdefault(row[end], len(numbers)) for end in "uv")
            for tail, head in [(u, v)] if directed else [(u, v), (v, u)]:
                print(tail, head, row["t"], row["travel"], file=edges)


def measure(peer: ModuleType, work: str, path: str) -> dict[str, float]:
    graph = peer.load_ordered_edge_list(path)
    vertices = graph.getNumberOfNodes()
    first, last = graph.getTimeInterval()
    window = (first, last + 1)
    started = time.process_time()
    if work == "pairs":
        reached = sum(peer.number_of_reachable_nodes(graph, v, window) for v in range(vertices))
        return {"solve_time": time.process_time() - started, "pairs": reached - vertices}
    kinds = peer.Distance_Type
    distance = kinds.Minimum_Hops if work == "shortest" else kinds.Fastest
    values = peer.temporal_closeness(graph, window, distance)
    return {"solve_time": time.process_time() - started, "mean_closeness": sum(values) / vertices}


def main(work: str, instance: str, directed: str) -> None:
    os.environ["OMP_NUM_THREADS"] = "1"
    try:
        peer = importlib.import_module("pytglib")
    except ImportError:
        print(json.dumps({"status": "unsupported", "message": "temporalgraphlib is not installed"}))
        return
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "edges")
        write_edge_list(instance, directed == "true", path)
        print(json.dumps({"metrics": measure(peer, work, path)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
