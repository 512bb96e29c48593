//! The rules of `[serve]` and `[withhold]`, each with a count of what it has kept back.

use pdml_toolkit::access::topics::{Gist, Subject};
use pdml_toolkit::binding::{Record, Value};
use pdml_toolkit::express::did_you_mean;
use pdml_toolkit::identifier::{KeyKind, StockNumber, fold, letters_and_digits};
use pdml_toolkit::marking::Clearance;
use pdml_toolkit::wording::counted;
use pdml_toolkit::{View, Views};

use super::names::{Names, Target};
use crate::reader::{Place, Report};
use crate::settings::{self, Terms};

pub struct Rules {
    markings: Option<(Clearance, usize)>,
    views: Option<(Vec<String>, usize)>,
    numbers: Vec<(Number, usize)>,
    /// Each name as it was written, with what it stands for.
    names: Vec<(String, Vec<(Target, usize)>)>,
}

/// A part, stock, serial or document number; or with `*`, the start of some.
struct Number {
    written: String,
    folded: String,
    /// As a stock number's key, or the start of one.
    stock: String,
    is_start: bool,
}

impl Rules {
    pub fn new(Terms { serve, withhold, .. }: &Terms, views: &Views) -> Result<Self, String> {
        let known = || views.all().map(|view| view.name());
        if let Some(name) = serve.views.iter().flatten().find(|it| known().all(|own| own != *it)) {
            let near = did_you_mean(name, known());
            return Err(format!("[serve]: there is no view {name:?}{near}"));
        }
        let fields = withhold.fields.iter().map(|name| (name, true));
        let (mut names, mut all) = (Vec::new(), None);
        for (name, is_field) in fields.chain(withhold.records.iter().map(|name| (name, false))) {
            let found = all.get_or_insert_with(|| Names::of(views)).find(name, is_field);
            let found = found.map_err(|fault| format!("[withhold]: {fault}"))?;
            names.push((name.clone(), found.into_iter().map(|target| (target, 0)).collect()));
        }
        let numbers = withhold.numbers.iter().map(|text| Ok((Number::new(text)?, 0)));
        Ok(Self {
            markings: serve.markings.map(|clearance| (clearance, 0)),
            views: serve.views.clone().map(|views| (views, 0)),
            numbers: numbers.collect::<Result<_, String>>()?,
            names,
        })
    }

    pub fn serves(&self, view: &View) -> bool {
        self.views.as_ref().is_none_or(|(views, _)| views.iter().any(|name| name == view.name()))
    }

    /// Takes the withheld fields out of a record. False if none of it is to be served.
    pub fn pass(&mut self, view: &View, record: &mut Record, gist: &Gist) -> bool {
        // Each rule sees each record, so that its count is its own.
        let mut passes = true;
        let mut bar = |is_barred: bool, count: &mut usize| {
            *count += usize::from(is_barred);
            passes &= !is_barred;
        };
        let is_served = self.serves(view);
        if let Some((_, count)) = &mut self.views {
            bar(!is_served, count);
        }
        if let Some((clearance, count)) = &mut self.markings {
            bar(!clearance.admits(gist.marking), count);
        }
        for (number, count) in &mut self.numbers {
            bar(gist.named.iter().any(|subject| number.is(subject)), count);
        }
        let targets = self.names.iter_mut().flat_map(|(_, targets)| targets);
        for (target, count) in targets.filter(|(target, _)| target.view == view.name()) {
            passes &= strip(record, target, count);
        }
        passes
    }

    pub fn report(&self, report: &mut Report) {
        let mut idle = Vec::new();
        let records = |count: &usize| counted(*count, "record");
        if let Some((clearance, count)) = &self.markings {
            report.withheld.push(format!("marked beyond {clearance}: {}", records(count)));
        }
        if let Some((views, count)) = &self.views {
            report.withheld.push(format!("outside {}: {}", views.join(", "), records(count)));
        }
        for (Number { written, .. }, count) in &self.numbers {
            report.withheld.push(format!("naming {written}: {}", records(count)));
            idle.extend((*count == 0).then_some(written));
        }
        for (name, targets) in &self.names {
            let found = targets.iter().filter(|(_, count)| *count > 0).map(|(target, count)| {
                let unit = if target.is_essential { "record" } else { "value" };
                format!("{} of {}", counted(*count, unit), target.path)
            });
            let found = found.collect::<Vec<_>>().join(", ");
            idle.extend(found.is_empty().then_some(name));
            report
                .withheld
                .push(format!("{name}: {}", if found.is_empty() { "nothing" } else { &found }));
        }
        for name in idle {
            let cause =
                format!("[withhold]: the data has no {name:?}. Check that it is the one meant");
            report.warn(Place::file(settings::FILE_NAME), cause);
        }
    }
}

/// Takes the target out of the record and of those within it. False if it cannot stand without.
fn strip(record: &mut Record, target: &Target, count: &mut usize) -> bool {
    if record.entity == target.entity {
        let value = target.field.and_then(|at| record.values.get_mut(at)).map(std::mem::take);
        *count += usize::from(target.is_essential || value.is_some_and(|it| !it.is_absent()));
        if target.is_essential {
            return false;
        }
    }
    for value in &mut record.values {
        prune(value, &mut |value| match value {
            Value::Record(within) => strip(within, target, count),
            _ => true,
        });
    }
    record.subtypes.iter_mut().all(|subtype| strip(subtype, target, count))
}

/// Removes the value, or those of its members, that `keeps` refuses.
pub fn prune(value: &mut Value, keeps: &mut dyn FnMut(&mut Value) -> bool) {
    let is_left = if let Value::List(members) = value {
        for member in members.iter_mut() {
            prune(member, keeps);
        }
        members.retain(|member| !member.is_absent());
        !members.is_empty()
    } else {
        keeps(value)
    };
    if !is_left {
        *value = Value::Absent;
    }
}

impl Number {
    fn new(written: &str) -> Result<Self, String> {
        let start = written.trim().strip_suffix('*');
        let number = start.unwrap_or(written);
        let plain = letters_and_digits(number);
        if plain.is_empty() || number.contains(['*', '?']) {
            return Err(format!(
                "[withhold]: {written:?} is no number. Give a whole one, or its start and then *"
            ));
        }
        let stock = if start.is_some() { plain } else { StockNumber::stated(number).key().value };
        let (written, is_start) = (written.to_owned(), start.is_some());
        Ok(Self { written, folded: fold(number), stock, is_start })
    }

    fn is(&self, Subject { key, class, .. }: &Subject) -> bool {
        let fits =
            |own: &str, it: &str| if self.is_start { it.starts_with(own) } else { it == own };
        if key.kind != KeyKind::Nsn {
            return fits(&self.folded, &key.value);
        }
        let whole = class.iter().map(|class| format!("{class}{}", key.value));
        whole.chain([key.value.clone()]).any(|number| fits(&self.stock, &number))
    }
}
