"""A pdml site over parts.csv, as docs/protocol.md describes one. The data is invented.

    python3 adapter.py --listen 127.0.0.1:8081

To adapt it, rewrite `load`. With PDML_SITE_TOKEN set, it wants that token.
"""

import argparse
import csv
import hashlib
import hmac
import json
import os
import unicodedata
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit

HOME = Path(__file__).parent
TOKEN = os.environ.get("PDML_SITE_TOKEN", "")
ROOTS = {"stock-item": "stock_catalog", "dip1": "dip1"}
KINDS = ["nsn", "part", "serial", "document"]
LARGEST_BODY, MOST_KEYS, LARGEST_PAGE = 1 << 20, 1_000, 10_000

Request = dict[str, Any]
Reply = tuple[str, bytes]  # A media type and a body.


class Problem(Exception):
    def __init__(self, status: int, code: str, detail: str) -> None:
        self.status, self.code, self.detail = status, code, detail


@dataclass
class Record:
    view: str
    name: str
    fields: dict[str, str]  # In the view's order.

    def named(self) -> Iterator[tuple[str, str]]:
        """The key of every number that it names."""
        if nsn := self.fields.get("nsn"):
            yield "nsn", nsn.replace("-", "")[4:]
        if part := self.fields.get("part_number"):
            yield "part", fold(part)
        if document := self.fields.get("document_number"):
            yield "document", fold(document)


def fold(number: str) -> str:
    plain = "".join(filter(str.isalnum, unicodedata.normalize("NFKC", number))).upper()
    return (plain.lstrip("0") or "0") if plain else number.strip()


