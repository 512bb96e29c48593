"""An item's page from the cache, against nginx serving the same bytes."""

from collections.abc import Iterator

from benching import peers, sites
from benching.bench import Bench
from benching.portals import Shared, personal, require_page, serve_sites
from benching.rates import Contender, race
from benching.result import Row, require

NEEDS = {"wrk": "wrk", "nginx": "nginx"}

NGINX_SETS = ("content-length", "content-type", "date")


def run(bench: Bench) -> Iterator[Row]:
    federation = sites.five(bench)
    served = serve_sites(bench, federation.sites)
    portal, shared = personal(bench, served), Shared.start(bench, served)
    with portal.client() as client:
        pages = [(client.get(f"/lookup?q={nsn}"), nsn) for nsn in federation.nsns[:51]]
    page, nsn = sorted(pages, key=lambda it: len(it[0]))[len(pages) // 2]
    require_page(page, nsn)

    path, root = f"/lookup?q={nsn}", bench.folder / "pages"
    root.mkdir()
    (root / "item.html").write_bytes(page)
    with portal.client() as client:
        headers = client.send(path).headers.items()
    # The content security policy and the like, which wrk has to read too.
    added = [f'add_header {name} "{value}";' for name, value in headers if name not in NGINX_SETS]
    nginx = peers.nginx(bench, root, server="etag off;" + "".join(added))

    size = len(page)
    ours = Contender("Cached item page", [portal], [path], least_bytes=size)
    audited = Contender(
        "Cached item page, shared portal", [shared.server], [path], shared.headers, least_bytes=size
    )
    peer = Contender("nginx", [nginx], ["/item.html"], least_bytes=size)
    race(bench, ours, peer, audited)

    with portal.client() as client, nginx.client() as other:
        require(client.get(path) == page == other.get("/item.html"), "the pages differ")
    with shared.server.client(shared.headers) as client:
        require_page(client.get(path), nsn)
    shared.require_audit_of(path)
    yield ours.against(peer, at_least=0.7, note=f"{size:,} bytes, from {federation.name}")
    yield audited.against(peer, note="with a token and the audit trail")
