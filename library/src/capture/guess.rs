//! A first description of a table, for the supplier to correct.

use std::collections::BTreeSet;

use pdml_toolkit::formula::is_same;

use super::heading::{self, Heading};
use super::html::{Content, Page};
use super::number::{DecimalMark, Printed};
use super::{Column, Holds, Layout, Passage, Semantics, Table};
use crate::description::is_padded;
use crate::model::{Format, word};
use crate::naming::spelt_out;

/// Headings, without their spaces and signs.
const OF_PART_NUMBERS: &str = "partnumber partno pn designation ordercode orderno ordernumber \
    itemno itemnumber articleno articlenumber artno artnr bestellnr bestellnummer artikelnummer \
    bezeichnung kurzzeichen reference référence sku modelno catalogno catalogueno catno \
    catalognumber cataloguenumber bearingno bearingnumber productcode";

/// A heading that is further above a table than this is not its title.
const NODES_ABOVE: usize = 5_000;

impl Page {
    /// The index of the family that describes a table.
    pub fn family_of(&self, table: &Table, semantics: &Semantics) -> Option<usize> {
        let anchor = self.anchor_of(table.element)?;
        semantics.families.iter().position(|family| family.table == anchor)
    }

    /// As its `<html>` states it.
    pub fn language(&self) -> &str {
        let stated = self.named("html").find_map(|it| self.nodes[it].attribute("lang"));
        stated.unwrap_or_default().trim()
    }

    /// Its caption, the row across its top, or the nearest heading above it.
    pub fn title_of(&self, table: &Table) -> Option<String> {
        let mut children = self.nodes[table.element].children.iter().copied();
        let caption = children.find(|&it| self.nodes[it].name() == "caption");
        let is_heading = |it: &usize| {
            matches!(self.nodes[*it].name().as_bytes(), [b'h', b'1'..=b'6'] | b"title")
        };
        let above = (0..table.element).rev().take(NODES_ABOVE).find(is_heading);
        let text = |element: Option<usize>| element.map(|it| self.content(it).line());
        let titles = [text(caption), table.title().map(Content::line), text(above)];
        titles
            .into_iter()
            .flatten()
            .find(|it| !it.is_empty() && heading::unit_mentioned(it).is_none())
    }

    /// The likeliest name of a table's family, and the likeliest definition.
    pub fn likely_passages<'a>(
        &self,
        table: &Table,
        passages: &'a [Passage],
    ) -> [Option<&'a Passage>; 2] {
        let title = self.title_of(table);
        let name = passages.iter().rfind(|it| it.is_above && Some(&it.text) == title.as_ref());
        let is_definition = |it: &&Passage| {
            it.is_above && it.tag == "p" && name.is_some_and(|name| name.id < it.id)
        };
        [name, passages.iter().find(is_definition)]
    }
}

impl Layout<'_> {
    /// `known` are earlier descriptions, which follow their headings to wherever those now are.
    pub fn likely_columns(&self, known: &[Column]) -> Vec<Column> {
        let mut symbols: BTreeSet<String> = known.iter().map(|it| it.symbol.clone()).collect();
        let mut known: Vec<&Column> = known.iter().collect();
        let mut has_number = known.iter().any(|it| it.holds == Holds::PartNumber);
        let mut columns = Vec::new();
        for (index, heading) in self.headings().into_iter().enumerate() {
            if let Some(at) = known.iter().position(|it| is_same_heading(&it.heading, &heading)) {
                columns.push(Column { heading, ..known.remove(at).clone() });
                continue;
            }
            let mut column = self.likely_column(index, heading);
            if column.holds == Holds::PartNumber && std::mem::replace(&mut has_number, true) {
                column.holds = Holds::Text;
            }
            let numbered = (2..=symbols.len() + 2).map(|it| format!("{}_{it}", column.symbol));
            let free = [column.symbol.clone()]
                .into_iter()
                .chain(numbered)
                .find(|it| !symbols.contains(it));
            column.symbol = free.unwrap_or_default();
            symbols.insert(column.symbol.clone());
            columns.push(column);
        }
        columns
    }

    fn likely_column(&self, index: usize, heading: String) -> Column {
        let Heading { mut name, mut symbol, mut unit, .. } = Heading::read(&self.headings[index]);
        let count = self.cells(index).count();
        let mostly = |test: &dyn Fn(&Content) -> bool| {
            self.cells(index).filter(|it| test(it)).count() * 2 > count
        };
        let letters =
            heading.to_lowercase().replace('#', "no").replace(|c: char| !c.is_alphabetic(), "");
        let names_part = OF_PART_NUMBERS
            .split(' ')
            .any(|it| letters == it || it.len() > 5 && letters.contains(it))
            || ["part", "model", "item", "code"].contains(&letters.as_str());
        let has_model = |it: &Content| {
            it.links
                .iter()
                .any(|link| Format::of_file(super::link::without_query(link)) != Format::Other)
        };
        let quantity = |it: &Content| {
            Printed::read(&it.text)
                .filter(|it| it.unit.is_empty() || heading::unit(&it.unit).is_some())
        };
        let mut holds = if count == 0 {
            Holds::Ignored
        } else if letters == "nsn" || letters.contains("stocknumber") && letters.starts_with("nat")
        {
            Holds::Nsn
        } else if names_part {
            Holds::PartNumber
        } else if mostly(&has_model) {
            Holds::File
        } else if mostly(&|it| quantity(it).is_some()) {
            Holds::Number
        } else {
            Holds::Text
        };
        if holds != Holds::Number {
            unit.clear();
        } else if unit.is_empty() {
            let in_cells = self.cells(index).find_map(|it| heading::unit(&quantity(it)?.unit));
            in_cells.unwrap_or_default().clone_into(&mut unit);
        }
        if holds == Holds::Number
            && unit.is_empty()
            && self.cells(index).any(|it| is_padded(&it.text))
        {
            holds = Holds::Text;
        }
        if name.is_empty() {
            name = format!("Column {}", index + 1);
        }
        if symbol.is_empty() {
            symbol = code_for(&spelt_out(&name)).to_lowercase();
        }
        Column { heading, holds, name, symbol: word(&symbol), unit }
    }

    /// The mark that the numbers in these columns show, if none of them shows the other.
    pub fn evident_decimal_mark(&self, columns: &[Column]) -> Option<DecimalMark> {
        let numeric = columns.iter().enumerate().filter(|it| it.1.holds == Holds::Number);
        let cells = numeric.flat_map(|(index, _)| self.cells(index));
        let mut marks = cells.filter_map(|it| Printed::read(&it.text)?.shows());
        marks.next().filter(|first| marks.all(|other| other == *first))
    }
}

/// The first words of a name, as one word.
pub fn code_for(name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.take(5).collect::<Vec<_>>().join("_").to_uppercase()
}

/// Spacing may change, and the case of a word. That of a symbol may not: `d` is not `D`.
pub(super) fn is_same_heading(one: &str, other: &str) -> bool {
    let squeezed = |text: &str| text.replace(' ', "");
    let (ones, others) = (one.split(' '), other.split(' '));
    let is_word = |word: &str| word.len() > 3 && word.chars().all(char::is_alphabetic);
    squeezed(one) == squeezed(other)
        || ones.clone().count() == others.clone().count()
            && ones.zip(others).all(|(a, b)| a == b || is_word(a) && is_same(a, b))
}
