"""What readers ask, and whether an answer is right, or marked incomplete and free of falsehood."""

import csv
import hashlib
import io
import json
import random
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from model import SECRET, Part

KINDS = ("look-up", "missing", "page", "batch", "bill", "totals", "where-used", "package")
# These count as incomplete. Readers share two identities, so lists pile up behind a frozen site.
REFUSALS = {429: "too_many_lists", 503: "incomplete"}


class Wrong(Exception):
    pass


@dataclass
class Answer:
    facts: list[str]
    is_complete: bool


@dataclass
class Question:
    path: str
    read: Callable[[bytes], Answer]
    truth: set[str]
    body: bytes | None = None

    def judge(self, status: int, body: bytes, cleared: bool) -> bool:
        """Whether the answer is complete. Raises `Wrong`."""
        if not cleared and SECRET in everything_in(body).upper():
            raise Wrong("it shows restricted data")
        if status in REFUSALS and json.loads(body)["code"] == REFUSALS[status]:
            return False
        if status != 200:
            raise Wrong(f"its status is {status}")
        answer = self.read(body)
        self.weigh(answer)
        return answer.is_complete

    def weigh(self, answer: Answer) -> None:
        facts = set(answer.facts)
        if len(facts) < len(answer.facts):
            raise Wrong("it states something twice")
        if answer.is_complete and facts != self.truth:
            raise Wrong(f"it claims to be complete, and differs in {facts ^ self.truth}")
        # What is counted so far is the least that there can be.
        totals = dict(fact.split("=") for fact in self.truth if "=" in fact)
        for fact in facts - self.truth:
            part, _, count = fact.partition("=")
            if part not in totals or not 0 < int(count) <= int(totals[part]):
                raise Wrong(f"it states {fact}")


def pose(kind: str, parts: list[Part], cleared: bool, chance: random.Random) -> Question:
    part = chance.choice(parts)
    top = chance.choice([it for it in parts if it.below(cleared)])
    totals = {f"{number}={count}" for number, count in top.totals(cleared).items()}
    of_top = f"q={top.number}&partial={chance.choice(['true', 'false'])}"
    match kind:
        case "look-up":
            return Question(f"/api/v1/resolve?q={part.nsn}", resolved, part.facts(cleared))
        case "missing":
            return Question(f"/api/v1/resolve?q=NO-SUCH-{chance.getrandbits(9)}", resolved, set())
        case "page":
            return Question(f"/item?nsn={top.nsn}", page, {top.name, top.number})
        case "batch":
            some = chance.sample(parts, 8)
            truth = {f"{it.nsn}: {fact}" for it in some for fact in it.facts(cleared)}
            truth |= {f"{it.nsn}: not found" for it in some if not it.is_seen(cleared)}
            return Question(
                "/api/v1/batch", batch, truth, "\n".join(it.nsn for it in some).encode()
            )
        case "bill":
            return Question(f"/api/v1/bom?{of_top}&format=csv", table, top.bill(cleared))
        case "totals":
            return Question(f"/api/v1/bom?{of_top}&format=csv&totals=true", table, totals)
        case "where-used":
            used = chance.choice([it for it in parts if it.parents and it.is_seen(cleared)])
            path = f"/api/v1/where-used?q={used.number}&format=csv&partial=true"
            return Question(path, table, used.uses())
        case _:
            path = f"/api/v1/package.zip?{of_top}&level=own"
            return Question(path, package, top.bill(cleared) | totals)


def everything_in(body: bytes) -> str:
    if body.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(body))
        body = b"\n".join(name.encode() + archive.read(name) for name in archive.namelist())
    return body.decode(errors="replace")


def facts_of(items: list[dict[str, Any]]) -> list[str]:
    facts = [part["number"] for item in items for part in item["parts"]]
    return facts + [it["value"] for item in items for it in item["names"] + item["nsns"]]


def resolved(body: bytes) -> Answer:
    answer = json.loads(body)
    return Answer(facts_of([it for it in answer["items"] if it["exact"]]), answer["complete"])


def batch(body: bytes) -> Answer:
    answer, facts = json.loads(body), []
    for row in answer["rows"]:
        stated = facts_of([it for it in row["items"] if it["exact"]])
        stated += ["not found"] if row["status"] == "not_found" else []
        facts += [f"{row['query']}: {fact}" for fact in stated]
    return Answer(facts, answer["complete"])


def page(body: bytes) -> Answer:
    text = body.decode()
    heading = re.search(r"<h1.*?</ul>", text, re.DOTALL)
    facts = re.findall(r"NAME \d+|P\d+-10", heading[0] if heading else "")
    return Answer(list(set(facts)), 'id="incomplete"' not in text)


def table(body: bytes) -> Answer:
    rows = csv.DictReader(io.StringIO(body.decode("utf-8-sig")))
    columns = list(rows.fieldnames or [])
    shape = "{part}={quantity}" if "part" in columns else "{parent},{child},{quantity}"
    facts = [shape.format_map(row) for row in rows if row[columns[0]]]
    return Answer(facts, "incomplete" not in columns)


def package(body: bytes) -> Answer:
    archive = zipfile.ZipFile(io.BytesIO(body))
    for line in archive.read("SHA256SUMS").decode().splitlines():
        digest, name = line.split(maxsplit=1)
        if hashlib.sha256(archive.read(name)).hexdigest() != digest:
            raise Wrong(f"{name} does not match its checksum")
    is_complete = json.loads(archive.read("manifest.json"))["complete"]
    tables = [table(archive.read(it)) for it in archive.namelist() if it.endswith(".csv")]
    if is_complete != all(it.is_complete for it in tables) and tables:
        raise Wrong("its tables and its manifest differ on whether it is complete")
    return Answer([fact for it in tables for fact in it.facts], is_complete)


def prove() -> None:
    """Makes sure that each kind of wrong answer is caught."""
    question = Question("", table, {"A=2", "B=3"})
    for status, text in [
        (200, "part,quantity\nA,2"),
        (200, "part,quantity\nA,2\nB,2"),
        (200, "part,quantity\nA,2\nA,2\nB,3"),
        (200, "part,quantity,incomplete\nA,3,x"),
        (200, "part,quantity,incomplete\nC,1,x"),
        (200, f"part,quantity,name\nA,2,{SECRET}\nB,3,"),
        (404, "{}"),
        (429, '{"code": "rate_limited"}'),
        (503, '{"code": "store_failed"}'),
    ]:
        try:
            question.judge(status, text.encode(), cleared=False)
        except Wrong:
            continue
        raise SystemExit(f"the judge lets {text!r} pass")
