//! The kept index. A run that has no temporary folder cannot index, so it succeeds only by the cache.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, SystemTime};

use super::{PARTS, all};
use crate::support::{Folder, Run, Server, eventually, view_files};

struct Home(Folder);

impl Home {
    fn new() -> Self {
        Self(Folder::with(&[]))
    }

    fn command(&self, folder: &Folder, arguments: &[&str]) -> Command {
        let mut command = folder.command(arguments);
        command.env_remove("PDML_CACHE").env_remove("XDG_CACHE_HOME").env("HOME", self.0.path());
        command
    }

    fn lookup(&self, folder: &Folder, source: &str) -> Command {
        self.command(folder, &["lookup", "W-1", "--site-timeout", "120", "--from", source])
    }

    fn run(&self, folder: &Folder, source: &str) -> Run {
        Run::of(&mut self.lookup(folder, source), b"").exits(0)
    }

    fn is_kept(&self, folder: &Folder, source: &str) -> bool {
        is_spared(&mut self.lookup(folder, source))
    }

    fn folder(&self) -> PathBuf {
        self.0.path().join(".cache/pdml/indexes")
    }

    fn entries(&self) -> Vec<PathBuf> {
        fs::read_dir(self.folder()).unwrap().map(|entry| entry.unwrap().path()).collect()
    }
}

fn is_spared(command: &mut Command) -> bool {
    let run = Run::of(command.env("TMPDIR", "/no/such/folder"), b"");
    assert!(run.status == 0 || run.stderr.contains("TMPDIR"), "{run:?}");
    run.status == 0
}

#[test]
fn a_restart_with_unchanged_files_does_not_index_again_and_still_warns() {
    let (home, folder) = (Home::new(), Folder::with(&[("a.csv", PARTS), ("b.csv", "x,y\n1,2\n")]));
    let serve = || home.command(&folder, &["site", "serve", "."]);
    let first = Server::start(&mut serve());
    let second = Server::start(serve().env("TMPDIR", "/no/such/folder"));
    assert_eq!(all(&second), all(&first));
    assert!(second.stderr().contains("b.csv: left out"));
    let describe = |site: &Server| site.get("/pdml/v1/site").send().unwrap().text().unwrap();
    assert_eq!(describe(&second), describe(&first));
    let mode = |path: &PathBuf| path.metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!((mode(&home.folder()), mode(&home.entries()[0])), (0o700, 0o600));

    folder.write("a.csv", PARTS.replace("PIN", "PEG"));
    eventually("what was read while serving was kept", || home.is_kept(&folder, "."));
}

#[test]
fn whatever_could_change_the_records_has_them_indexed_again() {
    let crib = "<tool_crib><tool><number>W-1</number></tool></tool_crib>";
    let (home, views) = (Home::new(), Folder::with(&view_files()));
    let folder = Folder::with(&[("a.csv", PARTS), ("crib.xml", crib)]);
    for (source, name, text) in [
        (".", "sub/b.csv", "part_number\nX-1\n"),
        (".", "a.csv", &PARTS.replace("PIN", "PEG")),
        ("a.csv", "a.csv", PARTS),
        ("a.csv", "site.toml", "description = 'Parts'"),
    ] {
        home.run(&folder, source);
        assert!(home.is_kept(&folder, source));
        folder.write(name, text);
        assert!(!home.is_kept(&folder, source), "{name}");
    }

    let with_view = |source| {
        let mut command = home.lookup(&folder, source);
        command.env("PDML_VIEWS", views.path().join("views"));
        command
    };
    let index = |source| {
        assert!(!is_spared(&mut with_view(source)));
        Run::of(&mut with_view(source), b"").exits(0);
        assert!(is_spared(&mut with_view(source)));
    };
    home.run(&folder, ".");
    index(".");
    views.write(
        "views/crib.map",
        views.read("views/crib.map").replace("id: $number", "id: $number, name: 'TOOL'"),
    );
    index(".");
    index("crib.xml");
    folder.write("figure.png", "a file that it might refer to");
    index("crib.xml");

    let step = Folder::with(&[("top.stp", "")]);
    let part = "#1=PRODUCT('W-1','','',());#2=PRODUCT_DEFINITION_FORMATION('','',#1);#3=PRODUCT_DEFINITION('','',#2,$);";
    step.write(
        "top.stp",
        format!("ISO-10303-21;HEADER;ENDSEC;DATA;{part}ENDSEC;END-ISO-10303-21;"),
    );
    home.run(&step, "top.stp");
    assert!(home.is_kept(&step, "top.stp"));
    step.write("parts/pin.STP", "");
    assert!(!home.is_kept(&step, "top.stp"));

    let other = home.0.path().join("pdml");
    Run::of(Command::new("cp").arg(env!("CARGO_BIN_EXE_pdml")).arg(&other), b"").exits(0);
    home.run(&folder, "a.csv");
    let mut command = Command::new(other);
    command.args(["lookup", "W-1", "--from", "a.csv"]).current_dir(folder.path());
    assert!(!is_spared(command.env("PDML_CACHE", home.0.path().join(".cache/pdml"))));
}

