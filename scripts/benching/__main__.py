"""Runs pdml and its peers side by side on loopback, and prints the ratios."""

import argparse
import importlib
import json
import os
import pkgutil
import signal
import sys
import tempfile
import time
from pathlib import Path
from types import ModuleType

from benching import cases
from benching.bench import Bench
from benching.process import is_installed
from benching.result import Row, Wrong, table

# Every case may measure a command's memory.
ALWAYS_NEEDED = {"time": "time"}


def find_cases() -> dict[str, ModuleType]:
    names = sorted(it.name for it in pkgutil.iter_modules(cases.__path__))
    return {name: importlib.import_module(f"{cases.__name__}.{name}") for name in names}


def parse(known: dict[str, ModuleType]) -> argparse.Namespace:
    lines = [f"  {name:12}{str(it.__doc__).splitlines()[0]}" for name, it in known.items()]
    parser = argparse.ArgumentParser(
        prog="scripts/bench",
        description=__doc__,
        epilog="\n".join(["cases:", *lines]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("cases", nargs="*", metavar="CASE", help="all by default")
    add = parser.add_argument
    add("--scale", type=float, default=1, metavar="FRACTION", help="of the full data (1)")
    add("--seconds", type=int, default=3, metavar="N", help="for each sample under load (3)")
    add("--samples", type=int, default=3, metavar="N", help="of which the median is taken (3)")
    add("--json", type=Path, metavar="FILE", help="also writes the rows there")
    add("--lacking", action="store_true", help="only prints the Debian packages to install")
    options = parser.parse_args()
    for name in options.cases:
        if name not in known:
            parser.error(f"there is no case {name}. Choose from: {', '.join(known)}")
    if not 0 < options.scale <= 1 or min(options.seconds, options.samples) < 1:
        parser.error("give a scale above 0 and up to 1, and seconds and samples of 1 or more")
    if options.json and not options.json.parent.is_dir():
        parser.error(f"there is no folder {options.json.parent} to write {options.json.name} in")
    return options


def main() -> None:
    known = find_cases()
    options = parse(known)
    chosen = {name: known[name] for name in options.cases or known}
    if options.lacking:
        needs = ALWAYS_NEEDED | {k: v for it in chosen.values() for k, v in it.NEEDS.items()}
        print(*(package for package, sign in needs.items() if not is_installed(sign)))
        return

    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    rows: list[Row] = []
    faults: list[str] = []
    for name, case in chosen.items():
        print(f"== {name}", file=sys.stderr, flush=True)
        began = time.monotonic()
        with tempfile.TemporaryDirectory(prefix=f"pdml-bench-{name}-") as scratch:
            bench = Bench(name, Path(scratch), options.scale, options.seconds, options.samples)
            try:
                for row in case.run(bench):
                    bench.say(" | ".join(row.cells()))
                    rows.append(row)
            except (Wrong, OSError) as fault:
                faults.append(f"{name}: {fault}")
                bench.say(f"FAILED: {fault}")
            finally:
                bench.stop_all()
        bench.say(f"took {time.monotonic() - began:.0f} s")

    print(table(rows))
    print(f"\nScale {options.scale:g}, on {os.cpu_count()} cores.", end=" ")
    print("The targets are for scale 1." if options.scale < 1 else "")
    if options.json:
        options.json.write_text(json.dumps([it.as_json() for it in rows], indent=2) + "\n")
    if faults:
        sys.exit("\n".join(["Failed:", *faults]))


if __name__ == "__main__":
    main()
