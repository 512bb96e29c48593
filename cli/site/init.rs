//! `pdml site init`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use pdml_adapters::{init, settings};
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::output;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pdml site init exports/
  pdml site init /mnt/read-only --print")]
pub struct Arguments {
    /// A folder, or a file in the folder that is to get the site.toml
    path: PathBuf,
    /// Write to this new file in its place; - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Show it, and write nothing
    #[arg(long, conflicts_with = "output")]
    print: bool,
}

pub fn run(arguments: &Arguments, views: &Views) -> Result<(), Failure> {
    let Arguments { path, output, print } = arguments;
    let target = match output {
        _ if *print => None,
        Some(file) => Some(file.clone()).filter(|file| file != Path::new("-")),
        None if path.is_dir() => Some(path.join(settings::FILE_NAME)),
        None => Some(path.with_file_name(settings::FILE_NAME)),
    };
    // Before the long work.
    if let Some(target) =
        target.as_ref().filter(|it| path.exists() && it.symlink_metadata().is_ok())
    {
        return Err(refusal(target, &io::ErrorKind::AlreadyExists.into()));
    }
    let proposal = init::propose(path, views).map_err(Failure::unusable)?;
    let Some(target) = target else { return output::print(proposal.text) };
    create(&target, &proposal.text).map_err(|error| refusal(&target, &error))?;
    output::line(format_args!(
        "Wrote {}. Files and sheets that are read: {}; that need a look: {}.\n\
         Edit it, then run `pdml site check`.",
        target.display(),
        proposal.read,
        proposal.unread
    ))
}

fn create(path: &Path, text: &str) -> io::Result<()> {
    let mut file = File::create_new(path)?;
    // Half a file would stand in the way of the next attempt.
    file.write_all(text.as_bytes()).inspect_err(|_| drop(fs::remove_file(path)))
}

fn refusal(path: &Path, error: &io::Error) -> Failure {
    let cause = match error.kind() {
        io::ErrorKind::AlreadyExists => "exists already, and is never overwritten".to_owned(),
        kind => format!("cannot be written: {kind}"),
    };
    Failure::unusable(format!("{} {cause}. To see the new text, add --print", path.display()))
}
