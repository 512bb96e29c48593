"""A fresh look-up over five sites, against Datasette's row page and nginx with XSLT."""

import re
from collections.abc import Iterator
from typing import Any

from benching import peers, sites
from benching.bench import ROOT, VENV, Bench
from benching.load import one_by_one
from benching.portals import FRESH, Shared, personal, require_page, resolved, serve_sites
from benching.process import Server
from benching.rates import Contender, race
from benching.result import Row, require

NEEDS = {"wrk": "wrk", "nginx": "nginx", "libnginx-mod-http-xslt-filter": peers.XSLT_MODULE} | VENV

Items = dict[str, dict[str, Any]]


def run(bench: Bench) -> Iterator[Row]:
    federation = sites.five(bench)
    served = serve_sites(bench, federation.sites)
    portal, shared = personal(bench, served), Shared.start(bench, served)
    nsns, behind = federation.nsns, list(served.values())

    items: Items = {}
    for nsn, body in bodies(portal, {nsn: f"/api/v1/resolve?q={nsn}" for nsn in nsns}).items():
        require(found := resolved(body), f"{nsn} is not found")
        items[nsn] = found[0]
    paths = {nsn: f"/lookup?q={nsn}" for nsn in nsns}
    for server, headers in (portal, {}), (shared.server, shared.headers):
        for nsn, page in bodies(server, paths, headers).items():
            require_page(page, nsn)
    datasettes, rows = start_datasettes(bench, items)
    tabs = {nsn: f"{paths[nsn]}&view={it['views'][0]}" for nsn, it in items.items()}
    nginx, documents = start_nginx(bench, portal, items, bodies(portal, tabs))

    def fresh(name: str, server: Server, asked: dict[str, str], more: dict[str, str]) -> Contender:
        sign = '<ul class="numbers">'
        return Contender(name, [server], [*asked.values()], FRESH | more, sign, behind=behind)

    ours = fresh("Fresh look-up", portal, paths, {})
    audited = fresh("Fresh look-up, shared portal", shared.server, paths, shared.headers)
    drawn = fresh("Fresh look-up, drawn by XSLT", portal, tabs, {})
    one = Contender("Datasette", datasettes[:1], rows, containing="col-nsn")
    several = Contender(f"{len(datasettes)} Datasettes", datasettes, rows, containing="col-nsn")
    xslt = Contender("nginx with XSLT", [nginx], documents, containing='<div class="view')
    race(bench, ours, one, audited, several, drawn, xslt)
    shared.require_audit_of("/lookup?q=")

    yield ours.against(one, at_least=5, note=federation.name)
    yield ours.against(several, note="one for each core")
    yield audited.against(one, note="with a token and the audit trail")
    yield drawn.against(xslt, note="nginx reads the finished XML from a file")


def bodies(
    server: Server, paths: dict[str, str], headers: dict[str, str] | None = None
) -> dict[str, bytes]:
    replies = one_by_one(server, [*paths.values()], headers)
    return {nsn: body for nsn, (_, body) in zip(paths, replies, strict=True)}


def start_datasettes(bench: Bench, items: Items) -> tuple[list[Server], list[str]]:
    def row(nsn: str, item: dict[str, Any]) -> list[str]:
        parts = "; ".join(f"{it['cage']} {it['number']}" for it in item["parts"])
        return [nsn, item["name"], parts, "; ".join(item["sites"])]

    servers = peers.datasettes(bench, [row(*it) for it in items.items()])
    paths = {nsn: f"/stock/items/{nsn}" for nsn in items}
    for server in servers:
        with server.client() as client:
            for nsn in list(items)[:50]:
                cell = f">{nsn}</td>".encode()
                require(cell in client.get(paths[nsn]), f"Datasette does not show {nsn}")
    return servers, [*paths.values()]


def start_nginx(
    bench: Bench, portal: Server, items: Items, pages: dict[str, bytes]
) -> tuple[Server, list[str]]:
    """Over each item's download in its first view, with that view's stylesheet."""
    root, views = bench.folder / "documents", {nsn: it["views"][0] for nsn, it in items.items()}
    downloads = {nsn: f"/api/v1/views/{view}.xml?q={nsn}" for nsn, view in views.items()}
    paths = {nsn: f"/{view}/{nsn}.xml" for nsn, view in views.items()}
    for nsn, xml in bodies(portal, downloads).items():
        (root / views[nsn]).mkdir(parents=True, exist_ok=True)
        (root / paths[nsn][1:]).write_bytes(xml)
    locations = "".join(
        f'location /{view}/ {{ xslt_stylesheet "{ROOT}/stylesheets/{view}.xsl"; }}'
        for view in set(views.values())
    )
    module = f"load_module {peers.XSLT_MODULE};"
    nginx = peers.nginx(bench, root, module, "xslt_string_param links yes;", locations)

    def words(html: bytes) -> set[bytes]:
        return set(re.sub(rb"<[^>]*>", b" ", html).split())

    # Ours has more: the frame, and the meanings of codes, which take a function that nginx lacks.
    for nsn, html in bodies(nginx, paths).items():
        require_page(pages[nsn], nsn)
        require(set() < words(html) <= words(pages[nsn]), f"nginx draws {nsn} otherwise than we do")
    return nginx, [*paths.values()]
