//! `pdml package`.

use std::io::Write;
use std::path::{Path, PathBuf};

use pdml_portal::package::Order;
use pdml_portal::{Problem, Question, Visit};
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::output;
use crate::tasks::bom::{check_apart, failure};
use crate::tasks::effectivity::{Effectivity, Ordered};
use crate::tasks::portal::Asking;

/// Of the lacks, and again of what is withheld.
const MOST_WARNINGS: usize = 20;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pdml package 8-6515-3 --from demo/*/ --output spar.zip
  pdml package 8-6500-1 --from demo/*/ --prefer prime-pdm --level A,D --output door.zip")]
pub struct Arguments {
    /// A part number, an NSN or a document's number
    query: String,
    /// A file, a folder or a site's URL, or NAME=SOURCE. Each is one site
    #[arg(long = "from", value_name = "SOURCE", required = true, num_args = 1..)]
    sources: Vec<String>,
    /// The ZIP file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The bidders' rights, such as A,D,export, or everything [default: A,unmarked]
    #[arg(long, value_name = "RIGHTS")]
    level: Option<String>,
    #[command(flatten)]
    effectivity: Effectivity,
    #[command(flatten)]
    ordered: Ordered,
    /// Where lists or files differ, take those of this site or list. May be repeated
    #[arg(long = "prefer", value_name = "CHOICE")]
    preferences: Vec<String>,
    /// Take documents in this language, such as fi, or in the first of fi,sv [default: English]
    #[arg(long, value_name = "CODE")]
    language: Option<String>,
    /// Write the package even if a site fails or an assembly holds itself. It then says so
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    asking: Asking,
}

pub async fn run(arguments: Arguments, views: Views) -> Result<(), Failure> {
    let Arguments {
        query,
        sources,
        output,
        level,
        effectivity,
        ordered,
        preferences,
        language,
        partial,
        asking,
    } = arguments;
    let (Effectivity { as_of, serial, lot, usable_on }, Ordered { variant, settings }) =
        (effectivity, ordered);
    check_apart(&output, &sources)?;
    if output == Path::new("-") || output.metadata().is_ok_and(|it| !it.is_file()) {
        return Err(Failure::unusable(
            "a package is written to a plain file. Name one with --output",
        ));
    }
    let question = Question::typed(&query)?;
    let order = Order {
        question,
        level,
        as_of,
        serial,
        lot,
        usable_on,
        variant,
        settings,
        preferences,
        language,
        partial,
    };
    let (portal, opened) = asking.open(&sources, views).await?;
    let written = Box::pin(write(portal.visit().await?, &order, &output)).await;
    // Its idle connections would hold up the sites' end.
    drop(portal);
    opened.close().await;
    written
}

/// The file gets its name only once it is whole.
async fn write(visit: Visit, order: &Order, path: &Path) -> Result<(), Failure> {
    let unwritable = |error: std::io::Error| {
        Problem::InvalidRequest(format!("{} cannot be written: {}", path.display(), error.kind()))
    };
    let place = path.canonicalize().or_else(|_| std::path::absolute(path)).map_err(unwritable)?;
    let mut builder = tempfile::Builder::new();
    // That of any new file, less the umask.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let folder = place.parent().unwrap_or(&place);
    let mut file = builder.prefix(".pdml-").tempfile_in(folder).map_err(unwritable)?;

    let package = visit.package(order).await.map_err(failure)?;
    let withheld = visit.withheld_from(&package, order).await.map_err(failure)?;
    warn(&package.lacks(), "", "index.html has all");
    let lead = format!("withheld at the level {}: ", package.level());
    warn(&withheld, &lead, "--level gives the bidders more");
    let sink = async |piece: Vec<u8>| file.write_all(&piece).map_err(unwritable);
    let faults = Box::pin(package.write(sink)).await.map_err(|problem| failure(problem.into()))?;
    file.as_file().sync_all().map_err(unwritable)?;
    file.persist(&place).map_err(|error| unwritable(error.error))?;
    if faults.is_empty() {
        return Ok(());
    }
    Err(Failure::incomplete(format!("the package is incomplete. {}", faults.join(" "))))
}

fn warn(sentences: &[String], lead: &str, advice: &str) {
    for sentence in sentences.iter().take(MOST_WARNINGS) {
        output::warn(format!("{lead}{sentence}"));
    }
    if sentences.len() > MOST_WARNINGS {
        output::warn(format!("{lead}{} more; {advice}", sentences.len() - MOST_WARNINGS));
    }
}
