"""An invented structure, spread over the tables of four sites."""

import csv
import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SITES = {"prime": "0DEM1", "airframe": "0DEM2", "engines": "0DEM3", "avionics": "0DEM4"}
STANDARD_CAGE = "0DEM5"
LEVELS = 7
LINES_PER_ASSEMBLY = 12
LINES_PER_STANDARD_PART = 50
NOUNS = ["BRACKET", "PANEL", "FITTING", "HOUSING", "SHAFT", "COVER", "SPACER", "HARNESS"]
HARDWARE = ["SCREW,MACHINE", "WASHER,FLAT", "NUT,SELF-LOCKING", "RIVET,SOLID", "PIN,COTTER"]
COLUMNS = ["parent", "parent_cage", "child", "child_cage", "name", "quantity", "find_number"]


@dataclass(frozen=True)
class Part:
    number: str
    cage: str
    name: str


class Structure:
    """Seven levels of assemblies. A tenth of them also call for one that another has. Of the other
    lines, a third are parts of their own and the rest are standard hardware."""

    def __init__(self, lines: int) -> None:
        self.random = random.Random(lines)
        self.numbers = 0
        levels = [[self.part("ASSEMBLY") for _ in range(size)] for size in level_sizes(lines)]
        self.top = levels[0][0]
        # Each assembly comes after all that hold it.
        self.lists: dict[Part, dict[Part, int]] = {it: {} for level in levels for it in level}
        for above, below in zip(levels, levels[1:], strict=False):  # noqa: RUF007
            for at, assembly in enumerate(below):
                self.lists[above[at % len(above)]][assembly] = self.random.randint(1, 2)
            for assembly in above[1::10]:
                self.lists[assembly].setdefault(self.random.choice(below), 1)
        self.fill(lines)

    def part(self, kind: str, cage: str = "") -> Part:
        self.numbers += 1
        cage = cage or self.random.choice(list(SITES.values()))
        number = f"{cage[-1]}-{self.numbers:06}-{self.random.randint(1, 99)}"
        return Part(number, cage, f"{self.random.choice(NOUNS)},{kind}")

    def fill(self, lines: int) -> None:
        standard = [
            Part(f"DS{20000 + at // 40}-{at % 40 + 1}", STANDARD_CAGE, self.random.choice(HARDWARE))
            for at in range(max(100, lines // LINES_PER_STANDARD_PART))
        ]
        assemblies = list(self.lists)
        for at in range(lines - sum(map(len, self.lists.values()))):
            # Every assembly has a line.
            assembly = assemblies[at] if at < len(assemblies) else self.random.choice(assemblies)
            part = standard[int(len(standard) * self.random.random() ** 3)]
            if at % 3 == 0 or part in self.lists[assembly]:
                part = self.part("DETAIL", assembly.cage)
            self.lists[assembly][part] = self.random.choice([1, 1, 2, 4, 6, 12, 48])

    def lines(self) -> Iterator[tuple[Part, Part, int, int]]:
        """Assembly, part, quantity and find number."""
        for assembly, parts in self.lists.items():
            for find_number, (part, quantity) in enumerate(parts.items(), 1):
                yield assembly, part, quantity, find_number

    def totals(self) -> dict[str, int]:
        needed = Counter({self.top.number: 1})
        for assembly, part, quantity, _ in self.lines():
            needed[part.number] += needed[assembly.number] * quantity
        del needed[self.top.number]
        return needed

    def write(self, folder: Path) -> None:
        """Each site has the lists of its own assemblies."""
        for site, cage in SITES.items():
            (folder / site).mkdir()
            with (folder / site / "lists.csv").open("w", newline="") as file:
                table = csv.writer(file)
                table.writerow(COLUMNS)
                table.writerows(
                    (assembly.number, cage, part.number, part.cage, part.name, quantity, find)
                    for assembly, part, quantity, find in self.lines()
                    if assembly.cage == cage
                )


def level_sizes(lines: int) -> list[int]:
    """Each level is wider than the one above by the same factor."""
    assemblies, factor = lines / LINES_PER_ASSEMBLY, 1.0
    while sum(factor**level for level in range(LEVELS)) < assemblies:
        factor += 0.001
    return [round(factor**level) for level in range(LEVELS)]
