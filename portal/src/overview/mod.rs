//! What the sites say of an item, laid out for a reader: the same on a page and in a terminal.

mod blocks;
mod facts;
pub(crate) mod results;
mod tables;
mod text;

use std::cell::OnceCell;

use pdml_toolkit::access::{Claim, Listing, Said};

pub(crate) use blocks::{Facts, Line, Table, capitalised, counted, line, with_thousands};

use crate::Lookup;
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
