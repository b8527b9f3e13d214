"""Times a Python program under tempolab, observed or not.

Usage: observing.py second|numpy|cached observed|plain
"""

import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

IMPORT = "import numpy\n"
# It ends a second after its imports, so that the machine's noise is not taken for a cost.
WORK = "import time\nend = time.time() + 1\nwhile time.time() < end: numpy.ones(1000).sum()\n"
INSTANCES = """title: T
instances: [{generator: path, with: {edges: 2, contacts: 4}, repeat: COUNT}]
"""
PROGRAM = """solvers:
  - {command: [PYTHON, ../solver/s.py, "{instance}"], parse: {}, observe: OBSERVE}
"""
COUNTS = {"second": 5, "numpy": 30, "cached": 1000}


def run(folder: Path, jobs: int) -> int:
    command = [os.environ["TEMPOLAB"], "run", "spec", f"--jobs={jobs}", "--json", "--cache=cache"]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=True)
    return int(json.loads(done.stdout)["executed"])


def measure(folder: Path, work: str, is_observed: bool) -> tuple[float, int]:
    solvers = PROGRAM.replace("PYTHON", sys.executable).replace("OBSERVE", str(is_observed).lower())
    if work == "cached" and not is_observed:
        solvers = "solvers: [foremost]"
    for name, text in [
        ("spec/e.yaml", INSTANCES.replace("COUNT", str(COUNTS[work])) + solvers),
        ("solver/s.py", IMPORT + (WORK if work == "second" else "")),
    ]:
        (folder / name).parent.mkdir()
        (folder / name).write_text(text)
    if work != "cached":
        made = run(folder, 1)
        with open(folder / "reports/e/results.csv") as results:
            rows = csv.DictReader(results)
            return statistics.median(float(row["wall_time"]) for row in rows), made
    run(folder, 2)
    times = []
    for _ in range(9):
        started = time.perf_counter()
        made = run(folder, 2)
        times.append(time.perf_counter() - started)
    return statistics.median(times), made


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        seconds, made = measure(Path(scratch), sys.argv[1], sys.argv[2] == "observed")
    print(json.dumps({"metrics": {"solve_time": seconds, "made": made}}))
