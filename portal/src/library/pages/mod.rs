//! The library's pages, and what they have in common.

pub(super) mod comparison;
mod dictionary;
pub(super) mod family;
mod fields;
pub(super) mod like;
pub(super) mod part;
mod plot;
mod results;
pub(super) mod tree;

use std::collections::BTreeSet;

use pdml_library::model::{Family, Library};
use pdml_library::parts::Value;
use pdml_library::selection::Column;

use super::TREE_PAGE;
use super::asked::Asked;
use crate::federation::SiteReport;
use crate::overview::with_thousands;

/// What stands above and below the middle of a page.
#[derive(Default)]
struct Surround {
    /// The way down to it, each step with its address.
    trail: Vec<(String, String)>,
    /// Each with its address, unless it is the current one.
    languages: Vec<(String, Option<String>)>,
    lacks: Vec<String>,
    sites: Vec<SiteReport>,
}

impl Surround {
    fn new(sites: &[SiteReport]) -> Self {
        Self {
            lacks: sites.iter().filter_map(SiteReport::lack).collect(),
            sites: sites.to_vec(),
            ..Self::default()
        }
    }

    /// `lineage` starts with the lowest family.
    fn below(mut self, lineage: &[&Family], asked: &Asked) -> Self {
        self.trail.push(("Library".to_owned(), asked.elsewhere(TREE_PAGE, &[])));
        self.trail.extend(
            lineage
                .iter()
                .rev()
                .map(|it| (asked.name_of(it).to_owned(), asked.family_page(&it.id))),
        );
        self
    }

    fn translated(mut self, library: &Library, asked: &Asked, path: &str) -> Self {
        let names = library.families.values().flat_map(|it| it.name.iter());
        let all: BTreeSet<&str> = names.map(|it| it.0).filter(|it| !it.is_empty()).collect();
        let wanted = asked.language.to_lowercase();
        let current = [wanted.as_str(), wanted.split('-').next().unwrap_or_default(), "en"]
            .into_iter()
            .find(|it| all.contains(it));
        let link = |language: &&str| {
            let href = asked.without(&["lang"]).at(path, &[("lang", language)]);
            ((*language).to_owned(), (current != Some(*language)).then_some(href))
        };
        self.languages = all.iter().filter(|_| all.len() > 1).map(link).collect();
        self
    }
}

/// A number with its thousands marked, or a code with its meaning.
fn wording(value: &Value, column: &Column, language: &str) -> String {
    match column.meaning_of(&value.text).map(|it| it.in_language(language)) {
        Some(meaning) if !meaning.is_empty() => format!("{} ({meaning})", value.text),
        // Without a unit it may be a code, such as 6204.
        _ if value.number.is_some() && !column.unit.is_empty() => with_thousands(&value.brief()),
        _ => value.brief(),
    }
}
