"""Screening 10,000 numbers, against looking them up one at a time."""

import json
import random
import statistics
from collections.abc import Iterator, Mapping, Sequence

from benching import sites
from benching.bench import Bench
from benching.load import one_by_one
from benching.portals import personal, resolved, serve_sites, settle
from benching.process import Server
from benching.result import Row, figure, require

NEEDS: dict[str, str] = {}

NUMBERS = 10_000


def run(bench: Bench) -> Iterator[Row]:
    count = bench.scaled(NUMBERS, 50)
    federation = sites.generated(bench, 2 * count)
    served, chance = serve_sites(bench, federation.sites), random.Random(1)
    held, absent = chance.sample(sites.items(2 * count), count), sites.items(count // 10, 10**6)
    mixed = [it.part if at % 9 < 2 else it.nsn for at, it in enumerate(held[len(absent) :])]
    misses = [it.part if at % 9 < 2 else it.nsn for at, it in enumerate(absent)]
    numbers = chance.sample(mixed + misses, count)
    note = "70% NSNs, 20% part numbers, 10% misses"
    yield compare(bench, served, "numbers", numbers, set(misses), note, at_least=10)
    yield compare(bench, served, "NSNs", [it.nsn for it in held], set(), "all found", at_least=10)
    if real := sites.corpus(bench):
        served = serve_sites(bench, real.sites)
        yield compare(bench, served, "NSNs", real.nsns, set(), "all of the corpus's")


def compare(
    bench: Bench,
    served: Mapping[str, Server],
    what: str,
    numbers: Sequence[str],
    misses: set[str],
    note: str,
    at_least: float | None = None,
) -> Row:
    """Each sample screens the whole list, and then looks up its own share of it, so that each
    number is looked up once and none comes from the cache."""
    portal = personal(bench, served)
    settle(portal, sites.Item.numbered(2 * 10**6).nsn)
    servers, rates, cpu, alone, cpu_alone = [portal, *served.values()], [], [], 0.0, 0.0

    def cpu_seconds() -> float:
        return sum(it.cpu_seconds() for it in servers)

    for sample in range(bench.samples):
        began = cpu_seconds()
        with portal.client() as client:
            reply = client.send("/api/v1/batch", "\n".join(numbers).encode())
        cpu.append((between := cpu_seconds()) - began)
        rates.append(len(numbers) / reply.seconds)
        share = slice(sample, None, bench.samples)
        singles = one_by_one(portal, [f"/api/v1/resolve?q={it}" for it in numbers[share]])
        cpu_alone += cpu_seconds() - between
        alone += sum(seconds for seconds, _ in singles)

        require(reply.status == 200, f"the list gave {reply.status}: {reply.body[:300]!r}")
        answer = json.loads(reply.body)
        require(answer["complete"], "the screening is incomplete")
        require([it["query"] for it in answer["rows"]] == list(numbers), "it has other rows")
        for row, (_, single) in zip(answer["rows"][share], singles, strict=True):
            number, exact = row["query"], [it for it in row["items"] if it["exact"]]
            require(exact == resolved(single), f"the row of {number} differs from its look-up")
            require(bool(exact) != (number in misses), f"{number} is {row['status']}")
    portal.stop()
    each = (figure(it * 1e6 / len(numbers)) for it in (statistics.median(cpu), cpu_alone))
    note = f"CPU for each: {' and '.join(each)} µs; {note}"
    work, rate = f"Screen {len(numbers):,} {what}", statistics.median(rates)
    return Row(work, rate, "/s", "one at a time", len(numbers) / alone, at_least, note=note)
