//! Where a database is, and how to log in to it. No message quotes the URL, which may hold a password.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;
use std::{fmt, fs};

use pdml_toolkit::protocol::is_loopback;
use percent_encoding::percent_decode_str;
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore};
use tokio::task::JoinHandle;
use tokio_postgres::config::{Host, SslMode, TargetSessionAttrs};
use tokio_postgres::{Client, Config, Error, NoTls};
use tokio_postgres_rustls::MakeRustlsConnect;

use crate::Problem;
use crate::store::LONGEST_WAIT;

const USUAL_PORT: u16 = 5432;
const KEEPALIVE: Duration = Duration::from_secs(30);

pub struct Database {
    config: Config,
    tls: Option<MakeRustlsConnect>,
    password_file: Option<PathBuf>,
}

impl Database {
    /// Does not call the server.
    pub fn new(url: &str, password_file: Option<PathBuf>) -> Result<Arc<Self>, Problem> {
        let (mut config, mode, ca) = parse(url).ok_or_else(|| {
            fault(
                "write it as postgresql://USER@HOST:PORT/DATABASE, with known options only, and \
                 with any @, / or ? in a password as %40, %2F or %3F",
            )
        })?;
        if config.get_password().is_some() && password_file.is_some() {
            return Err(fault(
                "it has a password, and so has PDML_DATABASE_PASSWORD_FILE. Keep one",
            ));
        }
        let is_tls = wants_tls(&config, mode.as_deref(), ca.is_some())?;
        config.ssl_mode(if is_tls { SslMode::Require } else { SslMode::Disable });
        // A standby would be late with a revocation.
        config.target_session_attrs(TargetSessionAttrs::ReadWrite);
        config.keepalives_idle(KEEPALIVE).tcp_user_timeout(LONGEST_WAIT);
        if config.get_connect_timeout().is_none() {
            // For each host, so that there is time to try the next.
            config.connect_timeout(LONGEST_WAIT / 3);
        }
        if config.get_application_name().is_none() {
            config.application_name("pdml");
        }
        let ca = ca.filter(|ca| ca != "system").map(PathBuf::from);
        let tls = is_tls.then(|| tls(ca.as_deref())).transpose()?;
        Ok(Arc::new(Self { config, tls, password_file }))
    }

    /// The task that it gives carries the client's messages.
    pub(super) async fn connect(&self) -> Result<(Client, JoinHandle<Result<(), Error>>), Problem> {
        let mut config = self.config.clone();
        // Read for each connection, so that a new password needs no restart.
        if let Some(file) = &self.password_file {
            let text = fs::read_to_string(file).map_err(|error| {
                Problem::Store(format!(
                    "the file that PDML_DATABASE_PASSWORD_FILE names cannot be read: {error}"
                ))
            })?;
            config.password(text.trim_start_matches('\u{FEFF}').trim_end_matches(['\r', '\n']));
        }
        Ok(if let Some(tls) = &self.tls {
            let (client, socket) = config.connect(tls.clone()).await?;
            (client, tokio::spawn(socket))
        } else {
            let (client, socket) = config.connect(NoTls).await?;
            (client, tokio::spawn(socket))
        })
    }
}

impl fmt::Display for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ports = self.config.get_ports();
        let hosts = self.config.get_hosts().iter().enumerate().map(|(at, host)| match host {
            Host::Tcp(name) => {
                format!("{name}:{}", ports.get(at).or(ports.first()).unwrap_or(&USUAL_PORT))
            }
            #[cfg(unix)]
            Host::Unix(folder) => folder.display().to_string(),
        });
        let name = self.config.get_dbname().unwrap_or_default();
        write!(f, "the database {name} at {}", hosts.collect::<Vec<_>>().join(", "))
    }
}

/// With `sslmode` and `sslrootcert`, of which the driver knows too little.
fn parse(url: &str) -> Option<(Config, Option<String>, Option<String>)> {
    let rest = url.strip_prefix("postgresql://").or_else(|| url.strip_prefix("postgres://"))?;
    // Or a part of the password would be taken for the host, and printed.
    if rest.rsplit_once('@').is_some_and(|(login, _)| login.contains(['@', '/', '?'])) {
        return None;
    }
    let (address, query) = url.split_once('?').unwrap_or((url, ""));
    let (mut mode, mut ca, mut others) = (None, None, Vec::new());
    for option in query.split('&').filter(|option| !option.is_empty()) {
        let (name, value) = option.split_once('=')?;
        let value = percent_decode_str(value).decode_utf8().ok()?.into_owned();
        match name {
            "sslmode" => mode = Some(value),
            "sslrootcert" => ca = Some(value),
            _ => others.push(option),
        }
    }
    let config: Config = format!("{address}?{}", others.join("&")).parse().ok()?;
    (!config.get_hosts().is_empty() && config.get_dbname().is_some()).then_some((config, mode, ca))
}

/// The store holds the sites' tokens, so no mode takes a server on trust or falls back to plain text.
fn wants_tls(config: &Config, mode: Option<&str>, has_ca: bool) -> Result<bool, Problem> {
    let is_far =
        |host: &Host| matches!(host, Host::Tcp(name) if !is_loopback(name) && name != "::1");
    match mode {
        None => Ok(has_ca
            || config.get_hosts().iter().any(is_far)
            || config.get_hostaddrs().iter().any(|address| !address.is_loopback())),
        Some("disable") => Ok(false),
        Some("require" | "verify-ca" | "verify-full") => Ok(true),
        Some(_) => Err(fault("sslmode takes verify-full or disable")),
    }
}

fn tls(ca: Option<&Path>) -> Result<MakeRustlsConnect, Problem> {
    let certificates = match ca {
        Some(file) => CertificateDer::pem_file_iter(file)
            .and_then(Iterator::collect)
            .map_err(|error| fault(format!("{} cannot be read: {error}", file.display())))?,
        None => rustls_native_certs::load_native_certs().certs,
    };
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(certificates);
    if roots.is_empty() {
        return Err(fault("no certificate authority was found. Name a PEM file with sslrootcert"));
    }
    #[expect(deprecated, reason = "it takes the provider that the program has installed")]
    let config = ClientConfig::builder().with_root_certificates(roots).with_no_client_auth();
    Ok(MakeRustlsConnect::new(config))
}

fn fault(cause: impl fmt::Display) -> Problem {
    Problem::Settings(format!("the database's URL: {cause}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tls_is_on_for_any_other_machine_unless_it_is_turned_off() {
        for (url, is_tls) in [
            ("postgresql://u@db.example/d", true),
            ("postgresql://u@localhost,db.example/d", true),
            ("postgresql://u@localhost/d?hostaddr=192.0.2.1", true),
            ("postgresql://u@localhost/d?sslmode=require", true),
            ("postgresql://u@localhost/d?sslrootcert=ca.pem", true),
            ("postgresql://u@db.example/d?connect_timeout=2&sslmode=disable", false),
            ("postgres://u@[::1]:5433/d", false),
            ("postgresql:///d?host=/run/postgresql", false),
        ] {
            let (config, mode, ca) = parse(url).unwrap();
            assert_eq!(wants_tls(&config, mode.as_deref(), ca.is_some()).unwrap(), is_tls, "{url}");
        }
    }
}
