//! EIA-836's reports on a unit and on a trace. Each is some of the sites' records, or what was
//! worked out from them, in a view.

use std::collections::BTreeSet;
use std::sync::Arc;

use pdml_toolkit::access::reporting::Derived;
use pdml_toolkit::access::topics::Topic;
use pdml_toolkit::{Document, Integration, StatementId, Text, View, Views};

use super::api;
use super::differences::Differences;
use super::dossier::Dossier;
use super::goods::label;
use super::rows::shown;
use super::trace::Trace;
use crate::authority::Mastery;
use crate::federation::Release;
use crate::structure::{self, Caller, Refusal};
use crate::{Problem, Visit};

/// The pages, as the views' mappings name them.
pub(super) const OF_UNIT: &str = "unit";
pub(super) const OF_DESIGN: &str = "design";
pub(super) const OF_TRACE: &str = "trace";

const AS_DESIGNED: &str = "eia836-as-designed";
const AS_MAINTAINED: &str = "eia836-as-maintained";
const INCORPORATION: &str = "eia836-change-incorporation";

pub(super) struct Reporter {
    views: Views,
    pub release: Option<Release>,
}

/// What a report says of itself.
struct Title<'a> {
    subject: String,
    /// Each of these keeps a reader from taking it for the whole truth.
    lacks: Vec<String>,
    mastery: Option<&'a Mastery>,
}

impl Reporter {
    pub fn of(visit: &Visit) -> Self {
        Self { views: visit.views.clone(), release: visit.federation().release() }
    }

    fn write(
        &self,
        integration: &Integration,
        view: &Arc<View>,
        statements: &BTreeSet<StatementId>,
        title: &Title,
    ) -> Vec<u8> {
        let lacks = Some(title.lacks.join(" ")).filter(|lacks| !lacks.is_empty());
        let masters = |topics: &[Topic]| Some(title.mastery?.over_all(topics)?.site.as_str());
        let focus = integration.focus_on(statements);
        let mut content =
            integration.extract_under(view, &[&focus], lacks, Some(&masters)).into_content();
        content.header.name = Some(format!("{} for {}", view.title(), title.subject));
        let document = Document::of(view, content);
        let document = match self.release {
            Some(it) => document.released(it.level.to_string(), it.marking.to_string()),
            None => document,
        };
        document.to_xml().into_bytes()
    }

    /// The marking of what is worked out from all that the sites have sent.
    fn marking(&self, integration: &Integration) -> Text {
        let mut marking = integration.marking();
        marking |= self.release.map(|release| release.marking).unwrap_or_default();
        marking.to_field().into()
    }
}

/// The view of that name, if the page offers it.
pub(super) fn offered(
    views: &Views,
    page: &str,
    name: &str,
    caller: Caller,
) -> Result<Arc<View>, Problem> {
    let is_on = |page: &str| views.offered_on(page).any(|view| view.name() == name);
    if let Some(view) = views.get(name).ok().filter(|_| is_on(page)) {
        return Ok(view);
    }
    let others = [
        (OF_UNIT, "what is in a unit", "`pdml unit` without --differences", api::UNIT),
        (OF_DESIGN, "a unit against its design", "`pdml unit --differences`", api::DIFFERENCES),
        (OF_TRACE, "a lot or a suspect part", "`pdml trace`", api::TRACE),
    ];
    let cause = if let Some((_, matter, command, route)) = others.iter().find(|it| is_on(it.0)) {
        let way = if caller == Caller::Command { command } else { route };
        format!("{name} is a report on {matter}. Ask for it with {way}")
    } else {
        let names: Vec<String> = views.offered_on(page).map(|it| it.name().to_owned()).collect();
        format!(
            "there is no format {name:?}. The formats are json, csv, xlsx, text, {}",
            names.join(", ")
        )
    };
    Err(Problem::InvalidRequest(cause))
}

impl Dossier {
    /// The records of what is in the unit on the day; as maintained, of all that has been up to then.
    fn statements(&self, view: &View) -> BTreeSet<StatementId> {
        let (fleet, is_history) = (self.fleet(), view.name() == AS_MAINTAINED);
        let has_begun = |day: Option<structure::Day>| day.is_none_or(|day| day <= self.day);
        let mut stays: BTreeSet<usize> = self.tree.iter().map(|row| row.stay).collect();
        let earlier = self.history.stays.iter().filter(|at| has_begun(fleet.stays[**at].span.from));
        stays.extend(earlier.filter(|_| is_history));
        let units: BTreeSet<usize> =
            stays.iter().filter_map(|at| fleet.stays[*at].unit).chain([self.unit]).collect();
        let events = self.history.events.iter().filter(|it| is_history && has_begun(it.day));
        let swaps =
            events.filter_map(|event| event.swap).flat_map(|at| &fleet.swaps[at].statements);
        let applied = fleet.applications.iter().filter(|(_, goods, date)| {
            fleet.unit_of(goods).is_some_and(|unit| units.contains(&unit))
                && has_begun(super::span::day_of(date.as_ref()))
        });
        (stays.iter().flat_map(|at| &fleet.stays[*at].statements).chain(swaps).copied())
            .chain(units.iter().flat_map(|unit| fleet.holdings_of(*unit)).map(|holding| holding.id))
            .chain(applied.map(|(id, ..)| *id))
            .collect()
    }

