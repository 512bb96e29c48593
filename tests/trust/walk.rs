//! Every route, for each kind of reader, with cold and warm caches. `walk.txt` has the requests.

use std::collections::BTreeSet;
use std::io::{Cursor, Read};

use reqwest::Method;
use reqwest::blocking::RequestBuilder;

use super::planted::{PLANTS, federation};
use crate::support::{Caller, Shared, eventually, pdml};

/// A public assembly, a public stock item, and a part that few may see.
const ITEMS: [&str; 3] = ["q=8-6515-3", "nsn=1560-00-000-1018", "cage=0DEM1&part=ZQDPART"];
const EVERY_RIGHT: &str = "B,C,D,E,F,export,limited,government-purpose,noforn,nuclear";

#[derive(Debug, Clone)]
struct Step {
    /// As `pdml routes` prints it.
    route: String,
    target: String,
    body: String,
    flags: String,
}

struct Reader {
    name: &'static str,
    caller: Caller,
    cookie: Option<String>,
    may_see: &'static [&'static str],
}

#[derive(Debug, PartialEq)]
struct Answer {
    status: u16,
    /// The headers and the body, with all that an archive holds.
    text: String,
    location: Option<String>,
}

fn steps() -> Vec<Step> {
    let table =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/trust/walk.txt"));
    let table = table.unwrap();
    let lines = table.lines().filter(|it| !it.is_empty() && !it.starts_with('#'));
    let steps = lines.flat_map(|line| {
        let items = if line.contains("ITEM") { &ITEMS[..] } else { &ITEMS[..1] };
        items.iter().map(|item| {
            let line = line.replace("ITEM", item).replace("\\n", "\n");
            let field = |at: usize| line.split('|').nth(at).unwrap_or_default().trim().to_owned();
            let (route, target) = (field(0), field(1));
            let path = route.split_once(' ').unwrap().1;
            let target = if target.starts_with('/') { target } else { format!("{path}{target}") };
            Step { route, target, flags: field(2), body: field(3) }
        })
    });
    steps.collect()
}

impl Reader {
    fn request(&self, method: Method, target: &str, is_cold: bool) -> RequestBuilder {
        let request = self.caller.request(method, target).header("Sec-Fetch-Site", "same-origin");
        let request = self.cookie.iter().fold(request, |it, cookie| it.header("Cookie", cookie));
        if is_cold { request.header("Cache-Control", "no-cache") } else { request }
    }

    fn ask(&self, step: &Step, target: &str, is_cold: bool) -> Answer {
        let method = step.route.split(' ').next().unwrap().parse().unwrap();
        let request = self.request(method, target, is_cold);
        let request = if step.flags.contains("upload") {
            let file = reqwest::blocking::multipart::Part::text(step.body.clone());
            let name = step.flags.split("upload=").nth(1).unwrap().split(' ').next().unwrap();
            let form = reqwest::blocking::multipart::Form::new();
            request.multipart(form.part(name.to_owned(), file.file_name("upload.txt")))
        } else if step.body.starts_with('{') {
            request.header("Content-Type", "application/json").body(step.body.clone())
        } else if step.body.contains('=') {
            let form = "application/x-www-form-urlencoded";
            request.header("Content-Type", form).body(step.body.clone())
        } else {
            request.body(step.body.clone())
        };
        let mut answer = Answer::of(request);
        // A page on work under way refreshes itself.
        eventually("the work is done", || {
            let is_done = !answer.text.contains("\nrefresh: ");
            if !is_done {
                answer = Answer::of(self.request(Method::GET, target, false));
            }
            is_done
        });
        answer
    }
}

impl Answer {
    /// The id of what it leads to or describes.
    fn made(&self) -> String {
        let json = self.text.find('{').and_then(|at| serde_json::from_str(&self.text[at..]).ok());
        let json: serde_json::Value = json.unwrap_or_default();
        let address = self.location.as_deref().or(json["id"].as_str()).or(json["url"].as_str());
        address.and_then(|it| it.rsplit('/').next()).unwrap_or("none").to_owned()
    }

    fn of(request: RequestBuilder) -> Self {
        let response = request.send().unwrap();
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let mut lines: Vec<String> = (headers
            .iter()
            .filter(|(name, _)| !["date", "connection", "x-request-id"].contains(&name.as_str())))
        .map(|(name, value)| format!("{name}: {}", text(value.as_bytes())))
        .collect();
        lines.sort();
        lines.push(unpacked(&response.bytes().unwrap()));
        let location = headers.get("location").map(|value| text(value.as_bytes()));
        Self { status, text: lines.join("\n"), location }
    }
}

