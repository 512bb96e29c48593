"""A row of the results, and their table."""

from dataclasses import asdict, dataclass


class Wrong(Exception):
    """What was measured did not give the right answer, so its speed means nothing."""


def require(holds: object, fault: str) -> None:
    if not holds:
        raise Wrong(fault)


@dataclass(frozen=True)
class Row:
    """`ratio` is always ours over the peer's. With no peer, a bound is on our own figure."""

    work: str
    ours: float
    unit: str
    peer: str = ""
    theirs: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    note: str = ""

    @property
    def ratio(self) -> float | None:
        return None if self.theirs is None else self.ours / self.theirs

    @property
    def is_met(self) -> bool | None:
        if self.at_least is None and self.at_most is None:
            return None
        value = self.ours if self.ratio is None else self.ratio
        return (self.at_least is None or value >= self.at_least) and (
            self.at_most is None or value <= self.at_most
        )

    def cells(self) -> list[str]:
        unit = f" {self.unit}" if self.theirs is None else "x"
        bounds = ((">=", self.at_least), ("<=", self.at_most))
        return [
            self.work,
            f"{figure(self.ours)} {self.unit}",
            "" if self.theirs is None else f"{self.peer}: {figure(self.theirs)} {self.unit}",
            "" if self.ratio is None else f"{figure(self.ratio)}x",
            ", ".join(f"{sign} {bound:g}{unit}" for sign, bound in bounds if bound is not None),
            {None: "", True: "met", False: "MISSED"}[self.is_met],
            self.note,
        ]

    def as_json(self) -> dict[str, object]:
        return asdict(self) | {"ratio": self.ratio, "met": self.is_met}


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def table(rows: list[Row]) -> str:
    """As Markdown."""
    lines = [["Work", "Ours", "Peer", "Ratio", "Target", "Verdict", "Note"]]
    lines += [row.cells() for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)
