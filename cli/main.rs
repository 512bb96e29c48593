//! The `pdml` command: arguments in, calls to the libraries, an exit status out.

mod allocator;
mod destination;
mod documents;
mod failure;
mod input;
mod manual;
mod network;
mod operating;
mod output;
mod schemas;
mod site;
mod sources;
mod tasks;
mod view_folders;

use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use pdml_toolkit::Views;

use failure::Failure;
use network::http;
use operating::{accounts, health, shared};
use tasks::{bom, fleet, geometry, library, package, portal, screen, units};

/// A federated product data portal: one number in, every site's answer out.
#[derive(Parser)]
#[command(
    name = "pdml",
    version,
    after_help = "Exit status: 0 done, 1 nothing found or invalid, 2 wrong call or unreadable \
                  input, 3 incomplete because a site failed."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Personal(portal::Command),
    #[command(flatten)]
    Shared(shared::Command),
    #[command(flatten)]
    Accounts(accounts::Command),
    /// Print the structure under an assembly, or what is installed in a unit
    Bom(bom::Arguments),
    /// Print which units of an item have which changes
    Fleet(fleet::Arguments),
    /// Write the technical data package of an assembly, as a ZIP file for bidders
    Package(package::Arguments),
    /// Look up a list of numbers, and say for each what it is and what to order
    Screen(screen::Arguments),
    /// Print what holds a part or a unit, up to every end item
    WhereUsed(bom::WhereUsed),
    /// Print what is in a unit on a day and its history, or how it differs from its design
    Unit(units::Unit),
    /// Print the units that hold a lot or a suspect part, up to the end items
    Trace(units::Trace),
    /// Get, check, pin or convert linked geometry in PML
    #[command(subcommand)]
    Geometry(geometry::Command),
    /// Browse the parts libraries, and find a part by what it must do
    #[command(subcommand)]
    Library(library::Command),
    /// Set up, check or serve one site
    #[command(subcommand)]
    Site(site::Command),
    #[command(flatten)]
    Documents(documents::Command),
    #[command(flatten)]
    Schemas(schemas::Command),
    /// Ask a portal or a site whether it is well. The status is 1 if it is not
    Health(health::Arguments),
    #[command(flatten)]
    Manual(manual::Command),
    /// A site runs this on each PDF whose text it indexes
    #[command(name = pdml_adapters::pdf::COMMAND, hide = true)]
    PdfText { seconds: u32 },
}

fn definition() -> clap::Command {
    view_folders::with_flag(Arguments::command())
}

/// `--from` takes every word after it, so a query that stands last seems to be missing.
fn with_tip(mut error: clap::Error) -> clap::Error {
    if error.kind() == ErrorKind::MissingRequiredArgument
        && std::env::args_os().any(|it| it == "--from")
    {
        let tip = "each word after --from is taken for a source, so put what you ask for before it";
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

fn main() -> ExitCode {
    allocator::tune();
    let matches = definition().try_get_matches().unwrap_or_else(|error| with_tip(error).exit());
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if let Command::PdfText { seconds } = arguments.command {
        // Before the views are loaded, which would take longer than most PDFs do.
        pdml_adapters::pdf::extract(seconds);
    }
    match view_folders::load(&matches).and_then(|views| run(arguments, views)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn run(arguments: Arguments, views: Views) -> Result<(), Failure> {
    // Fails only where a provider is installed already.
    let _ = http::cryptography().install_default();
    actix_web::rt::System::new().block_on(async move {
        match arguments.command {
            Command::Personal(command) => portal::run(command, views).await,
            Command::Shared(command) => shared::run(command, views).await,
            Command::Accounts(command) => accounts::run(command).await,
            Command::Bom(arguments) => bom::run(arguments, views).await,
            Command::Fleet(arguments) => fleet::run(arguments, views).await,
            Command::Package(arguments) => package::run(arguments, views).await,
            Command::Screen(arguments) => screen::run(arguments, views).await,
            Command::WhereUsed(arguments) => bom::where_used(arguments, views).await,
            Command::Unit(arguments) => units::unit(arguments, views).await,
            Command::Trace(arguments) => units::trace(arguments, views).await,
            Command::Geometry(command) => geometry::run(command, views).await,
            Command::Library(command) => library::run(command, views).await,
            Command::Site(command) => site::run(command, &views).await,
            Command::Documents(command) => documents::run(command, &views).await,
            Command::Schemas(command) => schemas::run(command, &views).await,
            Command::Health(arguments) => health::run(arguments).await,
            Command::Manual(command) => manual::run(command, &definition()),
            Command::PdfText { seconds } => pdml_adapters::pdf::extract(seconds),
        }
    })
}
