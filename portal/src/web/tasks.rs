//! The links from an item's or a document's page to what can be done with it.

use pdml_toolkit::Focus;

use super::links::Address;
use crate::Lookup;
use crate::lookup::Item;

/// What a page shows.
pub(crate) struct Shown<'a> {
    pub lookup: &'a Lookup,
    /// `None` on a document's page.
    pub item: Option<&'a Item>,
    pub focus: &'a Focus,
    pub address: &'a Address,
}

pub(crate) struct Task {
    pub title: &'static str,
    pub href: String,
}

impl Shown<'_> {
    /// A link to the page at `path`, for the same item or document.
    pub fn task(&self, title: &'static str, path: &str) -> Task {
        Task { title, href: self.address.at(path, []) }
    }

    /// A feature offers a task only where there is data for it.
    pub(super) fn tasks(&self) -> Vec<Task> {
        let features = [
            crate::units::tasks,
            crate::ordering::tasks,
            crate::illustrated::tasks,
            crate::drawings::tasks,
            crate::geometry::tasks,
            crate::structure::tasks,
            crate::units::traces,
            crate::changes::tasks,
            crate::library::tasks,
            crate::package::tasks,
            crate::watch::tasks,
        ];
        features.into_iter().flat_map(|tasks| tasks(self)).collect()
    }
}
