//! What is missing or inconsistent in a semantic document, and where.

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Remark {
    pub weight: Weight,
    /// Its index in the semantic part.
    pub family: Option<usize>,
    pub field: Field,
    /// Of the family's table, from 1.
    pub row: Option<usize>,
    pub message: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    Warning,
    /// The row gives no part.
    LeftOut,
    /// The checker's: the library breaks a rule of the model.
    Error,
    /// The page cannot be read as its semantic part says.
    Unreadable,
}

/// The part of the description that a remark is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Whole,
    Supplier,
    Cage,
    Distribution,
    Code,
    Version,
    Parent,
    Name,
    Definition,
    DecimalMark,
    /// The sections count as the one after the last.
    Column(usize),
    Property(usize),
}

/// The remarks on one family.
pub(super) struct Remarks<'a> {
    pub family: Option<usize>,
    pub all: &'a mut Vec<Remark>,
}

impl Remarks<'_> {
    pub fn add(&mut self, weight: Weight, field: Field, message: impl Into<String>) {
        let (family, message) = (self.family, message.into());
        self.all.push(Remark { weight, family, field, row: None, message });
    }

    pub fn add_at(&mut self, row: usize, weight: Weight, field: Field, message: String) {
        self.all.push(Remark { weight, family: self.family, field, row: Some(row), message });
    }
}

/// The page's text, cut to a length that suits a message.
pub(super) fn quoted(text: &str) -> String {
    let text = text.replace('\n', " ");
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}
