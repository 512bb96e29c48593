//! What `docker-compose up` would start, as processes on loopback.
//!
//! Each container gets a folder for its mounts and a port of its own. Its command, environment,
//! health check and mounted settings are taken as they stand, but for those paths and addresses.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};

use yaml_rust2::Yaml;

use super::project::{Project, dockerfile, entries, words};
use super::run;
use crate::support::{Folder, Run, eventually};

const NOBODY: u32 = 65_534;

pub struct Container {
    pub service: String,
    pub address: SocketAddr,
    definition: Yaml,
    root: Folder,
    /// What the container would see, and what stands for it here.
    stand_ins: Vec<(String, String)>,
    /// The addresses of each service that shares a network with it, by `NAME:PORT`.
    neighbours: BTreeMap<String, Vec<SocketAddr>>,
    process: Option<Child>,
}

/// Every service's containers, each started once all that it depends on are healthy.
pub fn up(project: &Project) -> Vec<Container> {
    let mut containers = place(project);
    let is_up = |it: &Container| it.process.is_some();
    while !containers.iter().all(is_up) {
        let up: Vec<_> =
            containers.iter().filter(|it| is_up(it)).map(|it| it.service.clone()).collect();
        let is_due = |it: &&mut Container| {
            let mut needed = entries(&it.definition["depends_on"]);
            !is_up(it) && needed.all(|(name, _)| up.iter().any(|it| it == name))
        };
        let mut due: Vec<_> = containers.iter_mut().filter(is_due).collect();
        assert!(!due.is_empty(), "the services wait for each other");
        for container in &mut due {
            container.start();
        }
        due.into_iter().for_each(Container::await_health);
    }
    containers
}

fn place(project: &Project) -> Vec<Container> {
    // No other test listens at this address, so a port that is free now stays free.
    let [.., high, low] = std::process::id().to_be_bytes();
    let host = Ipv4Addr::new(127, high, low, 80);
    let mut places = Vec::new();
    for (name, service) in project.services() {
        for _ in 0..service["deploy"]["replicas"].as_i64().unwrap_or(1) {
            places.push((name, service, TcpListener::bind((host, 0)).unwrap()));
        }
    }
    let port = |service: &Yaml| words(&service["expose"]).remove(0);
    let container = |(name, service, listener): &(&str, &Yaml, TcpListener)| {
        let (address, mut neighbours) = (listener.local_addr().unwrap(), BTreeMap::new());
        let is_joined = |network: &str| entries(&service["networks"]).any(|it| it.0 == network);
        for (name, other, listener) in &places {
            let reached: &mut Vec<_> =
                neighbours.entry(format!("{name}:{}", port(other))).or_default();
            if entries(&other["networks"]).any(|(network, _)| is_joined(network)) {
                reached.push(listener.local_addr().unwrap());
            }
        }
        let own = ["0.0.0.0", "127.0.0.1"].map(|host| format!("{host}:{}", port(service)));
        let mut stand_ins = Vec::from(own.map(|own| (own, address.to_string())));
        // Where the proxy's calls come from.
        let front = &project.config["networks"]["front"]["ipam"]["config"][0]["subnet"];
        stand_ins.push((front.as_str().unwrap().to_owned(), "127.0.0.1/32".to_owned()));
        let mut container = Container {
            service: (*name).to_owned(),
            address,
            definition: (*service).clone(),
            root: Folder::with(&[]),
            stand_ins,
            neighbours,
            process: None,
        };
        container.mount(project);
        container
    };
    places.iter().map(container).collect()
}

impl Container {
    fn mount(&mut self, project: &Project) {
        let mounts = project.mounts(&self.definition);
        let root = self.root.path().display();
        self.stand_ins.extend(mounts.iter().map(|(_, at)| (at.clone(), format!("{root}{at}"))));
        for (source, target) in mounts {
            let target = self.root.path().join(target.trim_start_matches('/'));
            match source {
                Some(source) => self.copy(&source, &target),
                None => fs::create_dir_all(target).unwrap(),
            }
        }
        if self.gives_up_root() {
            let owner = format!("{NOBODY}:{NOBODY}");
            run(Command::new("chown").args(["-R", &owner]).arg(self.root.path())).exits(0);
        }
    }

    fn copy(&self, source: &Path, target: &Path) {
        fs::create_dir_all(target.parent().unwrap()).unwrap();
        if source.is_dir() {
            for entry in source.read_dir().unwrap().map(Result::unwrap) {
                self.copy(&entry.path(), &target.join(entry.file_name()));
            }
        } else if source.extension().is_some_and(|it| it == "conf" || it == "toml") {
            let text = fs::read_to_string(source).unwrap();
            let lines: Vec<_> = text.lines().flat_map(|line| self.translations(line)).collect();
            fs::write(target, lines.join("\n")).unwrap();
        } else {
            fs::copy(source, target).unwrap();
        }
    }

