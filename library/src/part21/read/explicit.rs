//! Classes whose instances are listed one by one.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::part21::{Instance, Value};

use super::expressions::{Types, all_equal};
use super::values::is_number;
use super::{Reading, at, misordered, not_understood, simple};
use crate::model::{
    Case, Derivation, Domain, FamilyId, Listing, Pattern, Property, PropertyId, Table, Texts,
    ValueType,
};

/// What holds the numbers that instances bear.
const NUMBER: &str = "supplier_identification";

type Row = BTreeMap<String, String>;

impl Reading<'_> {
    pub(super) fn explicit(&mut self, id: &FamilyId, extension: &Instance) -> Result<(), String> {
        let file = self.file;
        if !matches!(at(extension, 9), Value::List(_)) {
            return Err(misordered(extension));
        }
        let key = at(extension, 8).members().iter().filter_map(|it| file.property_id(it));
        let key: Vec<String> = key.map(|it| it.word()).collect();
        let (is_own, types) = (self.is_own(id), Types::of(&self.library, id));
        let (mut columns, mut rows, mut unvalued) = (Vec::new(), Vec::new(), BTreeSet::new());
        for instance in file.links(extension, 9) {
            let (mut row, mut in_context, mut doubled) = (Row::new(), Vec::new(), Vec::new());
            for stated in file.links(instance, 1) {
                let property =
                    file.property_id(at(stated, 1)).ok_or_else(|| not_understood(stated))?;
                let value = self.cell(&property, at(stated, 0), stated).unwrap_or_else(|cause| {
                    self.lose(&property, stated, &cause);
                    None
                });
                let word = property.word();
                // A property that the file does not define takes the type of its first value.
                if value.is_some() {
                    self.used(property.clone(), is_number(at(stated, 0), file.link(stated, 0)));
                } else {
                    unvalued.insert(property.clone());
                }
                if stated.is("CONTEXT_DEPENDENT_PROPERTY_VALUE") {
                    in_context.extend(value.map(|value| (word, value, stated)));
                    continue;
                }
                if !columns.contains(&word) {
                    columns.push(word.clone());
                }
                if let Some(value) = value
                    && row.insert(word.clone(), value.clone()).is_some_and(|it| it != value)
                {
                    self.lose(
                        &property,
                        stated,
                        "a part has two values of it, so both are left out",
                    );
                    doubled.push(word);
                }
            }
            row.retain(|word, _| !doubled.contains(word));
            for (word, value, stated) in in_context {
                self.add_in_context(id, (&word, &value), stated, (&key, &row), &types)?;
            }
            let number = simple(at(instance, 3))
                .filter(|_| !is_own && instance.entity().starts_with("LIB_"));
            row.extend(number.map(|it| (NUMBER.to_owned(), it)));
            rows.push(row);
        }
        for property in unvalued {
            self.used(property, true);
        }
        self.adopt(id);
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
        (key, row): (&[String], &Row),
        types: &Types,
    ) -> Result<(), String> {
        let mut tests: Vec<(String, String)> =
            key.iter().filter_map(|it| Some((it.clone(), row.get(it)?.clone()))).collect();
        for parameter in self.file.links(stated, 2) {
            let test = self.file.property_id(at(parameter, 1)).zip(simple(at(parameter, 0)));
            tests
                .push(test.map(|it| (it.0.word(), it.1)).ok_or_else(|| not_understood(parameter))?);
        }
        let guard = all_equal(tests.iter().map(|it| (&*it.0, &*it.1)), types);
        let case = Case {
            guard: guard.map(|it| it.to_string()),
            formula: types.literal(word, value).to_string(),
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
