//! Holding each part against a query.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::identifier::natural_order;
use pdml_toolkit::wording::counted;

use super::condition::Condition;
use super::context::{Context, Fitted};
use super::criterion::Criterion;
use super::form::Member;
use super::identity::Identifier;
use super::{Column, Form, LeftOut, Query, Refusal, Role, Row, Selection, condition};
use crate::parts::{Lack, Part, Value, Worked};

const MOST_CONDITIONS: usize = 100;
/// Rows times columns.
const MOST_CELLS: usize = 10_000_000;

#[derive(Default)]
struct Criteria {
    on_columns: Vec<Criterion>,
    identities: Vec<(Identifier, Condition)>,
    /// Of both, in the order in which they were given.
    wordings: Vec<String>,
}

struct Run<'a, 'b> {
    form: &'b Form<'a>,
    context: &'b Context<'a>,
    criteria: &'b [Criterion],
    identities: &'b [(Identifier, Condition)],
    keeps_ruled_out: bool,
    rows: Vec<Row<'a>>,
    /// By whether they are unknown, and why.
    left_out: BTreeMap<(bool, String), Vec<&'a Part>>,
    /// What is to be said of some of the rows, and of how many.
    remarks: BTreeMap<String, usize>,
}

impl<'a> Form<'a> {
    pub fn select(&self, query: &Query) -> Result<Selection<'a>, Refusal> {
        let mut context = self.context(query)?;
        let Criteria { on_columns: criteria, identities, wordings } =
            self.criteria(query, &mut context)?;
        let order = self.order(query, &mut context)?;
        let members = self.members.iter().map(|it| Ok((it, context.fit(it)?)));
        let members: Vec<(&Member, Fitted)> = members.collect::<Result<_, Refusal>>()?;
        if members.iter().all(|it| !it.1.objections.is_empty())
            && let Some((_, fitted)) = members.first()
        {
            return Err(fitted.objections.join(", and ").into());
        }
        let mut run = Run {
            form: self,
            context: &context,
            criteria: &criteria,
            identities: &identities,
            keeps_ruled_out: !query.only.is_empty(),
            rows: Vec::new(),
            left_out: BTreeMap::new(),
            remarks: BTreeMap::new(),
        };
        for (member, fitted) in &members {
            let is_wanted = |it: &&Part| query.only.is_empty() || query.only.contains(&it.id);
            for part in member.parts.parts.iter().filter(is_wanted) {
                run.judge(member, fitted, part)?;
            }
        }
        let Run { mut rows, left_out, remarks, .. } = run;
        for (columns, _) in &order {
            let lacks =
                |row: &Row| columns.iter().any(|at| row.cells[*at] == Some(Err(Lack::Context)));
            if rows.iter().any(lacks) {
                return Err(self.missing_context(&context, columns));
            }
        }
        rows.sort_by(|one, other| compare(one, other, &order, &context.columns));
        let remarks = remarks
            .into_iter()
            .map(|(what, count)| format!("For {}, {what}.", counted(count, "part")));
        let left_out = left_out.into_iter();
        Ok(Selection {
            rows,
            considered: self.count(),
            conditions: wordings,
            tested: criteria.iter().flat_map(|it| it.columns.iter().copied()).collect(),
            context: context.settings(&members),
            left_out: left_out
                .map(|((is_unknown, reason), parts)| LeftOut {
                    is_ruled_out: !is_unknown,
                    reason,
                    parts,
                })
                .collect(),
            notes: self.notes(&criteria).into_iter().chain(remarks).collect(),
            columns: context.columns,
        })
    }

    /// Where a name means several columns, they all get the unit of the first.
    /// `unit` chooses between twins, and a bare number cannot.
    fn find_alike(
        &self,
        name: &str,
        unit: Option<&str>,
        context: &mut Context,
    ) -> Result<Vec<usize>, Refusal> {
        let twin = || Some(vec![self.find_twin(name, unit?)?]);
        let found = self.find(name).or_else(|refusal| twin().ok_or(refusal))?;
        let unit = context.columns[found[0]].unit.clone();
        for at in found.iter().filter(|at| !context.given.contains_key(at)) {
            context.columns[*at].unit.clone_from(&unit);
        }
        Ok(found)
    }

    fn criteria(&self, query: &Query, context: &mut Context) -> Result<Criteria, Refusal> {
        let mut criteria = Criteria::default();
        for text in &query.conditions {
            for condition in condition::read(text)? {
                if criteria.wordings.len() == MOST_CONDITIONS {
                    return Err(format!("there are more than {MOST_CONDITIONS} conditions").into());
                }
                if let Some(identifier) = self.identifier(&condition) {
                    let wording =
                        condition.relation.wording(identifier.title(), &condition.operands);
                    criteria.wordings.push(wording);
                    criteria.identities.push((identifier, condition));
                    continue;
                }
                let unit = condition.operands.last().and_then(|it| condition::unit_of(it));
                let unit = unit.as_deref().filter(|it| !it.is_empty());
                let found = self.find_alike(&condition.name, unit, context)?;
                let column = &context.columns[found[0]];
                let title = column.title();
                if column.role == Role::Parameter {
                    return Err(format!("{title} is a context parameter, which takes no condition. Give its value, as '{}=…'", column.key).into());
                }
                let criterion = Criterion::new(&condition, found, column)
                    .map_err(|cause| format!("{text:?} cannot be asked of {title}: {cause}"))?;
                criteria.wordings.push(criterion.wording.clone());
                criteria.on_columns.push(criterion);
            }
        }
        Ok(criteria)
    }

    fn identifier(&self, condition: &Condition) -> Option<Identifier> {
        let identifier = Identifier::named(&condition.name)?;
        let mut parts = self.members.iter().flat_map(|it| &it.parts.parts);
        (!condition.relation.is_order() && parts.any(|it| identifier.of(it).is_some()))
            .then_some(identifier)
    }

    /// Each with whether the greatest comes first. No columns stand for the part's number.
    fn order(
        &self,
        query: &Query,
        context: &mut Context,
    ) -> Result<Vec<(Vec<usize>, bool)>, Refusal> {
        let each = query.sort.iter().take(MOST_CONDITIONS).map(|text| {
            let name = text.strip_prefix('-').unwrap_or(text);
            let columns = match self.find_alike(name, Some(""), context) {
                Err(_) if ["part", "number", "part_number", "part number"].contains(&name) => {
                    Vec::new()
                }
                found => found?,
            };
            Ok((columns, name.len() < text.len()))
        });
        each.collect()
    }

    fn notes(&self, criteria: &[Criterion]) -> BTreeSet<String> {
        let shared = criteria.iter().filter(|it| it.columns.len() > 1).map(|it| {
            let titles: Vec<&str> = it.columns.iter().map(|at| self.columns[*at].title()).collect();
            format!(
                "The condition {} is on whichever of these a family has: {}.",
                it.wording,
                titles.join(", ")
            )
        });
        let is_doubtful = |at: &&usize| {
            let (column, holders) = (&self.columns[**at], self.members.iter());
            let is_bare = column.role == Role::Characteristic
                && column.is_numeric()
                && column.property.unit.is_empty();
            is_bare && holders.filter(|it| it.places.contains_key(at)).count() > 1
        };
        let bare = criteria.iter().flat_map(|it| &it.columns).filter(is_doubtful).map(|at| {
            let title = self.columns[*at].title();
            format!("No unit is stated for {title}, so the numbers of several families are compared as they stand.")
        });
        let families: BTreeSet<_> =
            self.members.iter().map(|it| &it.parts.family).chain([&self.family.id]).collect();
        let disagreements =
            self.library.disagreements.iter().filter(|it| families.contains(&it.family));
        let gaps = self.members.iter().flat_map(|it| &it.parts.gaps).cloned();
        shared.chain(bare).chain(gaps).chain(disagreements.map(|it| it.message.clone())).collect()
    }
}

