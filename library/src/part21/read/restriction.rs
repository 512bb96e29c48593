//! Domain restrictions, and the derivations that the functional ones are.

use std::collections::BTreeSet;

use pdml_toolkit::part21::Instance;

use super::expressions::{Types, all_equal};
use super::{File, Reading, not_understood};
use crate::expression::Expression;
use crate::model::{Case, Derivation, PropertyId};

pub(super) struct Restriction<'a> {
    pub is_function: bool,
    pub defined: Vec<PropertyId>,
    /// The properties that it goes by.
    assumed: BTreeSet<String>,
    /// Each domain with its guard. The one for all other cases has none, and is last.
    pub choices: Vec<(Option<Expression>, &'a Instance)>,
}

impl Restriction<'_> {
    pub fn words(&self) -> impl Iterator<Item = String> {
        self.defined.iter().map(PropertyId::word)
    }

    pub fn names(&self, word: &str) -> bool {
        self.assumed.contains(word) || self.words().any(|it| it == word)
    }

    /// That one of its guards holds. `None` if it has none.
    pub fn any_guard(&self, file: &File) -> Result<Option<Expression>, String> {
        let guards: Vec<Expression> = self.choices.iter().filter_map(|it| it.0.clone()).collect();
        file.spend(guards.iter().map(|it| it.names().len() + 1).sum())?;
        Ok((!guards.is_empty()).then(|| Expression::joined("or", guards)))
    }
}

impl<'a> File<'a> {
    pub(super) fn restriction(&self, instance: &Instance) -> Result<Restriction<'a>, String> {
        if !instance.entity().ends_with("DOMAIN_RESTRICTION") {
            return Err(not_understood(instance));
        }
        let defined = self.links(instance, 0).into_iter().map(|it| self.meaning(it));
        let assumed = self.links(instance, 1).into_iter().filter_map(|it| self.meaning(it).ok());
        let mut choices = Vec::new();
        for guarded in self.links(instance, 2) {
            self.spend(1)?;
            let guard = Some(self.needed(guarded, 0)?).filter(|it| !it.is("OTHERS"));
            choices
                .push((guard.map(|it| self.condition(it)).transpose()?, self.needed(guarded, 1)?));
        }
        choices.sort_by_key(|it| it.0.is_none());
        Ok(Restriction {
            is_function: instance.is("FUNCTIONAL_DOMAIN_RESTRICTION"),
            defined: defined.collect::<Result<_, _>>()?,
            assumed: assumed.map(|it| it.word()).collect(),
            choices,
        })
    }

    /// The unit of the table in which a function looks up its values, if it does nothing else.
    pub(super) fn sole_table(&self, function: &Restriction) -> Option<u64> {
        let [(None, value)] = &function.choices[..] else { return None };
        let table = self.link(value, 0).filter(|_| value.is("TABLE_DEFINED_VALUE"))?;
        Some(self.link(table, 0).filter(|_| table.is("TABLE_LITERAL"))?.id)
    }
}

impl Reading<'_> {
    /// Adds the cases of a function, but for the properties that are `listed` already.
    pub(super) fn derive(
        &mut self,
        function: &Restriction,
        listed: &BTreeSet<String>,
        types: &Types,
        derivations: &mut Vec<Derivation>,
    ) -> Result<(), String> {
        let (file, words) = (self.file, function.words().collect::<Vec<_>>());
        let mut add = |word: &str, tests: Vec<Expression>, formula: Expression| {
            let guard = (!tests.is_empty()).then(|| Expression::joined("and", tests).to_string());
            let cost = guard.as_ref().map_or(0, |it| it.split(' ').count() / 4);
            if !listed.contains(word) {
                Derivation::add(derivations, word, Case { guard, formula: formula.to_string() });
            }
            file.spend(cost)
        };
        // A guard that holds and gives no value must not let the other cases give theirs.
        let is_formula = |it: &Instance| it.is("LIBRARY_EXPRESSION_DEFINED_VALUE");
        let are_formulas = function.choices.iter().all(|it| is_formula(it.1));
        for (guard, value) in &function.choices {
            let guard = match guard {
                None if !are_formulas => {
                    function.any_guard(file)?.map(|it| Expression::apply("not", [it]))
                }
                _ => guard.clone(),
            };
            match (value.entity(), &words[..]) {
                ("LIBRARY_EXPRESSION_DEFINED_VALUE", [word]) => {
                    add(word, Vec::from_iter(guard), file.expression(file.needed(value, 0)?)?)?;
                }
                // Where no case holds, there is no value.
                ("NULL_DEFINED_VALUE", _) => {}
                ("TABLE_DEFINED_VALUE", _) => {
                    let relation = self.relation(file.needed(value, 0)?)?;
                    relation.require(function.words())?;
                    let is_key = |word: &String| {
                        !words.contains(word)
                            && (function.assumed.contains(word) || relation.key.contains(word))
                    };
                    for row in &relation.table.rows {
                        let cells = || relation.table.columns.iter().zip(row);
                        let key = cells().filter(|it| is_key(it.0));
                        let key = key.map(|it| Some((&**it.0, it.1.as_deref()?)));
                        let Some(key) = key.collect::<Option<Vec<_>>>() else { continue };
                        let key = all_equal(key.into_iter(), types);
                        if key.is_none() && relation.table.rows.len() > 1 {
                            let name = &relation.table.name;
                            return Err(format!(
                                "nothing says which row of the table {name} counts"
                            ));
                        }
                        let tests: Vec<_> = guard.clone().into_iter().chain(key).collect();
                        for (word, cell) in cells().filter(|it| words.contains(it.0)) {
                            if let Some(cell) = cell {
                                add(word, tests.clone(), types.literal(word, cell))?;
                            }
                        }
                    }
                }
                _ => return Err(not_understood(value)),
            }
        }
        Ok(())
    }
}
