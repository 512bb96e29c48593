//! Sites that fail before the download and in the middle of it.

use std::io::{Cursor, Read};
use std::net::TcpListener;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};

use super::{Unpacked, Vault, found, json, list, portal, refusal};
use crate::support::answers::assert_has;
use crate::support::{Folder, Reply, Shared, Stub};

/// A site with one drawing of the part P1. `file` answers the nth request for its file, from 0.
fn site(file: impl Fn(usize) -> Reply + Send + 'static) -> Stub {
    let records = Vault::default().whole("D1", "A").shows("D1", "P1").xml();
    let count = AtomicUsize::new(0);
    Stub::start(move |path, _| match path {
        _ if path.contains("/files") => file(count.fetch_add(1, Ordering::Relaxed)),
        _ if path.ends_with("/site") => Reply::new(200, r#"{"protocol":1}"#),
        _ => Reply::new(200, format!("<pdml_answer>{records}</pdml_answer>")),
    })
}

fn raw(headers: &str, body: &str) -> Reply {
    Reply(format!("HTTP/1.1 200 OK\r\nConnection: close\r\n{headers}\r\n{body}").into_bytes())
}

#[test]
fn a_site_that_is_down_is_named_in_every_file_of_a_partial_package() {
    let folder = Folder::with(&[("plant/list.csv", &list(&["TOP,PIN,1"]))]);
    Vault::default().whole("TOP", "A").write(&folder, "vault");
    let mut shared = Shared::among(folder, &["plant", "vault"]);
    shared.kill_site("vault");
    let reader = shared.anonymous();

    for query in ["TOP", "UNKNOWN"] {
        let (status, problem) = refusal(reader.get(&format!("/api/v1/package.zip?q={query}")));
        assert_eq!((status, problem["code"].as_str()), (503, Some("incomplete")));
    }
    assert_has(
        &reader.reads("/package?q=TOP"),
        &["would be incomplete", "The site vault", "Download it incomplete"],
    );
    let described = reader.json("/api/v1/package?q=TOP");
    let package = Unpacked::from(reader.get(described["download"].as_str().unwrap()));
    assert_eq!(package.manifest["complete"], false);
    for file in ["index.html", "manifest.json", "bom.csv", "totals.csv", "views/dip7.xml"] {
        assert_has(&package.folder.read(file), &["The site vault could not be reached"]);
    }
}

#[test]
fn a_file_that_fails_in_mid_stream_leaves_nothing_that_opens() {
    let whole = || Reply::new(200, "0123456789");
    let failures = [
        || raw("Content-Length: 10\r\n", "01234"),
        || raw("", "01234"),
        || Reply::new(500, ""),
        || Reply::new(404, ""),
    ];
    let (folder, which) = (Folder::with(&[]), Arc::new(AtomicUsize::new(0)));
    let chosen = Arc::clone(&which);
    // Each package asks whether the file is there, and then fetches it.
    let stub =
        site(
            move |nth| {
                if nth % 2 == 0 { whole() } else { failures[chosen.load(Ordering::Relaxed)]() }
            },
        );
    let vault = format!("vault={}", stub.url);
    let server = portal(&folder, &[&vault]);

    for at in 0..failures.len() {
        which.store(at, Ordering::Relaxed);
        let mut received = Vec::new();
        let response = server.get("/api/v1/package.zip?q=P1").send();
        assert!(response.map_or(true, |mut it| it.read_to_end(&mut received).is_err()), "{at}");
        assert!(zip::ZipArchive::new(Cursor::new(received)).is_err());
    }
    let partial = Unpacked::from(server.get("/api/v1/package.zip?q=P1&partial=true"));
    assert_eq!(partial.manifest["complete"], false);
    assert!(partial.within("documents/").is_empty());
    assert_has(&found(&partial.manifest, "site_failed").concat(), &["vault no longer offers it"]);

    which.store(0, Ordering::Relaxed);
    let arguments =
        ["package", "P1", "--from", &vault, "-o", "p.zip", "--partial", "--level", "own"];
    folder.pdml(&arguments).exits(3).says("broke off");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn a_file_of_unknown_size_goes_in_as_zip64_and_one_that_cannot_be_read_is_named_beforehand() {
    let (folder, endless) = (Folder::with(&[]), site(|_| raw("", "0123456789")));
    let package = Unpacked::from(portal(&folder, &[&endless.url]).get("/api/v1/package.zip?q=P1"));
    assert_eq!(package.folder.read("documents/D1_rev-A_sheet-1.pdf"), "0123456789");

    let server = portal(&folder, &[&site(|_| Reply::new(500, "")).url]);
    assert_eq!(refusal(server.get("/api/v1/package.zip?q=P1")).0, 503);
    let described = json(server.get("/api/v1/package?q=P1"));
    assert_has(&found(&described, "site_failed").concat(), &["status 500 for the file"]);
}

#[test]
fn only_so_many_packages_are_under_way_at_once() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let server = portal(&Folder::with(&[]), &[&format!("http://{}", silent.local_addr().unwrap())]);
    let (sender, answers) = mpsc::channel();
    for _ in 0..17 {
        let (request, sender) = (server.get("/api/v1/package.zip?q=P1"), sender.clone());
        std::thread::spawn(move || {
            sender.send(request.send().and_then(reqwest::blocking::Response::text)).ok()
        });
    }
    assert_has(&answers.recv().unwrap().unwrap(), &["\"busy\""]);
}
