//! `pdml portal`, the shared deployment, `pdml backup` and `pdml store`.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Subcommand};
use pdml_portal::{Config, Endpoint, Portal, Settings};
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::network::listen;
use crate::network::logging::Log;
use crate::operating::store::{self, Location};
use crate::output;
use crate::sources::credentials::Credentials;
use crate::tasks::portal::{LISTEN, seconds};

const SITE_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Subcommand)]
pub enum Command {
    /// Serve the shared portal, with accounts, registered sites and an audit trail
    #[command(after_help = "Examples:
  pdml portal --data /var/lib/pdml --config portal.toml --listen 0.0.0.0:8443
  pdml portal --database postgresql://pdml@db.example.org/pdml --config portal.toml
  pdml portal --data data --site depot=http://127.0.0.1:8081")]
    Portal(Arguments),
    /// Copy a shared portal's store to another folder, while the portal runs
    Backup {
        /// The folder for the copy. To restore it, give it as --data
        folder: PathBuf,
        #[command(flatten)]
        store: Location,
    },
    /// Move a shared portal's store to another kind of database
    #[command(subcommand)]
    Store(store::Command),
    /// Print the router's table, which the tests hold their own against
    #[command(hide = true)]
    Routes,
}

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    store: Location,
    /// The settings file
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Approve a site and its address. May be repeated
    #[arg(long = "site", value_name = "NAME=URL")]
    sites: Vec<String>,
    /// A JSON list of grants to make, if the store has none yet
    #[arg(long, value_name = "FILE")]
    grants: Option<PathBuf>,
    #[command(flatten)]
    credentials: Credentials,
    /// How long the sites have for all the rounds of one look-up [default: 5]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    site_timeout: Option<Duration>,
    /// Where to listen. Port 0 takes any free port
    #[arg(long, value_name = "ADDR", default_value = LISTEN, value_parser = listen::address)]
    listen: SocketAddr,
    /// What to log, as JSON on standard error
    #[arg(long, value_name = "WHAT", default_value = "requests")]
    log: Log,
}

pub async fn run(command: Command, views: Views) -> Result<(), Failure> {
    match command {
        Command::Portal(arguments) => serve(arguments, views).await,
        Command::Backup { folder, store } => Ok(store.open_existing()?.back_up(&folder)?),
        Command::Store(command) => store::run(command),
        Command::Routes => pdml_portal::route_list()
            .into_iter()
            .try_for_each(|(method, path)| output::line(format_args!("{method} {path}"))),
    }
}

async fn serve(arguments: Arguments, views: Views) -> Result<(), Failure> {
    let _log = arguments.log.start();
    let config = arguments.config.as_deref().map(Config::read).transpose()?.unwrap_or_default();
    let tls = config
        .tls
        .as_ref()
        .map(|tls| crate::network::tls::server(&tls.certificate, &tls.key, None));
    let tls = tls.transpose()?;
    let (sites, listener) = (arguments.sites()?, listen::bind(arguments.listen)?);
    let store = arguments.store.open()?;
    store.pin_sites(sites).await?;
    if let Some(path) = &arguments.grants {
        let fault = |cause: String| Failure::unusable(format!("{}: {cause}", path.display()));
        let grants = std::fs::read_to_string(path).map_err(|it| fault(it.to_string()))?;
        store.make_first_grants(&grants).await.map_err(|it| fault(it.to_string()))?;
    }
    let settings = Settings {
        site_timeout: arguments.site_timeout.or(config.sites.timeout).unwrap_or(SITE_TIMEOUT),
        localhost_only: false,
        banner: config.banner.clone(),
        suggestions: Vec::new(),
    };
    let portal = Portal::shared(views, store, config, settings)?;
    let watching = portal.clone().watching()?;
    let set_up = portal.open_accounts(listener.local_addr().map_err(Failure::unusable)?).await?;
    listen::announce(&listener, tls.is_some())?;
    if let Some(link) = set_up {
        let (url, until) = (link.url, link.expires);
        output::line(format_args!(
            "No operator can sign in yet. Set one up, by {until}, at {url}"
        ))?;
    }
    tokio::select! {
        ended = portal.serve(listener, tls).map_err(Failure::unusable)? => {
            ended.map_err(Failure::unusable)
        }
        never = watching => match never {},
    }
}

impl Arguments {
    fn sites(&self) -> Result<Vec<(String, Endpoint)>, Failure> {
        let mut sites: Vec<(&str, &str)> = Vec::new();
        for argument in &self.sites {
            let refusal = |cause: &dyn std::fmt::Display| {
                Failure::unusable(format!("--site {argument}: {cause}"))
            };
            let (name, url) = argument.split_once('=').ok_or_else(|| refusal(&"give NAME=URL"))?;
            if sites.iter().any(|(other, _)| other.eq_ignore_ascii_case(name)) {
                return Err(refusal(&"another site has that name"));
            }
            Endpoint::new(url).map_err(|it| refusal(&it))?;
            sites.push((name, url));
        }
        let names = sites.iter().map(|(name, _)| (*name).to_owned());
        Ok(names.zip(self.credentials.endpoints(&sites)?).collect())
    }
}
