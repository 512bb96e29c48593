"""The sites that look-ups are measured on: the corpus's five, or invented ones of their shape."""

import csv
import random
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from benching.bench import Bench

NOUNS = ("WASHER,LOCK", "SCREW,CAP", "GASKET", "BRACKET,ANGLE", "NUT,PLAIN", "HOSE", "BEARING,BALL")
ITEMS_IN_A_FIGURE = 20
FIGURES_IN_A_MANUAL = 40


@dataclass(frozen=True)
class Item:
    nsn: str
    cage: str
    part: str
    name: str

    @staticmethod
    def numbered(index: int) -> "Item":
        # Scattered, so that neighbours share no prefix.
        niin = f"{(index * 7_919_113 + 1_234_567) % 10**7:07}"
        nsn = f"{5305 + 5 * (index % 9)}-01-{niin[:3]}-{niin[3:]}"
        part = f"{'BDKMR'[index % 5]}{niin[::-1]}-{index % 97}"
        return Item(nsn, f"0DEM{index % 9 + 1}", part, NOUNS[index % len(NOUNS)])


def items(count: int, first: int = 0) -> list[Item]:
    return [Item.numbered(index) for index in range(first, first + count)]


def write(path: Path, heading: str, rows: Iterable[Sequence[object]]) -> None:
    path.parent.mkdir(exist_ok=True)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([heading.split(","), *rows])


def write_sources(site: Path, held: Iterable[Item]) -> None:
    rows = [(it.nsn, it.name, "EA", it.cage, it.part) for it in held]
    write(site / "approved-sources.csv", "nsn,item_name,unit_of_issue,cage,part_number", rows)


def write_five(folder: Path, held: Sequence[Item]) -> None:
    """Half of the items are in a parts manual and its index, and a third of those in another
    manual. The rest have approved sources, and half of those have units in a property book."""
    chance, listed, stocked = random.Random(1), held[::2], held[1::2]
    size = ITEMS_IN_A_FIGURE * FIGURES_IN_A_MANUAL
    for number, first in enumerate(range(0, len(listed), size), 1):
        lines = [
            (at // ITEMS_IN_A_FIGURE + 1, at % ITEMS_IN_A_FIGURE + 1, it)
            for at, it in enumerate(listed[first : first + size])
        ]
        write(
            folder / "engine-manual" / f"TO-38V1-{number}-4.csv",
            "figure,item,smr,nsn,cage,part_number,indent,description,qty",
            [
                (figure, item, "PAFZZ", it.nsn, it.cage, it.part, int(item > 1), it.name, item)
                for figure, item, it in lines
            ],
        )
        index = [(figure, item, it.nsn, it.cage, it.part) for figure, item, it in lines]
        heading = "figure,item,nsn,cage,part_number"
        write(folder / "engine-index" / f"TO-38V1-{number}-4.csv", heading, index)
        write(folder / "kit-manual" / f"TM-9-2320-{number}.csv", heading, index[::3])
    write_sources(folder / "supply", stocked)
    write(
        folder / "property" / "property-book.csv",
        "NSN,Item Name,Quantity,UI,Unit Cost,Serial Number",
        [
            (it.nsn, it.name, 1, "Each", 10 + at % 900, f"S{at:06}{unit}")
            for at, it in enumerate(stocked[::2])
            for unit in range(chance.randint(1, 5))
        ],
    )


@dataclass(frozen=True)
class Federation:
    # For the results.
    name: str
    sites: list[Path]
    # Each once, shuffled.
    nsns: list[str]


def generated(bench: Bench, count: int) -> Federation:
    folder = bench.data(f"five-{count}", lambda it: write_five(it, items(count)))
    nsns = random.Random(1).sample([it.nsn for it in items(count)], count)
    return Federation(f"five generated sites, {count:,} NSNs", sorted(folder.iterdir()), nsns)


def corpus(bench: Bench) -> Federation | None:
    if not bench.corpus:
        return None
    sites = sorted(it for it in (bench.corpus / "federation").iterdir() if it.is_dir())
    cells: list[str] = []
    for path in (it for site in sites for it in site.iterdir()):
        if path.suffix == ".csv":
            with path.open(newline="", encoding="utf-8") as file:
                cells += [row.get("nsn") or row.get("NSN") or "" for row in csv.DictReader(file)]
        elif path.suffix == ".xlsx":
            with zipfile.ZipFile(path) as workbook:
                strings = workbook.read("xl/sharedStrings.xml").decode()
            cells += re.findall(r"<t>(\d{4}-\d\d-\d{3}-\d{4})</t>", strings)
    whole = (re.fullmatch(r"(\d{4})-?(\d\d)-?(\d{3})-?(\d{4})", it) for it in cells)
    nsns = sorted({"-".join(it.groups()) for it in whole if it})
    nsns = random.Random(1).sample(nsns, min(len(nsns), bench.scaled(len(nsns), 20)))
    return Federation(f"the corpus's five sites, {len(nsns):,} NSNs", sites, nsns)


def five(bench: Bench) -> Federation:
    """The corpus's if there is one."""
    return corpus(bench) or generated(bench, bench.scaled(1_500, 20))
