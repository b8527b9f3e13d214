"""Times a join of two tables and the greatest difference of their scores, in tempolab or in pandas.

Usage: tables.py TOOL KEYS SIZE
"""

import json
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# The page gives the difference to as many digits as the bound has.
SPEC = r"""title: Two tables
solvers:
  - &copy
    label: one
    command: [cp, one.csv, "{outdir}/scores.csv"]
    tables: {scores: {file: "{outdir}/scores.csv", pattern: '^(?<id>v?\d+),(?<score>.+)', key: id}}
  - {<<: *copy, label: other, command: [cp, other.csv, "{outdir}/scores.csv"]}
claims:
  - {says: Close., over: scores, solver: one, check: max(abs(score - other.score)) < 1.23456789}
"""


def write_tables(folder: Path, keys: str, size: int) -> None:
    generator = random.Random(1)
    ids = [f"v{number}" if keys == "names" else str(number) for number in range(size)]
    for name in ["one", "other"]:
        generator.shuffle(ids)
        lines = "".join(f"{key},{generator.random():.9f}\n" for key in ids)
        (folder / f"{name}.csv").write_text("id,score\n" + lines)


def in_pandas(folder: Path) -> tuple[float, float]:
    try:
        import pandas
    except ImportError:
        print(json.dumps({"status": "unsupported", "message": "pandas is not installed"}))
        sys.exit()
    started = time.perf_counter()
    one, other = (pandas.read_csv(folder / name) for name in ["one.csv", "other.csv"])
    both = one.merge(other, on="id")
    difference = float((both["score_x"] - both["score_y"]).abs().max())
    return time.perf_counter() - started, difference


def in_tempolab(folder: Path) -> tuple[float, float]:
    (folder / "spec.yaml").write_text(SPEC)
    options = ["--cache=cache", "--strict", "--no-exports"]
    command = [os.environ["TEMPOLAB"], "run", "spec.yaml", *options]
    subprocess.run(command, cwd=folder, capture_output=True, check=True)
    started = time.perf_counter()
    subprocess.run(command, cwd=folder, capture_output=True, check=True)
    seconds = time.perf_counter() - started
    page = (folder / "reports/spec/index.html").read_text()
    return seconds, float(re.findall(r"other\.score\)\) is ([0-9.]+[0-9])", page)[0])


def main(tool: str, keys: str, size: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        write_tables(Path(name), keys, size)
        seconds, difference = (in_pandas if tool == "pandas" else in_tempolab)(Path(name))
    print(json.dumps({"metrics": {"solve_time": seconds, "difference": difference}}))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]))
