//! Finds entries, as far as one reader may know them.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use pdml_toolkit::marking::{Clearance, Marking};

use super::Action;
use crate::accounts::Account;
use crate::store::{Connection, Row, values};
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
        let query = "SELECT *, (SELECT string_agg(site, ' ') FROM audit_site
                                WHERE entry = id AND (?1 OR site = ?2)) AS sites
             FROM audit
             WHERE id < ?3 AND at >= ?4 AND at < ?5
               AND (?6 = '' OR account COLLATE NOCASE = ?6 COLLATE NOCASE OR ?7 AND account IS NULL)
               AND (?8 = '' OR action = ?8)
               AND (?2 = '' OR EXISTS (SELECT 1 FROM audit_site WHERE site = ?2 AND entry = id))
               AND (?1 OR id > (SELECT since_entry FROM site WHERE name = ?2))
               AND (?9 = '' OR (marking | ?10) = ?10
                    AND instr(lower(subject || ' ' || request), ?9) > 0)
             ORDER BY id DESC LIMIT ?11";
        let values = values![
            self.is_operator,
            self.site,
            self.before.unwrap_or(i64::MAX),
            midnight("from", &self.from)?.unwrap_or(i64::MIN),
            midnight("to", &self.to)?.map_or(i64::MAX, |last| last + SECONDS_A_DAY),
            self.account,
            self.account.eq_ignore_ascii_case(ANONYMOUS),
            self.action,
            self.text.to_ascii_lowercase(),
            self.clearance.bits(),
            most,
        ];
        store.all(query, values)?.into_iter().map(|row| self.found(&row)).collect()
    }

    fn found(&self, row: &Row) -> Result<Found, Problem> {
        let marking = Marking::from_bits(row.get("marking")?);
        let about = (row.get("subject")?, row.get("request")?);
        Ok(Found {
            id: row.get("id")?,
            at: row.get("at")?,
            account: row.get("account")?,
            client: row.get("client")?,
            action: row.get("action")?,
            about: self.clearance.admits(marking).then_some(about),
            status: row.get("status")?,
            marking,
            sites: row.words("sites")?,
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
