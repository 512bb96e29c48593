//! The technical data package: an assembly and all below it, for bidders.
//!
//! All of it is made by a visit that is narrowed to the bidders' rights, and so cannot hold what
//! they may not see. A `plan` says what goes in and what is lacking; `packing` streams it out. Only
//! `withheld` looks with the buyer's own rights, and nothing of that reaches the archive.

mod archive;
mod documents;
mod findings;
pub(crate) mod gathering;
mod names;
mod packing;
mod page;
mod plan;
mod routes;
mod sheets;
mod shelf;
mod subject;
mod views;
mod withheld;

use std::time::Duration;

use pdml_toolkit::marking::Clearance;
use tokio::sync::Semaphore;
use tokio::time::timeout;

pub use archive::Sink;
pub(crate) use routes::routes;

use crate::structure::breakdown::Choices;
use crate::structure::{Day, Refusal, Setting};
use crate::web::tasks::{Shown, Task};
use crate::{Problem, Question, Visit};
use plan::Plan;
use withheld::Withheld;

/// A plan holds all the records of its assembly in memory while it is made.
static PLANNING: Semaphore = Semaphore::const_new(4);
const LONGEST_WAIT: Duration = Duration::from_mins(1);

/// What a buyer asks for.
#[derive(Clone)]
pub struct Order {
    pub question: Question,
    /// The bidders' rights, such as `A,D`, or `own`. `None` is those that pass no restriction.
    pub level: Option<String>,
    /// `None` is today.
    pub as_of: Option<Day>,
    /// The end item's serial, for lines that hold for a range of them.
    pub serial: Option<String>,
    /// Its lot and its usable-on code, likewise.
    pub lot: Option<String>,
    pub usable_on: Option<String>,
    /// The item's variant, and the values of its parameters.
    pub variant: Option<String>,
    pub settings: Vec<Setting>,
    /// Sites, lists and issuers. Where there is a choice, each in turn narrows it.
    pub preferences: Vec<String>,
    /// The documents' language, or several as `Accept-Language` lists them.
    pub language: Option<String>,
    /// Whether to give what there is although a site failed or an assembly holds itself.
    pub partial: bool,
}

/// A package that is planned, and whose files are yet to be fetched.
pub struct Package {
    bidders: Visit,
    plan: Plan,
    partial: bool,
}

impl Order {
    fn level(&self, buyer: &Visit) -> Result<Clearance, Problem> {
        match self.level.as_deref().map(str::trim) {
            // One's own files are seldom marked.
            None if buyer.shared.is_none() => Ok(Clearance::PUBLIC.signed_in()),
            None => Ok(Clearance::PUBLIC),
            Some("own" | "everything") => Ok(buyer.federation().clearance()),
            Some(rights) => rights.parse().map_err(|unknown| {
                Problem::InvalidRequest(format!("the bidders' level cannot be read: {unknown}"))
            }),
        }
    }

    fn choices(&self) -> Choices {
        let Self { as_of, serial, lot, usable_on, variant, settings, preferences, .. } =
            self.clone();
        Choices {
            as_of,
            serial,
            lot,
            usable_on,
            variant,
            order: settings,
            preferences,
            ..Choices::default()
        }
    }
}

impl Visit {
    /// Asks the sites afresh, with the bidders' rights.
    pub async fn package(&self, order: &Order) -> Result<Package, Refusal> {
        let package = self.draft_package(order).await?;
        let Plan { incomplete, cycles, unresolved, .. } = &package.plan;
        if !order.partial && !incomplete.is_empty() {
            return Err(Problem::Incomplete(incomplete.join(" ")).into());
        }
        if !order.partial && !cycles.is_empty() {
            return Err(Refusal::Cycle(format!(
                "{} Mend the source, or ask for a partial package to take it as it is.",
                cycles.join(" ")
            )));
        }
        if !order.partial && !unresolved.is_empty() {
            return Err(Refusal::Unresolved(format!(
                "{} Settle that, or ask for a partial package to take the rest.",
                unresolved.join(" ")
            )));
        }
        Ok(package)
    }

    /// A sentence for each thing that this reader may see, and that the package leaves out for the
    /// bidders' rights.
    pub async fn withheld_from(
        &self,
        package: &Package,
        order: &Order,
    ) -> Result<Vec<String>, Refusal> {
        let withheld = self.withheld(Some(&package.plan), order).await?;
        Ok(withheld.iter().map(Withheld::sentence).collect())
    }

    async fn draft_package(&self, order: &Order) -> Result<Package, Refusal> {
        let level = order.level(self)?;
        let bidders = self.narrowed(level)?;
        let plan = in_turn(Plan::of(&bidders, order, true)).await;
        // The audit entry and the marking go out before the bidders' visit ends.
        self.federation().note_served(&bidders.federation().served());
        match plan {
            Err(Refusal::NotFound(miss)) if level != self.federation().clearance() => {
                Err(Refusal::NotFound(format!(
                    "{miss}. Only what bidders of the access level {level} may see was looked at"
                )))
            }
            plan => Ok(Package { bidders, plan: plan?, partial: order.partial }),
        }
    }

    /// `theirs` is `None` where the bidders would not even find the item.
    async fn withheld(
        &self,
        theirs: Option<&Plan>,
        order: &Order,
    ) -> Result<Vec<Withheld>, Refusal> {
        let level = order.level(self)?;
        if level == self.federation().clearance() {
            return Ok(Vec::new());
        }
        let own = in_turn(Plan::of(self, order, false)).await?;
        Ok(withheld::between(&own, theirs, level))
    }
}

impl Package {
    /// The access level that it is complete for.
    pub fn level(&self) -> &str {
        &self.plan.access_level
    }

    /// A sentence for each thing that a bidder would lack.
    pub fn lacks(&self) -> Vec<String> {
        let lacks = self.plan.findings.iter().filter(|finding| finding.kind.is_lack());
        lacks.map(findings::Finding::sentence).collect()
    }
}

async fn in_turn(plan: impl Future<Output = Result<Plan, Refusal>>) -> Result<Plan, Refusal> {
    let _turn = timeout(LONGEST_WAIT, PLANNING.acquire()).await.map_err(|_| Problem::Busy)?;
    Box::pin(plan).await
}

pub(crate) fn tasks(shown: &Shown) -> Vec<Task> {
    let has_data = shown.item.is_some_and(|item| {
        !item.documents.is_empty()
            || item.part_ids().any(|part| shown.lookup.integration.has_lines_under(part))
    });
    let address = shown.address.clone().without_serial().filter(|_| has_data);
    Vec::from_iter(address.map(|it| Task { title: "Data package", href: it.at(routes::PAGE, []) }))
}
