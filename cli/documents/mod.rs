//! The toolkit's commands on view documents.

mod named;

use std::path::{Path, PathBuf};

use clap::Subcommand;
use pdml_toolkit::{Conversion, Document, Integration, Views};

use crate::destination::{Destination, is_same_file};
use crate::failure::Failure;
use crate::input::{self, Input};
use crate::output::{self, counted};

const FILE: &str = "A file, an http(s) URL, or - for standard input, which is the default";
const NAMED_FILE: &str = "Files, http(s) URLs, or - for standard input. NAME=FILE names a source";
const TARGET: &str = "A view (see `pdml views`), or `integration` for the Integration Schema";

#[derive(Subcommand)]
pub enum Command {
    /// Check documents against their views: structure, types, bounds, UNIQUE rules and references
    #[command(after_help = "Examples:
  pdml validate manual.xml drawings.xml
  pdml convert manual.xml --to dip7 | pdml validate")]
    Validate {
        #[arg(value_name = "FILE", help = FILE)]
        files: Vec<String>,
    },
    /// Write a document in another view, and say what that view cannot hold
    #[command(after_help = "Examples:
  pdml convert manual.xml --to product-structure -o structure.xml
  pdml convert manual.xml --to integration")]
    Convert {
        #[arg(help = FILE)]
        file: Option<String>,
        #[arg(long, value_name = "VIEW", help = TARGET)]
        to: String,
        #[command(flatten)]
        destination: Destination,
    },
    /// Write several documents as one, each record with the sources that stated it
    #[command(after_help = "Examples:
  pdml integrate manual.xml drawings.xml --to dip3
  pdml integrate depot=manual.xml vault=drawings.xml --to dip1 -o package.xml")]
    Integrate {
        #[arg(value_name = "FILE", help = NAMED_FILE)]
        files: Vec<String>,
        #[arg(long, value_name = "VIEW", help = TARGET)]
        to: String,
        #[command(flatten)]
        destination: Destination,
    },
    /// Draw a document as one HTML page that loads nothing else
    #[command(after_help = "Examples:
  pdml render manual.xml -o manual.html
  pdml render manual.xml --view dip7 -o parts-list.html")]
    Render {
        #[arg(help = FILE)]
        file: Option<String>,
        /// Draw it in this view in place of its own
        #[arg(long)]
        view: Option<String>,
        #[command(flatten)]
        destination: Destination,
    },
    /// Write documents, their integration in each view, and their pages as a static folder
    #[command(after_help = "Examples:
  pdml publish manual.xml drawings.xml --out public")]
    Publish {
        #[arg(value_name = "FILE", help = NAMED_FILE)]
        files: Vec<String>,
        /// The folder to write. Only what an earlier publish wrote there is replaced
        #[arg(long, value_name = "FOLDER")]
        out: PathBuf,
    },
}

pub async fn run(command: Command, views: &Views) -> Result<(), Failure> {
    match command {
        Command::Validate { files } => validate(&input::or_standard_input(files)?, views).await,
        Command::Convert { file, to, destination } => {
            let files = input::or_standard_input(file)?;
            views.get(&to).map_err(Failure::unusable)?;
            let input = Input::read(&files[0]).await?;
            let converted = convert(&input, &input.document(views)?, &to, views)?;
            destination.write(&converted.to_xml(), &files)
        }
        Command::Integrate { files, to, destination } => {
            let files = input::or_standard_input(files)?;
            let integrated = integrate(&files, &to, views).await?;
            destination.write(&integrated.to_xml(), &named::places(&files))
        }
        Command::Render { file, view, destination } => {
            let files = input::or_standard_input(file)?;
            destination.write(&render(&files[0], view.as_deref(), views).await?, &files)
        }
        Command::Publish { files, out } => {
            publish(&input::or_standard_input(files)?, &out, views).await
        }
    }
}

/// Goes on after a bad file, so that one run shows every fault.
async fn validate(files: &[String], views: &Views) -> Result<(), Failure> {
    let (mut invalid, mut unreadable) = (0, Vec::new());
    for file in files {
        let input = match Input::read(file).await {
            Ok(input) => input,
            Err(failure) => {
                unreadable.push(failure.to_string());
                continue;
            }
        };
        match views.validate(&input.bytes) {
            Ok(document) => {
                input.warn_of(&document);
                let (view, records) =
                    (document.view().name(), counted(document.record_count(), "record"));
                output::line(format_args!("{}: valid {view}, {records}", input.label))?;
            }
            Err(faults) => {
                invalid += 1;
                output::line(faults.in_file(&input.label))?;
            }
        }
    }
    match invalid {
        _ if !unreadable.is_empty() => Err(Failure::unusable(unreadable.join("\n"))),
        0 => Ok(()),
        _ => Err(Failure::invalid(counted(invalid, "invalid document"))),
    }
}

fn convert(
    input: &Input,
    document: &Document,
    to: &str,
    views: &Views,
) -> Result<Document, Failure> {
    let conversion = document.convert(views, to);
    Ok(with_losses_told(
        conversion.map_err(|faults| Failure::unusable(faults.in_file(&input.label)))?,
    ))
}

async fn integrate(files: &[String], to: &str, views: &Views) -> Result<Document, Failure> {
    let view = views.get(to).map_err(Failure::unusable)?;
    let sources = named::read(files, views).await?;
    let mut integration = Integration::new(views);
    for source in &sources {
        // A document that stands alone comes out as `convert` gives it.
        let name = if sources.len() == 1 && !source.is_chosen { "" } else { &source.name };
        (integration.add_from(name, &source.document))
            .map_err(|faults| Failure::unusable(faults.in_file(&source.label)))?;
    }
    Ok(with_losses_told(integration.to_view(&view)))
}

fn with_losses_told(conversion: Conversion) -> Document {
    let view = conversion.document.view().name();
    for loss in &conversion.losses {
        output::warn(format_args!("{view} cannot hold {loss}"));
    }
    conversion.document
}

async fn render(file: &str, view: Option<&str>, views: &Views) -> Result<String, Failure> {
    view.map(|view| views.get(view)).transpose().map_err(Failure::unusable)?;
    let input = Input::read(file).await?;
    let mut document = input.document(views)?;
    if let Some(view) = view.filter(|view| *view != document.view().name()) {
        document = convert(&input, &document, view, views)?;
    }
    document.to_html().map_err(Failure::unusable)
}

async fn publish(files: &[String], folder: &Path, views: &Views) -> Result<(), Failure> {
    for path in named::places(files).into_iter().filter_map(input::path_of) {
        if path.canonicalize().is_ok_and(|file| is_same_file(&file.with_file_name(""), folder)) {
            return Err(Failure::unusable(format!(
                "{} lies in the folder to publish to, where it could be replaced. Name another \
                 folder with --out",
                path.display()
            )));
        }
    }
    let sources = named::read(files, views).await?;
    let documents: Vec<_> =
        sources.iter().map(|source| (&*source.name, &source.document)).collect();
    let written = pdml_toolkit::publish(views, &documents, folder).map_err(Failure::unusable)?;
    written.iter().try_for_each(|path| output::line(path.display()))
}
