//! The services of `docker-compose.yml`, and the image's own command.

use std::collections::BTreeSet;
use std::net::Ipv4Addr;
use std::os::unix::fs::MetadataExt;
use std::process::Command;

use reqwest::blocking::Client;
use reqwest::blocking::multipart::Form;
use serde_json::Value;

use super::containers::{Container, up};
use super::project::{Project, dockerfile, entries, words};
use super::run;
use crate::support::{Caller, Folder, Server, eventually};

const LINK: &str = "/api/v1/resolve?q=1560-00-000-1018";

fn named<'a>(containers: &'a mut [Container], service: &str) -> Vec<&'a mut Container> {
    containers.iter_mut().filter(|it| it.service == service).collect()
}

fn fresh(caller: &Caller) -> Value {
    let response = caller.get(LINK).header("Cache-Control", "no-cache").send().unwrap();
    assert_eq!(response.status(), 200);
    response.json().unwrap()
}

#[test]
fn the_services_answer_through_the_proxy_and_stop_cleanly() {
    #[expect(deprecated, reason = "the provider that the program uses")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let project = Project::new();
    let mut containers = up(&project);
    let url = format!("http://{}", named(&mut containers, "proxy")[0].address);
    let visitor = Caller::new(&url, None);

    // The sites have the usual five seconds, which a busy machine can miss.
    eventually("every site answers", || fresh(&visitor)["complete"] == true);
    let answer = visitor.json(LINK);
    let text = |list: &Value, member: &str| -> BTreeSet<String> {
        let values = list.as_array().unwrap().iter();
        values.map(|it| it[member].as_str().unwrap().to_owned()).collect()
    };
    let sites = ["depot-manuals", "drawing-vault", "fleet", "prime-pdm", "supply-catalog"];
    assert_eq!(text(&answer["sites"], "name"), sites.map(String::from).into());
    let masters = text(&answer["items"][0]["authority"], "site");
    assert_eq!(masters, ["prime-pdm", "supply-catalog"].map(String::from).into());
    assert!(visitor.reads("/item?nsn=1560-00-000-1018").contains("3-61018"));

    // A site takes its own token alone.
    let fleet = format!("http://{}", named(&mut containers, "fleet")[0].address);
    for (secret, status) in [("fleet", 200), ("prime-pdm", 401)] {
        let token = project.folder.read(&format!("secrets/{secret}")).trim().to_owned();
        assert_eq!(Caller::new(&fleet, Some(token)).status("/pdml/v1/site"), status);
    }

    let portals = named(&mut containers, "portal");
    portals[0].exec(&["pdml", "user", "add", "chief", "--operator"]).exits(0);
    let link = portals[1].exec(&["pdml", "user", "link", "chief"]);
    link.exits(0).prints("http://localhost:8080/set-password?key=");
    let token = portals[1].exec(&["pdml", "token", "create", "chief"]).exits(0).stdout;
    let operator = Caller::new(&url, Some(token.trim().to_owned()));
    assert_eq!(operator.json("/api/v1/grants")["grants"].as_array().unwrap().len(), 2);
    assert_the_trail_has_the_readers_own_address(&url, &operator);
    assert_uploads_pass_and_come_back_to_their_replica(&operator);

    for portal in named(&mut containers, "portal") {
        assert!(portal.log().contains("/api/v1/resolve"), "a replica was never asked");
        assert!(portal.stop().unwrap().success());
        assert!(!portal.is_healthy());
        (0..4).for_each(|_| assert_eq!(visitor.status(LINK), 200));
        portal.start();
        portal.await_health();
        eventually("the proxy has taken it back", || {
            visitor.status("/api/v1/views") == 200 && portal.log().contains("/api/v1/views")
        });
        (0..4).for_each(|_| assert_eq!(visitor.status(LINK), 200));
    }
    assert_eq!(operator.json("/api/v1/grants")["grants"].as_array().unwrap().len(), 2);

    drop((visitor, operator));
    for service in ["proxy", "portal", "database"].iter().chain(&sites) {
        for container in named(&mut containers, service) {
            assert!(container.stop().unwrap().success(), "{service}:\n{}", container.log());
            assert!(!container.is_healthy(), "{service}");
        }
    }
}

fn assert_the_trail_has_the_readers_own_address(url: &str, operator: &Caller) {
    let reader = Client::builder().no_proxy().tls_certs_only([]);
    let reader = reader.local_address(Some(Ipv4Addr::new(127, 0, 0, 9).into())).build().unwrap();
    let request = reader.get(format!("{url}/api/v1/resolve?q=3-61026"));
    assert_eq!(request.header("X-Forwarded-For", "192.0.2.1").send().unwrap().status(), 200);
    let trail = operator.json("/api/v1/audit?text=3-61026");
    assert_eq!(trail["entries"][0]["client"], "127.0.0.9", "{trail}");
}

fn assert_uploads_pass_and_come_back_to_their_replica(caller: &Caller) {
    // More than nginx takes by default.
    let list = format!("3-61018\n{}", format!("{}\n", " ".repeat(1_000)).repeat(1_500));
    let response = caller.post("/screen").multipart(Form::new().text("list", list)).send().unwrap();
    assert_eq!(response.status(), 303);
    let result = format!("/api/v1{}", response.headers()["location"].to_str().unwrap());
    for _ in 0..4 {
        assert!(matches!(caller.status(&result), 200 | 202));
    }
}

#[test]
fn no_service_is_root_or_reached_from_outside_and_each_secret_is_its_own() {
    let project = Project::new();
    for (name, service) in project.services() {
        let user =
            service["user"].as_str().map_or_else(|| dockerfile("USER").remove(0), From::from);
        assert!(!matches!(user.split(':').next(), Some("root" | "0")), "{name}");
        assert_eq!(words(&service["cap_drop"]), ["ALL"], "{name}");
        assert_eq!(service["ports"].is_badvalue(), name != "proxy", "{name}");
    }
    let secrets = || -> BTreeSet<String> {
        let files = entries(&project.config["secrets"]).map(|(_, it)| it["file"].as_str().unwrap());
        files.map(|file| std::fs::read_to_string(file).unwrap()).collect()
    };
    let first = secrets();
    assert_eq!(first.iter().filter(|secret| secret.trim().len() == 64).count(), 6);
    assert_eq!(project.folder.path().join("secrets").metadata().unwrap().mode() & 0o77, 0);
    run(&mut Command::new(project.folder.path().join("scripts/make-secrets"))).exits(0);
    assert_eq!(secrets(), first, "a second run must keep the database's password");
}

#[test]
fn the_images_own_command_passes_its_health_check() {
    let folder = Folder::with(&[]);
    let line = dockerfile("CMD").join(" ").replace("/var/lib/pdml", "data");
    let (line, port) = line.split_once(" --listen 0.0.0.0:").unwrap();
    let portal = Server::start(&mut folder.command(&line.split(' ').collect::<Vec<_>>()));
    let check = dockerfile("HEALTHCHECK").join(" ");
    let check = check.replace(&format!("http://127.0.0.1:{port}"), &portal.url);
    assert!(check.contains(&portal.url), "{check}");
    folder.pdml(&check.strip_prefix("pdml ").unwrap().split(' ').collect::<Vec<_>>()).exits(0);
}
