//! A headless Chromium.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use fantoccini::elements::Element;
use fantoccini::wd::WebDriverCompatibleCommand;
use fantoccini::{Client, ClientBuilder, Locator};
use hyper_util::client::legacy::connect::HttpConnector;
use reqwest::{Method, Url};
use serde_json::json;
use tokio::runtime::Runtime;

use super::Folder;

/// Only so that a browser which hangs fails its test.
const PATIENCE: Duration = Duration::from_mins(2);

pub struct Browser {
    pub runtime: Runtime,
    pub client: Client,
    driver: Child,
    pub downloads: Folder,
}

/// The driver and its port, unless it has ended.
fn start_driver() -> Option<(Child, String)> {
    let mut driver = Command::new("chromedriver")
        .arg("--port=0")
        .stdout(Stdio::piped())
        .spawn()
        .expect("chromedriver is on the PATH");
    let mut lines = BufReader::new(driver.stdout.take().unwrap()).lines().map_while(Result::ok);
    let port = lines.find_map(|line| {
        Some(line.split_once("successfully on port ")?.1.trim_end_matches('.').to_owned())
    });
    std::thread::spawn(move || lines.count());
    let Some(port) = port else {
        driver.wait().unwrap();
        return None;
    };
    Some((driver, port))
}

impl Browser {
    pub fn start() -> Self {
        // It takes a port that is free on IPv6, and ends if another test has that on IPv4.
        let (driver, port) = (0..10).find_map(|_| start_driver()).expect("chromedriver starts");
        let mut arguments = vec![
            "--headless",
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--no-first-run",
            "--no-proxy-server",
            "--window-size=820,1180",
        ];
        // Chromium does not start as root with its sandbox.
        if Command::new("id").arg("-u").output().unwrap().stdout == b"0\n" {
            arguments.push("--no-sandbox");
        }
        let downloads = Folder::with(&[]);
        let options = json!({ "args": arguments, "prefs": { "download.default_directory": downloads.path() } });
        let runtime = Runtime::new().unwrap();
        let mut builder = ClientBuilder::new(HttpConnector::new());
        builder.capabilities([("goog:chromeOptions".to_owned(), options)].into_iter().collect());
        let client =
            runtime.block_on(builder.connect(&format!("http://127.0.0.1:{port}"))).unwrap();
        Self { runtime, client, driver, downloads }
    }

    pub fn open(&self, url: &str) {
        self.runtime.block_on(self.client.goto(url)).unwrap();
    }

    /// Waits for it, since a page may still be on its way.
    #[track_caller]
    pub fn find(&self, locator: Locator) -> Element {
        self.runtime.block_on(self.client.wait().at_most(PATIENCE).for_element(locator)).unwrap()
    }

    #[track_caller]
    pub fn click(&self, locator: Locator) {
        self.runtime.block_on(self.find(locator).click()).unwrap();
    }

    #[track_caller]
    pub fn text(&self, selector: &str) -> String {
        self.runtime.block_on(self.find(Locator::Css(selector)).text()).unwrap()
    }

    /// Types into whatever has the focus, and gives the text of what has it then.
    pub fn press(&self, keys: &str) -> String {
        self.runtime
            .block_on(async {
                self.client.active_element().await.unwrap().send_keys(keys).await.unwrap();
                self.client.active_element().await.ok()?.text().await.ok()
            })
            .unwrap_or_default()
    }

    pub fn evaluate(&self, expression: &str) -> serde_json::Value {
        self.runtime
            .block_on(self.client.execute(&format!("return {expression}"), Vec::new()))
            .unwrap()
    }

    /// The browser gives a file its name only once it is whole.
    pub fn downloaded(&self, name: &str) -> String {
        String::from_utf8(self.downloaded_bytes(name)).unwrap()
    }

    pub fn downloaded_bytes(&self, name: &str) -> Vec<u8> {
        let (path, pause) = (self.downloads.path().join(name), Duration::from_millis(100));
        for _ in 0..PATIENCE.as_millis() / pause.as_millis() {
            if path.metadata().is_ok_and(|file| file.len() > 0) {
                break;
            }
            std::thread::sleep(pause);
        }
        std::fs::read(path).unwrap()
    }

    /// Replaces what a field holds.
    #[track_caller]
    pub fn fill(&self, selector: &str, text: &str) {
        let field = self.find(Locator::Css(selector));
        self.runtime.block_on(field.clear()).unwrap();
        self.runtime.block_on(field.send_keys(text)).unwrap();
    }

    /// Waits until the page says it.
    #[track_caller]
    pub fn sees(&self, words: &str) {
        let (began, mut text) = (Instant::now(), String::new());
        while !text.contains(words) {
            assert!(began.elapsed() < PATIENCE, "no {words:?} in:\n{text}");
            std::thread::sleep(Duration::from_millis(50));
            let read = self.client.execute("return document.body.innerText", Vec::new());
            let read = self.runtime.block_on(read).unwrap_or_default();
            read.as_str().unwrap_or_default().clone_into(&mut text);
        }
    }

    /// Holds the open page to axe-core's serious and critical rules, and to a phone's and a
    /// tablet's width. With `PDML_SCREENSHOTS` set to a folder, it leaves a picture of each there.
    #[track_caller]
    pub fn assert_usable(&self, name: &str) {
        let axe = concat!(env!("CARGO_MANIFEST_DIR"), "/node_modules/axe-core/axe.min.js");
        let axe = std::fs::read_to_string(axe).expect("`npm ci` has installed axe-core");
        let audit = format!(
            "{axe}; axe.run({{ resultTypes: ['violations'] }}).then(({{ violations }}) => arguments[0](violations
               .filter(it => ['serious', 'critical'].includes(it.impact))
               .map(it => it.id + ': ' + it.nodes[0].html)))"
        );
        let faults = self.runtime.block_on(self.client.execute_async(&audit, Vec::new())).unwrap();
        assert_eq!(faults, json!([]), "{name}");
        for (width, height) in [(375, 800), (1280, 1000), (820, 1180)] {
            let metrics = json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
            self.devtools("Emulation.setDeviceMetricsOverride", metrics);
            let fits =
                "document.documentElement.scrollWidth <= document.documentElement.clientWidth";
            assert_eq!(self.evaluate(fits), true, "{name} is wider than {width} pixels");
            if let Some(folder) = std::env::var_os("PDML_SCREENSHOTS") {
                let png = self.runtime.block_on(self.client.screenshot()).unwrap();
                std::fs::create_dir_all(&folder).unwrap();
                std::fs::write(Path::new(&folder).join(format!("{name}-{width}.png")), png)
                    .unwrap();
            }
        }
        self.devtools("Emulation.clearDeviceMetricsOverride", json!({}));
    }

    pub fn devtools(&self, command: &str, parameters: serde_json::Value) -> serde_json::Value {
        let command =
            Devtools([("cmd", command.into()), ("params", parameters)].into_iter().collect());
        self.runtime.block_on(self.client.issue_cmd(command)).unwrap()
    }
}

#[derive(Debug)]
struct Devtools(serde_json::Value);

impl WebDriverCompatibleCommand for Devtools {
    fn endpoint(&self, base: &Url, session: Option<&str>) -> Result<Url, url::ParseError> {
        base.join(&format!("session/{}/goog/cdp/execute", session.unwrap_or_default()))
    }

    fn method_and_body(&self, _: &Url) -> (Method, Option<String>) {
        (Method::POST, Some(self.0.to_string()))
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.runtime.block_on(self.client.clone().close());
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
