//! From a provider's claims to an account.

use serde_json::{Map, Value};

use super::standing::{Standing, lapse};
use super::{Oidc, USUAL_CONFIRM_DAYS};
use crate::Problem;
use crate::accounts::change::{self, LONGEST_NAME};
use crate::accounts::{AccountChange, Actor, DAY, Profile, sessions};
use crate::store::{Connection, now, values};

/// Someone whom the provider has vouched for, with what their groups give them.
pub(in crate::accounts) struct Member {
    issuer: String,
    subject: String,
    /// What they would like to be called. It identifies nobody.
    nickname: String,
    email: Option<String>,
    groups: Vec<String>,
    standing: Standing,
    confirmed_until: i64,
}

impl Oidc {
    fn groups_claim(&self) -> &str {
        self.groups_claim.as_deref().unwrap_or("groups")
    }

    /// A claim's name may hold dots, or else they lead into it, as in `realm_access.roles`.
    pub(super) fn groups_in<'a>(&self, claims: &'a Map<String, Value>) -> Option<&'a Value> {
        claims.get(self.groups_claim()).or_else(|| {
            let mut path = self.groups_claim().split('.');
            let top = claims.get(path.next()?)?;
            path.try_fold(top, |value, name| value.get(name))
        })
    }

    pub(super) fn member(&self, claims: &Map<String, Value>) -> Result<Member, String> {
        let claim = self.groups_claim();
        let is_withheld = claims.get("_claim_names").is_some_and(|it| it.get(claim).is_some());
        let names: Vec<&str> = match self.groups_in(claims) {
            None if is_withheld => return Err(format!("{claim} is too long to be sent")),
            None | Some(Value::Null) => Vec::new(),
            Some(Value::String(name)) => vec![name],
            Some(Value::Array(names)) => names.iter().filter_map(Value::as_str).collect(),
            Some(_) => return Err(format!("{claim} is not a list of names")),
        };
        let groups: Vec<String> = names.into_iter().map(str::to_owned).collect();
        let text = |name: &str| claims.get(name)?.as_str().filter(|text| !text.is_empty());
        let subject = text("sub").ok_or("there is no subject")?;
        let is_verified =
            claims.get("email_verified").is_some_and(|it| *it == true || it == "true");
        let email = text("email").filter(|email| is_verified && change::is_email(email));
        Ok(Member {
            issuer: self.issuer.to_string(),
            subject: subject.to_owned(),
            nickname: text("preferred_username").or(email).unwrap_or(subject).to_owned(),
            email: email.map(str::to_owned),
            standing: self.standing(&groups),
            groups,
            confirmed_until: now()
                + i64::from(self.confirm_days.unwrap_or(USUAL_CONFIRM_DAYS)) * DAY,
        })
    }
}

impl Member {
    /// Brings their account in line with their groups, and gives the id of a session. A refusal is
    /// no error, since the rights that they have lost must stay lost.
    pub fn enter(
        &self,
        store: &Connection,
        client: &Actor,
        earlier: Option<&str>,
    ) -> Result<Result<String, String>, Problem> {
        let known = store.optional::<String>(
            "SELECT name FROM account WHERE issuer = ? AND subject = ?",
            values![self.issuer, self.subject],
        );
        let outsider = |name: &str| format!("{name} is in no group that may use this portal");
        let (name, is_new) = match known? {
            Some(name) => (name, false),
            None if self.standing.is_admitted => (self.enrol(store)?, true),
            None => return Ok(Err(outsider(&self.name_stem()))),
        };
        let actor = client.named(&name);
        let profile = self.update(store, &actor, &Profile::named(store, &name)?, is_new)?;
        if !self.standing.is_admitted {
            lapse(store, profile.id)?;
            change::shut_out(store, &actor, &profile)?;
            return Ok(Err(outsider(&name)));
        }
        if profile.disabled {
            return Ok(Err(format!("the account {name} is disabled")));
        }
        sessions::open(store, &actor, profile.id, earlier, &format!("through {}", self.issuer))
            .map(Ok)
    }

    fn update(
        &self,
        store: &Connection,
        actor: &Actor,
        old: &Profile,
        is_new: bool,
    ) -> Result<Profile, Problem> {
        store.execute(
            "UPDATE account SET group_names = ?, confirmed_until = ? WHERE id = ?",
            values![Value::from(self.groups.clone()).to_string(), self.confirmed_until, old.id],
        )?;
        let change =
            AccountChange { email: self.email.clone(), ..self.standing.change(store, old)? };
        let opening = if is_new {
            format!(
                "added the account {} for the subject {} of {}",
                old.name, self.subject, self.issuer
            )
        } else {
            format!("changed the account {} as the provider says", old.name)
        };
        change::write(store, actor, old, &change, &opening, is_new)
    }

    /// Under a name that is free: an account that has the same name is someone else's.
    fn enrol(&self, store: &Connection) -> Result<String, Problem> {
        let stem = self.name_stem();
        let (mut name, mut number) = (stem.clone(), 1);
        while Profile::find(store, &name)?.is_some() {
            number += 1;
            name = format!("{stem}-{number}");
        }
        store.execute(
            "INSERT INTO account (name, may_see, issuer, subject, created) VALUES (?, 'A', ?, ?, ?)",
            values![name, self.issuer, self.subject, now()],
        )?;
        Ok(name)
    }

    /// With room for a number after it.
    fn name_stem(&self) -> String {
        let plain = self.nickname.replace(|it| !change::suits_a_name(it), "_");
        let stem = plain.trim_start_matches(|it: char| !it.is_ascii_alphanumeric());
        if stem.is_empty() {
            "user".to_owned()
        } else {
            stem.chars().take(LONGEST_NAME - 8).collect()
        }
    }
}
