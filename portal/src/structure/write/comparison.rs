//! A comparison as JSON, CSV or XLSX.

use std::collections::BTreeMap;

use pdml_toolkit::Text;
use serde::Serialize;

use super::super::Format;
use super::super::comparison::{Change, Comparison, Field, Pair, Row, Side};
use super::super::effectivity::Basis;
use super::Cover;
use super::table::Table;
use crate::Problem;
use crate::authority::Standing;
use crate::sheets::Sheet;

#[rustfmt::skip]
const ROWS: [&str; 27] = [
    "change", "part", "cage", "name", "differs_in", "left_quantity", "right_quantity",
    "left_revision", "right_revision", "left_serials", "right_serials", "left_usable_on",
    "right_usable_on", "left_find_number", "right_find_number", "left_designators",
    "right_designators", "left_position", "right_position", "left_lots", "right_lots",
    "left_variant", "right_variant", "left_condition", "right_condition", "left_assignments",
    "right_assignments",
];

#[derive(Serialize)]
struct Body<'a> {
    assembly: Option<String>,
    left: Option<Heading<'a>>,
    right: Option<Heading<'a>>,
    /// What `left=` and `right=` take.
    lists: &'a [String],
    added: usize,
    removed: usize,
    changed: usize,
    same: usize,
    rows: Table,
}

#[derive(Serialize)]
struct Heading<'a> {
    list: &'a str,
    site: &'a str,
    revision: Option<&'a str>,
    as_of: String,
    /// The serial, the lot and the usable-on code, where they are given.
    #[serde(flatten)]
    end_item: BTreeMap<&'static str, &'a str>,
    #[serde(flatten)]
    standing: &'a Standing,
}

impl Cover<'_> {
    pub fn comparison(&self, comparison: &Comparison) -> Result<Vec<u8>, Problem> {
        let pair = comparison.pair.as_ref();
        let rows = pair.iter().flat_map(|pair| &pair.rows);
        let rows = Table::new(ROWS, rows.map(|(row, name)| cells(row, name.clone())));
        if self.request.format != Format::Json {
            let mut sheet = Sheet::new("Comparison", rows.headers, rows.rows);
            for (header, side) in
                ["left", "right"].into_iter().zip(pair.iter().flat_map(|it| &it.sides))
            {
                let Side { list, day, .. } = side;
                let words = format!(
                    "{} as of {day}{} {}",
                    list.label,
                    side.end_item().words(),
                    list.standing.word()
                );
                sheet = sheet.noting(header, words.trim_end());
            }
            return self.sheet(sheet);
        }
        let count = |change| pair.map_or(0, |pair: &Pair| pair.count(change));
        self.json(Body {
            assembly: comparison.assembly.as_ref().map(|node| node.thing.to_string()),
            left: pair.map(|pair| Heading::of(&pair.sides[0])),
            right: pair.map(|pair| Heading::of(&pair.sides[1])),
            lists: pair.map_or(&[], |pair| &pair.sides[0].labels),
            added: count(Change::Added),
            removed: count(Change::Removed),
            changed: count(Change::Changed),
            same: count(Change::Same),
            rows,
        })
    }
}

impl<'a> Heading<'a> {
    fn of(side @ Side { list, day, .. }: &'a Side) -> Self {
        let revision =
            list.name.assembly_revision.as_deref().or(list.name.list_revision.as_deref());
        let (as_of, standing) = (day.to_string(), &list.standing);
        let given = |basis: Basis| Some((basis.parameter(), side.end_item().get(basis)?));
        let end_item = Basis::ALL.into_iter().filter_map(given).collect();
        Self { list: &list.label, site: &list.site, revision, as_of, end_item, standing }
    }
}

fn cells(row: &Row, name: Option<Text>) -> [Option<Text>; ROWS.len()] {
    let thing = &row.entry().held;
    let part = match &thing.serial {
        Some(serial) if *serial != thing.number => format!("{} serial {serial}", thing.number),
        _ => thing.title(),
    };
    let fields: Vec<&str> = row.fields().iter().map(|field| field.name()).collect();
    let first = [
        Some(row.change().word().into()),
        Some(part.into()),
        thing.cage.clone(),
        name,
        Some(fields.join("; ").into()),
    ];
    let values = Field::ALL
        .into_iter()
        .flat_map(|field| row.sides().map(|entry| entry.map(|entry| Text::from(field.of(entry)))));
    let mut cells = first.into_iter().chain(values);
    std::array::from_fn(|_| cells.next().flatten())
}
