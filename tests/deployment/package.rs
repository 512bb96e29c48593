//! The Debian package, installed by dpkg in a folder that stands for a machine.

use std::fs;
use std::process::Command;

use super::{repository, run};
use crate::support::{Folder, Run, Server};

struct Machine(Folder);

impl Machine {
    fn path(&self, path: &str) -> String {
        format!("{}{path}", self.0.path().display())
    }

    fn has(&self, path: &str) -> bool {
        fs::exists(self.path(path)).unwrap()
    }

    /// The libraries that the package depends on are those of the real machine.
    fn dpkg(&self, arguments: &[&str]) -> Run {
        let mut dpkg = Command::new("fakeroot");
        dpkg.env("PATH", format!("{}:/usr/sbin:/sbin", std::env::var("PATH").unwrap()));
        dpkg.args(["dpkg", "--root", &self.path(""), "--log", &self.path("/dpkg.log")]);
        // A slim image leaves manuals out.
        dpkg.args(["--force-script-chrootless", "--force-depends", "--path-include=*"]);
        run(dpkg.args(arguments)).exits(0)
    }

    fn pdml(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(self.path("/usr/bin/pdml"));
        command.args(arguments).env_clear().current_dir(self.0.path());
        command
    }

    /// Runs a unit's `ExecStart` with the `ARGUMENTS` of its environment file, on a free port.
    fn start(&self, unit: &str, instance: &str) -> Server {
        let value = |file: &str, key: &str| {
            let text = fs::read_to_string(self.path(file)).unwrap().replace("%i", instance);
            let value = text.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix('='));
            value.unwrap().trim_matches('"').to_owned()
        };
        let unit = format!("/lib/systemd/system/{unit}");
        let arguments = value(&value(&unit, "EnvironmentFile"), "ARGUMENTS");
        let line = value(&unit, "ExecStart").replace("$ARGUMENTS", &arguments);
        let moved = |word: &str| if word.starts_with('/') { self.path(word) } else { word.into() };
        let mut words: Vec<String> = line.split(' ').map(moved).collect();
        let listen = words.iter().position(|word| word == "--listen").unwrap();
        words.drain(listen..listen + 2);
        Server::start(Command::new(&words[0]).args(&words[1..]).env_clear())
    }
}

fn build(folder: &Folder) -> String {
    let mut script = Command::new(repository().join("scripts/build-deb"));
    script.env("PDML", env!("CARGO_BIN_EXE_pdml")).env("PDML_DEB_COMPRESSION", "none");
    run(script.arg(folder.path())).exits(0).stdout.trim().to_owned()
}

#[test]
fn the_package_installs_runs_upgrades_and_leaves_the_store_when_it_goes() {
    let built = Folder::with(&[]);
    let package = build(&built);
    let depends = run(Command::new("dpkg-deb").args(["--field", &package, "Depends"]));
    depends.prints("libxslt1.1 (>= ").prints("libxml2").prints("libc6 (>= ");

    let machine = Machine(Folder::with(&[
        ("var/lib/dpkg/status", ""),
        ("srv/exports/parts.csv", "part_number,name\n100-1,BRACKET\n"),
    ]));
    machine.dpkg(&["--install", &package]);
    let users = machine.0.read("etc/passwd");
    assert!(users.contains("pdml:") && users.contains("pdml-site:"), "{users}");
    assert!(machine.has("/usr/share/man/man1/pdml-site-serve.1.gz"));
    assert!(machine.has("/usr/share/bash-completion/completions/pdml"));
    let notices = run(Command::new("zcat").arg(machine.path("/usr/share/doc/pdml/third-party.gz")));
    assert!(!notices.prints("\nactix-web ").stdout.contains("\nfantoccini "));

    let demo = Server::start(&mut machine.pdml(&["demo"]));
    let page = demo.get("/item?nsn=1560-00-000-1018").header("Cache-Control", "no-cache");
    assert!(page.send().unwrap().text().unwrap().contains("3-61018"));
    drop(demo);

    let mut verify = Command::new("systemd-analyze");
    verify.args(["verify", "--man=no", "--recursive-errors=no", "--root", &machine.path("")]);
    let verified = run(verify.args(["pdml-portal.service", "pdml-site@depot.service"]));
    assert_eq!(verified.exits(0).stderr, "");

    machine.0.write("etc/pdml/sites/depot.env", machine.0.read("usr/share/pdml/site.env"));
    machine.0.write("etc/pdml/sites/depot.token", "a-token\n");
    let site = machine.start("pdml-site@.service", "depot");
    assert_eq!(site.get("/pdml/v1/site").bearer_auth("a-token").send().unwrap().status(), 200);

    let store = machine.path("/var/lib/pdml");
    let accounts = || run(&mut machine.pdml(&["user", "list", "--data", &store])).exits(0);
    let mut portal = machine.start("pdml-portal.service", "");
    run(&mut machine.pdml(&["user", "add", "buyer", "--data", &store])).exits(0);
    assert!(portal.end_by("TERM").success());

    machine.0.write("etc/pdml/portal.toml", "banner = 'Tanker programme'\n");
    machine.dpkg(&["--install", &package]).prints("over (");
    let portal = machine.start("pdml-portal.service", "");
    assert!(portal.get("/").send().unwrap().text().unwrap().contains("Tanker programme"));
    drop(portal);

    machine.dpkg(&["--remove", "pdml"]);
    assert!(!machine.has("/usr/bin/pdml") && machine.has("/etc/pdml/portal.toml"));
    machine.dpkg(&["--purge", "pdml"]);
    assert!(!machine.has("/etc/pdml/portal.toml"));
    machine.dpkg(&["--install", &package]);
    accounts().prints("buyer");
}
