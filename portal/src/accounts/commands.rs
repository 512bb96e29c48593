//! What `pdml user`, `pdml token` and the start of `pdml portal` do.

use std::net::SocketAddr;
use std::sync::Arc;

use super::links::{self, Link};
use super::tokens::{self, Wish};
use super::{AccountChange, Actor, Oidc, Profile, change, oidc};
use crate::store::values;
use crate::{Portal, Problem, Store};

impl Store {
    /// An account without a password.
    pub async fn add_account(&self, name: String, change: AccountChange) -> Result<(), Problem> {
        self.write(move |store| change::add(store, &Actor::command(), &name, &change).map(drop))
            .await
    }

    pub async fn change_account(&self, name: String, change: AccountChange) -> Result<(), Problem> {
        self.write(move |store| change::apply(store, &Actor::command(), &name, &change).map(drop))
            .await
    }

    pub async fn remove_account(&self, name: String) -> Result<(), Problem> {
        self.write(move |store| change::remove(store, &Actor::command(), &name)).await
    }

    pub async fn account(&self, name: String) -> Result<Profile, Problem> {
        self.read(move |store| Profile::named(store, &name)).await
    }

    /// By name.
    pub async fn accounts(&self) -> Result<Vec<Profile>, Problem> {
        self.read(|store| {
            let (mut accounts, mut next) = (Vec::new(), Some(String::new()));
            while let Some(after) = next {
                let page = Profile::list(store, "", &after)?;
                accounts.extend(page.accounts);
                next = page.next;
            }
            Ok(accounts)
        })
        .await
    }

    /// With no `origin`, the link leads to where the portal last ran.
    pub async fn password_link(
        &self,
        name: String,
        origin: Option<String>,
    ) -> Result<Link, Problem> {
        self.write(move |store| {
            let last = store.optional("SELECT url FROM portal_address", [])?;
            let origin = origin.or(last).ok_or_else(|| {
                Problem::InvalidRequest(
                    "the portal has not run yet, so its address is not known. Give it with --url"
                        .to_owned(),
                )
            })?;
            links::issue(store, &Actor::command(), &name, &origin)
        })
        .await
    }

    pub async fn create_token(
        &self,
        name: String,
        label: String,
        days: Option<u32>,
    ) -> Result<String, Problem> {
        let wish = Wish { label, days };
        self.write(move |store| {
            Ok(tokens::create(store, &Actor::command(), &name, &wish, None)?.token)
        })
        .await
    }

    /// With no `id`, all of the account's.
    pub async fn revoke_tokens(&self, name: String, id: Option<String>) -> Result<(), Problem> {
        self.write(move |store| match id {
            Some(id) => tokens::revoke(store, &Actor::command(), &name, &id),
            None => tokens::revoke_all(store, &Actor::command(), &name),
        })
        .await
    }
}

impl Portal {
    /// Readies the accounts for a start at `address`. If no operator can sign in, it gives the link
    /// that makes one.
    pub async fn open_accounts(&self, address: SocketAddr) -> Result<Option<Link>, Problem> {
        let Some(shared) = &self.shared else { return Ok(None) };
        let scheme = if shared.config.is_secure() { "https" } else { "http" };
        let origin = match &shared.config.public_url {
            Some(url) => url.origin().ascii_serialization(),
            None if address.ip().is_unspecified() => {
                format!("{scheme}://localhost:{}", address.port())
            }
            None => format!("{scheme}://{address}"),
        };
        if !shared.config.is_secure() && !address.ip().is_loopback() {
            tracing::warn!(
                "passwords and tokens cross the network unencrypted. Set [tls], or an https \
                 `public_url` if a proxy encrypts them"
            );
        }
        shared.config.oidc.as_ref().map(Oidc::check).transpose()?;
        let own = Arc::clone(shared);
        let opened = shared.store.write(move |store| {
            store.execute(
                "INSERT INTO portal_address VALUES (1, ?1) ON CONFLICT (id) DO UPDATE SET url = ?1",
                values![origin],
            )?;
            oidc::remap(store, own.config.oidc.as_ref())?;
            links::issue_set_up(store, &origin)
        });
        opened.await
    }
}
