//! The flags that say how to call the sites which are given by their URLs.

use std::collections::BTreeMap;
use std::path::Path;

use clap::Args;
use pdml_portal::Endpoint;

use crate::failure::Failure;
use crate::network::{tls, token};

#[derive(Args, Default)]
#[expect(clippy::struct_field_names, reason = "they are named after their flags")]
pub struct Credentials {
    /// A file that holds a site's bearer token. May be repeated
    #[arg(long, value_name = "NAME=FILE")]
    site_token: Vec<String>,
    /// The private CA of a site's certificate, in PEM form. May be repeated
    #[arg(long, value_name = "NAME=FILE")]
    site_ca: Vec<String>,
    /// The client certificate to show a site, in PEM form. May be repeated
    #[arg(long, value_name = "NAME=FILE")]
    site_certificate: Vec<String>,
    /// That certificate's key, unless it is in the same file. May be repeated
    #[arg(long, value_name = "NAME=FILE")]
    site_key: Vec<String>,
}

/// The files for one site.
pub struct Files<'a> {
    pub token: Option<&'a Path>,
    pub ca: Option<&'a Path>,
    pub certificate: Option<&'a Path>,
    pub key: Option<&'a Path>,
}

impl Credentials {
    /// How to call each site, given its name and URL.
    pub fn endpoints(&self, sites: &[(&str, &str)]) -> Result<Vec<Endpoint>, Failure> {
        let tokens = by_site("--site-token", &self.site_token, sites)?;
        let cas = by_site("--site-ca", &self.site_ca, sites)?;
        let certificates = by_site("--site-certificate", &self.site_certificate, sites)?;
        let keys = by_site("--site-key", &self.site_key, sites)?;
        let endpoint = |(name, url): &(&str, &str)| {
            let [token, ca, certificate, key] =
                [&tokens, &cas, &certificates, &keys].map(|files| files.get(*name).copied());
            Files { token, ca, certificate, key }.endpoint(url)
        };
        sites.iter().map(endpoint).collect()
    }
}

impl Files<'_> {
    pub fn endpoint(&self, url: &str) -> Result<Endpoint, Failure> {
        let mut endpoint = Endpoint::new(url)?;
        let is_tls = url.get(..6).is_some_and(|scheme| scheme.eq_ignore_ascii_case("https:"));
        if let Some(file) = self.ca.or(self.certificate).filter(|_| !is_tls) {
            let file = file.display();
            return Err(Failure::unusable(format!(
                "{file} is for TLS, which {url} does not use. Give the site's https:// address"
            )));
        }
        if let (Some(key), None) = (self.key, self.certificate) {
            let key = key.display();
            return Err(Failure::unusable(format!("{key}: give this key's certificate too")));
        }
        endpoint.token = self.token.map(token::read).transpose()?;
        endpoint.ca = self.ca.map(tls::ca).transpose()?;
        endpoint.identity = self.certificate.map(|it| tls::identity(it, self.key)).transpose()?;
        Ok(endpoint)
    }
}

fn by_site<'a>(
    flag: &str,
    arguments: &'a [String],
    sites: &[(&str, &str)],
) -> Result<BTreeMap<&'a str, &'a Path>, Failure> {
    let mut files = BTreeMap::new();
    for argument in arguments {
        let (name, file) = argument.split_once('=').unwrap_or_default();
        if sites.iter().all(|site| site.0 != name) || files.insert(name, Path::new(file)).is_some()
        {
            return Err(Failure::unusable(format!(
                "{flag} takes NAME=FILE, once for each site that is given as NAME=URL"
            )));
        }
    }
    Ok(files)
}
