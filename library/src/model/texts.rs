//! One text in several languages.

use std::collections::BTreeMap;
use std::fmt;

/// By lower-case language code. The code is empty where no language was stated.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Texts(BTreeMap<String, String>);

impl Texts {
    pub fn new(language: &str, text: &str) -> Self {
        let mut texts = Self::default();
        texts.set(language, text);
        texts
    }

    /// An empty text is not kept.
    pub fn set(&mut self, language: &str, text: &str) {
        if !text.trim().is_empty() {
            self.0.insert(language.trim().to_lowercase(), text.trim().to_owned());
        }
    }

    /// In that language (`de-CH` takes `de`), or else as [`Self::text`].
    pub fn in_language(&self, language: &str) -> &str {
        let language = language.to_lowercase();
        let main = language.split(['-', '_']).next().unwrap_or_default();
        let found = self.0.get(&language).or_else(|| self.0.get(main));
        found.map_or_else(|| self.text(), String::as_str)
    }

    /// In no stated language, or else in English, or else in any. Empty if there is none.
    pub fn text(&self) -> &str {
        let usual = self.0.get("").or_else(|| self.0.get("en"));
        usual.or_else(|| self.0.values().next()).map_or("", |it| it)
    }

    /// Each language with its text.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(language, text)| (language.as_str(), text.as_str()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl fmt::Display for Texts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}
