"""What a case is given: its options, its folders, and the means to run things."""

import os
import shutil
import statistics
import sys
import sysconfig
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from benching.process import Command, Server, Usage, measure
from benching.result import require

ROOT = Path(__file__).resolve().parents[2]
# Debian's python3 lacks the part that makes a venv.
VENV = {"python3-venv": f"{sysconfig.get_path('stdlib')}/ensurepip/__init__.py"}
T = TypeVar("T")


class Bench:
    def __init__(self, case: str, folder: Path, scale: float, seconds: int, samples: int) -> None:
        self.case, self.scale, self.seconds, self.samples = case, scale, seconds, samples
        # Scratch: emptied after the case. Commands and servers run in it.
        self.folder = folder
        self.pdml = os.path.abspath(shutil.which(os.environ["PDML"]) or os.environ["PDML"])
        corpus = os.environ.get("PDML_CORPUS")
        self.corpus = Path(corpus).resolve() if corpus else None
        self.env = {**os.environ, "PDML_CACHE": str(folder / "cache")}
        self.servers: list[Server] = []

    def say(self, words: str) -> None:
        print(f"   {words}", file=sys.stderr, flush=True)

    def scaled(self, count: int, least: int = 1) -> int:
        return max(least, round(count * self.scale))

    def data(self, name: str, write: Callable[[Path], object]) -> Path:
        """A folder that `write` has filled. Under PDML_BENCH_DATA it is kept from run to run, so
        `name` must tell its size."""
        kept = os.environ.get("PDML_BENCH_DATA")
        folder = (Path(kept).resolve() if kept else self.folder / "data") / self.case / name
        finished = folder.with_name(f"{name}.finished")
        if not (finished.exists() and folder.is_dir()):
            finished.unlink(missing_ok=True)
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(parents=True)
            write(folder)
            finished.touch()
        return folder

    def run(
        self, command: Command, output: Path | None = None, env: Mapping[str, str] | None = None
    ) -> Usage:
        """To its end, which must be status 0."""
        return measure(command, self.folder, self.env | dict(env or {}), output)

    def start(self, command: Command, port: int, env: Mapping[str, str] | None = None) -> Server:
        """Does not wait for it. It is stopped after the case, if not before."""
        log = self.folder / f"{Path(command[0]).name}-{len(self.servers)}.log"
        self.servers.append(Server(command, log, self.env | dict(env or {}), port))
        return self.servers[-1]

    def serve(self, *arguments: str | Path, env: Mapping[str, str] | None = None) -> Server:
        """`pdml ARGUMENTS` on a free port, once it listens."""
        command = [self.pdml, *arguments, "--listen", "127.0.0.1:0"]
        return self.start(command, 0, env).wait_until_ready()

    def stop_all(self) -> None:
        for server in self.servers:
            server.stop()

    def interleave(self, *works: Callable[[], T], samples: int | None = None) -> list[list[T]]:
        """The samples of each work, taken in turn so that a slow spell falls on all alike."""
        rounds = [[work() for work in works] for _ in range(samples or self.samples)]
        return [list(column) for column in zip(*rounds, strict=True)]

    def medians(self, *works: Callable[[], float], samples: int | None = None) -> list[float]:
        return [statistics.median(it) for it in self.interleave(*works, samples=samples)]

    def venv(self, name: str, pinned: Sequence[str]) -> Path:
        """The `bin` of a venv under target/ with these packages. Needs `VENV` among the NEEDS."""
        venv = ROOT / "target" / "bench" / name
        stamp, wanted = venv / "installed.txt", "\n".join([str(venv), sys.version, *pinned])
        if not stamp.exists() or stamp.read_text() != wanted:
            self.say(f"installing {name} in {venv}")
            self.run([sys.executable, "-m", "venv", "--clear", venv])
            self.run([venv / "bin/pip", "install", "--disable-pip-version-check", *pinned])
            stamp.write_text(wanted)
        return venv / "bin"


def percentile(values: Sequence[float], percent: float) -> float:
    require(values, "there are no samples")
    return sorted(values)[min(len(values) - 1, int(len(values) * percent / 100))]
