//! What only describes an entity or a link, and so bears on no measure.

use crate::OWN_NAMESPACE;
use crate::words::plain;
use crate::xml::{Element, Name, XLINK, XML};

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
/// For people to read.
const PROSE: &str = "name title description desc comment comments note notes remark remarks \
    label annotation documentation";
/// For keeping the books.
const RECORDS: &str = "id uuid guid author owner creator created createdby modified modifiedby \
    date version revision rev priority index number layer color colour";
/// Those of XLink count without their prefix too.
const LINKING: &str = "href role arcrole show actuate";

/// Whether it is one of the words in `list`, however it is written and in any namespace.
pub fn is_among(name: &str, list: &str) -> bool {
    let name = plain(name);
    list.split(' ').any(|it| it == name)
}

/// Such as a NOTE.
pub fn is_prose(element: &Element) -> bool {
    is_among(&element.name.local, PROSE) || element.xlink("type") == Some("title")
}

/// For a child of an entity or of a link.
pub fn is_remark(element: &Element) -> bool {
    is_prose(element) || is_among(&element.name.local, RECORDS) && element.xlink("href").is_none()
}

/// For an attribute, whatever its value.
pub fn describes(name: &Name) -> bool {
    [XLINK, XML, XSI, OWN_NAMESPACE].contains(&&*name.namespace)
        || [PROSE, RECORDS, LINKING].iter().any(|list| is_among(&name.local, list))
}
