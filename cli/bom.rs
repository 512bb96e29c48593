//! `pdml bom`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pdml_portal::structure::{Bill, Caller, Day, Format, Refusal, Request};
use pdml_portal::{Problem, Question};
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::portal::Asking;
use crate::sources::{Location, Source};
use crate::{destination, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pdml bom 8-6515-3 --from demo/*/
  pdml bom 8-6500-1 --from demo/*/ --totals --prefer prime-pdm --format csv
  pdml bom 60-0042 --from demo/fleet --as-of 2020-01-01")]
pub struct Arguments {
    /// A part number, an NSN, a unit's serial or a manual's number [default: every top assembly]
    query: Option<String>,
    /// A file, a folder or a site's URL, or NAME=SOURCE. Each is one site
    #[arg(long = "from", value_name = "SOURCE", required = true, num_args = 1..)]
    sources: Vec<String>,
    /// Give how much of each part is below the top, in place of the lines
    #[arg(long)]
    totals: bool,
    /// Take the lines in effect on this day, such as 2024-01-31 [default: today]
    #[arg(long, value_name = "DATE")]
    as_of: Option<Day>,
    /// Take the lines in effect for this serial of the end item
    #[arg(long, value_name = "N")]
    serial: Option<String>,
    /// Where lists differ, take that of this site, list or revision; where a number has several
    /// issuers, that of this CAGE code. May be repeated
    #[arg(long = "prefer", value_name = "CHOICE")]
    preferences: Vec<String>,
    /// [default: as the name after --output ends, or else tree]
    #[arg(long, value_parser = PossibleValuesParser::new(Format::NAMES).try_map(|name| name.parse::<Format>()))]
    format: Option<Format>,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the result even if a site fails or an assembly holds itself. It then says so
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    asking: Asking,
}

pub async fn run(arguments: Arguments, views: Views) -> Result<(), Failure> {
    let is_standard = |path: &&Path| ["-", "/dev/stdout"].map(Path::new).contains(path);
    let file = arguments.output.as_deref().filter(|path| !is_standard(path));
    let format = arguments.format.or_else(|| format_of(file?)).unwrap_or(Format::Tree);
    match file {
        Some(file) => check_apart(file, &arguments.sources)?,
        None if format == Format::Xlsx && io::stdout().is_terminal() => {
            return Err(Failure::unusable("a workbook is not text. Name a file with --output"));
        }
        None => {}
    }
    let question = arguments.query.as_deref().map(Question::typed);
    let request = Request {
        question: question.transpose().map_err(Failure::unusable)?,
        totals: arguments.totals,
        as_of: arguments.as_of,
        serial: arguments.serial,
        preferences: arguments.preferences,
        // A tree on the screen is no download: it shows what came, and names what did not.
        partial: arguments.partial || format == Format::Tree && !arguments.totals && file.is_none(),
        format,
        caller: Caller::Command,
    };
    let (portal, opened) = arguments.asking.open(&arguments.sources, views).await?;
    let bill = portal.visit().await?.bill(request).await;
    // Its idle connections would hold up the sites' end.
    drop(portal);
    opened.close().await;

    let Bill { bytes, warnings, lacks, cycles } = bill.map_err(failure)?;
    match file {
        Some(file) => destination::replace(file, &bytes).map_err(|error| {
            Failure::unusable(format!("{} cannot be written: {}", file.display(), error.kind()))
        })?,
        None => output::print(bytes)?,
    }
    warnings.iter().for_each(output::warn);
    if !lacks.is_empty() {
        let faults = [lacks, cycles].concat().join(" ");
        return Err(Failure::incomplete(format!("the structure is incomplete. {faults}")));
    }
    if cycles.is_empty() { Ok(()) } else { Err(Failure::invalid(cycles.join(" "))) }
}

fn format_of(file: &Path) -> Option<Format> {
    let extension = file.extension()?.to_str()?;
    if extension.eq_ignore_ascii_case("stp") { Some(Format::Step) } else { extension.parse().ok() }
}

pub fn failure(refusal: Refusal) -> Failure {
    match refusal {
        Refusal::Problem(Problem::Incomplete(lacks)) => Failure::incomplete(format!(
            "{lacks} Try again, or add --partial to take what there is."
        )),
        Refusal::Problem(problem) => Failure::unusable(problem),
        other => Failure::invalid(other),
    }
}

/// A source is never written to. An export among its files would be read as one more list.
pub fn check_apart(file: &Path, sources: &[String]) -> Result<(), Failure> {
    let folder = || std::path::absolute(file).ok()?.parent()?.canonicalize().ok();
    let Some(place) = file.canonicalize().ok().or_else(folder) else { return Ok(()) };
    for argument in sources {
        if let Location::Path(source) = Source::parse(argument)?.location
            && source.canonicalize().is_ok_and(|source| place.starts_with(source))
        {
            return Err(Failure::unusable(format!(
                "{} would be written to the source {}. Name a file outside it with --output",
                file.display(),
                source.display()
            )));
        }
    }
    Ok(())
}