impl<'a> Run<'a, '_> {
    fn judge(
        &mut self,
        member: &Member<'a>,
        fitted: &Fitted,
        part: &'a Part,
    ) -> Result<(), Refusal> {
        let (parts, columns) = (member.parts, &self.context.columns);
        let worked = parts.work_out(part, &fitted.given);
        let mut row = Row {
            parts,
            part,
            cells: vec![None; columns.len()],
            objections: fitted.objections.clone(),
        };
        for (at, place, conversion) in &fitted.columns {
            row.cells[*at] =
                Some(worked.cells[*place].clone().and_then(|it| it.converted(conversion)));
        }
        let (mut fails, mut doubt) = (false, None);
        for (identifier, condition) in self.identities {
            match identifier.admits(part, condition) {
                Some(admits) => fails |= !admits,
                None => doubt = Some(format!("there is no value for {}", identifier.title())),
            }
        }
        for criterion in self.criteria {
            let found = member.find(&criterion.columns).map(|it| it.0);
            let column = &columns[found.unwrap_or(criterion.columns[0])];
            let title = column.title();
            match found.and_then(|at| row.cells[at].as_ref()) {
                Some(Ok(value)) => match criterion.admits(value, column) {
                    Some(admits) => fails |= !admits,
                    None if column.allows(&value.text) => {
                        doubt = Some(format!("the value of {title} is no number"));
                    }
                    None => {
                        doubt = Some(format!("the value of {title} is none of those it may have"));
                    }
                },
                Some(Err(Lack::Context)) => {
                    return Err(self.form.missing_context(self.context, &criterion.columns));
                }
                Some(Err(Lack::Fault(cause))) => {
                    doubt = Some(format!("{title} cannot be worked out, since {cause}"));
                }
                Some(Err(Lack::Unlisted)) => doubt = Some(format!("there is no value for {title}")),
                None => {
                    let family =
                        self.form.library.families.get(&parts.family).map_or("", |it| it.title());
                    doubt = Some(format!("the family {family} has no {title}"));
                }
            }
        }
        if fails {
            return Ok(());
        }
        let mut remarks = remarks_on(&row, &worked);
        let doubt = doubt.or(weigh(&mut row, &worked, fitted, &mut remarks));
        match (row.objections.first().cloned(), doubt) {
            (Some(reason), _) if !self.keeps_ruled_out => {
                self.left_out.entry((false, reason)).or_default().push(part);
            }
            (_, Some(reason)) if !self.keeps_ruled_out => {
                self.left_out.entry((true, reason)).or_default().push(part);
            }
            (_, doubt) => {
                for remark in remarks.into_iter().chain(doubt) {
                    *self.remarks.entry(remark).or_default() += 1;
                }
                self.rows.push(row);
            }
        }
        if self.rows.len() * columns.len() > MOST_CELLS {
            return Err(format!("the answer has more than {MOST_CELLS} values. Add a condition, or choose a family further down").into());
        }
        Ok(())
    }
}

