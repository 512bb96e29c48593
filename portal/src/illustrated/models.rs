//! Usable-on codes, and which lines hold for a model.

use std::collections::BTreeMap;

use pdml_toolkit::Text;
use pdml_toolkit::access::Claim;
use serde::Serialize;

/// What each code of a manual stands for. Sites may differ.
pub(super) struct Models(BTreeMap<Text, Vec<Text>>);

#[derive(Clone, Serialize)]
pub(super) struct Code {
    pub code: String,
    pub meaning: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Fit {
    Yes,
    /// The line has a code that the manual does not define, and that may be the model's misprinted.
    Perhaps,
    No,
}

impl Models {
    pub fn new(definitions: Vec<Claim<(Text, Text)>>) -> Self {
        let mut meanings: BTreeMap<Text, Vec<Text>> = BTreeMap::new();
        for Claim { value: (code, meaning), .. } in definitions {
            meanings.entry(code).or_default().push(meaning);
        }
        Self(meanings)
    }

    pub fn defined(&self) -> impl Iterator<Item = &Text> {
        self.0.keys()
    }

    pub fn explained(&self, code: &Text) -> Code {
        Code { code: code.to_string(), meaning: self.0.get(code).map(|all| all.join(" or ")) }
    }

    /// Those of `known` that are `asked`, or else that stand for it.
    pub fn named(&self, asked: &str, known: &[Code]) -> Vec<String> {
        let codes = known.iter().map(|known| known.code.clone());
        let is_code = |code: &String| code.eq_ignore_ascii_case(asked);
        let stands_for_it = |code: &String| {
            self.0.get(code.as_str()).into_iter().flatten().any(|it| it.eq_ignore_ascii_case(asked))
        };
        let named: Vec<String> = codes.clone().filter(is_code).collect();
        if named.is_empty() { codes.filter(stands_for_it).collect() } else { named }
    }

    /// A line with no code holds for every model.
    pub fn fit(&self, own: &[Text], wanted: &[String]) -> Fit {
        let pairs =
            own.iter().flat_map(|own| wanted.iter().map(move |wanted| (own, wanted.as_str())));
        let is_misprint = |(own, wanted): (&Text, &str)| {
            !self.0.contains_key(own)
                && self.0.contains_key(wanted)
                && (own.contains(wanted) || wanted.contains(own.as_str()))
        };
        if own.is_empty() || wanted.is_empty() || pairs.clone().any(|(own, wanted)| own == wanted) {
            Fit::Yes
        } else if pairs.into_iter().any(is_misprint) {
            Fit::Perhaps
        } else {
            Fit::No
        }
    }
}

impl Code {
    pub fn words(&self) -> String {
        self.meaning.as_ref().map_or(self.code.clone(), |it| format!("{it} ({})", self.code))
    }
}
