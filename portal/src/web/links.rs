//! The addresses of pages and downloads. Numbers go in the query string, where any text is safe.

use pdml_toolkit::access::{DocumentRef, PartRef, StockRef, UnitRef};

use crate::lookup::Item;

/// One item or document, named exactly.
#[derive(Debug, Clone)]
pub(crate) struct Address {
    path: &'static str,
    parameters: Vec<(&'static str, String)>,
}

impl Address {
    fn new<const N: usize>(
        path: &'static str,
        parameters: [(&'static str, Option<&str>); N],
    ) -> Self {
        let given =
            parameters.into_iter().filter_map(|(name, value)| Some((name, value?.to_owned())));
        Self { path, parameters: given.collect() }
    }

    pub fn of_stock(item: &StockRef, number: &str) -> Self {
        Self::new("/item", [("nsn", Some(number)), ("site", item.local_to.as_deref())])
    }

    pub fn of_part(part: &PartRef) -> Self {
        Self::new(
            "/item",
            [
                ("cage", part.cage.as_deref()),
                ("part", Some(&part.number)),
                ("site", part.local_to.as_deref()),
            ],
        )
    }

    pub fn of_document(document: &DocumentRef) -> Self {
        Self::new(
            "/document",
            [
                ("cage", document.cage.as_deref()),
                ("number", Some(&document.number)),
                ("site", document.local_to.as_deref()),
            ],
        )
    }

    /// Documents that are taken for one by their number.
    pub fn of_documents(documents: &[&DocumentRef]) -> Self {
        match documents {
            [first, rest @ ..]
                if rest.iter().all(|other| {
                    (&other.cage, &other.local_to) == (&first.cage, &first.local_to)
                }) =>
            {
                Self::of_document(first)
            }
            _ => Self::of_number(documents.first().map_or("", |first| &first.number)),
        }
    }

    /// The documents with that number, whoever issued them.
    pub fn of_number(number: &str) -> Self {
        Self::new("/document", [("number", Some(number))])
    }

    /// `nsn` is the item's stock number as it is shown.
    pub fn of_item(item: &Item, nsn: Option<&str>) -> Self {
        let unit = item.units.first();
        let mut address = match (item.stock.as_ref().zip(nsn), item.parts.first()) {
            (Some((stock, nsn)), _) => Self::of_stock(stock, nsn),
            (None, Some(part)) => Self::of_part(&part.to),
            (None, None) => {
                Self::new("/item", [("site", unit.and_then(|unit| unit.local_to.as_deref()))])
            }
        };
        // Units that were found by the start of their serials have no one serial to narrow it to.
        let is_one_serial =
            |first: &&UnitRef| item.units.iter().all(|unit| unit.key() == first.key());
        address
            .parameters
            .extend(unit.filter(is_one_serial).map(|unit| ("serial", unit.serial.to_string())));
        address
    }

    /// The whole item, if this is one of its units.
    pub fn without_serial(mut self) -> Option<Self> {
        self.parameters.retain(|(name, _)| *name != "serial");
        self.parameters.iter().any(|(name, _)| *name != "site").then_some(self)
    }

    pub fn page(&self) -> String {
        self.at(self.path, [])
    }

    pub fn tab(&self, view: &str) -> String {
        self.at(self.path, [("view", view)])
    }

    pub fn download(&self, view: &str, partial: bool) -> String {
        self.at(&format!("/api/v1/views/{view}.xml"), partial.then_some(("partial", "true")))
    }

    /// Another route for the same item or document.
    pub fn at<'a>(
        &'a self,
        path: &str,
        more: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> String {
        url(path, self.parameters.iter().map(|(name, value)| (*name, value.as_str())).chain(more))
    }
}

pub(crate) fn url<'a>(
    path: &str,
    parameters: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> String {
    format!(
        "{path}?{}",
        form_urlencoded::Serializer::new(String::new()).extend_pairs(parameters).finish()
    )
}
