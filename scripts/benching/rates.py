"""Requests a second, of servers that take their turns under the same load."""

import statistics
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from benching.bench import Bench
from benching.load import Load, load
from benching.process import Server
from benching.result import Row, figure, require

CONNECTIONS = 32


@dataclass
class Contender:
    name: str
    # They share the connections, as behind a load balancer that costs nothing.
    servers: Sequence[Server]
    paths: Sequence[str]
    headers: Mapping[str, str] = field(default_factory=dict)
    # In every body. Reading bodies slows wrk, so the fastest are checked by their size.
    containing: str = ""
    least_bytes: int = 0
    # Whose CPU time counts too.
    behind: Sequence[Server] = ()
    asked: int = 0
    rates: list[float] = field(default_factory=list)
    cpu_microseconds: list[float] = field(default_factory=list)

    def sample(self, seconds: int) -> None:
        """Goes on through the paths from where the last one ended."""
        at, share = self.asked % len(self.paths), max(1, CONNECTIONS // len(self.servers))
        paths = [*self.paths[at:], *self.paths[:at]]

        def press(server: Server) -> Load:
            return load(server, paths, seconds, share, self.headers, self.containing)

        before = self.cpu_seconds()
        with ThreadPoolExecutor(len(self.servers)) as pool:
            loads = list(pool.map(press, self.servers))
        requests = sum(it.requests for it in loads)
        self.cpu_microseconds.append((self.cpu_seconds() - before) * 1e6 / requests)
        self.rates.append(sum(it.per_second for it in loads))
        self.asked += requests
        is_whole = all(it.bytes_each >= self.least_bytes for it in loads)
        require(is_whole, f"{self.name} gave less than the page")

    def cpu_seconds(self) -> float:
        return sum(it.cpu_seconds() for it in (*self.servers, *self.behind))

    def against(self, peer: "Contender", at_least: float | None = None, note: str = "") -> Row:
        ours, theirs = (figure(statistics.median(it.cpu_microseconds)) for it in (self, peer))
        note = "; ".join(filter(None, [f"CPU for each: {ours} and {theirs} µs", note]))
        rate, other = statistics.median(self.rates), statistics.median(peer.rates)
        return Row(self.name, rate, "/s", peer.name, other, at_least=at_least, note=note)


def race(bench: Bench, *contenders: Contender) -> None:
    for _ in range(bench.samples):
        for it in contenders:
            it.sample(bench.seconds)
