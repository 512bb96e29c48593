//! Every operation of a shared portal, in an order in which an operator might call them.

use std::os::unix::fs::symlink;
use std::path::Path;

use reqwest::blocking::multipart::Form;
use serde_json::{Value, json};

use super::ABOUT_AN_ITEM;
use super::contract::{Contract, list};
use crate::files::cgm::picture;
use crate::support::{Caller, Folder, Server, Shared, eventually};

const DEMO: [&str; 6] =
    ["depot-manuals", "drawing-vault", "fleet", "parts-maker", "prime-pdm", "supply-catalog"];
const ANNEX: &str = "distribution = 'A'
[[drawings]]
pattern = '{number}_{revision}_{sheet}.cgm'
cage = '0DEM1'
";

struct Session {
    contract: Contract,
    operator: Caller,
}

impl Session {
    #[track_caller]
    fn examples(&self, id: &str) -> Value {
        self.contract.examples(&self.operator, id)
    }

    /// With these in its path.
    #[track_caller]
    fn at(&self, id: &str, values: &[&str]) -> Value {
        self.contract.succeeds(&self.operator, id, &self.contract.operations[id].at(values), None)
    }

    fn sites(&self, annex: &Server) {
        let Self { contract, operator } = self;
        let mut application = contract.operations["applyForSite"].example_body().unwrap().clone();
        application["url"] = json!(annex.url);
        self.examples("allowNetwork");
        self.examples("removeNetwork");
        let (_, refusal) =
            contract.call(operator, "applyForSite", "/api/v1/sites", Some(&application));
        assert_eq!(refusal["code"], "address_not_allowed");
        let loopback = json!({ "network": "127.0.0.1" });
        contract.succeeds(operator, "allowNetwork", "/api/v1/networks", Some(&loopback));
        contract.succeeds(operator, "applyForSite", "/api/v1/sites", Some(&application));
        for id in ["listSites", "checkSite", "changeSiteCredentials", "approveSite"] {
            self.examples(id);
        }
        let vector = "/api/v1/picture.svg?site=annex&name=100_A_1.cgm";
        contract.succeeds(operator, "getVectorPicture", vector, None);
        for id in ["pauseSite", "resolve", "removeSite"] {
            self.examples(id);
        }
    }

    fn watches_and_grants(&self) {
        let watch = self.examples("startWatch");
        let watch = watch["id"].as_str().unwrap();
        for id in ["grantAuthority", "transferGrant", "endGrant"] {
            self.examples(id);
        }
        self.at("checkWatch", &[watch]);
        self.at("getWatch", &[watch]);
        assert!(!list(&self.examples("listChanges")["changes"]).is_empty());
        self.examples("listWatches");
        self.examples("markChangesRead");
        let address = self.examples("issueFeedAddress");
        self.at(
            "getFeedByAddress",
            &[address["url"].as_str().unwrap().rsplit('/').next().unwrap()],
        );
        self.examples("revokeFeedAddress");
        self.at("stopWatch", &[watch]);
    }

    fn accounts(&self) {
        for id in ["changeOwnAccount", "addAccount", "changeAccount", "issuePasswordLink"] {
            self.examples(id);
        }
        self.at("getAccount", &["partner"]);
        self.examples("revokeTokens");
        self.examples("removeAccount");
        self.at("revokeOwnToken", &[&self.examples("createToken")["id"].to_string()]);
        self.at("revokeToken", &["operator", &self.examples("createToken")["id"].to_string()]);
    }

    fn screening(&self) {
        let sent = self.operator.post("/screen").multipart(Form::new().text("list", "3-61018"));
        let sent = sent.send().unwrap();
        let id = sent.headers()["location"].to_str().unwrap().rsplit('/').next().unwrap();
        eventually("the list is screened", || self.at("getScreening", &[id])["rows"].is_array());
    }
}

#[test]
fn a_shared_portal_answers_as_described() {
    let folder = Folder::with(&[("annex/site.toml", ANNEX)]);
    folder.write("annex/100_A_1.cgm", picture(&[(4, 1, vec![0, 0, 0, 0, 0, 50, 0, 50])]));
    let demo = Path::new(env!("CARGO_MANIFEST_DIR")).join("demo");
    for site in DEMO {
        symlink(demo.join(site), folder.path().join(site)).unwrap();
    }
    let annex = Server::start(&mut folder.command(&["site", "serve", "annex"]));
    let mut portal = Shared::among(folder, &DEMO);
    let session =
        Session { contract: Contract::of(&portal.anonymous()), operator: portal.operator() };
    session.sites(&annex);
    session.watches_and_grants();
    session.accounts();
    session.screening();

    let Session { contract, operator } = &session;
    for (id, operation) in &contract.operations {
        if !contract.proven.borrow().contains(id) {
            assert!(
                operation.method == "GET" || id == "screenList",
                "this test does not call {id}"
            );
            session.examples(id);
        }
    }
    for (id, operation) in contract.operations.iter().filter(|it| it.1.path.contains('{')) {
        let url = operation.at(&["404", "404"]);
        assert_eq!(contract.call(operator, id, &url, operation.example_body()).0, 404, "{id}");
        contract.call(&portal.anonymous(), id, &url, None);
    }

    portal.kill_site("prime-pdm");
    // A change of authority ends what is cached.
    session.examples("endGrant");
    for id in ABOUT_AN_ITEM {
        let operation = &contract.operations[id];
        let url = format!("{}?q=3-61017-1", operation.path);
        let (status, answer) = contract.call(operator, id, &url, None);
        assert!(status == 503 || answer["complete"] == false, "{url}: {answer}");
        if list(&operation.terms["parameters"]).iter().any(|it| it["name"] == "partial") {
            contract.call(operator, id, &format!("{url}&partial=true"), None);
        }
    }
}