    /// One for each replica of a service that the text names, as a look-up of the name gives.
    fn translations(&self, text: &str) -> Vec<String> {
        let (mut done, mut rest) = (String::new(), text);
        while let Some(next) = rest.chars().next() {
            let stand_in = self.stand_ins.iter().find(|(seen, _)| rest.starts_with(seen));
            rest = &rest[stand_in.map_or(next.len_utf8(), |(seen, _)| seen.len())..];
            done += &stand_in.map_or(next.into(), |(_, here)| here.clone());
        }
        let Some((name, addresses)) = self.neighbours.iter().find(|it| done.contains(it.0)) else {
            return vec![done];
        };
        assert!(!addresses.is_empty(), "{} shares no network with {name}", self.service);
        addresses.iter().map(|address| done.replace(name, &address.to_string())).collect()
    }

    fn here(&self, text: &str) -> String {
        self.translations(text).remove(0)
    }

    /// The images of others name their user. `PostgreSQL` insists on one.
    fn gives_up_root(&self) -> bool {
        !self.definition["user"].is_badvalue() && fs::metadata("/proc/self").unwrap().uid() == 0
    }

    fn command<S: AsRef<str>>(&self, line: &[S]) -> Command {
        let versions = fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
        let postgres =
            versions.map(|it| it.path().join("bin")).filter(|it| it.join("initdb").exists());
        let own = Path::new(env!("CARGO_BIN_EXE_pdml")).parent().unwrap().to_owned();
        let system = std::env::var_os("PATH").unwrap();
        let folders = [own].into_iter().chain(postgres.max()).chain(std::env::split_paths(&system));
        let mut command = Command::new(line[0].as_ref());
        command.args(line[1..].iter().map(|word| self.here(word.as_ref()))).env_clear();
        command.env("PATH", std::env::join_paths(folders.chain(["/usr/sbin".into()])).unwrap());
        for (name, value) in entries(&self.definition["environment"]) {
            command.env(name, self.here(value.as_str().unwrap()));
        }
        if self.gives_up_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        command.env("TMPDIR", self.here("/tmp")).current_dir(self.root.path());
        command
    }

    /// As `docker-compose exec` does.
    pub fn exec(&self, line: &[&str]) -> Run {
        run(&mut self.command(line))
    }

    pub fn start(&mut self) {
        let service = &self.definition;
        let mut command = match service["image"].as_str() {
            Some(image) if image.starts_with("postgres:") => self.postgres(),
            Some(_) => {
                self.command(&[words(&service["entrypoint"]), words(&service["command"])].concat())
            }
            None => self.command(&[dockerfile("ENTRYPOINT"), words(&service["command"])].concat()),
        };
        let log = File::create(self.root.path().join("log")).unwrap();
        command.stdin(Stdio::null()).stdout(log.try_clone().unwrap()).stderr(log);
        self.process = Some(command.spawn().unwrap());
    }

    /// What that image's entry point makes of its settings.
    fn postgres(&self) -> Command {
        let setting = |name: &str| self.definition["environment"][name].as_str().unwrap();
        let (data, user) = ("/var/lib/postgresql/data", setting("POSTGRES_USER"));
        if !Path::new(&self.here(data)).join("PG_VERSION").exists() {
            let password = format!("--pwfile={}", setting("POSTGRES_PASSWORD_FILE"));
            let access = "--auth=scram-sha-256";
            self.exec(&["initdb", "-N", "-E", "UTF8", "-D", data, "-U", user, &password, access])
                .exits(0);
            let create = format!("CREATE DATABASE {}\n", setting("POSTGRES_DB"));
            let mut alone = self.command(&["postgres", "--single", "-F", "-D", data, "postgres"]);
            Run::of(&mut alone, create.as_bytes()).exits(0);
        }
        let (host, port) = (self.address.ip().to_string(), self.address.port().to_string());
        self.command(&["postgres", "-F", "-D", data, "-h", &host, "-p", &port, "-k", ""])
    }

    pub fn is_healthy(&self) -> bool {
        let test = words(&self.definition["healthcheck"]["test"]);
        assert_eq!(test[0], "CMD");
        run(&mut self.command(&test[1..])).status == 0
    }

    pub fn await_health(&mut self) {
        eventually(&format!("{} is healthy", self.service), || {
            let ended = self.process.as_mut().unwrap().try_wait().unwrap();
            assert!(ended.is_none(), "{} ended:\n{}", self.service, self.log());
            self.is_healthy()
        });
    }

    pub fn log(&self) -> String {
        self.root.read("log")
    }

    /// Sends the service's own signal, and waits for the end.
    pub fn stop(&mut self) -> Option<ExitStatus> {
        let mut process = self.process.take()?;
        if process.try_wait().unwrap().is_none() {
            let signal = self.definition["stop_signal"].as_str().unwrap_or("SIGTERM");
            let kill = format!("kill -s {} {}", signal.trim_start_matches("SIG"), process.id());
            run(Command::new("sh").args(["-c", &kill]));
        }
        Some(process.wait().unwrap())
    }
}

impl Drop for Container {
    /// A kill would leave the workers of nginx and `PostgreSQL` behind.
    fn drop(&mut self) {
        self.stop();
    }
}
