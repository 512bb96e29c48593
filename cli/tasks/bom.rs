//! `pdml bom` and `pdml where-used`.

use std::num::NonZeroU64;
use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pdml_portal::structure::{Bill, Caller, Format, Refusal, Request};
use pdml_portal::{Problem, Question, Visit};
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::sources::{Location, Source};
use crate::tasks::delivery::Delivery;
use crate::tasks::effectivity::{Effectivity, Ordered};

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
    #[command(flatten)]
    effectivity: Effectivity,
    /// Where lists differ, take that of this site, list or revision; where a number has several
    /// issuers, that of this CAGE code. May be repeated
    #[arg(long = "prefer", value_name = "CHOICE")]
    preferences: Vec<String>,
    #[command(flatten)]
    delivery: Delivery,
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
    let delivery = arguments.delivery;
    let format = delivery.format(format, format_of)?.unwrap_or(Format::Tree);
    delivery.check(format == Format::Xlsx)?;
    let Effectivity { as_of, serial, lot, usable_on } = arguments.effectivity;
    let request = Request {
        as_of,
        serial,
        lot,
        usable_on,
        preferences: arguments.preferences,
        partial: delivery.may_be_partial(format == Format::Tree && !request.totals),
        format,
        caller: Caller::Command,
        ..request
    };
    let bill = delivery.ask(views, async |visit| ask(visit, request).await).await?;
    delivery.hand_over(bill.map_err(failure)?, "structure")
}

fn format_of(ending: &str) -> Option<Format> {
    if ending == "stp" { Some(Format::Step) } else { ending.parse().ok() }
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
