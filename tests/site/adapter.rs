//! The example adapter, which was written from the protocol's page and shares no code with us.

use std::process::Command;

use serde_json::json;

use super::assert_problem;
use crate::support::{Folder, Server, Shared};

#[test]
fn the_python_adapter_keeps_the_protocol_and_serves_a_shared_portal() {
    let mut python = Command::new("python3");
    python.arg("examples/adapter/adapter.py").current_dir(env!("CARGO_MANIFEST_DIR"));
    let adapter = Server::start(python.env("PDML_SITE_TOKEN", "s3cret"));
    let folder = Folder::with(&[("token", "s3cret")]);
    let check = folder.pdml(&["site", "check", &adapter.url, "--token-file", "token"]).exits(0);
    assert!(check.stdout.lines().all(|line| line.starts_with("ok")), "{}", check.stdout);
    check.prints("12 records read");
    assert_problem(adapter.get("/pdml/v1/site"), 401, "unauthorized");
    let unoffered = adapter.get("/pdml/v1/files?name=../parts.csv").bearer_auth("s3cret");
    assert_problem(unoffered, 404, "no_such_file");

    let site = format!("shop={}", adapter.url);
    let mut portal = folder.command(&["portal", "--data", "data", "--site-timeout", "120"]);
    let server = Server::start(portal.args(["--site", &site, "--site-token", "shop=token"]));
    let portal = Shared { server, sites: [].into(), folder };
    let (anyone, cleared) = (portal.anonymous(), portal.reader("cleared", "D,export"));
    let bolt = anyone.json("/api/v1/resolve?q=71002");
    assert_eq!(bolt["items"][0]["name"], "BOLT,SHEAR & TENSION");
    assert_eq!(bolt["items"][0]["parts"], json!([{"cage": "0DEM7", "number": "007-1002"}]));
    assert!(anyone.text("/api/v1/file?site=shop&name=7-1000.svg").contains("7-1000: invented"));

    let (cartridge, drawing) =
        ("/api/v1/resolve?q=1377-00-000-7003", "/api/v1/file?site=shop&name=7-2000.svg");
    assert_eq!(cleared.json(cartridge)["items"][0]["name"], "CARTRIDGE,RELEASE");
    assert_eq!(cleared.status(drawing), 200);
    for reader in [anyone, portal.reader("foreign", "D")] {
        assert!(!reader.text(cartridge).contains("CARTRIDGE"));
        assert_eq!(reader.status(drawing), 404);
    }
}
