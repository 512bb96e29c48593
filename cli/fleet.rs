//! `pdml fleet`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pdml_portal::Problem;
use pdml_portal::changes::{Format, Request, Written};
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::portal::Asking;
use crate::{bom, destination, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pdml fleet B-52H --from demo/*/
  pdml fleet 60-0042 --from demo/*/ --lacking
  pdml fleet ECP-DEMO-114 --from demo/*/ --format csv")]
pub struct Arguments {
    /// An item's part number or NSN, a unit's serial, or the number of any document of a change.
    /// Where items share a number, one of the choices offered, such as 'part=PUMP&serial=8'
    query: String,
    /// A file, a folder or a site's URL, or NAME=SOURCE. Each is one site
    #[arg(long = "from", value_name = "SOURCE", required = true, num_args = 1..)]
    sources: Vec<String>,
    /// Give only what a unit lacks, or may lack
    #[arg(long)]
    lacking: bool,
    /// [default: as the name after --output ends, or else text]
    #[arg(long, value_parser = PossibleValuesParser::new(["text", "csv", "xlsx", "json"]).try_map(|it| it.parse::<Format>()))]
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
    let Arguments { query, sources, lacking, format, output, partial, asking } = arguments;
    let file = output.as_deref().filter(|path| !["-", "/dev/stdout"].map(Path::new).contains(path));
    let format =
        format.or_else(|| file?.extension()?.to_str()?.parse().ok()).unwrap_or(Format::Text);
    match file {
        Some(file) => bom::check_apart(file, &sources)?,
        None if format == Format::Xlsx && io::stdout().is_terminal() => {
            return Err(Failure::unusable("a workbook is not text. Name a file with --output"));
        }
        None => {}
    }
    // Text on the screen is no download: it shows what came, and names what did not.
    let partial = partial || format == Format::Text && file.is_none();
    let request = Request { question: Request::read_question(&query)?, lacking, partial, format };
    let (portal, opened) = asking.open(&sources, views).await?;
    let written = portal.visit().await?.fleet_table(request).await;
    // Its idle connections would hold up the sites' end.
    drop(portal);
    opened.close().await;

    let Written { bytes, is_empty, lacks } = written.map_err(|problem| match problem {
        Problem::Particular(..) => Failure::invalid(problem),
        other => bom::failure(other.into()),
    })?;
    match file {
        Some(file) => destination::replace(file, &bytes).map_err(|error| {
            Failure::unusable(format!("{} cannot be written: {}", file.display(), error.kind()))
        })?,
        None => output::print(bytes)?,
    }
    if !lacks.is_empty() {
        return Err(Failure::incomplete(format!("the table is incomplete. {}", lacks.join(" "))));
    }
    if is_empty {
        return Err(Failure::invalid(format!(
            "no change goes by the serials of units of {query:?}"
        )));
    }
    Ok(())
}
