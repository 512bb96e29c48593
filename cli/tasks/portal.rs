//! `pdml demo`, `pdml serve` and `pdml lookup`.

use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, Subcommand, ValueEnum};
use include_dir::{Dir, include_dir};
use pdml_adapters::Cache;
use pdml_portal::structure::Excerpt;
use pdml_portal::{Endpoint, Lookup, Portal, Problem, Question, Settings, Suggestion};
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::network::listen;
use crate::output;
use crate::sources::credentials::Credentials;
use crate::sources::{self, Opened};
use crate::tasks::effectivity::Effectivity;

static DEMO: Dir = include_dir!("$CARGO_MANIFEST_DIR/demo");

pub const LISTEN: &str = "127.0.0.1:8080";
const LONGEST_TIMEOUT: Duration = Duration::from_hours(1);

#[derive(Subcommand)]
pub enum Command {
    /// Serve a portal and six sites on invented data about a B-52 bomb door
    Demo {
        /// Where to listen. Port 0 takes any free port
        #[arg(long, value_name = "ADDR", default_value = LISTEN, value_parser = listen::address)]
        listen: SocketAddr,
    },
    /// Serve a personal portal over files, folders and running sites
    #[command(after_help = "Examples:
  pdml serve manuals/ catalogue.xlsx
  pdml serve depot=http://127.0.0.1:8081 --site-token depot=token.txt")]
    Serve {
        /// A file, a folder or a site's URL, or NAME=SOURCE. Each is one site
        #[arg(value_name = "SOURCE", required = true)]
        sources: Vec<String>,
        /// Where to listen, on loopback. Port 0 takes any free port
        #[arg(long, value_name = "ADDR", default_value = LISTEN, value_parser = listen::address)]
        listen: SocketAddr,
        #[command(flatten)]
        asking: Asking,
    },
    /// Look up one NSN, part number, serial or document number
    #[command(after_help = "Examples:
  pdml lookup 1560-00-000-1018 --from demo/*/
  pdml lookup '0DEM1 3-61018' --from demo/*/ --view tech-order-4 > link.xml")]
    Lookup {
        /// The number in any usual spelling, a pattern with *, words of a name, or a scanned label
        query: String,
        /// A file, a folder or a site's URL, or NAME=SOURCE. Each is one site
        #[arg(long = "from", value_name = "SOURCE", required = true, num_args = 1..)]
        sources: Vec<String>,
        /// [default: text, or xml with --view]
        #[arg(long)]
        format: Option<Format>,
        /// The view of the XML [default: the first that has data]
        #[arg(long)]
        view: Option<String>,
        /// Write the XML even if a site fails. It then says what it lacks
        #[arg(long)]
        partial: bool,
        #[command(flatten)]
        effectivity: Box<Effectivity>,
        #[command(flatten)]
        finding: crate::tasks::find::Finding,
        #[command(flatten)]
        asking: Asking,
    },
}

#[derive(Args)]
pub struct Asking {
    /// How long the sites have for all the rounds of one look-up
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    pub site_timeout: Duration,
    /// A JSON list of grants, which say which site holds the master of what
    #[arg(long, value_name = "FILE")]
    grants: Option<std::path::PathBuf>,
    #[command(flatten)]
    credentials: Credentials,
    #[arg(skip)]
    pub keeps_no_index: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Xml,
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let sound = duration.filter(|duration| !duration.is_zero() && *duration <= LONGEST_TIMEOUT);
    sound.ok_or_else(|| {
        "expected a number of seconds above 0 and up to 3600, such as 2.5".to_owned()
    })
}

pub async fn run(command: Command, views: Views) -> Result<(), Failure> {
    match command {
        Command::Demo { listen } => demo(listen, views).await,
        Command::Serve { sources, listen, asking } => {
            if !listen.ip().to_canonical().is_loopback() {
                return Err(Failure::unusable(format!(
                    "other machines can reach {listen}, and a personal portal shows everything to \
                     anyone. Listen on loopback, such as {LISTEN}, or share it with `pdml portal`"
                )));
            }
            // Before the long work, so that a port in use is known at once.
            let listener = listen::bind(listen)?;
            let (portal, opened) = asking.open(&sources, views).await?;
            opened.watch();
            serve(portal, listener, opened).await
        }
        Command::Lookup { query, sources, format, view, partial, effectivity, finding, asking } => {
            // Before the long work of indexing.
            Question::typed(&query).map_err(Failure::unusable)?;
            let format = format.unwrap_or(if view.is_some() { Format::Xml } else { Format::Text });
            let Effectivity { as_of, serial, lot, usable_on } = *effectivity;
            let excerpt = Excerpt { as_of, serial, lot, usable_on };
            if !excerpt.is_whole() && format != Format::Xml {
                return Err(Failure::unusable(
                    "a day, a serial, a lot or a code picks among the lines of a view. Add --view dip7",
                ));
            }
            let (portal, opened) = asking.open(&sources, views.clone()).await?;
            let view =
                view.map(|name| portal.view(&name)).transpose().map_err(Failure::unusable)?;
            if view.is_some() && format != Format::Xml {
                output::warn("--view has no effect without --format xml");
            }
            let lookup =
                finding.ask(portal.visit().await?, &query).await.map_err(Failure::unusable)?;
            // Its idle connections would hold up the sites' end.
            drop(portal);
            opened.close().await;
            lookup.warnings().iter().for_each(output::warn);
            match format {
                Format::Text => output::print(lookup.to_text(&views))?,
                Format::Json => output::print(lookup.to_json(&views).map_err(Failure::unusable)?)?,
                Format::Xml => {
                    print_xml(
                        &lookup,
                        view.map(|view| view.name().to_owned()),
                        &views,
                        &excerpt,
                        partial,
                    )?;
                }
            }
            conclude(&lookup)
        }
    }
}

