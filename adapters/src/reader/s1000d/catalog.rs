//! The figure and the items of an illustrated parts data module.

use std::collections::BTreeMap;

use super::hotspots::Hotspot;
use super::module::{add_class, classes};
use super::part::Part;
use super::tree::{Element, Tree};
use crate::reader::error::quoted;
use crate::reader::step::marking::Marking;
use crate::reader::{Place, Report};

const ATTACHING: &str = "1";

#[derive(Default)]
pub struct Catalog {
    pub figure: String,
    pub title: String,
    /// Each sheet's control number, and the file that the DOCTYPE names for it.
    pub sheets: Vec<(String, Option<String>)>,
    pub hotspots: Vec<Hotspot>,
    pub figure_marking: Marking,
    pub items: Vec<Item>,
    /// The words of each applicability annotation that an item refers to, by its id.
    pub applicability: BTreeMap<String, String>,
}

/// One line. Several under one callout are alternatives.
pub struct Item {
    pub part: Part,
    pub callout: String,
    /// From 0.
    pub depth: usize,
    pub quantity: String,
    pub location: String,
    pub smr: String,
    pub usable_on: String,
    /// The items that hold it.
    pub holders: Vec<usize>,
}

/// A callout that later lines may be under.
struct Callout {
    depth: usize,
    is_attaching: bool,
    items: Vec<usize>,
}

impl Catalog {
    pub fn read(tree: &Tree, element: Element, place: &Place, report: &mut Report) -> Self {
        let mut catalog = Self::default();
        catalog.read_figure(tree, element);
        let mut outline = Vec::<Callout>::new();
        for callout in element.children().filter(|it| it.name() == "catalogSeqNumber") {
            let place = place.at_row(callout.line());
            let depth = depth(callout, &place, report);
            let first = catalog.items.len();
            let is_attaching = (callout.find("attachStoreShipPart"))
                .is_some_and(|it| it.attribute("attachStoreShipPartCode") == ATTACHING);
            // Attaching parts stand between an assembly and its details, at the assembly's depth.
            while let Some(last) = outline.last()
                && (last.is_attaching && !is_attaching && follows_its_item(&outline)
                    || last.depth > depth
                    || last.depth == depth && (last.is_attaching || !is_attaching))
            {
                outline.pop();
            }
            let above = outline.iter().rfind(|above| above.depth < depth);
            let holders = above.map(|above| above.items.clone()).unwrap_or_default();
            catalog.read_callout(callout, depth, &holders, &place, report);
            if depth > 0 && holders.is_empty() && catalog.items.len() > first {
                report.warn(
                    place,
                    "it is indented under no part, so it belongs to the figure itself",
                );
            }
            if !is_deleted(callout) {
                let items = (first..catalog.items.len()).collect();
                outline.push(Callout { depth, is_attaching, items });
            }
        }
        let annotations = tree.root().all("referencedApplicGroup").flat_map(Element::children);
        for annotation in annotations {
            if let Some(words) = catalog.applicability.get_mut(annotation.attribute("id")) {
                *words = annotation.text_of("displayText");
            }
        }
        catalog
    }

    fn read_figure(&mut self, tree: &Tree, element: Element) {
        let root = tree.root();
        let callout = element.find("catalogSeqNumber");
        let own =
            callout.map(|it| [it.attribute("figureNumber"), it.attribute("figureNumberVariant")]);
        self.figure = own.map(|own| own.concat()).unwrap_or_default();
        if self.figure.is_empty() {
            let code = root.find("dmCode").map(|code| code.attribute("disassyCode"));
            code.filter(|code| !code.is_empty()).unwrap_or("1").clone_into(&mut self.figure);
        }
        self.title = element.find("figure").map(|it| it.text_of("title")).unwrap_or_default();
        if self.title.is_empty() {
            self.title = root.text_of("techName");
        }
        for figure in element.all("figure") {
            self.figure_marking.add(&classes(figure));
            for graphic in figure.all("graphic") {
                let number = graphic.attribute("infoEntityIdent");
                // A control number ends in its picture's security class.
                let fields: Vec<_> = number.split('-').collect();
                if let ["ICN", _, _, _, .., class] = fields[..]
                    && class.len() == 2
                {
                    add_class(&mut self.figure_marking, class);
                }
                self.hotspots.extend(Hotspot::all(graphic));
                self.sheets.push((number.to_owned(), tree.files.get(number).cloned()));
            }
        }
    }

