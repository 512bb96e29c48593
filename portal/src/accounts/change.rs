//! Adding, changing and removing accounts: the same rules for pages, the API and commands.

use std::collections::BTreeSet;

use pdml_toolkit::marking::Clearance;
use serde::{Deserialize, Deserializer, de};

use super::{Actor, Profile, links, sessions, throttle, tokens};
use crate::Problem;
use crate::audit::Action;
use crate::store::{Connection, now, values};

pub(super) const LONGEST_NAME: usize = 64;
const LONGEST_EMAIL: usize = 254;

/// What is `None` stays as it is.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AccountChange {
    #[serde(deserialize_with = "rights")]
    pub may_see: Option<Clearance>,
    pub operator: Option<bool>,
    /// All the sites that it is to administer.
    pub sites: Option<Vec<String>>,
    /// Empty for none.
    #[serde(deserialize_with = "null_as_empty")]
    pub email: Option<String>,
    pub disabled: Option<bool>,
}

pub(super) fn rights<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Clearance>, D::Error> {
    String::deserialize(from)?.parse().map(Some).map_err(de::Error::custom)
}

fn null_as_empty<'de, D: Deserializer<'de>>(from: D) -> Result<Option<String>, D::Error> {
    Ok(Some(Option::deserialize(from)?.unwrap_or_default()))
}

/// ASCII alone, so that no name in the audit trail can pass for another.
pub(super) fn suits_a_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || ".-_@".contains(character)
}

pub(super) fn check_name(name: &str) -> Result<(), Problem> {
    let starts_well = name.starts_with(|first: char| first.is_ascii_alphanumeric());
    if starts_well && name.len() <= LONGEST_NAME && name.chars().all(suits_a_name) {
        return Ok(());
    }
    Err(Problem::InvalidRequest(format!(
        "an account's name starts with a letter or digit, and has up to {LONGEST_NAME} plain \
         letters, digits, dots, hyphens, underscores and @ signs"
    )))
}

pub(super) fn is_email(text: &str) -> bool {
    text.len() <= LONGEST_EMAIL
        && !text.contains(|it: char| it.is_whitespace() || it.is_control())
        && text.parse::<lettre::Address>().is_ok()
}

/// A local account, without a password.
pub(super) fn add(
    store: &Connection,
    actor: &Actor,
    name: &str,
    change: &AccountChange,
) -> Result<Profile, Problem> {
    check_name(name)?;
    let added = store.execute(
        "INSERT INTO account (name, may_see, created) VALUES (?, 'A', ?) ON CONFLICT DO NOTHING",
        values![name, now()],
    )?;
    if added == 0 {
        return Err(Problem::Conflict(format!("there is an account {name:?} already")));
    }
    let opening = format!("added the account {name}");
    write(store, actor, &Profile::named(store, name)?, change, &opening, true)
}

pub(super) fn apply(
    store: &Connection,
    actor: &Actor,
    name: &str,
    change: &AccountChange,
) -> Result<Profile, Problem> {
    let old = Profile::named(store, name)?;
    let overrules_groups = change.may_see.is_some_and(|it| it != old.may_see)
        || change.operator.is_some_and(|it| it != old.operator);
    if old.provider.is_some() && overrules_groups {
        return Err(Problem::Conflict(format!(
            "the rights and the operator's role of {} come from its groups at the OpenID provider. \
             Change them there, or disable the account here",
            old.name
        )));
    }
    let opening = format!("changed the account {}", old.name);
    keeping_an_operator(store, || write(store, actor, &old, change, &opening, false))
}

pub(super) fn remove(store: &Connection, actor: &Actor, name: &str) -> Result<(), Problem> {
    let Profile { id, name, sites, .. } = Profile::named(store, name)?;
    keeping_an_operator(store, || store.execute("DELETE FROM account WHERE id = ?", values![id]))?;
    let mut entry = actor.entry(Action::Administration, format!("removed the account {name}"));
    entry.sites.extend(sites);
    entry.write(store)
}

