//! `pdml site check` on running sites, sound and faulty.

use std::fs;

use serde_json::Value;

use super::{CATALOGUE, MANUAL, Site};
use crate::support::{Reply, Server, Stub, command, corpus, pdml};

#[test]
fn every_demo_site_is_read_whole_and_keeps_the_protocol() {
    for name in
        ["depot-manuals", "drawing-vault", "fleet", "parts-maker", "prime-pdm", "supply-catalog"]
    {
        let path = format!("demo/{name}");
        pdml(["site", "check", &path]).exits(0).prints("0 left out, 0 warnings");
        let site = Server::start(&mut command(["site", "serve", &path]));
        pdml(["site", "check", &site.url]).exits(0).prints("ok      keys");
    }
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn every_corpus_site_keeps_the_protocol() {
    let folders: Vec<_> = fs::read_dir(corpus("federation")).unwrap().collect();
    assert_eq!(folders.len(), 5);
    for folder in folders {
        let site = Server::start(command(["site", "serve"]).arg(folder.unwrap().path()));
        pdml(["site", "check", &site.url]).exits(0).prints("ok      keys");
    }
}

#[test]
fn each_way_of_breaking_the_protocol_fails_its_check() {
    type Fault = fn(&mut Value);
    let site = Site::of(&[("catalogue.csv", CATALOGUE), ("manual.xml", MANUAL)]);
    // Each stub misreads one part of a request, and passes the rest to the real site.
    let faults: [(&str, Fault); 6] = [
        ("paging", |request| request["cursor"] = Value::Null),
        ("paging", |request| request["limit"] = Value::Null),
        ("keys", |request| request["keys"] = Value::Array(Vec::new())),
        ("unknown key", |request| {
            request["keys"] = Value::Array(Vec::new());
            request["all"] = true.into();
        }),
        ("search by prefix", |request| request["prefix"] = "ZZ".into()),
        ("search by CAGE", |request| request["cage"] = "ZZZZZ".into()),
    ];
    for (check, fault) in faults {
        let (client, url) = (site.server.client.clone(), site.server.url.clone());
        let stub = Stub::start(move |path, body| {
            let url = format!("{url}{path}");
            let request = match serde_json::from_slice(body) {
                Ok(mut request) => {
                    fault(&mut request);
                    client.post(url).json(&request)
                }
                Err(_) if body.is_empty() => client.get(url),
                Err(_) => return Reply::new(500, "Oops"),
            };
            let reply = request.send().unwrap();
            Reply::new(reply.status().as_u16(), reply.text().unwrap())
        });
        pdml(["site", "check", &stub.url])
            .exits(1)
            .prints("ok      description")
            .prints(&format!("FAILED  {check}:"))
            .prints("FAILED  errors:");
    }
}

#[test]
fn a_web_server_that_is_no_site_fails_and_one_that_hangs_up_is_unreadable() {
    let pages = Stub::start(|_, _| Reply::new(200, "<html>Welcome</html>"));
    pdml(["site", "check", &pages.url])
        .exits(1)
        .prints("FAILED  description")
        .prints("FAILED  listing");
    let mute = Stub::start(|_, _| Reply(Vec::new()));
    pdml(["site", "check", &mute.url]).exits(2).says("that the site is running");
}
