//! A family's derivations and constraints, read once and worked out for each part.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use pdml_toolkit::formula::{Answer, Binding, Formula, Real, Scope};

use super::{Cell, Lack, Value};
use crate::model::{FamilyId, Library, Property, PropertyKind};

#[derive(Debug)]
pub struct Rules {
    /// Inherited ones first. A place is an index into these.
    pub properties: Vec<Property>,
    places: HashMap<String, usize>,
    defaults: Vec<Option<Arc<Value>>>,
    /// Each after those that it names.
    derivations: Vec<Derivation>,
    /// Those that are derived from themselves, or from such a one.
    circular: Vec<usize>,
    constraints: Vec<(Rule, String)>,
}

#[derive(Debug)]
struct Derivation {
    place: usize,
    /// Each guard with its formula.
    cases: Vec<(Option<Rule>, Rule)>,
}

#[derive(Debug)]
pub(super) struct Rule {
    pub text: String,
    formula: Result<Formula, String>,
    /// Of the properties that it names.
    pub places: BTreeSet<usize>,
}

/// One part's values in one context.
pub struct Worked<'a> {
    rules: &'a Rules,
    pub cells: Vec<Cell>,
    /// Where guards held that give different values. The first counts.
    pub overlaps: Vec<usize>,
}

/// A constraint that is not known to hold.
pub struct Objection<'a> {
    pub reason: &'a str,
    /// The context parameters that it goes by.
    pub parameters: BTreeSet<usize>,
    /// `None` if it is false, and else why it is unknown.
    pub doubt: Option<Lack>,
}

impl Derivation {
    fn names(&self) -> impl Iterator<Item = usize> {
        let rules = self.cases.iter().flat_map(|(guard, formula)| guard.iter().chain([formula]));
        rules.flat_map(|rule| rule.places.iter().copied())
    }
}

impl Rules {
    pub(super) fn of(library: &Library, family: &FamilyId) -> Self {
        let properties: Vec<Property> =
            library.properties_of(family).into_iter().cloned().collect();
        let default = |it: &Property| Some(Arc::new(Value::listed(it.default.as_ref()?, it)));
        let mut rules = Self {
            places: properties.iter().enumerate().map(|(at, it)| (it.id.word(), at)).collect(),
            defaults: properties.iter().map(default).collect(),
            properties,
            derivations: Vec::new(),
            circular: Vec::new(),
            constraints: Vec::new(),
        };
        let derivations = library.derivations_of(family).into_iter().filter_map(|it| {
            let cases = it.cases.iter();
            let cases = cases
                .map(|it| (it.guard.as_deref().map(|it| rules.read(it)), rules.read(&it.formula)));
            Some(Derivation { place: rules.place_of(&it.property)?, cases: cases.collect() })
        });
        (rules.derivations, rules.circular) = in_order(derivations.collect());
        let constraints = library.constraints_of(family).into_iter().map(|it| {
            let reason = if it.reason.is_empty() {
                format!("it must hold that {}", it.condition)
            } else {
                it.reason.clone()
            };
            (rules.read(&it.condition), reason)
        });
        rules.constraints = constraints.collect();
        rules
    }

    pub fn place_of(&self, word: &str) -> Option<usize> {
        self.places.get(word).copied()
    }

    pub(super) fn read(&self, text: &str) -> Rule {
        let formula = Formula::read_technical(text);
        let names = formula.iter().flat_map(Formula::names);
        let places = names.filter_map(|(name, _)| self.place_of(name)).collect();
        Rule { text: text.to_owned(), formula, places }
    }

    pub fn is_parameter(&self, place: usize) -> bool {
        self.properties[place].kind == PropertyKind::ContextParameter
    }

    pub fn default_of(&self, place: usize) -> Option<&Arc<Value>> {
        self.defaults[place].as_ref()
    }

    /// For a derived property, how many are derived before it.
    pub fn rank_of(&self, place: usize) -> Option<usize> {
        self.derivations.iter().position(|it| it.place == place)
    }

    /// The context parameters that these properties are, or are derived from.
    pub fn parameters_of(&self, places: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        let mut named: BTreeSet<usize> = places.into_iter().collect();
        for derivation in self.derivations.iter().rev() {
            if named.contains(&derivation.place) {
                named.extend(derivation.names());
            }
        }
        named.retain(|place| self.is_parameter(*place));
        named
    }

