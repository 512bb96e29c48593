"""Sites and portals, each a process of its own."""

import json
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benching.bench import Bench
from benching.process import Server
from benching.result import require

FRESH = {"Cache-Control": "no-cache"}


def serve_sites(bench: Bench, folders: Sequence[Path]) -> dict[str, Server]:
    command = [bench.pdml, "site", "serve", "--listen", "127.0.0.1:0"]
    started = {it.name: bench.start([*command, it], 0) for it in folders}
    return {name: site.wait_until_ready() for name, site in started.items()}


def personal(bench: Bench, sites: Mapping[str, Server]) -> Server:
    return bench.serve("serve", *(f"{name}={site.url}" for name, site in sites.items()))


def settle(portal: Server, nsn: str) -> None:
    """Lets it open its connections. It fetches a site's key filter after a few calls."""
    with portal.client(FRESH) as client:
        for _ in range(5):
            client.get(f"/lookup?q={nsn}")
            time.sleep(0.6)


@dataclass(frozen=True)
class Shared:
    """A shared portal, and the token of its one account."""

    server: Server
    headers: dict[str, str]

    @staticmethod
    def start(bench: Bench, sites: Mapping[str, Server]) -> "Shared":
        bench.run([bench.pdml, "user", "add", "bench", "--may-see=A", "--operator", "--data=data"])
        token = bench.run([bench.pdml, "token", "create", "bench", "--data=data"]).output
        # Requests are still counted.
        (bench.folder / "portal.toml").write_text("limits.account_per_minute = 100_000_000\n")
        arguments = ["portal", "--data=data", "--config=portal.toml", "--log=faults"]
        server = bench.serve(*arguments, *(f"--site={name}={it.url}" for name, it in sites.items()))
        return Shared(server, {"Authorization": f"Bearer {token.decode().strip()}"})

    def require_audit_of(self, path: str) -> None:
        with self.server.client(self.headers) as client:
            entries = json.loads(client.get("/api/v1/audit?format=json&action=look-up"))["entries"]
        own = [it for it in entries if it["account"] == "bench" and path in it["request"]]
        require(own, f"the audit trail has no entry for {path}")


def require_page(body: bytes, number: str) -> None:
    require(b'id="incomplete"' not in body, f"the page of {number} is incomplete")
    shown = body.partition(b'<main id="main">')[2]
    is_item = b'<ul class="numbers">' in shown and number[5:].encode() in shown
    require(is_item, f"the page of {number} does not show it")


def resolved(body: bytes) -> list[dict[str, Any]]:
    """The exact matches in an answer of `resolve`, which must be complete."""
    answer = json.loads(body)
    require(answer["complete"], f"the answer for {answer['query']} is incomplete")
    return [it for it in answer["items"] if it["exact"]]
