"""A look-up with 50 ms to every site and back, in round trips."""

import csv
import random
import statistics
import sys
from collections.abc import Iterator
from urllib.parse import quote

from benching import sites
from benching.bench import Bench
from benching.load import one_by_one
from benching.portals import personal, resolved, serve_sites, settle
from benching.process import Server, free_port
from benching.result import Row, require

NEEDS: dict[str, str] = {}

ROUND_TRIP = 0.05
LOOK_UPS = 40


def run(bench: Bench) -> Iterator[Row]:
    federation, count = sites.five(bench), bench.scaled(LOOK_UPS, 3)
    relays = {name: far(bench, it) for name, it in serve_sites(bench, federation.sites).items()}
    portal = personal(bench, relays)
    settle(portal, federation.nsns[-1])
    pings = one_by_one(next(iter(relays.values())), ["/health"] * 5)
    one = statistics.median(seconds for seconds, _ in pings)
    require(one >= ROUND_TRIP, "the relay does not delay")

    absent = sites.items(count, 10**6)
    kinds = {
        "an NSN": (federation.nsns[:count], True),
        "a part number": (random.Random(1).sample(part_numbers(federation), count), True),
        "a miss": ([it.nsn if at % 2 else it.part for at, it in enumerate(absent)], False),
    }
    for kind, (numbers, is_held) in kinds.items():
        times = [it for it, _ in one_by_one(portal, [f"/lookup?q={quote(it)}" for it in numbers])]
        answers = one_by_one(portal, [f"/api/v1/resolve?q={quote(it)}" for it in numbers])
        for number, (_, body) in zip(numbers, answers, strict=True):
            require(bool(resolved(body)) == is_held, f"the answer for {number} is wrong")
        # Each takes ROUND_TRIP or more, so there cannot have been more than this.
        trips = int(max(times) / ROUND_TRIP)
        note = (
            f"the slowest of {count}, {max(times) * 1e3:.0f} ms; the median, "
            f"{statistics.median(times) * 1e3:.0f} ms; one round trip, {one * 1e3:.0f} ms"
        )
        yield Row(f"Look-up of {kind}, 50 ms away", trips, "round trips", at_most=3, note=note)


def far(bench: Bench, site: Server) -> Server:
    port = free_port()
    command = [sys.executable, "-B", "-m", "benching.relay", str(ROUND_TRIP / 2)]
    return bench.start([*command, str(port), str(site.port)], port).wait_until_ready()


def part_numbers(federation: sites.Federation) -> list[str]:
    numbers: set[str] = set()
    for path in (it for site in federation.sites for it in site.glob("*.csv")):
        with path.open(newline="", encoding="utf-8") as file:
            numbers |= {row.get("part_number") or "" for row in csv.DictReader(file)}
    return sorted(numbers - {""})
