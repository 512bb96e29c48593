//! What a command may read for a design: local files, the sites named with `--from`, and the site or
//! the web server's folder whose URL the user typed. A link leads nowhere else.

use std::path::Path;
use std::sync::Arc;

use pdml_geometry::{Answer, Design, Document, Link, Source};
use pdml_portal::Problem;
use pdml_portal::geometry::{Followed, Follower, Locator, Place, Root};
use pdml_toolkit::Views;
use pdml_toolkit::protocol::GEOMETRY_HEADER;
use reqwest::redirect::Policy;
use reqwest::{StatusCode, Url};

use super::Sites;
use crate::failure::Failure;
use crate::input::{self, DOWNLOAD_SECONDS, Input, LARGEST_INPUT};
use crate::network::http;
use crate::sources::{self, Location, Opened};

const NOT_NAMED: &str = "it leads to no site that is named with --from";

pub struct Reach {
    /// As it was typed, without its fragment.
    pub document: String,
    id: Option<String>,
    follower: Follower,
    opened: Opened,
    links: Arc<Links>,
}

struct Links {
    sites: Locator,
    /// The folder of a typed URL that is not a site's.
    web: Option<Url>,
}

impl Reach {
    pub async fn new(argument: &str, sites: Sites, views: Views) -> Result<Self, Failure> {
        let (document, id) = split(argument);
        let (Sites { mut sources, asking }, mut web) = (sites, None);
        if http::is_url(document) && Place::at(document).is_none() {
            let url = http::parse_url(document)?;
            let is_above = |source: &String| {
                matches!(sources::Source::parse(source).map(|it| it.location),
                    Ok(Location::Url(base)) if url.as_str().starts_with(base.as_str()))
            };
            if !sources.iter().any(is_above) {
                match site_of(&url, asking.site_timeout.as_secs() + 1).await? {
                    Some(base) => sources.push(base.into()),
                    None => web = url.join("./").ok(),
                }
            }
        }
        let (portal, opened) = asking.open(&sources, views).await?;
        let follower = Follower::new(&portal.visit().await?);
        let links = Arc::new(Links { sites: follower.locator(), web });
        Ok(Self { document: document.to_owned(), id, follower, opened, links })
    }

    pub async fn open(&mut self) -> Result<Root, Failure> {
        let (typed, id) = (self.document.as_str(), self.id.as_deref());
        if let Some(place) = self.links.sites.absolute(typed) {
            return self.follower.open(&place, id).await.map_err(|problem| match problem {
                Problem::Particular((status, ..), _) if status.is_server_error() => {
                    Failure::incomplete(problem)
                }
                Problem::Particular(..) if id.is_some() => Failure::invalid(problem),
                other => other.into(),
            });
        }
        let (address, name, bytes) = if Place::at(typed).is_some() {
            return Err(Failure::unusable(format!("{typed}: {NOT_NAMED}")));
        } else if input::path_of(typed).is_some() {
            let Input { label, bytes, .. } = Input::read(typed).await?;
            // Standard input and a pipe count as a file of the working folder.
            let path = Path::new(typed).canonicalize().ok().filter(|path| path.is_file());
            let path = path.or_else(|| std::path::absolute("-").ok()).unwrap_or_default();
            (Url::from_file_path(path).map(String::from).unwrap_or_default(), label, bytes)
        } else {
            let url = http::parse_url(typed)?;
            let name = input::without_password(&url);
            let bytes = download(&url, Policy::default).await.map_err(|answer| match answer {
                Unfetched::Failed(cause) => Failure::incomplete(cause),
                Unfetched::Absent(cause) => Failure::unusable(cause),
            })?;
            (name.clone(), name, bytes)
        };
        let document =
            Document::read(&bytes).map_err(|fault| Failure::unusable(fault.in_file(&name)))?;
        let root = Root { source: Source { address, owner: owner(&name), name }, document };
        match id {
            Some(id) if root.document.has(id) => Ok(root.narrowed_to(id)),
            Some(id) => Err(Failure::invalid(format!(
                "{}: there is no entity {id}{}",
                root.source.name,
                root.document.near(id)
            ))),
            None => Ok(root),
        }
    }

    pub fn locator(&self) -> impl Fn(&str, &str) -> Result<String, String> + Send + Sync + use<> {
        let links = Arc::clone(&self.links);
        move |from, uri| links.locate(from, uri)
    }

    pub async fn follow(mut self, root: Root) -> Result<Followed, Failure> {
        let mut design = Design::with_locator(root.source, root.document, self.locator());
        while let wanted = design.wanted()
            && !wanted.is_empty()
        {
            let (of_sites, others): (Vec<_>, Vec<_>) =
                wanted.into_iter().partition(|it| Place::at(&it.address).is_some());
            design = self.follower.answer(design, of_sites).await?;
            for wanted in others {
                design.answer(&wanted, read(&wanted.address).await);
            }
        }
        let locator = self.locator();
        let followed = self.follower.finish(design, locator).await;
        self.opened.close().await;
        Ok(followed?)
    }

    pub async fn close(self) {
        // Its idle connections would hold up the sites' end.
        drop(self.follower);
        self.opened.close().await;
    }
}