    fn read_callout(
        &mut self,
        callout: Element,
        depth: usize,
        holders: &[usize],
        place: &Place,
        report: &mut Report,
    ) {
        let number = number(callout);
        let names = ["itemSeqNumber", "itemSequenceNumber"];
        let items: Vec<_> = callout.children().filter(|it| names.contains(&it.name())).collect();
        if items.is_empty() {
            report
                .leave_out(place.clone(), format!("item {} has no itemSeqNumber", quoted(&number)));
        }
        for item in items {
            let place = place.at_row(item.line());
            if is_deleted(callout) || is_deleted(item) {
                report.warn(place, format!("item {} is marked as deleted", quoted(&number)));
                continue;
            }
            let mut part = Part::read(item, &place, report);
            if part.number.is_empty() && part.nsn.is_empty() {
                report.leave_out(
                    place,
                    format!("item {} has no part number and no NSN", quoted(&number)),
                );
                continue;
            }
            add_class(&mut part.marking, callout.attribute("securityClassification"));
            let usable_on = self.usable_on(item, callout);
            self.items.push(Item {
                part,
                callout: number.clone(),
                depth,
                quantity: quantity(&item.text_of("quantityPerNextHigherAssy")),
                location: item.text_of("descrForLocation"),
                smr: item.text_of("sourceMaintRecoverability"),
                usable_on,
                holders: holders.to_vec(),
            });
        }
    }

    /// The item's codes, or else the id of its applicability annotation.
    fn usable_on(&mut self, item: Element, callout: Element) -> String {
        let texts = ["usableOnCodeAssy", "usableOnCodeEquip"].map(|name| item.text_of(name));
        let codes = texts.iter().flat_map(|text| text.split([',', ' ']));
        let codes: Vec<_> = codes.filter(|code| !code.is_empty()).collect();
        let ids = [item, callout].map(|element| element.attribute("applicRefId"));
        match ids.into_iter().find(|id| !id.is_empty()) {
            Some(id) if codes.is_empty() => {
                self.applicability.entry(id.to_owned()).or_default();
                id.to_owned()
            }
            _ => codes.join(","),
        }
    }
}

/// Whether the last callout has one at its own depth before it, which it attaches.
fn follows_its_item(outline: &[Callout]) -> bool {
    matches!(outline, [.., item, last] if item.depth == last.depth)
}

fn is_deleted(element: Element) -> bool {
    element.attribute("changeType") == "delete"
}

/// Issue 4.0 has the item's three digits and its variant at the end of one long value.
fn number(callout: Element) -> String {
    let own = [callout.attribute("item"), callout.attribute("itemVariant")].concat();
    let whole = callout.attribute("catalogSeqNumberValue");
    let length = if whole.ends_with(|last: char| last.is_ascii_digit()) { 3 } else { 4 };
    let end = whole.get(whole.len().saturating_sub(length)..).unwrap_or(whole);
    let numbers = [&own, callout.attribute("catalogItemNumber"), end];
    numbers.into_iter().find(|number| !number.is_empty()).unwrap_or_default().to_owned()
}

fn depth(callout: Element, place: &Place, report: &mut Report) -> usize {
    let text = callout.attribute("indenture");
    let indenture = text.parse::<u8>().unwrap_or_else(|_| {
        let cause =
            format!("the indenture {} is no number, so it was read as a top line", quoted(text));
        report.warn(place.clone(), cause);
        1
    });
    usize::from(indenture.saturating_sub(1))
}

/// Provisioning systems fill the field with zeros.
fn quantity(text: &str) -> String {
    let is_whole = text.bytes().all(|byte| byte.is_ascii_digit());
    let number = text.parse::<u64>().ok().filter(|_| is_whole);
    number.map_or_else(|| text.to_owned(), |number| number.to_string())
}
