//! The shared portal's settings file.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use ipnet::IpNet;
use reqwest::Url;
use serde::{Deserialize, Deserializer, de};

use crate::Problem;
use crate::federation::guard::network;

const LONGEST_TIMEOUT: Duration = Duration::from_hours(1);

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    /// The address under which readers reach the portal.
    #[serde(deserialize_with = "public_url")]
    pub public_url: Option<Url>,
    pub banner: Option<String>,
    /// Proxies whose `X-Forwarded-For` is believed.
    #[serde(deserialize_with = "networks")]
    pub(crate) trusted_proxies: Vec<IpNet>,
    pub tls: Option<Tls>,
    pub sites: Sites,
    pub(crate) limits: Limits,
    pub(crate) oidc: Option<crate::accounts::Oidc>,
    pub(crate) watch: crate::watch::Schedule,
    pub(crate) smtp: Option<crate::watch::Smtp>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tls {
    pub certificate: PathBuf,
    pub key: PathBuf,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Sites {
    /// The networks in which sites may be called.
    #[serde(deserialize_with = "networks")]
    pub(crate) allow: Vec<IpNet>,
    /// The ports at which they may be called; empty for any.
    pub(crate) ports: Vec<u16>,
    /// The CA of the sites that name none of their own.
    pub(crate) ca: Option<PathBuf>,
    #[serde(deserialize_with = "seconds")]
    pub timeout: Option<Duration>,
}

/// Requests a minute; 0 for no limit.
#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Limits {
    /// From one address.
    pub anonymous_per_minute: u32,
    pub account_per_minute: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self { anonymous_per_minute: 12_000, account_per_minute: 120_000 }
    }
}

impl Config {
    /// The files that it names are relative to its folder.
    pub fn read(path: &Path) -> Result<Self, Problem> {
        let name = path.display();
        let text = fs::read_to_string(path)
            .map_err(|error| Problem::Settings(format!("{name} cannot be read: {error}")))?;
        let text = text.trim_start_matches('\u{FEFF}');
        let mut config: Self = toml::from_str(text)
            .map_err(|error| Problem::Settings(format!("{name}{}", complaint(text, &error))))?;
        let folder = path.parent().unwrap_or(Path::new(""));
        for file in config.files() {
            *file = folder.join(&*file);
        }
        Ok(config)
    }

    fn files(&mut self) -> Vec<&mut PathBuf> {
        let mut files = Vec::from_iter(&mut self.sites.ca);
        files.extend(self.tls.iter_mut().flat_map(|tls| [&mut tls.certificate, &mut tls.key]));
        files.extend(self.oidc.iter_mut().flat_map(crate::accounts::Oidc::files));
        files.extend(self.smtp.iter_mut().flat_map(crate::watch::Smtp::files));
        files
    }

    /// Whether readers come by HTTPS, to the portal or to a proxy in front of it.
    pub fn is_secure(&self) -> bool {
        self.public_url.as_ref().map_or(self.tls.is_some(), |url| url.scheme() == "https")
    }
}

/// Names the line and the whole key. The line itself is not quoted, since it may hold a secret.
fn complaint(text: &str, error: &toml::de::Error) -> String {
    let message = error.message().trim();
    let Some(before) = error.span().and_then(|span| text.get(..span.start)) else {
        return format!(": {message}");
    };
    let number = before.matches('\n').count() + 1;
    let lines: Vec<&str> = text.lines().take(number).map(str::trim).collect();
    let is_heading = |line: &&&str| line.starts_with('[') && line.ends_with(']');
    let table = lines.iter().rfind(is_heading).map(|line| line.trim_matches(['[', ']']));
    let since_heading = lines.iter().rev().take_while(|line| !is_heading(line));
    let mut keys = since_heading.filter(|line| !line.starts_with('#'));
    let key = keys.find_map(|line| Some(line.split_once('=')?.0.trim()));
    let path: Vec<&str> = table.into_iter().chain(key).collect();
    let path = if path.is_empty() { String::new() } else { format!(", `{}`", path.join(".")) };
    format!(", line {number}{path}: {message}")
}

fn networks<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<IpNet>, D::Error> {
    let texts = Vec::<String>::deserialize(from)?;
    texts.iter().map(|text| network(text).map_err(de::Error::custom)).collect()
}

fn public_url<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Url>, D::Error> {
    let url = Url::parse(&String::deserialize(from)?).ok().filter(|url| {
        matches!(url.scheme(), "http" | "https")
            && url.as_str() == format!("{}/", url.origin().ascii_serialization())
    });
    url.map(Some).ok_or_else(|| {
        de::Error::custom("expected an address with no path, such as https://pdml.example.org")
    })
}

fn seconds<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Duration>, D::Error> {
    let duration = Duration::try_from_secs_f64(f64::deserialize(from)?).ok();
    let sound = duration.filter(|duration| !duration.is_zero() && *duration <= LONGEST_TIMEOUT);
    sound.map(Some).ok_or_else(|| de::Error::custom("expected seconds above 0 and up to 3600"))
}
