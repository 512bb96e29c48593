//! The addresses that the portal may call. Anyone with an account can name a site's address, so
//! without this the portal would be their way into its own network.

use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use ipnet::IpNet;
use reqwest::Url;
use reqwest::dns::{Addrs, Name, Resolve, Resolving};

#[derive(Debug, Clone, Default)]
pub(crate) struct Guard {
    networks: Arc<[IpNet]>,
    /// Empty for any.
    ports: Arc<[u16]>,
}

/// It says neither where a name leads nor whether it leads anywhere.
#[derive(Debug, thiserror::Error)]
#[error("its address is not one that the operator allows")]
pub(crate) struct Barred;

/// Reads `10.2.0.0/16`, or one address.
pub(crate) fn network(text: &str) -> Result<IpNet, String> {
    let text = text.trim();
    let one = || text.parse::<IpAddr>().map(|address| address.to_canonical().into());
    let network: IpNet = text.parse().or_else(|_| one()).map_err(|_| {
        format!("{text:?} is not a network. Write it as 10.2.0.0/16, or as one address")
    })?;
    Ok(network.trunc())
}

impl Guard {
    pub fn new(networks: Vec<IpNet>, ports: &[u16]) -> Self {
        Self { networks: networks.into(), ports: ports.into() }
    }

    fn allows(&self, address: IpAddr) -> bool {
        // ::ffff:10.0.0.1 is 10.0.0.1.
        let address = address.to_canonical();
        // Clouds hand out their secrets at link-local addresses, and 0.0.0.0 leads to this machine.
        let is_special = address.is_unspecified()
            || address.is_multicast()
            || match address {
                IpAddr::V4(address) => address.is_link_local() || address.is_broadcast(),
                IpAddr::V6(address) => address.is_unicast_link_local(),
            };
        !is_special && self.networks.iter().any(|network| network.contains(&address))
    }

    /// All that can be told without resolving. A literal address never meets the resolver.
    pub fn check_literally(&self, url: &Url) -> Result<(), Barred> {
        let port = url.port_or_known_default().ok_or(Barred)?;
        let is_allowed = (self.ports.is_empty() || self.ports.contains(&port))
            && literal(url).is_none_or(|address| self.allows(address));
        is_allowed.then_some(()).ok_or(Barred)
    }

    /// Whether a call would be let through just now. Nothing is sent to the address.
    pub async fn check(&self, url: &Url) -> Result<(), Barred> {
        self.check_literally(url)?;
        match url.domain() {
            Some(name) => self.addresses(name).await.map(drop),
            None => Ok(()),
        }
    }

    async fn addresses(&self, name: &str) -> Result<Vec<SocketAddr>, Barred> {
        if self.networks.is_empty() {
            return Err(Barred);
        }
        let found = tokio::net::lookup_host((name, 0)).await.map_err(|_| Barred)?;
        let allowed: Vec<SocketAddr> = found.filter(|it| self.allows(it.ip())).collect();
        if allowed.is_empty() { Err(Barred) } else { Ok(allowed) }
    }
}

/// Each connection goes to an address that was just checked, wherever the name led before.
impl Resolve for Guard {
    fn resolve(&self, name: Name) -> Resolving {
        let guard = self.clone();
        Box::pin(
            async move { Ok(Box::new(guard.addresses(name.as_str()).await?.into_iter()) as Addrs) },
        )
    }
}

/// `Url` has already turned such spellings as `0x7f.1` into the usual one.
fn literal(url: &Url) -> Option<IpAddr> {
    url.host_str()?.trim_matches(['[', ']']).parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(networks: &[&str], ports: &[u16], url: &str) -> bool {
        let networks = networks.iter().map(|text| network(text).unwrap()).collect();
        Guard::new(networks, ports).check_literally(&url.parse().unwrap()).is_ok()
    }

    #[test]
    fn a_literal_address_is_judged_however_it_is_spelt() {
        for host in ["192.0.2.7", "3221225991", "0xc0.0.2.7", "0300.0.519", "[::ffff:c000:207]"] {
            let url = format!("http://{host}/");
            assert!(passes(&["192.0.2.0/24"], &[], &url), "{host}");
            assert!(!passes(&["198.51.100.0/24", "::/0"], &[], &url), "{host}");
            assert!(!passes(&[], &[], &url), "{host}");
        }
        assert!(passes(&["2001:db8::/32"], &[], "http://[2001:db8::1]/"));
    }

    #[test]
    fn special_addresses_are_barred_even_where_everything_is_allowed() {
        for host in ["169.254.0.1", "0.0.0.0", "0", "[::]", "[fe80::1]", "224.0.0.1"] {
            assert!(!passes(&["0.0.0.0/0", "::/0"], &[], &format!("http://{host}/")), "{host}");
        }
    }

    #[test]
    fn only_the_listed_ports_are_called() {
        assert!(passes(&["192.0.2.7"], &[443], "https://192.0.2.7/"));
        assert!(!passes(&["192.0.2.7"], &[443], "http://192.0.2.7/"));
        assert!(!passes(&["192.0.2.7"], &[443], "https://site.test:8443/"));
    }
}
