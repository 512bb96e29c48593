//! The tree of all families, and the search among them.

use std::collections::BTreeMap;

use askama::Template;
use pdml_library::model::{Family, FamilyId};

use super::Surround;
use crate::library::asked::Asked;
use crate::library::holdings::Holdings;
use crate::library::{EXPORT_API, FAMILIES_API, TREE_PAGE};
use crate::overview::counted;
use crate::web::Page;
use crate::{Problem, Visit};

/// Of a larger tree the lowest levels are left to the families' own pages.
const FAMILIES_SHOWN: usize = 3_000;
const LEVELS_SHOWN: usize = 30;
const MATCHES_SHOWN: usize = 200;
/// A branch of no more families than this is unfolded.
const SMALL_BRANCH: usize = 25;

#[derive(Template)]
#[template(path = "library/tree.html")]
struct TreePage<'a> {
    surround: Surround,
    asked: &'a Asked,
    summary: String,
    /// The address of the whole tree.
    whole: String,
    branches: Vec<Branch<'a>>,
    /// For a search.
    matches: Option<Vec<Entry<'a>>>,
    downloads: Vec<(&'static str, String)>,
}

/// A family in a list.
pub(super) struct Entry<'a> {
    pub family: &'a Family,
    pub name: &'a str,
    pub href: String,
    pub definition: &'a str,
    /// Such as `12 parts`. Empty if it has none.
    pub parts: String,
}

/// A line of the tree, which is drawn in one pass.
struct Branch<'a> {
    entry: Entry<'a>,
    is_top: bool,
    /// Such as `12 families`, if it opens a list of them, and whether that is unfolded.
    below: Option<(String, bool)>,
    /// How many lists end after it.
    closes: usize,
}

impl<'a> Entry<'a> {
    pub fn new(family: &'a Family, counts: &BTreeMap<&FamilyId, usize>, asked: &Asked) -> Self {
        Self {
            family,
            name: asked.name_of(family),
            href: asked.family_page(&family.id),
            definition: family.definition.in_language(&asked.language),
            parts: counts.get(&family.id).map(|it| counted(*it, "part")).unwrap_or_default(),
        }
    }
}

fn families(count: usize) -> String {
    counted(count, "family").replace("familys", "families")
}

pub(in crate::library) async fn show(visit: Visit, asked: Asked) -> Result<Page, Problem> {
    visit.name_subject("library");
    let holdings = visit.holdings().await?;
    visit.work(move || draw(&holdings, &asked)).await
}

fn draw(holdings: &Holdings, asked: &Asked) -> Result<Page, Problem> {
    let (catalogue, counts) = (&holdings.catalogue, holdings.catalogue.counts());
    let surround = Surround::new(&holdings.sites).translated(&catalogue.library, asked, TREE_PAGE);
    let found = asked.get("q").map(|words| catalogue.search(words));
    let parts = catalogue.parts.values().map(|it| it.parts.len()).sum();
    let summary = match &found {
        Some(found) if found.len() > MATCHES_SHOWN => {
            format!("The first {MATCHES_SHOWN} of {}", families(found.len()))
        }
        Some(found) => families(found.len()),
        None => {
            format!("{} and {}", families(catalogue.library.families.len()), counted(parts, "part"))
        }
    };
    let partial = [("partial", "true")];
    let partial = if surround.lacks.is_empty() { &[][..] } else { &partial };
    let table = |format| asked.at(FAMILIES_API, &[&[("format", format)][..], partial].concat());
    let page = TreePage {
        summary,
        whole: asked.elsewhere(TREE_PAGE, &[]),
        branches: if found.is_some() {
            Vec::new()
        } else {
            branches(catalogue.library.tree(), &counts, asked)
        },
        matches: found.map(|it| {
            it.into_iter().take(MATCHES_SHOWN).map(|it| Entry::new(it, &counts, asked)).collect()
        }),
        downloads: vec![
            ("CSV", table("csv")),
            ("XLSX", table("xlsx")),
            ("Part 21", asked.elsewhere(EXPORT_API, partial)),
        ],
        surround,
        asked,
    };
    Page::new("Library", &page)
}

fn branches<'a>(
    mut tree: Vec<(usize, &'a Family)>,
    counts: &BTreeMap<&FamilyId, usize>,
    asked: &Asked,
) -> Vec<Branch<'a>> {
    let fits = |levels: &usize| tree.iter().filter(|it| it.0 < *levels).count() <= FAMILIES_SHOWN;
    let levels = (2..=LEVELS_SHOWN).take_while(fits).last().unwrap_or(1);
    tree.retain(|it| it.0 < levels);
    // A dictionary without parts would push the catalogues out of sight.
    let mut tops: Vec<_> = tree.chunk_by(|_, next| next.0 > 0).collect();
    tops.sort_by_key(|top| !counts.contains_key(&top[0].1.id));
    let tree = tops.concat();
    let branch = |(at, (depth, family)): (usize, &(usize, &'a Family))| {
        let below = tree[at + 1..].iter().take_while(|it| it.0 > *depth).count();
        let entry = Entry::new(family, counts, asked);
        let is_open = *depth == 0 || (!entry.parts.is_empty() && below <= SMALL_BRANCH);
        Branch {
            entry,
            is_top: *depth == 0,
            below: (below > 0).then(|| (families(below), is_open)),
            closes: depth.saturating_sub(tree.get(at + 1).map_or(0, |it| it.0)),
        }
    };
    tree.iter().enumerate().map(branch).collect()
}
