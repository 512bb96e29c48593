//! A running `pdml portal`, its sites, and those who call it.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use reqwest::Method;
use reqwest::blocking::{Client, RequestBuilder};
use reqwest::redirect::Policy;
use serde_json::Value;

use super::answers::words;
use super::{Folder, Server};

pub struct Shared {
    pub server: Server,
    pub sites: BTreeMap<String, Server>,
    /// Holds the sites' folders, and the store in `data` unless that is in a database.
    pub folder: Folder,
}

/// Someone with a token, or with none. They follow no redirect.
pub struct Caller {
    pub token: Option<String>,
    url: String,
    client: Client,
}

impl Shared {
    /// Each top folder is a site with a process of its own. `portal.toml` holds the settings; its
    /// `[sites] timeout` is long unless it has a `timeout`.
    pub fn start(files: &[(&str, &str)]) -> Self {
        let names: BTreeSet<&str> =
            files.iter().filter_map(|(name, _)| Some(name.split_once('/')?.0)).collect();
        Self::among(Folder::with(files), &Vec::from_iter(names))
    }

    /// Serves the named folders as sites.
    pub fn among(folder: Folder, names: &[&str]) -> Self {
        let serve = |name: &&str| {
            ((*name).to_owned(), Server::start(&mut folder.command(&["site", "serve", name])))
        };
        let sites = names.iter().map(serve).collect();
        Self { server: portal(&folder, &sites, "127.0.0.1:0"), sites, folder }
    }

    /// Kills the portal, and starts it again at the same address.
    pub fn restart(&mut self) {
        self.server.end_by("KILL");
        self.revive();
    }

    /// Starts a killed portal again.
    pub fn revive(&mut self) {
        self.server = portal(&self.folder, &self.sites, self.server.address());
    }

    /// Another portal on the same store.
    pub fn replica(&self) -> Server {
        portal(&self.folder, &self.sites, "127.0.0.1:0")
    }

    pub fn kill_site(&mut self, name: &str) {
        self.sites.get_mut(name).unwrap().end_by("KILL");
    }

    /// Starts a killed site again, on its files as they now are.
    pub fn revive_site(&mut self, name: &str) {
        let site = self.sites.get_mut(name).unwrap();
        *site =
            Server::start_at(&mut self.folder.command(&["site", "serve", name]), site.address());
    }

    pub fn anonymous(&self) -> Caller {
        Caller::new(&self.server.url, None)
    }

    /// A new account with these rights, such as `A,D`.
    pub fn reader(&self, name: &str, rights: &str) -> Caller {
        self.account(name, &["--may-see", rights])
    }

    /// The new account `operator`, which may see Distribution A and unmarked data.
    pub fn operator(&self) -> Caller {
        self.account("operator", &["--operator"])
    }

    pub fn account(&self, name: &str, flags: &[&str]) -> Caller {
        self.folder.pdml(&[&["user", "add", name, "--data", "data"], flags].concat()).exits(0);
        let token = self.folder.pdml(&["token", "create", name, "--data", "data"]).exits(0).stdout;
        Caller::new(&self.server.url, Some(token.trim().to_owned()))
    }

    #[track_caller]
    pub fn sql(&self, sql: &str) -> String {
        self.folder.sql(sql)
    }

    /// For a test of SQLite alone.
    pub fn store(&self) -> rusqlite::Connection {
        assert!(self.folder.postgres().is_none(), "this test is not for PDML_TEST_STORE=postgres");
        rusqlite::Connection::open(self.folder.path().join("data/pdml.sqlite")).unwrap()
    }
}

fn portal(folder: &Folder, sites: &BTreeMap<String, Server>, address: &str) -> Server {
    let mut command = folder.command(&["portal", "--data", "data"]);
    let settings = std::fs::read_to_string(folder.path().join("portal.toml"));
    if settings.is_ok() {
        command.args(["--config", "portal.toml"]);
    }
    if !settings.is_ok_and(|text| text.contains("timeout")) {
        command.args(["--site-timeout", "120"]);
    }
    for (name, site) in sites {
        command.args(["--site", &format!("{name}={}", site.url)]);
    }
    Server::start_at(&mut command, address)
}

impl Caller {
    pub fn new(url: &str, token: Option<String>) -> Self {
        let client = Client::builder().no_proxy().redirect(Policy::none()).tls_certs_only([]);
        // The portal closes a connection that is idle for five seconds, perhaps as a request sets out.
        let client = client.pool_idle_timeout(Duration::from_secs(1));
        let client = client.timeout(Duration::from_mins(3)).build().unwrap();
        Self { token, url: url.to_owned(), client }
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        let request = self.client.request(method, format!("{}{path}", self.url));
        self.token.iter().fold(request, RequestBuilder::bearer_auth)
    }

    pub fn get(&self, path: &str) -> RequestBuilder {
        self.request(Method::GET, path)
    }

    pub fn post(&self, path: &str) -> RequestBuilder {
        self.request(Method::POST, path)
    }

    pub fn delete(&self, path: &str) -> RequestBuilder {
        self.request(Method::DELETE, path)
    }

    pub fn status(&self, path: &str) -> u16 {
        self.get(path).send().unwrap().status().as_u16()
    }

    #[track_caller]
    pub fn text(&self, path: &str) -> String {
        let response = self.get(path).send().unwrap();
        let (status, text) = (response.status(), response.text().unwrap());
        assert_eq!(status, 200, "{path}: {text}");
        text
    }

    /// The words on a page.
    #[track_caller]
    pub fn reads(&self, path: &str) -> String {
        words(&self.text(path))
    }

    #[track_caller]
    pub fn json(&self, path: &str) -> Value {
        serde_json::from_str(&self.text(path)).unwrap()
    }

    /// Posts JSON, and gives the status and the JSON that came back, if any did.
    pub fn sends(&self, path: &str, body: &Value) -> (u16, Value) {
        let response = self.post(path).json(body).send().unwrap();
        (response.status().as_u16(), response.json().unwrap_or_default())
    }
}