def load() -> Iterator[Record]:
    """The repository, as records of the views."""
    with (HOME / "parts.csv").open(newline="", encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    for row in rows:
        nsn, cage, part = row["nsn"], row["cage"], row["part_number"]
        made = [
            ("stock-item", "stock_item", {"nsn": nsn, "item_name": row["name"]}),
            ("stock-item", "part_reference", {"nsn": nsn, "cage_code": cage, "part_number": part}),
        ]
        if row["drawing"]:
            number = {"document_number": row["drawing"], "cage_code": cage}
            issue = number | {"kind": "drawing", "revision": row["revision"]}
            title = {"revision": row["revision"], "title": row["name"], "kind": "drawing"}
            made += [
                ("dip1", "document", number | title),
                ("dip1", "document_part", issue | {"part_number": part, "part_cage_code": cage}),
                ("dip1", "file", issue | {"location": f"site:{row['file']}"}),
            ]
        for view, name, fields in made:
            yield Record(view, name, fields | {"distribution": row["marking"]})


RECORDS = list(load())


def offering(name: str) -> list[Record]:
    return [record for record in RECORDS if record.fields.get("location") == f"site:{name}"]


def naming(keys: set[tuple[str, str]]) -> list[Record]:
    return [record for record in RECORDS if not keys.isdisjoint(record.named())]


def limit_of(request: Request, usual: int) -> int:
    limit = request.get("limit", usual)
    if type(limit) is not int or limit < 1:
        raise Problem(400, "bad_request", "`limit` must be a whole number above 0")
    return min(limit, LARGEST_PAGE)


def describe() -> Reply:
    site = {"protocol": 1, "description": "An example adapter.", "views": list(ROOTS)}
    return "application/json", json.dumps(site).encode()


def records(request: Request) -> Reply:
    keys = request.get("keys", [])
    if len(keys) > MOST_KEYS:
        raise Problem(400, "too_many_keys", f"send at most {MOST_KEYS} keys")
    if request.get("all"):
        found = RECORDS
    else:
        wanted = {(key["kind"], key["value"]) for key in keys}
        matched = offering(request["file"]) if "file" in request else naming(wanted)
        # The context: whatever else names the same numbers.
        found = naming({key for record in matched for key in record.named()})

    # A cursor holds only for the very records that it was made for.
    edition = hashlib.sha256(repr(found).encode()).hexdigest()[:16]
    made_for, _, place = request.get("cursor", f"{edition}-0").partition("-")
    if made_for != edition or not place.isdecimal():
        raise Problem(400, "bad_cursor", "start again without the cursor")
    start = int(place)
    end = start + limit_of(request, LARGEST_PAGE)

    answer = ET.Element("pdml_answer", total=str(len(found)), self_contained="true")
    if end < len(found):
        answer.set("next", f"{edition}-{end}")
    documents: dict[str, ET.Element] = {}
    for record in found[start:end]:
        if record.view not in documents:
            documents[record.view] = ET.SubElement(answer, ROOTS[record.view])
        element = ET.SubElement(documents[record.view], record.name)
        for name, value in record.fields.items():
            ET.SubElement(element, name).text = value
    return "application/xml", ET.tostring(answer, encoding="utf-8")


def search(request: Request) -> Reply:
    prefix, cage = request.get("prefix", ""), request.get("cage")
    if not prefix and not cage:
        raise Problem(400, "bad_request", "give a `prefix` or a `cage`")
    found: set[tuple[str, str]] = set()
    for record in RECORDS:
        for kind, value in record.named():
            if kind == "nsn":
                whole = record.fields["nsn"].replace("-", "")
                fits = value.startswith(prefix) or (len(prefix) >= 4 and whole.startswith(prefix))
            else:
                fits = value.startswith(fold(prefix))
            if fits and (not cage or (kind == "part" and record.fields["cage_code"] == cage)):
                found.add((kind, value))
    ordered = sorted(found, key=lambda key: (key[1].encode(), KINDS.index(key[0])))
    limit = limit_of(request, 100)
    keys = [{"kind": kind, "value": value} for kind, value in ordered[:limit]]
    return "application/json", json.dumps({"keys": keys, "truncated": len(found) > limit}).encode()


def file(name: str) -> Reply:
    # Only names from our own records reach the file system.
    path = HOME / "drawings" / name
    if not offering(name) or not path.is_file():
        raise Problem(404, "no_such_file", "this site offers no file of that name")
    return "application/octet-stream", path.read_bytes()


class Handler(BaseHTTPRequestHandler):
    timeout = 30

    def route(self) -> Reply:
        url = urlsplit(self.path)
        if url.path == "/health":
            return "text/plain", b"ok"
        self.admit()
        match self.command, url.path:
            case "GET", "/pdml/v1/site":
                return describe()
            case "POST", "/pdml/v1/records":
                return records(self.body())
            case "POST", "/pdml/v1/search":
                return search(self.body())
            case "GET" | "HEAD", "/pdml/v1/files":
                return file(parse_qs(url.query)["name"][0])
        raise Problem(404, "not_found", "there is no such route")

    def admit(self) -> None:
        given = self.headers.get("Authorization", "").encode()
        if TOKEN and not hmac.compare_digest(given, f"Bearer {TOKEN}".encode()):
            raise Problem(401, "unauthorized", "this site needs its token")
        host = urlsplit("//" + self.headers.get("Host", "")).hostname
        if not TOKEN and host not in ("localhost", "127.0.0.1"):
            raise Problem(403, "foreign_host", "without a token, ask for this site as localhost")

    def body(self) -> Request:
        length = int(self.headers.get("Content-Length", 0))
        if not 0 <= length <= LARGEST_BODY:
            raise Problem(413, "body_too_large", "send fewer keys at a time")
        request = json.loads(self.rfile.read(length))
        if not isinstance(request, dict):
            raise Problem(400, "bad_request", "the body must be a JSON object")
        return request

    def answer(self) -> None:
        try:
            try:
                status, (media_type, body) = 200, self.route()
            except (ValueError, KeyError, TypeError, AttributeError) as error:
                raise Problem(400, "bad_request", f"not a request of this route: {error}") from None
        except Problem as problem:
            status, media_type = problem.status, "application/problem+json"
            body = json.dumps(vars(problem)).encode()
        self.send_response(status)
        self.send_header("Content-Type", media_type)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Content-Security-Policy", "sandbox; default-src 'none'")
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)

    do_GET = do_HEAD = do_POST = answer


def main() -> None:
    parser = argparse.ArgumentParser(description="A pdml site over parts.csv.")
    parser.add_argument("--listen", default="127.0.0.1:8081", metavar="HOST:PORT")
    host, _, port = parser.parse_args().listen.rpartition(":")
    if not TOKEN and host not in ("localhost", "127.0.0.1"):
        parser.error("off loopback, set PDML_SITE_TOKEN")
    with ThreadingHTTPServer((host, int(port)), Handler) as server:
        print(f"Listening on http://{host}:{server.server_port}", flush=True)
        server.serve_forever()


if __name__ == "__main__":
    main()
