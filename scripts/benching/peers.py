"""nginx and Datasette, with keep-alive on and their access logs off."""

import os
import sqlite3
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path

from benching.bench import Bench
from benching.process import Server, free_port, which

CORES = len(os.sched_getaffinity(0))
XSLT_MODULE = "/usr/lib/nginx/modules/ngx_http_xslt_filter_module.so"
DATASETTE = ["datasette==0.65.7", "uvicorn==0.58.0"]

NGINX = """
{modules}
daemon off;
{user}
pid {root}.pid;
worker_processes {cores};
events {{ worker_connections 1024; }}
http {{
  access_log off;
  keepalive_requests 100000000;
  open_file_cache max=900;
  sendfile on;
  tcp_nopush on;
  types {{ text/html html; text/xml xml; }}
  client_body_temp_path {root}.tmp; proxy_temp_path {root}.tmp; fastcgi_temp_path {root}.tmp;
  uwsgi_temp_path {root}.tmp; scgi_temp_path {root}.tmp;
  {http}
  server {{ listen 127.0.0.1:{port} reuseport; root {root}; {server} }}
}}
"""
SERVE_DATASETTE = """
import sys, uvicorn
from datasette.app import Datasette
app = Datasette(immutables=[sys.argv[1]]).app()
uvicorn.run(app, port=int(sys.argv[2]), access_log=False, log_level="warning")
"""


def nginx(bench: Bench, root: Path, modules: str = "", http: str = "", server: str = "") -> Server:
    """With a worker for each core, as we have."""
    port, config = free_port(), root.with_suffix(".conf")
    # Or root's workers run as nobody, who cannot read the scratch folder.
    user = "user root;" if os.geteuid() == 0 else ""
    parts = {"modules": modules, "user": user, "http": http, "server": server}
    config.write_text(NGINX.format(root=root, cores=CORES, port=port, **parts))
    command = [which("nginx") or "nginx", "-e", "stderr", "-c", str(config)]
    return bench.start(command, port).wait_until_ready()


def datasettes(bench: Bench, rows: Iterable[Sequence[str]]) -> list[Server]:
    """One for each core, over the table `/stock/items`, whose key is the NSN."""
    database = bench.folder / "stock.db"
    with closing(sqlite3.connect(database)) as connection, connection:
        connection.execute("CREATE TABLE items (nsn TEXT PRIMARY KEY, name, parts, sites)")
        connection.executemany("INSERT INTO items VALUES (?, ?, ?, ?)", rows)
    python = bench.venv("datasette", DATASETTE) / "python"

    def start(port: int) -> Server:
        command = [str(python), "-c", SERVE_DATASETTE, str(database), str(port)]
        return bench.start(command, port).wait_until_ready()

    return [start(free_port()) for _ in range(CORES)]