/// Stores the change, and audits what differs. An account that `is_new` is audited in any case.
pub(super) fn write(
    store: &Connection,
    actor: &Actor,
    old: &Profile,
    change: &AccountChange,
    opening: &str,
    is_new: bool,
) -> Result<Profile, Problem> {
    let email = change.email.as_deref().map(str::trim);
    if email.is_some_and(|email| !email.is_empty() && !is_email(email)) {
        return Err(Problem::InvalidRequest(
            "the e-mail address cannot be used. Give one, such as name@example.org".to_owned(),
        ));
    }
    let may_see = change.may_see.map(|it| it.to_string());
    store.execute(
        "UPDATE account SET may_see = coalesce(?, may_see), is_operator = coalesce(?, is_operator),
           is_disabled = coalesce(?, is_disabled), email = nullif(coalesce(?, email), '')
         WHERE id = ?",
        values![may_see, change.operator, change.disabled, email, old.id],
    )?;
    if let Some(sites) = &change.sites {
        store.execute("DELETE FROM site_administrator WHERE account = ?", values![old.id])?;
        for site in sites {
            let site = site_named(store, site)?
                .ok_or_else(|| Problem::InvalidRequest(format!("there is no site {site:?}")))?;
            store.execute(
                "INSERT INTO site_administrator (site, account) VALUES (?, ?) ON CONFLICT DO NOTHING",
                values![site, old.id],
            )?;
        }
    }
    if change.disabled == Some(true) {
        shut_out(store, actor, old)?;
    }
    let new = Profile::named(store, &old.name)?;
    let differences = differences(old, &new, is_new);
    if !differences.is_empty() {
        let deed = format!("{opening}: {}", differences.join("; "));
        let mut entry = actor.entry(Action::Administration, deed);
        let [before, after] = [old, &new].map(|it| BTreeSet::from_iter(it.sites.clone()));
        entry.sites = &before ^ &after;
        entry.write(store)?;
    }
    Ok(new)
}

fn differences(old: &Profile, new: &Profile, is_new: bool) -> Vec<String> {
    let facts = |it: &Profile| {
        [
            ("rights", it.may_see.to_string()),
            ("role", it.roles()),
            ("e-mail", it.email.as_deref().unwrap_or("none").to_owned()),
            ("state", if it.disabled { "disabled" } else { "enabled" }.to_owned()),
        ]
    };
    let worded = facts(old).into_iter().zip(facts(new)).filter_map(|((what, old), (_, new))| {
        if is_new {
            Some(format!("{what} {new}"))
        } else {
            (old != new).then(|| format!("{what} {new} (was {old})"))
        }
    });
    worded.collect()
}

/// As the store spells it.
pub(super) fn site_named(store: &Connection, name: &str) -> Result<Option<String>, Problem> {
    store.optional(
        "SELECT name FROM site WHERE name COLLATE NOCASE = ? COLLATE NOCASE",
        values![name],
    )
}

/// For good, so that nothing stolen comes back to life with the account.
pub(super) fn shut_out(store: &Connection, actor: &Actor, who: &Profile) -> Result<(), Problem> {
    sessions::end_all(store, who.id)?;
    links::withdraw(store, who.id)?;
    throttle::forget_browsers(store, who.id)?;
    tokens::revoke_all(store, actor, &who.name)
}

/// Fails, and so undoes the transaction, if `work` leaves no operator, or none who can sign in.
fn keeping_an_operator<T>(
    store: &Connection,
    work: impl FnOnce() -> Result<T, Problem>,
) -> Result<T, Problem> {
    let standing = || -> Result<(bool, bool), Problem> {
        let any = "SELECT 1 FROM account WHERE is_operator AND NOT is_disabled";
        Ok((store.exists(any, [])?, links::can_operator_sign_in(store)?))
    };
    let before = standing()?;
    let done = work()?;
    if standing()? < before {
        return Err(Problem::Conflict(
            "that would leave the portal without an operator who can sign in. Make another \
             operator first, and let them set a password"
                .to_owned(),
        ));
    }
    Ok(done)
}
