//! Runs the real binary.
#![allow(dead_code, reason = "each test file uses its own few")]

pub mod answers;
mod browser;
pub mod certificates;
mod chance;
mod grants;
pub mod mail;
mod postgres;
mod server;
mod shared;
mod sign_in;
mod store;
mod stub;

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

use tempfile::TempDir;

pub use browser::Browser;
pub use chance::Chance;
pub use postgres::Postgres;
pub use server::{Server, eventually};
pub use shared::{Caller, Shared};
pub use stub::{Reply, Request, Stub};

/// What a finished command left.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Runs a command to its end, with `input` on its standard input.
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // A command need not read its input.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        Self {
            status: output.status.code().expect("the command was ended by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no {text:?} in stdout:\n{}", self.stdout);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in stderr:\n{}", self.stderr);
        self
    }
}

/// `pdml` with these arguments, in the repository's root, and with none of the user's settings.
pub fn command<S: AsRef<OsStr>>(arguments: impl IntoIterator<Item = S>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pdml"));
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR"));
    command.env_remove("PDML_VIEWS").env_remove("PDML_SITE_TOKEN").env("PDML_CACHE", "off");
    command.env_remove("PDML_DATABASE").env_remove("PDML_DATABASE_PASSWORD_FILE");
    command
}

pub fn pdml<S: AsRef<OsStr>>(arguments: impl IntoIterator<Item = S>) -> Run {
    Run::of(&mut command(arguments), b"")
}

/// A temporary folder of files, in which commands run.
pub struct Folder {
    files: TempDir,
    database: OnceLock<Postgres>,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self { files: TempDir::new().unwrap(), database: OnceLock::new() };
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self) -> &Path {
        self.files.path()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = command(self.with_own_store(arguments));
        command.current_dir(self.path());
        command
    }

    pub fn pdml(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments), b"")
    }
}

/// The view `crib`, in the folder `views`. Its records have no field for a marking.
pub fn view_files() -> [(&'static str, &'static str); 3] {
    [
        (
            "views/crib.exp",
            "SCHEMA tool_crib; ENTITY tool; number : STRING; END_ENTITY; END_SCHEMA;",
        ),
        (
            "views/crib.map",
            "TITLE 'Tool crib';\nRULE tool;\n  product(id: $number, local_to: SOURCE);\nEND_RULE;",
        ),
        (
            "views/crib.xsl",
            "<xsl:stylesheet version='1.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform'>
               <xsl:template match='tool'><p>Tool <xsl:value-of select='number'/></p></xsl:template>
             </xsl:stylesheet>",
        ),
    ]
}

/// A path below the folder that `PDML_CORPUS` names.
pub fn corpus(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("PDML_CORPUS").expect("set PDML_CORPUS")).join(path)
}

#[track_caller]
pub fn assert_valid_by_dtd(xml: &str, dtd: &str) {
    xmllint("--dtdvalid", dtd, xml).exits(0);
}

#[track_caller]
pub fn assert_valid_by_xsd(xml: &str, xsd: &str) {
    xmllint("--schema", xsd, xml).exits(0);
}

/// Checks `xml` against a grammar: `--dtdvalid` or `--schema`.
pub fn xmllint(option: &str, grammar: &str, xml: &str) -> Run {
    let folder = Folder::with(&[("grammar", grammar)]);
    let mut command = Command::new("xmllint");
    command.args(["--noout", "--nonet", option, "grammar", "-"]).current_dir(folder.path());
    Run::of(&mut command, xml.as_bytes())
}
