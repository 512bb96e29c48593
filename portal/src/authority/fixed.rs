//! Grants for a portal that has no store, as the demo has not.

use std::sync::{Arc, PoisonError};

use super::changes::Granting;
use super::{Authority, Grant};
use crate::registry::today;
use crate::{Portal, Problem};

impl Portal {
    /// Before a personal portal serves. `grants` is a JSON list of what `POST /api/v1/grants` takes.
    pub fn fix_grants(&self, grants: &str) -> Result<(), Problem> {
        let grants: Vec<Granting> = serde_json::from_str(grants).map_err(Problem::internal)?;
        let grants: Result<Vec<Grant>, _> = grants.into_iter().map(Granting::checked).collect();
        let mut registry = self.registry.write().unwrap_or_else(PoisonError::into_inner);
        let registry = Arc::get_mut(&mut registry).ok_or(Problem::Busy)?;
        registry.authority = Authority::on(today(), grants?);
        Ok(())
    }
}
