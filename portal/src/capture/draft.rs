//! The description of one table while it is being written.

use pdml_library::capture::{
    Column, DecimalMark, Family, Holds, Kind, Layout, MOST_PROPERTIES, Page, Passage, Property,
    Semantics, Table, Wording, code_for,
};

use super::form::Form;

/// Each choice with its value in the form, and its label.
pub(super) type Choices<T> = &'static [(T, &'static str, &'static str)];

pub(super) const HOLDS: Choices<Holds> = &[
    (Holds::Number, "number", "A number"),
    (Holds::Text, "text", "Text"),
    (Holds::PartNumber, "part_number", "The part number"),
    (Holds::Nsn, "nsn", "The NSN"),
    (Holds::File, "file", "Links to files"),
    (Holds::Ignored, "ignored", "Nothing: ignore it"),
];
pub(super) const KINDS: Choices<Kind> = &[
    (Kind::Context, "context", "Context parameter"),
    (Kind::Derived, "derived", "Derived value"),
    (Kind::Constant, "constant", "Constant"),
];
pub(super) const DECIMAL_MARKS: Choices<Option<DecimalMark>> = &[
    (None, "", "Not stated"),
    (Some(DecimalMark::Point), "point", "Point: 1,250.5"),
    (Some(DecimalMark::Comma), "comma", "Comma: 1.250,5"),
];

pub(super) struct Draft<'a> {
    page: &'a Page,
    table: &'a Table,
    pub passages: Vec<Passage>,
    pub layout: Layout<'a>,
    /// With the page's other families.
    pub semantics: Semantics,
    /// Where this one is among them.
    pub index: usize,
    /// The passages that are the name and the definition, unless those are typed.
    pub marked: [Option<usize>; 2],
    /// Whether the table's headings differ from those that were described.
    pub has_changed: bool,
}

impl<'a> Draft<'a> {
    /// As the page describes the table, or else as guessed.
    pub fn first(page: &'a Page, table: &'a Table, mut semantics: Semantics) -> Self {
        let (passages, known) = (page.passages(table), page.family_of(table, &semantics));
        let layout = table.layout(known.map(|index| semantics.families[index].heading_rows));
        if semantics.families.is_empty() && semantics.language.is_empty() {
            page.language().clone_into(&mut semantics.language);
        }
        let index = known.unwrap_or(semantics.families.len());
        semantics.families.extend(known.is_none().then(Family::default));
        let family = &mut semantics.families[index];
        let columns = layout.likely_columns(&family.columns);
        let has_changed = known.is_some() && columns != family.columns;
        let marked = if known.is_some() {
            let marked = |wording| passages.iter().find(|it| it.is_marked_as(wording));
            [marked(&family.name), marked(&family.definition)]
        } else {
            family.code = code_for(&page.title_of(table).unwrap_or_default());
            family.decimal_mark = layout.evident_decimal_mark(&columns);
            page.likely_passages(table, &passages)
        };
        (family.columns, family.heading_rows) = (columns, layout.heading_rows);
        let marked = marked.map(|passage| passage.map(|it| it.id));
        Self { page, table, passages, layout, semantics, index, marked, has_changed }
    }

    /// Takes what was typed and chosen.
    pub fn fill(&mut self, form: &Form) {
        let text = |name: &str| form.text(name).to_owned();
        let column = |at: &str, heading| Column {
            heading,
            holds: chosen(HOLDS, form.text(&format!("{at}_holds"))),
            name: text(&format!("{at}_name")),
            symbol: text(&format!("{at}_symbol")),
            unit: text(&format!("{at}_unit")),
        };
        let earlier = self.table.layout(form.number("described_heading_rows"));
        self.layout = self.table.layout(form.number("heading_rows"));
        // With other heading rows, a column that is still as it was guessed is guessed anew.
        let (stale, mut columns) = (earlier.likely_columns(&[]), self.layout.likely_columns(&[]));
        for (index, guess) in columns.iter_mut().enumerate() {
            let typed = column(&format!("c{index}"), guess.heading.clone());
            let is_untouched = stale
                .get(index)
                .is_some_and(|it| typed == Column { heading: guess.heading.clone(), ..it.clone() });
            if form.has(&format!("c{index}_holds")) && !is_untouched {
                *guess = typed;
            }
        }
        let sections = form.has("sections_holds").then(|| column("sections", String::new()));
        let is_said = |it: &Column| {
            it.holds != Holds::Ignored || !(it.name.clone() + &it.symbol + &it.unit).is_empty()
        };
        let property = |index| Property {
            kind: chosen(KINDS, form.text(&format!("p{index}_kind"))),
            name: text(&format!("p{index}_name")),
            symbol: text(&format!("p{index}_symbol")),
            unit: text(&format!("p{index}_unit")),
            value: text(&format!("p{index}_value")),
        };
        let is_filled = |it: &Property| *it != Property { kind: it.kind, ..Property::default() };
        let semantics = &mut self.semantics;
        semantics.families[self.index] = Family {
            table: String::new(),
            code: text("code"),
            version: text("version"),
            parent: text("parent"),
            name: Wording::Typed(text("name")),
            definition: Wording::Typed(text("definition")),
            heading_rows: self.layout.heading_rows,
            decimal_mark: chosen(DECIMAL_MARKS, form.text("decimal_mark")),
            columns,
            sections: sections.filter(is_said),
            properties: (0..MOST_PROPERTIES).map(property).filter(is_filled).collect(),
        };
        (semantics.supplier, semantics.supplier_name) = (text("supplier"), text("supplier_name"));
        (semantics.cage, semantics.language) = (text("cage"), text("language"));
        semantics.distribution = text("distribution");
        self.marked = ["name", "definition"].map(|name| {
            form.number(&format!("{name}_from")).filter(|_| form.text(name).is_empty())
        });
        self.has_changed = false;
    }

    pub fn family(&self) -> &Family {
        &self.semantics.families[self.index]
    }

    /// The page with this description in it.
    pub fn document(&self) -> Result<Page, String> {
        let (mut revision, mut semantics) =
            (self.page.revise(&self.semantics), self.semantics.clone());
        let family = &mut semantics.families[self.index];
        family.table = revision.mark_table(self.table);
        for (wording, marked) in
            [&mut family.name, &mut family.definition].into_iter().zip(self.marked)
        {
            if let Some(passage) = self.passages.iter().find(|it| Some(it.id) == marked) {
                *wording = revision.mark_passage(passage);
            }
        }
        revision.finish(semantics)
    }
}

fn chosen<T: Copy + Default>(choices: Choices<T>, value: &str) -> T {
    choices.iter().find(|choice| choice.1 == value).map(|choice| choice.0).unwrap_or_default()
}
