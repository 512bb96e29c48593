//! The values of an identifying property that no table lists.
//!
//! It gets a column of all that its domains offer any part, and their conditions do the rest.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::formula::{Binding, Formula, Real, Scope};

use super::Reading;
use crate::expression::Expression;
use crate::model::{Domain, Family, FamilyId, Listing, Table, ValueType};
use crate::parts::Parts;

/// Of one range.
const MOST_STEPS: u16 = 10_000;

/// By property and by restriction, what each of its domains offers.
pub(super) type Offers = BTreeMap<String, Vec<Vec<Offer>>>;

pub(super) enum Offer {
    /// All of its type.
    Any,
    Values(Vec<String>),
    /// With when it does not apply.
    Range(Range, Option<Expression>),
}

/// Both ends are included.
pub(super) struct Range {
    pub least: Expression,
    pub most: Expression,
    pub step: Option<Expression>,
}

/// The least, the most and the step.
type Span = (Real, Real, Option<Real>);

struct Nothing;

impl Scope for Nothing {
    fn value(&self, _: &str) -> Binding<'_> {
        Binding::NoSuchParameter
    }
}

impl Range {
    pub fn only(value: &Expression) -> Self {
        Self { least: value.clone(), most: value.clone(), step: None }
    }

    pub fn holds(&self, word: &str) -> Expression {
        use Expression as E;
        let with = |sign, bound: &E| E::apply(sign, [E::Name(word.to_owned()), bound.clone()]);
        let on_step = self.step.clone().map(|step| {
            let rest = E::apply("mod", [with("-", &self.least), step]);
            E::apply("=", [rest, E::Number("0".to_owned())])
        });
        let bounds = [with(">=", &self.least), with("<=", &self.most)];
        E::Apply("and", bounds.into_iter().chain(on_step).collect())
    }

    /// The least, the most, and the step if it has one.
    fn formulas(&self) -> Result<Vec<Formula>, String> {
        [&self.least, &self.most].into_iter().chain(&self.step).map(formula).collect()
    }
}

fn formula(expression: &Expression) -> Result<Formula, String> {
    let text = expression.to_string();
    Formula::read_technical(&text).map_err(|cause| format!("`{text}` cannot be read: {cause}"))
}

fn span(formulas: &[Formula], scope: &dyn Scope) -> Option<Span> {
    let numbers = formulas.iter().map(|it| it.number(scope).ok().flatten());
    let mut numbers = numbers.collect::<Option<Vec<Real>>>()?.into_iter();
    Some((numbers.next()?, numbers.next()?, numbers.next()))
}

fn endless(word: &str) -> String {
    format!("{word} may take more values than can be listed")
}

fn steps(word: &str, (least, most, step): Span, is_whole: bool) -> Result<Vec<String>, String> {
    let (first, step) = match (step, least) {
        (Some(step), _) if step.compare(&0.into()).is_le() => {
            return Err(format!("the range of {word} has the step {step}"));
        }
        (Some(step), least) => (least, step),
        (None, Real::Exact(least)) if is_whole => (least.ceiling().into(), 1.into()),
        (None, least) if least.compare(&most).is_ge() => (least, 1.into()),
        (None, _) => return Err(endless(word)),
    };
    let mut values = Vec::new();
    for count in 0..=i64::from(MOST_STEPS) {
        let value = first.plus(&step.times(&count.into())?)?;
        if value.compare(&most).is_gt() {
            values.retain(|it: &String| !(is_whole && it.contains('.')));
            return Ok(values);
        }
        // Once rounded, it would fail the range's own condition.
        let Real::Exact(value) = value else { return Err(inexact(word)) };
        values.push(value.decimal().map_err(|_| inexact(word))?);
    }
    Err(format!("the range of {word} has more than {MOST_STEPS} values"))
}

fn inexact(word: &str) -> String {
    format!("the values of {word} are no exact decimals")
}

