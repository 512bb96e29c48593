"""Commands that are timed, and servers that run until they are stopped."""

import glob
import http.client
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from benching.result import Wrong, require

Command = Sequence[str | Path]


def which(command: str) -> str | None:
    """Debian keeps servers off an ordinary user's PATH."""
    return shutil.which(command, path=f"{os.environ.get('PATH', '')}:/usr/sbin")


def is_installed(sign: str) -> bool:
    return bool(glob.glob(sign) if sign.startswith("/") else which(sign))


def free_port() -> int:
    with socket.socket() as place:
        place.bind(("127.0.0.1", 0))
        return int(place.getsockname()[1])


@dataclass(frozen=True)
class Usage:
    seconds: float
    cpu_seconds: float
    megabytes: float
    # Empty if it went to a file.
    output: bytes


def measure(command: Command, folder: Path, env: Mapping[str, str], output: Path | None) -> Usage:
    with tempfile.NamedTemporaryFile("r") as peak, tempfile.TemporaryFile() as errors:
        # A child's peak memory starts at its parent's, so a small parent is put between.
        timed = ["time", "--format=%M", f"--output={peak.name}", *command]
        with output.open("w+b") if output else tempfile.TemporaryFile() as out:
            began = time.perf_counter()
            child = subprocess.Popen(
                timed,
                cwd=folder,
                env=env,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=errors,
                start_new_session=True,
            )
            try:
                _, status, used = os.wait4(child.pid, 0)
            except BaseException:
                os.killpg(child.pid, signal.SIGKILL)
                raise
            seconds = time.perf_counter() - began
            child.returncode = os.waitstatus_to_exitcode(status)
            out.seek(0)
            printed = b"" if output else out.read()
        errors.seek(0)
        said = errors.read()[-2000:].decode(errors="replace")
        words = " ".join(map(str, command))[:300]
        require(child.returncode == 0, f"`{words}` gave status {child.returncode}: {said}")
        megabytes = int(peak.read()) * 1024 / 1e6
    return Usage(seconds, used.ru_utime + used.ru_stime, megabytes, printed)


@dataclass(frozen=True)
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes
    seconds: float


class Client:
    """One connection to a loopback port, kept alive."""

    def __init__(self, port: int, headers: Mapping[str, str] | None = None) -> None:
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=600)
        self.headers = dict(headers or {})

    def send(
        self, path: str, body: bytes | None = None, headers: Mapping[str, str] | None = None
    ) -> Reply:
        """A POST if there is a body."""
        began = time.perf_counter()
        method = "GET" if body is None else "POST"
        self.connection.request(method, path, body, self.headers | dict(headers or {}))
        response = self.connection.getresponse()
        content = response.read()
        return Reply(response.status, response.headers, content, time.perf_counter() - began)

    def get(self, path: str) -> bytes:
        reply = self.send(path)
        require(reply.status == 200, f"{path} gave {reply.status}: {reply.body[:300]!r}")
        return reply.body

    def __enter__(self) -> "Client":  # noqa: PYI034
        return self

    def __exit__(self, *_: object) -> None:
        self.connection.close()


class Server:
    """In a process group of its own, so that its workers end with it."""

    def __init__(self, command: Command, log: Path, env: Mapping[str, str], port: int) -> None:
        """With port 0, it must print `Listening on` and its URL."""
        self.log, self.port = log, port
        with log.open("wb") as out:
            self.process = subprocess.Popen(
                command,
                cwd=log.parent,
                env=env,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=out,
                start_new_session=True,
            )

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"

    def wait_until_ready(self, seconds: float = 3600) -> "Server":
        end = time.monotonic() + seconds
        while not self.is_ready():
            self.check()
            require(time.monotonic() < end, f"{self.log.stem} did not start in {seconds:g} s")
            time.sleep(0.02)
        return self

    def is_ready(self) -> bool:
        if self.port:
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", self.port)) == 0
        for line in self.log.read_text(errors="replace").splitlines(keepends=True):
            if line.startswith("Listening on ") and line.endswith("\n"):
                self.port = int(line.strip().rstrip("/").rsplit(":", 1)[1])
                return True
        return False

    def check(self) -> None:
        if self.process.poll() is not None:
            said = self.log.read_text(errors="replace")[-2000:]
            raise Wrong(f"{self.log.stem} ended with status {self.process.returncode}: {said}")

    def client(self, headers: Mapping[str, str] | None = None) -> Client:
        return Client(self.port, headers)

    def cpu_seconds(self) -> float:
        """So far, with that of its workers."""
        ticks = 0
        for path in Path("/proc").glob("[0-9]*/stat"):
            with suppress(OSError):
                fields = path.read_text().rsplit(")", 1)[1].split()
                if int(fields[2]) == self.process.pid:
                    ticks += int(fields[11]) + int(fields[12])
        return ticks / os.sysconf("SC_CLK_TCK")

    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6

    def stop(self) -> None:
        # Once it is reaped, its id may be another's.
        if self.process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
