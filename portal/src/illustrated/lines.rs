//! The lines of a figure's list, each with what lies above and below it.

use std::collections::{HashMap, HashSet};

use pdml_toolkit::access::manuals::FigureLine;
use pdml_toolkit::{Text, ThingId, codes};
use serde::Serialize;

use super::manual::{Entry, Manual};
use super::models::{Code, Fit};
use super::places::{Spot, callout_key};
use crate::web::links::Address;

/// Deeper lines are drawn at this depth.
const DEEPEST_INDENT: usize = 6;

#[derive(Serialize)]
pub(super) struct Row {
    /// What `pick=` takes.
    pub id: String,
    pub item: Option<String>,
    pub part: Option<String>,
    pub cage: Option<String>,
    pub nsn: Option<String>,
    pub description: String,
    pub quantity: Option<String>,
    pub unit: Option<String>,
    pub smr: Option<String>,
    pub indenture: usize,
    pub usable_on: Vec<Code>,
    pub fits_model: Fit,
    /// How many lines its callout has. Several are alternatives.
    pub lines_of_item: usize,
    pub next_higher: Vec<Spot>,
    /// The other figures that show what it is made of.
    pub breakdown: Vec<Spot>,
    pub selected: bool,
    pub marking: String,
    /// Of the item's page.
    pub url: Option<String>,
    #[serde(skip)]
    pub spot: Spot,
    #[serde(skip)]
    pub sheet: Option<Text>,
}

/// One site's lines of a whole manual, by their parts.
pub(super) struct Outline<'a> {
    manual: &'a Manual,
    listed: HashMap<ThingId, Vec<&'a FigureLine>>,
    /// Each assembly, with each figure that breaks it down.
    opened: HashSet<(ThingId, &'a Text)>,
}

impl<'a> Outline<'a> {
    pub fn new(manual: &'a Manual, site: &str) -> Self {
        let mut outline = Self { manual, listed: HashMap::new(), opened: HashSet::new() };
        for Entry { line, .. } in manual.lines.iter().filter(|entry| entry.line.site == site) {
            outline.opened.extend(line.assemblies.iter().map(|it| (it.id, &line.figure)));
            let Some(part) = &line.part else { continue };
            outline.listed.entry(part.id).or_default().push(line);
            // A figure lists its own assembly for reference, and another figure counts it.
            let is_reference =
                line.quantity.as_ref().is_some_and(|it| it.eq_ignore_ascii_case("REF"));
            if is_reference && line.assemblies.is_empty() {
                outline.opened.insert((part.id, &line.figure));
            }
        }
        outline
    }

    /// `entries` are the whole list of one figure.
    pub fn rows(&self, entries: &[Entry], model: &[String]) -> Vec<Row> {
        let mut above: HashMap<ThingId, &FigureLine> = HashMap::new();
        let mut rows = Vec::new();
        let is_alternative = |one: &Entry, other: &Entry| {
            one.line.callout.is_some() && one.line.callout == other.line.callout
        };
        for callout in entries.chunk_by(is_alternative) {
            for entry @ Entry { line, .. } in callout {
                let (next_higher, breakdown) =
                    (self.next_higher(line, &above), self.breakdown(line));
                let row = Row::new(self.manual, entry, model);
                rows.push(Row { lines_of_item: callout.len(), next_higher, breakdown, ..row });
                above.extend(line.part.as_ref().map(|part| (part.id, line)));
            }
        }
        rows
    }

    fn is_opened(&self, line: &FigureLine) -> bool {
        line.part.as_ref().is_some_and(|part| self.opened.contains(&(part.id, &line.figure)))
    }

