//! Parts and lines as a view's records again, one at a time, so that no whole integration is held.

use std::sync::Arc;

use super::structure::{ASSEMBLY_VARIANT, ASSIGNMENTS, CONDITION, Line, Terms, VARIANT};
use crate::binding::{Header, Value};
use crate::integration::statement::{Label, Slot, Statement};
use crate::integration::things::Drafting;
use crate::integration::{Integration, StatementId};
use crate::mapping::outward::Outward;
use crate::{Text, View, Views};

/// A part's number, and its CAGE code.
pub type Number<'a> = (&'a Text, Option<&'a Text>);

/// What one record is to say.
pub enum Restated<'a> {
    Part {
        number: Number<'a>,
        name: &'a Text,
        sources: Vec<&'a Text>,
        distribution: Option<&'a Text>,
    },
    /// Under one of its holders, and without its dates.
    Line { line: &'a Line, holder: Option<Number<'a>>, held: Number<'a>, resolved: Box<Resolved> },
}

/// What stands in place of a line's own words, once its variants and parameters are worked out.
pub struct Resolved {
    /// Of the holder, and of what it holds.
    pub revisions: [Option<Text>; 2],
    pub assembly_variant: Option<Text>,
    pub terms: Terms,
    pub sequence: Option<u64>,
}

/// The XML of a document in `view`. `count` is about how many records there are.
pub fn restate<'a>(
    views: &Views,
    view: &View,
    header: &Header,
    count: usize,
    records: impl Iterator<Item = Restated<'a>>,
) -> String {
    let model = Arc::clone(views.model());
    let rules = view.mapping().map_or(&[][..], |mapping| &mapping.rules);
    let mut integration = Integration::new(views);
    view.binding().write_around(header, count, |out| {
        for record in records {
            integration.things.clear();
            let mut draft = integration.things.draft(&model);
            let (anchor, sources, distribution) = match record {
                Restated::Part { number, name, sources, distribution } => {
                    (product(&mut draft, number, Some(name)), sources, distribution)
                }
                Restated::Line { line, holder, held, resolved } => {
                    let anchor = composition(&mut draft, line, holder, held, &resolved);
                    (anchor, vec![&line.source], line.distribution.as_ref())
                }
            };
            let (entity, facts) = (draft.facts[anchor].entity, draft.facts);
            integration.statements.clear();
            integration.statements.push(Statement { facts, ..Statement::default() });
            let Some(rule) = rules.iter().find(|rule| rule.anchor() == entity) else { continue };
            let mut outward = Outward::new(&integration, view.binding(), false);
            for mut row in outward.rows(rule, StatementId(0), anchor, true) {
                if let Some((field, marking)) = rule.distribution.zip(distribution) {
                    row.record.values[field] = Value::Text(marking.clone());
                }
                if let Some(field) = rule.sources {
                    let sources = sources.iter().map(|source| Value::Text((*source).clone()));
                    row.record.values[field] = Value::List(sources.collect());
                }
                view.binding().write_record(&row.record, out);
            }
        }
    })
}

pub(super) fn add<const N: usize>(
    draft: &mut Drafting,
    entity: &str,
    values: [(&str, Slot); N],
) -> usize {
    let entity = draft.model().entity(entity);
    let layout = draft.model().layout(entity);
    let mut slots = Slot::absent(layout.slots.len());
    for (attribute, value) in values.into_iter().filter(|(_, value)| !value.is_absent()) {
        let at = layout.slot_named(attribute);
        debug_assert!(at.is_some(), "{} has no attribute {attribute}", layout.kind);
        if let Some(at) = at {
            slots[at] = value;
        }
    }
    draft.add(entity, slots)
}

pub(super) fn text<'a>(text: impl Into<Option<&'a Text>>) -> Slot {
    text.into().map_or(Slot::Absent, |text| Slot::Text(text.clone(), Label::NONE))
}

pub(super) fn link(fact: Option<usize>) -> Slot {
    fact.map_or(Slot::Absent, Slot::Link)
}

pub(super) fn product(draft: &mut Drafting, (number, cage): Number, name: Option<&Text>) -> usize {
    let issuer = cage.map(|cage| add(draft, "organization", [("cage", text(cage))]));
    add(draft, "product", [("id", text(number)), ("issuer", link(issuer)), ("name", text(name))])
}

fn document(draft: &mut Drafting, number: &Text, kind: &str, whole: Option<usize>) -> usize {
    let kind = add(draft, "document_type", [("product_data_type", text(&Text::from(kind)))]);
    let values = [("id", text(number)), ("kind", Slot::Link(kind)), ("part_of", link(whole))];
    add(draft, "document", values)
}

fn composition(
    draft: &mut Drafting,
    line: &Line,
    holder: Option<Number>,
    held: Number,
    resolved: &Resolved,
) -> usize {
    let (list, Resolved { revisions, assembly_variant, terms, sequence }) = (&line.list, resolved);
    let held = product(draft, held, None);
    let holder = holder.map(|holder| Slot::Link(product(draft, holder, None)));
    let manual = list.manual.as_ref().map(|it| document(draft, it, "technical order", None));
    let figure = list.figure.as_ref().map(|it| document(draft, it, "-4 IPB figure", manual));
    let parts_list = list.parts_list.as_ref().map(|number| {
        let whole = Slot::Link(document(draft, number, "parts list", None));
        let revision = text(&list.list_revision);
        add(draft, "document_version", [("of_document", whole), ("revision_identifier", revision)])
    });
    let sequence = sequence.map(|place| smol_str::format_smolstr!("{place}"));
    let values = [
        ("related_product", Slot::Link(held)),
        ("related_version", text(&revisions[1])),
        ("relating_products", holder.map_or(Slot::Absent, |it| Slot::Many(Box::new([it])))),
        ("relating_version", text(&revisions[0])),
        ("quantity", text(&line.quantity)),
        ("unit", text(&line.unit)),
        ("find_number", text(&line.find_number)),
        ("description", text(&line.remarks)),
        ("reference_designators", Slot::many(line.designators.iter().map(text).collect())),
        ("usable_on", text(&line.usable_on)),
        ("parts_list", link(parts_list)),
        ("manual", link(manual)),
        ("figure", link(figure)),
        ("sequence", text(&sequence)),
    ];
    let anchor = add(draft, "product_composition", values);
    let own = || Slot::Link(anchor);
    for (entity, range) in [
        ("serial_numbered_effectivity", &line.serials),
        ("lot_range_effectivity", &terms.lot_range),
    ] {
        if range.first.is_some() || range.last.is_some() {
            let (start, end) = (text(&range.first), text(&range.last));
            add(draft, entity, [("applies_to", own()), ("start_id", start), ("end_id", end)]);
        }
    }
    for lot in &terms.lots {
        add(draft, "lot_effectivity", [("applies_to", own()), ("lot_id", text(lot))]);
    }
    let properties = [
        (ASSEMBLY_VARIANT, assembly_variant),
        (VARIANT, &terms.variant),
        (CONDITION, &terms.condition),
        (ASSIGNMENTS, &terms.assignments),
    ];
    for (name, value) in properties.into_iter().filter(|(_, value)| value.is_some()) {
        let name = text(&Text::new_static(name));
        add(draft, "property", [("of_subject", own()), ("name", name), ("text", text(value))]);
    }
    anchor
}
