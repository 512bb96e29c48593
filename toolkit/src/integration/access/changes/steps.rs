//! What single records say of changes, variances and audits.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;

use super::super::instance::Instance;
use super::super::{DocumentRef, PartRef, StockRef};
use super::{State, Way, serial_within};
use crate::{Integration, Text};

/// In the order of a change's way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Request,
    Proposal,
    Variance,
    Audit,
    Directive,
    Notice,
    Release,
    Instruction,
    ActionItem,
}

/// One business object, as one source states it.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub stage: Stage,
    pub document: DocumentRef,
    pub revision: Option<Text>,
    pub source: Text,
    pub date: Option<Text>,
    pub title: Option<Text>,
    pub status: Option<Text>,
    /// The person, and their organisation.
    pub originator: [Option<Text>; 2],
    /// Its other named values.
    pub details: Vec<(Text, Text)>,
    pub follows: Vec<Basis>,
    pub parts: Vec<AffectedPart>,
    /// The kit, and then what it holds.
    pub kit: Vec<AffectedPart>,
    pub documents: Vec<AffectedDocument>,
    pub effectivity: Vec<Applicability>,
    /// Whether some source has a later revision of it. Only a [`super::Case`] says so.
    pub is_superseded: bool,
}

/// An earlier step and, from a directive, the decision on it.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Basis {
    pub document: DocumentRef,
    pub revision: Option<Text>,
    pub disposition: Option<Text>,
    pub date: Option<Text>,
    pub minutes: Option<Text>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct AffectedPart {
    pub part: Option<PartRef>,
    pub new_part: Option<PartRef>,
    pub assembly: Option<PartRef>,
    pub quantity: Option<Text>,
    pub interchangeability: Option<Text>,
    pub disposition: Option<Text>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct AffectedDocument {
    pub document: DocumentRef,
    pub revision: Option<Text>,
    pub new_revision: Option<Text>,
    pub sheet: Option<Text>,
    pub description: Option<Text>,
    /// These three are a release's.
    pub date: Option<Text>,
    pub baseline: Option<Text>,
    pub authority: Option<DocumentRef>,
}

/// Some of the units for which a change or a variance holds.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Applicability {
    /// Whose serials they are; `None` for those of the affected parts.
    pub part: Option<PartRef>,
    pub serials: [Option<Text>; 2],
    pub lot: Option<Text>,
    pub dates: [Option<Text>; 2],
    pub way: Option<Way>,
}

/// How a change or a variance stands on one unit or, with no serial, on a range of them.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Application {
    pub document: DocumentRef,
    pub is_variance: bool,
    pub title: Option<Text>,
    pub part: Option<PartRef>,
    pub stock: Option<StockRef>,
    pub serial: Option<Text>,
    pub serials: [Option<Text>; 2],
    pub status: Option<Text>,
    pub date: Option<Text>,
    /// The day for which the state is given.
    pub as_of: Option<Text>,
    pub source: Text,
}

/// That a revision of a document has a change in it, as the document's own record says.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Incorporation {
    pub change: DocumentRef,
    pub document: DocumentRef,
    pub revision: Option<Text>,
    pub description: Option<Text>,
    pub source: Text,
}

impl Stage {
    const NAMES: [(Self, &str); 9] = [
        (Self::Request, "request"),
        (Self::Proposal, "proposal"),
        (Self::Variance, "variance"),
        (Self::Audit, "audit"),
        (Self::Directive, "directive"),
        (Self::Notice, "notice"),
        (Self::Release, "release"),
        (Self::Instruction, "instruction"),
        (Self::ActionItem, "action item"),
    ];

    /// As the Integration Schema has it.
    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|(stage, _)| *stage == self).map_or("", |(_, name)| name)
    }
}

impl Applicability {
    /// By its serials alone. A serial does not tell its lot.
    pub fn covers(&self, serial: &str) -> bool {
        self.lot.is_none() && serial_within(&self.serials, serial)
    }
}

impl Application {
    /// A unit's date of incorporation says as much as the word.
    pub fn state(&self) -> Option<State> {
        match &self.status {
            // What is to be done on a later day is a plan, or a slip of the pen.
            Some(status) => State::read(status)
                .filter(|state| !(state.is_done() && is_to_come(self.date.as_ref()))),
            None => (self.serial.is_some() && past_day(self.date.as_ref()).is_some())
                .then_some(State::Done(None)),
        }
    }

    /// Whether it does more than name the document.
    pub fn says_something(&self) -> bool {
        self.status.is_some() || self.date.is_some()
    }

    /// A site's log has the requirement, and then its end. Only dates tell that order.
    pub fn is_outdated_by(&self, later: &Self) -> bool {
        let day = |it: &Self| past_day(it.date.as_ref()).max(past_day(it.as_of.as_ref()));
        later.source == self.source
            && matches!(self.state(), Some(State::Required(_)))
            && day(self).is_some_and(|own| match later.state() {
                Some(State::Done(_)) => day(later) >= Some(own),
                Some(State::NotRequired) => past_day(later.as_of.as_ref()) > Some(own),
                _ => false,
            })
    }

    fn of(link: Instance) -> Option<Self> {
        let (document, goods) = (link.link("applied_document")?, link.link("applied_to"));
        let of_goods = |attribute| goods?.link(attribute);
        let range = link
            .referrers("effectivity", "applies_to")
            .find(|it| it.model.name(it.fact().entity) == "serial_numbered_effectivity");
        Some(Self {
            document: DocumentRef::of(document)?,
            is_variance: link.text("name")? == "variance",
            title: document.text("name"),
            part: of_goods("of_product").and_then(PartRef::of),
            stock: of_goods("of_stock_item").and_then(StockRef::of),
            serial: of_goods("of_unit").and_then(|unit| unit.text("serial_number")),
            serials: ["start_id", "end_id"].map(|end| range?.text(end)),
            status: link.text("status"),
            date: link.text("date"),
            as_of: link.property("as of"),
            source: link.source().clone(),
        })
    }
}

