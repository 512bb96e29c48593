//! Grants from a file: those of a personal portal, and the first ones of a store.

use std::sync::{Arc, PoisonError};

use super::changes::{Granting, insert};
use super::{Authority, Grant};
use crate::audit::Entry;
use crate::registry::today;
use crate::{Portal, Problem, Store};

impl Portal {
    /// Before it serves. `json` is a list of what `POST /api/v1/grants` takes.
    pub fn fix_grants(&self, json: &str) -> Result<(), Problem> {
        let asked = read(json)?;
        let mut registry = self.registry.write().unwrap_or_else(PoisonError::into_inner);
        let registry = Arc::get_mut(&mut registry).ok_or(Problem::Busy)?;
        let names: Vec<&str> = registry.sites.iter().map(|site| site.name.as_str()).collect();
        let mut grants: Vec<Grant> = Vec::new();
        for (granting, id) in asked.into_iter().zip(1..) {
            let fault = |cause: String| Problem::InvalidRequest(format!("grant {id}: {cause}"));
            let grant = granting.checked().map_err(|cause| fault(cause.to_string()))?;
            if !names.contains(&grant.site.as_str()) {
                let (site, names) = (&grant.site, names.join(", "));
                return Err(fault(format!("there is no site {site:?}. The sites are {names}")));
            }
            if let Some(other) = grants.iter().find(|other| other.overlaps(&grant)) {
                return Err(fault(format!("it overlaps {other}. Narrow its scope or its period")));
            }
            grants.push(Grant { id, ..grant });
        }
        registry.authority = Authority::on(today(), grants);
        Ok(())
    }
}

impl Store {
    /// Makes all the grants of such a list, unless the store has any.
    pub async fn make_first_grants(&self, json: &str) -> Result<(), Problem> {
        let asked = read(json)?;
        self.write(move |store| {
            if !Grant::load_all(store)?.is_empty() {
                return Ok(());
            }
            for (granting, number) in asked.into_iter().zip(1..) {
                let made = granting.checked().and_then(|grant| insert(store, grant));
                let grant = made
                    .map_err(|cause| Problem::InvalidRequest(format!("grant {number}: {cause}")))?;
                let entry = Entry::of_command(format!("made {grant} with --grants"));
                entry.concerning(&grant.site).write(store)?;
            }
            Ok(())
        })
        .await
    }
}

fn read(json: &str) -> Result<Vec<Granting>, Problem> {
    serde_json::from_str(json.trim_start_matches('\u{FEFF}'))
        .map_err(|cause| Problem::InvalidRequest(format!("this is no list of grants: {cause}")))
}
