"""Reads the structure of STEP assemblies beside Open CASCADE."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benching.bench import Bench
from benching.result import Row, require

NEEDS = {
    "g++": "g++",
    "libocct-data-exchange-dev": "/usr/include/opencascade/STEPCAFControl_Reader.hxx",
}
LIBRARIES = "XDESTEP XCAF LCAF CDF STEP STEPBase XSBase Prim TopAlgo BRep Math ernel"
PLATES = 600
REAL = ["onshape-242-arduino-pro-mini.step", "solidworks-214-de9-female.step"]
# A run of ours is short, so many are needed to tell it from its start-up.
OUR_SAMPLES = 21
ONE_PART = """ISO-10303-21;HEADER;ENDSEC;DATA;#1=PRODUCT('A','A','',());ENDSEC;END-ISO-10303-21;"""
NO_CACHE = {"PDML_CACHE": "off"}


def run(bench: Bench) -> Iterator[Row]:
    occt, source = bench.folder / "occt", Path(__file__).parents[1] / "occt.cpp"
    linked = [f"-lTK{name}" for name in LIBRARIES.split()]
    bench.run(["g++", "-O2", "-w", "-I/usr/include/opencascade", source, "-o", occt, *linked])
    plates = str(bench.scaled(PLATES, least=50))
    made = bench.data(plates, lambda it: bench.run([occt, "write", it / "machine.stp", plates]))
    (bench.folder / "one.stp").write_text(ONE_PART)

    yield from compare(bench, occt, made / "machine.stp")
    for name in REAL if bench.corpus else []:
        yield from compare(bench, occt, Path(str(bench.corpus), "step", name))


def compare(bench: Bench, occt: Path, file: Path) -> Iterator[Row]:
    def peer(verb: str) -> float:
        return float(bench.run([occt, verb, file]).output.split()[0])

    def check(source: Path) -> float:
        return bench.run([bench.pdml, "site", "check", source], env=NO_CACHE).seconds

    usages = same_structure(bench, occt, file)
    whole, start = bench.medians(
        lambda: check(file), lambda: check(bench.folder / "one.stp"), samples=OUR_SAMPLES
    )
    require(whole > start, f"reading {file.name} is lost in the noise of starting")
    [read], transfer = bench.medians(lambda: peer("read")), peer("transfer")

    megabytes = file.stat().st_size / 1e6
    work = f"Read {file.name}: {megabytes:.1f} MB, {usages:,} usages"
    ours = megabytes / (whole - start)
    note = f"{whole * 1e3:.0f} ms less {start * 1e3:.0f} to start, against {read * 1e3:.0f} ms"
    yield Row(work, ours, "MB/s", "Open CASCADE, ReadFile", megabytes / read, 15, note=note)
    yield Row(work, ours, "MB/s", "Open CASCADE, with transfer", megabytes / transfer, 15)


def same_structure(bench: Bench, occt: Path, file: Path) -> int:
    """Both must find the same parents, children and quantities. Gives the number of usages."""
    lines = bench.run([occt, "read", file]).output.decode().splitlines()[1:]
    theirs = Counter(tuple(line.split("\t")) for line in lines)
    table = bench.run([bench.pdml, "bom", "--from", file, "--format", "csv"], env=NO_CACHE).output
    rows = csv.DictReader(io.StringIO(table.decode("utf-8-sig")))
    ours: Counter[tuple[str, ...]] = Counter()
    for row in rows:
        # We number the products that share an id.
        pair = tuple(re.sub(r" \(\d+\)$", "", row[end]) for end in ("parent", "child"))
        ours[pair] += int(row["quantity"])
    differing = list((ours - theirs) + (theirs - ours))[:5]
    require(theirs and ours == theirs, f"the structures of {file.name} differ, as in {differing}")
    return len(lines)
