//! The schedule: a round checks every watch, and then sends the mail. Of several replicas,
//! the one that has the lead makes the rounds.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use futures_util::{StreamExt, stream};
use serde::{Deserialize, Deserializer, de};

use super::check::{check, visit_of};
use super::mail::{Mailer, Smtp};
use crate::store::{Lead, Store, now, values};
use crate::{Portal, Problem};

const DAY: i64 = 24 * 60 * 60;
const NEWS_KEPT_DAYS: i64 = 365;
/// Fewer than there are turns, so that a reader's own check need not wait for the round.
const CHECKS_AT_ONCE: usize = 2;
const MAILS_AT_ONCE: usize = 4;
/// How often a replica renews the lead, or tries to take it.
const CLAIM_EVERY: Duration = Duration::from_secs(5);

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Schedule {
    /// From the end of one round to the start of the next.
    #[serde(deserialize_with = "seconds")]
    every: Duration,
}

impl Default for Schedule {
    fn default() -> Self {
        Self { every: Duration::from_mins(15) }
    }
}

fn seconds<'de, D: Deserializer<'de>>(from: D) -> Result<Duration, D::Error> {
    let seconds = u64::try_from(i64::deserialize(from)?).ok().map(Duration::from_secs);
    let sound = seconds.filter(|it| !it.is_zero() && *it <= Duration::from_hours(24));
    sound.ok_or_else(|| de::Error::custom("expected whole seconds from 1 to 86400"))
}

impl Portal {
    /// Checks a shared portal's watches on their schedule, for as long as it is awaited.
    pub fn watching(self: Arc<Self>) -> Result<impl Future<Output = Infallible>, Problem> {
        let shared = self.shared.clone();
        let shared = shared.ok_or_else(|| Problem::internal("a personal portal has no watches"))?;
        let mailer = shared.config.smtp.as_ref().map(Smtp::mailer).transpose()?;
        let (lead, every) = (Lead::of(&shared.store)?, shared.config.watch.every);
        Ok(async move {
            let until_lead_is = async |wanted: bool| {
                while lead.claim().await != wanted {
                    tokio::time::sleep(CLAIM_EVERY.min(every)).await;
                }
            };
            loop {
                until_lead_is(true).await;
                tokio::select! {
                    () = until_lead_is(false) => {
                        tracing::warn!("this replica has stopped checking the watches for now");
                    }
                    never = rounds(&self, &shared.store, &lead, mailer.as_ref(), every) => {
                        match never {}
                    }
                }
            }
        })
    }
}

async fn rounds(
    portal: &Arc<Portal>,
    store: &Store,
    lead: &Lead,
    mailer: Option<&Mailer>,
    every: Duration,
) -> Infallible {
    loop {
        let began = now();
        if let Err(problem) = round(portal, store, lead, mailer).await {
            tracing::warn!("the watches were not checked: {problem}");
        }
        // Grants begin and end at midnight.
        let to_midnight = (began / DAY + 1) * DAY - now();
        let to_midnight = Duration::from_secs(to_midnight.try_into().unwrap_or(0));
        tokio::time::sleep(every.min(to_midnight)).await;
    }
}

async fn round(
    portal: &Arc<Portal>,
    store: &Store,
    lead: &Lead,
    mailer: Option<&Mailer>,
) -> Result<(), Problem> {
    let watches = store.write(|store| {
        store.execute("DELETE FROM news WHERE at < ?", values![now() - NEWS_KEPT_DAYS * DAY])?;
        // One of each account in turn, so that nobody waits behind another's hundreds.
        store.all::<(i64, String)>(
            "SELECT account, id FROM watch
             ORDER BY row_number() OVER (PARTITION BY account ORDER BY checked NULLS FIRST),
               checked NULLS FIRST",
            [],
        )
    });
    let checks = stream::iter(watches.await?);
    let checks = checks.for_each_concurrent(CHECKS_AT_ONCE, |(account, id)| async move {
        if let Err(problem) = check(portal, account, &id).await {
            tracing::warn!(watch = id, "a watch was not checked: {problem}");
        }
    });
    checks.await;

    let Some(mailer) = mailer else { return Ok(()) };
    let accounts = store
        .read(|store| store.all::<i64>("SELECT DISTINCT account FROM news WHERE awaits_mail", []));
    let mails = stream::iter(accounts.await?);
    let mails = mails.for_each_concurrent(MAILS_AT_ONCE, |account| async move {
        // A check that is made twice does no harm, but a mail does.
        if !lead.claim().await {
            return;
        }
        let sent = match visit_of(portal, account).await {
            Ok(Some(visit)) => mailer.send_digest(&visit).await,
            other => other.map(drop),
        };
        if let Err(problem) = sent {
            tracing::warn!(
                account,
                "a mail was not sent, and is tried again next round: {problem}"
            );
        }
    });
    mails.await;
    Ok(())
}
