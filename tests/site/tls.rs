//! TLS and client certificates, and how they and tokens are rotated.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use reqwest::blocking::{Client, RequestBuilder};
use reqwest::tls::TlsInfo;
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;

use super::{CATALOGUE, assert_problem};
use crate::support::certificates::{Ca, Issued};
use crate::support::{Folder, Server, eventually};

const SERVE: [&str; 7] =
    ["site", "serve", "a.csv", "--certificate", "site.pem", "--key", "site.key"];

fn folder(ca: &Ca) -> Folder {
    let folder = Folder::with(&[("a.csv", CATALOGUE), ("ca.pem", &ca.pem())]);
    ca.server().write(&folder, "site");
    ca.client().write(&folder, "client");
    folder
}

fn serve(folder: &Folder, flags: &[&str]) -> Server {
    Server::start(folder.command(&SERVE).args(flags))
}

fn describe(client: &Client, site: &Server) -> RequestBuilder {
    client.get(format!("{}/pdml/v1/site", site.url))
}

fn is_answered(request: RequestBuilder) -> bool {
    request.send().is_ok_and(|reply| reply.status() == 200)
}

/// Whether a new connection is shown this certificate.
fn shows(server: &Server, ca: &Ca, issued: &Issued) -> bool {
    let client = ca.caller(None).tls_info(true).build().unwrap();
    let reply = client.get(format!("{}/health", server.url)).send().unwrap();
    let expected = CertificateDer::from_pem_slice(issued.certificate.as_bytes()).unwrap();
    reply.extensions().get::<TlsInfo>().unwrap().peer_certificate() == Some(&expected[..])
}

/// Does `work` while `request` is sent again and again, and asserts that each was answered.
fn under_load(request: impl Fn() -> RequestBuilder + Sync, work: impl FnOnce() + Send) {
    let (is_done, answered) = (AtomicBool::new(false), AtomicUsize::new(0));
    std::thread::scope(|scope| {
        let worker = scope.spawn(work);
        scope.spawn(|| {
            while !is_done.load(SeqCst) {
                assert_eq!(request().send().unwrap().status(), 200);
                answered.fetch_add(1, SeqCst);
            }
        });
        let outcome = worker.join();
        is_done.store(true, SeqCst);
        outcome.unwrap();
    });
    assert!(answered.into_inner() > 0);
}

#[test]
fn a_site_with_a_client_ca_answers_only_its_clients() {
    let (ca, other) = (Ca::new("ours"), Ca::new("theirs"));
    let folder = folder(&ca);
    let site = serve(&folder, &["--client-ca", "ca.pem"]);
    assert!(site.url.starts_with("https://"));
    let caller = |identity: Option<Issued>| ca.caller(identity.as_ref()).build().unwrap();
    assert!(is_answered(describe(&caller(Some(ca.client())), &site).header("Host", "a.example")));
    assert_problem(describe(&caller(None), &site), 401, "unauthorized");
    assert!(is_answered(caller(None).get(format!("{}/health", site.url))));
    for stranger in [other.client(), ca.server()] {
        assert!(describe(&caller(Some(stranger)), &site).send().is_err());
    }

    let check = |flags: &[&str]| folder.pdml(&[&["site", "check", &site.url], flags].concat());
    check(&[]).exits(2).says("name that with --ca");
    check(&["--ca", "ca.pem"]).exits(2).says("--certificate");
    check(&["--ca", "ca.pem", "--certificate", "client.pem", "--key", "client.key"]).exits(0);

    let source = format!("depot={}", site.url);
    let look_up = |flags: &str| {
        let call = ["lookup", "3-61018", "--site-timeout", "120", "--from", &source];
        folder.pdml(&call.into_iter().chain(flags.split_whitespace()).collect::<Vec<_>>())
    };
    let client = "--site-certificate depot=client.pem --site-key depot=client.key";
    look_up(&format!("--site-ca depot=ca.pem {client}")).exits(0).prints("LINK");
    folder.write("both.pem", ca.client().identity());
    look_up("--site-ca depot=ca.pem --site-certificate depot=both.pem").exits(0).prints("LINK");
    look_up("--site-ca depot=ca.pem").exits(3);
    folder.write("other.pem", other.pem());
    look_up(&format!("--site-ca depot=other.pem {client}")).exits(3).says("certificate");
    look_up("--site-ca deport=ca.pem").exits(2).says("--site-ca takes NAME=FILE");
    look_up("--site-ca depot=a.csv").exits(2).says("a.csv: it holds no certificate");
    look_up("--site-key depot=client.key").exits(2).says("certificate too");
    look_up("--site-certificate depot=client.pem").exits(2).says("holds no whole key");
    let plain = source.replace("https", "http");
    folder.pdml(&["bom", "--from", &plain, "--site-ca", "depot=ca.pem"]).exits(2).says("https://");
}

