//! A view record as a reader spells it, before it is checked against the view's schema.

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Draft {
    /// Such as `tech-order-4`.
    pub view: &'static str,
    /// Such as `figure`.
    pub record: &'static str,
    /// By the schema's names, in any order. Empty values are as good as left out.
    pub fields: Vec<(&'static str, Field)>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Field {
    Text(String),
    List(Vec<String>),
    /// A list of embedded records, such as a line's `next_higher` parts; or one such, as a header is.
    Records(Vec<Vec<(&'static str, String)>>),
}

impl Draft {
    /// A record of those `fields` that have a value.
    pub(crate) fn of(
        view: &'static str,
        record: &'static str,
        fields: &[(&'static str, &str)],
    ) -> Self {
        let stated = fields.iter().filter(|(_, value)| !value.is_empty());
        let fields = stated.map(|&(name, value)| (name, Field::Text(value.to_owned()))).collect();
        Self { view, record, fields }
    }

    /// Adds a field, unless it is empty.
    #[must_use]
    pub(crate) fn with(mut self, name: &'static str, field: Field) -> Self {
        let empty = match &field {
            Field::Text(text) => text.is_empty(),
            Field::List(list) => list.is_empty(),
            Field::Records(records) => records.is_empty(),
        };
        if !empty {
            self.fields.push((name, field));
        }
        self
    }
}
