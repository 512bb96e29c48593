"""A look-up among 200 sites, 3 of which hold the item, against one among 5."""

import statistics
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benching import sites
from benching.bench import Bench
from benching.load import one_by_one
from benching.portals import personal, require_page, resolved, serve_sites, settle
from benching.process import Server
from benching.result import Row, require

NEEDS: dict[str, str] = {}

FEW, MANY, HOLDERS = 5, 200, 3
LOOK_UPS = 500
ITEMS_AT_OTHERS = 500


def run(bench: Bench) -> Iterator[Row]:
    count, each = bench.scaled(MANY, 2 * FEW), bench.scaled(LOOK_UPS, 10)
    held = sites.items(each * (bench.samples + 1))

    def write(folder: Path) -> None:
        for at in range(count):
            own = sites.items(ITEMS_AT_OTHERS, len(held) + at * ITEMS_AT_OTHERS)
            sites.write_sources(folder / f"site-{at:03}", held if at < HOLDERS else own)

    served = serve_sites(bench, sorted(bench.data(f"{count}-{len(held)}", write).iterdir()))
    many, few = personal(bench, served), personal(bench, dict(list(served.items())[:FEW]))
    # No number comes twice, so none is in the cache; and none is `no-cache`, so filters apply.
    left = {portal: [it.nsn for it in held] for portal in (many, few)}

    def milliseconds(portal: Server) -> float:
        nsns = [left[portal].pop() for _ in range(each)]
        replies = one_by_one(portal, [f"/lookup?q={nsn}" for nsn in nsns])
        for nsn, (_, page) in zip(nsns, replies, strict=True):
            require_page(page, nsn)
        for _, body in one_by_one(portal, [f"/api/v1/resolve?q={nsn}" for nsn in nsns]):
            holders = [it["sites"] for it in resolved(body)]
            require(holders == [list(served)[:HOLDERS]], f"an item was found at {holders}")
        return statistics.mean(seconds for seconds, _ in replies) * 1e3

    for portal in many, few:
        settle(portal, held[-1].nsn)
        milliseconds(portal)
    ours, theirs = bench.medians(partial(milliseconds, many), partial(milliseconds, few))
    work, note = f"Look-up among {count} sites", f"{HOLDERS} hold the item; the mean of {each}"
    yield Row(work, ours, "ms", f"among {FEW}", theirs, at_most=1.5, note=note)
