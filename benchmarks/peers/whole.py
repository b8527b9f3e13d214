"""Times one feature whole: its parts through the library, its own command, and `run`.

Usage: whole.py KIND WORK INPUT SIZE

INPUT has the words of `tempolab generate`, with N for the size. The kinds are the keys of KINDS.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import packings

TEMPOLAB = os.environ["TEMPOLAB"]
PHASES = str(Path(TEMPOLAB).with_name("examples") / "phases")
FILE = "instance.csv"

Metrics = dict[str, float | str]


def call(*words: str, may_exit: int = 0) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    if done.returncode not in (0, may_exit):
        sys.exit(f"{' '.join(words)}: {done.stdout}{done.stderr}")
    return done


def seconds(*words: str, may_exit: int = 0) -> float:
    started = time.perf_counter()
    call(TEMPOLAB, *words, may_exit=may_exit)
    return time.perf_counter() - started


def phases(*words: str) -> Metrics:
    return dict(json.loads(call(PHASES, *words).stdout)["metrics"])


def mapping(pairs: list[str]) -> str:
    """KEY=VALUE words as YAML."""
    entries = (pair.split("=", 1) for pair in pairs)
    return "{" + ", ".join(f"{k}: {json.dumps(v) if ',' in v else v}" for k, v in entries) + "}"


def run(instance: str, solvers: str = "") -> float:
    """A run from an empty cache, with its report."""
    Path("spec.yaml").write_text(f"title: Whole\ninstances: [{instance}]\n{solvers}")
    return seconds("run", "spec.yaml", "--jobs=1", "--cache=cache")


def write_instance(generator: list[str]) -> list[str]:
    """Gives the parameters with which to read it."""
    advice = call(TEMPOLAB, "generate", *generator, f"--out={FILE}").stderr
    return advice.partition("read it with")[2].split()


def solve(work: list[str], generator: list[str]) -> Metrics:
    reading = write_instance(generator)
    name, *pairs = work
    solvers = f"solvers: [{{solver: {name}, with: {mapping(pairs)}}}]"
    return phases("solve", FILE, *work, *reading) | {
        "command": seconds("solve", name, FILE, *pairs, *reading),
        "run": run(f"{{file: {FILE}, with: {mapping(reading)}}}", solvers),
    }


def generate(_: list[str], generator: list[str]) -> Metrics:
    return phases("generate", *generator) | {
        "command": seconds("generate", *generator, f"--out={FILE}"),
        "run": run(f"{{generator: {generator[0]}, with: {mapping(generator[1:])}}}"),
    }


def transform(work: list[str], generator: list[str]) -> Metrics:
    reading = write_instance(generator)
    step = f"{{transform: {work[0]}, with: {mapping(work[1:])}}}"
    return phases("transform", FILE, *work, *reading) | {
        "run": run(f"{{file: {FILE}, with: {mapping(reading)}, transforms: [{step}]}}")
    }


def read(work: list[str], generator: list[str]) -> Metrics:
    write_instance(generator)
    file, reading = packings.convert(Path(FILE), work[0])
    return phases("read", file, *reading) | {
        "command": seconds("inspect", file, *reading),
        "run": run(f"{{file: {file}, with: {mapping(reading)}}}"),
    }


def manage(work: list[str], instances: list[str]) -> Metrics:
    """A command on stored runs, where one claim fails. The last of `instances` is `repeat`."""
    name, *pairs, repeat = instances
    Path("spec.yaml").write_text(f"""title: A project
instances: [{{generator: {name}, with: {mapping(pairs)}, {repeat.replace("=", ": ")}}}]
solvers: [foremost, {{solver: foremost, label: loose, with: {{strict: false}}}}]
claims:
  - {{says: Strict is no sooner., solver: foremost, check: arrival >= loose.arrival}}
  - {{says: Strict is no later., solver: foremost, check: arrival <= loose.arrival}}
""")
    seconds("run", "spec.yaml", may_exit=1)
    return {"command": seconds(work[0], "spec.yaml", *work[1:], may_exit=1)}


KINDS: dict[str, Callable[[list[str], list[str]], Metrics]] = {
    "solve": solve,
    "generate": generate,
    "transform": transform,
    "read": read,
    "manage": manage,
}


def main(kind: str, work: str, generator: str, size: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        metrics = KINDS[kind](work.split(), generator.replace("=N", f"={size}").split())
    print(json.dumps({"metrics": {"reading": 0, "computing": 0, "checking": 0} | metrics}))


if __name__ == "__main__":
    main(*sys.argv[1:])
