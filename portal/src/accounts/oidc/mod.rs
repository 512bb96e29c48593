//! Signing in through an OpenID provider: the table `[oidc]` of the settings.

mod client;
mod member;
mod standing;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use openidconnect::IssuerUrl;
use pdml_toolkit::marking::Clearance;
use pdml_toolkit::protocol::is_loopback;
use reqwest::Url;
use serde::{Deserialize, Deserializer, de};

pub(super) use client::Errand;
use member::Member;
pub(super) use standing::remap;

use crate::Problem;

const USUAL_CONFIRM_DAYS: u32 = 14;
const MOST_CONFIRM_DAYS: u32 = 365;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Oidc {
    #[serde(deserialize_with = "issuer")]
    pub(super) issuer: IssuerUrl,
    client_id: String,
    /// With none, the portal is a public client.
    client_secret_file: Option<PathBuf>,
    /// With it, no other CA is trusted for the provider.
    ca: Option<PathBuf>,
    /// What the sign-in page calls the provider.
    label: Option<String>,
    scopes: Option<Vec<String>>,
    groups_claim: Option<String>,
    /// How long after a sign-in the account's tokens and watches go on working.
    #[serde(default, deserialize_with = "days")]
    confirm_days: Option<u32>,
    /// For all whom the provider knows. Without it, only members of `groups` are let in.
    everyone: Option<Group>,
    #[serde(default)]
    groups: BTreeMap<String, Group>,
    #[serde(skip)]
    discovered: client::Discovered,
}

/// What its members get.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Group {
    #[serde(deserialize_with = "super::change::rights")]
    may_see: Option<Clearance>,
    operator: bool,
    sites: Vec<String>,
}

impl Oidc {
    pub fn files(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.client_secret_file.iter_mut().chain(&mut self.ca)
    }

    pub(super) fn label(&self) -> &str {
        self.label.as_deref().or(self.issuer.url().host_str()).unwrap_or_default()
    }

    /// All that can be told without calling the provider, which may be down as the portal starts.
    pub(super) fn check(&self) -> Result<(), Problem> {
        if self.everyone.is_none() && self.groups.is_empty() {
            return Err(Problem::Settings(
                "`oidc` lets nobody in. Add a table [oidc.groups.NAME] or [oidc.everyone]".into(),
            ));
        }
        self.secret()?;
        self.http().map(drop)
    }

    /// Read at each use, so that it can be replaced while the portal runs.
    fn secret(&self) -> Result<Option<String>, Problem> {
        self.client_secret_file.as_deref().map(|path| read("client_secret_file", path)).transpose()
    }
}

fn read(setting: &str, path: &Path) -> Result<String, Problem> {
    let fault = |cause: &dyn std::fmt::Display| {
        Problem::Settings(format!("`oidc.{setting}`: {} cannot be read: {cause}", path.display()))
    };
    let text = fs::read_to_string(path).map_err(|error| fault(&error))?;
    match text.trim_start_matches('\u{FEFF}').trim() {
        "" => Err(fault(&"it is empty")),
        text => Ok(text.to_owned()),
    }
}

/// Whether nobody on the way can read or change what is sent there.
fn is_protected(url: &Url) -> bool {
    url.scheme() == "https" || (url.scheme() == "http" && url.host_str().is_some_and(is_loopback))
}

fn issuer<'de, D: Deserializer<'de>>(from: D) -> Result<IssuerUrl, D::Error> {
    let is_bare = |url: &Url| {
        url.username().is_empty() && url.password().or(url.query()).or(url.fragment()).is_none()
    };
    let issuer = IssuerUrl::new(String::deserialize(from)?).ok();
    issuer.filter(|issuer| is_protected(issuer.url()) && is_bare(issuer.url())).ok_or_else(|| {
        de::Error::custom(
            "expected the provider's issuer, such as https://id.example.org/realms/depot. Plain \
             HTTP is for loopback alone",
        )
    })
}

fn days<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u32>, D::Error> {
    match u32::deserialize(from)? {
        days @ 1..=MOST_CONFIRM_DAYS => Ok(Some(days)),
        _ => Err(de::Error::custom(format!("expected 1 to {MOST_CONFIRM_DAYS} days"))),
    }
}
