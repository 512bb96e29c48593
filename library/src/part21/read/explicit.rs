//! Classes whose instances are listed one by one.

use std::collections::BTreeMap;

use pdml_toolkit::part21::{Instance, Value};

use super::{File, Reading, at, not_understood, place, simple};
use crate::check::Finding;
use crate::model::{
    Case, Derivation, Domain, FamilyId, Listing, Pattern, Property, PropertyId, Table, Texts,
    ValueType,
};

/// What holds the numbers that instances bear.
const NUMBER: &str = "supplier_identification";

type Row = BTreeMap<String, String>;

impl File<'_> {
    /// With whether that is all of the value.
    pub(super) fn value(&self, value: &Value) -> Result<(Option<String>, bool), String> {
        let Some(instance) = self.follow(value) else { return Ok((simple(value), true)) };
        let members = || at(instance, 0).members().iter().map(simple);
        Ok(match instance.entity() {
            "NULL_VALUE" => (None, true),
            "TRANSLATED_STRING_VALUE" => {
                (Some(self.texts(value).text().to_owned()), members().count() < 2)
            }
            // Minimum, nominal, typical and maximum.
            "REAL_LEVEL_SPEC_VALUE" | "INT_LEVEL_SPEC_VALUE" => {
                let levels: Vec<String> = members().flatten().collect();
                let middle = members().skip(1).take(2).flatten().next();
                (
                    middle.or_else(|| Some(levels.join("..")).filter(|it| !it.is_empty())),
                    levels.len() < 2,
                )
            }
            "LIST_VALUE" | "SET_VALUE" | "BAG_VALUE" | "ARRAY_VALUE"
                if members().all(|it| it.is_some()) =>
            {
                (Some(members().flatten().collect::<Vec<_>>().join(", ")), true)
            }
            "PROGRAM_REFERENCE" | "REPRESENTATION_REFERENCE" | "PROPERTY_VALUE_EXTERNAL_ITEM" => {
                self.link(instance, 0);
                let contents = self.links(self.needed(instance, 1)?, 0);
                let file =
                    contents.first().and_then(|it| self.link(it, 1).or(self.links(it, 0).pop()));
                (file.and_then(|it| simple(at(it, 0))), true)
            }
            _ => return Err(not_understood(instance)),
        })
    }
}

impl Reading<'_> {
    pub(super) fn explicit(&mut self, id: &FamilyId, extension: &Instance) -> Result<(), String> {
        let file = self.file;
        let key = at(extension, 8).members().iter().filter_map(|it| file.property_id(it));
        let key: Vec<String> = key.map(|it| it.word()).collect();
        let is_own = self.remarks.get(id).is_some_and(|it| !it.listings.is_empty());
        let (mut columns, mut rows, mut losses) = (Vec::new(), Vec::new(), BTreeMap::new());
        for instance in file.links(extension, 9) {
            let (mut row, mut in_context) = (Row::new(), Vec::new());
            for stated in file.links(instance, 1) {
                let property =
                    file.property_id(at(stated, 1)).ok_or_else(|| not_understood(stated))?;
                let value = file.value(at(stated, 0));
                let loss = match &value {
                    Ok((_, is_whole)) => (!is_whole)
                        .then(|| "only one of its levels or languages is read".to_owned()),
                    Err(cause) => Some(cause.clone()),
                };
                if let Some(loss) = loss {
                    losses.entry(property.code.clone()).or_insert((place(stated), loss));
                }
                let value = value.ok().and_then(|it| it.0);
                let is_numeric =
                    value.as_ref().is_none_or(|it| pdml_toolkit::formula::Real::read(it).is_some());
                let word = self.used(property, is_numeric);
                if stated.is("CONTEXT_DEPENDENT_PROPERTY_VALUE") {
                    in_context.extend(value.map(|value| (word, value, stated)));
                    continue;
                }
                if !columns.contains(&word) {
                    columns.push(word.clone());
                }
                row.extend(value.map(|value| (word, value)));
            }
            for (word, value, stated) in in_context {
                self.add_in_context(id, (&word, &value), stated, &key, &row)?;
            }
            let number = simple(at(instance, 3))
                .filter(|_| !is_own && instance.entity().starts_with("LIB_"));
            row.extend(number.map(|it| (NUMBER.to_owned(), it)));
            rows.push(row);
        }
        for (code, (place, loss)) in losses {
            self.findings.push(Finding::warning(Some(id), &place, format!("{code}: {loss}")));
        }
        let number = rows.iter().any(|it| it.contains_key(NUMBER)).then(|| {
            columns.insert(0, NUMBER.to_owned());
            self.add_number(id)
        });
        let rows = rows
            .into_iter()
            .map(|mut row| columns.iter().map(|it| row.remove(it)).collect())
            .collect();
        let tables = vec![Table { name: "its instances".to_owned(), columns, rows }];
        let listing = Listing { tables, key, number, ..Listing::default() };
        self.library.families.entry(id.clone()).and_modify(|it| it.listings.push(listing));
        Ok(())
    }

    /// A value that holds for one part in one context is a guarded case.
    fn add_in_context(
        &mut self,
        id: &FamilyId,
        (word, value): (&str, &str),
        stated: &Instance,
        key: &[String],
        row: &Row,
    ) -> Result<(), String> {
        let mut tests: Vec<(String, String)> =
            key.iter().filter_map(|it| Some((it.clone(), row.get(it)?.clone()))).collect();
        for parameter in self.file.links(stated, 2) {
            let test = self.file.property_id(at(parameter, 1)).zip(simple(at(parameter, 0)));
            tests
                .push(test.map(|it| (it.0.word(), it.1)).ok_or_else(|| not_understood(parameter))?);
        }
        let guard = super::expressions::all_equal(tests.iter().map(|it| (&*it.0, &*it.1)));
        let case = Case {
            guard: guard.map(|it| it.to_string()),
            formula: super::expressions::literal(value).to_string(),
        };
        self.library
            .families
            .entry(id.clone())
            .and_modify(|it| Derivation::add(&mut it.derivations, word, case));
        Ok(())
    }

    fn add_number(&mut self, family: &FamilyId) -> Pattern {
        let id = PropertyId {
            family: family.clone(),
            code: NUMBER.to_owned(),
            version: family.version.clone(),
        };
        let property = Property {
            id: id.clone(),
            name: Texts::new("en", "supplier identification"),
            domain: Domain { value_type: ValueType::Text, ..Domain::default() },
            ..Property::default()
        };
        if self.library.properties.insert(id.clone(), property).is_none() {
            self.library.families.entry(family.clone()).and_modify(|it| it.properties.push(id));
        }
        Pattern(format!("{{{NUMBER}}}"))
    }
}