    pub(super) fn as_listed(&self, listed: &[Option<Arc<Value>>]) -> Worked<'_> {
        let cells = listed.iter().map(|it| it.clone().ok_or(Lack::Unlisted)).collect();
        Worked { rules: self, cells, overlaps: Vec::new() }
    }

    /// What a table lists counts before what is given, and that before a default or a derivation.
    pub(super) fn work_out(
        &self,
        listed: &[Option<Arc<Value>>],
        given: &[Option<Arc<Value>>],
    ) -> Worked<'_> {
        let mut worked = self.as_listed(listed);
        for (at, cell) in worked.cells.iter_mut().enumerate() {
            if cell.is_err() && self.is_parameter(at) {
                let value = given.get(at).and_then(Option::as_ref).or(self.default_of(at));
                *cell = value.cloned().ok_or(Lack::Context);
            }
        }
        for place in &self.circular {
            if worked.cells[*place].is_err() {
                worked.cells[*place] =
                    Err(Lack::Fault("its derivation goes round in a circle".into()));
            }
        }
        for derivation in &self.derivations {
            if worked.cells[derivation.place].is_err() {
                worked.cells[derivation.place] = worked.derive(derivation);
            }
        }
        worked
    }
}

fn in_order(mut pending: Vec<Derivation>) -> (Vec<Derivation>, Vec<usize>) {
    let mut ordered = Vec::new();
    loop {
        let open: BTreeSet<usize> = pending.iter().map(|it| it.place).collect();
        let before = ordered.len();
        ordered.extend(pending.extract_if(.., |it| !it.names().any(|name| open.contains(&name))));
        if ordered.len() == before {
            return (ordered, open.into_iter().collect());
        }
    }
}

impl Scope for Worked<'_> {
    fn value(&self, name: &str) -> Binding<'_> {
        match self.rules.place_of(name).map(|at| &self.cells[at]) {
            Some(Ok(value)) => {
                value.number.clone().map_or(Binding::Value(&value.text), Binding::Number)
            }
            Some(Err(_)) => Binding::Undecided,
            None => Binding::NoSuchParameter,
        }
    }
}

impl<'a> Worked<'a> {
    pub fn text(&self, word: &str) -> Option<&str> {
        Some(&self.cells[self.rules.place_of(word)?].as_ref().ok()?.text)
    }

    pub fn objections(&self) -> Vec<Objection<'a>> {
        let objections = self.rules.constraints.iter().filter_map(|(rule, reason)| {
            let doubt = match self.holds(rule) {
                Ok(true) => return None,
                Ok(false) => None,
                Err(lack) => Some(lack),
            };
            Some(Objection {
                reason,
                parameters: self.rules.parameters_of(rule.places.iter().copied()),
                doubt,
            })
        });
        objections.collect()
    }

    pub(super) fn holds(&self, rule: &Rule) -> Result<bool, Lack> {
        self.outcome(rule, Formula::holds)
    }

    fn outcome<T>(
        &self,
        rule: &Rule,
        work: fn(&Formula, &dyn Scope) -> Result<Option<T>, String>,
    ) -> Result<T, Lack> {
        let outcome = rule.formula.as_ref().map_err(Clone::clone).and_then(|it| work(it, self));
        let fault = |cause| Lack::Fault(format!("in `{}` {cause}", rule.text).into());
        outcome.map_err(fault)?.ok_or_else(|| {
            let lacks = rule.places.iter().filter_map(|at| self.cells[*at].as_ref().err());
            lacks.max().cloned().unwrap_or(Lack::Unlisted)
        })
    }

    fn derive(&mut self, derivation: &Derivation) -> Cell {
        let property = &self.rules.properties[derivation.place];
        let mut cases = derivation.cases.iter();
        while let Some((guard, formula)) = cases.next() {
            if guard.as_ref().map_or(Ok(true), |guard| self.holds(guard))? {
                let value = self.result(formula, property)?;
                let differs = |(guard, formula): &(Option<Rule>, Rule)| {
                    guard.as_ref().is_some_and(|guard| self.holds(guard) == Ok(true))
                        && self.result(formula, property).is_ok_and(|other| !other.equals(&value))
                };
                if cases.any(differs) {
                    self.overlaps.push(derivation.place);
                }
                return Ok(Arc::new(value));
            }
        }
        Err(Lack::Fault(format!("no guard of {} holds", property.title()).into()))
    }

    fn result(&self, formula: &Rule, property: &Property) -> Result<Value, Lack> {
        let is_numeric = property.domain.value_type.is_numeric();
        Ok(match self.outcome(formula, Formula::answer)? {
            Answer::Number(number) if is_numeric => Value::computed(number),
            Answer::Number(number) => Value::listed(&number.to_string(), property),
            Answer::Text(text) if is_numeric && Real::read(&text).is_none() => {
                return Err(Lack::Fault(
                    format!("`{}` comes to {text:?}, which is no number", formula.text).into(),
                ));
            }
            Answer::Text(text) => Value::listed(&text, property),
            Answer::Truth(truth) => Value::listed(&truth.to_string(), property),
        })
    }
}
