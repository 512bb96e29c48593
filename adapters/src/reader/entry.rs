//! A record of a supply catalogue. These come by the million, so they borrow their texts.

use super::Draft;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EntryKind {
    Item,
    Price,
    Replacement,
    Reference,
    Characteristic,
    Company,
}

/// Its stock numbers and CAGE codes are in their usual spelling.
#[derive(Debug, Clone, Copy)]
pub struct Entry<'a> {
    pub(crate) kind: EntryKind,
    /// In the order of [`EntryKind::fields`]. Any may be empty.
    pub(crate) values: &'a [&'a str],
}

impl EntryKind {
    pub const ALL: [Self; 6] = [
        Self::Item,
        Self::Price,
        Self::Replacement,
        Self::Reference,
        Self::Characteristic,
        Self::Company,
    ];

    pub fn record(self) -> &'static str {
        match self {
            Self::Item => "stock_item",
            Self::Price => "price",
            Self::Replacement => "replacement",
            Self::Reference => "part_reference",
            Self::Characteristic => "characteristic",
            Self::Company => "organization",
        }
    }

    pub fn fields(self) -> &'static [&'static str] {
        match self {
            Self::Item => &[
                "nsn",
                "item_name",
                "item_name_code",
                "unit_of_issue",
                "status",
                "source_of_supply",
                "demil_code",
                "acquisition_method_code",
                "acquisition_method_suffix_code",
            ],
            Self::Price => &["nsn", "amount", "currency", "unit_of_issue", "price_date"],
            Self::Replacement => &["nsn", "replaced_by", "reason", "effective_date"],
            Self::Reference => &["nsn", "cage_code", "part_number", "rncc", "rnvc", "remarks"],
            Self::Characteristic => &["nsn", "requirement", "reply", "requirement_code"],
            Self::Company => &["cage_code", "organization_name", "address", "status"],
        }
    }
}

impl Entry<'_> {
    pub(crate) const VIEW: &'static str = "stock-item";

    pub(crate) fn draft(self) -> Draft {
        let fields = self.kind.fields().iter().copied().zip(self.values.iter().copied());
        Draft::of(Self::VIEW, self.kind.record(), &fields.collect::<Vec<_>>())
    }
}
