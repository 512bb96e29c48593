//! A full disk gives a clear error, and all is well again once there is room.

use std::fs;
use std::process::Command;

use serde_json::json;

use super::{PARTS, edition, records};
use crate::support::answers::assert_has;
use crate::support::{Caller, Folder, Run, Server, eventually};

const BALLAST_KB: usize = 16 << 10;

/// A way to leave a process little room in the folder `disk`. Neither takes root.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Disk {
    /// A file system that only the process sees.
    Small,
    /// A limit on the size of its files.
    Limited,
}

impl Disk {
    fn all() -> Vec<Self> {
        let folder = Folder::with(&[]);
        let trial = Self::Small.command(&folder, 64, &["--version"]).output();
        let can_mount = trial.is_ok_and(|output| output.status.success());
        [Self::Limited].into_iter().chain(can_mount.then_some(Self::Small)).collect()
    }

    /// `pdml`. Where `COPY` is set, the folder `data` is first copied to `disk`.
    fn command(self, folder: &Folder, kilobytes: usize, arguments: &[&str]) -> Command {
        let (program, flags, cramp): (_, &[&str], _) = match self {
            Self::Small => (
                "unshare",
                &["--map-root-user", "--mount", "sh"],
                format!(
                    "mount -t tmpfs -o size={}k none disk; head -c {BALLAST_KB}k /dev/zero >disk/ballast",
                    BALLAST_KB + kilobytes
                ),
            ),
            Self::Limited => {
                ("sh", &[], format!("trap '' XFSZ; prlimit --pid $$ --fsize={}:", kilobytes << 10))
            }
        };
        let script =
            format!("mkdir -p disk; {cramp}; [ -z \"$COPY\" ] || cp -r data disk; exec \"$@\"");
        let mut command = Command::new(program);
        command
            .args(flags)
            .args(["-ec", &script, "sh", env!("CARGO_BIN_EXE_pdml")])
            .args(arguments);
        command.current_dir(folder.path()).env("PDML_CACHE", "off").env_remove("PDML_SITE_TOKEN");
        command
    }

    fn make_room(self, server: &Server) {
        let pid = server.pid().to_string();
        match self {
            Self::Small => fs::remove_file(format!("/proc/{pid}/cwd/disk/ballast")).unwrap(),
            Self::Limited => {
                let mut raise = Command::new("prlimit");
                Run::of(raise.args(["--pid", &pid, "--fsize=unlimited:"]), b"").exits(0);
            }
        }
    }
}

#[test]
fn a_portal_on_a_full_disk_says_so_gives_no_data_and_recovers() {
    for disk in Disk::all() {
        let folder = Folder::with(&[PARTS]);
        let site = Server::start(&mut folder.command(&["site", "serve", "depot"]));
        folder.pdml(&["user", "add", "operator", "--operator", "--data", "data"]).exits(0);
        let token = folder.pdml(&["token", "create", "operator", "--data", "data"]).exits(0).stdout;
        let named = format!("--site=depot={}", site.url);
        let arguments = ["portal", "--data", "disk/data", "--site-timeout", "120", &named];
        let portal = Server::start(disk.command(&folder, 800, &arguments).env("COPY", "yes"));
        let operator = Caller::new(&portal.url, Some(token.trim().to_owned()));
        let look_up = "/api/v1/resolve?q=100-1";
        let answered = (0..900).take_while(|_| operator.status(look_up) == 200).count();
        assert!((1..900).contains(&answered), "{disk:?}: {answered}");

        // The last few pages may still take a small write.
        eventually("it is not ready", || operator.status("/ready") == 503);
        let advice = if disk == Disk::Small { "is full. Free some" } else { "its disk has room" };
        let refusal = operator.get(look_up).send().unwrap();
        assert_eq!(refusal.status(), 503);
        assert_has(&refusal.text().unwrap(), &["store_failed", advice]);
        let add = || operator.sends("/api/v1/accounts", &json!({ "name": "buyer" }));
        assert_has(&add().1.to_string(), &["store_failed", advice]);
        assert_eq!(operator.status("/health"), 200);

        disk.make_room(&portal);
        assert_eq!((operator.status("/ready"), add().0), (200, 201), "{disk:?}");
        assert_has(&operator.text(look_up), &["BRACKET"]);
        assert_eq!(operator.text("/api/v1/audit").matches(look_up).count(), answered + 1);
    }
}

#[test]
fn a_backup_to_a_full_disk_says_so_and_leaves_no_store() {
    for disk in Disk::all() {
        let folder = Folder::with(&[]);
        folder.pdml(&["user", "add", "buyer", "--data", "data"]).exits(0);
        let mut backup = disk.command(&folder, 48, &["backup", "disk/copy", "--data", "data"]);
        Run::of(&mut backup, b"").exits(2).says("the backup's disk has room");
        if disk == Disk::Limited {
            assert_eq!(fs::read_dir(folder.path().join("disk/copy")).unwrap().count(), 0);
        }
    }
}

#[test]
fn a_site_with_no_room_for_a_new_index_says_so_and_serves_the_old_one() {
    for disk in Disk::all() {
        let folder = Folder::with(&[("depot/parts.csv", &edition("OLD", 3))]);
        let cramped = |action| {
            let mut command = disk.command(&folder, 160, &["site", action, "depot"]);
            command.env("TMPDIR", folder.path().join("disk"));
            command
        };
        let site = Server::start(&mut cramped("serve"));
        let old = records(&site);
        folder.write("depot/parts.csv", edition("NEW", 1_000));
        eventually("it tells of the fault", || site.stderr().contains("(TMPDIR) has room"));
        assert_eq!(records(&site), old);
        Run::of(&mut cramped("check"), b"").exits(2).says("(TMPDIR) has room");

        disk.make_room(&site);
        folder.write("depot/parts.csv", edition("NEWER", 1_000));
        eventually("it serves the new files", || records(&site).matches("NEWER").count() == 1_000);
    }
}
