//! Classes whose instances follow from domains, tables and functions (ISO 13584-24).

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::part21::{Instance, Value};

use super::expressions::{Types, all_equal};
use super::offers::{Offer, Offers, Range};
use super::restriction::Restriction;
use super::{Reading, at, not_understood, place, simple};
use crate::check::Finding;
use crate::expression::Expression;
use crate::model::{Constraint, FamilyId, Listing, Table};

/// What one extension says of which parts there are.
#[derive(Default)]
struct Content {
    listing: Listing,
    constraints: Vec<Constraint>,
    offers: Offers,
    types: Types,
    /// Whether pdml wrote it, and so means its tables to be joined as they are.
    is_own: bool,
    /// The properties that some restriction defines.
    defined: BTreeSet<String>,
    /// Those that a function gives, each with its table's unit if it is just looked up there.
    derived: BTreeMap<String, Option<u64>>,
    /// Those that came along as further columns of a domain's table.
    carried: BTreeSet<String>,
}

/// Its domains, its functions and its filters.
fn first_list(extension: &Instance) -> Result<usize, String> {
    let is_list = |position| matches!(at(extension, position), Value::List(_));
    // The draft of 1999 has them before the version, and the standard after it.
    let first = if is_list(4) { 6 } else { 11 };
    if (first..first + 3).all(is_list) { Ok(first) } else { Err(super::misordered(extension)) }
}

/// The properties that tell its instances apart.
pub(super) fn identifying(extension: &Instance) -> &[Value] {
    at(extension, if extension.is("ITEM_CLASS_EXTENSION") { 15 } else { 16 }).members()
}

