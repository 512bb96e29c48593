//! Finds entries, as far as one reader may know them.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use pdml_toolkit::marking::{Clearance, Marking};
use rusqlite::{Connection, Row, named_params};

use super::Action;
use crate::accounts::Account;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

/// The account of those who had not signed in, in a search and in its results.
pub(super) const ANONYMOUS: &str = "(anonymous)";
const SECONDS_A_DAY: i64 = 86_400;

/// Each field is as it was typed, and empty for any.
#[derive(Clone)]
pub(super) struct Search {
    pub account: String,
    pub action: String,
    pub site: String,
    pub text: String,
    pub from: String,
    pub to: String,
    /// Entries come newest first, and this continues a list.
    before: Option<i64>,
    clearance: Clearance,
    is_operator: bool,
}

pub(super) struct Found {
    pub id: i64,
    pub at: i64,
    pub account: Option<String>,
    pub client: Option<String>,
    pub action: String,
    /// The subject and the request; `None` where what was served is above the reader's rights.
    pub about: Option<(String, String)>,
    pub status: Option<u16>,
    pub marking: Marking,
    pub sites: Vec<String>,
}

impl Search {
    pub fn of(visit: &Visit, parameters: &Parameters) -> Result<Self, Problem> {
        let field = |name: &str| parameters.get(name).unwrap_or_default().trim().to_owned();
        let account = visit.signed_in()?;
        let before = parameters.get("before").map(str::parse).transpose();
        let search = Self {
            account: field("account"),
            action: field("action"),
            site: own_site(account, field("site"))?,
            text: field("text"),
            from: field("from"),
            to: field("to"),
            before: before.map_err(|_| invalid("before= takes the number of an entry"))?,
            clearance: visit.federation().clearance(),
            is_operator: account.is_operator,
        };
        let actions = Action::ALL.map(Action::name);
        if !search.action.is_empty() && !actions.contains(&search.action.as_str()) {
            return Err(invalid(&format!("action= takes one of {}", actions.join(", "))));
        }
        Ok(search)
    }

    /// Those that are set.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, &str)> {
        let Self { account, action, site, text, from, to, .. } = self;
        let names = ["account", "action", "site", "text", "from", "to"];
        let values = [account, action, site, text, from, to].map(String::as_str);
        names.into_iter().zip(values).filter(|(_, value)| !value.is_empty())
    }

    pub fn run(&self, store: &Connection, most: u32) -> Result<Vec<Found>, Problem> {
        // Text is not looked for in what is withheld, or a search would spell it out.
        let mut entries = store.prepare_cached(
            "SELECT *, (SELECT group_concat(site, ' ' ORDER BY site) FROM audit_site
                        WHERE entry = id AND (:is_operator OR site = :site)) AS sites
             FROM audit
             WHERE id < :before AND at >= :from AND at < :until
               AND (:account = '' OR :account = ifnull(account, :anonymous) COLLATE NOCASE)
               AND (:action = '' OR action = :action)
               AND (:site = '' OR EXISTS (SELECT 1 FROM audit_site WHERE site = :site AND entry = id))
               AND (:is_operator OR id > (SELECT since_entry FROM site WHERE name = :site))
               AND (:text = '' OR marking & ~:rights = 0
                    AND instr(lower(subject || ' ' || request), lower(:text)))
             ORDER BY id DESC LIMIT :most",
        )?;
        let parameters = named_params! {
            ":before": self.before.unwrap_or(i64::MAX),
            ":from": midnight("from", &self.from)?.unwrap_or(i64::MIN),
            ":until": midnight("to", &self.to)?.map_or(i64::MAX, |last| last + SECONDS_A_DAY),
            ":account": self.account,
            ":anonymous": ANONYMOUS,
            ":action": self.action,
            ":site": self.site,
            ":is_operator": self.is_operator,
            ":text": self.text,
            ":rights": self.clearance.bits(),
            ":most": most,
        };
        Ok(entries.query_map(parameters, |row| self.found(row))?.collect::<Result<_, _>>()?)
    }

    fn found(&self, row: &Row) -> rusqlite::Result<Found> {
        let marking = Marking::from_bits(row.get("marking")?);
        let about = (row.get("subject")?, row.get("request")?);
        let sites: Option<String> = row.get("sites")?;
        Ok(Found {
            id: row.get("id")?,
            at: row.get("at")?,
            account: row.get("account")?,
            client: row.get("client")?,
            action: row.get("action")?,
            about: self.clearance.admits(marking).then_some(about),
            status: row.get("status")?,
            marking,
            sites: sites.iter().flat_map(|it| it.split(' ')).map(str::to_owned).collect(),
        })
    }
}

/// A site's administrator searches one of their own sites at a time.
fn own_site(account: &Account, site: String) -> Result<String, Problem> {
    match account.sites.first() {
        _ if account.administers(&site) => Ok(site),
        Some(first) if site.is_empty() => Ok(first.clone()),
        _ => Err(Problem::Forbidden(
            "the audit trail is for operators, and for a site's administrators as to that site"
                .to_owned(),
        )),
    }
}

/// The start of a day in UTC.
fn midnight(name: &str, day: &str) -> Result<Option<i64>, Problem> {
    if day.is_empty() {
        return Ok(None);
    }
    let start = day.parse::<Date>().ok().and_then(|it| TimeZone::UTC.to_timestamp(it.into()).ok());
    let start =
        start.ok_or_else(|| invalid(&format!("{name}= takes a day, such as 2026-03-02")))?;
    Ok(Some(start.as_second()))
}

fn invalid(cause: &str) -> Problem {
    Problem::InvalidRequest(cause.to_owned())
}
