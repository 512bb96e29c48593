//! What a grant covers.

use pdml_toolkit::access::topics::{DataKind, Topic};
use pdml_toolkit::identifier::{KeyKind, fold};
use serde::{Deserialize, Serialize};

/// Supply classes select stock numbers; CAGE codes and numbers select parts and documents. A scope
/// with none of the three covers all of both.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Scope {
    /// Empty for every kind.
    pub kinds: Vec<DataKind>,
    pub cages: Vec<String>,
    /// Each may end in `*`.
    pub numbers: Vec<String>,
    /// Groups of two digits, or classes of four.
    pub classes: Vec<String>,
}

impl Scope {
    /// A CAGE code or a class that the topic leaves out may be the scope's.
    pub fn may_cover(&self, Topic { kind, subject, .. }: &Topic) -> bool {
        let selects_numbers = !(self.cages.is_empty() && self.numbers.is_empty());
        let is_selected = if subject.key.kind == KeyKind::Nsn {
            let is_own = |own: &String| subject.class.as_ref().is_none_or(|it| it.starts_with(own));
            self.classes.iter().any(is_own) || self.classes.is_empty() && !selects_numbers
        } else {
            let is_issuer = |own: &String| subject.cage.as_ref().is_none_or(|cage| cage == own);
            let is_number = |own: &String| match own.strip_suffix('*') {
                Some(start) => subject.key.value.starts_with(&fold(start)),
                None => subject.key.value == fold(own),
            };
            (selects_numbers || self.classes.is_empty())
                && (self.cages.is_empty() || self.cages.iter().any(is_issuer))
                && (self.numbers.is_empty() || self.numbers.iter().any(is_number))
        };
        is_selected && (self.kinds.is_empty() || self.kinds.contains(kind))
    }
}