#[test]
fn a_damaged_index_is_made_again() {
    let (home, folder) = (Home::new(), Folder::with(&[("a.csv", PARTS)]));
    let good = home.run(&folder, ".").stdout;
    let entry = home.entries().remove(0);
    let bytes = fs::read(&entry).unwrap();
    let mut flipped = bytes.clone();
    flipped[bytes.windows(6).position(|text| text == b"WASHER").unwrap()] = b'D';
    for damaged in [&flipped, &bytes[..bytes.len() / 2], &bytes[..5], &[0xff; 100], &[]] {
        fs::write(&entry, damaged).unwrap();
        assert_eq!(home.run(&folder, ".").stdout, good);
        assert!(home.is_kept(&folder, "."));
    }
}

#[test]
fn processes_that_index_one_source_at_once_leave_one_whole_index() {
    let (home, folder) = (Home::new(), Folder::with(&[("a.csv", PARTS)]));
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| home.run(&folder, ".").prints("WASHER"));
        }
    });
    assert_eq!(home.entries().len(), 1);
    assert!(home.is_kept(&folder, "."));
}

#[test]
fn what_is_old_orphaned_or_left_by_a_kill_is_removed_and_nothing_else() {
    let home = Home::new();
    let [old, gone, used, new] = [(); 4].map(|()| Folder::with(&[("a.csv", PARTS)]));
    home.run(&old, ".");
    let (entry, long_ago) =
        (home.entries().remove(0), SystemTime::now() - Duration::from_hours(31 * 24));
    home.run(&gone, ".");
    home.run(&used, ".");
    File::open(&entry).unwrap().set_modified(long_ago).unwrap();
    drop(gone);
    let [killed, busy, foreign] = ["a.pdml-part", "b.pdml-part", "notes.txt"].map(|name| {
        fs::write(home.folder().join(name), "SQLite").unwrap();
        home.folder().join(name)
    });
    let lock = File::open(&busy).unwrap();
    lock.lock().unwrap();
    home.run(&new, ".");
    assert_eq!([entry, killed, busy, foreign].map(|it| it.exists()), [false, false, true, true]);
    assert_eq!(home.entries().len(), 4);

    let any =
        home.entries().into_iter().find(|it| it.extension().unwrap() == "pdml-index").unwrap();
    for number in 0..110 {
        fs::copy(&any, home.folder().join(format!("{number}.pdml-index"))).unwrap();
    }
    home.run(&old, ".");
    assert_eq!(home.entries().len(), 100 + 2);
}

#[test]
fn the_cache_can_be_moved_or_turned_off_and_is_never_in_the_source() {
    let (home, folder) = (Home::new(), Folder::with(&[("a.csv", PARTS)]));
    let run = |name: &str, value: &std::path::Path| {
        Run::of(home.lookup(&folder, ".").env(name, value), b"").exits(0).prints("WASHER");
    };
    let count = |folder: PathBuf| fs::read_dir(folder).unwrap().count();
    run("PDML_CACHE", "off".as_ref());
    run("PDML_CACHE", &folder.path().join("cache"));
    run("HOME", folder.path());
    assert_eq!((count(home.0.path().into()), count(folder.path().into())), (0, 1));

    home.0.write("file", "");
    run("PDML_CACHE", &home.0.path().join("file/cache"));
    run("PDML_CACHE", &home.0.path().join("moved"));
    run("XDG_CACHE_HOME", &home.0.path().join("xdg"));
    assert_eq!(
        ["moved/indexes", "xdg/pdml/indexes"].map(|it| count(home.0.path().join(it))),
        [1, 1]
    );
}

#[test]
fn the_compact_index_of_a_catalogue_is_kept_as_any_other() {
    let parts = "NIIN,PART_NUMBER,CAGE_CODE\n006379541,W-1,96906\n006379541,W-1,96906\n1018,W-2,\n";
    let (home, folder) = (Home::new(), Folder::with(&[("V_FLIS_PART.CSV", parts)]));
    let first = home.run(&folder, ".");
    assert!(first.stdout.contains("00-637-9541"), "{first:?}");
    let serve = || home.command(&folder, &["site", "serve", "."]);
    let kept = all(&Server::start(serve().env("TMPDIR", "/no/such/folder")));
    assert_eq!(kept, all(&Server::start(serve().env("PDML_CACHE", "off"))));
    assert_eq!(kept.matches("<part_reference>").count(), 2);
}
