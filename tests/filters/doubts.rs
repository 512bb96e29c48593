//! A site whose filter is missing, damaged or wrong is asked.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use pdml_toolkit::identifier::KeyKind;
use pdml_toolkit::protocol::{KeyDigest, KeyFilter};

use super::{Federation, MANY};
use crate::support::{Folder, Reply, Stub, eventually, pdml};

const RECORD: &str = "<stock_catalog><part_reference><nsn>5310-00-637-9541</nsn>
    <cage_code>0STUB</cage_code><part_number>S-1</part_number></part_reference></stock_catalog>";

fn filter_of(part: &str) -> KeyFilter {
    let mut filter = KeyFilter::with_room(2);
    filter.insert(KeyDigest::new(KeyKind::Part, part));
    filter.insert(KeyDigest::new(KeyKind::Nsn, "006379541"));
    filter
}

/// It holds the part S-1, names one filter and sends those bytes. Downloads are counted.
fn stub(named: &KeyFilter, sent: Vec<u8>, always: &'static str) -> (Stub, Arc<AtomicUsize>) {
    let (tag, downloads) = (named.tag(), Arc::new(AtomicUsize::new(0)));
    let count = Arc::clone(&downloads);
    let stub = Stub::start(move |path, request| {
        let request = String::from_utf8_lossy(request);
        let body = match path {
            "/pdml/v1/filter" => {
                count.fetch_add(1, Ordering::Relaxed);
                sent.clone()
            }
            "/pdml/v1/search" => br#"{"keys": []}"#.to_vec(),
            _ => {
                let is_asked = request.contains("\"S1\"") || request.contains("\"all\"");
                let records = if is_asked { RECORD } else { always };
                format!("<pdml_answer>{records}</pdml_answer>").into_bytes()
            }
        };
        let head = format!(
            "HTTP/1.1 200 X\r\nConnection: close\r\nPDML-Key-Filter: {tag}\r\nContent-Length: {}\r\n\r\n",
            body.len()
        );
        Reply([head.into_bytes(), body].concat())
    });
    (stub, downloads)
}

#[test]
fn a_site_is_asked_unless_its_filter_is_sound() {
    let (sound, bytes) = (filter_of("S1"), filter_of("S1").into_bytes());
    let stubs = [
        ("sound", stub(&sound, bytes.clone(), "")),
        ("other", stub(&sound, filter_of("S2").into_bytes(), "")),
        ("cut", stub(&sound, bytes[..100].to_vec(), "")),
        ("empty", stub(&sound, Vec::new(), "")),
        ("lacking", stub(&sound, bytes, "<dip3 incomplete='The export stopped.'/>")),
    ];
    let older = Stub::start(|path, _| {
        assert_eq!(path, "/pdml/v1/records");
        Reply::new(200, "<pdml_answer/>")
    });
    let folder = Folder::with(&[(
        "live/site.toml",
        "[database]\nurl = \"sqlite:parts.db\"\n[[database.query]]\nname = \"parts\"\nsql = \"SELECT * FROM part\"\n",
    )]);
    let database = rusqlite::Connection::open(folder.path().join("live/parts.db")).unwrap();
    let table = "CREATE TABLE part (cage TEXT, part_number TEXT, name TEXT);
                 INSERT INTO part VALUES ('0LIVE', 'L-1', 'CAP')";
    database.execute_batch(table).unwrap();

    let mut sources: Vec<_> =
        stubs.iter().map(|(name, it)| format!("{name}={}", it.0.url)).collect();
    sources.push(format!("older={}", older.url));
    sources.push(folder.path().join("live").display().to_string());
    let sites = Federation::of(MANY, &sources.iter().map(String::as_str).collect::<Vec<_>>());
    let asked = ["cut", "empty", "lacking", "live", "maker", "older", "other"];
    sites.comes_to_ask(&asked);
    eventually("the filters have been fetched", || {
        sites.resolve(&sites.new_part(), false);
        stubs[..4].iter().all(|(_, (_, downloads))| downloads.load(Ordering::Relaxed) > 0)
    });
    sites.comes_to_ask(&asked);
    assert_eq!(stubs[4].1.1.load(Ordering::Relaxed), 0);
    assert_eq!(sites.resolve(&sites.new_part(), false)["complete"], false);
}

#[test]
fn a_filter_that_lacks_a_key_fails_the_check_and_is_dropped_once_a_refresh_shows_it() {
    let (site, _) = stub(&filter_of("S2"), filter_of("S2").into_bytes(), "");
    pdml(["site", "check", &site.url])
        .prints(r#"FAILED  key filter: it lacks {"kind":"part","value":"S1"}"#);

    let sites = Federation::of(MANY, &[&format!("wrong={}", site.url)]);
    sites.comes_to_ask(&["maker"]);
    assert_eq!(sites.resolve("S-1", true)["items"][0]["sites"][0], "wrong");
    for _ in 0..3 {
        let (_, calls) = sites.calls_of(|| sites.resolve(&sites.new_part(), false));
        assert!(calls.contains_key("wrong"), "{calls:?}");
    }
}
