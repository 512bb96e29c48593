//! `pdml user` and `pdml token`. A running portal sees their changes at its next request.

use std::path::PathBuf;

use clap::Subcommand;
use pdml_portal::Store;
use pdml_toolkit::marking::Clearance;

use crate::failure::Failure;
use crate::output;

#[derive(Subcommand)]
pub enum Command {
    /// Manage the accounts of a shared portal
    #[command(subcommand)]
    User(User),
    /// Manage the API tokens of a shared portal
    #[command(subcommand)]
    Token(Token),
}

#[derive(Subcommand)]
pub enum User {
    /// Add an account
    Add {
        name: String,
        /// The portal's folder
        #[arg(long, value_name = "DIR")]
        data: PathBuf,
        /// Its rights, such as A,D,export
        #[arg(long, value_name = "RIGHTS", default_value = "A")]
        may_see: Clearance,
        /// Let it run the portal, which gives no right to see data
        #[arg(long)]
        operator: bool,
    },
}

#[derive(Subcommand)]
pub enum Token {
    /// Print a new bearer token for an account. It is shown only this once
    Create {
        name: String,
        /// The portal's folder
        #[arg(long, value_name = "DIR")]
        data: PathBuf,
    },
}

pub async fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::User(User::Add { name, data, may_see, operator }) => {
            Ok(Store::open(&data)?.add_account(name, may_see, operator).await?)
        }
        Command::Token(Token::Create { name, data }) => {
            output::line(Store::open_existing(&data)?.create_token(name).await?)
        }
    }
}
