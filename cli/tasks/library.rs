//! `pdml library`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Subcommand};
use pdml_library::selection::Query;
use pdml_portal::Problem;
use pdml_portal::changes::Format;
use pdml_portal::library::{Request, Wish, Written};
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::output;
use crate::tasks::bom;
use crate::tasks::delivery::Delivery;

#[derive(Subcommand)]
pub enum Command {
    /// Print the families, one a row
    #[command(after_help = "Examples:
  pdml library families --from demo/*/
  pdml library families bearing --from demo/*/ --format csv")]
    Families {
        /// Only those that have these words in their code, name or definition
        words: Option<String>,
        #[command(flatten)]
        table: Table,
        #[command(flatten)]
        delivery: Delivery,
    },
    /// Print the parts of a family and of those below it, one a row
    #[command(after_help = "Examples:
  pdml library select bearing --from demo/*/ --where 'bore = 10..20 mm'
  pdml library select bearing --from demo/*/ --where 'life > 10000 h' --given 'radial load=1 kN' --given speed=3000 --sort=-life")]
    Select {
        /// The family's code or name
        family: String,
        /// Such as 'bore >= 12', 'bore = 0.5 in', 'bore = 10..20 mm' or 'name ~ steel'. All must hold
        #[arg(long = "where", value_name = "CONDITION", allow_hyphen_values = true)]
        conditions: Vec<String>,
        /// A context parameter, such as 'load=2 kN'
        #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
        given: Vec<(String, String)>,
        /// The unit in which to print a property, and to take bare numbers for it
        #[arg(long = "unit", value_name = "NAME=UNIT", value_parser = pair)]
        units: Vec<(String, String)>,
        /// A property to sort by. With a leading -, the greatest comes first
        #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
        sort: Vec<String>,
        #[command(flatten)]
        table: Table,
        #[command(flatten)]
        delivery: Delivery,
    },
    /// Write the libraries as one ISO 10303-21 file
    #[command(after_help = "Example:
  pdml library export bearing --from demo/*/ --output bearings.p21")]
    Export {
        /// Only this family, those below it, and what they inherit
        family: Option<String>,
        #[command(flatten)]
        delivery: Delivery,
    },
}

#[derive(Args, Default)]
pub struct Table {
    /// [default: as the name after --output ends, or else text]
    #[arg(long, value_parser = PossibleValuesParser::new(["text", "csv", "xlsx", "json"]).try_map(|it| it.parse::<Format>()))]
    format: Option<Format>,
    /// Give the names in this language where the library has them, such as de
    #[arg(long, value_name = "CODE")]
    language: Option<String>,
}

fn pair(text: &str) -> Result<(String, String), String> {
    Query::pair(text).map_err(|refusal| refusal.to_string())
}

pub async fn run(command: Command, views: Views) -> Result<(), Failure> {
    let (wish, table, mut delivery) = match command {
        Command::Families { words, table, delivery } => (Wish::Families(words), table, delivery),
        Command::Select { family, conditions, given, units, sort, table, delivery } => {
            let query = Query { conditions, given, units, sort, only: Vec::new() };
            (Wish::Parts(family, query), table, delivery)
        }
        Command::Export { family, delivery } => (Wish::Export(family), Table::default(), delivery),
    };
    let is_table = !matches!(wish, Wish::Export(_));
    let format = delivery.format(table.format, |it| it.parse().ok())?.unwrap_or(Format::Text);
    delivery.check(format == Format::Xlsx)?;
    let partial = delivery.may_be_partial(format == Format::Text && is_table);
    let request = Request { format, language: table.language.unwrap_or_default(), partial };
    pdml_adapters::read_every_table_as_a_family();
    delivery.keep_no_index();
    let written = delivery.ask(views, async |visit| visit.library(wish, request).await).await?;
    let Written { bytes, emptiness, notes, lacks } = written.map_err(|problem| match problem {
        Problem::Particular(..) => Failure::invalid(problem),
        other => bom::failure(other.into()),
    })?;
    delivery.write(bytes)?;
    notes.iter().for_each(output::warn);
    if !lacks.is_empty() {
        return Err(Failure::incomplete(format!("the answer is incomplete. {}", lacks.join(" "))));
    }
    emptiness.map_or(Ok(()), |why| Err(Failure::invalid(why)))
}
