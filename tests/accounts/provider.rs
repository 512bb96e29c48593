//! A portal whose OpenID provider is the `oidc-provider` package.

use std::process::Command;

use reqwest::Url;
use reqwest::blocking::Client;
use reqwest::redirect::Policy;
use serde_json::{Value, json};

use super::{Agent, Answer, PARTS, Process};
use crate::support::certificates::Ca;
use crate::support::{Folder, Shared};

/// With characters that HTTP Basic authentication must encode.
const SECRET: &str = "s3cret:with+odd%signs";

pub const GROUPS: &str = "
[oidc.groups.engineers]
may_see = 'A,D'
[oidc.groups.exporters]
may_see = 'export'
[oidc.groups.portal-staff]
operator = true
[oidc.groups.depot-staff]
sites = ['depot', 'not-joined-yet']
";

pub struct Federated {
    pub portal: Shared,
    pub issuer: String,
    pub process: Process,
    told: Value,
    client: Client,
}

impl Federated {
    /// `settings` go on with the table `[oidc]`.
    pub fn start(settings: &str, is_secure: bool) -> Self {
        let (folder, ca) = (Folder::with(&[PARTS]), Ca::new("Provider's CA"));
        folder.write("secret.txt", format!("{SECRET}\n"));
        if is_secure {
            folder.write("ca.pem", ca.pem());
            ca.server().write(&folder, "provider");
        }
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/accounts/provider.mjs");
        let mut process =
            Process::start(Command::new("node").arg(script).current_dir(folder.path()));
        let issuer = process.line().expect("`npm ci` has installed oidc-provider");
        let common = "client_id = 'pdml'\nclient_secret_file = 'secret.txt'\nlabel = 'Depot ID'";
        folder.write("portal.toml", format!("[oidc]\nissuer = '{issuer}'\n{common}\n{settings}"));
        let portal = Shared::among(folder, &["depot"]);
        let way_back = format!("{}/sign-in/callback", portal.server.url);
        let client =
            json!({ "client_id": "pdml", "client_secret": SECRET, "redirect_uris": [way_back] });
        let told = json!({ "kid": "first", "client": client });
        let client = ca.caller(None).redirect(Policy::none()).build().unwrap();
        let mut federated = Self { portal, issuer, process, told, client };
        federated.tell(|_| ());
        federated
    }

    pub fn tell(&mut self, change: impl FnOnce(&mut Value)) {
        change(&mut self.told);
        self.portal.folder.write("provider.json", self.told.to_string());
    }

    pub fn knows(&mut self, subject: &str, claims: Value) {
        self.tell(|told| told["people"][subject] = claims);
    }

    /// Starts a sign-in and logs in at the provider. It gives the path that leads back.
    pub fn way_back(&self, agent: &mut Agent, subject: &str) -> String {
        let start = agent.get("/sign-in/provider?next=/views%3Fa%3D1;2");
        let (mut url, mut away) =
            (Url::parse(start.header("location")).unwrap(), Agent::new(&self.portal));
        while url.as_str().starts_with(&self.issuer) {
            if url.path().starts_with("/interaction/") {
                url.query_pairs_mut().append_pair("login", subject);
            }
            url = url.join(away.send(self.client.get(url.clone())).header("location")).unwrap();
        }
        url.as_str().strip_prefix(&self.portal.server.url).unwrap().to_owned()
    }

    pub fn sign_in(&self, subject: &str) -> (Agent, Answer) {
        let mut agent = Agent::new(&self.portal);
        let way_back = self.way_back(&mut agent, subject);
        let answer = agent.get(&way_back);
        (agent, answer)
    }

    /// The account that it signs in to, as the API gives it.
    #[track_caller]
    pub fn account(&self, subject: &str) -> Value {
        let (mut agent, answer) = self.sign_in(subject);
        assert_eq!(answer.status, 303, "{}", self.portal.server.stderr());
        agent.get("/api/v1/account").json()
    }
}
