//! `pdml screen`.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pdml_portal::Problem;
use pdml_portal::screening::{Format, List};
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::input::{self, Input};
use crate::tasks::bom;
use crate::tasks::delivery::Delivery;
use crate::{destination, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pdml screen numbers.txt --from demo/*/
  pdml screen requisitions.xlsx --from demo/*/ --column 'Part No' --output screened.xlsx")]
pub struct Arguments {
    /// Up to 10,000 numbers as text, CSV or XLSX, or - for standard input
    file: String,
    /// The column with the numbers, by its heading or its letter [default: as the list suggests]
    #[arg(long)]
    column: Option<String>,
    /// [default: as the name after --output ends, or else csv]
    #[arg(long, value_parser = PossibleValuesParser::new(["csv", "xlsx", "json"]).try_map(|name| name.parse::<Format>()))]
    format: Option<Format>,
    #[command(flatten)]
    delivery: Delivery,
}

pub async fn run(arguments: Arguments, views: Views) -> Result<(), Failure> {
    let delivery = arguments.delivery;
    let format = delivery.format(arguments.format, |it| it.parse().ok())?.unwrap_or(Format::Csv);
    delivery.check(format == Format::Xlsx)?;
    let files = input::path_of(&arguments.file).zip(delivery.file());
    if files.is_some_and(|(list, file)| destination::is_same_file(list, file)) {
        return Err(Failure::unusable("the list would be overwritten. Name another --output"));
    }
    let input = Input::read(&arguments.file).await?;
    let list = List::read(&input.bytes, arguments.column.as_deref())
        .map_err(|problem| Failure::unusable(format!("{}: {problem}", input.label)))?;
    list.remarks().iter().for_each(output::note);

    let progress = |done: usize, of: usize| {
        if done > 0 && io::stderr().is_terminal() {
            output::note(format_args!("{done} of {of} different numbers are done"));
        }
    };
    let screening =
        delivery.ask(views, async |visit| visit.screen(Arc::new(list), progress).await).await??;
    let bytes =
        screening.write(format, delivery.may_be_partial(false)).map_err(
            |problem| match problem {
                Problem::Incomplete(_) => bom::failure(problem.into()),
                other => other.into(),
            },
        )?;
    delivery.write(bytes)?;
    output::note(screening.tally());
    match screening.lacks().join(" ") {
        lacks if !lacks.is_empty() => {
            Err(Failure::incomplete(format!("the result is incomplete. {lacks}")))
        }
        _ if screening.is_empty() => Err(Failure::invalid("nothing was found")),
        _ => Ok(()),
    }
}
