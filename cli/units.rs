//! `pdml unit` and `pdml trace`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use pdml_portal::Visit;
use pdml_portal::structure::{Bill, Caller, Day, Refusal};
use pdml_portal::units::Asked;
use pdml_toolkit::Views;

use crate::bom::{check_apart, failure};
use crate::failure::Failure;
use crate::portal::Asking;
use crate::{destination, output};

const FORMATS: [&str; 4] = ["text", "csv", "xlsx", "json"];

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pdml unit 60-0042 --from demo/*/
  pdml unit 60-0042 --from demo/fleet --as-of 2020-01-01 --format csv
  pdml unit 60-0042 --from demo/*/ --differences")]
pub struct Unit {
    /// A serial, a part number or an NSN and a serial, or a UII
    query: String,
    /// In CSV or XLSX, give the history in place of what is installed
    #[arg(long)]
    history: bool,
    /// Give how it differs from its design, and what covers each difference
    #[arg(long, conflicts_with = "history")]
    differences: bool,
    /// Take the design for this serial of the end item [default: the unit's own]
    #[arg(long, value_name = "N", requires = "differences")]
    end_item: Option<String>,
    /// Where units share the serial, take that of this part number, CAGE code or NSN; where sites
    /// differ on what is in a unit, or on a list, take this site. May be repeated
    #[arg(long = "prefer", value_name = "CHOICE")]
    preferences: Vec<String>,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pdml trace --lot HT-2209 --from demo/*/
  pdml trace 8-6515-3 --serial-from SP-0107 --serial-to SP-0109 --ever --from demo/fleet")]
pub struct Trace {
    /// A part number, an NSN or a lot's number
    #[arg(required_unless_present = "lot")]
    query: Option<String>,
    /// Only this lot
    #[arg(long)]
    lot: Option<String>,
    /// Only its units from this serial on
    #[arg(long, value_name = "N")]
    serial_from: Option<String>,
    /// Only its units up to this serial
    #[arg(long, value_name = "N")]
    serial_to: Option<String>,
    /// Give the units that have held it at any time
    #[arg(long, conflicts_with = "as_of")]
    ever: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct Common {
    /// A file, a folder or a site's URL, or NAME=SOURCE. Each is one site
    #[arg(long = "from", value_name = "SOURCE", required = true, num_args = 1..)]
    sources: Vec<String>,
    /// Answer for this day, such as 2024-01-31 [default: today]
    #[arg(long, value_name = "DATE")]
    as_of: Option<Day>,
    /// text, csv, xlsx, json, or a report such as eia836-as-built [default: as the name after
    /// --output ends, or else text]
    #[arg(long)]
    format: Option<String>,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the result even if a site fails. It then says so
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    asking: Asking,
}

/// A parameter of the API, if it is given.
type Parameter = (&'static str, Option<String>);

fn flag(name: &'static str, is_set: bool) -> Parameter {
    (name, Some(is_set.to_string()))
}

pub async fn unit(arguments: Unit, views: Views) -> Result<(), Failure> {
    let Unit { query, history, differences, end_item, preferences, common } = arguments;
    let mut parameters = vec![("q", Some(query)), flag("history", history), ("end_item", end_item)];
    parameters.extend(preferences.into_iter().map(|it| ("prefer", Some(it))));
    if differences {
        return answer(parameters, common, views, Visit::differences).await;
    }
    answer(parameters, common, views, Visit::unit).await
}

pub async fn trace(arguments: Trace, views: Views) -> Result<(), Failure> {
    let Trace { query, lot, serial_from, serial_to, ever, common } = arguments;
    let parameters = vec![
        ("q", query),
        ("lot", lot),
        ("serial_from", serial_from),
        ("serial_to", serial_to),
        flag("ever", ever),
    ];
    answer(parameters, common, views, Visit::holders).await
}

async fn answer(
    mut parameters: Vec<Parameter>,
    common: Common,
    views: Views,
    ask: impl AsyncFnOnce(&Visit, &Asked) -> Result<Bill, Refusal>,
) -> Result<(), Failure> {
    let is_standard = |path: &&Path| ["-", "/dev/stdout"].map(Path::new).contains(path);
    let file = common.output.as_deref().filter(|path| !is_standard(path));
    let ending = file.and_then(|file| Some(file.extension()?.to_str()?.to_lowercase()));
    let format = common.format.or(ending.filter(|it| FORMATS.contains(&it.as_str())));
    let format = format.map_or_else(|| "text".to_owned(), |it| it.to_lowercase());
    match file {
        Some(file) => check_apart(file, &common.sources)?,
        None if format == "xlsx" && io::stdout().is_terminal() => {
            return Err(Failure::unusable("a workbook is not text. Name a file with --output"));
        }
        None => {}
    }
    // Text on the screen is no download: it shows what came, and names what did not.
    parameters.push(flag("partial", common.partial || format == "text" && file.is_none()));
    parameters.extend([("format", Some(format)), ("as_of", common.as_of.map(|it| it.to_string()))]);
    let given = parameters.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?)));
    let asked = Asked::new(given, Caller::Command);

    let (portal, opened) = common.asking.open(&common.sources, views).await?;
    let bill = ask(&portal.visit().await?, &asked).await;
    // Its idle connections would hold up the sites' end.
    drop(portal);
    opened.close().await;

    let Bill { bytes, warnings, lacks, .. } = bill.map_err(failure)?;
    match file {
        Some(file) => destination::replace(file, &bytes).map_err(|error| {
            Failure::unusable(format!("{} cannot be written: {}", file.display(), error.kind()))
        })?,
        None => output::print(bytes)?,
    }
    warnings.iter().for_each(output::warn);
    if lacks.is_empty() {
        return Ok(());
    }
    Err(Failure::incomplete(format!("the answer is incomplete. {}", lacks.join(" "))))
}
