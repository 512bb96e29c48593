"""Load on a server, by wrk. A case that uses it needs the package `wrk`."""

import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from benching.process import Server
from benching.result import require


@dataclass(frozen=True)
class Load:
    requests: int
    per_second: float
    bytes_each: float
    median_ms: float
    p99_ms: float


def load(
    server: Server,
    paths: Sequence[str],
    seconds: int,
    connections: int = 32,
    headers: Mapping[str, str] | None = None,
    containing: str = "",
) -> Load:
    """Asks for the paths in turn. Any error status, or a body without `containing`, is a fault."""
    with tempfile.NamedTemporaryFile("w") as listed:
        listed.write("".join(f"{path}\n" for path in paths))
        listed.flush()
        command = ["wrk", "-t1", f"-c{connections}", f"-d{seconds}", "--timeout=60"]
        command += [f"--header={name}: {value}" for name, value in (headers or {}).items()]
        command += [f"--script={Path(__file__).with_suffix('.lua')}", server.url]
        command += ["--", listed.name, containing]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    server.check()
    require("RESULT" in done.stdout, f"wrk failed: {done.stdout}{done.stderr}")
    figures = map(int, done.stdout.split("RESULT")[1].split())
    requests, microseconds, size, faults, median, p99 = figures
    where = f"{server.log.stem}, as for {paths[0]}"
    require(requests, f"no reply came in {seconds} s from {where}")
    require(not faults, f"{faults} of {requests} replies were wrong or lost from {where}")
    return Load(requests, requests * 1e6 / microseconds, size / requests, median / 1e3, p99 / 1e3)
