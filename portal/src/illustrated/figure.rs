//! One figure of one manual: one site's list of it, as the reader has narrowed it.

use std::collections::BTreeSet;

use pdml_toolkit::Text;
use pdml_toolkit::access::topics::DataKind;
use pdml_toolkit::identifier::{fold, natural_order};
use serde::Serialize;

use super::lines::{Outline, Row};
use super::manual::{Entry, Manual};
use super::models::{Code, Fit};
use super::places::{Spot, callout_key};
use crate::Problem;
use crate::web::request::Parameters;

/// What the reader asked for.
#[derive(Clone)]
pub(super) struct Choice {
    pub figure: String,
    pub item: Option<String>,
    pub part: Option<String>,
    pub model: Option<String>,
    pub site: Option<String>,
}

pub(super) struct Figure {
    pub spot: Spot,
    pub title: Option<Text>,
    /// Whose list this is. `None` for a figure that no site lists.
    pub site: Option<Text>,
    pub rows: Vec<Row>,
    /// How many lines are for other models only.
    pub left_out: usize,
    /// Of every callout of the list, whatever its model: the key, and how the list spells it.
    pub callouts: Vec<(String, Text)>,
    pub others: Vec<OtherList>,
    /// All that the reader can filter by.
    pub codes: Vec<Code>,
    /// Those that were chosen.
    pub model: Vec<String>,
}

/// Another site's list of the same figure.
#[derive(Serialize)]
pub(super) struct OtherList {
    pub site: String,
    /// In its callouts and parts, or in a quantity or stock number that both lists give.
    pub differs: bool,
    #[serde(skip)]
    pub has_selection: bool,
}

impl Choice {
    /// `None` where no figure is named.
    pub fn of(parameters: &Parameters) -> Option<Self> {
        let given = |name| parameters.get(name).filter(|it| !it.is_empty()).map(str::to_owned);
        let [item, part, model, site] = ["item", "part", "model", "from"].map(given);
        Some(Self { figure: given("figure")?, item, part, model, site })
    }

    pub fn has_selection(&self) -> bool {
        self.item.is_some() || self.part.is_some()
    }

    fn selects(&self, Entry { line, .. }: &Entry) -> bool {
        let is_item =
            |item: &String| line.callout.as_deref().map(callout_key) == Some(callout_key(item));
        let is_part =
            |part: &String| line.part.as_ref().is_some_and(|it| fold(&it.number) == fold(part));
        self.has_selection() && self.item.iter().all(is_item) && self.part.iter().all(is_part)
    }

    /// What the links within the figure keep.
    pub fn kept(&self) -> Vec<(&str, &str)> {
        let kept = [("model", &self.model), ("from", &self.site)];
        kept.into_iter().filter_map(|(name, it)| Some((name, it.as_deref()?))).collect()
    }
}

impl Manual {
    /// Every code that it defines or that a line bears, by what it stands for.
    pub fn codes(&self) -> Vec<Code> {
        let borne = self.lines.iter().flat_map(|entry| &entry.line.usable_on);
        let codes: BTreeSet<&Text> = self.models.defined().chain(borne).collect();
        let mut codes: Vec<Code> = codes.into_iter().map(|it| self.models.explained(it)).collect();
        codes.sort_by(|one, other| {
            let is_undefined = |code: &Code| code.meaning.is_none();
            is_undefined(one)
                .cmp(&is_undefined(other))
                .then(natural_order(&one.words(), &other.words()))
        });
        codes
    }

    /// The codes that `model=` names.
    pub fn model(&self, asked: Option<&str>, codes: &[Code]) -> Result<Vec<String>, Problem> {
        let Some(asked) = asked.map(str::trim).filter(|it| !it.is_empty()) else {
            return Ok(Vec::new());
        };
        let named = Some(self.models.named(asked, codes)).filter(|named| !named.is_empty());
        named.ok_or_else(|| {
            self.lookup
                .lacking(format!("{} has no model or usable-on code {asked:?}", self.number()))
        })
    }
}

