//! What a provider's groups give an account.

use pdml_toolkit::marking::Clearance;
use serde_json::Value;

use super::{Group, Oidc};
use crate::Problem;
use crate::accounts::{AccountChange, Actor, Profile, change};
use crate::store::{Connection, now, values};

pub(super) struct Standing {
    pub is_admitted: bool,
    may_see: Clearance,
    is_operator: bool,
    sites: Vec<String>,
}

impl Oidc {
    pub(super) fn standing(&self, groups: &[String]) -> Standing {
        let mapped = groups.iter().filter_map(|name| self.groups.get(name));
        let groups: Vec<&Group> = mapped.chain(&self.everyone).collect();
        let rights = groups.iter().filter_map(|group| group.may_see);
        Standing {
            is_admitted: !groups.is_empty(),
            may_see: rights.fold(Clearance::PUBLIC, |all, rights| all | rights),
            is_operator: groups.iter().any(|group| group.operator),
            sites: groups.iter().flat_map(|group| group.sites.clone()).collect(),
        }
    }
}

/// Holds the providers' accounts to the settings as they now are, without waiting for a sign-in.
pub(in crate::accounts) fn remap(
    store: &Connection,
    provider: Option<&Oidc>,
) -> Result<(), Problem> {
    let accounts =
        "SELECT name, issuer, group_names FROM account WHERE issuer IS NOT NULL ORDER BY id";
    for (name, issuer, groups) in store.all::<(String, String, String)>(accounts, [])? {
        let old = Profile::named(store, &name)?;
        let groups = names(&groups)?;
        let standing = provider.filter(|it| *it.issuer == issuer).map(|it| it.standing(&groups));
        if let Some(standing) = &standing {
            let opening = format!("changed the account {name} as the settings say");
            let change = standing.change(store, &old)?;
            change::write(store, &Actor::command(), &old, &change, &opening, false)?;
        }
        // Its tokens are not revoked, since the cause may be a slip in the settings.
        if !standing.is_some_and(|standing| standing.is_admitted) && lapse(store, old.id)? {
            let deed = format!("suspended the account {name}, which the settings no longer let in");
            Actor::command().did(store, deed)?;
        }
    }
    Ok(())
}

/// Until its next sign-in. It says whether the account still worked.
pub(super) fn lapse(store: &Connection, account: i64) -> Result<bool, Problem> {
    let update = "UPDATE account SET confirmed_until = ?1 WHERE id = ?2 AND confirmed_until > ?1";
    Ok(store.execute(update, values![now(), account])? > 0)
}

impl Standing {
    /// Notes which sites come of groups, and so go with them. Those given by hand stay.
    pub fn change(&self, store: &Connection, old: &Profile) -> Result<AccountChange, Problem> {
        let noted: String =
            store.one("SELECT group_sites FROM account WHERE id = ?", values![old.id])?;
        let (noted, mut by_groups) = (names(&noted)?, Vec::new());
        for site in &self.sites {
            // The settings may name a site that has not joined yet.
            by_groups.extend(change::site_named(store, site)?);
        }
        store.execute(
            "UPDATE account SET group_sites = ? WHERE id = ?",
            values![Value::from(by_groups.clone()).to_string(), old.id],
        )?;
        let by_hand = old.sites.iter().filter(|site| !noted.contains(site)).cloned();
        Ok(AccountChange {
            may_see: Some(self.may_see),
            operator: Some(self.is_operator),
            sites: Some(by_hand.chain(by_groups).collect()),
            ..AccountChange::default()
        })
    }
}

fn names(json: &str) -> Result<Vec<String>, Problem> {
    serde_json::from_str(json).map_err(Problem::internal)
}
