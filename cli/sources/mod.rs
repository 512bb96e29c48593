//! The SOURCE arguments. Each becomes a site with a URL: even in one process, the portal reaches a
//! site through the protocol.

pub mod credentials;

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use actix_web::dev::ServerHandle;
use pdml_adapters::reader::{ReadError, Report};
use pdml_adapters::{Cache, Event, Site, server};
use pdml_toolkit::Views;
use reqwest::Url;
use tokio::sync::Semaphore;

use crate::failure::Failure;
use crate::network::{http, listen, token};
use crate::output;

const WARNINGS_SHOWN: usize = 5;

pub struct Source {
    pub name: String,
    pub location: Location,
}

pub enum Location {
    Path(PathBuf),
    /// Ends in `/`.
    Url(Url),
}

/// How to reach one site.
#[derive(Clone)]
pub struct SiteLink {
    pub name: String,
    /// The base URL, which ends in `/`.
    pub url: String,
    pub token: Option<String>,
}

/// The sites, in the order of the arguments. The local ones are served for as long as this lives.
pub struct Opened {
    pub sites: Vec<SiteLink>,
    local: Vec<Site>,
    server: Option<ServerHandle>,
}

impl Source {
    /// Reads a file, a folder, a URL, or `NAME=` before any of them.
    pub fn parse(argument: &str) -> Result<Self, Failure> {
        let (name, place) = split_name(argument);
        if place.is_empty() {
            return Err(Failure::unusable(format!(
                "the source {argument:?} is empty. Name a file, a folder or a site's URL"
            )));
        }
        let location = if http::is_url(place) {
            Location::Url(base(place)?)
        } else {
            Location::Path(place.into())
        };
        let name = name.map_or_else(|| location.name(), str::to_owned);
        Ok(Self { name: name.trim().replace(char::is_control, "?"), location })
    }
}

/// Splits `NAME=PLACE`, unless the whole is a path that exists or a URL.
pub fn split_name(argument: &str) -> (Option<&str>, &str) {
    match argument.split_once('=') {
        Some((name, place))
            if !name.trim().is_empty()
                && !name.contains('/')
                && Path::new(argument).symlink_metadata().is_err() =>
        {
            (Some(name), place)
        }
        _ => (None, argument),
    }
}

fn base(text: &str) -> Result<Url, Failure> {
    let mut url = http::parse_url(text)?;
    if !url.username().is_empty() || url.password().is_some() {
        return Err(Failure::unusable(
            "a site's URL holds no user name or password. A site takes a bearer token",
        ));
    }
    if url.query().is_some() || url.fragment().is_some() {
        return Err(Failure::unusable(format!("{text}: a site's URL has no ? or #")));
    }
    url.set_path(&format!("{}/", url.path().trim_end_matches('/')));
    Ok(url)
}

impl Location {
    fn name(&self) -> String {
        match self {
            Self::Url(url) => url.authority().to_owned(),
            Self::Path(path) => {
                // `.` and `..` have no name of their own.
                let whole = path.file_name().is_none().then(|| path.canonicalize().ok()).flatten();
                let path = whole.as_ref().unwrap_or(path);
                let name = if path.is_dir() { path.file_name() } else { path.file_stem() };
                name.unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
            }
        }
    }
}

