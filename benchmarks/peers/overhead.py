"""Times tempolab itself on a project of its own, or a shell for each run under xargs.

Usage: overhead.py MODE SIZE
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TRIVIAL = """title: Trivial runs
instances: [{generator: path, with: {edges: 2, contacts: 4}, repeat: SIZE}]
solvers: [foremost]
"""
PAIRED = """title: Each run against its counterpart
instances: [{generator: path, with: {edges: 2, contacts: 4}}]
solvers:
  - {solver: restless-walk, label: a, with: &sweep {delta: {from: 1, to: SIZE}}}
  - {solver: restless-walk, label: b, with: *sweep}
claims: [{says: They agree., check: found == a.found}]
"""
SOURCES = """title: Sources on one file
instances: [{file: contacts.csv, sources: SIZE}]
solvers: [foremost]
"""
SPECS = {"cold": TRIVIAL, "warm": TRIVIAL, "paired": PAIRED, "sources": SOURCES, "reread": SOURCES}
WARM = {"warm", "paired", "reread"}


def main(mode: str, size: int) -> None:
    tempolab = os.environ["TEMPOLAB"]
    with tempfile.TemporaryDirectory() as folder:
        command = [tempolab, "run", "spec.yaml", "--jobs=2", "--json", "--cache=cache"]
        if mode == "xargs":
            command = ["xargs", "-P2", "-n1", "sh", "-c", "echo $0"]
        else:
            Path(folder, "spec.yaml").write_text(SPECS[mode].replace("SIZE", str(size)))
        if SPECS.get(mode) == SOURCES:
            generator = ["random", "vertices=10000", "degree=20", "contacts=1e6", "lifetime=10000"]
            generate = [tempolab, "generate", *generator, "--out=contacts.csv"]
            subprocess.run(generate, cwd=folder, capture_output=True, check=True)
        if mode in WARM:
            subprocess.run(command, cwd=folder, capture_output=True, check=True)
        numbers = "".join(f"{number}\n" for number in range(size)).encode()
        started = time.perf_counter()
        done = subprocess.run(command, cwd=folder, input=numbers, capture_output=True, check=True)
        seconds = time.perf_counter() - started
    made = len(done.stdout.split()) if mode == "xargs" else json.loads(done.stdout)["executed"]
    print(json.dumps({"metrics": {"solve_time": seconds, "made": made}}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
