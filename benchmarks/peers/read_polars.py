"""Times Polars reading a table on one thread, with both ends as categories.

Usage: read_polars.py FILE
"""

import json
import sys
import time

try:
    import polars
except ImportError:
    print(json.dumps({"status": "unsupported", "message": "polars is not installed"}))
    sys.exit()

started = time.perf_counter()
polars.read_csv(sys.argv[1], schema_overrides={"u": polars.Categorical, "v": polars.Categorical})
print(json.dumps({"metrics": {"reading": time.perf_counter() - started}}))
