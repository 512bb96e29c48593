//! The hotspots that a data module gives its pictures.

use super::tree::Element;

pub struct Hotspot {
    /// The control number of its picture.
    pub picture: String,
    pub callout: String,
    pub coordinates: String,
    pub object: String,
}

impl Hotspot {
    /// Those that name a callout and say where it is. The item that one refers to comes before its name.
    pub fn all(graphic: Element) -> impl Iterator<Item = Self> {
        let read = move |hotspot: Element| {
            let item = hotspot.child("catalogSeqNumberRef");
            let item = item.map(|it| [it.attribute("item"), it.attribute("itemVariant")].concat());
            let name = hotspot.attribute("applicationStructureName");
            Self {
                picture: graphic.attribute("infoEntityIdent").to_owned(),
                callout: item.filter(|it| !it.is_empty()).unwrap_or_else(|| name.to_owned()),
                coordinates: hotspot.attribute("objectCoordinates").to_owned(),
                object: hotspot.attribute("applicationStructureIdent").to_owned(),
            }
        };
        let is_placed = |it: &Self| !it.coordinates.is_empty() || !it.object.is_empty();
        graphic.all("hotspot").map(read).filter(move |it| !it.callout.is_empty() && is_placed(it))
    }
}