fn print_xml(
    lookup: &Lookup,
    view: Option<String>,
    views: &Views,
    excerpt: &Excerpt,
    partial: bool,
) -> Result<(), Failure> {
    let name = view.or_else(|| lookup.first_view(views));
    let view = views.get(name.as_deref().unwrap_or("stock-item")).map_err(Failure::unusable)?;
    match lookup.excerpt_to_xml(&view, excerpt, partial) {
        Ok(xml) => {
            lookup.doubts_of(excerpt).iter().for_each(output::warn);
            output::print(xml)
        }
        Err(Problem::Incomplete(lacks)) => Err(Failure::incomplete(format!(
            "{lacks} Try again, or add --partial to take what there is."
        ))),
        Err(problem) => Err(Failure::invalid(problem)),
    }
}

fn conclude(lookup: &Lookup) -> Result<(), Failure> {
    if !lookup.is_complete() {
        return Err(Failure::incomplete(format!(
            "the answer is incomplete. {}",
            lookup.lacks().join(" ")
        )));
    }
    if lookup.has_lots() {
        return Ok(());
    }
    if lookup.is_empty() && !lookup.has_examined_all() {
        return Err(Failure::incomplete("nothing was found, and not everything was searched"));
    }
    if lookup.is_empty() { Err(Failure::invalid("nothing was found")) } else { Ok(()) }
}

async fn demo(address: SocketAddr, views: Views) -> Result<(), Failure> {
    let listener = listen::bind(address)?;
    let unwritable = |error| {
        Failure::unusable(format!(
            "the demo's files cannot be written to a temporary folder: {error}"
        ))
    };
    let folder = tempfile::tempdir().map_err(unwritable)?;
    DEMO.extract(&folder).map_err(unwritable)?;
    let sources: Vec<String> =
        DEMO.dirs().map(|site| folder.path().join(site.path()).display().to_string()).collect();
    let opened = sources::open(&sources, &views, None).await?;

    let suggestions =
        include_str!("../../demo/suggestions.tsv").lines().filter_map(|line| line.split_once('\t'));
    let settings = Settings {
        site_timeout: Duration::from_secs(5),
        localhost_only: false,
        banner: Some("Demo: this data is invented. Do not use it on an aircraft.".to_owned()),
        suggestions: suggestions
            .map(|(query, shows)| Suggestion { query: query.to_owned(), shows: shows.to_owned() })
            .collect(),
    };
    let portal = portal(&opened, &Credentials::default(), views, settings)?;
    portal.fix_grants(include_str!("../../demo/grants.json"))?;
    serve(portal, listener, opened).await
}

impl Asking {
    pub async fn open(
        &self,
        sources: &[String],
        views: Views,
    ) -> Result<(Arc<Portal>, Opened), Failure> {
        let cache = if self.keeps_no_index { None } else { Cache::of_user() };
        let opened = sources::open(sources, &views, cache).await?;
        let settings = Settings {
            site_timeout: self.site_timeout,
            localhost_only: true,
            banner: None,
            suggestions: Vec::new(),
        };
        let portal = portal(&opened, &self.credentials, views, settings)?;
        if let Some(path) = &self.grants {
            let fault = |cause: String| Failure::unusable(format!("{}: {cause}", path.display()));
            let grants = std::fs::read_to_string(path).map_err(|it| fault(it.to_string()))?;
            portal.fix_grants(&grants).map_err(|it| fault(it.to_string()))?;
        }
        Ok((portal, opened))
    }
}

fn portal(
    opened: &Opened,
    credentials: &Credentials,
    views: Views,
    settings: Settings,
) -> Result<Arc<Portal>, Failure> {
    // A site that is served by this process has a token already.
    let remote = opened.sites.iter().filter(|site| site.token.is_none());
    let remote: Vec<_> = remote.map(|site| (site.name.as_str(), site.url.as_str())).collect();
    let (mut remote, mut sites) = (credentials.endpoints(&remote)?.into_iter(), Vec::new());
    for site in &opened.sites {
        let mut own = Endpoint::new(&site.url)?;
        own.token.clone_from(&site.token);
        let endpoint = if own.token.is_some() { Some(own) } else { remote.next() };
        sites.extend(endpoint.map(|endpoint| (site.name.clone(), endpoint)));
    }
    Ok(Portal::personal(views, sites, settings)?)
}

async fn serve(portal: Arc<Portal>, listener: TcpListener, opened: Opened) -> Result<(), Failure> {
    listen::announce(&listener, false)?;
    let served = portal.serve(listener, None).map_err(Failure::unusable)?.await;
    opened.close().await;
    served.map_err(Failure::unusable)
}
