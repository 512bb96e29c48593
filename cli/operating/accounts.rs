//! `pdml user` and `pdml token`. A running portal sees their changes at its next request.

use std::fmt::Display;

use clap::{ArgGroup, Args, Subcommand};
use pdml_portal::{AccountChange, Profile};
use pdml_toolkit::marking::Clearance;
use reqwest::Url;

use crate::failure::Failure;
use crate::operating::store::Location;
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
    /// Add an account. It has no password until its owner follows a link
    Add {
        #[command(flatten)]
        account: Named,
        /// Its rights, such as A,D,export
        #[arg(long, value_name = "RIGHTS", default_value = "A")]
        may_see: Clearance,
        /// Let it run the portal, which gives no right to see data
        #[arg(long)]
        operator: bool,
        /// The sites that it administers, between commas
        #[arg(long, value_name = "SITES", value_delimiter = ',')]
        sites: Vec<String>,
        /// Where its watches send mail
        #[arg(long, value_name = "ADDRESS")]
        email: Option<String>,
    },
    /// List the accounts
    List {
        #[command(flatten)]
        store: Location,
    },
    /// Change an account's rights, roles or e-mail address
    #[command(group(ArgGroup::new("change").required(true).multiple(true)))]
    Set {
        #[command(flatten)]
        account: Named,
        /// All its rights, such as A,D,export
        #[arg(long, value_name = "RIGHTS", group = "change")]
        may_see: Option<Clearance>,
        /// Whether it runs the portal
        #[arg(long, group = "change", num_args = 0..=1, default_missing_value = "true")]
        operator: Option<bool>,
        /// All the sites that it administers, between commas; '' for none
        #[arg(long, value_name = "SITES", value_delimiter = ',', group = "change")]
        sites: Option<Vec<String>>,
        /// Where its watches send mail; '' for nowhere
        #[arg(long, value_name = "ADDRESS", group = "change")]
        email: Option<String>,
    },
    /// Print a one-time link with which an account's owner sets a password
    Link {
        #[command(flatten)]
        account: Named,
        /// The portal's address [default: where it last ran]
        #[arg(long, value_parser = origin)]
        url: Option<String>,
    },
    /// Shut an account out, end its sessions and revoke its tokens
    Disable(Named),
    /// Let a disabled account sign in again
    Enable(Named),
    /// Remove an account for good. The audit trail keeps its entries
    Remove(Named),
}

#[derive(Subcommand)]
pub enum Token {
    /// Print a new bearer token for an account. It is shown only this once
    Create {
        #[command(flatten)]
        account: Named,
        /// What it is for
        #[arg(long, value_name = "TEXT")]
        label: Option<String>,
        /// How long it lasts [default: until it is revoked]
        #[arg(long)]
        days: Option<u32>,
    },
    /// List the tokens of one account, or of all
    List {
        name: Option<String>,
        #[command(flatten)]
        store: Location,
    },
    /// Revoke a token, at once
    Revoke {
        #[command(flatten)]
        account: Named,
        /// Its id, as `pdml token list` gives it
        #[arg(required_unless_present = "all", conflicts_with = "all")]
        id: Option<String>,
        /// Revoke all of the account's tokens
        #[arg(long)]
        all: bool,
    },
}

#[derive(Args)]
pub struct Named {
    /// The account's name
    name: String,
    #[command(flatten)]
    store: Location,
}

pub async fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::User(command) => user(command).await,
        Command::Token(command) => token(command).await,
    }
}

async fn user(command: User) -> Result<(), Failure> {
    let named = |sites: Vec<String>| {
        let trimmed = sites.iter().map(|site| site.trim().to_owned());
        trimmed.filter(|site| !site.is_empty()).collect()
    };
    let state = |disabled| AccountChange { disabled: Some(disabled), ..AccountChange::default() };
    let (Named { name, store }, change) = match command {
        User::Add { account, may_see, operator, sites, email } => {
            let (may_see, operator, sites) = (Some(may_see), Some(operator), Some(named(sites)));
            let change = AccountChange { may_see, operator, sites, email, disabled: None };
            return Ok(account.store.open()?.add_account(account.name, change).await?);
        }
        User::List { store } => {
            return list_accounts(&store.open_existing()?.accounts().await?);
        }
        User::Link { account: Named { name, store }, url } => {
            let link = store.open_existing()?.password_link(name, url).await?;
            output::note(format_args!("This link works once, until {}:", link.expires));
            return output::line(link.url);
        }
        User::Remove(Named { name, store }) => {
            return Ok(store.open_existing()?.remove_account(name).await?);
        }
        User::Set { account, may_see, operator, sites, email } => {
            let sites = sites.map(named);
            (account, AccountChange { may_see, operator, sites, email, disabled: None })
        }
        User::Disable(account) => (account, state(true)),
        User::Enable(account) => (account, state(false)),
    };
    Ok(store.open_existing()?.change_account(name, change).await?)
}

async fn token(command: Token) -> Result<(), Failure> {
    match command {
        Token::Create { account: Named { name, store }, label, days } => {
            let store = store.open_existing()?;
            output::line(store.create_token(name, label.unwrap_or_default(), days).await?)
        }
        Token::List { name, store } => {
            let store = store.open_existing()?;
            list_tokens(&match name {
                Some(name) => vec![store.account(name).await?],
                None => store.accounts().await?,
            })
        }
        Token::Revoke { account: Named { name, store }, id, .. } => {
            Ok(store.open_existing()?.revoke_tokens(name, id).await?)
        }
    }
}

fn list_accounts(accounts: &[Profile]) -> Result<(), Failure> {
    let row = |it: &Profile| {
        let (rights, email) = (it.may_see.to_string(), it.email.clone().unwrap_or_default());
        [it.name.clone(), rights, it.roles(), it.means().into(), or_never(it.last_sign_in), email]
    };
    table(
        ["NAME", "MAY SEE", "ROLE", "SIGN-IN", "LAST SIGN-IN", "E-MAIL"],
        accounts.iter().map(row),
    )
}

fn list_tokens(accounts: &[Profile]) -> Result<(), Failure> {
    let rows = accounts.iter().flat_map(|account| {
        account.tokens.iter().map(|it| {
            let [created, expires, used] =
                [Some(it.created), it.expires, it.last_used].map(or_never);
            [it.id.to_string(), account.name.clone(), created, expires, used, it.label.clone()]
        })
    });
    table(["ID", "ACCOUNT", "CREATED", "EXPIRES", "LAST USED", "LABEL"], rows)
}

fn or_never(moment: Option<impl Display>) -> String {
    moment.map_or_else(|| "never".to_owned(), |moment| moment.to_string())
}

fn table<const N: usize>(
    header: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> Result<(), Failure> {
    let rows: Vec<_> = std::iter::once(header.map(str::to_owned)).chain(rows).collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
    });
    rows.iter().try_for_each(|row| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}"));
        output::line(cells.collect::<Vec<_>>().join("  ").trim_end())
    })
}

fn origin(text: &str) -> Result<String, &'static str> {
    let url = Url::parse(text).ok();
    let url = url.filter(|url| matches!(url.scheme(), "http" | "https") && url.path() == "/");
    url.map(|url| url.origin().ascii_serialization())
        .ok_or("expected an address with no path, such as https://pdml.example.org")
}