    fn title(&self, lacks: Vec<String>) -> Title<'_> {
        let subject = format!("{} as of {}", label(self.goods()), self.day);
        Title { subject, lacks, mastery: Some(&self.mastery) }
    }

    pub(super) fn has_report(&self, view: &View) -> bool {
        let integration = &self.survey.gathering.integration;
        (view.name() != AS_MAINTAINED
            || !self.history.stays.is_empty()
            || !self.fleet().units[self.unit].swaps.is_empty())
            && integration.has_data(view, &integration.focus_on(&self.statements(view)), false)
    }

    pub(super) fn report(&self, reporter: &Reporter, view: &Arc<View>) -> Vec<u8> {
        let integration = &self.survey.gathering.integration;
        let mut title = self.title(self.lacks());
        if view.name() == INCORPORATION {
            // Were such a line derived, a site that kept the report would hold it as a record.
            title.subject += " (the sites' records: what only an effectivity requires has no line)";
        }
        reporter.write(integration, view, &self.statements(view), &title)
    }
}

impl Differences {
    /// A view's records have no place to say that another list differs.
    pub fn has_report(&self, view: &View) -> bool {
        let has_records =
            if view.name() == AS_DESIGNED { self.has_design } else { !self.findings.is_empty() };
        has_records && self.undecided.is_empty() && self.unresolved.is_empty()
    }

    /// For the design, the structure as `/api/v1/bom` gives it.
    pub async fn design_for(
        &self,
        visit: &Visit,
        view: &View,
        partial: bool,
    ) -> Result<Option<Vec<u8>>, Refusal> {
        if !self.undecided.is_empty() {
            let choices =
                self.cover(None, self.choices.caller).warnings[..self.undecided.len()].join("\n");
            return Err(Refusal::Undecided(format!("the report waits for a choice.\n{choices}")));
        }
        if view.name() != AS_DESIGNED {
            return Ok(None);
        }
        let request = structure::Request {
            partial,
            format: structure::Format::Xml,
            ..self.choices.clone().for_one(&self.dossier.design_question()?)
        };
        Ok(Some(visit.bill(request).await?.bytes))
    }

    pub fn report(
        &self,
        reporter: &Reporter,
        view: &Arc<View>,
        design: Option<Vec<u8>>,
    ) -> Result<Vec<u8>, Problem> {
        let (known, mut own) =
            (&self.dossier.survey.gathering.integration, Integration::new(&reporter.views));
        let mut title = self.dossier.title(self.faults());
        if let Some(design) = design {
            let design = reporter.views.read(design).map_err(Problem::internal)?;
            own.add_from("", &design).map_err(Problem::internal)?;
            own.take_tracking(known);
            title
                .lacks
                .extend(design.incomplete().filter(|_| title.lacks.is_empty()).map(str::to_owned));
        } else {
            own.derive(&reporter.marking(known), self.derived());
        }
        Ok(reporter.write(&own, view, &own.statement_ids().collect(), &title))
    }

    /// One for each finding and each unit or lot that it is about.
    fn derived(&self) -> impl Iterator<Item = Derived> {
        let (fleet, day) = (self.dossier.fleet(), Some(self.dossier.day));
        self.findings.iter().flat_map(move |it| {
            let stays =
                it.stays.iter().copied().map(Some).chain(it.stays.is_empty().then_some(None));
            stays.map(move |stay| Derived::Finding {
                holder: fleet.goods_on(it.holder, day).clone(),
                designed: it.designed.clone(),
                built: stay.map(|at| fleet.goods_of(at, day).clone()),
                lot: stay.and_then(|at| fleet.lot_in(at)).cloned(),
                finding: it.kind.word().replace('_', " ").into(),
                quantities: [&it.designed_quantity, &it.built_quantity]
                    .map(|it| it.as_ref().and_then(shown)),
                covered: it.covered().and_then(shown),
                cover: it.cover().and_then(|ground| shown(ground.kind)),
                document: it
                    .cover()
                    .and_then(|ground| Some(ground.document.as_ref()?.number.clone())),
                note: it.note(),
            })
        })
    }
}

impl Trace {
    pub fn report(&self, reporter: &Reporter, view: &Arc<View>) -> Vec<u8> {
        let (known, mut own) =
            (&self.survey.gathering.integration, Integration::new(&reporter.views));
        let holds =
            self.pieces.iter().flat_map(|piece| piece.holds.iter().map(move |it| (piece, it)));
        let uses = holds.map(|(piece, hold)| Derived::Use {
            goods: piece.goods.clone(),
            lot: piece.lot.clone(),
            quantity: piece.quantity.clone(),
            holder: self.holder(hold).clone(),
            level: hold.level,
            is_end_item: hold.is_end_item,
            position: self.survey.fleet.stays[hold.stay].record.position.clone(),
            days: [hold.span.from, hold.span.until].map(|day| day.and_then(shown)),
        });
        own.derive(&reporter.marking(known), uses);
        let when = self.day.map_or_else(|| "at any time".to_owned(), |day| format!("as of {day}"));
        let title =
            Title { subject: format!("{} {when}", self.query), lacks: self.lacks(), mastery: None };
        reporter.write(&own, view, &own.statement_ids().collect(), &title)
    }
}
