"""Times Polars reading a table, with both ends as categories, and gives the better of two times.

Usage: read_polars.py FILE
"""

import json
import sys
import timeit

try:
    import polars
except ImportError:
    print(json.dumps({"status": "unsupported", "message": "polars is not installed"}))
    sys.exit()

ENDS = {"u": polars.Categorical, "v": polars.Categorical}
timer = timeit.Timer(lambda: polars.read_csv(sys.argv[1], schema_overrides=ENDS))
times = timer.repeat(repeat=2, number=1)
print(json.dumps({"metrics": {"reading": min(times)}}))
