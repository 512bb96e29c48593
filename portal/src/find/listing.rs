//! What a page of matches says besides them: where it goes on, and what could not be searched.

use std::borrow::Cow;

use pdml_toolkit::codes;
use serde::Serialize;

use super::Purpose;
use crate::Lookup;
use crate::lookup::{Closeness, Item};
use crate::web::links::url;

/// Members of the JSON of a look-up.
#[derive(Serialize)]
pub(crate) struct Rest<'a> {
    cursor: Option<String>,
    next: Option<String>,
    unsearched: Vec<Unsearched<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    lots: Vec<crate::units::Lot>,
}

#[derive(Serialize)]
struct Unsearched<'a> {
    site: &'a str,
    by: &'a [Closeness],
}

impl Lookup {
    pub(crate) fn rest(&self) -> Rest<'_> {
        let unsearched = self.matches.unsearched.iter();
        Rest {
            cursor: self.matches.next.as_ref().map(ToString::to_string),
            next: self.next_page("/api/v1/search"),
            unsearched: unsearched.map(|(site, by)| Unsearched { site, by }).collect(),
            lots: self.listed_lots(),
        }
    }

    pub(crate) fn next_page(&self, path: &str) -> Option<String> {
        Some(self.search_at(path, Some(&self.matches.next.as_ref()?.to_string())))
    }

    /// The address of the same search, from a cursor or from its start.
    pub(crate) fn search_at(&self, path: &str, cursor: Option<&str>) -> String {
        let (text, scope) = (self.question.text.as_str(), &self.question.scope);
        let parameters = [
            ("q", Some(text).filter(|text| !text.is_empty())),
            ("site", scope.site.as_deref()),
            ("cage", scope.cage.as_deref()),
            ("class", scope.class.as_deref()),
            ("cursor", cursor),
        ];
        url(path, parameters.into_iter().filter_map(|(name, value)| Some((name, value?))))
    }

    /// Whether a search left out some site's matches. A look-up is complete with the exact ones.
    pub(crate) fn is_search_lacking(&self) -> bool {
        self.question.scope.purpose != Purpose::LookUp && !self.matches.unsearched.is_empty()
    }

    /// False if there are more keys to examine, or if a site could not be searched for a pattern or
    /// for words that are no number.
    pub fn has_examined_all(&self) -> bool {
        !self.matches.has_more && (self.matches.unsearched.is_empty() || !self.is_worded())
    }

    /// A sentence for each site that could not be searched in some way, and for documents.
    pub(crate) fn unsearched(&self) -> Vec<String> {
        let way = |way: &Closeness| match way {
            Closeness::NearMiss => "for near misses",
            Closeness::Pattern => "for this pattern",
            Closeness::Words => "by name",
            _ => "this far",
        };
        let sites = self.matches.unsearched.iter().map(|(site, ways)| {
            let mut ways: Vec<&str> = ways.iter().map(way).collect();
            ways.dedup();
            format!("The site {site} cannot be searched {}, and may hold more.", ways.join(" or "))
        });
        let scope = &self.question.scope;
        let has_no_documents =
            scope.by_filter && scope.class.is_none() && !self.question.text.is_empty();
        let documents = "Only this issuer's parts were searched, and not its documents.";
        sites.chain(has_no_documents.then(|| documents.to_owned())).collect()
    }

    /// Whether the question is a pattern or words, of which no exact match is to be expected.
    pub(crate) fn is_worded(&self) -> bool {
        let mut items = self.matches.items.iter().map(|item| item.matched.closeness);
        let text = &self.question.text;
        text.contains('*')
            || !text.contains(char::is_numeric)
            || (self.matches.items.len() > 1 && items.all(|it| it == Closeness::Words))
    }

    pub(crate) fn matched_number(&self, item: &Item) -> &str {
        let at = self.matches.items.iter().position(|listed| std::ptr::eq(listed, item));
        at.and_then(|at| self.matches.numbers.get(at)).map_or("", |number| number)
    }

    /// The name that has the question's words, if the one that is shown has not.
    pub(crate) fn other_name(&self, item: &Item, shown: &str) -> Option<String> {
        let searches =
            (item.matched.closeness == Closeness::Words).then(|| self.question.searches())?;
        let search = searches.last().filter(|search| !search.request.finds_name(shown))?;
        let names =
            self.integration.names(item.stock.iter().map(|it| it.id).chain(item.part_ids()));
        let name = names.iter().find(|name| search.request.finds_name(&name.value))?;
        Some(name.value.to_string())
    }

    pub(crate) fn class_title(&self) -> Option<Cow<'static, str>> {
        codes::meaning("supply class", self.question.scope.class.as_deref()?)
    }

    /// Whether filters and pages apply, as they do not to one thing that is named exactly.
    pub(crate) fn can_be_filtered(&self) -> bool {
        self.question.scope.purpose == Purpose::Search
            || (self.question.is_typed() && !self.is_empty())
    }

    pub(crate) fn site_names(&self) -> Vec<String> {
        self.sites.iter().map(|site| site.name.clone()).collect()
    }
}