impl Reading<'_> {
    /// Gives each identifying property that needs one a table of its own.
    pub(super) fn enumerate(
        &self,
        id: &FamilyId,
        offers: &Offers,
        listing: &mut Listing,
    ) -> Result<(), String> {
        let (derivations, scope) = (self.library.derivations_of(id), self.library.scope(id));
        let columns = listing.tables.iter().flat_map(|it| &it.columns);
        let given: BTreeSet<_> = columns.chain(derivations.iter().map(|it| &it.property)).collect();
        let mut pending = listing.key.clone();
        pending.retain(|it| !given.contains(it));
        // One range may go by another, whatever their order.
        let mut failures = 0;
        while !pending.is_empty() {
            self.file.spend(pending.len())?;
            let word = pending.remove(0);
            let domain = scope.get(&word).map(|it| it.domain.clone()).unwrap_or_default();
            let so_far = SoFar { id, listing, is_complete: pending.is_empty() };
            let mut outcome = self.offered(&word, &domain, &[Offer::Any], &so_far);
            for offers in offers.get(&word).into_iter().flatten() {
                outcome = outcome.or_else(|_| self.offered(&word, &domain, offers, &so_far));
            }
            match outcome {
                Ok(values) => {
                    let rows = values.into_iter().map(|it| vec![Some(it)]).collect();
                    let name = format!("the values of {word}");
                    listing.tables.push(Table { name, columns: vec![word], rows });
                    failures = 0;
                }
                Err(cause) if failures >= pending.len() => return Err(cause),
                Err(_) => {
                    failures += 1;
                    pending.push(word);
                }
            }
        }
        Ok(())
    }

    fn offered(
        &self,
        word: &str,
        domain: &Domain,
        offers: &[Offer],
        so_far: &SoFar,
    ) -> Result<Vec<String>, String> {
        let mut values = Vec::new();
        for offer in offers {
            match offer {
                Offer::Values(own) => values.extend_from_slice(own),
                Offer::Any if domain.value_type == ValueType::Boolean => {
                    values.extend([false, true].map(|it| it.to_string()));
                }
                Offer::Any if domain.values.is_empty() => return Err(endless(word)),
                Offer::Any => values.extend(domain.values.iter().map(|it| it.code.clone())),
                Offer::Range(range, unless) => {
                    for span in self.spans(word, range, unless.as_ref(), so_far)? {
                        self.file.spend(1)?;
                        let more = steps(word, span, domain.value_type == ValueType::Integer);
                        self.file.spend(more.as_ref().map_or(MOST_STEPS.into(), Vec::len))?;
                        values.extend(more?);
                    }
                }
            }
        }
        self.file.spend(values.len())?;
        let mut seen = BTreeSet::new();
        values.retain(|it| seen.insert(it.clone()));
        if domain.value_type.is_numeric() {
            let float = |it: &str| it.parse().unwrap_or(f64::INFINITY);
            values.sort_by(|one, other| float(one).total_cmp(&float(other)));
        }
        Ok(values)
    }

    /// What a range comes to for the parts so far, each once.
    fn spans(
        &self,
        word: &str,
        range: &Range,
        unless: Option<&Expression>,
        so_far: &SoFar,
    ) -> Result<Vec<Span>, String> {
        let formulas = range.formulas()?;
        if let Some(constant) = span(&formulas, &Nothing) {
            return Ok(vec![constant]);
        }
        let (unless, tables) = (unless.map(formula).transpose()?, &so_far.listing.tables);
        self.file.spend(tables.iter().map(|it| it.rows.len() * it.columns.len()).sum())?;
        let listings = vec![Listing { tables: tables.clone(), ..Listing::default() }];
        let family = Family { id: so_far.id.clone(), listings, ..Family::default() };
        let parts = Parts::of(&self.library, &family);
        self.file.spend((parts.parts.len() + 1) * parts.rules.properties.len())?;
        let (mut spans, mut is_partial) = (BTreeMap::new(), parts.parts.is_empty());
        for part in &parts.parts {
            let worked = parts.work_out(part, &[]);
            if unless.as_ref().is_some_and(|it| it.holds(&worked) == Ok(Some(true))) {
                continue;
            }
            match span(&formulas, &worked) {
                Some(span) => drop(spans.insert(format!("{span:?}"), span)),
                None => is_partial = true,
            }
        }
        // Where only some rows lack a bound, the range's condition names them.
        if !parts.faults.is_empty() || is_partial && (spans.is_empty() || !so_far.is_complete) {
            return Err(format!("the range of {word} cannot be worked out from its tables"));
        }
        Ok(spans.into_values().collect())
    }
}

/// The tables from which bounds are worked out.
struct SoFar<'a> {
    id: &'a FamilyId,
    listing: &'a Listing,
    /// Whether no other property waits for its values.
    is_complete: bool,
}
