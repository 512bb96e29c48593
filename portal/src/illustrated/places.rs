//! Places in a manual, and those at which an item is called out.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::Text;
use pdml_toolkit::access::Claim;
use pdml_toolkit::identifier::natural_order;
use serde::ser::SerializeMap;

use super::PAGE;
use crate::Lookup;
use crate::files::{Card, SiteFile};
use crate::lookup::Item;
use crate::overview::{Line, line};
use crate::web::links::url;

/// A figure, a callout in it, or one part's line there.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spot {
    pub manual: Text,
    pub figure: Text,
    pub callout: Option<Text>,
    pub part: Option<Text>,
}

/// Where an item is called out.
pub(super) struct Place {
    pub spot: Spot,
    pub parts: BTreeSet<Text>,
    pub sites: BTreeSet<Text>,
    pub title: Option<Text>,
    picture: Option<SiteFile>,
}

impl Spot {
    pub fn new(manual: &Text, figure: &Text, callout: Option<&Text>) -> Self {
        Self {
            manual: manual.clone(),
            figure: figure.clone(),
            callout: callout.cloned(),
            part: None,
        }
    }

    /// Its page, with these parameters too. The fragment brings its line into view.
    pub fn page(&self, more: &[(&str, &str)]) -> String {
        let selection = [("item", &self.callout), ("part", &self.part)];
        let selection = selection.into_iter().filter_map(|(name, it)| Some((name, it.as_deref()?)));
        let figure = [("manual", self.manual.as_str()), ("figure", &self.figure)];
        let fragment = if selection.clone().next().is_some() { "#selected" } else { "" };
        url(PAGE, figure.into_iter().chain(selection).chain(more.iter().copied())) + fragment
    }

    pub fn words(&self) -> String {
        let item = self.callout.as_ref().map(|callout| format!(", item {callout}"));
        format!("Figure {}{}", self.figure, item.unwrap_or_default())
    }
}

impl serde::Serialize for Spot {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut members = serializer.serialize_map(None)?;
        members.serialize_entry("manual", self.manual.as_str())?;
        members.serialize_entry("figure", self.figure.as_str())?;
        members.serialize_entry("item", &self.callout.as_deref())?;
        members.serialize_entry("part", &self.part.as_deref())?;
        members.serialize_entry("url", &self.page(&[]))?;
        members.end()
    }
}

/// The same for `004` and `4`, since a list may pad what its picture does not.
pub(super) fn callout_key(callout: &str) -> String {
    let key = callout.trim().trim_start_matches(['-', '0']).to_uppercase();
    if key.is_empty()
        || !key.starts_with(|it: char| it.is_ascii_digit()) && callout.starts_with('0')
    {
        format!("0{key}")
    } else {
        key
    }
}

pub(super) fn of_items<'a>(
    lookup: &Lookup,
    items: impl IntoIterator<Item = &'a Item>,
) -> Vec<Place> {
    let mut places: BTreeMap<Spot, Place> = BTreeMap::new();
    for item in items {
        let figures = lookup.integration.figures_of(&item.focus);
        for Claim { value: listing, sources } in lookup.integration.said_of(&item.focus).listings()
        {
            let Some((manual, figure)) = listing.manual.zip(listing.figure) else { continue };
            let spot = Spot::new(&manual, &figure, listing.callout.as_ref());
            let place = places.entry(spot.clone()).or_insert_with(|| {
                let mut own = figures.iter().filter(|it| it.manual.as_ref() == Some(&manual));
                let own = own.find(|it| it.number == figure);
                let picture = own.and_then(|it| it.sheets.first()).map(SiteFile::from);
                Place { spot, parts: BTreeSet::new(), sites: BTreeSet::new(), title: None, picture }
            });
            place.parts.extend(listing.part.map(|part| part.number));
            place.sites.extend(sources);
            place.title = place.title.take().or(listing.figure_title);
            place.spot.part = place.parts.first().filter(|_| place.parts.len() == 1).cloned();
        }
    }
    let mut places: Vec<Place> = places.into_values().collect();
    places.sort_by(|Place { spot: one, .. }, Place { spot: other, .. }| {
        let [first, second] = [one, other].map(|it| it.callout.as_deref().unwrap_or_default());
        natural_order(&one.manual, &other.manual)
            .then_with(|| natural_order(&one.figure, &other.figure))
            .then_with(|| natural_order(first, second))
    });
    places.sort_by_key(|place| place.picture.is_none());
    places
}

impl Place {
    pub fn card(&self) -> Card {
        let (label, href) = (self.spot.words(), self.spot.page(&[]));
        let caption = vec![
            line().link(&label, href.clone()),
            line().aside(self.title.as_deref().unwrap_or_default()),
            self.parts.iter().fold(line(), Line::number),
            line().aside("In").number(&self.spot.manual).by(&Vec::from_iter(&self.sites)),
        ];
        Card { preview: Card::preview(self.picture.as_ref(), None), href, label, caption }
    }
}
