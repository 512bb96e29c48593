//! The links from an item to what may be ordered in its place.

use std::collections::BTreeSet;

use pdml_toolkit::Text;
use pdml_toolkit::access::supply::Callout;
use pdml_toolkit::access::{PartRef, StockRef};
use serde::Serialize;

use super::testimony::Witness;
use crate::Question;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Via {
    Replacement,
    Kit,
    RawMaterial,
    NextHigherAssembly,
    Component,
    Alternate,
    Substitute,
}

#[derive(Debug, Clone)]
pub(super) struct Step {
    pub via: Via,
    pub to: Target,
    /// Such as a date, a quantity or the conditions.
    pub detail: Vec<String>,
    pub sites: Vec<Witness>,
    /// The lines that name a next higher assembly.
    pub lines: Vec<Callout>,
}

/// An item as a record names it. Which item that is, only a look-up tells.
#[derive(Debug, Clone)]
pub(super) struct Target {
    pub number: String,
    /// Whether it is a part with no CAGE code.
    pub is_bare: bool,
    /// `None` if the number cannot be asked for.
    pub question: Option<Question>,
}

impl Via {
    /// What stands between the item and the target in a sentence.
    pub fn verb(self) -> &'static str {
        match self {
            Self::Replacement => "is replaced by",
            Self::Kit => "comes in the kit",
            Self::RawMaterial => "is made from",
            Self::NextHigherAssembly => "is part of the assembly",
            Self::Component => "is assembled with",
            Self::Alternate => "has the alternate",
            Self::Substitute => "has the substitute",
        }
    }
}

impl Step {
    pub fn new(via: Via, to: Target, sites: &[Witness]) -> Self {
        Self { via, to, detail: Vec::new(), sites: sites.to_vec(), lines: Vec::new() }
    }

    #[must_use]
    pub fn with(mut self, detail: Option<impl ToString>) -> Self {
        self.detail.extend(detail.map(|text| text.to_string()));
        self
    }

    /// Whether an assembly with these lines of its own is for some model that the item is for. A
    /// manual indents a part under all the assemblies of one callout, and leaves that to the codes.
    pub fn suits(&self, own: &[Callout]) -> bool {
        let pairs = self.lines.iter().flat_map(|line| own.iter().map(move |other| (line, other)));
        let mut pairs = pairs
            .filter(|(line, other)| (&line.manual, &line.figure) == (&other.manual, &other.figure))
            .map(|(line, other)| (models(line), models(other)))
            .peekable();
        pairs.peek().is_none()
            || pairs
                .any(|(one, other)| one.is_empty() || other.is_empty() || !one.is_disjoint(&other))
    }
}

fn models(line: &Callout) -> BTreeSet<&str> {
    let codes = line.usable_on.as_deref().unwrap_or_default().split([',', ' ', ';']);
    codes.filter(|code| !code.is_empty()).collect()
}

impl Target {
    pub fn stock(item: &StockRef, number: &Text) -> Self {
        let parameters = [("nsn", Some(number)), ("site", item.local_to.as_ref())];
        Self { number: number.to_string(), is_bare: false, question: question(&parameters) }
    }

    pub fn part(part: &PartRef) -> Self {
        let parameters = [
            ("part", Some(&part.number)),
            ("cage", part.cage.as_ref()),
            ("site", part.local_to.as_ref()),
        ];
        Self {
            number: part.number.to_string(),
            is_bare: part.cage.is_none(),
            question: question(&parameters),
        }
    }
}

fn question(parameters: &[(&str, Option<&Text>)]) -> Option<Question> {
    let given = |name: &str| parameters.iter().find(|(own, _)| *own == name)?.1.map(Text::as_str);
    Question::from_parameters(given).ok()
}
