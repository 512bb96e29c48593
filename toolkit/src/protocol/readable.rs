//! Which views an answer may hold. A caller cannot read an answer with a view that is newer than itself.

/// The edition of the built-in views that this program reads.
pub const VIEW_EDITION: u32 = 2;

/// That of a caller which names none.
pub(super) const FIRST_EDITION: u32 = 1;

/// The edition that brought a view. One from a folder is agreed between a site and its callers, and
/// so belongs to them all.
pub fn edition_of(view: &str) -> u32 {
    let is_later =
        view.starts_with("eia836-") || ["parts-library", "linked-geometry"].contains(&view);
    if is_later { 2 } else { FIRST_EDITION }
}

/// The views that one request wants records of.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct ViewChoice {
    pub edition: u32,
    /// Empty for all of that edition.
    pub names: Vec<String>,
}

impl Default for ViewChoice {
    fn default() -> Self {
        Self { edition: VIEW_EDITION, names: Vec::new() }
    }
}

impl ViewChoice {
    pub fn wants(&self, view: &str) -> bool {
        if self.names.is_empty() { self.can_read(view) } else { self.is_named(view) }
    }

    pub fn can_read(&self, view: &str) -> bool {
        edition_of(view) <= self.edition.max(FIRST_EDITION) || self.is_named(view)
    }

    fn is_named(&self, view: &str) -> bool {
        self.names.iter().any(|name| name == view)
    }
}

#[cfg(test)]
mod tests {
    use super::{FIRST_EDITION, VIEW_EDITION, edition_of};
    use crate::Views;

    #[test]
    fn a_new_built_in_view_is_not_sent_to_callers_of_the_first_edition() {
        let views = Views::built_in().unwrap();
        let names = || views.names_and_roots().map(|it| it.0).filter(|it| *it != "integration");
        let first: Vec<_> = names().filter(|name| edition_of(name) == FIRST_EDITION).collect();
        assert_eq!(
            first.join(" "),
            "stock-item tech-order-4 product-structure product-description jedmics dip1 dip3 dip7"
        );
        assert_eq!(names().map(edition_of).max(), Some(VIEW_EDITION));
    }
}