impl Form<'_> {
    /// Names all that any family lacks for it, so that the next try is the last.
    fn missing_context(&self, context: &Context, columns: &[usize]) -> Refusal {
        let mut missing = BTreeSet::new();
        for member in &self.members {
            let rules = &member.parts.rules;
            let needed = rules.parameters_of(member.find(columns).map(|it| it.1));
            let is_missing = |(at, place): &(&usize, &usize)| {
                needed.contains(place)
                    && !context.given.contains_key(at)
                    && rules.default_of(**place).is_none()
            };
            missing.extend(member.places.iter().filter(is_missing).map(|it| *it.0));
        }
        let title = context.columns[columns[0]].title();
        format!(
            "{title} depends on the context. Give a value for {}",
            self.choices(missing.into_iter())
        )
        .into()
    }
}

fn remarks_on(row: &Row, worked: &Worked) -> Vec<String> {
    let title = |place: usize| row.parts.rules.properties[place].title();
    let overlaps = worked.overlaps.iter();
    let overlaps = overlaps.map(|it| {
        format!("several guards of {} hold with different values, and the first counts", title(*it))
    });
    let faults = worked.cells.iter().enumerate().filter_map(|(place, cell)| match cell {
        Err(Lack::Fault(cause)) => {
            Some(format!("{} cannot be worked out, since {cause}", title(place)))
        }
        _ => None,
    });
    overlaps.chain(faults).collect()
}

/// Adds the row's objections, and gives the doubt about a rule that the user's context calls on.
fn weigh(
    row: &mut Row,
    worked: &Worked,
    fitted: &Fitted,
    remarks: &mut Vec<String>,
) -> Option<String> {
    let (properties, mut doubt) = (&row.parts.rules.properties, None);
    for ((given, cell), property) in fitted.given.iter().zip(&worked.cells).zip(properties) {
        if given.as_ref().zip(cell.as_ref().ok()).is_some_and(|(given, own)| !given.equals(own)) {
            row.objections.push(format!("its values are listed for another {}", property.title()));
        }
    }
    for objection in worked.objections() {
        let reason = objection.reason.trim_end_matches('.');
        let is_called_on = objection.parameters.iter().any(|place| fitted.given[*place].is_some());
        let unchecked =
            |why: &str| format!("a rule (“{reason}”) could not be checked, since {why}");
        match objection.doubt {
            None => row.objections.push(reason.to_owned()),
            Some(Lack::Context) if is_called_on || fitted.given.iter().any(Option::is_some) => {
                let missing = objection.parameters.iter().filter(|it| worked.cells[**it].is_err());
                let missing: Vec<&str> = missing.map(|it| properties[*it].title()).collect();
                remarks.push(unchecked(&format!("the context lacks {}", missing.join(" and "))));
            }
            Some(Lack::Unlisted) if is_called_on => doubt = Some(unchecked("a value is absent")),
            Some(Lack::Fault(cause)) if is_called_on => doubt = Some(unchecked(&cause)),
            Some(Lack::Fault(cause)) => remarks.push(unchecked(&cause)),
            Some(Lack::Context | Lack::Unlisted) => {}
        }
    }
    doubt
}

/// A part without the value comes last either way.
fn compare(one: &Row, other: &Row, order: &[(Vec<usize>, bool)], all: &[Column]) -> Ordering {
    let by = |(columns, is_falling): &(Vec<usize>, bool)| {
        let [first, second] = [one, other].map(|row| {
            columns.iter().find_map(|at| {
                row.value(*at).filter(|it| it.number.is_some() || !all[*at].is_numeric())
            })
        });
        let rising = match (first, second) {
            _ if columns.is_empty() => natural_order(&one.part.label, &other.part.label),
            (Some(one), Some(other)) => compare_values(one, other),
            _ => return first.is_none().cmp(&second.is_none()),
        };
        if *is_falling { rising.reverse() } else { rising }
    };
    order.iter().map(by).find(|it| it.is_ne()).unwrap_or(Ordering::Equal)
}

fn compare_values(one: &Value, other: &Value) -> Ordering {
    match (&one.number, &other.number) {
        (Some(one), Some(other)) => one.float().total_cmp(&other.float()),
        (None, None) => natural_order(&one.text, &other.text),
        (one, other) => one.is_none().cmp(&other.is_none()),
    }
}
