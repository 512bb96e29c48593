//! Past a limit comes a refusal, and other readers do not notice.

use std::collections::BTreeSet;
use std::io::{Cursor, Write};
use std::sync::{Arc, Mutex, RwLock};
use std::thread::scope;

use zip::write::{SimpleFileOptions, ZipWriter};

use super::{PARTS, begin, head, records};
use crate::faults::relay::Relay;
use crate::support::answers::assert_has;
use crate::support::{Folder, Server, Shared, eventually, pdml};

/// The most that it has held so far.
fn peak_megabytes(server: &Server) -> usize {
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.pid())).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim_end_matches("kB").trim().parse::<usize>().unwrap() >> 10
}

fn zip(name: &str, text: &str, times: usize) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
    for _ in 0..times {
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn every_route_refuses_a_huge_body_and_does_not_keep_it() {
    const MEGABYTES: usize = 128;
    const START: &str =
        "--edge\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.xml\"\r\n\r\n";
    const END: &str = "\r\n--edge--\r\n";
    let portal = Shared::start(&[PARTS]);
    let headers = format!(
        "Authorization: Bearer {}\r\nContent-Type: multipart/form-data; boundary=edge\r\n",
        portal.operator().token.unwrap()
    );
    let (routes, megabyte) = (pdml(["routes"]).exits(0).stdout, vec![b'x'; 1 << 20]);
    let paths: Vec<&str> = routes.lines().filter_map(|line| line.strip_prefix("POST ")).collect();
    assert!(paths.len() > 30);
    let before = peak_megabytes(&portal.server);
    for path in paths {
        let length = START.len() + (MEGABYTES << 20) + END.len();
        let stream = begin(&portal.server, &path.replace(['{', '}'], ""), &headers, length);
        scope(|threads| {
            threads.spawn(|| {
                let body = std::iter::repeat_n(megabyte.as_slice(), MEGABYTES);
                let mut pieces = [START.as_bytes()].into_iter().chain(body).chain([END.as_bytes()]);
                pieces.try_for_each(|piece| (&stream).write_all(piece))
            });
            let answer = head(&stream);
            drop(stream.shutdown(std::net::Shutdown::Both));
            assert!(answer.starts_with("http/1.1 413"), "{path}: {answer}");
        });
    }
    // Of the largest upload that it takes, it may hold two copies.
    let growth = peak_megabytes(&portal.server) - before;
    assert!(growth < MEGABYTES * 3 / 4, "it grew by {growth} MB");
}

#[test]
fn workbooks_that_swell_are_refused() {
    let portal = Shared::start(&[]);
    let swelling = zip("xl/sharedStrings.xml", &" ".repeat(1 << 20), 129);
    let refusal = portal.anonymous().post("/api/v1/batch").body(swelling).send().unwrap();
    assert_eq!(refusal.status(), 413);
    assert_has(&refusal.text().unwrap(), &["the workbook holds too much"]);

    for text in ["x".repeat(30_000), "x<text:s text:c='30000'/>x".to_owned()] {
        let sheet = format!(
            "<table:table><table:table-row table:number-rows-repeated='1000'><table:table-cell \
             table:number-columns-repeated='1000' office:value-type='string'><text:p>{text}\
             </text:p></table:table-cell></table:table-row></table:table>"
        );
        portal.folder.write("list.ods", zip("content.xml", &sheet, 1));
        let check = portal.folder.pdml(&["site", "check", "list.ods"]);
        check.exits(2).says("its repeated cells come to more than 512 MiB");
    }
}

#[test]
fn a_look_up_is_answered_while_every_turn_for_structures_is_held_up() {
    const TURNS: usize = 16;
    let folder = Folder::with(&[PARTS]);
    let site = Server::start(&mut folder.command(&["site", "serve", "depot"]));
    let state = Arc::new((RwLock::new(()), Mutex::new(BTreeSet::new())));
    let own = Arc::clone(&state);
    let relay = Relay::start(&site, move |request| {
        if request.id.starts_with("heavy") {
            own.1.lock().unwrap().insert(request.id.clone());
            drop(own.0.read());
        }
        None
    });
    let named = format!("--site=depot={}", relay.url);
    let arguments = ["portal", "--data", "data", "--site-timeout", "600", &named];
    let portal = Server::start(&mut folder.command(&arguments));
    scope(|threads| {
        let held = state.0.write();
        let ask = |at| {
            let request = portal.get(&format!("/api/v1/bom?cage=0DEM1&part=A-{at}"));
            threads.spawn(move || request.header("X-Request-Id", format!("heavy-{at}")).send())
        };
        let structures: Vec<_> = (0..TURNS + 4).map(ask).collect();
        eventually("the turns are taken", || state.1.lock().unwrap().len() >= TURNS);
        let answer = portal.get("/api/v1/resolve?q=100-1").send().unwrap().text().unwrap();
        assert_has(&answer, &["BRACKET", "\"complete\": true"]);
        assert_eq!(state.1.lock().unwrap().len(), TURNS);
        drop(held);
        for structure in structures {
            assert_eq!(structure.join().unwrap().unwrap().status(), 404);
        }
    });
}

#[test]
fn a_site_with_too_many_requests_refuses_more_until_some_end() {
    let folder = Folder::with(&[PARTS]);
    let site = Server::start(&mut folder.command(&["site", "serve", "depot"]));
    let open: Vec<_> = (0..300).map(|_| begin(&site, "/pdml/v1/records", "", 9)).collect();
    let ask = || site.post("/pdml/v1/records").body("{}").send().unwrap();
    eventually("it is busy", || {
        let answer = ask();
        answer.status() == 503 && answer.headers().contains_key("retry-after")
    });
    drop(open);
    eventually("it has room", || ask().status() == 200);
    assert_has(&records(&site), &["BRACKET"]);
}

#[test]
fn an_incomplete_answer_nowhere_calls_itself_complete() {
    let list = ("depot/list.csv", "parent,child,quantity,distribution\nDOOR,100-1,2,A\n");
    let mut portal = Shared::start(&[PARTS, list, ("far/parts.csv", PARTS.1)]);
    portal.kill_site("far");
    for path in ["/item?q=100-1", "/structure?q=DOOR", "/api/v1/bom?q=DOOR&format=csv&partial=true"]
    {
        let answer = portal.anonymous().text(path);
        assert_has(&answer, &["Incomplete for the access level A."]);
        assert!(!answer.contains("Complete for"), "{answer}");
    }
}

#[test]
fn a_fault_in_a_sites_settings_names_the_line_and_the_key() {
    for (settings, words) in [
        ("\ndistribution = 5", "line 2: `distribution = 5`"),
        ("[withhold]\nfields = [\n  'price',\n  3,\n]", "line 4: `fields`"),
        ("[database]\nurl = ['postgres://me:hush@db']", "line 2: `url`"),
    ] {
        let folder = Folder::with(&[PARTS, ("depot/site.toml", settings)]);
        let run = folder.pdml(&["site", "check", "depot"]).exits(2).says(words);
        assert!(!run.stderr.contains("hush"));
    }
}
