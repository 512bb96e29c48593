"""A 100,000-line structure over four sites, as XML and as totals, beside xsltproc."""

import csv
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

from benching.bench import ROOT, Bench
from benching.result import Row, require
from benching.structure import SITES, Structure

NEEDS = {"xsltproc": "xsltproc"}
LINES = 100_000
FORMS = {"as XML": "format=xml", "as totals": "format=csv&totals=true"}
LEAST_STYLESHEET = ROOT / "scripts/benching/structure.xsl"
OUR_STYLESHEET = ROOT / "stylesheets/product-structure.xsl"


class Federation:
    """A portal and its four sites, each a process."""

    def __init__(self, bench: Bench, lines: int) -> None:
        self.lines, self.structure = lines, Structure(lines)
        folder = bench.data(str(lines), self.structure.write)
        self.sites = {name: bench.serve("site", "serve", folder / name) for name in SITES}
        self.portal = bench.serve("serve", *(f"{name}={it.url}" for name, it in self.sites.items()))
        self.document = bench.folder / f"structure-{lines}.xml"
        self.answers = {form: self.fetch(form)[0] for form in FORMS}
        self.document.write_bytes(self.answers["as XML"])
        check_lines(self.document, self.structure)
        check_totals(self.answers["as totals"], self.structure)

    def fetch(self, form: str) -> tuple[bytes, float]:
        """The portal keeps no structure, so each is asked of the sites."""
        with self.portal.client() as client:
            reply = client.send(f"/api/v1/bom?q={self.structure.top.number}&{FORMS[form]}")
        require(reply.status == 200, f"the structure {form} gave {reply.body[:300]!r}")
        return reply.body, reply.seconds

    def seconds(self, form: str) -> float:
        body, seconds = self.fetch(form)
        require(body == self.answers[form], f"the structure {form} came differently a second time")
        return seconds


def check_lines(document: Path, structure: Structure) -> None:
    fields = ["relating_product", "related_product", "quantity", "find_number"]
    found: list[list[str]] = []
    for _, element in ElementTree.iterparse(document):
        if element.tag == "product_relationship":
            found.append([element.findtext(field, "") for field in fields])
            element.clear()
    wanted = [
        [assembly.number, part.number, str(quantity), str(find_number)]
        for assembly, part, quantity, find_number in structure.lines()
    ]
    require(len(found) == len(wanted), f"the XML has {len(found)} lines of {len(wanted)}")
    require(sorted(found) == sorted(wanted), "the lines of the XML are not those of the sites")


def check_totals(table: bytes, structure: Structure) -> None:
    rows = csv.DictReader(table.decode("utf-8-sig").splitlines())
    found = sorted((row["part"], int(row["quantity"])) for row in rows)
    require(found == sorted(structure.totals().items()), "the totals are not those worked out here")


def render(bench: Bench, stylesheet: Path, federation: Federation) -> tuple[float, float]:
    """Seconds and megabytes."""
    page = bench.folder / "structure.html"
    usage = bench.run(["xsltproc", stylesheet, federation.document], output=page)
    rows = page.read_bytes().count(b"<tr")
    require(rows >= federation.lines, f"xsltproc drew {rows} of {federation.lines} lines")
    return usage.seconds, usage.megabytes


def run(bench: Bench) -> Iterator[Row]:
    lines = bench.scaled(LINES, least=2000)
    small, large = Federation(bench, lines // 10), Federation(bench, lines // 10 * 10)
    peers: list[tuple[float, float]] = []

    def peer() -> float:
        peers.append(render(bench, LEAST_STYLESHEET, large))
        return peers[-1][0]

    works = [partial(it.seconds, form) for it in (large, small) for form in FORMS]
    theirs, *ours = bench.medians(peer, *works)
    work = f"{large.lines:,}-line structure"
    for form, whole, tenth in zip(FORMS, ours[:2], ours[2:], strict=True):
        note = f"{len(large.answers[form]) / 1e6:.1f} MB"
        yield Row(f"{work} {form}", whole, "s", "xsltproc", theirs, at_most=1.5, note=note)
        yield Row(f"{work} {form}, growth", whole, "s", "a tenth of the lines", tenth, at_most=12)
    seconds, megabytes = render(bench, OUR_STYLESHEET, large)
    note = f"one run, in {megabytes:,.0f} MB"
    yield Row(f"{work} as XML", ours[0], "s", "xsltproc, our stylesheet", seconds, note=note)
    sites = sum(site.peak_megabytes() for site in large.sites.values())
    note = f"the four sites: {sites:.0f} MB; xsltproc: {max(it[1] for it in peers):.0f} MB"
    peak = large.portal.peak_megabytes()
    yield Row(f"{work}, the portal's peak", peak, "MB", at_most=400, note=note)
