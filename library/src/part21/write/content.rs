//! The extension of a class: its parts, formulas and constraints.

use std::collections::BTreeSet;

use pdml_toolkit::formula::Number;

use super::dictionary::{INTEGER_FORMAT, REAL_FORMAT, TEXT_FORMAT};
use super::{Writer, list, quoted, real};
use crate::expression::{Expression, Scope};
use crate::model::{
    Derivation, Family, FamilyKind, Listing, Pattern, PropertyId, PropertyKind, Table, Texts,
    ValueType,
};
use crate::part21::remark::{OfFamily, OfListing};

/// The family that is being written.
pub(super) struct Class<'a> {
    family: &'a Family,
    pub scope: Scope<'a>,
    pub is_whole: bool,
}

impl Class<'_> {
    /// One that the library lacks is put down to the family.
    pub fn property(&self, word: &str) -> PropertyId {
        let lacked = || PropertyId {
            family: self.family.id.clone(),
            code: word.to_owned(),
            version: "001".to_owned(),
        };
        self.scope.get(word).map_or_else(lacked, |it| it.id.clone())
    }

    pub fn value_type(&self, word: &str) -> ValueType {
        self.scope.get(word).map_or(ValueType::Text, |it| it.domain.value_type)
    }
}

/// The cell as a value of that type, if it is one.
fn typed(value_type: ValueType, text: &str) -> Option<String> {
    let is_plain =
        || Number::read(text).and_then(|it| it.decimal().ok()).is_some_and(|it| it == text);
    match value_type {
        ValueType::Number => is_plain().then(|| real(text)),
        ValueType::Integer => (is_plain() && !text.contains('.')).then(|| text.to_owned()),
        ValueType::Boolean => Some(if text.parse().ok()? { ".T." } else { ".F." }.to_owned()),
        ValueType::Text => Some(quoted(text)),
    }
}

/// With its type's name, as a value among several types must be. A misfit is a text.
fn selected(value_type: ValueType, text: &str) -> String {
    match (value_type, typed(value_type, text)) {
        (ValueType::Number, Some(value)) => format!("REAL_VALUE({value})"),
        (ValueType::Integer, Some(value)) => format!("INTEGER_VALUE({value})"),
        (ValueType::Boolean, Some(value)) => format!("BOOLEAN_VALUE({value})"),
        _ => format!("STRING_VALUE({})", quoted(text)),
    }
}

fn cell<'a>(table: &Table, row: &'a [Option<String>], word: &str) -> Option<&'a String> {
    row.get(table.columns.iter().position(|it| it == word)?)?.as_ref()
}

/// The references to a family's own restrictions.
#[derive(Default)]
struct Rules {
    derivations: Vec<String>,
    constraints: Vec<String>,
}