impl Links {
    fn locate(&self, from: &str, uri: &str) -> Result<String, String> {
        if let Some(place) = Place::at(from) {
            return Ok(self.sites.locate(&place, uri).map_err(|_| NOT_NAMED)?.address());
        }
        if let Some(place) = self.sites.absolute(uri).or_else(|| self.sites.beside(uri)) {
            return Ok(place.address());
        }
        let from = Url::parse(from).map_err(|_| NOT_NAMED)?;
        let url = from.join(uri).map_err(|error| format!("it is no URL: {error}"))?;
        match (from.scheme(), url.scheme()) {
            // So nothing that came over the network can have a local file read.
            ("file", "file") if url.host().is_none() => {
                let real = url.to_file_path().ok().and_then(|path| path.canonicalize().ok());
                Ok(real.and_then(|path| Url::from_file_path(path).ok()).unwrap_or(url).into())
            }
            (_, "http" | "https") => {
                match self.web.as_ref().filter(|it| it.origin() == url.origin()) {
                    Some(folder) if lies_in(folder, &url) => Ok(url.into()),
                    Some(folder) => Err(format!(
                        "it may lead out of {}, and on a plain web server only the design's own \
                     folder is read. Save the files, and check the copies",
                        input::without_password(folder)
                    )),
                    None => Err(format!(
                        "{NOT_NAMED}. If that is a pdml site, add --from {}. If it is a plain web \
                     server, save the file and link to the copy",
                        url.origin().ascii_serialization()
                    )),
                }
            }
            _ => Err(NOT_NAMED.to_owned()),
        }
    }
}

/// Many servers undo escapes, some twice, or drop a `;` and what follows, before they look for `..`.
fn lies_in(folder: &Url, url: &Url) -> bool {
    let rest = url.path().strip_prefix(folder.path()).unwrap_or_default().to_lowercase();
    let mut escapes = rest.split('%').skip(1).map(|it| it.trim_start_matches("25"));
    url.as_str().starts_with(folder.as_str())
        && !escapes.any(|it| ["2f", "5c", "2e"].iter().any(|code| it.starts_with(code)))
        && !rest.split('/').any(|step| step.starts_with("..;"))
}

/// A path that exists is a path, even with `#` in it.
fn split(argument: &str) -> (&str, Option<String>) {
    let cut = if http::is_url(argument) { argument.find('#') } else { argument.rfind('#') };
    match cut.filter(|_| !Path::new(argument).exists()) {
        Some(at) => (&argument[..at], Link::parse(&argument[at..]).id),
        None => (argument, None),
    }
}

/// The base URL of the site whose model this is. `None` for a plain web server.
async fn site_of(url: &Url, seconds: u64) -> Result<Option<Url>, Failure> {
    if url.query().is_some() || !url.username().is_empty() {
        return Ok(None);
    }
    let response = http::client(url, seconds, Policy::none)?.head(url.clone()).send().await;
    let response = match response {
        Err(error) if error.is_connect() || error.is_timeout() => {
            return Err(Failure::incomplete(format!("{url}: {}", http::cause(&error))));
        }
        other => other.ok(),
    };
    let model = response.as_ref().and_then(|it| it.headers().get(GEOMETRY_HEADER)?.to_str().ok());
    let folder = model.and_then(|it| url.path().strip_suffix(it)).filter(|it| it.ends_with('/'));
    Ok(folder.map(|folder| {
        let mut base = url.clone();
        base.set_path(folder);
        base
    }))
}

enum Unfetched {
    Absent(String),
    Failed(String),
}

async fn download(url: &Url, redirects: fn() -> Policy) -> Result<Vec<u8>, Unfetched> {
    let name = input::without_password(url);
    let failed = |cause: String| Unfetched::Failed(format!("{name}: {cause}"));
    let client = http::client(url, DOWNLOAD_SECONDS, redirects);
    let request = client.map_err(|failure| failed(failure.to_string()))?.get(url.clone());
    let response = request.send().await.map_err(|error| failed(http::cause(&error)))?;
    let (status, body) = (response.status(), http::body(response, LARGEST_INPUT).await);
    let refusal = || http::refusal(status, body.as_deref().unwrap_or_default());
    match status {
        StatusCode::OK => body.map_err(failed),
        StatusCode::NOT_FOUND | StatusCode::GONE => {
            Err(Unfetched::Absent(format!("{name}: {}", refusal())))
        }
        StatusCode::UNAUTHORIZED => Err(failed(format!(
            "{}. For a site, give --from NAME=URL and --site-token NAME=FILE",
            refusal()
        ))),
        _ => Err(failed(refusal())),
    }
}

/// A linked document that is a local file, or a plain web server's.
async fn read(address: &str) -> Answer {
    let Ok(url) = Url::parse(address) else { return Answer::Refused(NOT_NAMED.to_owned()) };
    let (name, bytes) = match url.to_file_path().ok().filter(|_| url.scheme() == "file") {
        Some(path) => {
            let here = Path::new(".").canonicalize().unwrap_or_default();
            let name = path.strip_prefix(here).unwrap_or(&path).display().to_string();
            // Not a pipe or a device, which might never end.
            if !path.is_file() {
                return Answer::Missing(format!("there is no file {name}"));
            }
            match Input::read(&path.display().to_string()).await {
                Ok(input) => (name, input.bytes),
                Err(failure) => return Answer::Missing(failure.to_string()),
            }
        }
        None => match download(&url, Policy::none).await {
            Ok(bytes) => (address.to_owned(), bytes),
            Err(Unfetched::Absent(cause)) => return Answer::Missing(cause),
            Err(Unfetched::Failed(cause)) => {
                return Answer::Unavailable(format!("fetching {cause}"));
            }
        },
    };
    match Document::read(&bytes) {
        Ok(document) => {
            // As a site would, so that pins made on files hold there too.
            let path = url.to_file_path().unwrap_or_else(|()| url.path().into());
            let document = document.at_path(&path.to_string_lossy());
            Answer::Entities { document, owner: owner(&name), name }
        }
        Err(fault) => Answer::Missing(fault.in_file(&name).to_string()),
    }
}

/// As a file is named when it is a site.
fn owner(name: &str) -> String {
    input::stem_of(name).unwrap_or_default()
}
