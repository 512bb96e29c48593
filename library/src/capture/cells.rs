//! From the cells of a column to a property's values.

use super::html::{Content, LONGEST_TEXT};
use super::number::{
    DecimalMark, Printed, is_absent, is_of_raised_mark, with_plain_fractions, without_signs,
};
use super::remark::{Field, Remarks, Weight, quoted};
use super::table::LONGEST_LABEL;
use super::{Column, Holds, heading, link};
use crate::model::Format;

/// Of one column's faults of one weight, so many are given each with its row.
const ROWS_NAMED: usize = 10;
const DITTO_MARKS: [&str; 6] = ["\"", "”", "„", "〃", "''", "do."];

/// One column, with the number of each cell's row.
pub struct Cells<'a> {
    pub column: &'a Column,
    pub field: Field,
    pub rows: Vec<(usize, Option<&'a Content>)>,
}

/// What is wrong with a cell.
struct Fault(Weight, Field, String);

impl Cells<'_> {
    pub fn values(&self, mark: Option<DecimalMark>, remarks: &mut Remarks) -> Vec<Option<String>> {
        let (mut values, mut faults) = (Vec::<Option<String>>::new(), Vec::new());
        let mut footnoted = Vec::new();
        for &(row, content) in &self.rows {
            let above =
                values.last().and_then(Option::as_ref).filter(|it| it.len() <= LONGEST_LABEL);
            let value = match content {
                Some(it) if above.is_some() && DITTO_MARKS.contains(&it.text.as_str()) => {
                    above.cloned()
                }
                Some(content) if !is_absent(&content.text) => match self.value(content, mark) {
                    Ok((value, has_footnote)) => {
                        footnoted.extend((has_footnote || content.has_footnote).then_some(row));
                        Some(value)
                    }
                    Err(fault) => {
                        faults.push((row, fault));
                        None
                    }
                },
                _ => None,
            };
            values.push(value);
        }
        self.report(faults, remarks);
        if let Some(&first) = footnoted.first() {
            let others = match footnoted.len() - 1 {
                0 => String::new(),
                more => format!(", here and in {more} more"),
            };
            let message = format!(
                "the value under {} has a footnote's mark{others}. It is read without it, and the footnote is not read",
                self.title()
            );
            remarks.add_at(first, Weight::Warning, self.field, message);
        }
        values
    }

    /// With whether a footnote's mark was taken off.
    fn value(&self, content: &Content, mark: Option<DecimalMark>) -> Result<(String, bool), Fault> {
        let lost = |cause: &str| {
            let message =
                format!("{} {cause}, so the part has no {}", quoted(&content.text), self.title());
            Fault(Weight::Warning, self.field, message)
        };
        if content.is_cut {
            return Err(lost(&format!("is longer than {LONGEST_TEXT} bytes")));
        }
        let line = content.line();
        match self.column.holds {
            Holds::Number => {}
            Holds::PartNumber | Holds::Nsn => {
                let bare = without_signs(&line).0;
                let unmarked = bare.trim_end_matches(is_of_raised_mark);
                let has_mark = bare[unmarked.len()..].contains(|c| c != ')');
                let bare = if has_mark { unmarked.trim_end() } else { bare };
                return Ok((bare.to_owned(), bare != line));
            }
            _ => {
                let (bare, has_footnote) = without_signs(&line);
                return Ok((with_plain_fractions(bare), has_footnote));
            }
        }
        // A unit may stand on a line of its own, but two lines of digits are two values.
        let has_one = content.text.lines().filter(|it| it.contains(char::is_numeric)).count() == 1;
        let printed =
            Printed::read(&line).filter(|_| has_one).ok_or_else(|| lost("is not one number"))?;
        let stated = self.column.unit.trim();
        let is_stated_unit = printed.unit == stated
            || heading::unit(&printed.unit).is_some_and(|it| Some(it) == heading::unit(stated));
        if !printed.unit.is_empty() && !is_stated_unit {
            return Err(lost(&if stated.is_empty() {
                "is more than a number, and the column has no unit".to_owned()
            } else {
                format!("is not in {stated}")
            }));
        }
        match (printed.value(mark), mark) {
            (Some(value), _) => Ok((value.to_owned(), printed.has_footnote)),
            (None, Some(DecimalMark::Point)) => Err(lost("is no number with a decimal point")),
            (None, Some(DecimalMark::Comma)) => Err(lost("is no number with a decimal comma")),
            (None, None) => Err(Fault(
                Weight::Unreadable,
                Field::DecimalMark,
                format!(
                    "{} under {} depends on the decimal mark, and the table does not settle that. Say whether it is a point or a comma",
                    quoted(&line),
                    self.title()
                ),
            )),
        }
    }

    /// For each format that the column links to, each part's file below the site's folder.
    pub fn files(&self, folder: &str, remarks: &mut Remarks) -> Vec<(Format, Vec<Option<String>>)> {
        let mut files = Format::ALL.map(|format| (format, vec![None; self.rows.len()]));
        let mut faults = Vec::new();
        for (index, &(row, content)) in self.rows.iter().enumerate() {
            let Some(content) = content else { continue };
            let mut lose = |link: &str, cause: &str| {
                let message =
                    format!("{} {cause}, so the part is offered without it", quoted(link));
                faults.push((row, Fault(Weight::Warning, self.field, message)));
            };
            // With no link, the cell may name the file.
            let named =
                (content.links.is_empty() && !is_absent(&content.text)).then_some(&content.text);
            for link in content.links.iter().chain(named) {
                let path = match link::path(link, folder) {
                    Ok(path) => path,
                    Err(cause) => {
                        lose(link, cause);
                        continue;
                    }
                };
                for (_, paths) in files.iter_mut().filter(|it| it.0 == Format::of_file(&path)) {
                    if *paths[index].get_or_insert_with(|| path.clone()) != path {
                        lose(link, "is the second file of its format in one cell");
                    }
                }
            }
        }
        self.report(faults, remarks);
        files.into_iter().filter(|(_, paths)| paths.iter().any(Option::is_some)).collect()
    }

    fn title(&self) -> String {
        let names = [&self.column.name, &self.column.heading, &self.column.symbol];
        quoted(names.into_iter().find(|it| !it.is_empty()).map_or("", |it| it))
    }

    fn report(&self, faults: Vec<(usize, Fault)>, remarks: &mut Remarks) {
        let (grave, slight): (Vec<_>, Vec<_>) =
            faults.into_iter().partition(|it| it.1.0 > Weight::Warning);
        let unnamed = slight.len().saturating_sub(ROWS_NAMED);
        for (row, Fault(weight, field, message)) in
            grave.into_iter().take(1).chain(slight.into_iter().take(ROWS_NAMED))
        {
            remarks.add_at(row, weight, field, message);
        }
        if unnamed > 0 {
            let message =
                format!("{unnamed} more of the cells under {} cannot be read", self.title());
            remarks.add(Weight::Warning, self.field, message);
        }
    }
}
