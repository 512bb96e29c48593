//! What the sites say of an item, laid out for a reader: the same on a page and in a terminal.

mod blocks;
mod facts;
pub(crate) mod results;
mod roll;
mod tables;
mod text;

use std::cell::OnceCell;

use pdml_toolkit::access::topics::DataKind;
use pdml_toolkit::access::{Claim, Listing, PartRef, Said};

pub(crate) use blocks::{Facts, Line, Table, capitalised, counted, line, with_thousands};
pub(crate) use roll::{MOST_SITES_NAMED, roll};
pub(crate) use text::{aligned, printable};

use crate::Lookup;
use crate::authority::Grant;
use crate::lookup::{Item, ItemSummary};

/// One item of a look-up.
pub(crate) struct Overview<'a> {
    lookup: &'a Lookup,
    item: &'a Item,
    summary: &'a ItemSummary,
    said: Said<'a>,
    /// A view's tab does not need them.
    listings: OnceCell<Vec<Claim<Listing>>>,
}

impl<'a> Overview<'a> {
    pub fn new(lookup: &'a Lookup, item: &'a Item, summary: &'a ItemSummary) -> Self {
        let said = lookup.integration.said_of(&item.focus);
        Self { lookup, item, summary, said, listings: OnceCell::new() }
    }

    fn over_stock(&self) -> Option<&Grant> {
        self.lookup.mastery.over_stock(self.item.stock.as_ref()?)
    }

    fn over_part(&self, kind: DataKind, part: Option<&PartRef>) -> Option<&Grant> {
        self.lookup.mastery.over_part(kind, part?)
    }

    /// The grant over the lists of all the assemblies, if one site has them all.
    fn over_lists<'p>(&self, parts: impl IntoIterator<Item = &'p PartRef>) -> Option<&Grant> {
        let mut grants = parts.into_iter().map(|it| self.over_part(DataKind::Structure, Some(it)));
        let first = grants.next()??;
        grants.all(|grant| grant.is_some_and(|it| it.site == first.site)).then_some(first)
    }

    fn over_list(&self) -> Option<&Grant> {
        self.over_lists(self.item.parts.iter().map(|part| &part.to))
    }

    fn over_units(&self, part: Option<&PartRef>) -> Option<&Grant> {
        let stock = || self.lookup.mastery.over_units_of(self.item.stock.as_ref()?);
        part.map_or_else(stock, |part| self.over_part(DataKind::Units, Some(part)))
    }

    fn lines(&self) -> &[Claim<Listing>] {
        self.listings.get_or_init(|| self.said.listings())
    }
}

impl ItemSummary {
    /// Its name or, where no site names it, a number.
    pub(crate) fn heading(&self) -> &str {
        let part = self.parts.first().map(|part| &part.number);
        self.name
            .as_ref()
            .or(self.nsn.as_ref())
            .or(part)
            .or(self.serials.first())
            .map_or("", String::as_str)
    }
}
