//! A running `pdml` that listens on a free port.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use reqwest::blocking::{Client, RequestBuilder};
use tempfile::NamedTempFile;

/// Only so that a server which hangs fails its test.
const PATIENCE: Duration = Duration::from_mins(3);

/// Waits until `holds`.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < PATIENCE, "it never came about that {what}");
        std::thread::sleep(Duration::from_millis(100));
    }
}

/// Killed when dropped.
pub struct Server {
    /// Such as `http://127.0.0.1:40123`.
    pub url: String,
    pub client: Client,
    child: Child,
    stderr: NamedTempFile,
}

impl Server {
    /// Adds `--listen 127.0.0.1:0` to the command, and waits until it listens.
    pub fn start(command: &mut Command) -> Self {
        Self::start_at(command, "127.0.0.1:0")
    }

    /// For a server that comes back where it was.
    pub fn start_at(command: &mut Command, address: &str) -> Self {
        #[expect(deprecated, reason = "the provider that the program uses")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let client = Client::builder().no_proxy().timeout(PATIENCE).build().unwrap();
        let stderr = NamedTempFile::new().unwrap();
        command.args(["--listen", address]).stdin(Stdio::null()).stdout(Stdio::piped());
        let mut child = command.stderr(stderr.reopen().unwrap()).spawn().unwrap();

        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || {
            for line in lines.map_while(Result::ok) {
                if let Some(url) = line.strip_prefix("Listening on ") {
                    let _ = sender.send(url.trim_end_matches('/').to_owned());
                }
            }
        });
        let mut server = Self { url: String::new(), client, child, stderr };
        match receiver.recv_timeout(PATIENCE) {
            Ok(url) => server.url = url,
            Err(error) => panic!("the server did not start ({error}):\n{}", server.stderr()),
        }
        server
    }

    /// Such as `127.0.0.1:40123`.
    pub fn address(&self) -> &str {
        self.url.rsplit('/').next().unwrap()
    }

    pub fn pid(&self) -> u32 {
        self.child.id()
    }

    /// `path` starts with `/`.
    pub fn get(&self, path: &str) -> RequestBuilder {
        self.client.get(format!("{}{path}", self.url))
    }

    pub fn post(&self, path: &str) -> RequestBuilder {
        self.client.post(format!("{}{path}", self.url))
    }

    /// What it has written to standard error so far.
    pub fn stderr(&self) -> String {
        fs::read_to_string(self.stderr.path()).unwrap()
    }

    /// Sends a signal, such as `TERM`, and waits for the end.
    pub fn end_by(&mut self, signal: &str) -> ExitStatus {
        let kill = format!("kill -s {signal} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self.child.wait().unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
