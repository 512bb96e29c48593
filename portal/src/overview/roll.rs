//! The line at the foot of a page that says which sites answered.

use askama::Template;

use crate::federation::SiteReport;

/// Past so many sites, a page counts those that are well and names only the others.
pub(crate) const MOST_SITES_NAMED: usize = 12;

#[derive(Template)]
#[template(path = "blocks/roll.html")]
pub(crate) struct Roll<'a> {
    /// How many answered in full and are not named.
    unnamed: usize,
    named: Vec<&'a SiteReport>,
}

pub(crate) fn roll(sites: &[SiteReport]) -> Roll<'_> {
    let is_named = |site: &&SiteReport| sites.len() <= MOST_SITES_NAMED || site.detail.is_some();
    let named: Vec<_> = sites.iter().filter(is_named).collect();
    Roll { unnamed: sites.len() - named.len(), named }
}
