//! Configurable products: the values of an item's parameters, and the rows that hold with them.

mod configurator;
mod rows;
mod values;
mod verdict;

use pdml_toolkit::Text;
use pdml_toolkit::formula::{Binding, Scope, is_same};

use super::variants::Failure;
pub(super) use configurator::Configurator;
pub(super) use rows::{Row, expand};
pub(super) use values::{Given, MOST_PARAMETERS};
pub(super) use verdict::{Status, Verdict, unresolved};

/// A parameter, and its value unless that is undecided.
pub(super) type Setting = (Text, Option<Text>);

/// What one use of a part comes to. Uses that agree in this share a node.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Configuration {
    pub revision: Option<Text>,
    pub variant: Option<Text>,
    pub values: Vec<Setting>,
    /// Why no list is taken for it.
    pub failure: Option<Failure>,
    /// How its values break its rules. Each follows the part's number.
    pub breaches: Vec<String>,
}

/// That of nearly every part.
pub(super) static PLAIN: Configuration = Configuration {
    revision: None,
    variant: None,
    values: Vec::new(),
    failure: None,
    breaches: Vec::new(),
};

impl Configuration {
    pub fn decided(&self) -> impl Iterator<Item = (&Text, &Text)> {
        self.values.iter().filter_map(|(name, value)| Some((name, value.as_ref()?)))
    }

    pub fn undecided(&self) -> impl Iterator<Item = &Text> {
        self.values.iter().filter(|(_, value)| value.is_none()).map(|(name, _)| name)
    }

    fn settings(&self) -> impl Iterator<Item = String> {
        // An export that is read back has some of them in its variant's name.
        let is_new = |setting: &String| {
            self.variant.as_ref().is_none_or(|it| it.split("; ").all(|own| own != setting))
        };
        self.decided().map(|(name, value)| format!("{name}={value}")).filter(is_new)
    }

    /// Such as `V2` or `C=1; D=5`. With its values, a configurable part is one more variant.
    pub fn label(&self) -> Option<Text> {
        let words: Vec<String> =
            self.variant.iter().map(Text::to_string).chain(self.settings()).collect();
        (!words.is_empty()).then(|| words.join("; ").into())
    }

    /// The same for people.
    pub fn words(&self) -> Vec<String> {
        let settings = Some(self.settings().collect::<Vec<_>>()).filter(|all| !all.is_empty());
        let variant = self.variant.iter().map(|variant| format!("variant {variant}"));
        variant.chain(settings.map(|all| all.join(", "))).collect()
    }
}

impl Scope for Configuration {
    fn value(&self, name: &str) -> Binding<'_> {
        match self.values.iter().find(|(own, _)| is_same(own, name)) {
            Some((_, Some(value))) => Binding::Value(value),
            Some((_, None)) => Binding::Undecided,
            None => Binding::NoSuchParameter,
        }
    }
}
