//! `pdml unit` and `pdml trace`.

use pdml_portal::Visit;
use pdml_portal::structure::{Bill, Caller, Day, Refusal, Setting};
use pdml_portal::units::Asked;
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::tasks::bom::failure;
use crate::tasks::delivery::Delivery;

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
    /// In CSV or XLSX, give the changes that it and the units in it have and lack
    #[arg(long, conflicts_with = "history")]
    changes: bool,
    /// Give how it differs from its design, and what covers each difference
    #[arg(long, conflicts_with_all = ["history", "changes"])]
    differences: bool,
    /// Take the design for this serial of the end item [default: the unit's own]
    #[arg(long, value_name = "N", requires = "differences")]
    end_item: Option<String>,
    /// Take the design for this lot of the end item [default: the unit's own, if it has one]
    #[arg(long, value_name = "N", requires = "differences")]
    lot: Option<String>,
    /// Take the design's lines with this usable-on code, and those with none
    #[arg(long, value_name = "CODE", requires = "differences")]
    usable_on: Option<String>,
    /// Take this variant of the unit's part
    #[arg(long, value_name = "NAME", requires = "differences")]
    variant: Option<String>,
    /// Give a parameter of the unit's order its value. May be repeated
    #[arg(long = "set", value_name = "NAME=VALUE", requires = "differences")]
    settings: Vec<Setting>,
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
    /// Answer for this day, such as 2024-01-31 [default: today]
    #[arg(long, value_name = "DATE")]
    as_of: Option<Day>,
    /// text, csv, xlsx, json, or a report such as eia836-as-built [default: as the name after
    /// --output ends, or else text]
    #[arg(long)]
    format: Option<String>,
    #[command(flatten)]
    delivery: Delivery,
}

/// A parameter of the API, if it is given.
type Parameter = (&'static str, Option<String>);

fn flag(name: &'static str, is_set: bool) -> Parameter {
    (name, Some(is_set.to_string()))
}

pub async fn unit(arguments: Unit, views: Views) -> Result<(), Failure> {
    let Unit {
        query,
        history,
        changes,
        differences,
        end_item,
        lot,
        usable_on,
        variant,
        settings,
        preferences,
        common,
    } = arguments;
    let mut parameters =
        vec![("q", Some(query)), flag("history", history), flag("changes", changes)];
    parameters.extend([
        ("end_item", end_item),
        ("lot", lot),
        ("usable_on", usable_on),
        ("variant", variant),
    ]);
    parameters.extend(settings.iter().map(|it| ("set", Some(format!("{}={}", it.name, it.value)))));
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
    let Common { as_of, format, delivery } = common;
    let format = delivery.format(format, |it| FORMATS.contains(&it).then(|| it.to_owned()))?;
    let format = format.map_or_else(|| "text".to_owned(), |it| it.to_lowercase());
    delivery.check(format == "xlsx")?;
    parameters.push(flag("partial", delivery.may_be_partial(format == "text")));
    parameters.extend([("format", Some(format)), ("as_of", as_of.map(|it| it.to_string()))]);
    let given = parameters.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?)));
    let asked = Asked::new(given, Caller::Command);
    let bill = delivery.ask(views, async |visit| ask(visit, &asked).await).await?;
    delivery.hand_over(bill.map_err(failure)?, "answer")
}
