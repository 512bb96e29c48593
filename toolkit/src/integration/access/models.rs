//! The geometric models that sites hold of parts.

use std::collections::BTreeSet;

use super::instance::Instance;
use crate::Text;
use crate::integration::{Integration, ThingId};

/// A PML document at a site.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModelRef {
    pub site: Text,
    /// Its path within the site.
    pub model: Text,
}

impl ModelRef {
    pub(super) fn of(definition: Instance) -> Option<Self> {
        let is_model = definition.kind() == "product_definition"
            && definition.text("description").is_some_and(|it| it == "geometric model");
        let model = is_model.then(|| definition.text("id"))??;
        Some(Self { site: definition.source().clone(), model })
    }
}

#[doc(hidden)]
impl Integration {
    /// In order, and each once.
    pub fn models_of(&self, parts: impl IntoIterator<Item = ThingId>) -> Vec<ModelRef> {
        let copies = parts.into_iter().flat_map(|part| self.copies(part));
        let definitions = copies.flat_map(|it| it.referrers("product_definition", "of_product"));
        Vec::from_iter(definitions.filter_map(ModelRef::of).collect::<BTreeSet<_>>())
    }
}
