//! `pdml geometry`.

mod pin;
mod reach;

use clap::{Args, Subcommand, ValueEnum};
use pdml_geometry::{GapKind, Outcome, Severity, step};
use pdml_portal::geometry::Followed;
use pdml_toolkit::Views;

use crate::destination::Destination;
use crate::failure::Failure;
use crate::input::Input;
use crate::output;
use crate::tasks::portal::Asking;
use reach::Reach;

#[derive(Subcommand)]
pub enum Command {
    /// Write one entity with what it refers to, as PML
    #[command(after_help = "Examples:
  pdml geometry get examples/geometry/triangle.pml#edge1
  pdml geometry get http://127.0.0.1:8081/lower.pml#parting -o parting.pml")]
    Get {
        /// A PML file or its URL, and the id of an entity. Without one, the whole design
        #[arg(value_name = "FILE#ID|URL#ID")]
        entity: String,
        /// Leave links to other documents as they are, and fetch nothing from those
        #[arg(long)]
        keep_links: bool,
        /// Write the result even if a site fails. It then says so
        #[arg(long)]
        partial: bool,
        #[command(flatten)]
        destination: Destination,
        #[command(flatten)]
        sites: Sites,
    },
    /// Check a design's links and constraints
    #[command(after_help = "Examples:
  pdml geometry check examples/geometry/mould/upper/upper.pml
  pdml geometry check upper.pml --from lower=http://127.0.0.1:8081 --format json

Exit status: 0 all that was checked holds, 1 a constraint is broken or the design is invalid, \
2 it cannot be read, 3 a site failed.")]
    Check {
        /// A PML file or its URL
        #[arg(value_name = "FILE|URL")]
        design: String,
        #[arg(long, default_value = "text")]
        format: Format,
        #[command(flatten)]
        sites: Sites,
    },
    /// Record in a design's file what its links lead to now, so that a later change shows
    #[command(after_help = "Example:
  pdml geometry pin upper.pml --from lower=http://127.0.0.1:8081")]
    Pin {
        /// A PML file, which is changed in place
        file: String,
        #[command(flatten)]
        sites: Sites,
    },
    /// Write the polyhedra of a STEP file as PML
    #[command(after_help = "Example:
  pdml geometry convert bracket.stp -o bracket.pml

A solid with a curved face or edge is named and left out, and the exit status is then 1.")]
    Convert {
        /// A STEP file, its URL, or - for standard input
        file: String,
        #[command(flatten)]
        destination: Destination,
    },
}

#[derive(Args)]
pub struct Sites {
    /// A site that links may lead to: a folder or a site's URL, or NAME=SOURCE
    #[arg(long = "from", value_name = "SOURCE", num_args = 1..)]
    sources: Vec<String>,
    #[command(flatten)]
    asking: Asking,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

pub async fn run(command: Command, views: Views) -> Result<(), Failure> {
    match command {
        Command::Get { entity, keep_links, partial, destination, sites } => {
            let mut reach = Reach::new(&entity, sites, views).await?;
            let inputs = [reach.document.clone()];
            let root = reach.open().await?;
            if keep_links {
                reach.close().await;
                return destination.write(&root.document.to_xml(), &inputs);
            }
            let followed = reach.follow(root).await?;
            let lacks = followed.lacks().join(" ");
            if !lacks.is_empty() && !partial {
                return Err(Failure::incomplete(format!(
                    "{lacks} Try again, or add --partial to take what there is."
                )));
            }
            destination.write(&followed.to_pml(), &inputs)?;
            let findings = followed.report.findings.iter();
            findings.filter(|it| it.severity == Severity::Error).for_each(output::warn);
            if followed.report.errors() > 0 {
                return Err(Failure::invalid("what was written has errors"));
            }
            conclude(&followed)
        }
        Command::Check { design, format, sites } => {
            let mut reach = Reach::new(&design, sites, views).await?;
            let root = reach.open().await?;
            let followed = reach.follow(root).await?;
            match format {
                Format::Text => output::line(followed.to_text())?,
                Format::Json => output::print(format!("{:#}\n", followed.to_json()))?,
            }
            let concluded = conclude(&followed);
            if followed.report.outcome() == Outcome::Invalid {
                return Err(Failure::invalid(""));
            }
            concluded
        }
        Command::Pin { file, sites } => pin::run(&file, sites, views).await,
        Command::Convert { file, destination } => convert(&file, &destination).await,
    }
}

async fn convert(file: &str, destination: &Destination) -> Result<(), Failure> {
    let Input { label, bytes, .. } = Input::read(file).await?;
    let step::Conversion { document, solids, notes } =
        step::convert(&bytes[..]).map_err(|fault| Failure::unusable(fault.in_file(&label)))?;
    for note in &notes {
        output::warn(format_args!("{label}: {note}"));
    }
    let Some(document) = document else {
        let lack = if solids.is_empty() {
            "no solid of its own to convert"
        } else if solids.iter().all(|solid| !solid.others.is_empty()) {
            "no solid whose faces are all flat and whose edges are all straight"
        } else {
            "no solid that can be converted"
        };
        return Err(Failure::invalid(format!("{label} has {lack}")));
    };
    destination.write(&document.to_xml(), &[file])?;
    match solids.iter().filter(|solid| solid.bodies.is_empty()).count() {
        0 => Ok(()),
        left_out => Err(Failure::invalid(format!(
            "what was written lacks {left_out} of the {} solids of {label}",
            solids.len()
        ))),
    }
}

/// Warns of the links that were not followed, and fails if a site did.
fn conclude(followed: &Followed) -> Result<(), Failure> {
    let gaps = followed.design.gaps();
    let refused = gaps.iter().filter(|gap| gap.kind == GapKind::Refused).collect::<Vec<_>>();
    if let Some(first) = refused.first() {
        let links = output::counted(refused.len(), "link");
        output::warn(format_args!("{links} not followed, such as {}: {}", first.link, first.cause));
    }
    match followed.lacks().join(" ") {
        lacks if lacks.is_empty() => Ok(()),
        lacks => Err(Failure::incomplete(format!("the answer is incomplete. {lacks}"))),
    }
}
