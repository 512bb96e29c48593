//! `pdml screen`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pdml_portal::Problem;
use pdml_portal::screening::{Format, List};
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::input::{self, Input};
use crate::portal::Asking;
use crate::{bom, destination, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pdml screen numbers.txt --from demo/*/
  pdml screen requisitions.xlsx --from demo/*/ --column 'Part No' --output screened.xlsx")]
pub struct Arguments {
    /// Up to 10,000 numbers as text, CSV or XLSX, or - for standard input
    file: String,
    /// A file, a folder or a site's URL, or NAME=SOURCE. Each is one site
    #[arg(long = "from", value_name = "SOURCE", required = true, num_args = 1..)]
    sources: Vec<String>,
    /// The column with the numbers, by its heading or its letter [default: as the list suggests]
    #[arg(long)]
    column: Option<String>,
    /// [default: as the name after --output ends, or else csv]
    #[arg(long, value_parser = PossibleValuesParser::new(["csv", "xlsx", "json"]).try_map(|name| name.parse::<Format>()))]
    format: Option<Format>,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the result even if a site fails. It then says so
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    asking: Asking,
}

pub async fn run(arguments: Arguments, views: Views) -> Result<(), Failure> {
    let file = arguments.output.as_deref().filter(|path| *path != Path::new("-"));
    let by_ending = || file?.extension()?.to_str()?.parse().ok();
    let format = arguments.format.or_else(by_ending).unwrap_or(Format::Csv);
    if let Some(file) = file {
        bom::check_apart(file, &arguments.sources)?;
        if input::path_of(&arguments.file).is_some_and(|list| destination::is_same_file(list, file))
        {
            return Err(Failure::unusable("the list would be overwritten. Name another --output"));
        }
    } else if format == Format::Xlsx && io::stdout().is_terminal() {
        return Err(Failure::unusable("a workbook is not text. Name a file with --output"));
    }
    let input = Input::read(&arguments.file).await?;
    let list = List::read(&input.bytes, arguments.column.as_deref())
        .map_err(|problem| Failure::unusable(format!("{}: {problem}", input.label)))?;
    list.remarks().iter().for_each(output::note);

    let (portal, opened) = arguments.asking.open(&arguments.sources, views).await?;
    let progress = |done: usize, of: usize| {
        if done > 0 && io::stderr().is_terminal() {
            output::note(format_args!("{done} of {of} different numbers are done"));
        }
    };
    let screening = portal.visit().await?.screen(Arc::new(list), progress).await;
    // Its idle connections would hold up the sites' end.
    drop(portal);
    opened.close().await;

    let screening = screening?;
    let bytes = screening.write(format, arguments.partial).map_err(|problem| match problem {
        Problem::Incomplete(lacks) => Failure::incomplete(format!(
            "{lacks} Try again, or add --partial to take what there is."
        )),
        other => other.into(),
    })?;
    match file {
        Some(file) => destination::replace(file, &bytes).map_err(|error| {
            Failure::unusable(format!("{} cannot be written: {}", file.display(), error.kind()))
        })?,
        None => output::print(bytes)?,
    }
    output::note(screening.tally());
    match screening.lacks().join(" ") {
        lacks if !lacks.is_empty() => {
            Err(Failure::incomplete(format!("the result is incomplete. {lacks}")))
        }
        _ if screening.is_empty() => Err(Failure::invalid("nothing was found")),
        _ => Ok(()),
    }
}
