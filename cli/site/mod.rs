//! `pdml site`: serving a site, and checking one.

mod conformance;
mod init;

use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use pdml_adapters::server::{self, Access};
use pdml_adapters::{Cache, Site};
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::network::logging::Log;
use crate::network::{listen, tls, token};
use crate::output;
use crate::sources::credentials::Files;
use crate::sources::{self, Location, Source};

#[derive(Subcommand)]
pub enum Command {
    /// Write a commented site.toml from what a folder holds
    Init(init::Arguments),
    /// Serve the records of a file, a folder or a database to portals
    #[command(after_help = "Examples:
  pdml site serve exports/
  pdml site serve exports/ --listen 0.0.0.0:8443 --certificate site.pem --key site.key \\
      --token-file tokens.txt")]
    Serve(Serving),
    /// Show what is read from a file or folder, or test a running site against the protocol
    #[command(after_help = "Examples:
  pdml site check exports/
  pdml site check http://127.0.0.1:8081")]
    Check(Checking),
}

#[derive(Args)]
#[expect(clippy::doc_markdown, reason = "these comments are the help")]
pub struct Serving {
    /// A file, a folder of files, or a folder whose site.toml names a database
    path: PathBuf,
    /// Where to listen. Port 0 takes any free port. Off loopback, a token or a client CA is needed
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:8081", value_parser = listen::address)]
    listen: SocketAddr,
    /// A file of the bearer tokens to accept, one a line [env: PDML_SITE_TOKEN, the token itself]
    #[arg(long, value_name = "FILE")]
    token_file: Option<PathBuf>,
    /// Serve HTTPS with this certificate, and its issuers' after it, in PEM form
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// The certificate's key, unless it is in the same file
    #[arg(long, value_name = "FILE", requires = "certificate")]
    key: Option<PathBuf>,
    /// Answer only clients with a certificate from one of the CAs in this file
    #[arg(long, value_name = "FILE", requires = "certificate")]
    client_ca: Option<PathBuf>,
    /// What to log, as JSON on standard error
    #[arg(long, value_name = "WHAT", default_value = "faults")]
    log: Log,
}

#[derive(Args)]
#[expect(clippy::doc_markdown, reason = "these comments are the help")]
pub struct Checking {
    /// A file, a folder or a site's URL
    source: String,
    /// A file that holds the site's bearer token [env: PDML_SITE_TOKEN, the token itself]
    #[arg(long, value_name = "FILE")]
    token_file: Option<PathBuf>,
    /// The private CA of the site's certificate, in PEM form
    #[arg(long, value_name = "FILE")]
    ca: Option<PathBuf>,
    /// The client certificate to show the site, in PEM form
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// The certificate's key, unless it is in the same file
    #[arg(long, value_name = "FILE", requires = "certificate")]
    key: Option<PathBuf>,
}

pub async fn run(command: Command, views: &Views) -> Result<(), Failure> {
    match command {
        Command::Init(arguments) => init::run(&arguments, views),
        Command::Serve(arguments) => serve(&arguments, views).await,
        Command::Check(arguments) => match Source::parse(&arguments.source)?.location {
            Location::Path(path) => check(&path, views),
            Location::Url(url) => {
                let [ca, certificate, key] =
                    [&arguments.ca, &arguments.certificate, &arguments.key].map(Option::as_deref);
                let mut site =
                    Files { token: None, ca, certificate, key }.endpoint(url.as_str())?;
                site.token = token::configured(arguments.token_file.as_deref())?;
                conformance::check(&url, site, views).await
            }
        },
    }
}

async fn serve(arguments: &Serving, views: &Views) -> Result<(), Failure> {
    let (path, address, _log) = (&arguments.path, arguments.listen, arguments.log.start());
    let access = Access {
        tokens: token::accepted(arguments.token_file.as_deref())?,
        clients: arguments.client_ca.as_deref().map(tls::clients).transpose()?,
    };
    let tls = arguments.certificate.as_ref().map(|certificate| {
        let key = arguments.key.as_ref().unwrap_or(certificate);
        tls::server(certificate, key, access.clients.clone())
    });
    let tls = tls.transpose()?;
    if !address.ip().to_canonical().is_loopback() {
        if access.is_open() {
            return Err(Failure::unusable(format!(
                "other machines can reach {address}, and a site leaves it to its portals to heed \
                 markings. Give it a token, in {} or with --token-file, or a --client-ca",
                token::SETTING
            )));
        }
        if tls.is_none() {
            output::warn(
                "the token and the data travel in the clear. Give a --certificate, unless a proxy \
                 with TLS stands in front",
            );
        }
    }
    // Before the long work, so that a port in use is known at once.
    let listener = listen::bind(address)?;
    let name = path.display().to_string();
    let site = sources::start(&name, path, views, Cache::of_user()).map_err(Failure::unusable)?;
    sources::summarise(&name, path, site.report());
    site.watch();
    listen::announce(&listener, tls.is_some())?;
    let server = server::serve(listener, site, access, tls).map_err(Failure::unusable)?;
    server.await.map_err(Failure::unusable)
}

fn check(path: &Path, views: &Views) -> Result<(), Failure> {
    let site = Site::open(path, views).map_err(Failure::unusable)?;
    output::line(site.report())?;
    if site.report().warnings.iter().any(|warning| warning.left_out) {
        return Err(Failure::invalid("some of the source was left out; the warnings say what"));
    }
    if site.incomplete().is_some() {
        return Err(Failure::invalid("the source says that it is incomplete"));
    }
    Ok(())
}
