//! Families and parts, one a row.

use pdml_library::model::{Family, Sites};
use pdml_library::parts::{Catalogue, Value};
use pdml_library::selection::{Form, Role, Row, Selection};

use crate::Problem;
use crate::changes::Format;
use crate::library::holdings::Holdings;
use crate::overview::{aligned, printable};
use crate::sheets::Sheet;

const DEEPEST_INDENT: usize = 20;

pub(super) struct Grid {
    title: &'static str,
    /// Each with whether its cells are numbers.
    headers: Vec<(String, bool)>,
    rows: Vec<Vec<String>>,
}

fn joined(sites: &Sites) -> String {
    sites.iter().map(String::as_str).collect::<Vec<_>>().join(", ")
}

impl Grid {
    fn new(title: &'static str, rows: usize) -> Self {
        Self { title, headers: Vec::new(), rows: vec![Vec::new(); rows] }
    }

    fn add(&mut self, header: &str, is_numeric: bool, cells: impl Iterator<Item = String>) {
        self.headers.push((header.to_owned(), is_numeric));
        self.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
    }

    fn add_unless_empty(&mut self, header: &str, cells: impl Iterator<Item = String> + Clone) {
        if cells.clone().any(|cell| !cell.is_empty()) {
            self.add(header, false, cells);
        }
    }

    pub fn families(catalogue: &Catalogue, families: &[(usize, &Family)], language: &str) -> Self {
        let (mut grid, counts) = (Self::new("Families", families.len()), catalogue.counts());
        let all = || families.iter().map(|it| it.1);
        grid.add("code", false, all().map(|it| it.id.code.clone()));
        grid.add("name", false, all().map(|it| it.title_in(language).to_owned()));
        grid.add(
            "parent",
            false,
            all().map(|it| it.parent.as_ref().map(|it| it.code.clone()).unwrap_or_default()),
        );
        grid.add("supplier", false, all().map(|it| it.id.supplier.clone()));
        grid.add("version", false, all().map(|it| it.id.version.clone()));
        grid.add("parts", true, all().map(|it| counts.get(&it.id).unwrap_or(&0).to_string()));
        grid.add(
            "properties",
            true,
            all().map(|it| catalogue.library.properties_of(&it.id).len().to_string()),
        );
        // One family a line, for those who count lines.
        let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        grid.add(
            "definition",
            false,
            all().map(|it| one_line(it.definition.in_language(language))),
        );
        grid.add("site", false, all().map(|it| joined(&it.sites)));
        grid
    }

    pub fn tree(catalogue: &Catalogue, families: &[(usize, &Family)], language: &str) -> Self {
        let (mut grid, counts) = (Self::new("Families", families.len()), catalogue.counts());
        let all = || families.iter().map(|it| it.1);
        let indented = |(depth, family): &(usize, &Family)| {
            format!("{}{}", "  ".repeat(DEEPEST_INDENT.min(*depth)), family.title_in(language))
        };
        grid.add("code", false, all().map(|it| it.id.code.clone()));
        grid.add_unless_empty(
            "parts",
            all().map(|it| counts.get(&it.id).map(ToString::to_string).unwrap_or_default()),
        );
        grid.add("site", false, all().map(|it| joined(&it.sites)));
        grid.add("name", false, families.iter().map(indented));
        grid
    }

    /// Its columns do not depend on which rows there are.
    pub fn parts(form: &Form, selection: &Selection, language: &str) -> Self {
        let (mut grid, rows) = (Self::new("Parts", selection.rows.len()), || selection.rows.iter());
        grid.add("family", false, rows().map(|it| it.parts.family.code.clone()));
        grid.add("part_number", false, rows().map(|it| it.part.number.clone().unwrap_or_default()));
        let is_wanted = |at: &usize| {
            let column = &form.columns[*at];
            let is_repeated = ["part number", "part_number", "nsn", "cage"]
                .contains(&column.title().to_lowercase().as_str());
            let is_set = || selection.context.iter().any(|it| it.column == *at);
            !is_repeated && (column.role != Role::Parameter || is_set())
        };
        grid.add_values(selection, (0..form.columns.len()).filter(is_wanted), language, |it| {
            it.text.to_string()
        });
        grid.add("cage", false, rows().map(|it| it.part.cage.clone().unwrap_or_default()));
        grid.add("nsn", false, rows().map(|it| it.part.nsn.clone().unwrap_or_default()));
        grid.add("site", false, rows().map(|it| joined(&it.part.sites)));
        grid
    }

    pub fn brief(form: &Form, selection: &Selection, language: &str) -> Self {
        let (mut grid, rows) = (Self::new("Parts", selection.rows.len()), || selection.rows.iter());
        grid.add_unless_empty(
            "part number",
            rows().map(|it| it.part.number.clone().unwrap_or_default()),
        );
        if form.families_with_parts() > 1 {
            grid.add("family", false, rows().map(|it| it.parts.family.code.clone()));
        }
        grid.add_values(selection, selection.shown().into_iter(), language, Value::brief);
        grid.add_unless_empty("NSN", rows().map(|it| it.part.nsn.clone().unwrap_or_default()));
        grid.add("site", false, rows().map(|it| joined(&it.part.sites)));
        grid
    }

    fn add_values(
        &mut self,
        selection: &Selection,
        columns: impl Iterator<Item = usize>,
        language: &str,
        spell: fn(&Value) -> String,
    ) {
        for at in columns {
            let column = &selection.columns[at];
            let unit =
                if column.unit.is_empty() { String::new() } else { format!(" ({})", column.unit) };
            let header = format!("{}{unit}", selection.title_of(at, language));
            let cell = |row: &Row| row.value(at).map(spell).unwrap_or_default();
            self.add(&header, column.is_numeric(), selection.rows.iter().map(cell));
        }
    }

    pub fn text(self, heading: &[String], lacks: &[String]) -> Vec<u8> {
        let headers = self.headers.into_iter().map(|it| it.0).collect();
        let table = Some(headers).filter(|_| !self.rows.is_empty()).into_iter().chain(self.rows);
        let table: Vec<Vec<String>> =
            table.map(|row| row.iter().map(|it| printable(it)).collect()).collect();
        let lacks = lacks.iter().map(|it| format!("! Incomplete: {it}"));
        let above = heading.iter().cloned().chain(lacks).map(|it| printable(&it));
        above.chain(aligned(&table, "")).flat_map(|line| (line + "\n").into_bytes()).collect()
    }

    pub fn file(
        self,
        format: Format,
        holdings: &Holdings,
        lacks: &[String],
        notes: &[String],
    ) -> Result<Vec<u8>, Problem> {
        let has_notes = !notes.is_empty() && !self.rows.is_empty();
        let rows = self.rows.into_iter().map(|row| row.into_iter().map(Into::into).collect());
        let mut sheet = Sheet::of_columns(self.title, self.headers, rows.collect());
        if has_notes {
            sheet = sheet.noting("note", &notes.join(" "));
        }
        let sheet = sheet.lacking(lacks).released(holdings.release);
        if format == Format::Xlsx { sheet.xlsx() } else { sheet.csv() }
    }
}
