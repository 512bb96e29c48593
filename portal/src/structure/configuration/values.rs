//! An item's parameters, the values that an order or a line gives them, and its constraints.

use pdml_toolkit::access::definitions::{Defined, Definition, Parameter};
use pdml_toolkit::access::structure::{Line, Range};
use pdml_toolkit::formula::{Formula, Number, is_same, is_same_value};
use pdml_toolkit::{HashSet, Text};

use super::super::effectivity::span;
use super::super::lists::List;
use super::super::variants::Failure;
use super::super::wording::{formula_fault, some_of};
use super::{Configuration, Setting};

pub(in crate::structure) const MOST_PARAMETERS: usize = 200;

/// Where an item's values come from.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(in crate::structure) enum Given {
    /// It is the top, and there is no order. Not even defaults are taken.
    #[default]
    Nothing,
    Order(Vec<Setting>),
    Line(Vec<Setting>),
}

/// The parameters and constraints of one revision of an item.
#[derive(Default)]
pub(super) struct Model {
    pub parameters: Vec<Parameter>,
    /// If not, they are the names that its formulas use.
    is_declared: bool,
    /// Words of its formulas that may be texts or, if none is declared, parameters.
    words: HashSet<String>,
    constraints: Vec<(Formula, String)>,
    fault: Option<String>,
}

impl Given {
    pub fn of(order: &[crate::structure::Setting]) -> Self {
        let settings = order.iter().map(|it| (Text::from(&it.name), Some(Text::from(&it.value))));
        if order.is_empty() { Self::Nothing } else { Self::Order(settings.collect()) }
    }

    pub fn settings(&self) -> &[Setting] {
        match self {
            Self::Nothing => &[],
            Self::Order(settings) | Self::Line(settings) => settings,
        }
    }
}

impl Model {
    /// `list` is the one that counts.
    pub fn of(definitions: &[&Definition], revision: Option<&Text>, list: Option<&List>) -> Self {
        let is_own = |it: &&Definition| {
            !matches!(it.content, Defined::Variant { .. })
                && it.revision.as_ref().zip(revision).is_none_or(|(own, it)| is_same(own, it))
        };
        let mut own: Vec<&Definition> = definitions.iter().copied().filter(is_own).collect();
        // A list's formulas are written for its own site's parameters.
        if let Some(list) = list.filter(|list| own.iter().any(|it| it.source == list.site)) {
            own.retain(|it| it.source == list.site);
        }
        let mut model = Self::default();
        for definition in &own {
            match &definition.content {
                Defined::Parameter(parameter) => {
                    let replaces = |other: &&Definition| {
                        other.revision.is_some()
                            && matches!(&other.content, Defined::Parameter(it) if is_same(&it.name, &parameter.name))
                    };
                    if model.fault.is_none()
                        && (definition.revision.is_some() || !own.iter().any(replaces))
                    {
                        model.declare(parameter);
                    }
                }
                Defined::Constraint { condition, message } => match Formula::read(condition) {
                    Ok(formula) => {
                        let words = message.as_ref().unwrap_or(condition);
                        model.constraints.push((formula, words.to_string()));
                    }
                    Err(cause) => {
                        model.fault = Some(format!(
                            "has {}",
                            formula_fault("a constraint", condition, &cause)
                        ));
                    }
                },
                Defined::Variant { .. } => {}
            }
        }
        model.is_declared = !model.parameters.is_empty();
        if !model.is_declared {
            model.imply(list);
        }
        model
    }

    fn declare(&mut self, parameter: &Parameter) {
        let terms = |it: &Parameter| (it.default.clone(), it.allowed.clone(), it.bounds.clone());
        let Range { first, last } = &parameter.bounds;
        let name = &parameter.name;
        if let Some(bound) = first.iter().chain(last).find(|it| Number::read(it).is_none()) {
            self.fault = Some(format!("has the bound {bound:?} for {name}, which is no number"));
        }
        match self.parameters.iter().find(|known| is_same(&known.name, name)) {
            Some(known) if terms(known) == terms(parameter) => {}
            Some(_) => self.fault = Some(format!("has two different definitions of {name}")),
            None if self.parameters.len() == MOST_PARAMETERS => {
                self.fault = Some(format!("has more than {MOST_PARAMETERS} parameters"));
            }
            None => self.parameters.push(parameter.clone()),
        }
    }

    /// A formula that cannot be read is named when its row is expanded.
    fn imply(&mut self, list: Option<&List>) {
        let mut names: Vec<(String, bool)> = Vec::new();
        let mut take = |formula: &Formula, target: &str| {
            // `WIDTH=WIDTH` hands a parameter down.
            let each = formula.names().into_iter();
            names.extend(
                each.map(|(name, is_sure)| (name.to_owned(), is_sure || is_same(name, target))),
            );
        };
        for terms in list.into_iter().flat_map(List::lines).map(Line::terms) {
            if let Some(Ok(condition)) = terms.condition.as_deref().map(Formula::read) {
                take(&condition, "");
            }
            let assignments = terms.assignments.as_deref().map(Formula::read_assignments);
            for (target, formula) in assignments.into_iter().flatten().flatten() {
                take(&formula, &target);
            }
        }
        for (formula, _) in &self.constraints {
            take(formula, "");
        }
        for (name, is_sure) in names {
            if is_sure {
                self.declare(&Parameter { name: name.into(), ..Parameter::default() });
            } else {
                self.words.insert(name.to_lowercase());
            }
        }
    }

