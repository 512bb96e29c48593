//! `pdml bom` and `pdml where-used`.

use std::io::{self, IsTerminal};
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pdml_portal::structure::{Bill, Caller, Format, Refusal, Request};
use pdml_portal::{Problem, Question, Visit};
use pdml_toolkit::Views;

use crate::effectivity::{Effectivity, Ordered};
use crate::failure::Failure;
use crate::portal::Asking;
use crate::sources::{Location, Source};
use crate::{destination, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pdml bom 8-6515-3 --from demo/*/
  pdml bom 8-6500-1 --from demo/*/ --totals --prefer prime-pdm --format csv
  pdml bom 7-2200 --from demo/*/ --set POWER=electric --set HEIGHT=3.5
  pdml bom 60-0042 --from demo/fleet --as-of 2020-01-01")]
pub struct Arguments {
    /// A part number, an NSN, a unit's serial or a manual's number [default: every top assembly]
    query: Option<String>,
    /// Give how much of each part is below the top, in place of the lines
    #[arg(long)]
    totals: bool,
    /// Give the totals for this many end items [default: 1]
    #[arg(long, value_name = "N", requires = "totals")]
    count: Option<NonZeroU64>,
    /// [default: as the name after --output ends, or else tree]
    #[arg(long, value_parser = formats(&Format::NAMES))]
    format: Option<Format>,
    /// Take this revision of the top [default: the one in effect]
    #[arg(long, value_name = "NAME")]
    revision: Option<String>,
    #[command(flatten)]
    ordered: Ordered,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pdml where-used 3-61018 --from demo/*/
  pdml where-used 5320-00-000-4056 --from demo/*/ --totals --format csv")]
pub struct WhereUsed {
    /// A part number, an NSN or a unit's serial
    query: String,
    /// Give how much of it each end item holds, in place of the lines
    #[arg(long)]
    totals: bool,
    /// [default: as the name after --output ends, or else tree]
    #[arg(long, value_parser = formats(&["tree", "csv", "xlsx", "json"]))]
    format: Option<Format>,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct Common {
    /// A file, a folder or a site's URL, or NAME=SOURCE. Each is one site
    #[arg(long = "from", value_name = "SOURCE", required = true, num_args = 1..)]
    sources: Vec<String>,
    #[command(flatten)]
    effectivity: Effectivity,
    /// Where lists differ, take that of this site, list or revision; where a number has several
    /// issuers, that of this CAGE code. May be repeated
    #[arg(long = "prefer", value_name = "CHOICE")]
    preferences: Vec<String>,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the result even if a site fails, an assembly holds itself or a line is not resolved. It then says so
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    asking: Asking,
}

fn formats(names: &[&'static str]) -> impl TypedValueParser<Value = Format> + use<> {
    PossibleValuesParser::new(names.to_vec()).try_map(|name| name.parse::<Format>())
}

pub async fn run(arguments: Arguments, views: Views) -> Result<(), Failure> {
    let Arguments { query, totals, count, format, revision, ordered, common } = arguments;
    let Ordered { variant, settings: order } = ordered;
    let question = query.as_deref().map(Question::typed).transpose().map_err(Failure::unusable)?;
    let request =
        Request { question, totals, count, revision, variant, order, ..Request::default() };
    answer(request, format, common, views, Visit::bill).await
}

pub async fn where_used(arguments: WhereUsed, views: Views) -> Result<(), Failure> {
    let WhereUsed { query, totals, format, common } = arguments;
    let question = Some(Question::typed(&query).map_err(Failure::unusable)?);
    let request = Request { question, totals, ..Request::default() };
    answer(request, format, common, views, Visit::where_used).await
}

async fn answer(
    request: Request,
    format: Option<Format>,
    arguments: Common,
    views: Views,
    ask: impl AsyncFnOnce(&Visit, Request) -> Result<Bill, Refusal>,
) -> Result<(), Failure> {
    let is_standard = |path: &&Path| ["-", "/dev/stdout"].map(Path::new).contains(path);
    let file = arguments.output.as_deref().filter(|path| !is_standard(path));
    let format = format.or_else(|| format_of(file?)).unwrap_or(Format::Tree);
    match file {
        Some(file) => check_apart(file, &arguments.sources)?,
        None if format == Format::Xlsx && io::stdout().is_terminal() => {
            return Err(Failure::unusable("a workbook is not text. Name a file with --output"));
        }
        None => {}
    }
    let Effectivity { as_of, serial, lot, usable_on } = arguments.effectivity;
    let request = Request {
        as_of,
        serial,
        lot,
        usable_on,
        preferences: arguments.preferences,
        // A tree on the screen is no download: it shows what came, and names what did not.
        partial: arguments.partial || format == Format::Tree && !request.totals && file.is_none(),
        format,
        caller: Caller::Command,
        ..request
    };
    let (portal, opened) = arguments.asking.open(&arguments.sources, views).await?;
    let bill = ask(&portal.visit().await?, request).await;
    // Its idle connections would hold up the sites' end.
    drop(portal);
    opened.close().await;

    let Bill { bytes, warnings, lacks, cycles, unresolved } = bill.map_err(failure)?;
    let faults = [cycles, unresolved].concat();
    match file {
        Some(file) => destination::replace(file, &bytes).map_err(|error| {
            Failure::unusable(format!("{} cannot be written: {}", file.display(), error.kind()))
        })?,
        None => output::print(bytes)?,
    }
    warnings.iter().for_each(output::warn);
    if !lacks.is_empty() {
        let faults = [lacks, faults].concat().join(" ");
        return Err(Failure::incomplete(format!("the structure is incomplete. {faults}")));
    }
    if faults.is_empty() { Ok(()) } else { Err(Failure::invalid(faults.join(" "))) }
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
