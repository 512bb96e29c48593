//! The page on which a supplier says what a table means.

use askama::Template;
use pdml_library::capture::{
    Column, Field, Holds, MOST_HEADING_ROWS, MOST_PROPERTIES, Property, Reading, Remark, Weight,
    Wording,
};

use super::control::{Control, Group, Remarks};
use super::draft::{DECIMAL_MARKS, Draft, HOLDS, KINDS};
use super::form::Carried;
use super::preview::{Preview, shortened};
use crate::Problem;
use crate::overview::counted;
use crate::web::Page;

const SPARE_PROPERTIES: usize = 3;

#[derive(Template)]
#[template(path = "capture/describe.html")]
struct DescribePage {
    carried: Carried,
    table: usize,
    heading_rows: usize,
    has_changed: bool,
    is_refused: bool,
    /// Why nothing could be checked.
    fault: Option<String>,
    errors: usize,
    warnings: usize,
    /// The page's other families that have errors.
    unsound: Vec<String>,
    /// Those that belong to no field.
    remarks: Remarks,
    source: Preview,
    identity: Vec<Group>,
    layout: Group,
    columns: Vec<Group>,
    properties: Vec<Group>,
    parts: Option<Preview>,
}

/// Draws a draft's fields.
struct Fields<'a> {
    draft: &'a Draft<'a>,
    remarks: Vec<&'a Remark>,
}

pub(super) fn page(
    carried: Carried,
    table: usize,
    draft: &Draft,
    reading: &Result<Reading, String>,
    is_refused: bool,
) -> Result<Page, Problem> {
    let (fault, reading) = (reading.as_ref().err().cloned(), reading.as_ref().ok());
    let all = reading.iter().flat_map(|it| &it.remarks);
    let (own, others): (Vec<_>, Vec<_>) =
        all.partition(|it| it.family.is_none_or(|it| it == draft.index));
    let errors = own.iter().filter(|it| it.weight >= Weight::Error).count();
    let is_unsound = |index: usize| {
        others.iter().any(|it| it.family == Some(index) && it.weight >= Weight::Error)
    };
    let families = reading.iter().flat_map(|it| it.families.iter().enumerate());
    let fields = Fields { draft, remarks: own };
    let view = DescribePage {
        carried,
        table,
        heading_rows: draft.layout.heading_rows,
        has_changed: draft.has_changed,
        is_refused,
        fault,
        errors,
        warnings: fields.remarks.len() - errors,
        unsound: families
            .filter(|it| is_unsound(it.0))
            .map(|it| shortened(&it.1.title, 60))
            .collect(),
        remarks: fields.remarks("whole", &[Field::Whole]),
        source: Preview::of_table("The table".to_owned(), &draft.layout),
        identity: fields.identity(),
        layout: fields.layout(),
        columns: fields.columns(),
        properties: fields.properties(),
        parts: reading.and_then(|it| Preview::of_parts(it, draft.index)),
    };
    Page::new("Describe a table", &view)
}

impl DescribePage {
    /// Each group that has an error, to link to.
    fn faulty(&self) -> Vec<&Group> {
        let groups =
            self.identity.iter().chain([&self.layout]).chain(&self.columns).chain(&self.properties);
        groups.filter(|it| it.remarks.has_error()).collect()
    }
}