impl Reading<'_> {
    pub(super) fn implicit(&mut self, id: &FamilyId, extension: &Instance) -> Result<(), String> {
        let (file, first) = (self.file, first_list(extension)?);
        let read = |position| -> Result<Vec<Restriction>, String> {
            file.links(extension, position).into_iter().map(|it| file.restriction(it)).collect()
        };
        let (mut domains, filters) = (read(first)?, read(first + 2)?);
        domains.extend(read(first + 1)?);
        let (functions, domains): (Vec<_>, Vec<_>) =
            domains.into_iter().partition(|it| it.is_function);

        let mut content = self.content(id, &domains, &functions);
        for restriction in &domains {
            self.restrict(restriction, false, false, &mut content)?;
        }
        // Of pdml's own filters, the first say which parts exist.
        let own = self.remarks.get(id).zip(self.library.families.get(id));
        let own = own.and_then(|(remark, family)| remark.listings.get(family.listings.len()));
        let existential = own.map_or(0, |it| it.predicates);
        for (at, restriction) in filters.iter().enumerate() {
            self.restrict(restriction, true, at >= existential, &mut content)?;
        }
        let mut derivations = Vec::new();
        for function in &functions {
            if !function.words().all(|it| content.carried.contains(&it)) {
                self.derive(function, &content.carried, &content.types, &mut derivations)?;
            }
        }
        // Another program's parts may have values of properties that its file does not define.
        let is_foreign = !(content.is_own || identifying(extension).is_empty());
        let restrictions = domains.iter().chain(&functions).filter(|_| is_foreign);
        for property in restrictions.flat_map(|it| &it.defined) {
            let own = derivations.iter().find(|it| it.property == property.word());
            let cases = own.iter().flat_map(|it| &it.cases);
            let is_text = cases.take(1).any(|it| it.formula.starts_with(['\'', '"']));
            self.used(property.clone(), !is_text);
        }
        self.adopt(id);
        self.identify(id, extension, &mut content)?;

        // The bounds of a range may need what is derived.
        let Some(family) = self.library.families.get_mut(id) else { return Ok(()) };
        let before = family.derivations.len();
        family.derivations.extend(derivations);
        let outcome = self.enumerate(id, &content.offers, &mut content.listing);
        let Some(family) = self.library.families.get_mut(id) else { return Ok(()) };
        if outcome.is_err() {
            family.derivations.truncate(before);
            return outcome;
        }
        family.constraints.extend(content.constraints);
        if !content.listing.tables.is_empty() {
            family.listings.push(content.listing);
        }
        Ok(())
    }

    fn content(
        &self,
        id: &FamilyId,
        domains: &[Restriction],
        functions: &[Restriction],
    ) -> Content {
        let inherited = self.library.derivations_of(id).into_iter();
        let mut derived: BTreeMap<_, _> = inherited.map(|it| (it.property.clone(), None)).collect();
        for function in functions {
            let unit = self.file.sole_table(function);
            derived.extend(function.words().map(|word| (word, unit)));
        }
        Content {
            types: Types::of(&self.library, id),
            is_own: self.is_own(id),
            defined: domains.iter().flat_map(Restriction::words).collect(),
            derived,
            ..Content::default()
        }
    }

    /// Reads its key and its numbers, and says what of it gives no parts here.
    fn identify(
        &mut self,
        id: &FamilyId,
        extension: &Instance,
        content: &mut Content,
    ) -> Result<(), String> {
        let (file, mut warnings) = (self.file, Vec::new());
        for stated in identifying(extension).iter().filter_map(|it| file.follow(it)) {
            let property = file.property_id(at(stated, 0)).ok_or_else(|| not_understood(stated))?;
            let word = property.word();
            if simple(at(stated, 1)).is_some_and(|it| it == "true") && !content.is_own {
                warnings.push(format!("{word} is optional, and parts that lack it may be missing"));
            }
            content.listing.key.push(word);
        }
        if !extension.is("ITEM_CLASS_EXTENSION") {
            if !at(extension, 20).members().is_empty() {
                warnings.push("the views that its methods make are left out".to_owned());
            }
        } else if let Some(number) = file.link(extension, 19) {
            match file.pattern(number) {
                Ok(pattern) => content.listing.number = Some(pattern),
                Err(cause) => warnings.push(format!("its parts have no numbers, since {cause}")),
            }
        }
        let mut above = self.library.lineage(id).into_iter().skip(1);
        if let Some(above) = above.find(|it| self.implied.contains(&it.id) && !content.is_own) {
            warnings.push(format!("the domains of {} are not applied to it", above.id.code));
        }
        let warning = |it| Finding::warning(Some(id), &place(extension), it);
        self.findings.extend(warnings.into_iter().map(warning));
        Ok(())
    }

    /// One that `is_rule` rules parts out, where another leaves them unlisted.
    fn restrict(
        &mut self,
        restriction: &Restriction,
        is_filter: bool,
        is_rule: bool,
        content: &mut Content,
    ) -> Result<(), String> {
        let mut offers: BTreeMap<String, Vec<Offer>> = BTreeMap::new();
        for (guard, domain) in &restriction.choices {
            // When the domain does not apply.
            let unless = match guard {
                Some(guard) => Some(Expression::apply("not", [guard.clone()])),
                None => restriction.any_guard(self.file)?,
            };
            let is_plain = unless.is_none() && !is_filter;
            let (condition, offered) = if domain.is("TABLE_DEFINED_DOMAIN") {
                self.tabled(restriction, domain, is_plain, content)?
            } else {
                self.domain(restriction, domain, unless.as_ref(), &content.types)?
            };
            for (word, offer) in restriction.words().zip(offered) {
                offers.entry(word).or_default().push(offer);
            }
            let Some(condition) = condition else { continue };
            let condition =
                Expression::joined("or", unless.into_iter().chain([condition]).collect());
            let has_context = condition.names().into_iter().any(|it| content.types.is_context(it));
            if is_rule || has_context && !is_filter {
                let condition = condition.to_string();
                content.constraints.push(Constraint { condition, reason: String::new() });
            } else {
                content.listing.filters.push(condition.to_string());
            }
        }
        for (word, offers) in offers.into_iter().filter(|_| !is_filter) {
            content.offers.entry(word).or_default().push(offers);
        }
        Ok(())
    }

    /// The condition that it sets, and what it offers each property that it defines.
    fn domain(
        &self,
        restriction: &Restriction,
        domain: &Instance,
        unless: Option<&Expression>,
        types: &Types,
    ) -> Result<(Option<Expression>, Vec<Offer>), String> {
        let (file, words) = (self.file, restriction.words().collect::<Vec<_>>());
        let expression = |position| file.expression(file.needed(domain, position)?);
        let any = || words.iter().map(|_| Offer::Any).collect();
        let (condition, offer) = match (domain.entity(), &words[..]) {
            ("TYPE_DEFINED_DOMAIN", _) => return Ok((None, any())),
            ("PREDICATE_DEFINED_DOMAIN", _) => {
                return Ok((Some(file.condition(file.needed(domain, 0)?)?), any()));
            }
            // A part that must have this value, and has none, is no part.
            ("NULL_DEFINED_VALUE", [word]) if !types.is_context(word) => {
                let never = ["0", "1"].map(|it| Expression::Number(it.to_owned()));
                (Expression::apply("=", never), Offer::Values(Vec::new()))
            }
            ("LIBRARY_EXPRESSION_DEFINED_VALUE", [word]) => {
                let value = expression(0)?;
                let offer = match &value {
                    Expression::Text(text) => Offer::Values(vec![text.clone()]),
                    _ => Offer::Range(Range::only(&value), unless.cloned()),
                };
                (Expression::apply("=", [Expression::Name(word.clone()), value]), offer)
            }
            ("CONSTANT_RANGE_DEFINED_DOMAIN" | "VARIABLE_RANGE_DEFINED_DOMAIN", [word]) => {
                let step = (!matches!(at(domain, 2), Value::Absent)).then(|| expression(2));
                let range =
                    Range { least: expression(0)?, most: expression(1)?, step: step.transpose()? };
                (range.holds(word), Offer::Range(range, unless.cloned()))
            }
            _ => return Err(not_understood(domain)),
        };
        Ok((Some(condition), vec![offer]))
    }

    /// As [`Self::domain`]. A table that `is_plain` is just joined to the others.
    fn tabled(
        &mut self,
        restriction: &Restriction,
        domain: &Instance,
        is_plain: bool,
        content: &mut Content,
    ) -> Result<(Option<Expression>, Vec<Offer>), String> {
        let relation = self.relation(self.file.needed(domain, 0)?)?;
        if content.is_own && is_plain {
            content.listing.tables.push(relation.table);
            return Ok((None, Vec::new()));
        }
        relation.require(restriction.words())?;
        let columns = relation.table.columns.iter();
        let mut named: Vec<String> = columns.filter(|it| restriction.names(it)).cloned().collect();
        let is_open =
            |it: &String| content.types.is_context(it) || content.derived.contains_key(it);
        if is_plain && !named.iter().any(is_open) {
            // A further column comes along if each part has one row, and nothing else gives it.
            if relation.is_decided_by(&named) {
                for word in &relation.table.columns {
                    let is_free = !(restriction.names(word)
                        || content.defined.contains(word)
                        || content.types.is_context(word));
                    let source = content.derived.get(word);
                    let is_here = source.is_none_or(|it| it.is_some() && *it == relation.unit);
                    if is_free && is_here && content.carried.insert(word.clone()) {
                        named.push(word.clone());
                    }
                }
            }
            let table = relation.projected(&named);
            if !content.listing.tables.contains(&table) {
                content.listing.tables.push(table);
            }
            return Ok((None, Vec::new()));
        }
        let table = relation.projected(&named);
        let offers = restriction.words().map(|word| Offer::Values(column(&table, &word)));
        Ok((Some(among(&table, &content.types)?), offers.collect()))
    }
}

fn column(table: &Table, word: &str) -> Vec<String> {
    let at = table.columns.iter().position(|it| it == word);
    table.rows.iter().filter_map(|row| row[at?].clone()).collect()
}

/// That a part has the values of one of its rows.
fn among(table: &Table, types: &Types) -> Result<Expression, String> {
    let test = |row: &Vec<Option<String>>| {
        let pairs = table.columns.iter().zip(row).map(|it| Some((&**it.0, it.1.as_deref()?)));
        all_equal(pairs.collect::<Option<Vec<_>>>()?.into_iter(), types)
    };
    let tests = table.rows.iter().map(test).collect::<Option<Vec<_>>>().filter(|it| !it.is_empty());
    let fault = || format!("the table {}, which serves as a condition, lacks values", table.name);
    tests.map(|it| Expression::joined("or", it)).ok_or_else(fault)
}