/// Indexes the local sources, and serves them on loopback under a token that only this process has.
pub async fn open(
    sources: &[String],
    views: &Views,
    cache: Option<Cache>,
) -> Result<Opened, Failure> {
    let parsed: Vec<Source> =
        sources.iter().map(|source| Source::parse(source)).collect::<Result<_, _>>()?;
    for (at, source) in parsed.iter().enumerate() {
        if let Some(earlier) = parsed[..at].iter().position(|other| other.name == source.name) {
            return Err(Failure::unusable(format!(
                "{} and {} would both be the site {name:?}. Give one another name, as in {name}-2={}",
                sources[earlier],
                sources[at],
                split_name(&sources[at]).1,
                name = source.name,
            )));
        }
    }

    let local = index(&parsed, views, cache).await?;
    let (mut server, mut origin, token) = (None, String::new(), token::random()?);
    if !local.is_empty() {
        let listener = listen::bind(([127, 0, 0, 1], 0).into())?;
        origin = format!("http://{}", listener.local_addr().map_err(Failure::unusable)?);
        let running = server::serve_several(listener, local.clone(), token.clone())
            .map_err(Failure::unusable)?;
        server = Some(running.handle());
        tokio::spawn(running);
    }
    let mut locals = 0;
    let link = |Source { name, location }| match location {
        Location::Url(url) => SiteLink { name, url: url.into(), token: None },
        Location::Path(_) => {
            locals += 1;
            SiteLink { name, url: format!("{origin}/{}/", locals - 1), token: Some(token.clone()) }
        }
    };
    Ok(Opened { sites: parsed.into_iter().map(link).collect(), local, server })
}

async fn index(
    sources: &[Source],
    views: &Views,
    cache: Option<Cache>,
) -> Result<Vec<Site>, Failure> {
    let cores =
        Arc::new(Semaphore::new(std::thread::available_parallelism().map_or(1, NonZero::get)));
    let mut started = Vec::new();
    for Source { name, location } in sources {
        let Location::Path(path) = location else { continue };
        let core = Arc::clone(&cores).acquire_owned().await;
        let (own_name, own_path, views) = (name.clone(), path.clone(), views.clone());
        let cache = cache.clone();
        let work = tokio::task::spawn_blocking(move || {
            let _core = core;
            start(&own_name, &own_path, &views, cache)
        });
        started.push((name, path, work));
    }
    let (mut sites, mut errors) = (Vec::new(), Vec::new());
    for (name, path, work) in started {
        match work.await.map_err(Failure::unusable)? {
            Ok(site) => {
                summarise(name, path, site.report());
                sites.push(site);
            }
            Err(error) => errors.push(format!("site {name}: {error}")),
        }
    }
    if errors.is_empty() { Ok(sites) } else { Err(Failure::unusable(errors.join("\n"))) }
}

/// A site to serve, which tells standard error what happens to it.
pub fn start(
    name: &str,
    path: &Path,
    views: &Views,
    cache: Option<Cache>,
) -> Result<Site, ReadError> {
    let (name, own_path) = (name.to_owned(), path.to_owned());

    Site::start(path, views, cache, move |event| match event {
        Event::Changed(report) => {
            let rows = output::counted(report.rows_read(), "row");
            output::note(format_args!("{name}: has changed, and was read again: {rows}"));
            summarise(&name, &own_path, report);
        }
        Event::Fault(fault) => output::warn(format_args!("{name}: {fault}")),
        Event::Mended => output::note(format_args!("{name}: the fault has passed")),
    })
}

/// Prints a site's first few warnings, those of what was left out before the others.
pub fn summarise(name: &str, path: &Path, report: &Report) {
    let mut warnings: Vec<_> = report.warnings.iter().collect();
    warnings.sort_by_key(|warning| !warning.left_out);
    for warning in warnings.iter().take(WARNINGS_SHOWN) {
        output::warn(format_args!("{name}: {warning}"));
    }
    if warnings.len() > WARNINGS_SHOWN {
        output::warn(format_args!(
            "{name}: and {} more. To see them all: pdml site check {}",
            warnings.len() - WARNINGS_SHOWN,
            shell_word(&path.display().to_string())
        ));
    }
}

fn shell_word(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || "/._-=".contains(c)) {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

impl Opened {
    /// Keeps the local sites up to date. A command that answers once should see one state of them.
    pub fn watch(&self) {
        self.local.iter().for_each(Site::watch);
    }

    /// Stops the local sites, and waits until they have stopped.
    pub async fn close(mut self) {
        if let Some(server) = self.server.take() {
            server.stop(false).await;
        }
    }
}

impl Drop for Opened {
    fn drop(&mut self) {
        // The order to stop is sent at once; the future only waits for it.
        drop(self.server.take().map(|server| server.stop(false)));
    }
}

#[cfg(test)]
mod tests;
