//! A condition on what a part goes by: its number, its NSN or its CAGE code. A pattern may give
//! these, so that no property holds them.

use pdml_toolkit::formula::is_same;
use pdml_toolkit::identifier::StockNumber;

use super::condition::{Condition, Relation};
use crate::parts::Part;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Identifier {
    Number,
    Nsn,
    Cage,
}

impl Identifier {
    pub fn named(name: &str) -> Option<Self> {
        match name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "").as_str() {
            "partnumber" => Some(Self::Number),
            "nsn" | "stocknumber" | "nationalstocknumber" => Some(Self::Nsn),
            "cage" | "cagecode" => Some(Self::Cage),
            _ => None,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Number => "part number",
            Self::Nsn => "NSN",
            Self::Cage => "CAGE code",
        }
    }

    pub fn of(self, part: &Part) -> Option<&str> {
        match self {
            Self::Number => part.number.as_deref(),
            Self::Nsn => part.nsn.as_deref(),
            Self::Cage => part.cage.as_deref(),
        }
    }

    /// `None` if the part has no such identifier.
    pub fn admits(self, part: &Part, condition: &Condition) -> Option<bool> {
        let own = self.of(part)?;
        let plain = |text: &str| {
            text.to_lowercase().replace(|c: char| self == Self::Nsn && !c.is_alphanumeric(), "")
        };
        let matches = condition.operands.iter().any(|it| match (condition.relation, self) {
            (Relation::Contains, _) => plain(own).contains(&plain(it)),
            (_, Self::Nsn) => StockNumber::stated(own).key() == StockNumber::stated(it).key(),
            _ => is_same(own, it),
        });
        Some(matches != (condition.relation == Relation::IsNot))
    }
}