fn unpacked(bytes: &[u8]) -> String {
    if !bytes.starts_with(b"PK\x03\x04") {
        return String::from_utf8_lossy(bytes).into_owned();
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut text = format!("{:?}", archive.file_names().collect::<Vec<_>>());
    for at in 0..archive.len() {
        let mut file = Vec::new();
        archive.by_index(at).unwrap().read_to_end(&mut file).unwrap();
        text.push_str(&unpacked(&file));
    }
    text
}

/// The last has every right.
fn readers(portal: &Shared, operator: Caller) -> [Reader; 6] {
    let reader = |name, caller, may_see| Reader { name, caller, cookie: None, may_see };
    portal.reader("contractor", "A,D");
    let cookie = Some(portal.give_password("contractor"));
    let keeper = portal.reader("keeper", "A");
    let appoint = "INSERT INTO site_administrator (site, account)
        SELECT 'annex', id FROM account WHERE name = 'keeper'";
    portal.sql(appoint);
    portal.reader("spare", "A");
    let everything = ["--operator", "--may-see", EVERY_RIGHT];
    [
        reader("anonymous", portal.anonymous(), &[]),
        reader("agency", portal.reader("agency", "B,export"), &["ZQU", "ZQB", "ZQE"]),
        Reader { cookie, ..reader("contractor", portal.anonymous(), &["ZQU", "ZQD"]) },
        reader("site administrator", keeper, &["ZQU"]),
        reader("operator", operator, &["ZQU"]),
        reader(
            "cleared",
            portal.account("cleared", &everything),
            &["ZQB", "ZQD", "ZQE", "ZQL", "ZQU", "ZQM"],
        ),
    ]
}

#[test]
fn the_walk_covers_every_route() {
    let routes = pdml(["routes"]).exits(0).stdout;
    let routes: BTreeSet<String> = routes.lines().map(str::to_owned).collect();
    let walked: BTreeSet<String> = steps().into_iter().map(|step| step.route).collect();
    let differing: Vec<_> = routes.symmetric_difference(&walked).collect();
    assert!(differing.is_empty(), "walk.txt and the router differ in {differing:#?}");
}

#[test]
fn no_route_shows_a_reader_what_they_may_not_see() {
    let ((portal, operator), (twin, _)) = (federation(&PLANTS), federation(&[]));
    let (readers, steps) = (readers(&portal, operator), steps());
    let (cleared, others) = readers.split_last().unwrap();
    let twin = Reader { name: "twin", caller: twin.anonymous(), cookie: None, may_see: &[] };
    // The first step teaches a portal that a site has a library, which then shows in its navigation.
    twin.caller.text("/");
    let typed_by_anyone = format!("{steps:?}");
    let (mut faults, mut seen) = (Vec::new(), BTreeSet::new());
    // Where each reader's last request with the flag `makes` led.
    let mut made: Vec<String> = vec![String::new(); readers.len()];
    let mut made_of = "";

    for step in &steps {
        if step.flags.contains("makes") {
            made_of = &step.body;
        }
        let typed = format!("{} {}", step.target, step.body);
        let typed = if step.flags.contains("trail") { &typed_by_anyone } else { &typed };
        let mut ask = |at: usize, whose: usize, is_cold: bool| {
            let reader = &readers[at];
            let target = step.target.replace("MADE", &made[whose]);
            let answer = reader.ask(step, &target, is_cold);
            if step.flags.contains("makes") {
                made[at] = answer.made();
            }
            // What readers made may repeat what they typed, but only to themselves.
            let is_own = at == whose && step.target.contains("MADE");
            let typed = &format!("{typed} {}", if is_own { made_of } else { "" });
            let mut has_plants = false;
            for plant in &PLANTS {
                let mut shown = plant.values_in(&answer.text);
                shown.retain(|value| !plant.values_in(typed).contains(value));
                if !shown.is_empty() && !reader.may_see.contains(&plant.tag) {
                    faults.push(format!("{} is shown {shown:?} by {target}", reader.name));
                }
                has_plants |= !shown.is_empty();
                seen.extend(shown.first().map(|_| (reader.name, plant.tag)));
            }
            if answer.status >= 500 {
                faults.push(format!("{} gets {} from {target}", reader.name, answer.text));
            }
            (answer, has_plants)
        };
        let last = others.len();
        let cold: Vec<_> = (0..last).map(|at| ask(at, at, true).0).collect();
        let (own, has_plants) = ask(last, last, true);
        let warm: Vec<_> = (0..last).map(|at| ask(at, last, false).0).collect();

        // A request that shows nothing even to the cleared reader would prove nothing.
        if step.flags.contains("shows") && !has_plants {
            faults.push(format!("{} shows {} no plant: {own:.600?}", step.target, cleared.name));
        }
        if !step.flags.contains("varies") && !step.target.contains("MADE") {
            let without = twin.ask(step, &step.target, true);
            for with in [&cold[0], &warm[0]].into_iter().filter(|with| **with != without) {
                let lines = with.text.lines().zip(without.text.lines());
                let first: Vec<_> = lines.filter(|(one, other)| one != other).take(3).collect();
                faults.push(format!("hidden records change {}: {first:#?}", step.target));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let allowed = readers.iter().flat_map(|it| it.may_see.iter().map(|tag| (it.name, *tag)));
    assert_eq!(seen, allowed.collect());
}
