//! `pdml completions` and `pdml man`. Both are made from the definitions that parse the arguments.

use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::{Arg, Subcommand, ValueHint};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use crate::failure::Failure;
use crate::{destination, output};

#[derive(Subcommand)]
pub enum Command {
    /// Print the script with which a shell completes pdml's commands and flags
    #[command(after_help = "Examples:
  source <(pdml completions bash)
  pdml completions fish > ~/.config/fish/completions/pdml.fish")]
    Completions {
        /// The shell that is to read it
        shell: Shell,
    },
    /// Write a manual page for each command
    #[command(after_help = "Examples:
  pdml man ~/.local/share/man/man1")]
    Man {
        /// The folder for the pages. It is made if it is not there
        #[arg(value_name = "FOLDER")]
        folder: PathBuf,
    },
}

pub fn run(command: Command, whole: &clap::Command) -> Result<(), Failure> {
    match command {
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut hinted(shown(whole)), "pdml", &mut script);
            output::print(script)
        }
        Command::Man { folder } => {
            let mut whole = shown(whole).disable_help_subcommand(true);
            whole.build();
            fs::create_dir_all(&folder).and_then(|()| write_pages(&whole, None, &folder)).map_err(
                |error| {
                    Failure::unusable(format!("{} cannot be written: {error}", folder.display()))
                },
            )
        }
    }
}

/// Without the hidden commands, which the completions would offer.
fn shown(whole: &clap::Command) -> clap::Command {
    clap::Command::new("pdml")
        .version(env!("CARGO_PKG_VERSION"))
        .subcommand_required(true)
        .about(whole.get_about().cloned().unwrap_or_default())
        .after_help(whole.get_after_help().cloned().unwrap_or_default())
        .args(whole.get_arguments())
        .subcommands(whole.get_subcommands().filter(|command| !command.is_hide_set()))
}

/// Many paths are parsed as text, since they may also be URLs. Their value's name tells them.
fn hinted(command: clap::Command) -> clap::Command {
    let hint = |argument: Arg| match argument.get_value_names().and_then(<[_]>::first) {
        Some(name) if name == "DIR" || name == "FOLDER" => argument.value_hint(ValueHint::DirPath),
        Some(name) if name.contains("FILE") || name.contains("SOURCE") => {
            argument.value_hint(ValueHint::FilePath)
        }
        _ => argument,
    };
    command.mut_args(hint).mut_subcommands(hinted)
}

fn write_pages(command: &clap::Command, parent: Option<&str>, folder: &Path) -> io::Result<()> {
    let name = command.get_display_name().unwrap_or(command.get_name());
    destination::replace(&folder.join(format!("{name}.1")), &page(command, name, parent)?)?;
    command.get_subcommands().try_for_each(|below| write_pages(below, Some(name), folder))
}

fn page(command: &clap::Command, name: &str, parent: Option<&str>) -> io::Result<Vec<u8>> {
    // The generator's own synopsis leaves out the flags' values.
    let usage = command.clone().render_usage().to_string();
    let usage = usage.trim_start_matches("Usage: ").to_owned();
    let man = Man::new(command.clone().override_usage(usage));
    let (title, version) = (name.to_uppercase(), env!("CARGO_PKG_VERSION"));
    // Flags are not to be hyphenated, nor lines stretched around them.
    let head = format!(".TH {title} 1 \"\" \"pdml {version}\" \"pdml manual\"\n.nh\n.ad l\n");
    let mut page = head.into_bytes();
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    if command.has_subcommands() {
        man.render_subcommands_section(&mut page)?;
    }
    let mut rest = Roff::new();
    if let Some(text) = command.get_after_help() {
        notes(&mut rest, &text.to_string());
    }
    if let Some(parent) = parent {
        rest.control("SH", ["SEE ALSO"]).text([bold(parent), roman("(1)")]);
    }
    rest.to_writer(&mut page)?;
    Ok(page)
}

/// What `--help` ends with: prose, examples, or the one and then the other.
fn notes(roff: &mut Roff, text: &str) {
    let (prose, examples) = text.split_once("Examples:\n").unwrap_or((text, ""));
    if !prose.trim().is_empty() {
        roff.control("SH", ["NOTES"]).text([roman(prose.trim())]);
    }
    if !examples.is_empty() {
        roff.control("SH", ["EXAMPLES"]).control("nf", []);
        for line in examples.lines() {
            roff.text([roman(line.strip_prefix("  ").unwrap_or(line))]);
        }
        roff.control("fi", []);
    }
}
