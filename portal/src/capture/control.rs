//! A form's fields, and the remarks that stand beside them.

use askama::Template;
use pdml_library::capture::{Remark, Weight};

use super::draft::Choices;
use crate::overview::capitalised;

const REMARKS_SHOWN: usize = 20;

#[derive(Default, Template)]
#[template(path = "capture/control.html")]
pub(super) struct Control {
    pub name: String,
    pub label: &'static str,
    pub value: String,
    /// For a list to choose from: each value with its label.
    pub options: Vec<(String, String)>,
    pub hint: &'static str,
    /// The id of the remarks on it, if there are any.
    pub remarks: Option<String>,
    pub is_invalid: bool,
}

#[derive(Default, Template)]
#[template(path = "capture/remarks.html")]
pub(super) struct Remarks {
    pub id: String,
    /// Each with whether it is an error. Errors come first.
    pub lines: Vec<(bool, String)>,
    more: usize,
}

/// Controls on one line, with the remarks on them below.
#[derive(Template)]
#[template(path = "capture/group.html")]
pub(super) struct Group {
    pub legend: String,
    /// Some of a column's cells.
    pub samples: String,
    controls: Vec<Control>,
    pub remarks: Remarks,
}

impl Control {
    pub fn text(name: impl Into<String>, label: &'static str, value: &str) -> Self {
        Self { name: name.into(), label, value: value.to_owned(), ..Self::default() }
    }

    pub fn choice<T: PartialEq>(
        name: impl Into<String>,
        label: &'static str,
        choices: Choices<T>,
        chosen: &T,
    ) -> Self {
        let value = choices.iter().find(|choice| choice.0 == *chosen).map_or("", |choice| choice.1);
        let options = choices.iter().map(|it| (it.1.to_owned(), it.2.to_owned())).collect();
        Self { options, ..Self::text(name, label, value) }
    }

    pub fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    fn described_by(&self) -> String {
        let hint = (!self.hint.is_empty()).then(|| format!("{}-hint", self.name));
        self.remarks.iter().cloned().chain(hint).collect::<Vec<_>>().join(" ")
    }
}

impl Remarks {
    pub fn new<'a>(id: impl Into<String>, remarks: impl IntoIterator<Item = &'a Remark>) -> Self {
        let mut remarks: Vec<&Remark> = remarks.into_iter().collect();
        remarks.sort_by_key(|it| std::cmp::Reverse(it.weight));
        let line = |remark: &&Remark| {
            let message = remark.message.trim_end_matches('.');
            let line = match (remark.row, remark.weight) {
                (Some(row), Weight::LeftOut) => format!("Row {row} is left out: {message}."),
                (Some(row), _) => format!("Row {row}: {message}."),
                // A message may begin with a symbol, whose case matters.
                (None, _) if message.find(' ').is_some_and(|end| end < 3) => format!("{message}."),
                (None, _) => format!("{}.", capitalised(message)),
            };
            (remark.weight >= Weight::Error, line)
        };
        let lines = remarks.iter().take(REMARKS_SHOWN).map(line).collect();
        Self { id: id.into(), lines, more: remarks.len().saturating_sub(REMARKS_SHOWN) }
    }

    pub fn has_error(&self) -> bool {
        self.lines.iter().any(|line| line.0)
    }
}

impl Group {
    pub fn new(legend: impl Into<String>, mut controls: Vec<Control>, remarks: Remarks) -> Self {
        for control in controls.iter_mut().filter(|_| !remarks.lines.is_empty()) {
            control.remarks = Some(remarks.id.clone());
        }
        Self { legend: legend.into(), samples: String::new(), controls, remarks }
    }
}
