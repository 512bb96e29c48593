"""Load on a server: from many connections by wrk, or one request after another."""

import socket
import subprocess
import tempfile
import time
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
    """Asks for the paths in turn. An error status is a fault. If `containing` is given, so is a
    body without it, and a page that says it is incomplete. Needs the package `wrk`."""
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


def one_by_one(
    server: Server, paths: Sequence[str], headers: Mapping[str, str] | None = None
) -> list[tuple[float, bytes]]:
    """The seconds and the body of each, on one connection. Not with http.client, whose own time
    would be a good part of a look-up's."""
    lines = "".join(f"{name}: {value}\r\n" for name, value in (headers or {}).items())
    replies = []
    with socket.create_connection(("127.0.0.1", server.port), timeout=600) as connection:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with connection.makefile("rb") as stream:
            for path in paths:
                request = f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n{lines}\r\n".encode()
                began, length = time.perf_counter(), 0
                connection.sendall(request)
                status = stream.readline()
                while (line := stream.readline()).strip():
                    if line[:15].lower() == b"content-length:":
                        length = int(line[15:])
                body = stream.read(length)
                replies.append((time.perf_counter() - began, body))
                is_whole = b" 200 " in status and 0 < length == len(body)
                require(is_whole, f"{path} gave {status!r}: {body[:300]!r}")
    return replies