/// The day, if it is a real one that has begun somewhere on earth.
fn past_day(date: Option<&Text>) -> Option<Date> {
    real_day(date).filter(|day| *day <= latest_today())
}

fn is_to_come(date: Option<&Text>) -> bool {
    real_day(date).is_some_and(|day| day > latest_today())
}

fn real_day(date: Option<&Text>) -> Option<Date> {
    let day: Date = date?.trim().split(['T', ' ']).next()?.parse().ok()?;
    // Databases write 1900-01-01 and earlier days for none.
    (day.year() > 1900).then_some(day)
}

fn latest_today() -> Date {
    Offset::constant(14).to_datetime(Timestamp::now()).date()
}

impl Incorporation {
    fn of(link: Instance) -> Option<Self> {
        link.text("name").filter(|name| name == "incorporates change")?;
        let version = link.link("relating").filter(|it| it.kind() == "document_version")?;
        Some(Self {
            change: DocumentRef::of(link.link("related").filter(|it| it.kind() == "document")?)?,
            document: DocumentRef::of(version.link("of_document")?)?,
            revision: version.text("revision_identifier"),
            description: link.text("description"),
            source: link.source().clone(),
        })
    }
}

impl Step {
    pub(super) fn of(action: Instance) -> Option<Self> {
        let (stage, version) = (action.text("stage")?, action.link("recorded_in")?);
        let document = version.link("of_document")?;
        let author = version.referrers("organization_assignment", "item").next();
        let properties = action.referrers("property", "of_subject");
        let details = properties.filter_map(|it| Some((it.text("name")?, it.text("text")?)));
        let in_roles = |kind: &'static str, roles: &'static [&str]| {
            let has_role =
                move |it: &Instance| it.text("role").is_some_and(|it| roles.contains(&&*it));
            action.referrers(kind, "action").filter(has_role)
        };
        let documents = in_roles("action_document", &["affected", "released", "incorporated"]);
        Some(Self {
            stage: Stage::NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(&stage))?.0,
            document: DocumentRef::of(document)?,
            revision: version.text("revision_identifier"),
            source: action.source().clone(),
            date: version.text("revision_date"),
            title: document.text("name"),
            status: action.property("status"),
            originator: [
                author.and_then(|it| it.text("person_name")),
                author.and_then(|it| it.link("assigned_organization")?.text("name")),
            ],
            details: details.filter(|(name, _)| name != "status").collect(),
            follows: in_roles("action_document", &["follows"]).filter_map(basis).collect(),
            parts: in_roles("action_product", &["affected"]).map(affected_part).collect(),
            kit: in_roles("action_product", &["kit", "kit part"]).map(affected_part).collect(),
            documents: documents.filter_map(affected_document).collect(),
            effectivity: action.referrers("action_effectivity", "action").map(units).collect(),
            is_superseded: false,
        })
    }

    pub fn detail(&self, name: &str) -> Option<&Text> {
        self.details.iter().find(|(own, _)| own == name).map(|(_, text)| text)
    }
}

fn basis(link: Instance) -> Option<Basis> {
    Some(Basis {
        document: DocumentRef::of(link.link("of_document")?)?,
        revision: link.text("revision"),
        disposition: link.text("status"),
        date: link.text("date"),
        minutes: link.text("description"),
    })
}

fn affected_part(link: Instance) -> AffectedPart {
    let part = |attribute| link.link(attribute).and_then(PartRef::of);
    AffectedPart {
        part: part("of_product"),
        new_part: part("new_product"),
        assembly: part("assembly"),
        quantity: link.text("quantity"),
        interchangeability: link.text("interchangeability"),
        disposition: link.text("disposition"),
    }
}

fn affected_document(link: Instance) -> Option<AffectedDocument> {
    Some(AffectedDocument {
        document: DocumentRef::of(link.link("of_document")?)?,
        revision: link.text("revision"),
        new_revision: link.text("new_revision"),
        sheet: link.text("sheet_number"),
        description: link.text("description"),
        date: link.text("date"),
        baseline: link.text("status"),
        authority: link.link("authority").and_then(DocumentRef::of),
    })
}

fn units(range: Instance) -> Applicability {
    Applicability {
        part: range.link("base_product").and_then(PartRef::of),
        serials: ["start_id", "end_id"].map(|end| range.text(end)),
        lot: range.text("lot_id"),
        dates: ["start_date", "end_date"].map(|end| range.text(end)),
        way: range.text("incorporation").and_then(|text| Way::read(&text)),
    }
}

#[doc(hidden)]
impl Integration {
    pub fn applications(&self) -> Vec<Application> {
        self.every("document_application", Application::of)
    }

    pub(super) fn steps(&self) -> Vec<Step> {
        self.every("configuration_action", Step::of)
    }

    pub(super) fn incorporations(&self) -> Vec<Incorporation> {
        self.every("relationship", Incorporation::of)
    }

    /// In an order that does not depend on which site answered first.
    fn every<T: Ord>(&self, kind: &str, read: impl Fn(Instance) -> Option<T>) -> Vec<T> {
        let instances = self.statement_ids().flat_map(|id| self.instances(id));
        let mut found: Vec<T> = instances.filter(|it| it.kind() == kind).filter_map(read).collect();
        found.sort();
        found.dedup();
        found
    }
}
