//! `pdml site serve` and `pdml site check`.

mod adapter;
mod checks;
mod guards;
mod intake;
mod markings;
mod records;
mod search;
mod tls;
mod withholding;

use serde_json::{Value, json};

use crate::support::{Folder, Server};

const CATALOGUE: &str = "nsn,item_name,cage,part_number
5310-00-637-9541,\"WASHER,LOCK\",96906,MS35338-46
5310-00-637-9541,\"WASHER,LOCK\",80205,MS35338-046
1560-00-000-1018,LINK,0DEM1,3-61018
";

/// The washer is called out twice in the same words.
const MANUAL: &str = "<tech_order_4>
<figure><figure_index>1</figure_index><part_number>MS35338-46</part_number><units>4</units>
  <next_higher><related_part><part_number>DOOR-1</part_number></related_part></next_higher></figure>
<figure><figure_index>1</figure_index><part_number>MS35338-46</part_number><units>4</units>
  <next_higher><related_part><part_number>DOOR-1</part_number></related_part></next_higher></figure>
<figure><figure_index>1</figure_index><part_number>007-PIN</part_number><units>1</units>
  <next_higher><related_part><part_number>DOOR-1</part_number></related_part></next_higher></figure>
<figure><figure_index>2</figure_index><part_number>DOOR-1</part_number><units>2</units>
  <next_higher><related_part><part_number>PLANE</part_number></related_part></next_higher></figure>
<ipb><part_number>DOOR-1</part_number><nomenclature>DOOR</nomenclature></ipb>
<ipb><part_number>MS35338-46</part_number><nomenclature>WASHER</nomenclature></ipb>
<ipb><part_number>MS35338-46</part_number><nomenclature>WASHER</nomenclature></ipb>
<ipb><part_number>007-PIN</part_number><nomenclature>PIN</nomenclature></ipb>
<ipb><part_number>PLANE</part_number><nomenclature>AIRPLANE</nomenclature></ipb>
</tech_order_4>";

/// A running site on a folder of its own.
struct Site {
    server: Server,
    folder: Folder,
}

/// One page of an answer.
#[derive(Debug, PartialEq)]
struct Page {
    total: usize,
    next: Option<String>,
    /// Each record as its name and its values: `ipb DOOR-1 DOOR`.
    records: Vec<String>,
    xml: String,
}

impl Site {
    fn of(files: &[(&str, &str)]) -> Self {
        Self::on(Folder::with(files))
    }

    fn on(folder: Folder) -> Self {
        Self { server: Server::start(&mut folder.command(&["site", "serve", "."])), folder }
    }

    fn description(&self) -> Value {
        self.server.get("/pdml/v1/site").send().unwrap().json().unwrap()
    }

    fn page(&self, request: &Value) -> Page {
        let answer = self.server.post("/pdml/v1/records").json(request).send().unwrap();
        assert_eq!(answer.headers()["content-type"], "application/xml; charset=utf-8");
        let xml = answer.text().unwrap();
        let document = roxmltree::Document::parse(&xml).unwrap();
        let root = document.root_element();
        let records =
            root.children().flat_map(|view| view.children()).filter(roxmltree::Node::is_element);
        let words = |record: roxmltree::Node| {
            let texts = record.descendants().filter(roxmltree::Node::is_text);
            let values =
                texts.filter_map(|node| node.text()).map(str::trim).filter(|text| !text.is_empty());
            [record.tag_name().name()].into_iter().chain(values).collect::<Vec<_>>().join(" ")
        };
        Page {
            total: root.attribute("total").unwrap().parse().unwrap(),
            next: root.attribute("next").map(str::to_owned),
            records: records.map(words).collect(),
            xml: xml.clone(),
        }
    }

    fn all(&self) -> Vec<String> {
        self.page(&json!({"all": true})).records
    }
}

/// Asserts that the reply is a problem with this status and code.
#[track_caller]
fn assert_problem(request: reqwest::blocking::RequestBuilder, status: u16, code: &str) {
    let reply = request.send().unwrap();
    assert_eq!(reply.status(), status);
    assert_eq!(reply.headers()["content-type"], "application/problem+json");
    let problem: Value = reply.json().unwrap();
    assert_eq!((&problem["code"], &problem["status"]), (&json!(code), &json!(status)), "{problem}");
    assert!(problem["detail"].as_str().is_some_and(|detail| !detail.is_empty()));
}