impl Figure {
    pub fn new(manual: &Manual, choice: &Choice) -> Result<Self, Problem> {
        let as_spelt = manual.figures.iter().find(|it| it.number == choice.figure);
        let is_same = |number: &str| callout_key(number) == callout_key(&choice.figure);
        let heading = as_spelt.or_else(|| manual.figures.iter().find(|it| is_same(&it.number)));
        let heading = heading.ok_or_else(|| {
            manual.lookup.lacking(format!("{} has no figure {:?}", manual.number(), choice.figure))
        })?;
        let codes = manual.codes();
        let model = manual.model(choice.model.as_deref(), &codes)?;

        let mut lists = lists(manual, &heading.number);
        // A site that was chosen for one figure need not list the next.
        lists.sort_by_key(|list| choice.site.as_deref() != Some(list[0].line.site.as_str()));
        let (list, others) =
            lists.split_first().map_or((&[][..], &[][..]), |(it, rest)| (*it, rest));
        let site = list.first().map(|entry| entry.line.site.clone());
        let mut rows = Outline::new(manual, site.as_deref().unwrap_or_default()).rows(list, &model);
        for (row, entry) in rows.iter_mut().zip(list) {
            row.selected = choice.selects(entry);
        }
        let callouts =
            rows.iter().filter_map(|it| Some((it.key(), it.spot.callout.clone()?))).collect();
        // The line that the reader came for is shown even so, unless another of its callout fits.
        let fits = rows.iter().any(|row| row.selected && row.fits_model != Fit::No);
        rows.retain(|row| row.fits_model != Fit::No || row.selected && !fits);
        let others = others.iter().map(|other| OtherList {
            site: other[0].line.site.to_string(),
            differs: differ(list, other),
            has_selection: other.iter().any(|entry| choice.selects(entry)),
        });
        Ok(Self {
            spot: Spot::new(manual.number(), &heading.number, None),
            title: heading.title.clone(),
            site,
            left_out: list.len() - rows.len(),
            rows,
            callouts,
            others: others.collect(),
            codes,
            model,
        })
    }
}

/// Each site's list of the figure: the master's first, then that beside a picture, then the fullest.
fn lists<'a>(manual: &'a Manual, figure: &Text) -> Vec<&'a [Entry]> {
    let all = manual.lines.chunk_by(|Entry { line: one, .. }, Entry { line: other, .. }| {
        (&one.site, &one.figure) == (&other.site, &other.figure)
    });
    let mut lists: Vec<&[Entry]> = all.filter(|list| list[0].line.figure == *figure).collect();
    lists.sort_by_cached_key(|list| {
        let site = &list[0].line.site;
        let mut own =
            manual.illustrations.iter().filter(|it| it.site == *site && it.figure == *figure);
        let counted = list.iter().filter(|entry| entry.line.quantity.is_some()).count();
        let is_master = manual.is_master(DataKind::Structure, site);
        std::cmp::Reverse((is_master, own.any(|it| !it.sheets.is_empty()), counted))
    });
    lists
}

/// An index gives no quantities, and so does not differ in them.
fn differ(one: &[Entry], other: &[Entry]) -> bool {
    let both_give = |has: fn(&Entry) -> bool| one.iter().any(has) && other.iter().any(has);
    let has_quantity = both_give(|entry| entry.line.quantity.is_some());
    let has_stock = both_give(|entry| entry.line.stock.is_some());
    let has_cage = both_give(|entry| entry.line.part.as_ref().is_some_and(|it| it.cage.is_some()));
    let has_codes = both_give(|entry| !entry.line.usable_on.is_empty());
    let said = |list: &[Entry]| {
        let of_line = |Entry { line, .. }: &Entry| {
            let part = line.part.as_ref();
            let texts = [
                part.map(|part| part.number.clone()),
                part.and_then(|part| part.cage.clone()).filter(|_| has_cage),
                line.stock.as_ref().map(|stock| stock.0.key.clone()).filter(|_| has_stock),
                line.quantity.clone().filter(|_| has_quantity),
            ];
            let codes: BTreeSet<Text> =
                line.usable_on.iter().filter(|_| has_codes).cloned().collect();
            (line.callout.as_deref().map(callout_key), texts, codes)
        };
        list.iter().map(of_line).collect::<BTreeSet<_>>()
    };
    said(one) != said(other)
}
