//! One branch of a library, whole in itself.

use std::collections::BTreeSet;

use crate::model::{Family, FamilyId, Library, PropertyKind};

impl Library {
    /// What a query at this family covers. The families that those refer to come without their parts.
    #[must_use]
    pub fn excerpt(&self, id: &FamilyId) -> Self {
        let covered: BTreeSet<&FamilyId> = self.covered(id).into_iter().map(|it| &it.id).collect();
        let (mut excerpt, mut pending) =
            (Self::default(), covered.iter().copied().collect::<Vec<_>>());
        while let Some(id) = pending.pop() {
            let Some(family) = self.families.get(id).filter(|_| !excerpt.families.contains_key(id))
            else {
                continue;
            };
            pending.extend(family.parent.iter().chain(&family.case_of).chain(&family.view_of));
            let mut properties = Vec::from_iter(&family.properties);
            while let Some(id) = properties.pop() {
                if let Some(property) = self.properties.get(id)
                    && excerpt.properties.insert(id.clone(), property.clone()).is_none()
                {
                    pending.push(&id.family);
                    if let PropertyKind::ContextDependent(parameters) = &property.kind {
                        properties.extend(parameters);
                    }
                }
            }
            let listings = if covered.contains(id) { family.listings.clone() } else { Vec::new() };
            excerpt.families.insert(id.clone(), Family { listings, ..family.clone() });
            excerpt
                .suppliers
                .extend(self.suppliers.get(&id.supplier).map(|it| (it.code.clone(), it.clone())));
        }
        excerpt
    }
}