#[test]
fn files_that_cannot_serve_are_refused_by_name() {
    let ca = Ca::new("ours");
    let folder = folder(&ca);
    ca.expired_server().write(&folder, "old");
    folder.write("cut.pem", &folder.read("site.pem")[..200]);
    folder.write("locked.key", folder.read("site.key").replace(" PRIVATE", " ENCRYPTED PRIVATE"));
    for (certificate, key, fault) in [
        ("none.pem", "site.key", "none.pem: it cannot be read"),
        ("site.key", "site.pem", "site.key: it holds no certificate"),
        ("site.pem", "site.pem", "site.pem: it holds no whole key"),
        ("cut.pem", "site.key", "cut.pem: it is damaged or cut short"),
        ("site.pem", "client.key", "client.key: it is not the key of the first certificate"),
        ("site.pem", "locked.key", "locked.key: the key has a passphrase"),
        ("old.pem", "old.key", "old.pem: the certificate has expired"),
    ] {
        let call = ["site", "serve", "a.csv", "--certificate", certificate, "--key", key];
        folder.pdml(&call).exits(2).says(fault);
    }
    folder.pdml(&[&SERVE[..], &["--client-ca", "site.key"]].concat()).exits(2).says("site.key: ");
    folder.pdml(&[&SERVE[..], &["--listen", "0.0.0.0:0"]].concat()).exits(2).says("--client-ca");
    folder
        .pdml(&["site", "serve", "a.csv", "--client-ca", "ca.pem"])
        .exits(2)
        .says("--certificate");
}

#[test]
fn both_servers_take_up_a_new_certificate_and_no_request_fails() {
    let ca = Ca::new("ours");
    let folder = folder(&ca);
    folder.write("portal.toml", "[tls]\ncertificate = 'site.pem'\nkey = 'site.key'\n");
    let mut portal = folder.command(&["portal", "--data", "data", "--config", "portal.toml"]);
    for server in [serve(&folder, &[]), Server::start(&mut portal)] {
        let client = ca.caller(None).pool_max_idle_per_host(0).build().unwrap();
        let (url, new) = (format!("{}/health", server.url), ca.server());
        under_load(
            || client.get(&url),
            || {
                let warnings = || server.stderr().matches("the previous certificate").count();
                let before = warnings();
                folder.write("site.pem", &new.certificate);
                eventually("the old key is refused", || warnings() > before);
                assert!(!shows(&server, &ca, &new));
                folder.write("site.key", &new.key);
                eventually("the new certificate is shown", || shows(&server, &ca, &new));
            },
        );
    }
}

#[test]
fn a_client_ca_and_a_token_are_replaced_and_no_request_fails() {
    let (ca, next) = (Ca::new("ours"), Ca::new("next"));
    let folder = folder(&ca);
    folder.write("tokens", "old\n");
    let site = serve(&folder, &["--client-ca", "ca.pem", "--token-file", "tokens"]);
    let (old_client, new_client) = (ca.client(), next.client());
    let [old, new] = [old_client, new_client].map(|it| ca.caller(Some(&it)).build().unwrap());
    let ask = |client, token: &str| describe(client, &site).bearer_auth(token);
    assert_problem(describe(&old, &site), 401, "unauthorized");

    under_load(
        || ask(&old, "old"),
        || {
            folder.write("ca.pem", "");
            std::fs::remove_file(folder.path().join("tokens")).unwrap();
            for kept in ["the previous client CA", "the previous tokens"] {
                eventually(kept, || site.stderr().contains(kept));
            }
            folder.write("ca.pem", ca.pem() + &next.pem());
            folder.write("tokens", "#spring\r\nnew\r\n\r\n# Until May:\r\nold\r\n");
            eventually("the new ones are accepted", || is_answered(ask(&new, "new")));
        },
    );
    assert!(!is_answered(ask(&new, "#spring")));
    under_load(
        || ask(&new, "new"),
        || {
            folder.write("tokens", "new");
            eventually("the old token is refused", || !is_answered(ask(&new, "old")));
            // This connection stays open, and is refused all the same.
            assert!(is_answered(ask(&old, "new")));
            folder.write("ca.pem", next.pem());
            eventually("the old client is refused", || !is_answered(ask(&old, "new")));
        },
    );
}
