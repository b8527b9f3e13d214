"""Prints a random graph with N vertices and 2N edges in DIMACS format: generate.py N SEED."""

import random
import sys


def main(vertices: int, seed: int) -> None:
    rng = random.Random(seed)
    print(f"p edge {vertices} {2 * vertices}")
    for _ in range(2 * vertices):
        u, v = rng.sample(range(1, vertices + 1), 2)
        print(f"e {u} {v}")


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
