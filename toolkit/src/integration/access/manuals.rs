//! A parts manual: the lines, pictures and hotspots of its figures, and its usable-on codes.

use std::collections::BTreeSet;

use super::files::{Offer, offer};
use super::instance::Instance;
use super::{Claim, PartRef, StockRef, claims};
use crate::Text;
use crate::integration::{Integration, ThingId};
use crate::marking::Marking;
use crate::protocol::offered_name;

/// What every site says of one manual, each site's in its own order.
#[derive(Debug, Default)]
pub struct Contents {
    pub lines: Vec<FigureLine>,
    pub illustrations: Vec<Illustration>,
    pub hotspots: Vec<Hotspot>,
    /// Each usable-on code with what it stands for.
    pub codes: Vec<Claim<(Text, Text)>>,
}

#[derive(Debug, Clone)]
pub struct FigureLine {
    pub site: Text,
    pub marking: Marking,
    pub figure: Text,
    pub sheet: Option<Text>,
    pub callout: Option<Text>,
    pub part: Option<PartRef>,
    /// With its number as the line gives it.
    pub stock: Option<(StockRef, Text)>,
    pub description: Option<Text>,
    pub quantity: Option<Text>,
    pub unit: Option<Text>,
    pub smr_code: Option<Text>,
    /// Empty for every model.
    pub usable_on: Vec<Text>,
    /// From 0.
    pub indenture: usize,
    /// Its place in its list.
    pub sequence: Option<u64>,
    /// Alternatives: the line belongs under each.
    pub assemblies: Vec<PartRef>,
}

#[derive(Debug, Clone)]
pub struct Illustration {
    pub site: Text,
    pub marking: Marking,
    pub figure: Text,
    pub title: Option<Text>,
    pub sheets: Vec<Offer>,
}

/// Where a record says that a callout stands.
#[derive(Debug, Clone)]
pub struct Hotspot {
    pub site: Text,
    pub figure: Text,
    pub callout: Text,
    /// The picture's path within the site.
    pub picture: Option<Text>,
    /// Pairs of pixels.
    pub coordinates: Option<Text>,
    /// The id of an object in a vector picture.
    pub object: Option<Text>,
}

#[doc(hidden)]
impl Integration {
    pub fn contents_of(&self, manual: ThingId) -> Contents {
        let (mut contents, mut codes) = (Contents::default(), Vec::new());
        let statements: BTreeSet<_> = self.mentions(manual).iter().map(|(id, _)| *id).collect();
        for instance in statements.into_iter().flat_map(|id| self.instances(id)) {
            let figure = |link: &str| figure_number(instance.link(link)?, manual);
            match instance.kind() {
                "product_composition" => {
                    contents.lines.extend(figure("figure").map(|it| line(instance, it)));
                }
                "document" => contents.illustrations.extend(illustration(instance, manual)),
                "item_location_identification_assignment" if is_hotspot(instance) => {
                    let figure = figure("identified_document");
                    contents.hotspots.extend(figure.and_then(|it| hotspot(instance, it)));
                }
                "usage_code" if instance.linked("defined_in") == Some(manual) => {
                    let code = instance.text("id").zip(instance.text("description"));
                    codes.extend(code.map(|code| (code, instance.source())));
                }
                _ => {}
            }
        }
        Contents { codes: claims(codes), ..contents }
    }
}

pub(super) fn is_hotspot(instance: Instance) -> bool {
    instance.kind() == "item_location_identification_assignment"
        && instance.link("role").and_then(|role| role.text("name")).as_deref() == Some("hotspot")
}

fn figure_number(figure: Instance, manual: ThingId) -> Option<Text> {
    figure.text("id").filter(|_| figure.linked("part_of") == Some(manual))
}

fn line(line: Instance, figure: Text) -> FigureLine {
    let stock = line.link("related_stock_item").and_then(|item| {
        Some((StockRef::of(item)?, item.text("stock_number").or_else(|| item.text("id"))?))
    });
    FigureLine {
        site: line.source().clone(),
        marking: line.marking(),
        figure,
        sheet: line.property("sheet"),
        callout: line.text("find_number"),
        part: line.link("related_product").and_then(PartRef::of),
        stock,
        description: line.text("description"),
        quantity: line.text("quantity"),
        unit: line.text("unit"),
        smr_code: line.property("SMR code"),
        usable_on: line.links("usage_codes").filter_map(|code| code.text("id")).collect(),
        indenture: line.property("indenture").and_then(|it| it.parse().ok()).unwrap_or(0),
        sequence: line.text("sequence").and_then(|place| place.parse().ok()),
        assemblies: line.links("relating_products").filter_map(PartRef::of).collect(),
    }
}

fn illustration(figure: Instance, manual: ThingId) -> Option<Illustration> {
    let number = figure_number(figure, manual)?;
    let versions = figure.referrers("document_version", "of_document");
    let files = versions.flat_map(|version| version.referrers("file", "of_version"));
    let (title, sheets) = (figure.text("name"), files.filter_map(offer).collect::<Vec<_>>());
    (title.is_some() || !sheets.is_empty()).then(|| Illustration {
        site: figure.source().clone(),
        marking: figure.marking(),
        figure: number,
        title,
        sheets,
    })
}

fn hotspot(place: Instance, figure: Text) -> Option<Hotspot> {
    Some(Hotspot {
        site: place.source().clone(),
        figure,
        callout: place.text("assigned_id")?,
        picture: place.property("image").map(|it| offered_name(&it).unwrap_or(&it).into()),
        coordinates: place.property("coordinates"),
        object: place.property("object id"),
    })
}