    /// Gives each parameter its value, and holds those against the constraints. Returns the
    /// parameters with no default, of which the line above says nothing.
    pub fn apply(&self, given: &Given, configuration: &mut Configuration) -> Vec<Text> {
        let bound = self.fault.clone().map_or_else(|| self.bind(given, configuration), Err);
        bound.and_then(|unset| self.check(configuration).map(|()| unset)).unwrap_or_else(|cause| {
            configuration.failure = Some(Failure::of_order(cause));
            Vec::new()
        })
    }

    fn bind(&self, given: &Given, configuration: &mut Configuration) -> Result<Vec<Text>, String> {
        let mut unset = Vec::new();
        let (settings, is_order) = (given.settings(), matches!(given, Given::Order(_)));
        for parameter in &self.parameters {
            let name = &parameter.name;
            let value = match settings.iter().find(|(own, _)| is_same(own, name)) {
                Some((_, value)) => value.clone(),
                None if *given == Given::Nothing => None,
                None if parameter.default.is_some() || is_order => parameter.default.clone(),
                None if self.is_declared && !settings.is_empty() => {
                    return Err(format!("is given no value for {name}, which has no default"));
                }
                None => {
                    unset.push(name.clone());
                    None
                }
            };
            let value = value.map(|value| {
                admitted(parameter, &value).unwrap_or_else(|breach| {
                    configuration.breaches.push(breach);
                    value
                })
            });
            configuration.values.push((name.clone(), value));
        }
        let is_own = |name: &Text| self.parameters.iter().any(|it| is_same(&it.name, name));
        let mut others: Vec<Setting> =
            settings.iter().filter(|it| !is_own(&it.0)).cloned().collect();
        others.sort();
        for (name, value) in others {
            // Of a part that declares nothing, the line above may know more than we do.
            let is_used = self.words.contains(&name.to_lowercase());
            if !self.is_declared && (!is_order || is_used) {
                configuration.values.extend((is_used || value.is_some()).then_some((name, value)));
                continue;
            }
            let names = some_of(self.parameters.iter().map(|it| &it.name));
            let names = if names.is_empty() { "none" } else { &names };
            let cause = format!("has no parameter {name}. It has {names}");
            if !is_order {
                return Err(cause);
            }
            configuration.breaches.push(cause);
        }
        Ok(unset)
    }

    fn check(&self, configuration: &mut Configuration) -> Result<(), String> {
        // A value that is not allowed may make nonsense of a formula.
        if !configuration.breaches.is_empty() {
            return Ok(());
        }
        for (formula, words) in &self.constraints {
            let holds = formula.holds(configuration);
            if holds.map_err(|it| format!("has {}", formula_fault("a constraint", words, &it)))?
                == Some(false)
            {
                let words = words.trim_end_matches('.');
                configuration.breaches.push(format!("breaks its rule: {words}"));
            }
        }
        Ok(())
    }
}

/// The value as the parameter spells it, or else why it cannot have it.
fn admitted(parameter: &Parameter, value: &Text) -> Result<Text, String> {
    let Parameter { name, allowed, bounds, .. } = parameter;
    let listed = allowed.iter().find(|it| is_same(it, value));
    if let Some(listed) = listed.or_else(|| allowed.iter().find(|it| is_same_value(it, value))) {
        return Ok(listed.clone());
    }
    let (number, is_bounded) = (Number::read(value), *bounds != Range::default());
    let [least, most] = [&bounds.first, &bounds.last].map(|it| Number::read(it.as_ref()?));
    let is_within = number.as_ref().is_some_and(|number| {
        least.as_ref().is_none_or(|it| it <= number) && most.as_ref().is_none_or(|it| number <= it)
    });
    if if is_bounded { is_within } else { allowed.is_empty() } {
        // `2.50` is `2.5`, but `010` may be a code.
        let decimal = number.filter(|_| value.contains('.')).and_then(|it| it.decimal().ok());
        return Ok(decimal.map_or_else(|| value.clone(), Text::from));
    }
    let lead =
        if bounds.first.is_some() && bounds.last.is_some() { "numbers from" } else { "numbers" };
    let listed = (!allowed.is_empty()).then(|| some_of(allowed));
    let takes: Vec<String> =
        listed.into_iter().chain(is_bounded.then(|| format!("{lead} {}", span(bounds)))).collect();
    Err(format!("cannot have {name}={value}. {name} takes {}", takes.join(", or ")))
}
