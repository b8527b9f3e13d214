"""Writes a generated table again, in another of the forms that tempolab reads."""

import bz2
import csv
import gzip
import json
import lzma
import sys
import zipfile
from collections import defaultdict
from pathlib import Path

UNDIRECTED = ["directed=false"]


def convert(table: Path, form: str) -> tuple[str, list[str]]:
    """Gives the new file, and the parameters with which to read it."""
    if form == "csv":
        return table.name, []
    file = table.with_suffix(f".{form}")
    if form == "gz":
        file.write_bytes(gzip.compress(table.read_bytes(), 1))
    elif form == "bz2":
        file.write_bytes(bz2.compress(table.read_bytes(), 1))
    elif form == "xz":
        file.write_bytes(lzma.compress(table.read_bytes(), preset=0))
    elif form in ("parquet", "xlsx"):
        through_polars(table, file)
    else:
        with table.open() as lines:
            rows = list(csv.reader(lines))[1:]
        return file.name, WRITERS[form](rows, file)
    return file.name, UNDIRECTED


def through_polars(table: Path, file: Path) -> None:
    try:
        import polars

        frame = polars.read_csv(table)
        (frame.write_excel if file.suffix == ".xlsx" else frame.write_parquet)(file)
    except ImportError as error:
        print(json.dumps({"status": "unsupported", "message": str(error)}))
        sys.exit()


def clock(second: int) -> str:
    return f"{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}"


def dates(rows: list[list[str]], file: Path) -> list[str]:
    """Quoted names, and times as dates."""
    lines = (f'"{u}","{v}",2024-05-06 {clock(int(time))}\n' for u, v, time in rows)
    file.write_text("u,v,time\n" + "".join(lines))
    return []


def blanks(rows: list[list[str]], file: Path) -> list[str]:
    """No header, and the time first, as SocioPatterns publishes."""
    file.write_text("".join(f"{time} {u} {v}\n" for u, v, time in rows))
    return ["columns=t,u,v"]


def gexf(rows: list[list[str]], file: Path) -> list[str]:
    times = defaultdict(list)
    for u, v, time in rows:
        times[u, v].append(f'<spell timestamp="{time}"/>')
    nodes = (f'<node id="{name}"/>\n' for name in sorted({name for ends in times for name in ends}))
    edges = (
        f'<edge source="{u}" target="{v}"><spells>{"".join(spells)}</spells></edge>\n'
        for (u, v), spells in times.items()
    )
    file.write_text(
        '<gexf version="1.3"><graph mode="dynamic" defaultedgetype="undirected" '
        f'timerepresentation="timestamp">\n<nodes>{"".join(nodes)}</nodes>\n'
        f"<edges>{''.join(edges)}</edges></graph></gexf>\n"
    )
    return []


def gtfs(rows: list[list[str]], file: Path) -> list[str]:
    """A trip of a minute for each contact."""
    stops = sorted({name for u, v, _ in rows for name in (u, v)})
    calls = []
    for trip, (u, v, time) in enumerate(rows):
        for place, stop in enumerate([u, v]):
            moment = clock(int(time) + 60 * place)
            calls.append(f"{trip},{moment},{moment},{stop},{place}")
    tables = {
        "agency": ["agency_name,agency_url,agency_timezone", "Buses,https://example.org,UTC"],
        "stops": ["stop_id,stop_name", *(f"{stop},{stop}" for stop in stops)],
        "routes": ["route_id,route_type", "bus,3"],
        "trips": ["route_id,service_id,trip_id", *(f"bus,day,{trip}" for trip in range(len(rows)))],
        "calendar_dates": ["service_id,date,exception_type", "day,20240506,1"],
        "stop_times": ["trip_id,arrival_time,departure_time,stop_id,stop_sequence", *calls],
    }
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as feed:
        for name, lines in tables.items():
            feed.writestr(f"{name}.txt", "\n".join(lines) + "\n")
    return ["date=2024-05-06"]


def tntp(rows: list[list[str]], file: Path) -> list[str]:
    """A road for each contact, which takes 1 to 5 minutes."""
    numbers: dict[str, int] = {}
    roads = []
    for u, v, time in rows:
        tail, head = (numbers.setdefault(name, len(numbers) + 1) for name in (u, v))
        roads.append(f"{tail} {head} 1000 1 {1 + int(time) % 5} 0.15 4 0 0 1 ;\n")
    file.write_text(
        f"<NUMBER OF NODES> {len(numbers)}\n<NUMBER OF LINKS> {len(roads)}\n<END OF METADATA>\n"
        "~ init_node term_node capacity length free_flow_time b power speed toll link_type ;\n"
        + "".join(roads)
    )
    return []


WRITERS = {"dates": dates, "blanks": blanks, "gexf": gexf, "gtfs": gtfs, "tntp": tntp}