impl Fields<'_> {
    fn remarks(&self, id: &str, fields: &[Field]) -> Remarks {
        let remarks = self.remarks.iter().copied().filter(|it| fields.contains(&it.field));
        Remarks::new(format!("{id}-remarks"), remarks)
    }

    fn group(&self, id: &str, legend: &str, controls: Vec<(Option<Field>, Control)>) -> Group {
        let fields: Vec<Field> = controls.iter().filter_map(|it| it.0).collect();
        let flagged = |(field, control): (Option<Field>, Control)| {
            let is_invalid =
                self.remarks.iter().any(|it| Some(it.field) == field && it.weight >= Weight::Error);
            Control { is_invalid, ..control }
        };
        Group::new(legend, controls.into_iter().map(flagged).collect(), self.remarks(id, &fields))
    }

    fn identity(&self) -> Vec<Group> {
        let (page, family, text) = (&self.draft.semantics, self.draft.family(), Control::text);
        let supplier = vec![
            (
                Some(Field::Supplier),
                text("supplier", "Supplier's code", &page.supplier).hint("Such as ACME."),
            ),
            (None, text("supplier_name", "Supplier's name", &page.supplier_name)),
            (
                Some(Field::Cage),
                text("cage", "CAGE code", &page.cage).hint("It leads from parts to their NSNs."),
            ),
            (None, text("language", "Language", &page.language).hint("Such as en or de.")),
            (
                Some(Field::Distribution),
                text("distribution", "Distribution", &page.distribution)
                    .hint("A if anyone may see it."),
            ),
        ];
        let identifier = vec![
            (Some(Field::Code), text("code", "Family's code", &family.code)),
            (
                Some(Field::Version),
                text("version", "Version", &family.version).hint("001 if left empty."),
            ),
            (
                Some(Field::Parent),
                text("parent", "Parent family", &family.parent)
                    .hint("CODE or SUPPLIER.CODE, if it has one."),
            ),
        ];
        let [name, definition] = self.draft.marked;
        vec![
            self.group("supplier", "Supplier", supplier),
            self.group("family", "Family", identifier),
            self.wording(("name", "Name", Field::Name), &family.name, name),
            self.wording(
                ("definition", "Definition", Field::Definition),
                &family.definition,
                definition,
            ),
        ]
    }

    fn wording(
        &self,
        (name, legend, field): (&str, &str, Field),
        wording: &Wording,
        marked: Option<usize>,
    ) -> Group {
        let passages =
            self.draft.passages.iter().map(|it| (it.id.to_string(), shortened(&it.text, 90)));
        let marked = marked.map(|id| id.to_string()).unwrap_or_default();
        let from_page = Control {
            options: [(String::new(), "None".to_owned())].into_iter().chain(passages).collect(),
            ..Control::text(format!("{name}_from"), "Text on the page", &marked)
        };
        let typed = match wording {
            Wording::Typed(text) => text,
            Wording::Marked { .. } => "",
        };
        let typed = Control::text(name, "Or type it", typed);
        self.group(name, legend, vec![(None, from_page), (Some(field), typed)])
    }

    fn layout(&self) -> Group {
        let family = self.draft.family();
        let heading_rows = Control {
            options: (1..=MOST_HEADING_ROWS).map(|it| (it.to_string(), it.to_string())).collect(),
            ..Control::text("heading_rows", "Rows of headings", &family.heading_rows.to_string())
        };
        let mark =
            Control::choice("decimal_mark", "Decimal mark", DECIMAL_MARKS, &family.decimal_mark);
        self.group("layout", "Layout", vec![(None, heading_rows), (Some(Field::DecimalMark), mark)])
    }

    fn columns(&self) -> Vec<Group> {
        let (family, layout) = (self.draft.family(), &self.draft.layout);
        let group = |at: &str, index, legend: &str, column: &Column, mut samples: Vec<String>| {
            let controls = vec![
                Control::choice(format!("{at}_holds"), "Holds", HOLDS, &column.holds),
                Control::text(format!("{at}_name"), "Name", &column.name),
                Control::text(format!("{at}_symbol"), "Symbol", &column.symbol),
                Control::text(format!("{at}_unit"), "Unit", &column.unit),
            ];
            let mut group = Group::new(legend, controls, self.remarks(at, &[Field::Column(index)]));
            samples.retain(|it| !it.is_empty());
            group.samples = shortened(&samples.join(" · "), 80);
            group
        };
        let rows: Vec<Vec<String>> = layout.rows().take(4).collect();
        let mut groups = Vec::new();
        for (index, column) in family.columns.iter().enumerate() {
            let legend = format!("{}. {}", index + 1, shortened(&column.heading, 80));
            let samples = rows.iter().map(|row| row[index].clone()).collect();
            groups.push(group(&format!("c{index}"), index, &legend, column, samples));
        }
        let sections = layout.sections();
        if !sections.is_empty() || family.sections.is_some() {
            let ignored = Column { holds: Holds::Ignored, ..Column::default() };
            let column = family.sections.as_ref().unwrap_or(&ignored);
            groups.push(group(
                "sections",
                family.columns.len(),
                "Rows across the table",
                column,
                sections,
            ));
        }
        groups
    }

    fn properties(&self) -> Vec<Group> {
        let spare = Property::default();
        let properties = self.draft.family().properties.iter().chain([&spare; SPARE_PROPERTIES]);
        let group = |(index, property): (usize, &Property)| {
            let at = format!("p{index}");
            let controls = vec![
                Control::choice(format!("{at}_kind"), "Kind", KINDS, &property.kind),
                Control::text(format!("{at}_name"), "Name", &property.name),
                Control::text(format!("{at}_symbol"), "Symbol", &property.symbol),
                Control::text(format!("{at}_unit"), "Unit", &property.unit),
                Control::text(format!("{at}_value"), "Default, formula or value", &property.value),
            ];
            let remarks = self.remarks(&at, &[Field::Property(index)]);
            Group::new(format!("Property {}", index + 1), controls, remarks)
        };
        properties.take(MOST_PROPERTIES).enumerate().map(group).collect()
    }
}
