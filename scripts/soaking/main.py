"""Loads a portal whose sites come and go, judges every answer, and watches its memory."""

import argparse
import http.client
import os
import random
import shutil
import signal
import socket
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import judge
import model

READERS = 12
SITE_TIMEOUT = 3
# Of each kind of question, at least this share must be complete, and as much incomplete.
LEAST_SHARE = 0.05
# By how much the last fifth of the run may take more memory than the middle one.
MOST_GROWTH = 0.05
PDML = os.path.abspath(shutil.which(os.environ["PDML"]) or os.environ["PDML"])


class Server:
    def __init__(self, folder: Path, name: str, arguments: list[str]) -> None:
        self.folder, self.name, self.arguments, self.port = folder, name, arguments, 0
        self.start()

    def start(self) -> None:
        with (self.folder / f"{self.name}.log").open("a") as log:
            self.process = subprocess.Popen(
                [PDML, *self.arguments, "--listen", f"127.0.0.1:{self.port}"],
                cwd=self.folder,
                env={**os.environ, "PDML_CACHE": str(self.folder / "cache")},
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        for line in self.process.stdout or []:
            if line.startswith("Listening on "):
                self.port = int(line.strip().rstrip("/").rsplit(":", 1)[1])
                return
        raise RuntimeError(f"{self.name} did not start")

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def check(self) -> None:
        if self.process.poll() is not None:
            raise RuntimeError(f"{self.name} ended by itself, with {self.process.returncode}")

    def megabytes(self) -> float:
        command = ["ps", "-o", "rss=", "-p", str(self.process.pid)]
        return int(subprocess.check_output(command)) / 1024


class Soak:
    def __init__(self, folder: Path, seed: int) -> None:
        self.folder, self.chance = folder, random.Random(seed)
        self.parts = model.generate(self.chance)
        self.servers: list[Server] = []
        self.stop, self.lock = threading.Event(), threading.Lock()
        self.answers: Counter[tuple[str, bool]] = Counter()
        self.flaps: Counter[str] = Counter()
        self.faults: list[str] = []
        self.memory: list[float] = []

    def run(self, seconds: float, rate: float) -> None:
        for name in model.SITES:
            model.write(self.parts, name, self.folder, self.chance)
            self.servers.append(Server(self.folder, name, ["site", "serve", name]))
        sites = list(self.servers)
        self.command("user", "add", "cleared", "--may-see", "A,D")
        token = self.command("token", "create", "cleared")
        (self.folder / "portal.toml").write_text(
            f"sites.timeout = {SITE_TIMEOUT}\n"
            "limits = { anonymous_per_minute = 0, account_per_minute = 0 }"
        )
        arguments = ["portal", "--data", "data", "--config", "portal.toml", "--log", "faults"]
        arguments += [f"--site={it.name}=http://127.0.0.1:{it.port}" for it in sites]
        portal = Server(self.folder, "portal", arguments)
        self.servers.append(portal)
        with ThreadPoolExecutor(READERS + 1) as pool:
            work = [pool.submit(self.flap, sites)] + [
                pool.submit(self.read, portal.port, token if at % 2 else "", READERS / rate)
                for at in range(READERS)
            ]
            end = time.monotonic() + seconds
            try:
                while time.monotonic() < end and not any(it.done() for it in work):
                    portal.check()
                    self.memory.append(portal.megabytes())
                    time.sleep(1)
            finally:
                self.stop.set()
        for it in work:
            it.result()
        for server in self.servers:
            server.check()

    def command(self, *arguments: str) -> str:
        command = [PDML, *arguments, "--data", str(self.folder / "data")]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()

    def flap(self, sites: list[Server]) -> None:
        while not self.stop.wait(self.chance.uniform(3, 9)):
            site = self.chance.choice(sites)
            site.check()
            way = self.chance.choice(["killed", "frozen", "rewritten"])
            self.flaps[way] += 1
            if way == "killed":
                site.kill()
                with socket.socket() as place:
                    # Or the port may be given to some connection meanwhile.
                    place.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
                    place.bind(("127.0.0.1", site.port))
                    self.stop.wait(self.chance.uniform(1, 4))
                site.start()
            elif way == "frozen":
                site.process.send_signal(signal.SIGSTOP)
                self.stop.wait(self.chance.uniform(1, 3 * SITE_TIMEOUT))
                site.process.send_signal(signal.SIGCONT)
            else:
                model.write(self.parts, site.name, self.folder, self.chance)

    def read(self, port: int, token: str, interval: float) -> None:
        chance, due = random.Random(self.chance.random()), time.monotonic()
        while not self.stop.wait(due - time.monotonic()):
            due = time.monotonic() + interval
            kind = chance.choice(judge.KINDS)
            question = judge.pose(kind, self.parts, bool(token), chance)
            headers = {"Authorization": f"Bearer {token}"} if token else {}
            headers |= {"Cache-Control": chance.choice(["no-cache", "max-age=0", "", ""])}
            connection, body = http.client.HTTPConnection("127.0.0.1", port, timeout=120), b""
            try:
                connection.request(
                    "POST" if question.body else "GET", question.path, question.body, headers
                )
                response = connection.getresponse()
                body = response.read()
                is_complete = question.judge(response.status, body, bool(token))
                with self.lock:
                    self.answers[kind, is_complete] += 1
            except (judge.Wrong, http.client.HTTPException, OSError, LookupError, ValueError) as it:
                with self.lock:
                    name = f"answer-{len(self.faults)}"
                    (self.folder / name).write_bytes(body)
                    self.faults.append(f"{name}, to {question.path}: {it!r}")
            finally:
                connection.close()

    def report(self) -> None:
        print(f"{'':12}{'complete':>10}{'incomplete':>12}")
        wrong = len(self.faults)
        for kind in judge.KINDS:
            whole, partial = self.answers[kind, True], self.answers[kind, False]
            print(f"{kind:12}{whole:10}{partial:12}")
            if min(whole, partial) <= LEAST_SHARE * (whole + partial):
                self.faults.append(f"{kind}: too few answers are complete, or too few incomplete")
        print(f"Answers: {self.answers.total()} sound, {wrong} wrong")
        print("Sites:", ", ".join(f"{count} {way}" for way, count in sorted(self.flaps.items())))
        size = len(self.memory) // 5
        fifths = [statistics.median(self.memory[at * size :][:size]) for at in range(5)]
        print("The portal's MB, by fifths of the run:", *(f"{it:.1f}" for it in fifths))
        if fifths[4] > fifths[2] * (1 + MOST_GROWTH):
            self.faults.append("the portal's memory is not flat")
        for log in self.folder.glob("*.log"):
            if "panicked" in log.read_text(errors="replace"):
                self.faults.append(f"{log.name} tells of a panic")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/soak", description=__doc__)
    parser.add_argument("minutes", nargs="?", type=float, default=10, help="10 by default")
    parser.add_argument("--rate", type=float, default=100, help="most requests a second (100)")
    parser.add_argument("--seed", type=int, default=1, help="for the federation (1)")
    options = parser.parse_args()
    if options.minutes < 0.5 or options.rate <= 0:
        parser.error("give half a minute or more, and a rate above 0")
    judge.prove()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    soak = Soak(Path(tempfile.mkdtemp(prefix="pdml-soak-")), options.seed)
    print(f"Logs and wrong answers go to {soak.folder}, which is kept on a failure", flush=True)
    try:
        soak.run(options.minutes * 60, options.rate)
        soak.report()
    except RuntimeError as error:
        soak.faults.append(str(error))
    finally:
        for server in soak.servers:
            server.kill()
    if soak.faults:
        sys.exit("\n".join([f"Failed, with {len(soak.faults)} faults:", *soak.faults[:20]]))
    shutil.rmtree(soak.folder)
    print("Passed")


if __name__ == "__main__":
    main()