    fn elsewhere(&self, part: ThingId, here: &Text) -> impl Iterator<Item = &'a FigureLine> {
        self.listed.get(&part).into_iter().flatten().copied().filter(move |it| it.figure != *here)
    }

    fn next_higher(&self, line: &FigureLine, above: &HashMap<ThingId, &FigureLine>) -> Vec<Spot> {
        let mut lines: Vec<&FigureLine> = Vec::new();
        for assembly in &line.assemblies {
            match above.get(&assembly.id) {
                Some(near) => lines.push(near),
                None => lines.extend(self.elsewhere(assembly.id, &line.figure)),
            }
        }
        if let Some(part) = line.part.as_ref().filter(|_| lines.is_empty() && self.is_opened(line))
        {
            let is_use =
                |other: &&FigureLine| !self.is_opened(other) || !other.assemblies.is_empty();
            lines.extend(self.elsewhere(part.id, &line.figure).filter(is_use));
        }
        self.spots(lines)
    }

    fn breakdown(&self, line: &FigureLine) -> Vec<Spot> {
        let Some(part) = line.part.as_ref().filter(|_| !self.is_opened(line)) else {
            return Vec::new();
        };
        // Most parts are opened nowhere, and a common washer has thousands of lines.
        if !self.manual.figures.iter().any(|it| self.opened.contains(&(part.id, &it.number))) {
            return Vec::new();
        }
        self.spots(self.elsewhere(part.id, &line.figure).filter(|it| self.is_opened(it)).collect())
    }

    /// Alternatives under one callout are one place.
    fn spots(&self, lines: Vec<&FigureLine>) -> Vec<Spot> {
        let mut spots: Vec<Spot> = lines.into_iter().map(|it| self.manual.spot(it)).collect();
        spots.dedup_by(|later, kept| {
            let is_same = (&later.figure, &later.callout) == (&kept.figure, &kept.callout)
                && (kept.callout.is_some() || later.part == kept.part);
            if is_same && later.part != kept.part {
                kept.part = None;
            }
            is_same
        });
        spots
    }
}

impl Manual {
    fn spot(&self, line: &FigureLine) -> Spot {
        let part = line.part.as_ref().map(|part| part.number.clone());
        Spot { part, ..Spot::new(self.number(), &line.figure, line.callout.as_ref()) }
    }
}

impl Row {
    /// A line by itself.
    pub fn new(manual: &Manual, Entry { id, line }: &Entry, model: &[String]) -> Self {
        let text = |text: &Option<Text>| text.as_ref().map(Text::to_string);
        let stock = line.stock.as_ref().map(|(item, number)| Address::of_stock(item, number));
        Self {
            id: id.clone(),
            item: text(&line.callout),
            part: line.part.as_ref().map(|part| part.number.to_string()),
            cage: line.part.as_ref().and_then(|part| text(&part.cage)),
            nsn: line.stock.as_ref().map(|(_, number)| number.to_string()),
            description: manual.description(line),
            quantity: text(&line.quantity),
            unit: text(&line.unit),
            smr: text(&line.smr_code),
            indenture: line.indenture,
            usable_on: line.usable_on.iter().map(|code| manual.models.explained(code)).collect(),
            fits_model: manual.models.fit(&line.usable_on, model),
            lines_of_item: 1,
            next_higher: Vec::new(),
            breakdown: Vec::new(),
            selected: false,
            marking: line.marking.to_string(),
            url: stock.or(line.part.as_ref().map(Address::of_part)).map(|it| it.page()),
            spot: manual.spot(line),
            sheet: line.sheet.clone(),
        }
    }

    pub fn key(&self) -> String {
        self.item.as_deref().map(callout_key).unwrap_or_default()
    }

    /// Its part number, or else its stock number.
    pub fn number(&self) -> &str {
        self.part.as_deref().or(self.nsn.as_deref()).unwrap_or_default()
    }

    pub fn indent(&self) -> usize {
        self.indenture.min(DEEPEST_INDENT)
    }

    pub fn models(&self) -> String {
        self.usable_on.iter().map(Code::words).collect::<Vec<_>>().join("; ")
    }

    pub fn misfit(&self) -> Option<&'static str> {
        match self.fits_model {
            Fit::Yes => None,
            Fit::Perhaps => Some("Check its codes: the manual does not define one"),
            Fit::No => Some("Not for this model"),
        }
    }

    pub fn smr_meaning(&self) -> String {
        self.smr.as_ref().and_then(|it| codes::meaning("smr code", it)).unwrap_or_default().into()
    }

    /// A place as this line's reader needs it named.
    pub fn words_for(&self, spot: &Spot) -> String {
        match (&spot.callout, &spot.part) {
            _ if spot.figure != self.spot.figure => spot.words().replacen('F', "f", 1),
            (Some(callout), _) => format!("item {callout}"),
            (None, part) => part.as_deref().unwrap_or_default().to_owned(),
        }
    }

    pub fn leads_elsewhere(&self) -> bool {
        self.next_higher.iter().any(|spot| spot.figure != self.spot.figure)
    }
}
