//! Where a link leads. A link never gives an address to call: it can only pick one of the sites.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use reqwest::Url;

use crate::federation::Federation;

const SCHEME: &str = "pdml://";
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'%').add(b'#').add(b'?').add(b'\\');
const NO_SITE: &str = "it leads to none of the sites that may be asked";

/// A model at a site.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub site: String,
    /// Its path within the site.
    pub model: String,
}

impl Place {
    /// `pdml://SITE/PATH`, which a link may give too.
    pub fn address(&self) -> String {
        let site = utf8_percent_encode(&self.site, ESCAPED).to_string().replace('/', "%2F");
        format!("{SCHEME}{site}/{}", utf8_percent_encode(&self.model, ESCAPED))
    }

    /// `None` for an address of another kind.
    pub fn at(address: &str) -> Option<Self> {
        let (scheme, rest) = address.split_at_checked(SCHEME.len())?;
        let (site, model) = rest.split('?').next()?.split_once('/')?;
        let (site, model) = (decoded(site), walk(Vec::new(), model)?.join("/"));
        scheme.eq_ignore_ascii_case(SCHEME).then_some(Self { site, model })
    }

    /// As messages give it.
    pub fn name(&self) -> String {
        format!("{}/{}", self.site, self.model)
    }
}

/// The names and base URLs of the sites.
#[derive(Clone)]
pub struct Locator {
    sites: Vec<(String, Url)>,
    paused: Vec<String>,
}

impl Locator {
    pub(super) fn of(federation: &Federation) -> Self {
        let sites = federation.sites().iter().map(|it| (it.name.clone(), it.base().clone()));
        Self { sites: sites.collect(), paused: federation.registry.paused.clone() }
    }

    /// Where `uri` leads from the model `from`, or why it is not followed. To a relative link, the
    /// sites are folders side by side, so that the same files work on a disk.
    pub fn locate(&self, from: &Place, uri: &str) -> Result<Place, String> {
        if Url::parse(uri).is_ok() || Place::at(uri).is_some() {
            return self.absolute(uri).ok_or_else(|| NO_SITE.to_owned());
        }
        let uri = uri.replace('\\', "/");
        let mut folders = vec![from.site.clone()];
        if !uri.starts_with('/') {
            folders.extend(from.model.split('/').map(str::to_owned));
            folders.pop();
        }
        let path = walk(folders, &uri).filter(|_| !uri.starts_with("//") && !uri.contains('?'));
        path.and_then(|path| self.by_name(&path)).ok_or_else(|| NO_SITE.to_owned())
    }

    /// For `pdml://SITE/PATH`, and for a URL below a site's own.
    pub fn absolute(&self, uri: &str) -> Option<Place> {
        if let Some(place) = Place::at(uri) {
            return self.knows(&place.site).then_some(place);
        }
        // Parsing has undone dot segments, escaped or not.
        let url = Url::parse(uri).ok()?;
        if !url.username().is_empty() || url.password().is_some() || url.query().is_some() {
            return None;
        }
        let below = self.sites.iter().filter(|(_, base)| base.origin() == url.origin());
        // A base ends in a slash, so `/a/` is no prefix of `/ab/`.
        let below =
            below.filter_map(|(name, base)| Some((name, url.path().strip_prefix(base.path())?)));
        let (site, path) = below.min_by_key(|(_, path)| path.len())?;
        Some(Place { site: site.clone(), model: walk(Vec::new(), path)?.join("/") })
    }

    /// For a link that goes up and then into a folder with a site's name, from anywhere.
    pub fn beside(&self, uri: &str) -> Option<Place> {
        let rest = uri.strip_prefix("../")?.trim_start_matches("../");
        self.by_name(&walk(Vec::new(), rest)?)
    }

    fn by_name(&self, path: &[String]) -> Option<Place> {
        let (site, model) = path.split_first().filter(|(_, model)| !model.is_empty())?;
        self.knows(site).then(|| Place { site: site.clone(), model: model.join("/") })
    }

    fn knows(&self, site: &str) -> bool {
        self.sites.iter().map(|(name, _)| name).chain(&self.paused).any(|name| name == site)
    }
}

/// `None` if the path goes above the top.
fn walk(mut folders: Vec<String>, path: &str) -> Option<Vec<String>> {
    for step in path.split('/').map(decoded) {
        match step.as_str() {
            "" | "." => {}
            ".." => drop(folders.pop()?),
            _ => folders.push(step),
        }
    }
    Some(folders)
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn locate(uri: &str) -> Option<String> {
        let sites = [
            ("own", "https://own.test/"),
            ("a", "http://hub.test:81/a/"),
            ("deep", "http://hub.test:81/a/b/"),
        ];
        let sites = sites.map(|(name, base)| (name.to_owned(), base.parse().unwrap())).to_vec();
        let from = Place { site: "own".to_owned(), model: "tools/upper.pml".to_owned() };
        let place = Locator { sites, paused: Vec::new() }.locate(&from, uri).ok()?;
        assert_eq!(Place::at(&place.address()).as_ref(), Some(&place));
        Some(place.name())
    }

    #[test]
    fn a_link_picks_a_site_by_its_name_or_its_url_or_stays_in_its_own() {
        for (uri, place) in [
            ("lower.pml", "own/tools/lower.pml"),
            ("../lower%20half%23.pml", "own/lower half#.pml"),
            ("..\\x\\lower.pml", "own/x/lower.pml"),
            ("/lower.pml", "own/lower.pml"),
            ("../../a/m.pml", "a/m.pml"),
            ("pdml://a/x/../m.pml", "a/m.pml"),
            ("HTTPS://OWN.test:443/m.pml", "own/m.pml"),
            ("http://hub.test:81/a/m.pml", "a/m.pml"),
            ("http://hub.test:81/a/b/m.pml", "deep/m.pml"),
            ("http://hub.test:81/a/b/../m.pml", "a/m.pml"),
        ] {
            assert_eq!(locate(uri).as_deref(), Some(place), "{uri}");
        }
    }

    #[test]
    fn a_link_that_only_looks_like_a_sites_leads_nowhere() {
        for uri in [
            "http://own.test/m.pml",
            "https://own.test:444/m.pml",
            "https://own.test.other.test/m.pml",
            "https://own.test@other.test/m.pml",
            "https://user@own.test/m.pml",
            "https://own.test/m.pml?x=1",
            "http://hub.test:81/ab/m.pml",
            "http://hub.test:810/a/m.pml",
            "http://hub.test:81/a/../c/m.pml",
            "http://hub.test:81/a/%2e%2e/c/m.pml",
            "//own.test/m.pml",
            "file:///m.pml",
            "pdml://other/m.pml",
            "pdml://a/../own/m.pml",
            "../../other/m.pml",
            "../../../a/m.pml",
        ] {
            assert_eq!(locate(uri), None, "{uri}");
        }
    }
}
