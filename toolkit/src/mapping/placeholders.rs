//! Takes out what stands in an identifier's field and identifies nothing, such as `N/A`: all the
//! records that bear it would otherwise be one item or one unit.

use std::collections::BTreeMap;

use super::{Mapping, Node, Rule, Spelling, Term, text_of};
use crate::Fault;
use crate::binding::{Content, Value};
use crate::identifier::{Serial, StockNumber, is_rounded};

impl Mapping {
    /// Gives a warning for each field and value, at the first record that had it.
    pub fn drop_placeholders(&self, content: &mut Content) -> Vec<Fault> {
        let mut warnings = BTreeMap::new();
        for rule in self.rules.iter().filter(|rule| !rule.identifiers.is_empty()) {
            let records = content.records.iter_mut().enumerate();
            for (at, record) in records.filter(|(_, record)| record.entity == rule.record) {
                for (field, cell, spelling) in &rule.identifiers {
                    let Some(cause) =
                        text_of(&record.values[*field]).and_then(|text| objection(text, *spelling))
                    else {
                        continue;
                    };
                    record.values[*field] = Value::Absent;
                    warnings
                        .entry((rule.cells[*cell].path.clone(), cause))
                        .or_insert(content.lines.get(at).copied());
                }
            }
        }
        warnings
            .into_iter()
            .map(|((field, cause), line)| Fault { line, element: Some(field), ..Fault::new(cause) })
            .collect()
    }
}

fn objection(text: &str, spelling: Spelling) -> Option<String> {
    match spelling {
        Spelling::StockNumber if is_rounded(text) => Some(format!(
            "{text:?} is read as empty: a spreadsheet has rounded it. Export the numbers again as text"
        )),
        Spelling::StockNumber if StockNumber::is_placeholder(text) => {
            Some(format!("{text:?} is read as no stock number"))
        }
        Spelling::Serial if Serial::stated(text).is_none() => {
            Some(format!("{text:?} is read as no serial"))
        }
        _ => None,
    }
}

impl Rule {
    pub(super) fn find_identifiers(&self) -> Vec<(usize, usize, Spelling)> {
        let mut cells = BTreeMap::new();
        self.clauses.iter().for_each(|clause| collect(&clause.node, &mut cells));
        let fields =
            (0..self.cells.len()).filter_map(|field| Some((field, self.shape.cell_of(field)?)));
        fields.filter_map(|(field, cell)| Some((field, cell, *cells.get(&cell)?))).collect()
    }
}

fn collect(node: &Node, cells: &mut BTreeMap<usize, Spelling>) {
    for (_, term) in &node.arguments {
        let mut term = term;
        while let Term::Each(_, inner) | Term::Unless(_, inner) | Term::Inward(inner) = term {
            term = inner;
        }
        match term {
            Term::Node(node) => collect(node, cells),
            Term::Field {
                cell,
                spelling: spelling @ (Spelling::StockNumber | Spelling::Serial),
                ..
            } => {
                cells.insert(*cell, *spelling);
            }
            _ => {}
        }
    }
}
