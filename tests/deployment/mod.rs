//! The files and packages that deploy pdml.

mod compose;
mod containers;
mod health;
mod manual;
mod package;
mod project;

use std::path::Path;
use std::process::Command;

use crate::support::Run;

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn run(command: &mut Command) -> Run {
    Run::of(command, b"")
}
