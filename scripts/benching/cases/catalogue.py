"""Loads 16 million items and as many references beside sqlite3, and looks them up."""

import json
import random
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from urllib.parse import quote

from benching import publog
from benching.bench import Bench, percentile
from benching.process import Client, Server
from benching.result import Row, require

NEEDS = {"sqlite3": "sqlite3"}
FULL, SMALL = 16_000_000, 16_000
REQUESTS, WARM_UP = 1_000, 100
FRESH = {"Cache-Control": "no-cache"}

TUNING = "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA threads = 2;"
BY_NUMBER = """CREATE INDEX item_niin ON item (NIIN); CREATE INDEX part_niin ON part (NIIN);
    CREATE INDEX part_number ON part (PART_NUMBER);"""
BY_THE_REST = """CREATE INDEX item_class ON item (FSC, NIIN);
    CREATE INDEX item_name ON item (ITEM_NAME, NIIN);
    CREATE INDEX part_cage ON part (CAGE_CODE, PART_NUMBER);"""

# For a row of the catalogue: what to ask for, and what the reply must have.
QUESTIONS: dict[str, Callable[[int], tuple[str, str]]] = {
    "Item page by NIIN": lambda row: (f"/item?q={publog.niin(row)}", publog.part(row)),
    "Item page by part number": lambda row: (f"/item?q={publog.part(row)}", publog.name(row)),
    "Prefix of 8 parts": lambda row: (f"/api/v1/search?q={publog.family(row)}", publog.part(row)),
    "Prefix that fills a page": lambda row: (
        f"/api/v1/search?q={publog.family(row)[:-7]}",
        "cursor=prefix.",
    ),
}


def run(bench: Bench) -> Iterator[Row]:
    count = bench.scaled(FULL, least=SMALL)
    large, small = (bench.data(str(it), partial(publog.write, count=it)) for it in (count, SMALL))
    yield from load(bench, large, count)

    began = time.perf_counter()
    portal = bench.serve("serve", f"catalogue={large}")
    yield Row("Start with the kept index", time.perf_counter() - began, "s")
    other = bench.serve("serve", f"catalogue={small}")
    with portal.client(FRESH) as client:
        yield from wide_searches(client, count)
    wait_until_idle(portal)
    with portal.client(FRESH) as ours, other.client(FRESH) as theirs:
        for work, question in QUESTIONS.items():
            dice = random.Random(work)
            times = bench.interleave(
                partial(ask, ours, question, dice, count),
                partial(ask, theirs, question, dice, SMALL),
                samples=WARM_UP + REQUESTS,
            )
            own, peer = (percentile(it[WARM_UP:], 99) for it in times)
            note = "medians {:.2f} and {:.2f} ms".format(*(percentile(it, 50) for it in times))
            work = f"{work} in {count:,}, 99th percentile"
            yield Row(work, own, "ms", f"ours in {SMALL:,}", peer, at_most=2, note=note)


def load(bench: Bench, source: Path, count: int) -> Iterator[Row]:
    database = bench.folder / "peer.sqlite"
    sqlite: list[str | Path] = ["sqlite3", "-bail", database, TUNING]
    files = {"item": publog.ITEMS, "part": publog.REFERENCES}
    imports = [f'.import --csv "{source / file}" {table}' for table, file in files.items()]
    first = bench.run([*sqlite, *imports, BY_NUMBER]).seconds
    rest = bench.run([*sqlite, BY_THE_REST]).seconds
    rows = bench.run([*sqlite, "SELECT max(item.rowid) + (SELECT max(rowid) FROM part) FROM item"])
    require(int(rows.output.split()[-1]) == 2 * count, f"sqlite3 holds {rows.output!r} rows")
    peer_bytes = database.stat().st_size
    database.unlink()

    began = time.perf_counter()
    site = bench.serve("site", "serve", source)
    seconds, peak, used = time.perf_counter() - began, site.peak_megabytes(), site.cpu_seconds()
    with site.client() as client:
        records = json.loads(client.get("/pdml/v1/site"))["records"]
    site.stop()
    require(records == 2 * count, f"the site holds {records} records of {2 * count}")
    own_bytes = sum(it.stat().st_size for it in (bench.folder / "cache").rglob("*.pdml-index"))

    work = f"Load {count:,} items and as many references"
    note = f"{used:.0f} s of CPU; {own_bytes / 1e9:.2f} GB against {peer_bytes / 1e9:.2f}"
    yield Row(work, seconds, "s", "sqlite3, 6 indexes", first + rest, at_most=1.5, note=note)
    yield Row(work, seconds, "s", "sqlite3, only those on NIIN and part number", first, at_most=1.5)
    yield Row("Its peak memory", peak, "MB", at_most=500)


def wait_until_idle(server: Server) -> None:
    """It may still be making its key filter, or ending a search that passed the deadline."""
    for _ in range(60):
        before = server.cpu_seconds()
        time.sleep(1)
        if server.cpu_seconds() - before < 0.05:
            return


def ask(
    client: Client, question: Callable[[int], tuple[str, str]], dice: random.Random, count: int
) -> float:
    path, sign = question(dice.randrange(count))
    reply = client.send(path)
    require(reply.status == 200, f"{path} gave {reply.status}")
    require(sign.encode() in reply.body, f"{path} lacks {sign}")
    return reply.seconds * 1e3


def wide_searches(client: Client, count: int) -> Iterator[Row]:
    row = count // 2 + 1
    searches = {
        "Search by two words of a name": ("washer lock", "WASHER,LOCK"),
        "Search by a word of many names": ("assy", "ASSY"),
        "Search with a leading *": (f"*{publog.part(row)[-9:]}", publog.part(row)),
        "Search for digits anywhere": (f"*{publog.niin(row)[1:8]}*", publog.niin(row)[5:]),
    }
    for work, (query, sign) in searches.items():
        reply = client.send(f"/api/v1/search?q={quote(query)}")
        is_complete = json.loads(reply.body)["complete"]
        require(not is_complete or sign.encode() in reply.body, f"{query} does not find {sign}")
        note = "" if is_complete else "passed the deadline, and says so"
        yield Row(f"{work} in {count:,}", reply.seconds * 1e3, "ms", note=note)
