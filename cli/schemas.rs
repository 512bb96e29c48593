//! The toolkit's commands on views and EXPRESS schemas.

use std::path::Path;
use std::sync::Arc;

use clap::Subcommand;
use pdml_toolkit::{View, Views};

use crate::destination::Destination;
use crate::failure::Failure;
use crate::input::{self, Input};
use crate::output;

#[derive(Subcommand)]
pub enum Command {
    /// Write the DTD or XSD of a view, or of any EXPRESS schema
    #[command(after_help = "Examples:
  pdml dtd tech-order-4
  pdml dtd dip7 --xsd -o dip7.xsd
  pdml dtd product.exp resources.exp")]
    Dtd {
        /// A view; or EXPRESS files, http(s) URLs or - for standard input, which are read as one
        #[arg(value_name = "VIEW|FILE.exp")]
        schemas: Vec<String>,
        /// Write an XML Schema, which also has the types of values
        #[arg(long)]
        xsd: bool,
        #[command(flatten)]
        destination: Destination,
    },
    /// List the views, or print one view's records and fields as Markdown
    #[command(after_help = "Examples:
  pdml views
  pdml views jedmics")]
    Views {
        /// The view to describe
        view: Option<String>,
    },
}

pub async fn run(command: Command, views: &Views) -> Result<(), Failure> {
    match command {
        Command::Dtd { schemas, xsd, destination } => {
            if schemas.is_empty() && std::io::IsTerminal::is_terminal(&std::io::stdin()) {
                return Err(Failure::unusable("name a view or an EXPRESS file"));
            }
            let schemas = input::or_standard_input(schemas)?;
            match schemas.as_slice() {
                [name] if is_view_name(name, views) => {
                    let view = views.get(name).map_err(Failure::unusable)?;
                    destination.write::<&str>(&if xsd { view.xsd() } else { view.dtd() }, &[])
                }
                files => destination.write(&grammar(files, xsd).await?, files),
            }
        }
        Command::Views { view: Some(name) } => {
            output::print(views.get(&name).map_err(Failure::unusable)?.field_reference())
        }
        Command::Views { view: None } => {
            list(&views.iter().collect::<Vec<_>>())?;
            list(&views.reports().collect::<Vec<_>>())
        }
    }
}

fn list(views: &[&Arc<View>]) -> Result<(), Failure> {
    let width = views.iter().map(|view| view.name().len()).max().unwrap_or_default();
    views
        .iter()
        .try_for_each(|view| output::line(format_args!("{:width$}  {}", view.name(), view.title())))
}

/// Also a bare word that names no file, so that a misspelt view is answered with the right name.
fn is_view_name(argument: &str, views: &Views) -> bool {
    views.get(argument).is_ok()
        || argument != "-" && !argument.contains(['.', '/']) && !Path::new(argument).exists()
}

async fn grammar(files: &[String], xsd: bool) -> Result<String, Failure> {
    let mut inputs = Vec::new();
    for file in files {
        inputs.push(Input::read(file).await?);
    }
    let files: Vec<_> = inputs.iter().map(|input| (&*input.label, &*input.bytes)).collect();
    let grammar = if xsd { pdml_toolkit::xsd_of(&files) } else { pdml_toolkit::dtd_of(&files) };
    grammar.map_err(Failure::unusable)
}
