//! `pdml fleet`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pdml_portal::Problem;
use pdml_portal::changes::{Format, Request, Written};
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::tasks::bom;
use crate::tasks::delivery::Delivery;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pdml fleet B-52H --from demo/*/
  pdml fleet 60-0042 --from demo/*/ --lacking
  pdml fleet ECP-DEMO-114 --from demo/*/ --format csv")]
pub struct Arguments {
    /// An item's part number or NSN, a unit's serial, or the number of any document of a change.
    /// Where items share a number, one of the choices offered, such as 'part=PUMP&serial=8'
    query: String,
    /// Give only what a unit lacks, or may lack
    #[arg(long)]
    lacking: bool,
    /// [default: as the name after --output ends, or else text]
    #[arg(long, value_parser = PossibleValuesParser::new(["text", "csv", "xlsx", "json"]).try_map(|it| it.parse::<Format>()))]
    format: Option<Format>,
    #[command(flatten)]
    delivery: Delivery,
}

pub async fn run(arguments: Arguments, views: Views) -> Result<(), Failure> {
    let Arguments { query, lacking, format, delivery } = arguments;
    let format = delivery.format(format, |it| it.parse().ok())?.unwrap_or(Format::Text);
    delivery.check(format == Format::Xlsx)?;
    let partial = delivery.may_be_partial(format == Format::Text);
    let request = Request { question: Request::read_question(&query)?, lacking, partial, format };
    let written = delivery.ask(views, async |visit| visit.fleet_table(request).await).await?;
    let Written { bytes, is_empty, lacks } = written.map_err(|problem| match problem {
        Problem::Particular(..) => Failure::invalid(problem),
        other => bom::failure(other.into()),
    })?;
    delivery.write(bytes)?;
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