impl Writer<'_> {
    /// Gives what its entities cannot say, and the units of its tables.
    pub(super) fn content(&mut self, family: &Family) -> (OfFamily, Vec<String>) {
        let mut remark =
            OfFamily { distribution: family.distribution.clone(), ..OfFamily::default() };
        let (library, mut rules, mut tables) = (self.library, Rules::default(), Vec::new());
        let class = &Class {
            family,
            scope: library.scope(&family.id),
            is_whole: library.knows_all_of(&family.id),
        };
        for derivation in &family.derivations {
            let written = self.derivation(class, derivation);
            remark.derivations.push(written.is_none().then(|| derivation.clone()));
            rules.derivations.extend(written);
        }
        let conditions = family.constraints.iter().map(|it| &it.condition);
        (rules.constraints, remark.constraints) = self.predicates(class, conditions);
        if family.constraints.iter().any(|it| !it.reason.is_empty()) {
            remark.reasons = family.constraints.iter().map(|it| it.reason.clone()).collect();
        }
        let has_rules =
            |rules: &Rules| !(rules.derivations.is_empty() && rules.constraints.is_empty());
        for listing in family.listings.iter().filter(|it| !it.tables.is_empty()) {
            let mut more = remarked(listing);
            if let Some(table) =
                listing.listed().filter(|it| !has_rules(&rules) && !it.rows.is_empty())
            {
                self.explicit(class, listing, table);
            } else {
                more.filters =
                    self.implicit(class, listing, &std::mem::take(&mut rules), &mut tables);
                more.predicates = more.filters.iter().filter(|it| it.is_none()).count();
            }
            remark.listings.push(more);
        }
        if has_rules(&rules) {
            self.implicit(class, &Listing::default(), &rules, &mut tables);
        }
        (remark, tables)
    }

    fn explicit(&mut self, class: &Class, listing: &Listing, table: &Table) {
        let unit = self.class(&class.family.id);
        let columns: Vec<String> =
            table.columns.iter().map(|it| self.property_unit(&class.property(it))).collect();
        let is_model = class.family.kind == FamilyKind::FunctionalModel;
        let instances = list(table.rows.iter().map(|row| {
            let values = list(table.columns.iter().zip(&columns).zip(row).map(
                |((word, property), cell)| {
                    let value = cell.as_deref().map(|it| selected(class.value_type(word), it));
                    self.add(
                        "PROPERTY_VALUE",
                        &format!("{},{property}", value.as_deref().unwrap_or("$")),
                    )
                },
            ));
            if is_model {
                return self.add("LIB_F_MODEL_INSTANCE", &format!("{unit},{values},()"));
            }
            let number =
                listing.number.as_ref().and_then(|it| it.fill(|word| cell(table, row, word)));
            let number = number.map_or_else(|| "$".to_owned(), |it| quoted(&it));
            let kind = if class.family.kind == FamilyKind::FunctionalView {
                FamilyKind::Item
            } else {
                class.family.kind
            };
            self.add(
                &format!("LIB_{}_INSTANCE", kind.name().to_uppercase()),
                &format!("{unit},{values},(),{number},$,$,$,.F.,$"),
            )
        }));
        let key = list(
            identifying(listing).into_iter().map(|it| self.property_unit(&class.property(it))),
        );
        let start = format!("{unit},(),(),(),'001','001',(),(),{key},{instances},.T.");
        if is_model {
            self.add(
                "EXPLICIT_FUNCTIONAL_MODEL_CLASS_EXTENSION",
                &format!("{start},$,(),$,$,$,(),$"),
            );
        } else {
            self.add("EXPLICIT_ITEM_CLASS_EXTENSION", &format!("{start},$,$,(),$,(),()"));
        }
    }

    /// Gives the filters as the remark needs them.
    fn implicit(
        &mut self,
        class: &Class,
        listing: &Listing,
        rules: &Rules,
        units: &mut Vec<String>,
    ) -> Vec<Option<String>> {
        self.is_implicit = true;
        let (mut domains, mut given) = (Vec::new(), BTreeSet::new());
        for table in &listing.tables {
            let unit = self.table(class, table, units.len() + 1);
            let literal = self.add("TABLE_LITERAL", &unit);
            let domain = self.add("TABLE_DEFINED_DOMAIN", &literal);
            let (defined, assumed): (Vec<&str>, Vec<&str>) =
                table.columns.iter().map(String::as_str).partition(|it| given.insert(*it));
            domains.push(self.restriction(class, "", [&defined, &assumed], vec![(None, domain)]));
            units.push(unit);
        }
        // The standard allows predicates only among the filters.
        let (mut filters, unwritten) = self.predicates(class, listing.filters.iter());
        filters.extend_from_slice(&rules.constraints);

        let mut by_role: [Vec<String>; 4] = Default::default();
        for (word, property) in &class.scope {
            let is_derived = class.family.derivations.iter().any(|it| it.property == *word);
            let is_given = given.contains(word.as_str());
            // What a domain gives must count as identifying. The remark has the true key.
            let role = match property.kind {
                PropertyKind::ContextParameter => 0,
                _ if is_given => 1,
                PropertyKind::Characteristic if is_derived => 2,
                PropertyKind::ContextDependent(_) if is_derived => 3,
                _ => continue,
            };
            if role == 0 && !is_given {
                let any = self.add("TYPE_DEFINED_DOMAIN", "");
                domains.push(self.restriction(class, "", [&[word], &[]], vec![(None, any)]));
            }
            let mut tables = listing.tables.iter().filter(|it| it.columns.contains(word));
            let has_gap = tables.any(|it| it.rows.iter().any(|row| cell(it, row, word).is_none()));
            let (unit, is_optional) =
                (self.property_unit(&property.id), if has_gap { "T" } else { "F" });
            by_role[role].push(
                self.shared("OPT_OR_MAND_PROPERTY_BSU", &format!("{unit},.{is_optional}.,.T.")),
            );
        }
        let number =
            listing.number.as_ref().map_or_else(|| "$".to_owned(), |it| self.pattern(class, it));
        let lists = [&domains, &rules.derivations, &filters].into_iter().chain(&by_role).map(list);
        let (unit, lists) = (self.class(&class.family.id), lists.collect::<Vec<_>>().join(","));
        self.add(
            "ITEM_CLASS_EXTENSION",
            &format!(
                "{unit},(),(),(),'001','001',(),(),*,*,*,{lists},.F.,{number},$,$,$,(),$,(),()"
            ),
        );
        unwritten
    }

    fn table(&mut self, class: &Class, table: &Table, count: usize) -> String {
        let scope = self.class(&class.family.id);
        let unit = self.add("TABLE_BSU", &format!("'T{count}','001',{scope}"));
        let names = self.names(&Texts::new(&self.language, &table.name), &[]);
        let meanings = list(table.columns.iter().map(|it| self.semantics(class, it)));
        self.add(
            "RDB_TABLE_ELEMENT",
            &format!("{unit},$,'001',{names},TEXT(''),$,$,*,{meanings},{meanings}"),
        );
        let columns = list(table.columns.iter().enumerate().map(|(at, word)| {
            let cells = || table.rows.iter().map(|row| row.get(at).and_then(Option::as_deref));
            let own = class.value_type(word);
            let value_type = if cells().flatten().all(|it| typed(own, it).is_some()) {
                own
            } else {
                ValueType::Text
            };
            let values = list(cells().map(|it| match it {
                Some(text) => selected(value_type, text),
                None => self.shared("NULL_VALUE", ""),
            }));
            match value_type {
                ValueType::Number => self.add("REAL_COLUMN", &format!("{values},{REAL_FORMAT}")),
                ValueType::Integer => {
                    self.add("INTEGER_COLUMN", &format!("{values},{INTEGER_FORMAT}"))
                }
                ValueType::Text => self.add("STRING_COLUMN", &format!("{values},{TEXT_FORMAT}")),
                ValueType::Boolean => self.add("BOOLEAN_COLUMN", &values),
            }
        }));
        // It must have a date, and the library knows none.
        self.add("RDB_TABLE_CONTENT", &format!("{unit},*,{columns},'001','1970-01-01'"));
        unit
    }

    /// `kind` is `FUNCTIONAL_` or nothing. Each domain comes with its guard, if it has one.
    fn restriction(
        &mut self,
        class: &Class,
        kind: &str,
        words: [&[&str]; 2],
        domains: Vec<(Option<String>, String)>,
    ) -> String {
        let [defined, assumed] =
            words.map(|words| list(words.iter().map(|it| self.semantics(class, it))));
        let guarded = format!("GUARDED_{}DOMAIN", if kind.is_empty() { "SIMPLE_" } else { kind });
        let domains = list(domains.into_iter().map(|(guard, domain)| {
            let guard = guard.unwrap_or_else(|| self.shared("OTHERS", ""));
            self.add(&guarded, &format!("{guard},{domain}"))
        }));
        self.add(&format!("{kind}DOMAIN_RESTRICTION"), &format!("{defined},{assumed},{domains},$"))
    }

    /// The restrictions, and for each condition its text if it has none.
    fn predicates<'a>(
        &mut self,
        class: &Class,
        conditions: impl Iterator<Item = &'a String>,
    ) -> (Vec<String>, Vec<Option<String>>) {
        let (mut restrictions, mut unwritten) = (Vec::new(), Vec::new());
        for text in conditions {
            let condition = class
                .expression(text)
                .filter(|it| !it.names().is_empty() && matches!(it, Expression::Apply(..)));
            unwritten.push(condition.is_none().then(|| text.clone()));
            let Some(condition) = condition else { continue };
            let written = self.expression(class, &condition);
            let domain = self.add("PREDICATE_DEFINED_DOMAIN", &written);
            let mut names = Vec::from_iter(BTreeSet::from_iter(condition.names()));
            names.sort_by_key(|it| {
                class.scope.get(*it).is_some_and(|it| it.kind == PropertyKind::ContextParameter)
            });
            restrictions.push(self.restriction(
                class,
                "",
                names.split_at(1).into(),
                vec![(None, domain)],
            ));
        }
        (restrictions, unwritten)
    }

    /// `None` if the standard cannot say one of its formulas.
    fn derivation(&mut self, class: &Class, derivation: &Derivation) -> Option<String> {
        let mut cases = Vec::new();
        for case in &derivation.cases {
            let guard = match &case.guard {
                Some(guard) => Some(class.expression(guard)?),
                None => None,
            };
            cases.push((guard, class.expression(&case.formula)?));
        }
        let all = cases.iter().flat_map(|(guard, value)| guard.iter().chain([value]));
        let assumed = Vec::from_iter(
            all.flat_map(Expression::names)
                .filter(|it| class.scope.contains_key(*it))
                .collect::<BTreeSet<_>>(),
        );
        let domains = cases.iter().map(|(guard, value)| {
            let value = self.expression(class, value);
            (
                guard.as_ref().map(|it| self.expression(class, it)),
                self.add("LIBRARY_EXPRESSION_DEFINED_VALUE", &value),
            )
        });
        let mut domains: Vec<_> = domains.collect();
        // The standard wants a case for all others.
        if domains.iter().all(|it| it.0.is_some()) {
            domains.push((None, self.add("NULL_DEFINED_VALUE", "")));
        }
        Some(self.restriction(class, "FUNCTIONAL_", [&[&derivation.property], &assumed], domains))
    }
}

/// Its key, or else what its number is made of, or else all of its columns.
fn identifying(listing: &Listing) -> Vec<&str> {
    let columns = || listing.tables.iter().flat_map(|it| &it.columns).map(String::as_str);
    let numbered = listing
        .number
        .iter()
        .flat_map(Pattern::properties)
        .filter(|it| columns().any(|own| own == *it));
    let choices: [BTreeSet<&str>; 3] =
        [listing.key.iter().map(String::as_str).collect(), numbered.collect(), columns().collect()];
    choices.into_iter().find(|it| !it.is_empty()).into_iter().flatten().collect()
}

fn remarked(listing: &Listing) -> OfListing {
    let [number, cage, nsn] =
        [&listing.number, &listing.cage, &listing.nsn].map(|it| it.clone().map(|it| it.0));
    OfListing {
        tables: listing.tables.iter().map(|it| it.name.clone()).collect(),
        key: listing.key.clone(),
        filters: Vec::new(),
        predicates: 0,
        number,
        cage,
        nsn,
        files: listing
            .representations
            .iter()
            .map(|it| (it.format.name().to_owned(), it.file.0.clone()))
            .collect(),
        distribution: listing.distribution.clone(),
    }
}
