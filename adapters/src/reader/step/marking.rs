//! The restrictions on a record that draws on several marked things.

use std::collections::BTreeSet;
use std::fmt;

use pdml_toolkit::marking::Marking as Bits;

use crate::reader::table::{Column, EXPORT_CONTROLLED, marking, of_row, restricting};
use crate::reader::{Draft, Field, ReadError, Run};

const PUBLIC: &str = "A";

/// Each restriction once. An empty one stands for what is unmarked.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Marking(BTreeSet<String>);

impl Marking {
    /// The words keep a class such as `C` from being taken for a distribution statement.
    pub fn add_class(&mut self, class: &str) {
        self.0.insert(format!("security class {class}"));
    }

    pub fn add_export_control(&mut self) {
        self.0.insert(EXPORT_CONTROLLED.to_owned());
    }

    /// Adds the distribution statement in `text`, and says whether there is one.
    pub fn add_statement(&mut self, text: &str) -> bool {
        let lower = text.to_ascii_lowercase();
        let is_letter = |at: &usize| {
            let rest = lower[*at..].trim_start_matches("distribution");
            let word = rest.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty());
            matches!(word, Some("statement" | "b" | "c" | "d" | "e" | "f" | "x"))
        };
        let Some(at) = lower.match_indices("distribution").map(|it| it.0).find(is_letter) else {
            return false;
        };
        // The words before a release to the public may restrict it.
        let statement = Some(marking(&text[at..])).filter(|statement| statement != PUBLIC);
        self.0.insert(statement.unwrap_or_else(|| marking(text)));
        true
    }

    pub fn add(&mut self, other: &Self) {
        self.0.extend(other.0.iter().cloned());
    }

    #[must_use]
    pub fn and(&self, other: &Self) -> Self {
        Self(&self.0 | &other.0)
    }

    /// What `site.toml` says of a file.
    pub(in crate::reader) fn of_file(file: &str, run: &Run) -> Self {
        let settings = run.settings.table(file, None);
        let constant = settings.constants.get(&Column::Distribution);
        let own = constant.map(|text| marking(text)).or_else(|| run.settings.distribution.clone());
        let all = of_row(|column| match column {
            Column::Distribution => own.as_deref(),
            other => settings.constants.get(&other).map(String::as_str),
        });
        Self([all].into())
    }

    /// Takes `default`; or, if there is a marking already, all of it but its statement.
    pub fn fall_back_on(&mut self, default: &Self) {
        if self.0.is_empty() {
            return self.add(default);
        }
        let parts = default.0.iter().flat_map(|marking| restricting(marking).split("; "));
        let is_further = |part: &&str| !part.is_empty() && !Bits::read(part).has_statement();
        self.0.extend(parts.filter(is_further).map(str::to_owned));
    }

    /// Gives a record this marking, and hands it to the sink.
    pub(in crate::reader) fn record(&self, draft: Draft, run: &mut Run) -> Result<(), ReadError> {
        run.sink.record(draft.with("distribution", Field::Text(self.to_string())))
    }
}

/// Public only if everything that the record draws on is.
impl fmt::Display for Marking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = self.0.iter().map(String::as_str);
        let all = all.map(|one| if self.0.len() == 1 { one } else { restricting(one) });
        let strict = all.filter(|one| self.0.len() == 1 || ![PUBLIC, ""].contains(one));
        f.write_str(&strict.collect::<Vec<_>>().join("; "))
    }
}
