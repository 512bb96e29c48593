//! What calamine does not tell of an ODS file: which cells are merged, and how much room it will take.

use std::io::{self, BufRead};

use calamine::Dimensions;

#[derive(Default)]
pub struct Sheet {
    /// The cells that are merged over several rows.
    pub merged: Vec<Dimensions>,
    /// Up to the last row and column with a value. calamine holds every cell in between.
    pub rows: u32,
    pub columns: u32,
    /// No less than its text takes once each repeated cell is written out.
    pub bytes: u64,
}

/// The sheets of `content.xml`, in order. Only tags matter here, and in XML each `<` begins one.
pub fn sheets(content: impl BufRead) -> io::Result<Vec<Sheet>> {
    let mut sheets = Vec::new();
    let (mut row, mut next_row, mut column) = (0_u32, 0_u32, 0_u32);
    let mut copies = 0;
    for tag in content.split(b'<') {
        let tag = tag?;
        let tag = String::from_utf8_lossy(&tag);
        let name = tag.split(|c: char| c.is_whitespace() || "/>".contains(c)).next();
        match (name.unwrap_or_default(), sheets.last_mut()) {
            ("table:table", _) => {
                sheets.push(Sheet::default());
                next_row = 0;
            }
            ("table:table-row", _) => {
                (row, column, copies) = (next_row, 0, 0);
                next_row = row.saturating_add(count(&tag, "number-rows-repeated"));
            }
            ("table:table-cell" | "table:covered-table-cell", Some(sheet)) => {
                let next_column = column.saturating_add(count(&tag, "number-columns-repeated"));
                copies = 0;
                if tag.contains("value") || tag.contains("formula") {
                    copies =
                        u64::from(next_row.saturating_sub(row)) * u64::from(next_column - column);
                    (sheet.rows, sheet.columns) = (next_row, sheet.columns.max(next_column));
                    let bottom = row.saturating_add(count(&tag, "number-rows-spanned") - 1);
                    if bottom > row {
                        sheet.merged.push(Dimensions::new((row, column), (bottom, column)));
                    }
                }
                column = next_column;
            }
            _ => {}
        }
        if let Some(sheet) = sheets.last_mut() {
            let spaces = if name == Some("text:s") { count(&tag, "text:c") } else { 0 };
            let length = tag.len() as u64 + u64::from(spaces);
            sheet.bytes = sheet.bytes.saturating_add(length.saturating_mul(copies));
        }
    }
    Ok(sheets)
}

/// An attribute that counts rows or columns; 1 where it is absent.
fn count(tag: &str, attribute: &str) -> u32 {
    let value = tag.split_once(attribute).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let number = value.and_then(|value| value.trim().parse::<u64>().ok());
    number.map_or(1, |number| number.max(1).try_into().unwrap_or(u32::MAX))
}
