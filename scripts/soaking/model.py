"""A random federation, and what its answers should be, worked out with no code of the portal's."""

import random
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

SITES = ("east", "north", "south", "west")
ASSEMBLIES = 20
PARTS_IN_EACH = 10
# In the number and the name of every restricted part, and in nothing else.
SECRET = "SEEKER"


@dataclass(eq=False)
class Part:
    number: str
    name: str
    nsn: str
    distribution: str
    # The sites that hold its name, its stock number and its list.
    named_at: str
    stocked_at: str
    listed_at: set[str]
    children: dict["Part", int] = field(default_factory=dict)
    parents: list["Part"] = field(default_factory=list)

    def is_seen(self, cleared: bool) -> bool:
        return cleared or self.distribution == "A"

    def below(self, cleared: bool) -> dict["Part", int]:
        return {child: count for child, count in self.children.items() if child.is_seen(cleared)}

    def facts(self, cleared: bool) -> set[str]:
        return {self.number, self.name, self.nsn} if self.is_seen(cleared) else set()

    def line(self, child: "Part") -> str:
        return f"{self.number},{child.number},{self.children[child]}"

    def bill(self, cleared: bool) -> set[str]:
        children = self.below(cleared)
        return {line for it in children for line in (self.line(it), *it.bill(cleared))}

    def uses(self) -> set[str]:
        return {line for it in self.parents for line in (it.line(self), *it.uses())}

    def totals(self, cleared: bool) -> Counter[str]:
        """By walking every path."""
        totals: Counter[str] = Counter()
        for child, count in self.below(cleared).items():
            for number, each in [(child.number, 1), *child.totals(cleared).items()]:
                totals[number] += each * count
        return totals


def generate(chance: random.Random) -> list[Part]:
    """A part holds only later ones, and the last of each assembly is restricted."""
    parts: list[Part] = []
    for index in range(ASSEMBLIES * PARTS_IN_EACH):
        place = index % PARTS_IN_EACH
        is_secret = place == PARTS_IN_EACH - 1
        part = Part(
            number=f"{SECRET if is_secret else 'P'}{index:04}-10",
            name=f"{SECRET if is_secret else 'NAME'} {index:04}",
            nsn=f"5310-00-123-{index:04}",
            distribution="D" if is_secret else "A",
            named_at=chance.choice(SITES),
            stocked_at=chance.choice(SITES),
            listed_at=set(chance.choices(SITES, k=2)),
        )
        if place:
            part.parents = list(dict.fromkeys(chance.choices(parts[-place:], k=2)))
        for parent in part.parents:
            parent.children[part] = chance.randint(1, 4)
        parts.append(part)
    return parts


def write(parts: list[Part], site: str, folder: Path, chance: random.Random) -> None:
    """Replaces each file whole, with the same rows in a new order."""
    tables = {
        "parts": ["cage,part_number,name,distribution"],
        "stock": ["nsn,cage,part_number,distribution"],
        "lists": ["parent,parent_cage,child,cage,quantity,distribution"],
    }
    for part in chance.sample(parts, len(parts)):
        if site == part.named_at:
            tables["parts"].append(f"0DEM1,{part.number},{part.name},{part.distribution}")
        if site == part.stocked_at:
            tables["stock"].append(f"{part.nsn},0DEM1,{part.number},{part.distribution}")
        if site in part.listed_at:
            tables["lists"] += [
                f"{part.number},0DEM1,{child.number},0DEM1,{count},{child.distribution}"
                for child, count in part.children.items()
            ]
    (folder / site).mkdir(exist_ok=True)
    for name, rows in tables.items():
        draft = folder / f"{site}.draft"
        draft.write_text("\n".join(rows) + "\n", encoding="utf-8")
        draft.replace(folder / site / f"{name}.csv")
