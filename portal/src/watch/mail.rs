//! One mail a round to each account that has news.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use lettre::message::Mailbox;
use lettre::message::header::{ContentType, HeaderName, HeaderValue};
use lettre::transport::smtp::authentication::Credentials;
use lettre::transport::smtp::client::{Certificate, CertificateStore, Tls, TlsParameters};
use lettre::{AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor};
use serde::Deserialize;

use super::feed;
use super::news::{self, News};
use crate::audit::{Action, Entry};
use crate::store::{Row, values};
use crate::{Problem, Visit, secret};

/// How many pieces of news one mail spells out.
const MOST_LISTED: usize = 100;
const PATIENCE: Duration = Duration::from_mins(1);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Smtp {
    host: String,
    port: Option<u16>,
    from: String,
    #[serde(default)]
    security: Security,
    user: Option<String>,
    password_file: Option<PathBuf>,
    /// With it, no other CA is trusted for the server.
    ca: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Security {
    #[default]
    Starttls,
    Tls,
    None,
}

pub(super) struct Mailer {
    transport: AsyncSmtpTransport<Tokio1Executor>,
    from: Mailbox,
}

impl Smtp {
    pub fn files(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.password_file.iter_mut().chain(&mut self.ca)
    }

    /// Does not call the server, which may be down as the portal starts.
    pub(super) fn mailer(&self) -> Result<Mailer, Problem> {
        let from = self.from.parse().map_err(|_| {
            fault("from", "expected an address, such as \"pdml <pdml@example.org>\"")
        })?;
        let (port, tls) = match self.security {
            Security::Starttls => (587, Tls::Required(self.tls()?)),
            Security::Tls => (465, Tls::Wrapper(self.tls()?)),
            Security::None => (25, Tls::None),
        };
        let transport = AsyncSmtpTransport::<Tokio1Executor>::builder_dangerous(&self.host);
        let transport = transport.port(self.port.unwrap_or(port)).tls(tls);
        let transport = match (&self.user, &self.password_file) {
            (None, None) => transport,
            (Some(_), Some(_)) if self.security == Security::None => {
                return Err(fault("security", "\"none\" would send the password unencrypted"));
            }
            (Some(user), Some(file)) => {
                let password = read("password_file", file)?;
                let password =
                    password.trim_start_matches('\u{FEFF}').trim_end_matches(['\r', '\n']);
                transport.credentials(Credentials::new(user.clone(), password.to_owned()))
            }
            _ => return Err(fault("user", "give both `user` and `password_file`, or neither")),
        };
        Ok(Mailer { transport: transport.build(), from })
    }

    fn tls(&self) -> Result<TlsParameters, Problem> {
        let mut tls = TlsParameters::builder(self.host.clone());
        if let Some(file) = &self.ca {
            let pem = Some(read("ca", file)?).filter(|pem| pem.contains("BEGIN CERTIFICATE"));
            let ca = pem.and_then(|pem| Certificate::from_pem(pem.as_bytes()).ok());
            let ca = ca.ok_or_else(|| fault("ca", "expected a certificate in PEM form"))?;
            tls = tls.certificate_store(CertificateStore::None).add_root_certificate(ca);
        }
        tls.build().map_err(|error| fault("host", error))
    }
}

fn read(key: &str, file: &Path) -> Result<String, Problem> {
    std::fs::read_to_string(file)
        .map_err(|error| fault(key, format!("{} cannot be read: {error}", file.display())))
}

fn fault(key: &str, cause: impl std::fmt::Display) -> Problem {
    Problem::Settings(format!("`smtp.{key}`: {cause}"))
}

impl Mailer {
    /// News waits for the next round until the server has taken its mail.
    pub async fn send_digest(&self, visit: &Visit) -> Result<(), Problem> {
        let (account, store) = (visit.signed_in()?, &visit.shared()?.store);
        let Some(to) = &account.email else { return Ok(()) };
        let due = news::select(visit, "AND awaits_mail ORDER BY news.id".to_owned()).await?;
        let ids: Vec<String> = due.iter().map(|piece| piece.id.clone()).collect();
        if ids.is_empty() {
            return Ok(());
        }
        let mut public: Vec<News> = due.into_iter().filter(|it| it.marking.is_public()).collect();
        for piece in &mut public {
            piece.title.take_if(|title| !title.marking.is_public());
        }
        news::serve(visit, &mut public, MOST_LISTED);
        let origin = store.read(feed::address).await?;
        // The same for a mail that is sent again after a crash, so that it can be told for one.
        let name = secret::fingerprint(ids.concat());
        let message = Message::builder()
            .message_id(Some(format!("<{name:032x}@{}>", self.from.email.domain())))
            .from(self.from.clone())
            .to(Mailbox::new(None, to.parse().map_err(Problem::internal)?))
            .subject("News from your pdml watches")
            .header(ContentType::TEXT_PLAIN)
            .raw_header(HeaderValue::new(
                HeaderName::new_from_ascii_str("Auto-Submitted"),
                "auto-generated".to_owned(),
            ))
            .body(text(&public, public.len() < ids.len(), &origin))
            .map_err(Problem::internal)?;
        let sent = tokio::time::timeout(PATIENCE, self.transport.send(message)).await;
        sent.map_err(|_| Problem::internal("the server did not answer"))?
            .map_err(Problem::internal)?;

        let served = visit.federation().served();
        let entry = Entry {
            request: "a watch's mail".to_owned(),
            sites: served.sites,
            marking: served.marking,
            ..visit.entry(Action::Download, format!("news for {to}"))
        };
        let account = account.id;
        let noted = store.write(move |store| {
            let update = "UPDATE news SET awaits_mail = FALSE WHERE account = ? AND id = ?";
            store.each::<Row>(
                update,
                &ids.iter().map(|id| values![account, id]).collect::<Vec<_>>(),
            )?;
            entry.write(store)
        });
        noted.await
    }
}

/// Of restricted news it gives neither the words, nor the watch, nor the count.
fn text(public: &[News], has_more: bool, origin: &str) -> String {
    let mut text = String::new();
    for News { story, title, .. } in public {
        let watch = title.as_ref().map(|it| format!(" From your watch on {}.", it.number));
        let (source, watch) = (story.source(), watch.unwrap_or_default());
        let _ = write!(text, "{}\n{source}.{watch}\n{origin}{}\n\n", story.text, story.url);
    }
    let closing = match (public.is_empty(), has_more) {
        (true, _) => "Your watches have news. Sign in to read it:",
        (false, true) => "There is more news. Sign in to read it:",
        (false, false) => "To change or stop your watches:",
    };
    format!("{text}{closing}\n{origin}/watches\n")
}
