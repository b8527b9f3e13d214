"""Times tempolab on a project of its own, on one core.

Usage: conjectures.py WORK
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CLIQUES = """title: Spanners of cliques
instances: [{enumerate: simple, with: {vertices: 6, complete: true}}]
solvers: [{solver: spanner, with: {max_size: 9}}]
claims: [{says: Nine edges suffice., check: found and checked == "optimal"}]
"""
WALKS = """title: Walks and paths
instances: [INSTANCES]
solvers:
  - {solver: restless-walk, label: walk, with: {delta: 1}}
  - {solver: restless, label: path, with: {delta: 1}}
claims: [{says: A path is a walk., solver: path, check: walk.found or not found}]
"""
EVERY = "{enumerate: contacts, with: {vertices: 5, lifetime: 4, max_contacts: 6}}"
DRAWN = "{generator: complete, with: {vertices: 5, lifetime: 4, contacts: 6}, repeat: 3000}"
SPECS = {
    "cliques": CLIQUES,
    "shards": WALKS.replace("INSTANCES", EVERY),
    "processes": WALKS.replace("INSTANCES", DRAWN),
}


def main(work: str) -> None:
    command = [os.environ["TEMPOLAB"], "run", "spec.yaml", "--jobs=1", "--cache=cache"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "spec.yaml").write_text(SPECS[work])
        started = time.perf_counter()
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
        seconds = time.perf_counter() - started
        (claim,) = json.loads(Path(folder, "reports/spec/report.json").read_text())["claims"]
        store = sum(file.stat().st_blocks * 512 for file in Path(folder, "cache").rglob("*"))
        records = Path(folder, "cache").glob("v3/??/*")
        stages = [json.loads(record.read_text().splitlines()[2]) for record in records]
    # Its workers are not its children, so only their records tell their memory.
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    own = peak * (1 if sys.platform == "darwin" else 1024)
    metrics = {
        "solve_time": seconds,
        "instances": claim["covered"],
        "memory": own + max(stage["used"]["memory"] for stage in stages),
        "store": store,
    }
    print(json.dumps({"metrics": metrics}))


if __name__ == "__main__":
    main(sys.argv[1])
