//! Completions in real shells, and manual pages as `man` draws them.

use std::collections::BTreeSet;
use std::process::Command;

use super::run;
use crate::support::{Folder, pdml};

/// What is typed, and the arguments that it becomes.
const LINES: [(&str, &str); 4] = [
    ("where-u\t--format js\t--he\t", "<where-used><--format><json><--help>"),
    ("site se\t--token-file tok\t", "<site><serve><--token-file><tokens.txt>"),
    ("validate manu\t", "<validate><manual.xml>"),
    ("rou\t", "<rou>"),
];

fn with_script(shell: &str, name: &str) -> Folder {
    let script = pdml(["completions", shell]).exits(0).stdout;
    Folder::with(&[(name, &script), ("tokens.txt", ""), ("manual.xml", "")])
}

fn in_folder(program: &str, folder: &Folder) -> Command {
    let mut command = Command::new(program);
    command.env_clear().env("PATH", std::env::var_os("PATH").unwrap());
    command.env("HOME", folder.path()).current_dir(folder.path());
    command
}

fn assert_completes(folder: &Folder, shell: &str, set_up: &str) {
    for (typed, expected) in LINES {
        let mut zsh = in_folder("zsh", folder);
        zsh.args(["-fc", include_str!("type.zsh"), "type", shell, set_up]);
        run(zsh.arg(format!("pdml {typed}")).env("TERM", "vt100")).prints(expected);
    }
}

#[test]
fn tab_completes_in_bash() {
    assert_completes(&with_script("bash", "pdml.bash"), "bash --norc", ". ./pdml.bash");
}

#[test]
fn tab_completes_in_zsh() {
    let set_up = "fpath+=($PWD); autoload compinit; compinit -u";
    assert_completes(&with_script("zsh", "_pdml"), "zsh -f", set_up);
}

#[test]
fn fish_offers_commands_flags_and_values() {
    let folder = with_script("fish", "pdml.fish");
    let offers = |line: &str| {
        let script = format!("source pdml.fish; complete -C 'pdml {line}'");
        let offered = run(in_folder("fish", &folder).args(["--no-config", "-c", &script])).stdout;
        offered.lines().map(|it| it.split('\t').next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(offers("where-u"), ["where-used"]);
    assert_eq!(offers("site serve --token-"), ["--token-file"]);
    assert_eq!(offers("lookup --format js"), ["json"]);
    assert_eq!(offers("lookup --from manu"), ["manual.xml"]);
    assert!(offers("routes").is_empty());
}

fn listed(help: &str) -> impl Iterator<Item = &str> {
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    lines.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help")
}

/// Each command from this one down, with its `--help`.
fn helps(words: &[&str], found: &mut Vec<(String, String)>) {
    let help = pdml(words.iter().chain(&["--help"])).exits(0).stdout;
    for name in listed(&help) {
        helps(&[words, &[name]].concat(), found);
    }
    found.push(([&["pdml"], words].concat().join("-"), help));
}

#[test]
fn every_command_has_a_page_with_all_its_flags_that_draws_without_warnings() {
    let (folder, mut commands) = (Folder::with(&[]), Vec::new());
    folder.pdml(&["man", "man/man1"]).exits(0);
    helps(&[], &mut commands);
    let files = folder.path().join("man/man1").read_dir().unwrap();
    assert_eq!(
        files.map(|it| it.unwrap().file_name().into_string().unwrap()).collect::<BTreeSet<_>>(),
        commands.iter().map(|(name, _)| format!("{name}.1")).collect()
    );
    let draw = |name: &str| {
        let mut man = in_folder("man", &folder);
        let page = run(man.args(["--warnings=w", "-M", "man", name]).env("MANWIDTH", "80"));
        assert_eq!(page.stderr, "", "{name}");
        page.exits(0)
    };
    for (name, help) in &commands {
        let words = help.split(|it: char| !it.is_ascii_alphanumeric() && it != '-');
        let page = draw(name).stdout.replace("-\n", "-");
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(page.contains(flag), "no {flag} in:\n{page}");
        }
    }
    draw("pdml").prints("pdml-where-used(1)").prints("Exit status");
    draw("pdml-site-serve").prints("EXAMPLES\n       pdml site serve exports/\n");
}

#[test]
fn a_folder_that_cannot_be_written_is_named() {
    Folder::with(&[("taken", "")]).pdml(&["man", "taken"]).exits(2).says("taken cannot be written");
}

#[test]
fn the_page_of_commands_names_each() {
    let (page, help) = (include_str!("../../docs/commands.md"), pdml(["--help"]).exits(0).stdout);
    assert!(listed(&help).any(|name| name == "lookup"));
    for name in listed(&help) {
        assert!(['`', ' '].iter().any(|end| page.contains(&format!("`{name}{end}"))), "{name}");
    }
}
